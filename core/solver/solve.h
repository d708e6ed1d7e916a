/* Solves a program once, by whichever solver suits it. */
#ifndef SOLVER_SOLVE_H
#define SOLVER_SOLVE_H

#include "base/watch.h"
#include "model/program.h"

/* Every outcome but OUTCOME_UNKNOWN has been checked against the program as given: the point to
 * `feasibility_tolerance`, and the duals or the ray too. */
Solution program_solve(Pool *pool, const Program *program, double feasibility_tolerance,
                       Watch *watch);

/* The same for a linear program, by the simplex method alone, from a basis that it then replaces
 * with its last. The outcome is unknown after this much work (base/watch.h), or in any doubt. */
Solution program_solve_from(Pool *pool, const Program *program, BasisStatus *basis, double work,
                            double feasibility_tolerance, Watch *watch);
/* A basis at a linear program's optimum; NULL if that takes more work. */
BasisStatus *basis_of_optimum(Pool *pool, const Program *program, Solution optimum, double work,
                              Watch *watch);

#endif
