/* Iterates over the tuples of an indexing expression. */
#include "language/evaluate/reader.h"

/* A set's members, chained by their values in some components, so that a slice such as
 * {(i,j) in ARCS} for a given i costs its own size and not the set's. */
typedef struct SliceIndex {
    struct SliceIndex *other;
    unsigned fixed; /* a bit for each of those components */
    Tuples keys;
    int *first, *next; /* positions, by key and by position; -1 at the end */
} SliceIndex;

typedef struct LoopLevel {
    Set set;
    double position; /* of the next member, or -1 */
    const int *next; /* in a slice */
    double tuples;   /* how many there are down to here; 0 if that depends on the dummies */
    int offset;      /* in the iterator's tuple */
} LoopLevel;

struct Iterator {
    Reader *reader;
    const Node *indexing;
    int open; /* levels */
    bool started;
    enum { COUNTS_STEPS, COUNTS_TERMS, COUNTS_MEMBERS } counts;
    double made;
    int limit;
    const char *what;
    LoopLevel levels[LIMIT_DIMENSION];
    Atom tuple[LIMIT_DIMENSION];
    Iterator *spare;
};

static const SliceIndex *slice_index_for(SetMembers *members, unsigned fixed)
{
    for (const SliceIndex *slice_index = members->slice_indexes; slice_index;
         slice_index = slice_index->other) {
        if (slice_index->fixed == fixed) {
            return slice_index;
        }
    }
    const Tuples *tuples = &members->tuples;
    Pool *pool = tuples->pool;
    SliceIndex *slice_index = NEW(pool, SliceIndex, 1);
    *slice_index = (SliceIndex){members->slice_indexes,
                                fixed,
                                {.pool = pool, .dimension = __builtin_popcount(fixed)},
                                NEW(pool, int, tuples->count),
                                NEW(pool, int, tuples->count)};
    for (int position = tuples->count - 1; position >= 0; position--) {
        Atom key[LIMIT_DIMENSION];
        for (int i = 0, taken = 0; i < tuples->dimension; i++) {
            if (fixed >> i & 1) {
                key[taken++] = tuples_at(tuples, position)[i];
            }
        }
        int known = slice_index->keys.count;
        int chain = tuples_add(&slice_index->keys, key);
        slice_index->next[position] = chain == known ? -1 : slice_index->first[chain];
        slice_index->first[chain] = position;
    }
    members->slice_indexes = slice_index;
    return slice_index;
}

static void start_slice(Reader *reader, const Node *item, LoopLevel *level)
{
    Atom key[LIMIT_DIMENSION];
    unsigned fixed = 0;
    for (int i = 1, taken = 0; i < item->count; i++) {
        if (item->children[i]->kind != NODE_BINDER) {
            fixed |= 1U << (i - 1);
            key[taken++] = value_of(reader, item->children[i]);
        }
    }
    if (item->dimension == 0) {
        level->position = set_position(level->set, key);
        level->set.count = level->position + 1;
        return;
    }
    const SliceIndex *slice_index = slice_index_for(level->set.members, fixed);
    int chain = tuples_find(&slice_index->keys, key);
    level->position = chain < 0 ? -1 : slice_index->first[chain];
    level->next = slice_index->next;
}

static void check_room(const Iterator *iterator, double tuples)
{
    const Reader *reader = iterator->reader;
    double made = iterator->counts == COUNTS_TERMS ? reader->expanded_terms : iterator->made;
    if (iterator->counts != COUNTS_STEPS && made + tuples > iterator->limit) {
        reject_limit(reader->document, iterator->indexing->at, iterator->limit, iterator->what);
    }
}

/* Where the sizes of the sets show that a limit will be passed, says so before any work. */
static void check_limits_early(const Iterator *iterator, const LoopLevel *level)
{
    bool last = iterator->open == iterator->indexing->count;
    if (last && !iterator->indexing->condition) {
        check_room(iterator, level->tuples);
    }
    if (last && level->tuples > LIMIT_STEPS) {
        reject_limit(iterator->reader->document, iterator->indexing->at, LIMIT_STEPS,
                     "steps of evaluation");
    }
}

static void open_level(Iterator *iterator)
{
    const Node *item = iterator->indexing->children[iterator->open];
    const LoopLevel *outer = iterator->open > 0 ? &iterator->levels[iterator->open - 1] : NULL;
    LoopLevel *level = &iterator->levels[iterator->open++];
    *level = (LoopLevel){.set = set_of(iterator->reader, item->children[0])};
    level->offset =
        outer ? outer->offset + iterator->indexing->children[iterator->open - 2]->dimension : 0;
    if (item->dimension < item->children[0]->dimension) {
        start_slice(iterator->reader, item, level);
    } else if (!(item->dummies & ~iterator->indexing->dummies) && (!outer || outer->tuples > 0)) {
        level->tuples = level->set.count * (outer ? outer->tuples : 1);
    }
    if (!iterator->started) {
        check_limits_early(iterator, level);
    }
}

