/* GLPK's branch and cut. Its word is unchecked. */
#ifndef SOLVER_GLPK_INTEGER_H
#define SOLVER_GLPK_INTEGER_H

#include "base/watch.h"
#include "model/program.h"

typedef struct IntegerOptions {
    const bool *integer; /* for each column */
    const double *start; /* a point whose cost is to be beaten, or NULL */
    /* Is told the best cost and the bound, which may be infinite. False ends the search. */
    bool (*goes_on)(void *context, double best, double bound);
    void *context;
} IntegerOptions;

typedef struct IntegerSolution {
    Outcome outcome; /* OUTCOME_UNBOUNDED speaks of the relaxation */
    double *x;       /* the best point, with its integers rounded; or NULL */
    double objective, bound;
    long nodes;
} IntegerSolution;

IntegerSolution mixed_integer_solve(Pool *pool, const Program *program, IntegerOptions options,
                                    Watch *watch);

/* Plain branch and bound, in which every column is an integer. If it is stopped, or meets the limit
 * (0: none), the outcome is unknown and x is the best point found, or NULL. It has no duals, and
 * its iterations are nodes. */
Solution integer_solve(Pool *pool, const Program *program, long node_limit, Watch *watch);

#endif
