/* Solves of the whole system. By Farkas' lemma a·x <= b has no solution exactly when some y >= 0
 * has Σ y·a = 0 and Σ y·b < 0. */
#ifndef DIAGNOSE_CONFLICT_LINEAR_FARKAS_SOLVE_H
#define DIAGNOSE_CONFLICT_LINEAR_FARKAS_SOLVE_H

#include "diagnose/conflict/linear/candidate.h"

/* These offer a candidate and return NULL, or return a point that the solver takes as feasible. */

/* The dual simplex method, whose ray is a vertex. It gives up where solve_elastic() would be
 * quicker. A tolerance of 0 is the solver's own. */
double *solve_for_farkas_ray(Pool *pool, const LinearSystem *system, double tolerance,
                             Candidates *candidates);
/* The least sum of violations, by whichever solver suits the size. */
double *solve_elastic(Pool *pool, const LinearSystem *system, Candidates *candidates);

#endif
