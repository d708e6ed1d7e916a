/* The method of Kuzmenko and Boyko, to the letter. */
#ifndef METHOD_CLASSIC_CLASSIC_H
#define METHOD_CLASSIC_CLASSIC_H

#include "method/run/point_set.h"

/* The record holds the state that the step starts from. False, with nothing changed, if stopped. */
bool classic_step(PointSet *points, Pool *scratch, slt_step *step, Watch *watch);
/* Sets the rule and ε as at a start, where the points' values call for that. */
void classic_choose_rule(const PointSet *points, slt_step *state);
/* Sets the next centre. With `added_only`, only the step's own points can replace the present. */
void classic_choose_centre(const PointSet *points, slt_step *step, bool added_only);

#endif
