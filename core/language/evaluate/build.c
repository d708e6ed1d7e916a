/* Expands the declarations into variables, an objective and constraints. */
#include "language/evaluate/arithmetic.h"
#include "language/evaluate/reader.h"
#include "model/integer.h"

#include <math.h>
#include <string.h>

Reader *reader_new(Pool *pool, Syntax *syntax, Model *model, Watch *watch)
{
    Reader *reader = NEW(pool, Reader, 1);
    *reader = (Reader){pool,
                       syntax,
                       syntax->document,
                       watch,
                       model,
                       NEW(pool, Atom, LIMIT_DUMMIES),
                       .generation = 1,
                       .name = text_new(pool)};
    return reader;
}

static void build_variable(Reader *reader, const Statement *statement, const Atom *tuple)
{
    Model *model = reader->model;
    double lower = side_of(reader, statement->lower, SLT_LOWER, -INFINITY);
    double upper = side_of(reader, statement->upper, SLT_UPPER, INFINITY);
    double start = statement->fallback ? start_of(reader, statement->fallback) : 0;
    const char *name = reader_spell(reader, statement->name, tuple, subscript_count(statement));
    if (names_find(&model->variable_names, name, reader->name.length) >= 0) {
        reject_at(reader->document, statement->name_at,
                  "the variable %s is declared twice; to change one member's bounds, use 'bound'",
                  name);
    }
    int index = model_add_variable(model, name, statement->binary ? fmax(lower, 0) : lower,
                                   statement->binary ? fmin(upper, 1) : upper);
    model->variables[index].start = start;
    model->variables[index].integer = statement->integer;
    if (statement->semicontinuous) {
        variable_make_semicontinuous(&model->variables[index]);
    }
    columns_give(reader, statement, index);
}

static void build_variables(Reader *reader, Statement *statement)
{
    statement->first_variable = reader->model->info.variable_count;
    Tuples *members = statement->indexing ? &store_of(reader, statement)->given.keys : NULL;
    Iterator *iterator = iterate_steps(reader, statement->indexing);
    for (const Atom *tuple = iterator_next(iterator); tuple; tuple = iterator_next(iterator)) {
        reader_step(reader, &(Node){.at = statement->name_at});
        build_variable(reader, statement, tuple);
        if (members) {
            tuples_add(members, tuple);
        }
    }
}

int variable_index(Reader *reader, const Node *reference)
{
    Atom tuple[LIMIT_DIMENSION];
    subscripts_of(reader, reference, tuple);
    if (reference->kind == NODE_MEMBER) {
        const char *name = reader_spell(reader, reference->text, tuple, reference->count);
        int index = names_find(&reader->model->variable_names, name, reader->name.length);
        if (index < 0) {
            reject_undeclared(reader->syntax, reference->at, name);
        }
        return index;
    }
    const Statement *declaration = reference->declaration;
    int position = declaration->indexing ? tuples_find(&declaration->store->given.keys, tuple) : 0;
    if (position < 0) {
        reject_subscripts(reader, reference, tuple);
    }
    return declaration->first_variable + position;
}

static double outer_side(Reader *reader, const Node *node, slt_side side, double constant)
{
    if (node->varies) {
        reject_at(
            reader->document, node->at,
            "the outer sides of a double inequality cannot have variables; write two constraints");
    }
    return decimal_sum(side_of(reader, node, side, 0), -constant) + 0.0;
}

