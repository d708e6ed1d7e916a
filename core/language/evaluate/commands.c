/* Runs data statements and commands in order. Those about variables and constraints become actions,
 * since the model exists only once all the data is known. */
#include "language/evaluate/reader.h"

#include <math.h>
#include <string.h>

void reader_add_action(Reader *reader, Action action)
{
    action.name = syntax_intern(reader->syntax, action.name, strlen(action.name));
    if (action.kind <= STATEMENT_FIX && !isnan(action.value)) {
        names_set(reader->pool, &reader->starts, action.name, reader->actions.count);
    }
    PUSH(reader->pool, reader->actions, action);
}

static double declared_start(Reader *reader, const Node *reference, const Atom *tuple)
{
    const Statement *variable = reference->declaration;
    Atom frame[LIMIT_DUMMIES];
    Atom *outer = reader->dummies;
    reader->dummies = frame;
    reader->depth += FRAME_DEPTH;
    if (!indexing_binds(reader, variable->indexing, tuple)) {
        reject_subscripts(reader, reference, tuple);
    }
    const Node *value = variable->value ? variable->value : variable->fallback;
    double start = value ? number_of(reader, value) : 0;
    reader->depth -= FRAME_DEPTH;
    reader->dummies = outer;
    return start;
}

double reader_start(Reader *reader, const Node *reference)
{
    if (!reader->use_starts) {
        reject_at(reader->document, reference->at,
                  "'%s' is a variable, but only numbers and parameters can stand here",
                  reference->text);
    }
    Atom tuple[LIMIT_DIMENSION];
    subscripts_of(reader, reference, tuple);
    const char *name = reader_spell(reader, reference->text, tuple, reference->count);
    int own = names_find(&reader->starts, name, strlen(name));
    int whole = names_find(&reader->starts, name, stem_length(name));
    if (own >= 0 || whole >= 0) {
        return reader->actions.items[own > whole ? own : whole].value;
    }
    if (reference->kind == NODE_NAME) {
        return declared_start(reader, reference, tuple);
    }
    Statement *declared = syntax_find(reader->syntax, &reader->syntax->values, name);
    if (!declared) {
        reject_undeclared(reader->syntax, reference->at, name);
    }
    Node member = {NODE_NAME, .at = reference->at, .text = declared->name, .declaration = declared};
    return declared_start(reader, &member, tuple);
}

double side_of(Reader *reader, const Node *node, slt_side side, double otherwise)
{
    double value = node ? number_of(reader, node) : otherwise;
    if (node && value == -side_sign(side) * INFINITY) {
        reject_at(reader->document, node->at, "nothing is %s",
                  side == SLT_LOWER ? ">= Infinity" : "<= -Infinity");
    }
    return value + 0.0; /* never -0 */
}

double start_of(Reader *reader, const Node *node)
{
    bool used_starts = reader->use_starts;
    reader->use_starts = true;
    double start = number_of(reader, node);
    reader->use_starts = used_starts;
    if (!isfinite(start)) {
        reject_at(reader->document, node->at, "a start must be a finite number");
    }
    return start + 0.0;
}

static Action action_for(Reader *reader, const Statement *statement, const Node *target)
{
    Action action = {statement->kind, .value = NAN, .statement = statement, .at = target->at};
    action.lower = side_of(reader, statement->lower, SLT_LOWER, NAN);
    action.upper = side_of(reader, statement->upper, SLT_UPPER, NAN);
    if (statement->value && statement->kind <= STATEMENT_FIX) {
        action.value = start_of(reader, statement->value);
    } else if (statement->value) {
        action.value = number_of(reader, statement->value);
        if (!(action.value > 0 && isfinite(action.value))) {
            reject_at(reader->document, statement->value->at,
                      "a weight must be positive and finite; to keep a side still, make it hard");
        }
    }
    Atom tuple[LIMIT_DIMENSION];
    subscripts_of(reader, target, tuple);
    const char *name = reader_spell(reader, target->text, tuple, target->count);
    action.name = syntax_intern(reader->syntax, name, reader->name.length);
    return action;
}

/* The objective that `drop` or `restore` names, or NULL. */
static Statement *named_objective(const Syntax *syntax, const Action *action)
{
    bool applies = action->kind == STATEMENT_DROP || action->kind == STATEMENT_RESTORE;
    return applies && !syntax_find(syntax, &syntax->rows, action->name)
               ? syntax_find(syntax, &syntax->objectives, action->name)
               : NULL;
}

