/* Elastic programs state a row twice, once for each side, with different slack columns. That
 * doubles the separators of a sparse factorisation, which makes it eight times the work. */
#ifndef SOLVER_PRESOLVE_COMMON_SUMS_H
#define SOLVER_PRESOLVE_COMMON_SUMS_H

#include "base/watch.h"
#include "model/program.h"

/* The same program, with a new free column and a new row for each sum that several rows share.
 * The given columns and rows come first, and keep their values and duals. A stop leaves
 * some sums unshared. */
Program share_common_sums(Pool *pool, const Program *program, Watch *watch);

#endif
