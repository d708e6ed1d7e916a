/* Problem (4) for a model with linear constraints and a linear or convex quadratic objective.
 * Its cuts are exact from the start, so it goes straight to a solver. */
#ifndef METHOD_DIRECT_DIRECT_H
#define METHOD_DIRECT_DIRECT_H

#include "base/job.h"
#include "certificate/answer.h"

/* NULL if the model is not of that kind. The caller has settled that it is convex. If even the
 * hard constraints have no common point, the status is infeasible and there is no x. */
Answer *solve_directly(Pool *pool, const Model *model, const Job *job);
/* The same for a model with this linear conflict, which spares the first solve. Choosing among the
 * least violating points gets so much work (base/watch.h). */
Answer *solve_infeasible_directly(Pool *pool, const Model *model, const Job *job,
                                  const slt_conflict *conflict, double tie_break_work);

#endif
