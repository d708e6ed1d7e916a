/* `why`: a step worked out as on paper, from the facts in its record. */
#ifndef TRACE_WORKINGS_H
#define TRACE_WORKINGS_H

#include <slater/slater.h>

/* The step's subproblems with its numbers, what binds in them, their solutions and the tests of its
 * rule. To free(). */
char *step_workings(const slt_model *model, const slt_run *run, int k);

#endif
