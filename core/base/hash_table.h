/* A hash table from addresses or numbers to indices, for walks over shared nodes. */
#ifndef BASE_HASH_TABLE_H
#define BASE_HASH_TABLE_H

#include "base/pool.h"

#include <stdint.h>

/* Start from `{.pool = pool}`. */
typedef struct Memo {
    Pool *pool;
    struct MemoSlot *slots;
    size_t count, capacity;
} Memo;

/* The index, or -1. */
int memo_find(const Memo *memo, uint64_t key);
/* Adds or overwrites. */
void memo_set(Memo *memo, uint64_t key, int index);

/* Folds a word into a hash. */
uint64_t hash_mix(uint64_t hash, uint64_t word);

#endif
