/* The parameter behind a number. The number's declaration is evaluated again, to see which
 * parameters it reads, and then once for each with that one changed, to see which it depends on. */
#include "base/guard.h"
#include "base/text/number.h"
#include "language/evaluate/reader.h"
#include "language/provenance.h"
#include "language/script.h"
#include "model/selector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Bounds on the work: suspects, parameters changed for each, and values that give the usual one. */
enum { MOST_TRACED = 50, MOST_CHANGED = 200, MOST_COMPARED = 101 };
static const double NUDGE = 1.0625;
/* In units of the logarithm of a value's ratio to its parameter's usual one. */
static const double GIVEN_WEIGHT = 100, SHARED_WEIGHT = 3, SIGN_WEIGHT = 3, SUBSCRIPT_WEIGHT = 0.2;

/* One member of a declaration, and the number of it that is asked for. */
typedef struct Subject {
    Reader *reader;
    const slt_suspect *suspect;
    const Statement *statement;
    Atom tuple[LIMIT_DIMENSION];
} Subject;

static bool find_member(Subject *subject, const char *name)
{
    Reader *reader = subject->reader;
    StatementKind kind = subject->suspect->kind == SLT_BOUND ? STATEMENT_VAR : STATEMENT_CONSTRAINT;
    for (int i = reader->syntax->statements.count - 1; i >= 0; i--) {
        const Statement *statement = reader->syntax->statements.items[i];
        if (statement->kind != kind || !name_matches(MATCH_FAMILY, statement->name, name)) {
            continue;
        }
        int count = subscript_count(statement);
        Iterator *iterator = iterate_steps(reader, statement->indexing);
        for (const Atom *tuple = iterator_next(iterator); tuple; tuple = iterator_next(iterator)) {
            if (strcmp(reader_spell(reader, statement->name, tuple, count), name) == 0) {
                memcpy(subject->tuple, tuple, (size_t)count * sizeof(Atom));
                subject->statement = statement;
                iterator_stop(iterator);
                return true;
            }
        }
    }
    return false;
}

static double evaluate_subject(const Subject *subject)
{
    Reader *reader = subject->reader;
    const slt_suspect *suspect = subject->suspect;
    const Statement *statement = subject->statement;
    bool upper = suspect->side == SLT_UPPER;
    if (!indexing_binds(reader, statement->indexing, subject->tuple)) {
        return NAN;
    }
    if (suspect->kind == SLT_BOUND) {
        return side_of(reader, upper ? statement->upper : statement->lower, suspect->side, NAN);
    }
    BuiltRow row = reader_build_row(reader, statement->value);
    if (suspect->what == SLT_PART_SIDE) {
        return upper ? row.upper : row.lower;
    }
    for (int k = 0; k < row.body.term_count; k++) {
        if (row.body.terms[k].variable == suspect->variable) {
            return row.body.terms[k].coefficient;
        }
    }
    return 0;
}

static double evaluate_guarded(const Subject *subject, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NAN);
    double value = evaluate_subject(subject);
    guard_leave(&guard);
    return value;
}

/* NAN where a changed parameter breaks the declaration, as a subscript may. */
static double evaluate(const Subject *subject)
{
    Reader *reader = subject->reader;
    Reader before = *reader;
    slt_error error = {0};
    double value = evaluate_guarded(subject, &error);
    if (error.code != SLT_OK && error.code != SLT_ERROR_INPUT) {
        fail_with(&error);
    }
    reader->dummies = before.dummies;
    reader->depth = before.depth;
    reader->caching = before.caching;
    reader->addends.count = before.addends.count;
    reader->operand_stack.count = before.operand_stack.count;
    reader->numbers.count = before.numbers.count;
    reader->expanded_terms = 0;
    return value;
}

static double evaluate_with(const Subject *subject, const CellUse *use, double value)
{
    Cell cell = use->cell;
    cell.atom.number = value;
    store_give(subject->reader, use->declaration, use->tuple, cell);
    subject->reader->generation++;
    double result = evaluate(subject);
    /* A computed value must not stay behind as a given one. */
    Store *store = use->declaration->store;
    Cell *given = &store->given.cells.items[tuples_find(&store->given.keys, use->tuple)];
    *given = use->cell;
    given->ready = use->given;
    subject->reader->generation++;
    return result;
}

static CellUseList cells_read(const Subject *subject, double *value)
{
    CellUseList uses = {0};
    subject->reader->generation++;
    subject->reader->uses = &uses;
    *value = evaluate(subject);
    subject->reader->uses = NULL;
    return uses;
}

static bool is_among(CellUseList uses, int count, const CellUse *use)
{
    for (int k = 0; k < count; k++) {
        bool same = uses.items[k].declaration == use->declaration;
        for (int i = 0; same && i < subscript_count(use->declaration); i++) {
            same = atoms_equal(uses.items[k].tuple[i], use->tuple[i]);
        }
        if (same) {
            return true;
        }
    }
    return false;
}

static int compare_numbers(const void *first, const void *second)
{
    return (*(const double *)first > *(const double *)second) -
           (*(const double *)first < *(const double *)second);
}

