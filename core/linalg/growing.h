/* A sparse matrix whose lines, its rows or its columns, grow and shrink. A line that outgrows its
 * room moves to the end, and the space comes back when the matrix is cleared. */
#ifndef LINALG_GROWING_H
#define LINALG_GROWING_H

#include "base/pool.h"

typedef struct Line {
    int start, count, room;
} Line;

/* Start from `{.pool = pool}`, and clear it. Adding may move `indices` and `values`. */
typedef struct GrowingMatrix {
    Pool *pool;
    Line *lines;
    int *indices;
    double *values;
    int used, capacity;
} GrowingMatrix;

/* Leaves `size` empty lines. */
void growing_clear(GrowingMatrix *matrix, int size);
/* Moves a line to where it has room for so many entries. */
void growing_reserve(GrowingMatrix *matrix, int line, int room);
/* Sets `transposed` from the first `size` lines of a square matrix. */
void growing_transpose(const GrowingMatrix *matrix, int size, GrowingMatrix *transposed);

static inline void growing_add(GrowingMatrix *matrix, int line, int index, double value)
{
    Line *own = &matrix->lines[line];
    if (own->count == own->room) {
        growing_reserve(matrix, line, 2 * own->count + 4);
    }
    matrix->indices[own->start + own->count] = index;
    matrix->values[own->start + own->count++] = value;
}

/* The place of an entry that is there. */
static inline int growing_find(const GrowingMatrix *matrix, int line, int index)
{
    int place = matrix->lines[line].start;
    while (matrix->indices[place] != index) {
        place++;
    }
    return place;
}

/* Returns the value of the entry, which must be there. */
static inline double growing_remove(GrowingMatrix *matrix, int line, int index)
{
    int place = growing_find(matrix, line, index);
    int last = matrix->lines[line].start + --matrix->lines[line].count;
    double value = matrix->values[place];
    matrix->indices[place] = matrix->indices[last];
    matrix->values[place] = matrix->values[last];
    return value;
}

#endif
