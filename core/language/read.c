/* From text to a model. */
#include "base/guard.h"
#include "base/text/match.h"
#include "base/text/number.h"
#include "language/evaluate/reader.h"
#include "language/language.h"
#include "language/parse/token.h"
#include "language/script.h"
#include "language/spelling.h"

#include <string.h>

/* One attempt to read a document. */
typedef struct Reading {
    Pool *scratch;
    const Revision *revision;
    Syntax *syntax;
    Reader *reader;
    Model *model;
    Script *script;
    Adjuster adjuster;
    int applied;      /* actions */
    SpliceList stale; /* statements that the revision has left with nothing to act on */
} Reading;

static const char *const *declared_names(Pool *pool, const Syntax *syntax, StatementKind first,
                                         StatementKind last)
{
    LIST(const char *) names = {0};
    for (int i = 0; i < syntax->statements.count; i++) {
        StatementKind kind = syntax->statements.items[i]->kind;
        if (kind >= first && kind <= last) {
            PUSH(pool, names, pool_string(pool, syntax->statements.items[i]->name));
        }
    }
    PUSH(pool, names, NULL);
    return names.items;
}

/* A file that has not been read as it stands may hold slips, so there only members can lapse. */
static bool may_lapse(const Reading *reading, const Action *action)
{
    const Document *document = reading->syntax->document;
    const Statement *statement = action->statement;
    if (!reading->revision || statement->nested || statement->indexing || !statement->name ||
        statement->kind == STATEMENT_DATA) {
        return false;
    }
    return reading->revision->old ? document_source(document, action->at) != document->edit
                                  : strchr(action->name, '[') != NULL;
}

/* Applies the actions of the statements that start before `end`. */
static void apply_actions(Reading *reading, const char *end)
{
    const Document *document = reading->syntax->document;
    const ActionList *actions = &reading->reader->actions;
    for (; reading->applied < actions->count; reading->applied++) {
        const Action *action = &actions->items[reading->applied];
        if (action->at >= end) {
            return;
        }
        watch_check(reading->reader->watch, "reading the model");
        if (action_apply(&reading->adjuster, action)) {
            continue;
        }
        if (!may_lapse(reading, action)) {
            action_reject(&reading->adjuster, document, reading->scratch, action);
        }
        PUSH(reading->scratch, reading->stale, removal_of(document, action->statement));
    }
}

/* Where a listing's changes begin, or the end if there seem to be none. */
static const char *find_changes(const Syntax *syntax)
{
    int first = syntax->statements.count;
    while (first > 0 && syntax->statements.items[first - 1]->kind >= STATEMENT_LET) {
        first--;
    }
    const char *from =
        first > 0 ? syntax->statements.items[first - 1]->span.end : syntax->document->text.bytes;
    const char *found = syntax->end;
    for (const char *at = from;
         (at = memmem(at, (size_t)(syntax->end - at), CHANGES_HEADING, strlen(CHANGES_HEADING)));
         at++) {
        found = at;
    }
    return found;
}

/* Whether the text from `start` on is just what a listing would write. */
static bool are_our_changes(const Reading *reading, const char *start)
{
    Text changes = text_new(reading->scratch);
    changes_write(&changes, reading->model, NULL);
    return changes.length == (size_t)(reading->syntax->end - start) &&
           memcmp(changes.bytes, start, changes.length) == 0;
}

static void keep_text(const Reading *reading, const char *changes)
{
    const Document *document = reading->syntax->document;
    Text text = text_new(reading->model->pool);
    text_add_bytes(&text, document->text.bytes, (size_t)(changes - document->text.bytes));
    reading->script->end = text.length;
    text_add(&text, reading->syntax->end);
    reading->script->text = text.bytes;
    reading->script->outline = outline_of(text.pool, reading->syntax, changes, reading->model);
}

static void adjust(Reading *reading)
{
    Model *model = reading->model;
    Script *script = reading->script;
    const Revision *revision = reading->revision;
    const char *end = reading->syntax->end;
    bool edited = revision && revision->old;
    const char *changes = edited ? end - revision->adjustments : find_changes(reading->syntax);
    apply_actions(reading, changes);
    script->variables = model->variables;
    script->constraints = model->constraints;
    if (!edited && changes == end) {
        keep_text(reading, end);
        return;
    }
    script->variables = COPY(model->pool, Variable, model->variables, model->info.variable_count);
    script->constraints =
        COPY(model->pool, Constraint, model->constraints, model->info.constraint_count);
    script->text = "";
    if (edited) {
        changes_carry(reading->scratch, revision->old, revision->edit, model);
    }
    apply_actions(reading, end);
    if (!edited && !are_our_changes(reading, changes)) {
        changes = end;
        script->variables = model->variables;
        script->constraints = model->constraints;
    }
    keep_text(reading, changes);
}