/* How far the value is from the median of its parameter's data, or with little data its default. */
static double oddness(const CellUse *use)
{
    const Cells *given = &use->declaration->store->given;
    double values[MOST_COMPARED];
    int count = 0;
    for (int k = 0; k < given->cells.count; k += given->cells.count / MOST_COMPARED + 1) {
        if (given->cells.items[k].ready) {
            values[count++] = given->cells.items[k].atom.number;
        }
    }
    qsort(values, (size_t)count, sizeof *values, compare_numbers);
    double own = use->cell.atom.number;
    const Node *fallback = use->declaration->fallback;
    double median = count > 2 ? values[count / 2]
                    : use->declaration->store->has_default
                        ? use->declaration->store->data_default.number
                    : fallback && fallback->kind == NODE_NUMBER ? fallback->number
                                                                : own;
    return own == median ? 0 : own * median > 0 ? fabs(log(own / median)) : SIGN_WEIGHT;
}

/* Typed numbers come before formulas; then one that a whole series shares; then the oddest. */
static double weight_of(const CellUse *use, CellUseList shared)
{
    const Statement *declaration = use->declaration;
    const Node *value = declaration->value ? declaration->value : declaration->fallback;
    value = value && value->kind == NODE_NEGATE ? value->children[0] : value;
    bool typed = use->given || !value || value->kind == NODE_NUMBER;
    return GIVEN_WEIGHT * typed + SHARED_WEIGHT * is_among(shared, shared.count, use) +
           fmin(oddness(use), GIVEN_WEIGHT / 2) + SUBSCRIPT_WEIGHT * subscript_count(declaration);
}

/* The number may be proportional to the parameter, linear in it, or divided by it. */
static double value_that_gives(const Subject *subject, const CellUse *use, double nudged)
{
    const slt_suspect *suspect = subject->suspect;
    double own = use->cell.atom.number;
    double slope = (evaluate_with(subject, use, nudged) - suspect->from) / (nudged - own);
    double tries[] = {own * suspect->to / suspect->from,
                      own + (suspect->to - suspect->from) / slope,
                      own * suspect->from / suspect->to};
    for (int k = 0; k < LENGTH(tries); k++) {
        double value = isfinite(tries[k])
                           ? shortest_between(tries[k] * (1 - 1e-12), tries[k] * (1 + 1e-12)).value
                           : NAN;
        if (isfinite(value) &&
            fabs(evaluate_with(subject, use, value) - suspect->to) <= 1e-9 * fabs(suspect->to)) {
            return value;
        }
    }
    return NAN;
}

static double nudged_value(const CellUse *use)
{
    double own = use->cell.atom.number;
    return own == 0 || use->declaration->integer ? own + 1 : own * NUDGE;
}

static void trace_suspect(Pool *pool, Reader *reader, const Model *model, slt_suspect *suspect)
{
    Subject subject = {.reader = reader, .suspect = suspect};
    double value = NAN;
    CellUseList shared = {0};
    if (suspect->also_count > 0) {
        Member last = {suspect->kind, .index = suspect->also[suspect->also_count - 1].index};
        if (find_member(&subject, member_name(model, last))) {
            shared = cells_read(&subject, &value);
        }
    }
    if (!find_member(&subject, suspect->name)) {
        return;
    }
    CellUseList uses = cells_read(&subject, &value);
    const CellUse *best = NULL;
    /* Of equals the last wins, which is the outermost: demand[t], and not a flag in its formula.
     * If the text gives another value, a command has replaced it, and no parameter counts. */
    for (int k = 0, changed = 0; k < uses.count && value == suspect->from && changed < MOST_CHANGED;
         k++) {
        const CellUse *use = &uses.items[k];
        if (best && weight_of(use, shared) < weight_of(best, shared)) {
            continue;
        }
        changed++;
        double nudged = evaluate_with(&subject, use, nudged_value(use));
        best = !isnan(nudged) && nudged != value ? use : best;
    }
    if (best) {
        const Statement *declaration = best->declaration;
        suspect->parameter = pool_string(pool, reader_spell(reader, declaration->name, best->tuple,
                                                            subscript_count(declaration)));
        slt_source source =
            source_in_text(model, (size_t)(best->cell.at - reader->document->text.bytes));
        suspect->parameter_source =
            (slt_source){source.file ? pool_string(pool, source.file) : NULL, source.line};
        suspect->parameter_from = best->cell.atom.number;
        suspect->parameter_to = value_that_gives(&subject, best, nudged_value(best));
    }
}

static bool trace_all(Pool *pool, const Model *model, slt_suspect **suspects, int count,
                      Watch *watch, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    Source source = {model->info.name, model->script->text, strlen(model->script->text)};
    Syntax *syntax = syntax_parse(guard.scratch, document_of(guard.scratch, &source), false, watch);
    syntax_link(syntax);
    Reader *reader = reader_new(guard.scratch, syntax, model_new(guard.scratch, ""), watch);
    reader_run(reader);
    reader_build_variables(reader);
    for (int k = 0; k < count && k < MOST_TRACED; k++) {
        if (suspects[k]->what <= SLT_PART_COEFFICIENT) {
            trace_suspect(pool, reader, model, suspects[k]);
        }
    }
    guard_leave(&guard);
    return true;
}

void trace_parameters(Pool *pool, const Model *model, slt_suspect **suspects, int count,
                      Watch *watch)
{
    const Script *script = model->script;
    slt_error error;
    /* If the work is stopped, the suspects do without their parameters. */
    if (count > 0 && script && script->text && script->parameters && *script->parameters &&
        !trace_all(pool, model, suspects, count, watch, &error) && error.code == SLT_ERROR_MEMORY) {
        fail_with(&error);
    }
}
