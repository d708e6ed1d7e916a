/* The search for conflicts among a model's linear constraints and bounds. */
#ifndef DIAGNOSE_CONFLICT_LINEAR_LINEAR_H
#define DIAGNOSE_CONFLICT_LINEAR_LINEAR_H

#include "base/job.h"
#include "diagnose/conflict/discovery.h"

typedef struct LinearSearch LinearSearch;

LinearSearch *linear_search_new(Pool *pool, const Model *model, const Job *job);
/* The result is allocated from `pool`. */
Discovery linear_search_next(LinearSearch *search, Pool *pool);
/* Leaves a constraint, or both bounds of a variable, out of later searches. */
void linear_search_drop(LinearSearch *search, Member member);

#endif
