/* The values of parameters, sets and defined variables: given ones, and those that are computed
 * when first asked for. */
#include "base/text/match.h"
#include "language/evaluate/reader.h"
#include "language/spelling.h"

#include <math.h>
#include <string.h>

/* A recursion this deep is evaluated bottom-up instead, which needs no stack. */
enum { DEEP_RECURSION = 8 };

static Cells cells_new(Pool *pool, const Statement *declaration)
{
    return (Cells){.keys = {.pool = pool, .dimension = subscript_count(declaration)}};
}

/* NULL if there is none. Adding a cell moves the others. */
static const Cell *cells_find(const Cells *cells, const Atom *tuple)
{
    int position = cells->cells.items ? tuples_find(&cells->keys, tuple) : -1;
    return position < 0 ? NULL : &cells->cells.items[position];
}

static int cells_place(Cells *cells, const Atom *tuple)
{
    int position = tuples_add(&cells->keys, tuple);
    if (position == cells->cells.count) {
        PUSH(cells->keys.pool, cells->cells, (Cell){0});
    }
    return position;
}

Store *store_of(Reader *reader, Statement *declaration)
{
    if (!declaration->store) {
        declaration->store = syntax_alloc(reader->syntax, sizeof(Store));
        declaration->store->given = cells_new(reader->pool, declaration);
    }
    Store *store = declaration->store;
    if (store->generation != reader->generation) {
        pool_free(store->computed.keys.pool);
        store->computed = cells_new(pool_new(reader->pool), declaration);
        store->generation = reader->generation;
    }
    return store;
}

void store_touch(Reader *reader, Store *store)
{
    reader->generation += store->has_dependents;
    store->has_dependents = false;
}

static void release_given_set(Set *set)
{
    if (set && set->members) {
        pool_free(set->members->tuples.pool);
    }
    pool_release(set);
}

Cell cell_for_set(Pool *pool, const Statement *declaration, Set set)
{
    if (set.temporary) {
        pool_adopt(pool, set.members->tuples.pool);
    }
    set.temporary = false;
    set.circular = declaration->circular;
    return (Cell){.ready = true, .set = COPY(pool, Set, &set, 1)};
}

void store_give(Reader *reader, Statement *declaration, const Atom *tuple, Cell cell)
{
    Store *store = store_of(reader, declaration);
    int position = cells_place(&store->given, tuple);
    if (declaration->kind == STATEMENT_SET) {
        release_given_set(store->given.cells.items[position].set);
    } else if (cell.atom.text && !declaration->symbolic) {
        reject_at(reader->document, cell.at, "'%s' is not a number, and '%s' is not symbolic",
                  cell.atom.text, declaration->name);
    }
    cell.ready = true;
    store->given.cells.items[position] = cell;
    store_touch(reader, store);
}

/* The nearest member to a name that its set lacks, or NULL. */
static const char *nearest_member(Reader *reader, const Node *indexing, const Atom *tuple)
{
    for (int i = 0; indexing && i < indexing->count; i++) {
        const Node *item = indexing->children[i];
        if (item->dimension == 1 && item->dummies == 0 && item->count <= 2 && tuple->text) {
            Set set = set_of(reader, item->children[0]);
            Suggestion suggestion = {.word = tuple->text};
            bool lacking = set.members && set_position(set, tuple) < 0;
            for (int j = 0; lacking && j < set.count; j++) {
                const char *text = tuples_at(&set.members->tuples, j)->text;
                suggestion_consider(&suggestion, text ? text : "");
            }
            if (suggestion.best) {
                return suggestion.best;
            }
        }
        tuple += item->dimension;
    }
    return NULL;
}

static _Noreturn void reject_member(Reader *reader, const Statement *declaration, const char *at,
                                    const Atom *tuple)
{
    reader->dummies = NEW(reader->pool, Atom, LIMIT_DUMMIES);
    const char *nearest = nearest_member(reader, declaration->indexing, tuple);
    reject_at(reader->document, at, "%s does not exist: it is outside the indexing of '%s'%s",
              reader_spell(reader, declaration->name, tuple, subscript_count(declaration)),
              declaration->name, did_you_mean(reader->pool, nearest));
}

