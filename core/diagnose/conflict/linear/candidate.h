/* Candidates for an IIS: weighted sums of rows that, in floating point, contradict the bounds.
 * The smallest that passes the exact Farkas check is the answer. */
#ifndef DIAGNOSE_CONFLICT_LINEAR_CANDIDATE_H
#define DIAGNOSE_CONFLICT_LINEAR_CANDIDATE_H

#include "base/heap.h"
#include "diagnose/conflict/linear/system.h"

typedef struct Candidate {
    /* Each term's `variable` is a row. A weight is positive on an upper side. */
    TermList weights;
    MemberList members; /* those rows less rounding noise, and the bounds that they need */
    double excess;
    bool decisive; /* every point misses a member by more than the feasibility tolerance */
} Candidate;

typedef struct Candidates {
    Pool *pool;
    double tolerance;
    LIST(Candidate *) all;
    Heap ranking; /* decisive ones first, then by size */
} Candidates;

Candidates candidates_new(Pool *pool, double feasibility_tolerance);
/* Keeps a copy and returns it, or returns NULL if the sum is no contradiction. */
const Candidate *candidates_offer(Candidates *candidates, const LinearSystem *system,
                                  TermList weights);
/* The same for a solver's duals on a subsystem, which may be NULL. */
const Candidate *candidates_offer_duals(Candidates *candidates, const LinearSystem *system,
                                        const Subsystem *part, const double *row_duals);
/* The best candidate whose members are all still in the system, or NULL. */
const Candidate *candidates_best(Candidates *candidates, const LinearSystem *system);
/* Stores up to `most` such candidates, best first, and returns their number. */
int candidates_leading(Candidates *candidates, const LinearSystem *system,
                       const Candidate **leading, int most);
/* Starts afresh. The candidates stay in memory. */
void candidates_forget(Candidates *candidates);

/* The candidate's members with no row left out as noise. */
MemberList candidate_in_full(Pool *pool, const LinearSystem *system, const Candidate *candidate);

#endif