BuiltRow reader_build_row(Reader *reader, const Node *comparison)
{
    Node *const *sides = comparison->children;
    Join relation = sides[1]->join;
    BuiltRow row;
    if (comparison->count == 3) {
        bool rising = relation == JOIN_AT_MOST;
        row.body = function_of(reader, sides[1], NULL);
        row.lower = outer_side(reader, sides[rising ? 0 : 2], SLT_LOWER, row.body.constant);
        row.upper = outer_side(reader, sides[rising ? 2 : 0], SLT_UPPER, row.body.constant);
    } else {
        bool flipped = !sides[0]->varies && sides[1]->varies;
        row.body = function_of(reader, sides[flipped], sides[!flipped]);
        bool at_most = (relation == JOIN_AT_MOST) != flipped;
        row.lower = relation == JOIN_EQUAL || !at_most ? 0 - row.body.constant : -INFINITY;
        row.upper = relation == JOIN_EQUAL || at_most ? 0 - row.body.constant : INFINITY;
    }
    if (!(row.lower < INFINITY && row.upper > -INFINITY)) {
        reject_at(reader->document, comparison->at, "no value can meet this infinite side");
    }
    row.body.constant = 0;
    return row;
}

/* The variable that the function is, or -1. */
static int sole_variable(Function function)
{
    bool sole = !function.curved && function.constant == 0 && function.term_count == 1 &&
                function.terms[0].coefficient == 1;
    return sole ? function.terms[0].variable : -1;
}

static void add_set_member(Reader *reader, const Node *node, TermList *members)
{
    int variable = sole_variable(function_of(reader, node, NULL));
    if (variable < 0) {
        reject_at(reader->document, node->at, "a member of an SOS set must be a variable");
    }
    double weight = members->count + 1;
    PUSH(reader->pool, *members, (Term){variable, weight});
}

static BuiltRow build_set(Reader *reader, const Node *list)
{
    TermList members = {0};
    for (int i = 0; i < list->count; i++) {
        const Node *value = list->children[i];
        if (!is_indexed_list(value)) {
            add_set_member(reader, value, &members);
            continue;
        }
        for (Iterator *iterator = iterate_terms(reader, value->children[0]);
             iterator_next(iterator);) {
            add_set_member(reader, value->children[1], &members);
        }
    }
    Function body = sos_body(reader->model->pool, members.items, members.count);
    pool_release(members.items);
    return (BuiltRow){body, -INFINITY, INFINITY};
}

static void build_condition(Reader *reader, const Statement *statement, int index)
{
    Model *model = reader->model;
    BuiltRow condition = reader_build_row(reader, statement->condition);
    int variable = sole_variable(condition.body);
    if (variable < 0 || !model->variables[variable].integer || condition.lower != condition.upper ||
        (condition.lower != 0 && condition.lower != 1)) {
        reject_at(reader->document, statement->condition->at,
                  "before '==>' comes a binary variable, then '= 0' or '= 1'");
    }
    if (!model->constraints[index].linear) {
        reject_at(reader->document, statement->value->at,
                  "the constraint after '==>' must be linear");
    }
    model_make_indicator(model, index, variable, condition.lower == 1);
}

static void build_constraints(Reader *reader, const Statement *statement)
{
    Model *model = reader->model;
    Iterator *iterator = iterate_steps(reader, statement->indexing);
    for (const Atom *tuple = iterator_next(iterator); tuple; tuple = iterator_next(iterator)) {
        columns_open(reader, statement, tuple);
        BuiltRow row = statement->sos_type ? build_set(reader, statement->value)
                                           : reader_build_row(reader, statement->value);
        row.body = columns_close(reader, statement->value, row.body);
        if (model->nonzero_count + row.body.term_count > LIMIT_NONZEROS) {
            reject_limit(reader->document, statement->name_at, LIMIT_NONZEROS, "nonzeros");
        }
        const char *name = reader_spell(reader, statement->name, tuple, subscript_count(statement));
        int index = names_find(&model->constraint_names, name, reader->name.length);
        if (index < 0) {
            index = model_add_constraint(model, name, row.lower, row.upper, row.body);
        } else if (statement->indexing) {
            reject_at(reader->document, statement->name_at, "the constraint %s is declared twice",
                      name);
        } else { /* one member of an earlier family, declared again */
            model->constraints[index].lower = row.lower;
            model->constraints[index].upper = row.upper;
            model->constraints[index].logic = SLT_ALWAYS;
            model_set_body(model, index, row.body);
        }
        if (statement->sos_type) {
            model_make_sos(model, index, statement->sos_type);
        } else if (statement->condition) {
            build_condition(reader, statement, index);
        }
    }
}

