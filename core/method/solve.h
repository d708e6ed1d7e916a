/* Problem (4) from start to end. */
#ifndef METHOD_SOLVE_H
#define METHOD_SOLVE_H

#include "base/job.h"
#include "certificate/answer.h"

/* Tests convexity, then solves directly or runs the method until it finishes or meets a limit.
 * If the hard constraints have no common point, the status is infeasible and there is no x. */
Answer *solve_model(Pool *pool, const Model *model, const Job *job);

#endif
