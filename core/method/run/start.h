/* The first point: in M, and with every function defined. */
#ifndef METHOD_RUN_START_H
#define METHOD_RUN_START_H

#include "method/bundle/subproblem.h"

/* The point of M nearest to `wish`, or failing that any. If M is empty, the row duals prove that.
 */
Trial start_project(Pool *pool, const Problem *problem, const double *wish, Watch *watch);
/* The sample at x, a point of M, or at another if a function is undefined there; or NULL. */
Sample *start_defined(Pool *pool, const Problem *problem, const double *x, Watch *watch);
/* The sample at a point well inside the soft sides, sought from x without regard to f; or NULL. */
Sample *start_interior(Pool *pool, const Problem *problem, const double *x, Watch *watch);
/* If x is at or past the edge of a function's domain, words that say so and what to do, to follow
 * a sentence; or else "". */
const char *domain_advice(Pool *pool, const Problem *problem, const double *x);

#endif
