/* Infeasibility that comes from where functions are defined, as for log(x) with x <= -1. */
#ifndef DIAGNOSE_DOMAIN_CONFLICT_H
#define DIAGNOSE_DOMAIN_CONFLICT_H

#include "base/job.h"
#include "certificate/answer.h"

/* An infeasible answer whose conflicts may have domains among their members, or NULL. */
Answer *find_domain_conflicts(Pool *pool, const Model *model, const Job *job, bool with_repair);

#endif
