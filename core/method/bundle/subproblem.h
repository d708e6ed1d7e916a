/* Subproblems (2) and (5), in the step d = x - centre:
 *
 *     minimise    weight · Σ (d_j / scale_j)² + Σ curvature + ξ1 + penalty · ξ2
 *     subject to  f's cuts <= ξ1,   each soft side's cuts + its shift <= ξ2,   ξ2 >= floor,
 *                 x in M.
 */
#ifndef METHOD_BUNDLE_SUBPROBLEM_H
#define METHOD_BUNDLE_SUBPROBLEM_H

#include "base/watch.h"
#include "method/bundle/bundle.h"

/* Each diagonal entry of a Hessian grows by this share, so that rounding leaves it definite. */
static const double DIAGONAL_GUARD = 1e-13;

typedef struct Subproblem {
    const Bundle *bundle;
    const double *centre;
    bool ignores_objective; /* as (5) does */
    const double *level;    /* or NULL: an unsplit f has its cuts held below this, and no ξ1 */
    int patience;           /* if positive, cuts that have been idle for longer are left out */
    double penalty;         /* INFINITY holds ξ2 at the floor */
    double floor;
    double precision;     /* that its value needs, or 0 */
    const double *shifts; /* for each function, or NULL */
    double weight;        /* 0 makes it a linear program for GLPK */
    const double *scales; /* or NULL */
    const double *anchor; /* where the proximal term is 0, if that is not the centre */
    ProductList curvature;
    const bool *curved; /* or NULL: the pieces that the curvature and the centre's cut stand for */
    const double *lower, *upper; /* narrower bounds on x, or NULL */
    const double *resting;       /* where the hard rows take the centre to be, or NULL */
    LIST(Row) domain_rows;       /* the fraction to the boundary; no proof may use them */
} Subproblem;

/* If it is infeasible the multipliers are a Farkas ray, or NULL, and there is no point. */
typedef struct Trial {
    Outcome outcome;
    double *step, *x;
    double xi1, xi2;
    int cut_count;       /* that the bundle had */
    double *multipliers; /* of its cuts */
    double *row_duals, *bound_duals;
} Trial;

Trial subproblem_solve(Pool *pool, const Subproblem *subproblem, Watch *watch);
/* Keeps the multipliers as the next warm start. A step also ages the idle cuts. */
void trial_keep_multipliers(const Trial *trial, Bundle *bundle, bool is_step);
/* The total multiplier of each function. */
double *trial_function_multipliers(Pool *pool, const Trial *trial, const Bundle *bundle);

#endif
