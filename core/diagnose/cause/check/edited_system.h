/* A model's linear system with edits that can be taken back, and what is known about it: Farkas
 * rays that may still prove it infeasible, and a point that may now satisfy it. */
#ifndef DIAGNOSE_CAUSE_CHECK_EDITED_SYSTEM_H
#define DIAGNOSE_CAUSE_CHECK_EDITED_SYSTEM_H

#include "base/job.h"
#include "diagnose/cause/check/edit.h"
#include "diagnose/conflict/linear/system.h"
#include "linalg/sum.h"

typedef struct EditedSystem {
    Pool *pool;
    LinearSystem *system;
    double tolerance;

    EditList edits; /* in force */
    Pool *edit_pool;
    Row *replaced; /* for each edit; a column's bounds are kept as a row's sides */

    /* In a ray each term's `variable` is a row, and a weight is positive on an upper side. */
    LIST(TermList) rays;
    Sum *sums; /* scratch, by column */

    const double *point; /* or NULL */
    MemberList violated; /* by the point, before any edit */
} EditedSystem;

EditedSystem edited_system_new(Pool *pool, const Model *model, const Job *job);
/* Replaces the edits in force. A row that is not in the system, as a nonlinear one, stays out. */
void system_set_edits(EditedSystem *edited, EditList edits);

void system_learn_conflict(EditedSystem *edited, const slt_conflict *conflict);
void system_learn_ray(EditedSystem *edited, const Subsystem *part, const double *row_duals);
/* Whether a known ray shows that every point misses by more than the tolerance. */
bool system_is_refuted(EditedSystem *edited);
/* How far the known rays show that a side must move. */
double system_least_move(EditedSystem *edited, Member side);

/* The point is borrowed. */
void system_set_point(EditedSystem *edited, const double *x);
/* The rows and bounds that the point violates now. Their `side` means nothing. */
MemberList system_violations(Pool *pool, EditedSystem *edited);

#endif
