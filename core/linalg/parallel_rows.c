#include "linalg/parallel_rows.h"

#include <math.h>
#include <string.h>

/* Rows that agree in single precision only share a hash. This many of them are told apart. */
enum { MOST_PROBES = 8 };

typedef struct SeenRow {
    const Term *terms;
    int count, label;
} SeenRow;

static double ratio(const Term *terms, int k)
{
    return terms[k].coefficient / terms[0].coefficient;
}

static uint64_t hash_ratios(const Term *terms, int count, double tolerance)
{
    uint64_t hash = 0;
    for (int k = 0; k < count; k++) {
        /* The nudge keeps round ratios away from where single precision changes its digits. */
        int exponent;
        float fraction = (float)frexp(ratio(terms, k) * (1 + 2 * tolerance), &exponent);
        uint32_t bits;
        memcpy(&bits, &fraction, sizeof bits);
        hash = hash_mix(hash, (uint64_t)terms[k].variable << 32 | bits) + (uint64_t)exponent;
    }
    return hash;
}

static bool is_parallel(SeenRow row, const Term *terms, int count, double tolerance)
{
    bool same = row.count == count;
    for (int k = 0; same && k < count; k++) {
        same = row.terms[k].variable == terms[k].variable &&
               fabs(ratio(row.terms, k) - ratio(terms, k)) <= tolerance * fabs(ratio(terms, k));
    }
    return same;
}

int parallel_rows_find(ParallelRows *seen, const Term *terms, int count, int label)
{
    uint64_t hash = hash_ratios(terms, count, seen->tolerance);
    for (int probe = 0; probe < MOST_PROBES; probe++) {
        int place = hash_find(&seen->places, hash + probe);
        if (place < 0) {
            hash_set(&seen->places, hash + probe, seen->rows.count);
            PUSH(seen->places.pool, seen->rows, (SeenRow){terms, count, label});
            break;
        }
        if (is_parallel(seen->rows.items[place], terms, count, seen->tolerance)) {
            return seen->rows.items[place].label;
        }
    }
    return label;
}