Model *read_document(Pool *pool, const char *name, const Document *document,
                     const Revision *revision, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Syntax *syntax = syntax_parse(scratch, document, false, watch);
    syntax_link(syntax);
    Model *model = model_new(pool, name);
    Reader *reader = reader_new(scratch, syntax, model, watch);
    reader_run(reader);
    reader_build(reader);

    Script *script = NEW(model->pool, Script, 1);
    *script = (Script){
        model, .parameters = declared_names(model->pool, syntax, STATEMENT_SET, STATEMENT_PARAM),
        .objectives = declared_names(model->pool, syntax, STATEMENT_OBJECTIVE, STATEMENT_OBJECTIVE),
        .warning_count = model->info.warning_count};
    script->declared_sides = copy_sides(model->pool, model);
    model->script = script;
    const Variable *declared =
        COPY(scratch, Variable, model->variables, model->info.variable_count);
    Reading reading = {
        scratch,     revision, syntax, reader, model, script, {model, declared, script->parameters},
        .applied = 0};
    adjust(&reading);
    if (reading.stale.count > 0) {
        pool_free(model->pool);
        model = read_document(pool, name, document_spliced(scratch, document, reading.stale),
                              revision, watch);
    }
    pool_free(scratch);
    return model;
}

/* Puts a data file at the end of the model, before any `end;`. */
static Document *with_data(Pool *pool, const Document *document, const Source *source)
{
    const Document *data = document_of(pool, source);
    const char *end = syntax_find_end(document);
    const char *data_end = syntax_find_end(data);
    bool announced = token_is(token_in_data(data, data->text.bytes), "data");
    SpliceList splices = {0};
    PUSH(pool, splices,
         (Splice){{end, end},
                  announced ? "\n" : "\ndata;\n",
                  data,
                  {data->text.bytes, data_end},
                  data_end > data->text.bytes && data_end[-1] == '\n' ? "" : "\n"});
    return document_spliced(pool, document, splices);
}

static const Statement *overridden(const Syntax *syntax, const char *name)
{
    const char *family = pool_substring(syntax->pool, name, stem_length(name));
    const Statement *declared = syntax_find(syntax, &syntax->values, family);
    if (declared && declared->kind <= STATEMENT_PARAM) {
        return declared;
    }
    Suggestion suggestion = {.word = family};
    for (const char *const *known =
             declared_names(syntax->pool, syntax, STATEMENT_SET, STATEMENT_PARAM);
         *known; known++) {
        suggestion_consider(&suggestion, *known);
    }
    fail(SLT_ERROR_INPUT, "cannot set '%s': the model has no such parameter%s", name,
         did_you_mean(syntax->pool, suggestion.best));
}

/* NAME=VALUE is the edit `let NAME := VALUE`. */
static Document *with_override(Pool *pool, const Document *document, const char *setting,
                               Watch *watch)
{
    const char *value = strchr(setting, '=');
    if (!value || value == setting || !value[1]) {
        fail(SLT_ERROR_ARGUMENT, "a parameter is set as NAME=VALUE, not as '%s'", setting);
    }
    Pool *scratch = pool_new(pool);
    const Syntax *old = syntax_parse(scratch, document, false, watch);
    const char *name = pool_substring(scratch, setting, (size_t)(value++ - setting));
    Text text = text_new(pool);
    text_format(&text, "let %s := ", name);
    double number;
    if (overridden(old, name)->symbolic && !strchr("'\"", *value) &&
        number_scan(value, strlen(value), &number) < strlen(value)) {
        spell_string(&text, value, '\'');
    } else {
        text_add(&text, value);
    }
    const Source *source = typed_source(pool, "--set", text.bytes);
    const Syntax *edit = syntax_parse(scratch, document_of(scratch, source), true, watch);
    if (edit->statements.count != 1) {
        fail(SLT_ERROR_ARGUMENT, "'%s' is more than one value", value);
    }
    size_t adjustments;
    Document *revised = revise_document(pool, old, NULL, edit, &adjustments);
    pool_free(scratch);
    return revised;
}

/* NULL if the file is not a model without its overrides. */
static Model *read_as_it_stands(Pool *pool, const char *name, const Document *document,
                                Watch *watch)
{
    Guard guard;
    GUARD(&guard, NULL, NULL);
    Model *model = read_document(guard.scratch, name, document, NULL, watch);
    pool_adopt(pool, model->pool);
    guard_leave(&guard);
    return model;
}

Model *language_read(Pool *pool, const Source *sources, int source_count,
                     const char *const *parameters, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    const Document *document = document_of(scratch, &sources[0]);
    for (int i = 1; i < source_count; i++) {
        document = with_data(scratch, document, &sources[i]);
    }
    const Document *original = document;
    bool revised = parameters && *parameters;
    for (; parameters && *parameters; parameters++) {
        document = with_override(scratch, document, *parameters, watch);
    }
    Model *model =
        read_document(pool, sources[0].name, document, revised ? &(Revision){0} : NULL, watch);
    const Model *old = revised && has_pinned_side(model)
                           ? read_as_it_stands(scratch, sources[0].name, original, watch)
                           : NULL;
    if (old) {
        warn_of_pinned_sides(old, model);
    }
    pool_free(scratch);
    return model;
}
