/* Running through the tuples of an indexing. */
#include "base/limits.h"
#include "language/evaluate/reader.h"

/* A set's members, chained by their values in some components, so that a slice such as
 * {(i,j) in ARCS} for a given i costs its own size and not the set's. */
typedef struct Slicing {
    struct Slicing *other;
    unsigned fixed; /* a bit for each of those components */
    Tuples keys;
    int *first, *next; /* positions, by key and by position; -1 at the end */
} Slicing;

typedef struct Level {
    Set set;
    double position; /* of the next member, or -1 */
    const int *next; /* in a slice */
    double tuples;   /* how many there are down to here; 0 if that depends on the dummies */
    int offset;      /* in the walk's tuple */
} Level;

struct Walk {
    Reader *reader;
    const Node *indexing;
    int open; /* levels */
    bool started;
    enum { COUNTS_STEPS, COUNTS_TERMS, COUNTS_MEMBERS } counts;
    double made;
    int limit;
    const char *what;
    Level levels[LIMIT_DIMENSION];
    Atom tuple[LIMIT_DIMENSION];
    Walk *spare;
};

static const Slicing *slicing_for(Members *members, unsigned fixed)
{
    for (const Slicing *slicing = members->slicings; slicing; slicing = slicing->other) {
        if (slicing->fixed == fixed) {
            return slicing;
        }
    }
    const Tuples *tuples = &members->tuples;
    Pool *pool = tuples->pool;
    Slicing *slicing = NEW(pool, Slicing, 1);
    *slicing = (Slicing){members->slicings,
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
        int known = slicing->keys.count;
        int chain = tuples_add(&slicing->keys, key);
        slicing->next[position] = chain == known ? -1 : slicing->first[chain];
        slicing->first[chain] = position;
    }
    members->slicings = slicing;
    return slicing;
}

static void start_slice(Reader *reader, const Node *item, Level *level)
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
    const Slicing *slicing = slicing_for(level->set.members, fixed);
    int chain = tuples_find(&slicing->keys, key);
    level->position = chain < 0 ? -1 : slicing->first[chain];
    level->next = slicing->next;
}

static void check_room(const Walk *walk, double tuples)
{
    const Reader *reader = walk->reader;
    double made = walk->counts == COUNTS_TERMS ? reader->expanded_terms : walk->made;
    if (walk->counts != COUNTS_STEPS && made + tuples > walk->limit) {
        reject_limit(reader->document, walk->indexing->at, walk->limit, walk->what);
    }
}

/* Where the sizes of the sets show that a limit will be passed, says so before any work. */
static void look_ahead(const Walk *walk, const Level *level)
{
    bool last = walk->open == walk->indexing->count;
    if (last && !walk->indexing->condition) {
        check_room(walk, level->tuples);
    }
    if (last && level->tuples > LIMIT_STEPS) {
        reject_limit(walk->reader->document, walk->indexing->at, LIMIT_STEPS,
                     "steps of evaluation");
    }
}

static void open_level(Walk *walk)
{
    const Node *item = walk->indexing->children[walk->open];
    const Level *outer = walk->open > 0 ? &walk->levels[walk->open - 1] : NULL;
    Level *level = &walk->levels[walk->open++];
    *level = (Level){.set = set_of(walk->reader, item->children[0])};
    level->offset = outer ? outer->offset + walk->indexing->children[walk->open - 2]->dimension : 0;
    if (item->dimension < item->children[0]->dimension) {
        start_slice(walk->reader, item, level);
    } else if (!(item->dummies & ~walk->indexing->dummies) && (!outer || outer->tuples > 0)) {
        level->tuples = level->set.count * (outer ? outer->tuples : 1);
    }
    if (!walk->started) {
        look_ahead(walk, level);
    }
}

static bool advance_level(Walk *walk)
{
    const Node *item = walk->indexing->children[walk->open - 1];
    Level *level = &walk->levels[walk->open - 1];
    if (level->position < 0 || level->position >= level->set.count) {
        return false;
    }
    reader_step(walk->reader, item);
    Atom member[LIMIT_DIMENSION];
    Atom *kept = walk->tuple + level->offset;
    set_member(level->set, level->position, item->count == 1 ? kept : member);
    level->position = level->next ? level->next[(int)level->position] : level->position + 1;
    for (int i = 1; i < item->count; i++) {
        if (item->children[i]->kind == NODE_BINDER) {
            *kept++ = walk->reader->dummies[item->children[i]->slot] = member[i - 1];
        }
    }
    return true;
}

Walk *walk_steps(Reader *reader, const Node *indexing)
{
    Walk *walk = reader->spare_walks ? reader->spare_walks : NEW(reader->pool, Walk, 1);
    reader->spare_walks = walk->spare;
    walk->reader = reader;
    walk->indexing = indexing;
    walk->open = 0;
    walk->started = false;
    walk->counts = COUNTS_STEPS;
    walk->made = 0;
    return walk;
}

Walk *walk_terms(Reader *reader, const Node *indexing)
{
    Walk *walk = walk_steps(reader, indexing);
    walk->counts = COUNTS_TERMS;
    walk->limit = LIMIT_EXPANDED_TERMS;
    walk->what = "expanded terms";
    return walk;
}

double walk_count(Reader *reader, const Node *indexing, double made, int limit, const char *what)
{
    Walk *walk = walk_steps(reader, indexing);
    walk->counts = COUNTS_MEMBERS;
    walk->made = made;
    walk->limit = limit;
    walk->what = what;
    double count = 0;
    for (; walk_next(walk); count++) {
        double known =
            walk->open > 0 && !indexing->condition ? walk->levels[walk->open - 1].tuples : 0;
        if (known > 0) {
            walk_stop(walk);
            return known;
        }
    }
    return count;
}

void walk_stop(Walk *walk)
{
    while (walk->open > 0) {
        set_release(walk->levels[--walk->open].set);
    }
    walk->spare = walk->reader->spare_walks;
    walk->reader->spare_walks = walk;
}

static bool meets_condition(Reader *reader, const Node *indexing)
{
    return !indexing->condition || number_of(reader, indexing->condition) != 0;
}

static bool find_next(Walk *walk)
{
    const Node *indexing = walk->indexing;
    if (!indexing || indexing->count == 0) {
        bool first = !walk->started;
        walk->started = true;
        return first && (!indexing || (indexing->kind == NODE_INDEXING &&
                                       meets_condition(walk->reader, indexing)));
    }
    if (!walk->started) {
        open_level(walk);
    }
    while (walk->open > 0) {
        if (!advance_level(walk)) {
            set_release(walk->levels[--walk->open].set);
        } else if (walk->open < indexing->count) {
            open_level(walk);
        } else {
            walk->started = true;
            if (meets_condition(walk->reader, indexing)) {
                return true;
            }
        }
    }
    return false;
}

const Atom *walk_next(Walk *walk)
{
    if (!find_next(walk)) {
        walk_stop(walk);
        return NULL;
    }
    if (walk->indexing) {
        check_room(walk, 1);
        walk->made++;
        walk->reader->expanded_terms += walk->counts == COUNTS_TERMS;
    }
    return walk->tuple;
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
