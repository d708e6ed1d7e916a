/* Two points whose midpoint breaks convexity. */
#ifndef MODEL_CONVEXITY_WITNESS_H
#define MODEL_CONVEXITY_WITNESS_H

#include "base/watch.h"
#include "model/model.h"

/* sign · function must be convex: the objective in its sense, or a constraint by its side. */
double convex_sign(const Model *model, int function, slt_side side);

/* The witness, if the points are within the hard bounds and the function's domain, and their
 * midpoint breaks convexity by more than rounding can explain. Otherwise NULL. */
slt_witness *witness_at(Pool *pool, const Model *model, int function, slt_side side,
                        const double *first, const double *second);
/* Looks for a witness on the segment between two points, as when a cut lies above a known value. */
slt_witness *witness_between(Pool *pool, const Model *model, int function, slt_side side,
                             const double *first, const double *second);

/* Work arrays that the searches of one model share. */
typedef struct WitnessPoints WitnessPoints;
WitnessPoints *witness_points(Pool *pool, const Model *model);
/* Seeded sampling, with about `work` operations. */
slt_witness *witness_search(Pool *pool, WitnessPoints *points, int function, slt_side side,
                            double work, Watch *watch);

#endif
