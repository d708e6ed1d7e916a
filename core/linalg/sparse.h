/* What each way of computing L·D·Lᵀ starts from. */
#ifndef LINALG_SPARSE_H
#define LINALG_SPARSE_H

/* A square sparse matrix by columns. */
typedef struct SparseMatrix {
    int size;
    int *starts, *indices;
    double *values;
} SparseMatrix;

/* A symmetric matrix in the order of its pivots, and the shape of its L. */
typedef struct Elimination {
    SparseMatrix upper; /* with the diagonal first in each column */
    int *parents;       /* the elimination tree; -1 at a root */
    int *starts;        /* of L's columns, without the diagonal */
} Elimination;

#endif
