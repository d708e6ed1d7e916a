/* One attempt at problem (4), in one set of units. */
#ifndef METHOD_DIRECT_ATTEMPT_H
#define METHOD_DIRECT_ATTEMPT_H

#include "base/job.h"
#include "certificate/answer.h"
#include "certificate/gap.h"
#include "method/direct/scaling.h"
#include "method/direct/warm_start.h"

typedef struct Direct {
    Pool *pool;
    const Model *model;
    const Job *job;
    GapRule *gap;
    Squares squares;
    Quadratic objective;   /* without those */
    Scaling *scaling;      /* or NULL */
    WarmStart *warm_start; /* or NULL */
    double tightening;     /* a factor on the solver's tolerance */
    bool last;             /* no attempt follows */

    /* What the attempt finds. */
    Softness softness;
    ViolationBound violation; /* the best so far */
    bool hard_set_was_empty;
    bool far_from_feasible;       /* a ray shows that no point is within the tolerance */
    bool nearly_parallel;         /* a proof of infeasibility has failed in exact arithmetic */
    const slt_conflict *conflict; /* that is known already, or NULL */
    double tie_break_work;        /* with that conflict */
    Answer *answer;
} Direct;

/* Fills in the answer. */
void attempt_solve(Direct *direct);

typedef enum Completeness { NO_VERDICT, VERDICT, LEAST_VIOLATION_KNOWN, COMPLETE } Completeness;
Completeness attempt_completeness(const Direct *direct);

#endif
