/* Making and advancing a run, for callers inside the library. */
#ifndef METHOD_RUN_RUN_H
#define METHOD_RUN_RUN_H

#include "base/job.h"
#include "method/run/history.h"
#include "model/convexity/convexity.h"

typedef struct RunOptions {
    bool shown;
    const double *start;        /* NULL: the model's */
    const Convexity *convexity; /* NULL: it is yet to be tested */
} RunOptions;

/* A run with no record yet, in a child of `parent`. An automatic method is resolved. */
slt_run *run_empty(Pool *parent, const Model *model, slt_settings settings, bool shown);
/* A run with its record 0. If the watch stops first, it cannot step. */
slt_run *run_begin(Pool *parent, const Model *model, const Job *job, RunOptions options);
/* Takes a step. False, with nothing changed, if the watch has stopped. */
bool run_advance(slt_run *run, Watch *watch);
/* Steps until the run has finished, or meets the step limit or the watch. */
void run_finish(slt_run *run, Watch *watch);
Answer *run_answer(Pool *pool, const slt_run *run);

/* Runs the adaptive method from the centre, on points of its own, and takes over its proofs. */
void seek_proofs(slt_run *run, Watch *watch);
/* Completes a record's counts and verdict from the run as it stands. */
void run_sum_up(const slt_run *run, slt_step *record);

/* ---- resume.c ---- */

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
