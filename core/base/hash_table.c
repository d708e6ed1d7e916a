/* Open addressing with linear probing, at most half full. A slot keeps its hash, so that growing
 * reads no keys and a probe compares few. Names are hashed by FNV-1a. */
#include "base/hash_table.h"

#include <string.h>

typedef struct HashSlot {
    union {
        uint64_t word;
        const char *name;
    };
    uint32_t hash;
    int number; /* the index plus 1, so that 0 is an empty slot */
} HashSlot;

/* Small tables grow fourfold, which saves time, and large ones twofold, which saves memory. */
enum { FIRST_CAPACITY = 4, LARGE_CAPACITY = 4096 };

uint64_t hash_mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word ^ (word >> 32)) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

uint64_t hash_number(uint64_t hash, double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return hash_mix(hash, bits);
}

void hash_reserve(HashTable *table, size_t count)
{
    HashTable old = *table;
    size_t capacity = old.capacity ? old.capacity : FIRST_CAPACITY;
    while (capacity < 2 * count) {
        capacity *= capacity < LARGE_CAPACITY ? 4 : 2;
    }
    if (capacity == old.capacity) {
        return;
    }
    table->slots = NEW(table->pool, HashSlot, capacity);
    table->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].number != 0) {
            size_t at = old.slots[i].hash;
            while (table->slots[at & (capacity - 1)].number != 0) {
                at++;
            }
            table->slots[at & (capacity - 1)] = old.slots[i];
        }
    }
    pool_release(old.slots);
}

static void make_room(HashTable *table)
{
    if (2 * table->count >= table->capacity) {
        hash_reserve(table, table->count + 1);
    }
}

static HashSlot *word_slot(const HashTable *table, uint64_t word, uint32_t hash)
{
    for (size_t at = hash;; at++) {
        HashSlot *slot = &table->slots[at & (table->capacity - 1)];
        if (slot->number == 0 || slot->word == word) {
            return slot;
        }
    }
}

int hash_find(const HashTable *table, uint64_t key)
{
    return table->count == 0 ? -1 : word_slot(table, key, (uint32_t)hash_mix(0, key))->number - 1;
}

void hash_set(HashTable *table, uint64_t key, int index)
{
    make_room(table);
    uint32_t hash = (uint32_t)hash_mix(0, key);
    HashSlot *slot = word_slot(table, key, hash);
    table->count += slot->number == 0;
    *slot = (HashSlot){.word = key, .hash = hash, .number = index + 1};
}

static HashSlot *key_slot(const HashTable *table, HashKey key)
{
    for (size_t at = (uint32_t)key.hash;; at++) {
        HashSlot *slot = &table->slots[at & (table->capacity - 1)];
        if (slot->number == 0 ||
            (slot->hash == (uint32_t)key.hash && key.equals(key.context, slot->number - 1))) {
            return slot;
        }
    }
}

int hash_find_key(const HashTable *table, HashKey key)
{
    return table->count == 0 ? -1 : key_slot(table, key)->number - 1;
}

int hash_intern(HashTable *table, HashKey key, int index)
{
    make_room(table);
    HashSlot *slot = key_slot(table, key);
    if (slot->number == 0) {
        table->count++;
        *slot = (HashSlot){.hash = (uint32_t)key.hash, .number = index + 1};
    }
    return slot->number - 1;
}

static uint32_t name_hash(const char *name, size_t length)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ (unsigned char)name[i]) * 0x100000001b3U;
    }
    return (uint32_t)(hash ^ (hash >> 32));
}

static HashSlot *name_slot(const NameTable *table, const char *name, size_t length, uint32_t hash)
{
    for (size_t at = hash;; at++) {
        HashSlot *slot = &table->slots[at & (table->capacity - 1)];
        if (slot->number == 0 ||
            (slot->hash == hash && strncmp(slot->name, name, length) == 0 && !slot->name[length])) {
            return slot;
        }
    }
}

int names_find(const NameTable *table, const char *name, size_t length)
{
    return table->count ? name_slot(table, name, length, name_hash(name, length))->number - 1 : -1;
}

void names_set(Pool *pool, NameTable *table, const char *name, int index)
{
    if (table->pool != pool) {
        *table = names_copy(pool, table);
    }
    make_room(table);
    size_t length = strlen(name);
    uint32_t hash = name_hash(name, length);
    HashSlot *slot = name_slot(table, name, length, hash);
    table->count += slot->number == 0;
    *slot = (HashSlot){.name = name, .hash = hash, .number = index + 1};
}

NameTable names_copy(Pool *pool, const NameTable *table)
{
    return (NameTable){pool, COPY(pool, HashSlot, table->slots, table->capacity), table->count,
                       table->capacity};
}
