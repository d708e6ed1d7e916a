/* Elastic programs state a row twice, once for each side, with different slack columns. Such twins
 * double the separators of a sparse factorisation, which makes it eight times the work. */
#ifndef SOLVER_PRESOLVE_TWINS_H
#define SOLVER_PRESOLVE_TWINS_H

#include "model/program.h"

/* The same program, with a new free column and a new row for what each set of twins has in common.
 * The given columns and rows come first, and keep their values and duals. */
Program share_twin_rows(Pool *pool, const Program *program);

#endif
