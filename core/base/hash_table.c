#include "base/hash_table.h"

typedef struct HashSlot {
    uint64_t key;
    int number; /* the index plus 1, so that 0 is an empty slot */
} HashSlot;

enum { FIRST_CAPACITY = 16 };

uint64_t hash_mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

static HashSlot *slot_for(const HashTable *table, uint64_t key)
{
    size_t mask = table->capacity - 1;
    size_t at = hash_mix(0, key) & mask;
    while (table->slots[at].number != 0 && table->slots[at].key != key) {
        at = (at + 1) & mask;
    }
    return &table->slots[at];
}

static void grow(HashTable *table)
{
    HashTable old = *table;
    size_t capacity = old.capacity ? 4 * old.capacity : FIRST_CAPACITY;
    table->slots = NEW(table->pool, HashSlot, capacity);
    table->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].number != 0) {
            *slot_for(table, old.slots[i].key) = old.slots[i];
        }
    }
    pool_release(old.slots);
}

int hash_find(const HashTable *table, uint64_t key)
{
    return table->count == 0 ? -1 : slot_for(table, key)->number - 1;
}

void hash_set(HashTable *table, uint64_t key, int index)
{
    if (2 * table->count >= table->capacity) {
        grow(table);
    }
    HashSlot *slot = slot_for(table, key);
    table->count += slot->number == 0;
    *slot = (HashSlot){key, index + 1};
}
