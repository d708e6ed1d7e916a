/* GLPK's simplex method on a program whose sides and costs change between solves, keeping its
 * basis. */
#ifndef SOLVER_GLPK_SIMPLEX_H
#define SOLVER_GLPK_SIMPLEX_H

#include "base/watch.h"
#include "model/program.h"

/* The simplex method's time goes with rows × nonzeros. Up to these it takes a fraction of a second,
 * about a second, and a few seconds; beyond the last, a whole model is too big for it. */
static const double SIMPLEX_QUICK = 2e7, SIMPLEX_MODERATE = 1e8, SIMPLEX_LIMIT = 5e8;

static inline bool suits_simplex(int rows, long nonzeros)
{
    return rows * (double)nonzeros <= SIMPLEX_LIMIT;
}

typedef struct Simplex Simplex;

typedef struct SimplexOptions {
    long iteration_limit; /* 0: one that only a method that cycles will meet */
    double tolerance;     /* on bounds and reduced costs; 0: GLPK's own */
    bool dual;            /* the dual method; it gives a Farkas ray directly */
    bool unscaled;        /* so that the tolerance holds in the program's own units */
    bool refined;         /* iterative refinement of the answer, at about the cost of a pivot */
} SimplexOptions;

/* It lives until its pool is freed, which must be within the same public call. Terms are borrowed
 * as in a Program. Products are ignored. */
Simplex *simplex_new(Pool *pool, const Program *program);
void simplex_set_row_sides(Simplex *simplex, int row, double lower, double upper);
void simplex_set_bounds(Simplex *simplex, int column, double lower, double upper);
void simplex_set_cost(Simplex *simplex, int column, double cost);

/* GLPK's word, unchecked. The arrays last until the next solve of this simplex. Where sides cross,
 * the program is infeasible with no ray. A stop or a breakdown gives OUTCOME_UNKNOWN and no x. */
Solution simplex_solve(Simplex *simplex, SimplexOptions options, Watch *watch);

#endif
