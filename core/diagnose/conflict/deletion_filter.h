/* The search for a conflict that has nonlinear members. */
#ifndef DIAGNOSE_CONFLICT_DELETION_FILTER_H
#define DIAGNOSE_CONFLICT_DELETION_FILTER_H

#include "base/job.h"
#include "diagnose/conflict/discovery.h"

/* The model is convex, and its linear constraints hold together. The work done is added to the
 * answer, and the result is allocated from its pool. */
Discovery nonlinear_search(Answer *answer, const Model *model, const Job *job);

#endif
