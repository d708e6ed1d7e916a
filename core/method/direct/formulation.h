/* The programs behind problem (4), and what their duals mean for the model. */
#ifndef METHOD_DIRECT_FORMULATION_H
#define METHOD_DIRECT_FORMULATION_H

#include "certificate/certificate.h"
#include "model/expression/structure.h"
#include "model/program.h"
#include "model/squares.h"

/* Which sides may be violated. Each level takes in those before it. */
typedef enum Softness { SOFT_AS_MARKED, SOFT_EQUALITIES, SOFT_EVERYTHING } Softness;

/* The program's first columns are the model's variables. */
typedef struct Formulation {
    Program program;
    MemberList origins; /* the constraint or bound behind each row, but for the last ones of
                           add_squares() */
    bool minimises_violation;
} Formulation;

/* minimise f, with each soft side moved out by the allowance, and each constraint's sides by the
 * slack as well. Its rows are the constraints. */
Formulation formulate_objective(Pool *pool, const Model *model, const Quadratic *objective,
                                Softness softness, double allowance, double slack);
/* Adds w·r² to the objective for each square w·u², with a new column r and a row u - r = 0. */
void add_squares(Formulation *formulation, const Squares *squares);
/* minimise t >= 0, the last column, with each soft side moved out by t. */
Formulation formulate_violation(Pool *pool, const Model *model, Softness softness);

/* The members that the rows' duals, or a Farkas ray, rest on. */
Certificate certificate_of_duals(Pool *pool, const Formulation *formulation, const double *duals);
/* The r at which each square's slope is its row's dual. */
DoubleList residuals_of_duals(Pool *pool, const Formulation *formulation, const Squares *squares,
                              const double *duals);
/* What a Farkas ray proves: some row or bound is violated by at least this much. */
double violation_of_ray(const Formulation *formulation, Solution solution);
/* The two sides of a hard constraint or variable that cross, if there is one. */
Certificate certificate_of_crossing(Pool *pool, const Model *model, Softness softness);

#endif
