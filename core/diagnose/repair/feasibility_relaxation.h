/* The least moves of some sides, in the norms l1, l2 and linf, and the best objective with them. */
#ifndef DIAGNOSE_REPAIR_FEASIBILITY_RELAXATION_H
#define DIAGNOSE_REPAIR_FEASIBILITY_RELAXATION_H

#include "diagnose/inquiry.h"

/* A point stands for a repair: each side that it violates moves out to it. */
typedef struct Moves {
    MemberList sides; /* that may move; a search leaves out those that it rules out */
    double *x;        /* satisfies all the rest; NULL if no such point was found */
    bool impossible;  /* proved: there is no such point */
    bool least;       /* proved: no point has a smaller total */
    bool best;        /* proved: no point with that total has a better objective */
    Model *face;      /* an elastic copy whose points are the least repairs, or NULL */
} Moves;

/* The total of moves of these sizes, one for each side; sizes of 0 or less are no moves. */
double moves_total(const Model *model, MemberList sides, const double *sizes, slt_norm norm);
/* How far each side must move for x. */
double *moves_at(Pool *pool, const Model *model, MemberList sides, const double *x);

/* `model` is the inquiry's, or a copy of it with other weights or fewer constraints. */
Moves least_moves(const Inquiry *inquiry, Pool *pool, const Model *model, MemberList sides,
                  slt_norm norm);

/* What a least repair may do. */
typedef struct Allowance {
    slt_norm norm;
    double total;
    const double *sizes; /* of the moves in one such repair; in the norm l2 there is no other */
} Allowance;

Allowance allowance_for(const Model *model, MemberList sides, const double *sizes, slt_norm norm);
/* The best objective within the allowance. `least` need not have a point yet. */
Moves best_moves(const Inquiry *inquiry, Pool *pool, Moves least, Allowance allowance);

#endif
