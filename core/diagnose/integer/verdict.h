/* From an answer about the relaxation to one that respects integers. */
#ifndef DIAGNOSE_INTEGER_VERDICT_H
#define DIAGNOSE_INTEGER_VERDICT_H

#include "certificate/answer.h"
#include "solver/integer/work.h"

/* What an analysis wants beyond the verdict. */
typedef enum IntegerNeed {
    NEED_OPTIMUM = 1, /* if the settings ask for it */
    NEED_ALL_CONFLICTS = 2,
} IntegerNeed;

/* Does what the settings say about the model's integers. It returns `relaxed` with their status, or
 * a new answer in its place if the verdict or the optimum changes. */
Answer *respect_integers(Pool *pool, const Model *model, const Job *job, Answer *relaxed,
                         int needs);

/* The rows have no integer point. Finds an IIS among them, and its proof. */
Conflict *proved_integer_conflict(Answer *answer, const Model *model, IntList rows, const Job *job);

#endif
