#include "diagnose/cause/name_index.h"

#include "model/selector.h"

#include <stdlib.h>
#include <string.h>

/* A subscript is a hash of its text, with its first number kept in the low bits, so that the
 * difference of t07 and t05 is 2. */
enum { NUMBER_BITS = 24 };
/* A subscript this near one of its row's is taken for a lag, as in stock[t-1]. */
enum { LONGEST_LAG = 2 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static uint64_t subscript_of(const char *start, const char *end)
{
    uint64_t text = 0;
    uint64_t first = 0;
    bool numbered = false;
    while (start < end) {
        if (!is_digit(*start)) {
            text = text * 131 + (unsigned char)*start++;
            continue;
        }
        uint64_t number = 0;
        while (start < end && is_digit(*start)) {
            number = 10 * number + (uint64_t)(*start++ - '0');
        }
        first = numbered ? first : number;
        numbered = true;
        text = text * 131 + '0' + (number - first) + (number >> NUMBER_BITS);
    }
    return (hash_mix(0, text) << NUMBER_BITS) + (first & ((1U << NUMBER_BITS) - 1));
}

/* Appends the name's subscripts, and returns a hash of its stem. */
static uint64_t split_name(Pool *pool, NameIndex *index, const char *name)
{
    const char *at = name + stem_length(name);
    const char *separators = *at == '(' && !strchr(at, ',') ? "()_" : "[](),";
    if (!*at) {
        separators = "_.,-#";
        at = name + strspn(name, "_");
        at += strcspn(at, "_.,-#0123456789");
    }
    uint64_t stem = 0;
    for (const char *c = name; c < at; c++) {
        stem = stem * 131 + (unsigned char)*c;
    }
    for (int count = 1; *(at += strspn(at, separators)); count++) {
        const char *end = at + (count < MOST_SUBSCRIPTS ? strcspn(at, separators) : strlen(at));
        PUSH(pool, index->subscripts, subscript_of(at, end));
        at = end;
    }
    return stem;
}

NameIndex name_index_new(Pool *pool, const Model *model, slt_kind kind)
{
    bool rows = kind == SLT_CONSTRAINT;
    NameIndex index = {.count = model_name_count(model, rows), .by_subscripts.pool = pool};
    index.names = NEW(pool, IndexedName, index.count);
    HashTable families = {.pool = pool};
    for (int i = 0; i < index.count; i++) {
        int first = index.subscripts.count;
        /* Pyomo puts a row's sense in its name, and a reversed row must stay in its family. */
        size_t length = 0;
        const char *name = slt_plain_name(model_name_at(model, rows, i), &length);
        uint64_t stem = split_name(pool, &index, name);
        int count = index.subscripts.count - first;
        uint64_t key = hash_mix(hash_mix(0, stem), (uint64_t)count);
        int family = hash_find(&families, key);
        if (family < 0) {
            family = index.families.count;
            hash_set(&families, key, family);
            PUSH(pool, index.families, (IntList){0});
        }
        index.names[i] = (IndexedName){family, index.families.items[family].count, count, first};
        PUSH(pool, index.families.items[family], i);
    }
    PUSH(pool, index.subscripts, 0); /* so that there is an array to point into */
    index.entered = NEW(pool, bool, index.families.count);
    return index;
}

static const uint64_t *subscripts_of(const NameIndex *index, int name)
{
    return &index->subscripts.items[index->names[name].first];
}

Positions differing_positions(const NameIndex *index, int first, int second)
{
    const uint64_t *one = subscripts_of(index, first);
    const uint64_t *other = subscripts_of(index, second);
    Positions positions = 0;
    for (int p = 0; p < index->names[first].count; p++) {
        positions |= (Positions)(one[p] != other[p]) << p;
    }
    return positions;
}

static uint64_t hash_subscripts(IndexedName name, const uint64_t *subscripts, Positions left_out)
{
    uint64_t hash = hash_mix(hash_mix(0, (uint64_t)name.family), left_out);
    for (int p = 0; p < name.count; p++) {
        hash = hash_mix(hash, left_out >> p & 1 ? 0 : subscripts[p]);
    }
    return hash;
}

uint64_t series_hash(const NameIndex *index, int member, Positions varying)
{
    return hash_subscripts(index->names[member], subscripts_of(index, member), varying);
}

static int find_member(NameIndex *index, IndexedName like, const uint64_t *subscripts)
{
    IntList family = index->families.items[like.family];
    for (int k = 0; !index->entered[like.family] && k < family.count; k++) {
        hash_set(&index->by_subscripts, series_hash(index, family.items[k], 0), family.items[k]);
    }
    index->entered[like.family] = true;
    return hash_find(&index->by_subscripts, hash_subscripts(like, subscripts, 0));
}

/* The position among the owner's subscripts that this one follows, or -1. Of equal ones it takes
 * the one at the same place from the end. */
static int followed_position(uint64_t subscript, int from_end, const uint64_t *owner, int count)
{
    int best = -1;
    int least_cost = 0;
    for (int q = 0; q < count; q++) {
        uint64_t lag = subscript > owner[q] ? subscript - owner[q] : owner[q] - subscript;
        if (lag > LONGEST_LAG) {
            continue;
        }
        int shift = abs(count - q - from_end);
        int cost = lag == 0 ? shift : MOST_SUBSCRIPTS + (int)lag + shift;
        if (best < 0 || cost < least_cost) {
            best = q;
            least_cost = cost;
        }
    }
    return best;
}

int analogous_name(NameIndex *index, int name, const NameIndex *owners, int from, int to)
{
    IndexedName own = index->names[name];
    const uint64_t *old = subscripts_of(owners, from);
    const uint64_t *new = subscripts_of(owners, to);
    uint64_t subscripts[MOST_SUBSCRIPTS];
    bool changed = false;
    for (int p = 0; p < own.count; p++) {
        uint64_t subscript = subscripts_of(index, name)[p];
        int q = followed_position(subscript, own.count - p, old, owners->names[from].count);
        subscripts[p] = q < 0 ? subscript : subscript + (new[q] - old[q]);
        changed |= subscripts[p] != subscript;
    }
    return changed ? find_member(index, own, subscripts) : name;
}
