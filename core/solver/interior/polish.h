/* Solution polishing (finite termination; Ye, 1992): from an iterate near the optimum, guesses the
 * active set and solves its equations, which gives exact complementarity. */
#ifndef SOLVER_INTERIOR_POLISH_H
#define SOLVER_INTERIOR_POLISH_H

#include "solver/interior/path.h"

/* (x, −y), unchecked, or NULL. It uses the path's KKT system, and leaves its iterate as it was. */
double *polish(Pool *pool, const Path *path);

/* For when no guess holds: the iterate's (x, −y) with its dual residual solved away, or NULL. */
double *dual_refined_iterate(Pool *pool, const Path *path);

#endif
