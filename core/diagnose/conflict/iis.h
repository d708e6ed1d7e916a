/* What the searches for a linear and for a nonlinear IIS have in common. */
#ifndef DIAGNOSE_CONFLICT_IIS_H
#define DIAGNOSE_CONFLICT_IIS_H

#include "certificate/answer.h"

#define SEARCH_STAGE "looking for a conflict"

/* What one search came to. With neither, it was stopped or broke down. With both, the conflict is
 * a near-conflict, which the point misses by less than the tolerance. */
typedef struct IisResult {
    Conflict *conflict;
    double *x;
} IisResult;

/* Copies the members into the model's order. It is neither irreducible nor exact yet. */
Conflict *conflict_new(Pool *pool, MemberList members, double excess);
/* Whether the proof shows that every point misses a member by more than the tolerance. */
bool misses_decisively(const Member *members, int count, double excess, double tolerance);

#endif
