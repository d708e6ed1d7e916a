/* Chooses between the simplex and the interior-point method for a linear program. */
#ifndef SOLVER_ENGINE_H
#define SOLVER_ENGINE_H

#include "solver/simplex/simplex.h"

typedef enum Engines {
    SIMPLEX_OR_INTERIOR,
    VERTEX_OR_NOTHING, /* both, but only the simplex method's Farkas ray will do */
    /* With the rest, the outcome is unknown where the interior-point method would be quicker: */
    QUICK_SIMPLEX, /* in one solve, */
    LONG_SIMPLEX,  /* in the several solves that a sparse ray takes it, */
    WARM_SIMPLEX,  /* or in one, where the simplex has been given a basis */
} Engines;

/* Unchecked, as from simplex_solve(), on a new simplex of this program. An optimum is a vertex, at
 * which the simplex is left. A Farkas ray may be the interior-point method's. */
Solution engine_solve(Pool *pool, const Program *program, Simplex *simplex, Engines engines,
                      double tolerance, Watch *watch);

#endif
