#include "linalg/sparse.h"

bool sparse_pass(Pool *pool, SparseMatrix *matrix)
{
    if (matrix->indices) {
        return false;
    }
    if (!matrix->starts) {
        matrix->starts = NEW(pool, int, matrix->size + 2);
        return true;
    }
    /* Now starts[j + 1] is where column j begins. Filling moves it on to where j + 1 begins. */
    for (int j = 0; j < matrix->size; j++) {
        matrix->starts[j + 2] += matrix->starts[j + 1];
    }
    matrix->indices = NEW(pool, int, matrix->starts[matrix->size + 1]);
    matrix->values = NEW(pool, double, matrix->starts[matrix->size + 1]);
    return true;
}
