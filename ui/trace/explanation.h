/* A step of the method in words, from the facts in its record. */
#ifndef TRACE_EXPLANATION_H
#define TRACE_EXPLANATION_H

#include "support/buffer.h"
#include "support/numeral.h"

#include <slater/slater.h>

/* Each result is to free(). */

/* A sentence or two on why step k did what it did; for k = 0, how the run starts. */
char *step_summary(const slt_run *run, int k);
/* The same, with the state and the bounds that the step left. */
char *step_details(const slt_run *run, int k);
/* The verdict after step k in a few words: "INFEASIBLE, proved", "no verdict yet". */
char *verdict_so_far(const slt_run *run, int k);

/* The two parts of step_details(). */
void add_step_heading(Buffer *text, const slt_run *run, int k);
void add_step_outcome(Buffer *text, const slt_run *run, int k);

/* Where a point of X came from, in at most eight columns: "prox (2)". */
const char *point_origin(const slt_run *run, const slt_point *point);

/* Two numbers that were compared, with enough digits to tell them apart. */
typedef struct Pair {
    Numeral first, second;
} Pair;

Pair told_apart(double first, double second);

#endif
