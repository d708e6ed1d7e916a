/* The one hash table: from words, names or keys of the caller's own, to indices. */
#ifndef BASE_HASH_TABLE_H
#define BASE_HASH_TABLE_H

#include "base/pool.h"

#include <stdbool.h>
#include <stdint.h>

/* Start from `{.pool = pool}`, and keep to one kind of key. Each `find` gives the index or -1. */
typedef struct HashTable {
    Pool *pool;
    struct HashSlot *slots;
    size_t count, capacity;
} HashTable;

/* Makes room for so many keys in all. */
void hash_reserve(HashTable *table, size_t count);

/* Keys that fit in a word: numbers and addresses. Setting adds or overwrites. */
int hash_find(const HashTable *table, uint64_t key);
void hash_set(HashTable *table, uint64_t key, int index);

/* A key that the caller stores. `equals` tells whether it is the one stored under an index. */
typedef struct HashKey {
    uint64_t hash;
    bool (*equals)(const void *context, int index);
    const void *context;
} HashKey;

int hash_find_key(const HashTable *table, HashKey key);
/* The index of an equal key, or else `index`, under which the key is added. */
int hash_intern(HashTable *table, HashKey key, int index);

/* Names as keys. All zeros is an empty table. */
typedef HashTable NameTable;

/* The name need not end with a NUL. */
int names_find(const NameTable *table, const char *name, size_t length);
/* Adds or overwrites. The table borrows the name, which ends with a NUL. A table
 * from another pool is copied first. */
void names_set(Pool *pool, NameTable *table, const char *name, int index);
NameTable names_copy(Pool *pool, const NameTable *table);

/* These fold a word, or the bits of a number, into a hash. */
uint64_t hash_mix(uint64_t hash, uint64_t word);
uint64_t hash_number(uint64_t hash, double number);

#endif
