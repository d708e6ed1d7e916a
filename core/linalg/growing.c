#include "linalg/growing.h"

#include "base/guard.h"

#include <limits.h>
#include <string.h>

void growing_clear(GrowingMatrix *matrix, int size)
{
    matrix->lines = pool_resize(matrix->pool, matrix->lines, size, sizeof(Line));
    memset(matrix->lines, 0, size * sizeof(Line));
    matrix->used = 0;
}

void growing_reserve(GrowingMatrix *matrix, int line, int room)
{
    long needed = (long)matrix->used + room;
    if (needed > INT_MAX / 2) {
        fail_out_of_memory();
    }
    if (needed > matrix->capacity) {
        matrix->capacity = 2 * (int)needed;
        matrix->indices = pool_resize(matrix->pool, matrix->indices, 2 * needed, sizeof(int));
        matrix->values = pool_resize(matrix->pool, matrix->values, 2 * needed, sizeof(double));
    }
    Line *own = &matrix->lines[line];
    for (int k = 0; k < own->count; k++) {
        matrix->indices[matrix->used + k] = matrix->indices[own->start + k];
        matrix->values[matrix->used + k] = matrix->values[own->start + k];
    }
    *own = (Line){matrix->used, own->count, room};
    matrix->used += room;
}

void growing_transpose(const GrowingMatrix *matrix, int size, GrowingMatrix *transposed)
{
    growing_clear(transposed, size);
    for (int j = 0; j < size; j++) {
        Line line = matrix->lines[j];
        for (int p = line.start; p < line.start + line.count; p++) {
            transposed->lines[matrix->indices[p]].room++;
        }
    }
    for (int i = 0; i < size; i++) {
        if (transposed->lines[i].room > 0) {
            growing_reserve(transposed, i, transposed->lines[i].room);
        }
    }
    for (int j = 0; j < size; j++) {
        Line line = matrix->lines[j];
        for (int p = line.start; p < line.start + line.count; p++) {
            growing_add(transposed, matrix->indices[p], j, matrix->values[p]);
        }
    }
}
