#include "base/hash_table.h"

typedef struct MemoSlot {
    uint64_t key;
    int number; /* the index plus 1, so that 0 is an empty slot */
} MemoSlot;

enum { FIRST_CAPACITY = 16 };

uint64_t hash_mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

static MemoSlot *slot_for(const Memo *memo, uint64_t key)
{
    size_t mask = memo->capacity - 1;
    size_t at = hash_mix(0, key) & mask;
    while (memo->slots[at].number != 0 && memo->slots[at].key != key) {
        at = (at + 1) & mask;
    }
    return &memo->slots[at];
}

static void grow(Memo *memo)
{
    Memo old = *memo;
    size_t capacity = old.capacity ? 4 * old.capacity : FIRST_CAPACITY;
    memo->slots = NEW(memo->pool, MemoSlot, capacity);
    memo->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].number != 0) {
            *slot_for(memo, old.slots[i].key) = old.slots[i];
        }
    }
    pool_release(old.slots);
}

int memo_find(const Memo *memo, uint64_t key)
{
    return memo->count == 0 ? -1 : slot_for(memo, key)->number - 1;
}

void memo_set(Memo *memo, uint64_t key, int index)
{
    if (2 * memo->count >= memo->capacity) {
        grow(memo);
    }
    MemoSlot *slot = slot_for(memo, key);
    memo->count += slot->number == 0;
    *slot = (MemoSlot){key, index + 1};
}
