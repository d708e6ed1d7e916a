/* Chooses between the simplex and the interior-point method for a linear program. */
#ifndef SOLVER_ENGINE_H
#define SOLVER_ENGINE_H

#include "solver/simplex/simplex.h"

typedef enum Engines {
    SIMPLEX_OR_INTERIOR,
    SIMPLEX_OR_NOTHING, /* where the interior-point method would be quicker, the outcome is unknown
                         */
} Engines;

/* Unchecked, as from simplex_solve(), on a new simplex of this program. An optimum is a vertex, at
 * which the simplex is left. A Farkas ray may be the interior-point method's. */
Solution engine_solve(Pool *pool, const Program *program, Simplex *simplex, Engines engines,
                      double tolerance, Watch *watch);

#endif
