/* What a model's bounds and linear rows, hard or soft, imply for an affine function. */
#ifndef MODEL_CONVEXITY_IMPLIED_BOUNDS_H
#define MODEL_CONVEXITY_IMPLIED_BOUNDS_H

#include "model/model.h"

typedef struct ImpliedBounds ImpliedBounds;

/* The work is put off until a question needs the rows. */
ImpliedBounds *implied_bounds_new(Pool *pool, const Model *model);

/* A lower bound, and the sides and bounds that it follows from. */
typedef struct Implication {
    double bound;
    MemberList premises; /* may hold repeats */
} Implication;

/* For every feasible point. It takes the simplest argument that gives `enough`, or else the best.
 */
Implication implied_lower_bound(Pool *pool, ImpliedBounds *implied, const Function *affine,
                                double enough);

#endif
