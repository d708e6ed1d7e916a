/* Lists are compared by the ratios of their coefficients. Rounding there only loses a match. */
#include "linalg/parallel_rows.h"

#include <stdint.h>
#include <string.h>

typedef struct Direction {
    const Term *terms;
    int count, label;
} Direction;

Directions directions_new(Pool *pool, int most)
{
    size_t count = 2 * (size_t)most + 1;
    return (Directions){NEW(pool, Direction, count), count};
}

static double ratio(const Term *terms, int k)
{
    return terms[k].coefficient / terms[0].coefficient;
}

static uint64_t hash_direction(const Term *terms, int count)
{
    uint64_t hash = 0;
    for (int k = 0; k < count; k++) {
        uint64_t bits;
        memcpy(&bits, &(double){ratio(terms, k)}, sizeof bits);
        hash = (hash ^ bits ^ (bits >> 32) ^ (uint64_t)terms[k].variable) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return hash;
}

static bool is_parallel(Direction direction, const Term *terms, int count)
{
    bool same = direction.count == count;
    for (int k = 0; same && k < count; k++) {
        same = direction.terms[k].variable == terms[k].variable &&
               ratio(direction.terms, k) == ratio(terms, k);
    }
    return same;
}

int directions_meet(Directions *directions, const Term *terms, int count, int label)
{
    size_t slot = hash_direction(terms, count) % directions->slot_count;
    for (; directions->slots[slot].terms; slot = (slot + 1) % directions->slot_count) {
        if (is_parallel(directions->slots[slot], terms, count)) {
            return directions->slots[slot].label;
        }
    }
    directions->slots[slot] = (Direction){terms, count, label};
    return label;
}
