/* Feasibility relaxation, or elastic programming: minimise ‖weight · e‖ subject to body - e <= side
 * in the norm l1, l2 or linf. Then optimise the objective among the least relaxations. */
#ifndef DIAGNOSE_REPAIR_FEASIBILITY_RELAXATION_H
#define DIAGNOSE_REPAIR_FEASIBILITY_RELAXATION_H

#include "diagnose/context.h"

/* A point stands for a repair: each side that it violates moves out to it. */
typedef struct Relaxation {
    MemberList sides; /* that may move; a search leaves out those that it rules out */
    double *x;        /* satisfies all the rest; NULL if no such point was found */
    bool impossible;  /* proved: there is no such point */
    bool least;       /* proved: no point has a smaller total */
    bool best;        /* proved: no point with that total has a better objective */
    Model *face;      /* an elastic copy whose points are the least repairs, or NULL */
} Relaxation;

/* The total of moves of these sizes, one for each side; sizes of 0 or less are no moves. */
double relaxation_norm(const Model *model, MemberList sides, const double *sizes, slt_norm norm);
/* How far each side must move for x. */
double *violations_at(Pool *pool, const Model *model, MemberList sides, const double *x);

/* `model` is the diagnosis's, or a copy of it with other weights or fewer constraints. */
Relaxation least_relaxation(const Diagnosis *diagnosis, Pool *pool, const Model *model,
                            MemberList sides, slt_norm norm);

/* The total that a least repair may spend. */
typedef struct Budget {
    slt_norm norm;
    double total;
    const double *sizes; /* of the moves in one such repair; in the norm l2 there is no other */
} Budget;

Budget budget_for(const Model *model, MemberList sides, const double *sizes, slt_norm norm);
/* The best objective within the budget. `least` need not have a point yet. */
Relaxation best_relaxation(const Diagnosis *diagnosis, Pool *pool, Relaxation least, Budget budget);

#endif
