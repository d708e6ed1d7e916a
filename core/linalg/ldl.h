/* Sparse L·D·Lᵀ of a symmetric quasi-definite matrix. Such a matrix has these factors in any order
 * of pivots (Vanderbei, 1995), so the order is chosen once, for sparsity. */
#ifndef LINALG_LDL_H
#define LINALG_LDL_H

#include "base/watch.h"
#include "linalg/sparse.h"

typedef struct Ldl Ldl;

/* It borrows the entries off the diagonal, each stored once; their values may change between
 * factorisations. NULL if one factorisation would take more than `most_work` multiplications, or if
 * the watch has stopped. */
Ldl *ldl_new(Pool *pool, SparseMatrix triangle, double most_work, Watch *watch);
/* The time of a factorisation and so many solves, in units of about a nanosecond. */
double ldl_work(const Ldl *ldl, int solves);
/* Works in double-double arithmetic from now on. False if it did already, or if one factorisation
 * takes more than `most_work` multiplications. */
bool ldl_use_double_double(Ldl *ldl, double most_work);
/* False if a pivot has not the sign of its diagonal entry, or if the watch has stopped. */
bool ldl_factorise(Ldl *ldl, const double *diagonal, Watch *watch);
void ldl_solve(Ldl *ldl, const double *right, double *solution);

/* The factors themselves, numbered by pivot. Column j of L has counts[j] entries. */
typedef struct LdlFactors {
    int *order, *parents; /* each pivot's index in the matrix, and the elimination tree */
    SparseMatrix lower;
    int *counts;
    double *pivots;
    int pivot_count; /* the factorisation ends at a zero pivot */
} LdlFactors;

/* For tests of definiteness: goes on past pivots of the wrong sign. Valid until the next call. */
LdlFactors ldl_factors(Ldl *ldl, const double *diagonal);

#endif
