/* Working out what a run goes on with, from its history. A new run is one with no history. */
#ifndef METHOD_RUN_RESUME_H
#define METHOD_RUN_RESUME_H

#include "method/run/run.h"

typedef struct Resumption {
    const Convexity *convexity; /* NULL: it is yet to be tested */
    const double *start;        /* a point to add to X as the centre, or NULL */
    bool model_changed;         /* so the points' values, the rule and the centre are out of date */
    double penalty, margin;     /* 0: as in the state */
} Resumption;

/* Starts from run->state and brings it up to date. Cuts that no longer hold are retired, and
 * points and cuts that are missing are added, all at step run->now. */
void run_resume(slt_run *run, Resumption resumption, Watch *watch);
/* The start that the model's variables give. */
double *model_start(Pool *pool, const Model *model);
/* Hands a classic run over to the adaptive method, from its least violating point. */
void run_enter_second_phase(slt_run *run);

#endif
