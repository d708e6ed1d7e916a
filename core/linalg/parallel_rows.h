/* Finding lists of terms that are multiples of each other, by hashing. */
#ifndef LINALG_PARALLEL_ROWS_H
#define LINALG_PARALLEL_ROWS_H

#include "linalg/terms.h"

typedef struct Directions {
    struct Direction *slots;
    size_t slot_count;
} Directions;

Directions directions_new(Pool *pool, int most);
/* The label of an earlier list of which this one is a multiple; or else `label`, under which the
 * terms are then borrowed. None of them is 0, and there is at least one. */
int directions_meet(Directions *directions, const Term *terms, int count, int label);

#endif
