/* The search for an IIS among a model's linear constraints and bounds. */
#ifndef DIAGNOSE_CONFLICT_LINEAR_LINEAR_H
#define DIAGNOSE_CONFLICT_LINEAR_LINEAR_H

#include "base/job.h"
#include "diagnose/conflict/iis.h"
#include "method/direct/warm_start.h"

typedef struct LinearIisSearch LinearIisSearch;

LinearIisSearch *linear_iis_new(Pool *pool, const Model *model, const Job *job);
/* The result is allocated from `pool`. */
IisResult linear_iis_next(LinearIisSearch *search, Pool *pool);
/* Leaves a constraint, or both bounds of a variable, out of later searches. */
void linear_iis_drop(LinearIisSearch *search, Member member);
/* Passes on the basis that the latest search ended at, if it has one worth keeping. */
void linear_iis_leave_basis(const LinearIisSearch *search, WarmStart *start);

#endif
