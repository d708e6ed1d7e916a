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

typedef struct CapSolve {
    bool tried;    /* a plain solve for a ray would do no better */
    bool exceeded; /* the least that the row can be is beyond its side */
    double *x;     /* or NULL */
    /* If it is exceeded: the program with that objective, its optimum, and the work that took. */
    Subsystem part;
    Solution optimum;
    double work;
} CapSolve;

/* Minimises a row that spans the system, such as a cap on emissions or cost, if it has one. */
CapSolve minimise_cap(Pool *pool, const LinearSystem *system, Candidates *candidates);

#endif
