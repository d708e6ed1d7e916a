/* A hash table from addresses or numbers to indices, for walks over shared nodes. */
#ifndef BASE_HASH_TABLE_H
#define BASE_HASH_TABLE_H

#include "base/pool.h"

#include <stdint.h>

/* Start from `{.pool = pool}`. */
typedef struct HashTable {
    Pool *pool;
    struct HashSlot *slots;
    size_t count, capacity;
} HashTable;

/* The index, or -1. */
int hash_find(const HashTable *table, uint64_t key);
/* Adds or overwrites. */
void hash_set(HashTable *table, uint64_t key, int index);

/* Folds a word into a hash. */
uint64_t hash_mix(uint64_t hash, uint64_t word);

#endif