static void build_objective(Reader *reader)
{
    const StatementList *statements = &reader->syntax->statements;
    Model *model = reader->model;
    int count = 0;
    for (int i = 0; i < statements->count; i++) {
        const Statement *statement = statements->items[i];
        if (statement->kind != STATEMENT_OBJECTIVE ||
            (reader->objective ? statement != reader->objective : statement->dropped)) {
            continue;
        }
        Iterator *iterator = iterate_terms(reader, statement->indexing);
        for (const Atom *tuple = iterator_next(iterator); tuple; tuple = iterator_next(iterator)) {
            if (count++ > 0) {
                continue;
            }
            columns_open(reader, statement, tuple);
            Function function = columns_close(reader, statement->value,
                                              function_of(reader, statement->value, NULL));
            if (!isfinite(function.constant)) {
                reject_at(reader->document, statement->value->at, "the objective is infinite");
            }
            model_set_objective(
                model, reader_spell(reader, statement->name, tuple, subscript_count(statement)),
                statement->maximize ? SLT_MAXIMIZE : SLT_MINIMIZE, function);
        }
    }
    if (count > 1) {
        model_warn(
            model,
            "there are %d objectives; the first, '%s', is used ('objective NAME;' picks another)",
            count, model->info.objective_name);
    }
}

static void run_check(Reader *reader, const Statement *check)
{
    Iterator *iterator = iterate_steps(reader, check->indexing);
    for (const Atom *tuple = iterator_next(iterator); tuple; tuple = iterator_next(iterator)) {
        if (number_of(reader, check->value) == 0) {
            reject_at(reader->document, check->value->at, "this check fails%s",
                      reader_spell(reader, subscript_count(check) > 0 ? " for " : "", tuple,
                                   subscript_count(check)));
        }
    }
}

static void check_data(Reader *reader)
{
    const StatementList *statements = &reader->syntax->statements;
    int solves = 0;
    for (int i = 0; i < statements->count; i++) {
        Statement *statement = statements->items[i];
        solves += strcmp(statement->keyword, "solve") == 0;
        if (statement->kind <= STATEMENT_PARAM) {
            store_check(reader, statement);
        } else if (statement->kind == STATEMENT_CHECK && !statement->value->varies &&
                   !(statement->indexing && statement->indexing->varies)) {
            run_check(reader, statement);
        }
    }
    if (solves > 1) {
        model_warn(reader->model,
                   "the file says 'solve' %d times; the model is read as it stands at the end",
                   solves);
    }
}

void reader_build_variables(Reader *reader)
{
    const StatementList *statements = &reader->syntax->statements;
    for (int i = 0; i < statements->count; i++) {
        Statement *statement = statements->items[i];
        if (statement->kind == STATEMENT_VAR && !statement->value) {
            build_variables(reader, statement);
        }
    }
    int columns = reader->model->info.variable_count;
    reader->term_places = NEW(reader->pool, int, columns);
    reader->variable_nodes = NEW(reader->pool, const Expression *, columns);
    /* In their order, so that a long chain of definitions is no deep recursion. */
    for (int i = 0; i < statements->count; i++) {
        Statement *statement = statements->items[i];
        if (is_defined_variable(statement) && !statement->indexing) {
            cell_of(reader, &(Node){NODE_NAME, .at = statement->name_at, .text = statement->name,
                                    .declaration = statement});
        }
    }
}

void reader_build(Reader *reader)
{
    const StatementList *statements = &reader->syntax->statements;
    check_data(reader);
    check_size(reader);
    reader_build_variables(reader);
    build_objective(reader);
    for (int i = 0; i < statements->count; i++) {
        if (statements->items[i]->kind == STATEMENT_CONSTRAINT) {
            build_constraints(reader, statements->items[i]);
        }
    }
    columns_check_taken(reader);
}
