/* The compressed sparse matrix. */
#ifndef LINALG_SPARSE_H
#define LINALG_SPARSE_H

#include "base/pool.h"

#include <stdbool.h>

/* Column j has the entries from starts[j] to starts[j + 1] - 1, in the order they were added. */
typedef struct SparseMatrix {
    int size; /* columns */
    int *starts, *indices;
    double *values;
} SparseMatrix;

/* Builds or transposes by counting sort. The loop runs twice, to count and then to fill:
 *
 *     SparseMatrix matrix = {.size = columns};
 *     while (sparse_pass(pool, &matrix)) { ... sparse_add(&matrix, column, row, value); ... } */
bool sparse_pass(Pool *pool, SparseMatrix *matrix);

/* In the second pass, returns the entry's place. */
static inline int sparse_add(SparseMatrix *matrix, int column, int index, double value)
{
    if (!matrix->indices) {
        return matrix->starts[column + 2]++;
    }
    int place = matrix->starts[column + 1]++;
    matrix->indices[place] = index;
    matrix->values[place] = value;
    return place;
}

static inline int sparse_count(SparseMatrix matrix, int column)
{
    return matrix.starts[column + 1] - matrix.starts[column];
}

static inline double sparse_dot(SparseMatrix matrix, int column, const double *vector)
{
    double sum = 0;
    for (int p = matrix.starts[column]; p < matrix.starts[column + 1]; p++) {
        sum += matrix.values[p] * vector[matrix.indices[p]];
    }
    return sum;
}

/* A symmetric matrix in the order of its pivots, and the pattern of its L. */
typedef struct Elimination {
    SparseMatrix upper; /* with the diagonal first in each column */
    int *parents;       /* the elimination tree; -1 at a root */
    int *starts;        /* of L's columns, without the diagonal */
} Elimination;

#endif
