/* An answer inside the library: what the caller sees, and the evidence behind it. */
#ifndef CERTIFICATE_ANSWER_H
#define CERTIFICATE_ANSWER_H

#include "certificate/certificate.h"

typedef struct Conflict {
    slt_conflict shown; /* first, so that either pointer gives the other */
    /* For nonlinear members: the proof within the members' own bounds, and for each member a point
     * that satisfies all the others (or NULL). A linear conflict needs only its members. */
    Certificate certificate;
    double **points_without;
} Conflict;

typedef struct Answer {
    slt_answer shown;             /* first, so that either pointer gives the other */
    Pool *pool;                   /* holds all that the answer points to */
    Certificate *objective_proof; /* of `bound`, or NULL */
    double allowance;             /* that proof's: 0, or t0 for an infeasible model */
    Certificate *violation_proof; /* of `least_violation_bound`, or NULL */
    int conflict_capacity, finding_capacity, warning_capacity;
} Answer;

/* SLT_LIMIT, with every number NAN. It gets a child of `parent` as its pool. */
Answer *answer_new(Pool *parent);
/* Copies x, and sets the objective and the largest violation there. */
void answer_set_point(Answer *answer, const Model *model, const double *x);
/* A copy that lasts as long as the answer. */
Certificate *answer_keep(Answer *answer, const Model *model, const Certificate *proof);
/* A repair's total, once a side with this weight has moved too. */
double repair_total_with(double total, slt_norm norm, double weight, double move);
/* These take objects from answer->pool or a child of it. */
void answer_add_conflict(Answer *answer, Conflict *conflict);
void answer_add_finding(Answer *answer, slt_finding *finding);
/* A warning that is already there is not repeated. */
__attribute__((format(printf, 2, 3))) void answer_warn(Answer *answer, const char *format, ...);

#endif
