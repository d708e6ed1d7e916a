/* The adaptive method: the classic state and records, made fit for real models. */
#ifndef METHOD_ADAPTIVE_ADAPTIVE_H
#define METHOD_ADAPTIVE_ADAPTIVE_H

#include "method/run/history.h"

typedef struct Adaptive Adaptive;

/* It goes on from run->state, and sets the rule and ε there. It takes over the sample of that
 * state's centre and the bundle, which holds the affine pieces. ε never exceeds `margin`. */
Adaptive *adaptive_new(slt_run *run, Bundle *bundle, Sample *centre, double margin,
                       bool second_phase);
/* The record holds the state that the step starts from; `finished` is set if no step can help.
 * False, with nothing changed, if stopped. */
bool adaptive_step(Adaptive *adaptive, Pool *scratch, slt_step *record, Watch *watch);
/* Where Slater fails, a violation within the tolerance can put f below the optimum. This is true
 * while further steps may still reduce that violation. */
bool adaptive_is_polishing(const Adaptive *adaptive);
/* For a run that ends unfinished: whatever bound the present cuts give. */
void adaptive_offer_last_bound(Adaptive *adaptive, Watch *watch);

#endif
