/* GLPK's branch and bound. */
#ifndef SOLVER_GLPK_INTEGER_H
#define SOLVER_GLPK_INTEGER_H

#include "base/watch.h"
#include "model/program.h"

/* Every column is an integer. If it is stopped, or meets the limit (0: none), the outcome is
 * unknown and x is the best point found, or NULL. It has no duals, and its iterations are nodes. */
Solution integer_solve(Pool *pool, const Program *program, long node_limit, Watch *watch);

#endif
