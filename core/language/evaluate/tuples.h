/* Members of sets, and tables of tuples in the order of their arrival. */
#ifndef LANGUAGE_EVALUATE_TUPLES_H
#define LANGUAGE_EVALUATE_TUPLES_H

#include "base/hash_table.h"
#include "base/text/text.h"

enum { LIMIT_DIMENSION = 20 };

/* A name or a number. Names are interned, so equal ones are the same pointer. */
typedef struct Atom {
    const char *text; /* NULL for a number */
    double number;
} Atom;

/* Start from `{.pool = pool, .dimension = n}`. Adding moves the tuples. */
typedef struct Tuples {
    Pool *pool;
    int dimension, count, capacity;
    Atom *atoms;
    HashTable positions;
} Tuples;

bool atoms_equal(Atom first, Atom second);
/* The position, or -1. */
int tuples_find(const Tuples *tuples, const Atom *tuple);
/* The position, whether the tuple is new or not. */
int tuples_add(Tuples *tuples, const Atom *tuple);
const Atom *tuples_at(const Tuples *tuples, int position);

#endif
