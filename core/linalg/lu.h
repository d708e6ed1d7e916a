/* The factors of a simplex basis B, with solves and updates. */
#ifndef LINALG_LU_H
#define LINALG_LU_H

#include "linalg/sparse.h"

/* A full array, with a list of the entries that are not 0. */
typedef struct SparseVector {
    int count;
    int *indices;
    double *values;
    double density; /* that its solves have lately had, which decides how the next is done */
} SparseVector;

SparseVector sparse_vector_new(Pool *pool, int size);
void sparse_vector_clear(SparseVector *vector);

/* For an entry that is 0 and not listed. */
static inline void sparse_vector_set(SparseVector *vector, int index, double value)
{
    vector->indices[vector->count++] = index;
    vector->values[index] = value;
}

/* An entry that cancels keeps a tiny value, so that it is not listed twice. */
static inline void sparse_vector_add(SparseVector *vector, int index, double amount)
{
    double before = vector->values[index], after = before + amount;
    vector->indices[vector->count] = index;
    vector->count += before == 0;
    vector->values[index] = after == 0 ? 1e-100 : after;
}

typedef struct Lu Lu;

/* It borrows the matrix, which ends with the columns of -I; `basic`, where it keeps B's columns;
 * and `work`, to which it adds the entries that it visits. */
Lu *lu_new(Pool *pool, SparseMatrix matrix, int rows, int *basic, double *work);
/* Chooses B from the candidates as markowitz_factorise() does, in an order of its own. */
void lu_factorise(Lu *lu, IntList candidates, double least_pivot);

/* In place: B⁻¹v (FTRAN) and B⁻ᵀv (BTRAN). Entries below 1e-14 are dropped. */
void lu_solve(Lu *lu, SparseVector *vector, bool for_update);
void lu_solve_transposed(Lu *lu, SparseVector *vector, bool for_update);
/* Puts a column in B's place `row`. The last solves `for_update` were of that column, which had
 * `pivot` in this row, and of that row's unit vector. */
void lu_update(Lu *lu, int row, int column, double pivot);

int lu_update_count(const Lu *lu);
/* Whether the updates have cost more than a factorisation and `other_work` would. It must not be
 * updated again if so. */
bool lu_is_stale(const Lu *lu, double other_work);

#endif
