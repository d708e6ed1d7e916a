/* A fill-reducing order of pivots for a symmetric matrix, given by one triangle. */
#ifndef LINALG_ORDERING_H
#define LINALG_ORDERING_H

#include "base/watch.h"
#include "linalg/sparse.h"

typedef struct Ordering {
    int *order;                      /* the index of each pivot */
    double entries, multiplications; /* of L, and of one factorisation */
} Ordering;

/* Once the watch has stopped, it settles for the first order that it finds. */
Ordering choose_ordering(Pool *pool, SparseMatrix triangle, Watch *watch);

#endif
