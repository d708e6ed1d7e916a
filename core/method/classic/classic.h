/* The method of Kuzmenko and Boyko, to the letter. */
#ifndef METHOD_CLASSIC_CLASSIC_H
#define METHOD_CLASSIC_CLASSIC_H

#include "method/run/history.h"

typedef struct Classic Classic;

/* The bundle is of the run's problem, whose goals are not split. */
Classic *classic_new(slt_run *run, Bundle *bundle);
/* Each point of X is passed here, in order. It gets the cuts that the bundle lacks. */
void classic_take_point(Classic *classic, const Sample *sample, int point);
/* Sets the rule and ε as at a start, where the points' values call for that. */
void classic_choose_rule(const Classic *classic, slt_step *state);
/* The earliest point of X with the least F. */
int classic_centre(const Classic *classic, double penalty, double margin);
/* The record holds the state that the step starts from. False, with nothing changed, if stopped. */
bool classic_step(Classic *classic, Pool *scratch, slt_step *record, Watch *watch);

#endif
