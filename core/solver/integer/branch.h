/* Branch and cut by GLPK, with every point checked. */
#ifndef SOLVER_INTEGER_BRANCH_H
#define SOLVER_INTEGER_BRANCH_H

#include "solver/integer/program.h"

/* How near the optimum is near enough, and how the user's objective reads: factor · cost +
 * constant.
 */
typedef struct Objective {
    double gap;
    double factor, constant;
    bool shown; /* in the stage that the progress callback gets */
} Objective;

/* `start` is an integer point or NULL. An infeasible result has no core. The program's bounds must
 * not cross. */
IntegerResult branch_and_cut(Pool *pool, const IntegerProgram *program, const double *start,
                             Objective objective, Watch *watch);

#endif
