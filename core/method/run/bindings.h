/* Writing into a step's record what binds in its subproblems. A record whose `bindings` is NULL,
 * since no one will look at it, is left alone. */
#ifndef METHOD_RUN_BINDINGS_H
#define METHOD_RUN_BINDINGS_H

#include "method/bundle/subproblem.h"
#include "method/run/history.h"

/* Appends it, if its multiplier is positive and there is room. */
void step_note(slt_step *step, slt_binding binding);
/* Appends the cuts, hard rows and bounds that have a multiplier in an optimal trial. */
void step_note_trial(slt_step *step, const Bundle *bundle, const Trial *trial,
                     slt_subproblem subproblem);
/* Appends the function's cut at the step's centre. */
void step_note_cut(slt_step *step, const slt_run *run, const Bundle *bundle, int function,
                   double multiplier);

#endif