void reject_subscripts(Reader *reader, const Node *reference, const Atom *tuple)
{
    /* A bare word was taken for a member's name; more likely it is a mistyped index. */
    for (int i = 0; i < reference->count; i++) {
        const Node *subscript = reference->children[i];
        if (subscript->kind == NODE_STRING && *subscript->at != '\'' && *subscript->at != '"' &&
            !nearest_member(reader, reference->declaration->indexing, tuple)) {
            const Statement *declared =
                syntax_find(reader->syntax, &reader->syntax->values, subscript->text);
            if (!declared) {
                reject_undeclared(reader->syntax, subscript->at, subscript->text);
            }
            reject_at(reader->document, subscript->at, "'%s' cannot be a subscript",
                      subscript->text);
        }
    }
    reject_member(reader, reference->declaration, reference->at, tuple);
}

static const char *violated_restriction(Reader *reader, const Statement *parameter, Atom atom)
{
    if (atom.text && !parameter->symbolic) {
        return "is not a number";
    }
    if (parameter->binary && atom.number != 0 && atom.number != 1) {
        return "must be 0 or 1";
    }
    if (parameter->integer && atom.number != floor(atom.number)) {
        return "must be a whole number";
    }
    static const char *const SIGNS[] = {"<", "<=", "=", "!=", ">=", ">"};
    for (int i = 0; parameter->checks && i < parameter->checks->count; i++) {
        Node *check = parameter->checks->children[i];
        if (check->join >= JOIN_IN) {
            if (set_contains(reader, check, &atom) != (check->join == JOIN_IN)) {
                return "is not in its declared set";
            }
            continue;
        }
        Atom limit = value_of(reader, check);
        if (!atoms_compare(reader, check, atom, check->join, limit)) {
            Text rule = text_new(reader->pool);
            text_format(&rule, "must be %s ", SIGNS[check->join - JOIN_BELOW]);
            spell_atom(&rule, limit);
            return rule.bytes;
        }
    }
    return NULL;
}

static void check_members(Reader *reader, const Statement *declaration, Cell cell)
{
    for (int i = 0; declaration->checks && i < declaration->checks->count; i++) {
        reader_count_terms(reader, cell.at, cell.set->count);
        for (int j = 0; j < cell.set->count; j++) {
            Atom member[LIMIT_DIMENSION];
            set_member(*cell.set, j, member);
            if (!set_contains(reader, declaration->checks->children[i], member)) {
                reject_at(reader->document, cell.at,
                          "'%s' has the member %s, which is not in the set that it must lie within",
                          declaration->name,
                          reader_spell(reader, "", member, declaration->dimension));
            }
        }
    }
}

/* The declaration's dummies are bound to the tuple. */
static void check_cell(Reader *reader, const Statement *declaration, const Atom *tuple, Cell cell)
{
    if (declaration->kind == STATEMENT_SET) {
        check_members(reader, declaration, cell);
        return;
    }
    const char *rule = violated_restriction(reader, declaration, cell.atom);
    if (rule) {
        Text value = text_new(reader->pool);
        spell_atom(&value, cell.atom);
        reject_at(reader->document, cell.at, "%s is %s, but %s",
                  reader_spell(reader, declaration->name, tuple, subscript_count(declaration)),
                  value.bytes, rule);
    }
}

static Cell evaluate_cell(Reader *reader, const Node *reference, const Atom *tuple)
{
    const Statement *declaration = reference->declaration;
    Store *store = declaration->store;
    if (!indexing_binds(reader, declaration->indexing, tuple)) {
        reject_subscripts(reader, reference, tuple);
    }
    Node *value = declaration->value ? declaration->value : declaration->fallback;
    Cell cell = {.ready = true, .atom = store->data_default};
    if (declaration->kind == STATEMENT_VAR) {
        cell.defined = define_variable(reader, value);
        return cell;
    }
    if (!value && !store->has_default) {
        reject_at(reader->document, reference->at, "%s has no value; give it one in the data",
                  reader_spell(reader, declaration->name, tuple, reference->count));
    }
    if (declaration->kind == STATEMENT_SET) {
        cell = cell_for_set(store->computed.keys.pool, declaration, set_of(reader, value));
    } else if (!store->has_default) {
        cell.atom = value_of(reader, value);
    }
    cell.at = value ? value->at : declaration->name_at;
    return cell;
}

static Cell cell_at(Reader *reader, const Node *reference, const Atom *tuple);