static bool advance_level(Iterator *iterator)
{
    const Node *item = iterator->indexing->children[iterator->open - 1];
    LoopLevel *level = &iterator->levels[iterator->open - 1];
    if (level->position < 0 || level->position >= level->set.count) {
        return false;
    }
    reader_step(iterator->reader, item);
    Atom member[LIMIT_DIMENSION];
    Atom *cached = iterator->tuple + level->offset;
    set_member(level->set, level->position, item->count == 1 ? cached : member);
    level->position = level->next ? level->next[(int)level->position] : level->position + 1;
    for (int i = 1; i < item->count; i++) {
        if (item->children[i]->kind == NODE_BINDER) {
            *cached++ = iterator->reader->dummies[item->children[i]->slot] = member[i - 1];
        }
    }
    return true;
}

Iterator *iterate_steps(Reader *reader, const Node *indexing)
{
    Iterator *iterator =
        reader->spare_iterators ? reader->spare_iterators : NEW(reader->pool, Iterator, 1);
    reader->spare_iterators = iterator->spare;
    iterator->reader = reader;
    iterator->indexing = indexing;
    iterator->open = 0;
    iterator->started = false;
    iterator->counts = COUNTS_STEPS;
    iterator->made = 0;
    return iterator;
}

Iterator *iterate_terms(Reader *reader, const Node *indexing)
{
    Iterator *iterator = iterate_steps(reader, indexing);
    iterator->counts = COUNTS_TERMS;
    iterator->limit = LIMIT_EXPANDED_TERMS;
    iterator->what = "expanded terms";
    return iterator;
}

double indexing_size(Reader *reader, const Node *indexing, double made, int limit, const char *what)
{
    Iterator *iterator = iterate_steps(reader, indexing);
    iterator->counts = COUNTS_MEMBERS;
    iterator->made = made;
    iterator->limit = limit;
    iterator->what = what;
    double count = 0;
    for (; iterator_next(iterator); count++) {
        double known = iterator->open > 0 && !indexing->condition
                           ? iterator->levels[iterator->open - 1].tuples
                           : 0;
        if (known > 0) {
            iterator_stop(iterator);
            return known;
        }
    }
    return count;
}

void iterator_stop(Iterator *iterator)
{
    while (iterator->open > 0) {
        set_release(iterator->levels[--iterator->open].set);
    }
    iterator->spare = iterator->reader->spare_iterators;
    iterator->reader->spare_iterators = iterator;
}

static bool meets_condition(Reader *reader, const Node *indexing)
{
    return !indexing->condition || number_of(reader, indexing->condition) != 0;
}

static bool find_next(Iterator *iterator)
{
    const Node *indexing = iterator->indexing;
    if (!indexing || indexing->count == 0) {
        bool first = !iterator->started;
        iterator->started = true;
        return first && (!indexing || (indexing->kind == NODE_INDEXING &&
                                       meets_condition(iterator->reader, indexing)));
    }
    if (!iterator->started) {
        open_level(iterator);
    }
    while (iterator->open > 0) {
        if (!advance_level(iterator)) {
            set_release(iterator->levels[--iterator->open].set);
        } else if (iterator->open < indexing->count) {
            open_level(iterator);
        } else {
            iterator->started = true;
            if (meets_condition(iterator->reader, indexing)) {
                return true;
            }
        }
    }
    return false;
}

const Atom *iterator_next(Iterator *iterator)
{
    if (!find_next(iterator)) {
        iterator_stop(iterator);
        return NULL;
    }
    if (iterator->indexing) {
        check_room(iterator, 1);
        iterator->made++;
        iterator->reader->expanded_terms += iterator->counts == COUNTS_TERMS;
    }
    return iterator->tuple;
}

static bool item_binds(Reader *reader, const Node *item, const Atom *tuple)
{
    Atom member[LIMIT_DIMENSION];
    for (int i = 1; i < item->count; i++) {
        const Node *component = item->children[i];
        member[i - 1] = component->kind == NODE_BINDER ? *tuple++ : value_of(reader, component);
    }
    bool inside = set_contains(reader, item->children[0], item->count == 1 ? tuple : member);
    /* Only now, since the dummies inside the set's own expression share these slots. */
    for (int i = 1; i < item->count; i++) {
        if (item->children[i]->kind == NODE_BINDER) {
            reader->dummies[item->children[i]->slot] = member[i - 1];
        }
    }
    return inside;
}

bool indexing_binds(Reader *reader, const Node *indexing, const Atom *tuple)
{
    if (!indexing || indexing->kind != NODE_INDEXING) {
        return !indexing;
    }
    for (int i = 0; i < indexing->count; i++) {
        if (!item_binds(reader, indexing->children[i], tuple)) {
            return false;
        }
        tuple += indexing->children[i]->dimension;
    }
    bool holds = meets_condition(reader, indexing);
    reader->missed_range = false;
    return holds;
}
