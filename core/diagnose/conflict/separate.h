/* More conflicts, which share no constraint with those that an answer has. */
#ifndef DIAGNOSE_CONFLICT_SEPARATE_H
#define DIAGNOSE_CONFLICT_SEPARATE_H

#include "base/job.h"
#include "certificate/answer.h"

/* Adds those that so much work finds (base/watch.h). True if there are no more. */
bool add_separate_conflicts(Answer *answer, const Model *model, const Job *job, double work);
/* Whether x shows that there are no more, by satisfying all the rest of the model. */
bool point_satisfies_rest(const Answer *answer, const Model *model, const Job *job,
                          const double *x);

#endif
