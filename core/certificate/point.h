/* What a point or a ray shows about a model. */
#ifndef CERTIFICATE_POINT_H
#define CERTIFICATE_POINT_H

#include "model/derivative/tape.h"
#include "model/model.h"

typedef struct RoundedValue {
    double value;    /* NAN if it is undefined */
    double rounding; /* for a nonlinear row, worked out only if a side is violated */
} RoundedValue;

RoundedValue constraint_value(Pool *pool, const Model *model, int constraint, const double *x);
/* The side's violation, less the allowance for rounding; -INFINITY if there is no such side. */
double sure_violation(const Model *model, Member side, RoundedValue value);
/* For each variable, the sum of the magnitudes of the terms that make up the slope at x. */
TermList slope_sizes(Pool *pool, Tape *tape, const double *x);

typedef struct PointCheck {
    bool defined;         /* every binding function and the objective have a value here */
    double objective;     /* in the user's sense */
    double max_violation; /* >= 0, over all sides and bounds; infinite if a row is undefined */
    /* The same, less the rounding error that each row's evaluation can carry. point_is_feasible()
     * asks more than that this is within the tolerance. */
    double sure_violation;
    Member worst;             /* its index is -1 if nothing is violated */
                              /* These two are indexed by `equalities_softened`. */
    double phi[2];            /* the largest violation of a soft side; -INFINITY if there is none */
    double hard_violation[2]; /* like sure_violation, over the hard sides and bounds alone */
} PointCheck;

PointCheck point_check(Pool *pool, const Model *model, const double *x);

/* True if the expressions prove, along x + t·ray, that f falls without end, however slowly, and
 * that every side and bound has a limiting slope of at most 0. */
bool ray_proves_unbounded(Pool *pool, const Model *model, const double *x, const double *ray);

#endif
