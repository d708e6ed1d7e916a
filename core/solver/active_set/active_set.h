/* A dual active-set solver for the method's subproblems, with dense factors that it updates. */
#ifndef SOLVER_ACTIVE_SET_ACTIVE_SET_H
#define SOLVER_ACTIVE_SET_ACTIVE_SET_H

#include "base/watch.h"
#include "model/program.h"

/* The products must be positive definite on the columns that they name. Every other column is an
 * epigraph variable ξ: its cost is positive, it has no upper bound, and it occurs only with the
 * coefficient -1 in rows that have no lower side and no other such column. These columns are
 * eliminated, so their number does not add to the size of the factors.
 *
 * The duals of `warm`, if it is not NULL, are a guess of the active set. A row that the active ones
 * imply may miss by `tolerance` before the program counts as infeasible. If the outcome is unknown
 * there is no point. */
Solution active_set_solve(Pool *pool, const Program *program, const Solution *warm,
                          double tolerance, Watch *watch);

#endif
