/* A step of the method in words, from the facts in its record. */
#ifndef TRACE_EXPLANATION_H
#define TRACE_EXPLANATION_H

#include <slater/slater.h>

/* Each result is to free(). */

/* A sentence or two on why step k did what it did; for k = 0, how the run starts. */
char *step_summary(const slt_run *run, int k);
/* The same at length, with the numbers compared and the bounds so far, a line a point. */
char *step_details(const slt_run *run, int k);
/* The verdict after step k in a few words: "INFEASIBLE, proved", "no verdict yet". */
char *verdict_so_far(const slt_run *run, int k);

#endif
