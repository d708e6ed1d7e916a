#include "language/evaluate/tuples.h"

typedef struct Lookup {
    const Tuples *tuples;
    const Atom *tuple;
} Lookup;

bool atoms_equal(Atom first, Atom second)
{
    return first.text == second.text && (first.text || first.number == second.number);
}

const Atom *tuples_at(const Tuples *tuples, int position)
{
    return tuples->atoms + (size_t)position * (size_t)tuples->dimension;
}

static bool is_at(const void *context, int position)
{
    const Lookup *lookup = context;
    const Atom *held = tuples_at(lookup->tuples, position);
    for (int i = 0; i < lookup->tuples->dimension; i++) {
        if (!atoms_equal(held[i], lookup->tuple[i])) {
            return false;
        }
    }
    return true;
}

static HashKey key_of(const Lookup *lookup)
{
    uint64_t hash = 1;
    for (int i = 0; i < lookup->tuples->dimension; i++) {
        Atom atom = lookup->tuple[i];
        /* Adding 0 turns -0 into 0, which it equals. */
        hash =
            atom.text ? hash_mix(hash, (uintptr_t)atom.text) : hash_number(hash, atom.number + 0);
    }
    return (HashKey){hash, is_at, lookup};
}

int tuples_find(const Tuples *tuples, const Atom *tuple)
{
    return hash_find_key(&tuples->positions, key_of(&(Lookup){tuples, tuple}));
}

int tuples_add(Tuples *tuples, const Atom *tuple)
{
    tuples->atoms = list_reserve(tuples->pool, tuples->atoms, tuples->count, &tuples->capacity,
                                 (size_t)tuples->dimension * sizeof(Atom));
    tuples->positions.pool = tuples->pool;
    int position = hash_intern(&tuples->positions, key_of(&(Lookup){tuples, tuple}), tuples->count);
    if (position == tuples->count) {
        for (int i = 0; i < tuples->dimension; i++) {
            tuples->atoms[(size_t)position * (size_t)tuples->dimension + i] = tuple[i];
        }
        tuples->count++;
    }
    return position;
}
