/* The least moves of soft sides that give some rows an integer point. */
#ifndef DIAGNOSE_INTEGER_ELASTIC_H
#define DIAGNOSE_INTEGER_ELASTIC_H

#include "base/job.h"
#include "model/program.h"

typedef LIST(MemberList) ConflictList;

/* A table with a number for each side and bound of a model. */
static inline int member_slot(const Model *model, Member member)
{
    int before = member.kind == SLT_BOUND ? model->info.constraint_count : 0;
    return 2 * (before + member.index) + (int)member.side;
}

typedef struct ElasticProblem {
    const Model *model;
    slt_norm norm;          /* l1, l2 or linf */
    const double *rooms;    /* by slot: the most that a side may move; 0 if it is hard */
    ConflictList conflicts; /* known ones */
} ElasticProblem;

/* For the members alone. It stores the values of their variables in x, which also gives the start.
 * OUTCOME_UNKNOWN with `has_point` set means that the moves may not be least. */
Outcome solve_integer_elastic(const ElasticProblem *problem, Pool *pool, MemberList members,
                              const Job *job, double *x, bool *has_point);

#endif
