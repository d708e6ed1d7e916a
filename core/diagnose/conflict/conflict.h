/* A conflict is an irreducible infeasible subsystem (IIS): sides and bounds that cannot hold
 * together, while every proper subset can. */
#ifndef DIAGNOSE_CONFLICT_CONFLICT_H
#define DIAGNOSE_CONFLICT_CONFLICT_H

#include "base/job.h"
#include "certificate/answer.h"

/* One conflict, or all separate ones if the settings ask. The status is infeasible, feasible (with
 * a point, and the near-conflict if marginal), nonconvex or limit. */
Answer *find_conflicts(Pool *pool, const Model *model, const Job *job);
/* The same, whatever the settings ask. */
Answer *conflicts_of(Pool *pool, const Model *model, const Job *job, bool all);
/* For linear constraints: a conflict, and the separate ones that so much more work finds
 * (base/watch.h). `complete` tells whether those are all. */
Answer *linear_conflicts_within(Pool *pool, const Model *model, const Job *job, double further_work,
                                bool *complete);
/* The conflicts among the sides that are proved convex, which any model can be searched for. */
Answer *find_convex_conflicts(Pool *pool, const Model *model, const Job *job);
/* One conflict of the sides and bounds that no repair may move. */
Answer *find_hard_conflict(Pool *pool, const Model *model, const Job *job);
/* Takes out its constraints, so that later conflicts share only bounds with it. If it has none, as
 * crossed bounds do, the bounds go. */
void remove_conflict(Model *copy, const slt_conflict *conflict);

#endif
