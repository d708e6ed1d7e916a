/* Conflict-driven clause learning (CDCL) on the bounds of a mixed-integer program. */
#ifndef SOLVER_INTEGER_LEARNING_H
#define SOLVER_INTEGER_LEARNING_H

#include "solver/integer/program.h"

typedef struct Learner Learner;

/* The program's bounds must not cross. */
Learner *learner_new(Pool *pool, const IntegerProgram *program, Watch *watch);
/* Values to try first for the first `count` columns. */
void learner_suggest(Learner *learner, const double *x, int count);
/* Looks for a point or a refutation until the work is over. A later call goes on from there. */
IntegerResult learner_run(Learner *learner, Pool *pool);
/* The rows of the last conflicts, latest first, with repeats: where the search is held up. */
IntList learner_busy_rows(const Learner *learner, Pool *pool);

#endif
