/* One diagnosis in progress: the model, the answer so far, and the solves that it takes. */
#ifndef DIAGNOSE_INQUIRY_H
#define DIAGNOSE_INQUIRY_H

#include "base/job.h"
#include "certificate/answer.h"

typedef struct Inquiry {
    const Model *model;
    Answer *answer;
    Job job; /* for reformulated models */
} Inquiry;

Inquiry inquiry_start(const Model *model, Answer *answer, const Job *job);
/* These count their work in the inquiry's answer. */
Answer *inquiry_solve(const Inquiry *inquiry, Pool *pool, const Model *model);
Answer *inquiry_conflicts(const Inquiry *inquiry, Pool *pool, const Model *model, bool all);

bool inquiry_stopped(const Inquiry *inquiry, const char *stage);
/* A solve of a sizeable model is not repeated for the sake of polish. One of a large model is worth
 * going round. */
bool model_is_sizeable(const Model *model);
bool model_is_large(const Model *model);

/* Whether the answer's x satisfies its model, within the tolerance. */
bool answer_is_feasible(const Answer *answer, const Job *job);
/* Moves the conflicts, warnings and work of `other`, an answer about the same model, into
 * `answer`, which keeps it alive. */
void answer_absorb(Answer *answer, Answer *other);

#endif
