/* The routes to a linear conflict. Each offers what it finds to the candidates, and does an amount
 * of work that depends on the system alone. */
#ifndef DIAGNOSE_CONFLICT_LINEAR_ROUTES_H
#define DIAGNOSE_CONFLICT_LINEAR_ROUTES_H

#include "diagnose/conflict/linear/candidate.h"

/* Tightens bounds row by row until rows cannot be met, and traces the reasons back. */
void propagate_bounds(Pool *pool, const LinearSystem *system, Candidates *candidates);

/* Solves small parts of a large system, where a descent on the violations leaves them. With `all`
 * it does not stop at the first conflict. */
void search_neighbourhoods(Pool *pool, const LinearSystem *system, bool all,
                           Candidates *candidates);

/* Looks for smaller conflicts in and around the best candidates. `effort` is 1 for a full try. */
void sparsify(Pool *pool, const LinearSystem *system, double effort, Candidates *candidates);

#endif
