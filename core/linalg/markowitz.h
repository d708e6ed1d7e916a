/* Sparse Gaussian elimination, which picks a basis from given columns and factorises it. */
#ifndef LINALG_MARKOWITZ_H
#define LINALG_MARKOWITZ_H

#include "linalg/growing.h"
#include "linalg/sparse.h"

/* B = L·U. A pivot, with its columns of B, L and U, goes by the number of its row. */
typedef struct LuFactors {
    int size;
    int *basic; /* the matrix's column of each pivot */
    int *order; /* of the pivots */
    double *pivots;
    GrowingMatrix lower, upper; /* by columns, without their diagonals; L's is 1 */
} LuFactors;

/* The matrix ends with the columns of -I. Candidates that depend on the others, so that they have
 * no pivot of at least `least_pivot`, are left out, and columns of -I fill the gaps. The candidates
 * may be `factors->basic` itself. Returns the entries that it visited. */
double markowitz_factorise(Pool *pool, SparseMatrix matrix, IntList candidates, double least_pivot,
                           LuFactors *factors);

#endif
