/* One diagnosis in progress: the model, the answer so far, and the solves that it takes. */
#ifndef DIAGNOSE_CONTEXT_H
#define DIAGNOSE_CONTEXT_H

#include "base/job.h"
#include "certificate/answer.h"

typedef struct Diagnosis {
    const Model *model;
    Answer *answer;
    Job job; /* for reformulated models */
    double
        *tie_break_work; /* what is left for choosing among equally good points; NULL: no limit */
} Diagnosis;

Diagnosis diagnosis_start(const Model *model, Answer *answer, const Job *job);
/* These count their work in the diagnosis's answer. */
Answer *diagnosis_solve(const Diagnosis *diagnosis, Pool *pool, const Model *model);
Answer *diagnosis_conflicts(const Diagnosis *diagnosis, Pool *pool, const Model *model, bool all);

/* A solve whose only use is the best objective among points that are otherwise as good. NULL if
 * that takes more work than is left for it. */
Answer *diagnosis_break_tie(const Diagnosis *diagnosis, Pool *pool, const Model *model);

/* Shows the caller what the answer holds so far. */
void answer_announce(Answer *answer, Watch *watch, const char *stage);

bool diagnosis_stopped(const Diagnosis *diagnosis, const char *stage);
/* A sizeable model is not solved again only to polish a result. For a large one, local solves are
 * tried first. */
bool model_is_sizeable(const Model *model);
bool model_is_large(const Model *model);

/* Whether the answer's x satisfies its model, within the tolerance. */
bool answer_is_feasible(const Answer *answer, const Job *job);
/* Moves the conflicts, warnings and work of `other`, an answer about the same model, into
 * `answer`, which keeps it alive. */
void answer_absorb(Answer *answer, Answer *other);

#endif
