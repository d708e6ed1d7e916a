/* Proofs about linear members in rational arithmetic. Each number counts as the shortest decimal
 * that reads back as the same double, which is what the user typed. */
#ifndef CERTIFICATE_EXACT_EXACT_H
#define CERTIFICATE_EXACT_EXACT_H

#include "base/watch.h"
#include "model/model.h"

typedef enum ExactFinding {
    EXACT_NOT_PROVED,
    EXACT_INFEASIBLE,  /* but not shown to be irreducible */
    EXACT_IRREDUCIBLE, /* one dependence, with positive weights, that sums the sides below zero */
    EXACT_ABANDONED,   /* from exact_reduce(): stopped, or the numbers grew too long */
} ExactFinding;

/* Judges the members; their multipliers, where given, are only a hint. With a proof it stores the
 * exact multipliers, rounded, in the members, and their excess (see slt_conflict). A member that
 * the proof does without gets 0. A nonlinear or infinite member, or a stop, proves nothing. */
ExactFinding exact_judge(Pool *pool, const Model *model, Member *members, int count, double *excess,
                         Watch *watch);

/* Turns members whose multipliers nearly prove them infeasible into an irreducible conflict, with
 * its multipliers and excess. It drops members, and takes a member's other side where the exact
 * multiplier has the other sign. It changes nothing unless it returns EXACT_IRREDUCIBLE. */
ExactFinding exact_reduce(Pool *pool, const Model *model, MemberList *members, double *excess,
                          Watch *watch);

/* The same, where the multipliers are nearly right but fail exact_reduce(). Members with a
 * multiplier of 0 may enter. There is at least one member, and all are linear and finite. */
ExactFinding exact_dual_simplex(Pool *pool, const Model *model, MemberList *conflict,
                                double *excess, Watch *watch);

/* How far x lies inside each member, negative if outside, with no error but the last rounding. The
 * members must be linear, and they and x finite. */
void exact_slacks(Pool *pool, const Model *model, const double *x, const Member *members, int count,
                  double *slacks);

#endif