/* As in AMPL, an indexed command works out all its values before it assigns any. */
static void run_adjustment(Reader *reader, const Statement *statement)
{
    ActionList actions = {0};
    for (Iterator *iterator = iterate_terms(reader, statement->indexing);
         iterator_next(iterator);) {
        for (int i = 0; i < statement->targets->count; i++) {
            Action action = action_for(reader, statement, statement->targets->children[i]);
            PUSH(reader->pool, actions, action);
        }
    }
    for (int i = 0; i < actions.count; i++) {
        Statement *objective = named_objective(reader->syntax, &actions.items[i]);
        if (objective) {
            objective->dropped = statement->kind == STATEMENT_DROP;
        } else {
            reader_add_action(reader, actions.items[i]);
        }
    }
    pool_release(actions.items);
}

static void run_assignment(Reader *reader, const Statement *statement, const Node *target)
{
    Statement *declaration = target->declaration;
    LIST(Atom) subscripts = {0};
    LIST(Cell) cells = {0};
    for (Iterator *iterator = iterate_terms(reader, statement->indexing);
         iterator_next(iterator);) {
        Atom tuple[LIMIT_DIMENSION];
        subscripts_of(reader, target, tuple);
        for (int i = 0; i < target->count; i++) {
            PUSH(reader->pool, subscripts, tuple[i]);
        }
        Cell cell = {0};
        if (declaration->kind == STATEMENT_SET) {
            Set set = set_owned(reader, statement->value, set_of(reader, statement->value));
            cell = cell_for_set(reader->pool, declaration, set);
        } else {
            cell.atom = value_of(reader, statement->value);
        }
        cell.at = statement->value->at;
        PUSH(reader->pool, cells, cell);
    }
    for (int i = 0; i < cells.count; i++) {
        const Atom *tuple = target->count > 0 ? subscripts.items + i * target->count : NULL;
        store_give(reader, declaration, tuple, cells.items[i]);
    }
    pool_release(subscripts.items);
    pool_release(cells.items);
}

static void run_block(Reader *reader, const StatementList *block);

/* The body may change the sets, so the dummies' values are all taken first. */
static void run_loop(Reader *reader, const Statement *loop)
{
    uint64_t bound = bound_dummies(loop->indexing);
    int first = bound ? __builtin_ctzll(bound) : 0;
    int width = __builtin_popcountll(bound);
    LIST(Atom) values = {0};
    int passes = 0;
    for (Iterator *iterator = iterate_terms(reader, loop->indexing); iterator_next(iterator);
         passes++) {
        for (int i = 0; i < width; i++) {
            PUSH(reader->pool, values, reader->dummies[first + i]);
        }
    }
    for (int pass = 0; pass < passes; pass++) {
        for (int i = 0; i < width; i++) {
            reader->dummies[first + i] = values.items[pass * width + i];
        }
        run_block(reader, loop->body);
    }
    pool_release(values.items);
}

static void choose_objective(Reader *reader, const Statement *statement)
{
    reader->objective = syntax_find(reader->syntax, &reader->syntax->objectives, statement->name);
    if (!reader->objective) {
        reject_at(reader->document, statement->name_at, "there is no objective '%s'",
                  statement->name);
    }
}

static void run_statement(Reader *reader, const Statement *statement)
{
    reader_step(reader, &(Node){.at = statement->span.start});
    const Node *target = statement->targets ? statement->targets->children[0] : NULL;
    if (statement->kind == STATEMENT_DATA) {
        reader_take_data(reader, statement);
    } else if (statement->kind == STATEMENT_FOR) {
        run_loop(reader, statement);
    } else if (statement->kind == STATEMENT_IF) {
        bool holds = number_of(reader, statement->value) != 0;
        run_block(reader, holds ? statement->body : statement->otherwise);
    } else if (statement->kind == STATEMENT_CHOOSE_OBJECTIVE) {
        choose_objective(reader, statement);
    } else if (target && target->linked) {
        run_assignment(reader, statement, target);
    } else if (target) {
        run_adjustment(reader, statement);
    }
}

static void run_block(Reader *reader, const StatementList *block)
{
    for (int i = 0; block && i < block->count; i++) {
        run_statement(reader, block->items[i]);
    }
}

void reader_run(Reader *reader)
{
    reader->use_starts = true;
    run_block(reader, &reader->syntax->statements);
    reader->use_starts = false;
}