/* Computes the cells on the far side of `tuple` from its caller, the farthest first. */
static void compute_bottom_up(Reader *reader, const Node *reference, const Atom *tuple)
{
    Store *store = reference->declaration->store;
    Set domain = set_new(reader, reference->count);
    Iterator *iterator = iterate_terms(reader, reference->declaration->indexing);
    for (const Atom *member = iterator_next(iterator); member; member = iterator_next(iterator)) {
        set_add(&domain, member);
    }
    int target = (int)set_position(domain, tuple);
    int step = target < set_position(domain, store->caller) ? 1 : -1;
    store->bottom_up = true;
    for (int i = step > 0 ? 0 : (int)domain.count - 1; target >= 0 && i != target; i += step) {
        const Atom *member = tuples_at(&domain.members->tuples, i);
        if (!cells_find(&store->computed, member)) {
            cell_at(reader, reference, member);
        }
    }
    set_release(domain);
}

static Cell compute(Reader *reader, const Node *reference, const Atom *tuple)
{
    const Statement *declaration = reference->declaration;
    Store *store = declaration->store;
    Atom frame[LIMIT_DUMMIES];
    Atom *outer_frame = reader->dummies;
    const Atom *outer_caller = store->caller;
    bool used_starts = reader->use_starts;
    reader->dummies = frame;
    reader->use_starts = false;
    reader->caching++;
    reader->depth += FRAME_DEPTH;
    store->has_dependents = true;
    if (store->recursion++ == DEEP_RECURSION && !store->bottom_up) {
        compute_bottom_up(reader, reference, tuple);
    }
    store->caller = tuple;

    int position = cells_place(&store->computed, tuple);
    Cell cell = evaluate_cell(reader, reference, tuple);
    if (declaration->kind != STATEMENT_VAR) {
        check_cell(reader, declaration, tuple, cell);
    }
    store->computed.cells.items[position] = cell;

    store->bottom_up &= --store->recursion > 0;
    store->caller = outer_caller;
    reader->depth -= FRAME_DEPTH;
    reader->caching--;
    reader->use_starts = used_starts;
    reader->dummies = outer_frame;
    return cell;
}

static Cell cell_at(Reader *reader, const Node *reference, const Atom *tuple)
{
    Store *store = store_of(reader, reference->declaration);
    store->has_dependents |= reader->caching > 0;
    const Cell *cell = cells_find(&store->given, tuple);
    cell = cell && cell->ready ? cell : cells_find(&store->computed, tuple);
    if (!cell) {
        return compute(reader, reference, tuple);
    }
    if (!cell->ready) {
        reject_at(reader->document, reference->at, "%s is defined in terms of itself",
                  reader_spell(reader, reference->text, tuple, reference->count));
    }
    return *cell;
}

/* Out of line, since the evaluator's recursion must stay light on the stack. */
__attribute__((noinline)) static void note_use(Reader *reader, const Node *reference,
                                               const Atom *tuple, Cell cell)
{
    Statement *declaration = reference->declaration;
    if (declaration->kind == STATEMENT_PARAM && !cell.atom.text) {
        const Cell *given = cells_find(&declaration->store->given, tuple);
        CellUse use = {declaration, .cell = cell, .given = given && given->ready};
        memcpy(use.tuple, tuple, (size_t)reference->count * sizeof(Atom));
        PUSH(reader->pool, *reader->uses, use);
    }
}

Cell cell_of(Reader *reader, const Node *reference)
{
    Atom tuple[LIMIT_DIMENSION];
    subscripts_of(reader, reference, tuple);
    Cell cell = cell_at(reader, reference, tuple);
    if (reader->uses) {
        note_use(reader, reference, tuple, cell);
    }
    return cell;
}

void store_check(Reader *reader, Statement *declaration)
{
    Cells *given = &store_of(reader, declaration)->given;
    int unused = 0;
    for (int i = 0; i < given->cells.count; i++) {
        Cell *cell = &given->cells.items[i];
        const Atom *tuple = tuples_at(&given->keys, i);
        if (indexing_binds(reader, declaration->indexing, tuple)) {
            check_cell(reader, declaration, tuple, *cell);
            continue;
        }
        /* Data beyond a shortened range is normal; an unknown name is probably a typo. */
        if (!reader->missed_range) {
            reject_member(reader, declaration, cell->at, tuple);
        }
        cell->ready = false;
        if (unused++ == 0) {
            model_warn(reader->model, "%s: %s is outside the range of '%s'; such data is not used",
                       document_place(reader->pool, reader->document, cell->at),
                       reader_spell(reader, declaration->name, tuple, given->keys.dimension),
                       declaration->name);
        }
    }
}
