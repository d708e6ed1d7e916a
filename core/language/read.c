/* Reads .slt text, with its data files and --set overrides, into a model. */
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
typedef struct ReadState {
    Pool *scratch;
    const Revision *revision;
    Syntax *syntax;
    Reader *reader;
    Model *model;
    Script *script;
    Adjuster adjuster;
    int applied;      /* actions */
    SpliceList stale; /* statements that the revision has left with nothing to act on */
} ReadState;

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

/* Whether a command that matches nothing may be dropped, because a revision removed its target.
 * With --set the original was never checked for typos, so only subscripted names qualify. */
static bool may_be_obsolete(const ReadState *state, const Action *action)
{
    const Document *document = state->syntax->document;
    const Statement *statement = action->statement;
    if (!state->revision || statement->nested || statement->indexing || !statement->name ||
        statement->kind == STATEMENT_DATA) {
        return false;
    }
    return state->revision->old ? document_source(document, action->at) != document->edit
                                : strchr(action->name, '[') != NULL;
}

/* Applies the actions of the statements that start before `end`. */
static void apply_actions(ReadState *state, const char *end)
{
    const Document *document = state->syntax->document;
    const ActionList *actions = &state->reader->actions;
    for (; state->applied < actions->count; state->applied++) {
        const Action *action = &actions->items[state->applied];
        if (action->at >= end) {
            return;
        }
        watch_check(state->reader->watch, "reading the model");
        if (action_apply(&state->adjuster, action)) {
            continue;
        }
        if (!may_be_obsolete(state, action)) {
            action_reject(&state->adjuster, document, state->scratch, action);
        }
        PUSH(state->scratch, state->stale, removal_of(document, action->statement));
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
static bool are_our_changes(const ReadState *state, const char *start)
{
    Text changes = text_new(state->scratch);
    changes_write(&changes, state->model, NULL);
    return changes.length == (size_t)(state->syntax->end - start) &&
           memcmp(changes.bytes, start, changes.length) == 0;
}

static void keep_text(const ReadState *state, const char *changes)
{
    const Document *document = state->syntax->document;
    Text text = text_new(state->model->pool);
    text_add_bytes(&text, document->text.bytes, (size_t)(changes - document->text.bytes));
    state->script->end = text.length;
    text_add(&text, state->syntax->end);
    state->script->text = text.bytes;
    state->script->outline = outline_of(text.pool, state->syntax, changes, state->model);
    const Model *old = state->revision ? state->revision->old : NULL;
    state->script->passages = passages_of(text.pool, document, old);
    if (old && places_of(old)) {
        state->model->places = places_of(old);
        model_retain(state->model->pool, places_of(old)->model);
    }
}

static void adjust(ReadState *state)
{
    Model *model = state->model;
    Script *script = state->script;
    const Revision *revision = state->revision;
    const char *end = state->syntax->end;
    bool edited = revision && revision->old;
    const char *changes = edited ? end - revision->adjustments : find_changes(state->syntax);
    apply_actions(state, changes);
    script->variables = model->variables;
    script->constraints = model->constraints;
    if (!edited && changes == end) {
        keep_text(state, end);
        return;
    }
    script->variables = COPY(model->pool, Variable, model->variables, model->info.variable_count);
    script->constraints =
        COPY(model->pool, Constraint, model->constraints, model->info.constraint_count);
    script->text = "";
    if (edited) {
        changes_carry(state->scratch, revision->old, revision->edit, model);
    }
    apply_actions(state, end);
    if (!edited && !are_our_changes(state, changes)) {
        changes = end;
        script->variables = model->variables;
        script->constraints = model->constraints;
    }
    keep_text(state, changes);
}

Model *read_document(Pool *pool, const char *name, const Document *document,
                     const Revision *revision, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Syntax *syntax = syntax_parse(scratch, document, false, watch);
    syntax_link(syntax);
    Model *model = model_new(pool, name);
    if (strncmp(document->text.bytes, LEFT_OUT_HEADING, strlen(LEFT_OUT_HEADING)) == 0) {
        const char *part = document->text.bytes + strlen(LEFT_OUT_HEADING);
        model->info.left_out = pool_substring(model->pool, part, strcspn(part, "\n"));
    }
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
    ReadState state = {
        scratch,     revision, syntax, reader, model, script, {model, declared, script->parameters},
        .applied = 0};
    adjust(&state);
    if (state.stale.count > 0) {
        pool_free(model->pool);
        model = read_document(pool, name, document_spliced(scratch, document, state.stale),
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
    const Source *source = typed_source(pool, OVERRIDE_SOURCE, text.bytes);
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
    const Model *old = revised && has_overridden_side(model)
                           ? read_as_it_stands(scratch, sources[0].name, original, watch)
                           : NULL;
    if (old) {
        warn_of_overridden_sides(old, model);
    }
    pool_free(scratch);
    return model;
}
