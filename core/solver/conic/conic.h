/* An interior-point method for second-order cone programs with a convex quadratic objective. */
#ifndef SOLVER_CONIC_CONIC_H
#define SOLVER_CONIC_CONIC_H

#include "base/watch.h"
#include "model/program.h"

/* Consecutive rows whose surpluses s = activity - lower satisfy s_0 >= ‖(s_1, s_2, ...)‖. Their
 * duals lie in the same cone. A cone is a dense block of the KKT system, so keep it small. */
typedef struct Cone {
    int first, count;
} Cone;
typedef LIST(Cone) ConeList;

/* The cones are in the order of their rows. The outcome is OUTCOME_OPTIMAL, which the caller must
 * prove for itself, or OUTCOME_UNKNOWN with no point, as for an infeasible or unbounded program.
 * The gap is relative to the objective plus `constant`. */
Solution conic_solve(Pool *pool, const Program *program, ConeList cones, double constant,
                     Watch *watch);

#endif
