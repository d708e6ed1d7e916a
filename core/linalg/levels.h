/* The level structure of a symmetric matrix's graph (George and Liu, 1978): nodes numbered by their
 * breadth-first distance, so that any level separates those before it from those after. */
#ifndef LINALG_LEVELS_H
#define LINALG_LEVELS_H

#include "linalg/sparse.h"

/* The level of a node with so many neighbours that it would join all the levels. */
enum { DENSE_NODE = -2 };

typedef struct Levels {
    int count;
    int *of_node;
} Levels;

/* A node with more neighbours than this is dense, by the minimum degree ordering's rule. */
double dense_degree(double nodes);
/* The matrix is given by one triangle. Components follow each other. */
Levels levels_of(Pool *pool, SparseMatrix triangle);

#endif
