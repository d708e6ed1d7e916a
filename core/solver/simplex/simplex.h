/* The revised simplex method, on a program whose sides and costs change between solves. Each solve
 * starts from the last basis: by the primal method if that is feasible, and else by the dual. */
#ifndef SOLVER_SIMPLEX_SIMPLEX_H
#define SOLVER_SIMPLEX_SIMPLEX_H

#include "base/watch.h"
#include "model/program.h"

/* The simplex method's time goes with rows × nonzeros. Beyond this, repeated solves of a whole
 * model take too long. */
static const double SIMPLEX_LIMIT = 5e8;

static inline bool suits_simplex(int rows, long nonzeros)
{
    return rows * (double)nonzeros <= SIMPLEX_LIMIT;
}

typedef struct Simplex Simplex;

typedef struct SimplexOptions {
    long iteration_limit; /* 0: one that only a method that cycles will meet */
    double work_limit;    /* on simplex_work(); 0: none */
    double tolerance;     /* on the scaled bounds and reduced costs; 0: the default */
    bool resume;          /* nothing has changed since a solve that met its limit */
    bool refined;         /* iterative refinement of the answer, at the cost of a few pivots */
} SimplexOptions;

typedef struct Effort {
    long iterations;
    double work;
} Effort;

/* It copies the program, and ignores its products. */
Simplex *simplex_new(Pool *pool, const Program *program);
/* Starts from the basis of another simplex, whose program differs only in its numbers. */
void simplex_take_basis(Simplex *simplex, const Simplex *other);
/* The statuses are of the columns and then the rows. Those that are set may be too many, too few
 * or dependent. */
void simplex_set_basis(Simplex *simplex, const BasisStatus *basis);
void simplex_get_basis(const Simplex *simplex, BasisStatus *basis);
/* For a new simplex whose sides do not cross. If the program is a long staircase, it starts from
 * the bases of its blocks, which may take this much work in all. Returns their iterations, and the
 * work of those that were solved. */
Effort simplex_start_from_blocks(Simplex *simplex, double work_limit, Watch *watch);
void simplex_set_row_sides(Simplex *simplex, int row, double lower, double upper);
void simplex_set_bounds(Simplex *simplex, int column, double lower, double upper);
void simplex_set_cost(Simplex *simplex, int column, double cost);

/* Unchecked. The arrays last until the next solve of this simplex. Where sides cross, the program
 * is infeasible with no ray. After a limit or a stop the outcome is unknown, x is the last vertex,
 * and the next solve goes on from there. */
Solution simplex_solve(Simplex *simplex, SimplexOptions options, Watch *watch);
/* The entries of vectors and matrices that all its solves have visited: a measure of time that is
 * the same on every machine. One takes about a nanosecond. */
double simplex_work(const Simplex *simplex);

/* Crossover: takes a basis from a point and rows' duals that are nearly optimal, so that the next
 * solve has little to do. False if it met the limit on simplex_work() (0: none), or a stop. */
bool simplex_cross_over(Simplex *simplex, Solution near, double work_limit, Watch *watch);

/* These are for a cone, whose finite sides and bounds are all 0, at an optimal basis. The rate is
 * the optimum's change per unit of a row's sides, as they move up (`direction` 1) or down (-1). It
 * is infinite if that leaves no point, and NAN if it takes too long to find. */
void simplex_begin_rates(Simplex *simplex, Watch *watch);
double simplex_side_rate(Simplex *simplex, int row, double direction);

#endif
