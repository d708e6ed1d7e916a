/* The search for a conflict that has nonlinear members. */
#ifndef DIAGNOSE_CONFLICT_DELETION_FILTER_H
#define DIAGNOSE_CONFLICT_DELETION_FILTER_H

#include "base/job.h"
#include "diagnose/conflict/iis.h"

/* The model is convex, and its linear constraints hold together. The work done is added to the
 * answer, and the result is allocated from its pool. */
IisResult deletion_filter(Answer *answer, const Model *model, const Job *job);

#endif
