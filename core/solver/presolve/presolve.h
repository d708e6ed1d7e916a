/* Presolve makes a program smaller, and postsolve takes its answer back (Andersen and Andersen,
 * 1995; Achterberg, Bixby, Gu, Rothberg and Weninger, 2020). */
#ifndef SOLVER_PRESOLVE_PRESOLVE_H
#define SOLVER_PRESOLVE_PRESOLVE_H

#include "base/watch.h"
#include "model/program.h"

typedef struct Reduction Reduction;

typedef enum PresolveLevel {
    PRESOLVE_BASIC, /* fixed columns; free, empty, singleton and parallel rows */
    PRESOLVE_FULL,  /* also what changes coefficients, or chooses among optimal points */
} PresolveLevel;

/* No sides may cross, and none will: rows that would show infeasibility are left to the solver.
 * Once the watch has stopped, it reduces no further. */
Reduction *presolve(Pool *pool, const Program *program, PresolveLevel level, Watch *watch);
const Program *reduced_program(const Reduction *reduction);
/* The original's point, duals or Farkas ray, and unbounded ray, from those that the reduced
 * program's solution has. It is unchecked. A vertex stays a vertex. */
Solution postsolve(Pool *pool, const Reduction *reduction, Solution reduced);

#endif
