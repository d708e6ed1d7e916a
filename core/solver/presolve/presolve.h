/* Takes out what only gets in a solver's way: fixed columns, rows that cannot bind, rows of one
 * term (which become bounds) and rows that are multiples of another (which become one range). */
#ifndef SOLVER_PRESOLVE_PRESOLVE_H
#define SOLVER_PRESOLVE_PRESOLVE_H

#include "model/program.h"

typedef struct Reduction Reduction;

/* No sides may cross, and none will: rows that would show infeasibility are left to the solver. */
Reduction *presolve(Pool *pool, const Program *program);
const Program *reduced_program(const Reduction *reduction);
/* From a point and rows' duals of the reduced program to those of the original, unchecked. */
Solution postsolve(Pool *pool, const Reduction *reduction, Solution reduced);

#endif
