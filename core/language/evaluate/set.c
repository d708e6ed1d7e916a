/* Evaluates set expressions. A range is stored as its ends, and any other set as a table. */
#include "language/evaluate/arithmetic.h"
#include "language/evaluate/reader.h"

#include <math.h>

/* 0..1 by 1/3 must reach 1, though the quotient may fall just short of 3. */
static const double RANGE_SLACK = 1e-9;

typedef struct CachedSet {
    Set set;
    unsigned generation;
} CachedSet;

Set set_new(Reader *reader, int dimension)
{
    Pool *pool = pool_new(reader->pool);
    SetMembers *members = NEW(pool, SetMembers, 1);
    members->tuples = (Tuples){.pool = pool, .dimension = dimension};
    return (Set){.members = members, .temporary = true};
}

void set_release(Set set)
{
    if (set.temporary) {
        pool_free(set.members->tuples.pool);
    }
}

bool set_add(Set *set, const Atom *tuple)
{
    bool added = tuples_add(&set->members->tuples, tuple) == set->count;
    set->count += added;
    return added;
}

void set_member(Set set, double position, Atom *tuple)
{
    if (!set.members) {
        bool whole = set.step == 1 && set.first == trunc(set.first);
        *tuple = (Atom){NULL, whole ? set.first + position
                                    : decimal_sum(set.first, decimal_product(position, set.step))};
        return;
    }
    const Atom *held = tuples_at(&set.members->tuples, (int)position);
    for (int i = 0; i < set.members->tuples.dimension; i++) {
        tuple[i] = held[i];
    }
}

double set_position(Set set, const Atom *tuple)
{
    if (set.members) {
        return tuples_find(&set.members->tuples, tuple);
    }
    double position = round((tuple->number - set.first) / set.step);
    if (tuple->text || !(position >= 0 && position < set.count)) {
        return -1;
    }
    Atom member;
    set_member(set, position, &member);
    return atoms_equal(member, *tuple) ? position : -1;
}

static int dimension_of(Set set)
{
    return set.members ? set.members->tuples.dimension : 1;
}

/* Adds the members of `from` whose membership of `filter` is as `wanted`; all, without a filter. */
static void add_members(Reader *reader, const Node *place, Set *set, Set from, const Set *filter,
                        bool wanted)
{
    reader_count_terms(reader, place->at, from.count);
    for (int i = 0; i < from.count; i++) {
        reader_step(reader, place);
        Atom tuple[LIMIT_DIMENSION];
        set_member(from, i, tuple);
        if (!filter || (set_position(*filter, tuple) >= 0) == wanted) {
            set_add(set, tuple);
        }
    }
}

Set set_owned(Reader *reader, const Node *place, Set set)
{
    if (set.temporary || !set.members) {
        return set;
    }
    Set copy = set_new(reader, dimension_of(set));
    add_members(reader, place, &copy, set, NULL, true);
    return copy;
}

static Set crossed(Reader *reader, const Node *place, Set left, Set right)
{
    reader_count_terms(reader, place->at, left.count * right.count);
    Set product = set_new(reader, dimension_of(left) + dimension_of(right));
    for (int i = 0; right.count > 0 && i < left.count; i++) {
        Atom tuple[LIMIT_DIMENSION];
        set_member(left, i, tuple);
        for (int j = 0; j < right.count; j++) {
            reader_step(reader, place);
            set_member(right, j, tuple + dimension_of(left));
            set_add(&product, tuple);
        }
    }
    return product;
}

/* Releases both operands. */
static Set combined(Reader *reader, const Node *place, Set left, Join join, Set right)
{
    Set result = left;
    if (join == JOIN_CROSS) {
        result = crossed(reader, place, left, right);
    } else if (join != JOIN_UNION || !left.temporary) {
        result = set_new(reader, dimension_of(left));
        add_members(reader, place, &result, left, join == JOIN_UNION ? NULL : &right,
                    join == JOIN_INTER);
    }
    if (join == JOIN_UNION || join == JOIN_SYMDIFF) {
        add_members(reader, place, &result, right, join == JOIN_UNION ? NULL : &left, false);
    }
    if (result.members != left.members) {
        set_release(left);
    }
    set_release(right);
    return result;
}

static Set range_of(Reader *reader, const Node *node)
{
    double first = number_of(reader, node->children[0]);
    double last = number_of(reader, node->children[1]);
    double step = node->count > 2 ? number_of(reader, node->children[2]) : 1;
    if (!isfinite(first) || !isfinite(step) || step == 0) {
        reject_at(reader->document, node->at,
                  "a range needs a finite start, and a step other than 0");
    }
    double count = floor((last - first) / step + RANGE_SLACK) + 1;
    return (Set){.count = count > 0 ? count : 0, .first = first, .step = step};
}

