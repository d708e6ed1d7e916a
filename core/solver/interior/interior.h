/* A sparse interior-point method for linear and convex quadratic programs. */
#ifndef SOLVER_INTERIOR_INTERIOR_H
#define SOLVER_INTERIOR_INTERIOR_H

#include "base/watch.h"
#include "model/program.h"

enum { INTERIOR_ATTEMPTS = 3 };

typedef struct InteriorOptions {
    double feasibility_tolerance;
    int attempt;          /* from 0; later ones differ in scaling, start and precision */
    double most_work;     /* it gives up at once if a factorisation takes more multiplications */
    bool nothing_on_stop; /* rather than the last iterate, whose check keeps the caller waiting */
} InteriorOptions;

/* The program is valid and no sides cross. An optimum or a Farkas ray has been checked. Anything
 * else, an unbounded program too, is OUTCOME_UNKNOWN, with the best point if there is one. */
Solution interior_solve(Pool *pool, const Program *program, InteriorOptions options, Watch *watch);

/* The same in two stages, before crossover. It lives until its pool is freed. NULL if it declines,
 * or if the watch has stopped. */
typedef struct Interior Interior;
Interior *interior_new(Pool *pool, const Program *program, InteriorOptions options, Watch *watch);
/* What a usual run would take, in the units of simplex_work(). */
double interior_work(const Interior *run);
/* One more iteration. False once it is near enough for crossover, or can get no nearer. */
bool interior_step(Interior *run, Watch *watch);
/* Takes the remaining steps, and calls a point near the optimum optimal without a check. A Farkas
 * ray has been checked. */
Solution interior_approach(Interior *run, Watch *watch);

#endif
