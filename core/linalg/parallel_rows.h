/* Finding parallel rows, lists of terms that are multiples of each other, by hashing the ratios of
 * their coefficients (Bixby and Wagner, 1987). */
#ifndef LINALG_PARALLEL_ROWS_H
#define LINALG_PARALLEL_ROWS_H

#include "base/hash_table.h"
#include "linalg/terms.h"

/* Start from `{.places.pool = pool}`. */
typedef struct ParallelRows {
    HashTable places;
    double tolerance; /* relative, on the ratios; far below single precision */
    LIST(struct SeenRow) rows;
} ParallelRows;

/* The label of an earlier row of which this one is a multiple; or else `label`, under which the
 * terms are then borrowed. None of them is 0, and there is at least one. */
int parallel_rows_find(ParallelRows *seen, const Term *terms, int count, int label);

#endif
