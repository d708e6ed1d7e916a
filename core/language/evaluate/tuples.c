#include "language/evaluate/tuples.h"

#include <stdint.h>
#include <string.h>

enum { FIRST_CAPACITY = 2 };

bool atoms_equal(Atom first, Atom second)
{
    return first.text == second.text && (first.text || first.number == second.number);
}

static size_t hash_of(const Atom *tuple, int dimension)
{
    uint64_t hash = 0;
    for (int i = 0; i < dimension; i++) {
        uint64_t bits = (uintptr_t)tuple[i].text;
        if (!bits && tuple[i].number != 0) {
            memcpy(&bits, &tuple[i].number, sizeof bits);
        }
        hash = (hash ^ bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15U + 1;
        hash ^= hash >> 32;
    }
    return (size_t)((hash * 0xBF58476D1CE4E5B9U) >> 32);
}

const Atom *tuples_at(const Tuples *tuples, int position)
{
    return tuples->atoms + (size_t)position * (size_t)tuples->dimension;
}

static int *slot_for(const Tuples *tuples, const Atom *tuple)
{
    size_t mask = 2 * (size_t)tuples->capacity - 1;
    for (size_t at = hash_of(tuple, tuples->dimension);; at++) {
        int *slot = &tuples->slots[at & mask];
        if (*slot == 0) {
            return slot;
        }
        const Atom *held = tuples_at(tuples, *slot - 1);
        int same = 0;
        while (same < tuples->dimension && atoms_equal(held[same], tuple[same])) {
            same++;
        }
        if (same == tuples->dimension) {
            return slot;
        }
    }
}

int tuples_find(const Tuples *tuples, const Atom *tuple)
{
    return tuples->count == 0 ? -1 : *slot_for(tuples, tuple) - 1;
}

static void grow(Tuples *tuples)
{
    tuples->capacity = tuples->capacity ? 2 * tuples->capacity : FIRST_CAPACITY;
    tuples->atoms = pool_resize(tuples->pool, tuples->atoms, (size_t)tuples->capacity,
                                (size_t)tuples->dimension * sizeof(Atom));
    pool_release(tuples->slots);
    tuples->slots = NEW(tuples->pool, int, 2 * (size_t)tuples->capacity);
    for (int i = 0; i < tuples->count; i++) {
        *slot_for(tuples, tuples_at(tuples, i)) = i + 1;
    }
}

int tuples_add(Tuples *tuples, const Atom *tuple)
{
    if (tuples->count == tuples->capacity) {
        grow(tuples);
    }
    int *slot = slot_for(tuples, tuple);
    if (*slot == 0) {
        for (int i = 0; i < tuples->dimension; i++) {
            tuples->atoms[(size_t)tuples->count * (size_t)tuples->dimension + i] = tuple[i];
        }
        *slot = ++tuples->count;
    }
    return *slot - 1;
}
