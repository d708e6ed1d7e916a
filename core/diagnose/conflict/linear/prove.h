/* From what the search found to a conflict with its proof. Each returns NULL if there is none. */
#ifndef DIAGNOSE_CONFLICT_LINEAR_PROVE_H
#define DIAGNOSE_CONFLICT_LINEAR_PROVE_H

#include "diagnose/conflict/linear/candidate.h"

/* The two sides of a linear constraint, or the two bounds of a variable. */
Conflict *prove_crossing(Pool *pool, const Model *model, slt_kind kind, int index);
/* An irreducible conflict in or near the candidate, proved exactly. `abandoned` tells whether that
 * was stopped or grew too long. */
Conflict *prove_candidate(Pool *pool, const LinearSystem *system, const Candidate *candidate,
                          bool *abandoned);
/* The candidate as it is, if it stands up in floating point. */
Conflict *prove_numerically(Pool *pool, const Model *model, const Candidate *candidate);

#endif
