/* The analyses behind slt_find_repair() and slt_diagnose(). */
#ifndef DIAGNOSE_DIAGNOSE_H
#define DIAGNOSE_DIAGNOSE_H

#include "base/job.h"
#include "certificate/answer.h"

Answer *find_repair(Pool *pool, const Model *model, const Job *given);
Answer *diagnose_model(Pool *pool, const Model *model, const Job *given);

#endif