static Set listed_set(Reader *reader, const Node *node)
{
    Set set = set_new(reader, node->dimension);
    for (int i = 0; i < node->count; i++) {
        Atom tuple[LIMIT_DIMENSION];
        tuple_of(reader, node->children[i], tuple);
        set_add(&set, tuple);
    }
    return set;
}

static bool is_just_a_set(const Node *indexing)
{
    const Node *item = indexing->children[0];
    return indexing->count == 1 && !indexing->condition &&
           item->dimension == item->children[0]->dimension;
}

static Set indexed_set(Reader *reader, const Node *node)
{
    if (is_just_a_set(node)) {
        return set_of(reader, node->children[0]->children[0]);
    }
    Set set = set_new(reader, node->dimension);
    Iterator *iterator = iterate_terms(reader, node);
    for (const Atom *tuple = iterator_next(iterator); tuple; tuple = iterator_next(iterator)) {
        set_add(&set, tuple);
    }
    return set;
}

static Set iterated_set(Reader *reader, const Node *node)
{
    Set set = set_new(reader, node->dimension);
    bool first = true;
    for (Iterator *iterator = iterate_terms(reader, node->children[0]); iterator_next(iterator);
         first = false) {
        if (node->over == JOIN_SETOF) {
            Atom tuple[LIMIT_DIMENSION];
            tuple_of(reader, node->children[1], tuple);
            set_add(&set, tuple);
        } else {
            Set operand = set_of(reader, node->children[1]);
            set = combined(reader, node, set, first ? JOIN_UNION : node->over, operand);
        }
    }
    return set;
}

static Set evaluate_set(Reader *reader, const Node *node)
{
    switch (node->kind) {
    case NODE_NAME:
        return *cell_of(reader, node).set;
    case NODE_RANGE:
        return range_of(reader, node);
    case NODE_LISTED_SET:
        return listed_set(reader, node);
    case NODE_INDEXING:
        return indexed_set(reader, node);
    case NODE_ITERATED:
        return iterated_set(reader, node);
    case NODE_IF: {
        Node *branch = chosen_branch(reader, node);
        return branch ? set_of(reader, branch) : set_new(reader, node->dimension);
    }
    default: {
        Set set = set_of(reader, node->children[0]);
        for (int i = 1; i < node->count; i++) {
            Node *child = node->children[i];
            set = combined(reader, child, set, child->join, set_of(reader, child));
        }
        return set;
    }
    }
}

/* A set that takes no dummies is evaluated once, however often a sum runs over it. */
static Set cached_set(Reader *reader, Node *node)
{
    if (!node->cached) {
        node->cached = syntax_alloc(reader->syntax, sizeof(CachedSet));
    }
    if (node->cached->generation != reader->generation) {
        reader->caching++;
        Set set = evaluate_set(reader, node);
        reader->caching--;
        set_release(node->cached->set);
        *node->cached = (CachedSet){set, reader->generation};
    }
    Set set = node->cached->set;
    set.temporary = false;
    return set;
}

Set set_of(Reader *reader, Node *node)
{
    reader_descend(reader, node);
    bool keeps = node->kind != NODE_NAME && node->dummies == 0 && !node->varies;
    Set set = keeps ? cached_set(reader, node) : evaluate_set(reader, node);
    reader->depth--;
    return set;
}

static bool algebra_contains(Reader *reader, const Node *node, const Atom *tuple)
{
    bool inside = set_contains(reader, node->children[0], tuple);
    for (int i = 1; i < node->count; i++) {
        Node *child = node->children[i];
        tuple += child->join == JOIN_CROSS ? node->children[i - 1]->dimension : 0;
        if (child->join == JOIN_UNION) {
            inside = inside || set_contains(reader, child, tuple);
        } else if (child->join == JOIN_SYMDIFF) {
            inside = inside != set_contains(reader, child, tuple);
        } else {
            inside = inside && set_contains(reader, child, tuple) == (child->join != JOIN_DIFF);
        }
    }
    return inside;
}

bool set_contains(Reader *reader, Node *node, const Atom *tuple)
{
    reader_descend(reader, node);
    bool inside;
    if (node->kind == NODE_SET_ALGEBRA) {
        inside = algebra_contains(reader, node, tuple);
    } else if (node->kind == NODE_INDEXING) {
        inside = indexing_binds(reader, node, tuple);
    } else {
        Set set = set_of(reader, node);
        inside = set_position(set, tuple) >= 0;
        reader->missed_range =
            !set.members && !tuple->text && tuple->number == floor(tuple->number);
        set_release(set);
    }
    reader->depth--;
    return inside;
}
