/* The proof of an integer conflict, as roundings and a tree of cases with exact Farkas leaves. */
#ifndef DIAGNOSE_INTEGER_CASES_H
#define DIAGNOSE_INTEGER_CASES_H

#include "base/job.h"
#include "model/model.h"

/* Gives a linear conflict its `cases` and `roundings`, if a small tree is found. */
void prove_by_cases(Pool *pool, const Model *model, slt_conflict *conflict, const Job *job);

#endif
