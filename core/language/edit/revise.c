/* Merges an edit into a model's text, leaving the rest as its author wrote it. */
#include "base/text/match.h"
#include "language/parse/token.h"
#include "language/script.h"
#include "language/spelling.h"

#include <string.h>

typedef struct Reviser {
    Pool *pool;
    const Syntax *old, *edit;
    const char *objective; /* the name of the one in use, or NULL */
    SpliceList splices;
    bool *removed; /* by old statement: replaced or removed */
    /* Where a new declaration of each kind goes. */
    const char *places[STATEMENT_CHECK + 1];
} Reviser;

static const char *line_end_after(const char *at)
{
    const char *rest = at + strspn(at, " \t");
    return *rest == '#' || *rest == '\n' ? strchrnul(rest, '\n') : at;
}

Splice removal_of(const Document *document, const Statement *statement)
{
    Span span = statement->span;
    while (span.start > document->text.bytes && strchr(" \t", span.start[-1])) {
        span.start--;
    }
    const char *rest = span.end + strspn(span.end, " \t");
    if (*rest == '\n' && (span.start == document->text.bytes || span.start[-1] == '\n')) {
        span.end = rest + 1;
    }
    return (Splice){.old = span};
}

static void remove_old(Reviser *reviser, int index)
{
    if (!reviser->removed[index]) {
        reviser->removed[index] = true;
        PUSH(reviser->pool, reviser->splices,
             removal_of(reviser->old->document, reviser->old->statements.items[index]));
    }
}

static void put(Reviser *reviser, Span old, const char *before, const Statement *statement,
                const char *after)
{
    Span span = statement->span;
    bool closed = span.end[-1] == ';' || (span.end[-1] == '}' && statement->body);
    PUSH(reviser->pool, reviser->splices,
         (Splice){old, before, reviser->edit->document, span,
                  closed ? after : pool_format(reviser->pool, ";%s", after)});
}

static void insert_line(Reviser *reviser, const char *at, const char *lead,
                        const Statement *statement)
{
    bool line_starts = at == reviser->old->document->text.bytes || at[-1] == '\n';
    put(reviser, (Span){at, at}, pool_format(reviser->pool, "%s%s", line_starts ? "" : "\n", lead),
        statement, line_starts ? "\n" : "");
}

/* After the last declaration of its own or an earlier kind, so variables and constraints keep
 * their numbers; and before any data section. */
static void find_places(Reviser *reviser)
{
    const StatementList *statements = &reviser->old->statements;
    for (int kind = 0; kind <= STATEMENT_CHECK; kind++) {
        reviser->places[kind] =
            statements->count > 0 ? statements->items[0]->span.start : reviser->old->end;
    }
    bool in_data = false;
    for (int i = 0; i < statements->count; i++) {
        const Statement *statement = statements->items[i];
        in_data |= strcmp(statement->keyword, "data") == 0;
        int first = statement->kind == STATEMENT_PARAM ? STATEMENT_SET : (int)statement->kind;
        for (int kind = first; kind <= STATEMENT_CHECK; kind++) {
            if (!in_data || kind == (int)statement->kind) {
                reviser->places[kind] = line_end_after(statement->span.end);
            }
        }
    }
}

/* Whether an old command or data statement would undo a new declaration of its target. */
static bool overrides(const Statement *command, const Statement *declaration)
{
    switch (command->kind) {
    case STATEMENT_DATA:
    case STATEMENT_LET:
        return declaration->kind <= STATEMENT_VAR &&
               (declaration->value ||
                (declaration->kind == STATEMENT_VAR && declaration->fallback));
    case STATEMENT_FIX:
    case STATEMENT_BOUND:
        return declaration->kind == STATEMENT_VAR;
    case STATEMENT_DROP:
    case STATEMENT_MOVE:
        return declaration->kind == STATEMENT_CONSTRAINT;
    default:
        return false;
    }
}

static const Statement *declared_in(const Syntax *syntax, const NameTable *table, const char *name)
{
    int index = declaring_index(table, name);
    return index >= 0 ? syntax->statements.items[index] : NULL;
}

static bool is_removed(const Reviser *reviser, const NameTable *old_table,
                       const NameTable *new_table, const char *name)
{
    int index = declaring_index(old_table, name);
    return index >= 0 && reviser->removed[index] && !declared_in(reviser->edit, new_table, name);
}

/* Removes the commands and data of what was deleted, and those that would undo a declaration. */
static void remove_superseded(Reviser *reviser)
{
    const Syntax *old = reviser->old;
    const Syntax *edit = reviser->edit;
    for (int i = 0; i < old->statements.count; i++) {
        const Statement *command = old->statements.items[i];
        if (is_declaration(command) || !command->name) {
            continue;
        }
        bool rows = command->kind >= STATEMENT_WEIGHT;
        bool objective = command->kind == STATEMENT_CHOOSE_OBJECTIVE;
        const NameTable *old_table = objective ? &old->objectives
                                     : rows    ? &old->rows
                                               : &old->values;
        const NameTable *new_table = objective ? &edit->objectives
                                     : rows    ? &edit->rows
                                               : &edit->values;
        const Statement *declaration = declared_in(edit, new_table, command->name);
        if (declaration ? overrides(command, declaration)
                        : is_removed(reviser, old_table, new_table, command->name)) {
            remove_old(reviser, i);
        }
    }
}

static void declare(Reviser *reviser, const Statement *statement)
{
    const Syntax *old = reviser->old;
    bool objective = statement->kind == STATEMENT_OBJECTIVE;
    const NameTable *table = objective                                 ? &old->objectives
                             : statement->kind == STATEMENT_CONSTRAINT ? &old->rows
                                                                       : &old->values;
    int index = names_find(table, statement->name, strlen(statement->name));
    /* A model has one objective, so a new one takes its place whatever its name. */
    if (objective && reviser->objective) {
        int used = declaring_index(table, reviser->objective);
        if (index >= 0 && index != used) {
            remove_old(reviser, index);
        }
        index = used;
    }
    if (index < 0 || reviser->removed[index]) {
        insert_line(reviser, reviser->places[statement->kind], "", statement);
    } else {
        reviser->removed[index] = true;
        put(reviser, old->statements.items[index]->span, "", statement, "");
    }
}

static bool delete_matches(Reviser *reviser, const char *name, MatchRule rule, StatementKind first,
                           StatementKind last)
{
    bool found = false;
    for (int i = 0; i < reviser->old->statements.count; i++) {
        const Statement *statement = reviser->old->statements.items[i];
        if (statement->kind >= first && statement->kind <= last &&
            name_matches(rule, name, statement->name)) {
            remove_old(reviser, i);
            found = true;
        }
    }
    return found;
}

static void delete_named(Reviser *reviser, const char *name, const char *at)
{
    const Syntax *old = reviser->old;
    for (MatchRule rule = MATCH_FAMILY; rule <= MATCH_NUMBERED; rule++) {
        if (delete_matches(reviser, name, rule, STATEMENT_CONSTRAINT, STATEMENT_CONSTRAINT) ||
            delete_matches(reviser, name, rule, STATEMENT_SET, STATEMENT_OBJECTIVE)) {
            return;
        }
    }
    if (declared_in(old, &old->rows, name) || declared_in(old, &old->values, name)) {
        reject_at(
            reviser->edit->document, at,
            "one member of a family cannot be deleted; 'drop' a constraint, or 'fix' a variable");
    }
    Suggestion suggestion = {.word = name};
    for (int i = 0; i < old->statements.count; i++) {
        if (is_declaration(old->statements.items[i])) {
            suggestion_consider(&suggestion, old->statements.items[i]->name);
        }
    }
    reject_at(reviser->edit->document, at, "nothing is declared as '%s'%s", name,
              did_you_mean(reviser->pool, suggestion.best));
}

static bool is_literal(const Node *node)
{
    return node->kind == NODE_NUMBER || node->kind == NODE_STRING;
}

/* The name that a target spells, if its subscripts are literal or bare words; else NULL. */
static const char *target_name(const Reviser *reviser, const Node *target)
{
    Atom tuple[LIMIT_DIMENSION];
    for (int i = 0; i < target->count; i++) {
        const Node *subscript = target->children[i];
        if (i == LIMIT_DIMENSION ||
            !(is_literal(subscript) || (subscript->kind == NODE_NAME && subscript->count == 0))) {
            return NULL;
        }
        tuple[i] = subscript->kind == NODE_NUMBER ? (Atom){NULL, subscript->number}
                                                  : (Atom){subscript->text, 0};
    }
    Text name = text_new(reviser->pool);
    spell_member(&name, target->text, tuple, target->count);
    return name.bytes;
}

static void delete_targets(Reviser *reviser, const Statement *statement)
{
    for (int i = 0; i < statement->targets->count; i++) {
        const Node *target = statement->targets->children[i];
        const char *name = target_name(reviser, target);
        if (!name) {
            reject_at(reviser->edit->document, target->at,
                      "'delete' takes a name as it is declared");
        }
        delete_named(reviser, name, target->at);
    }
}

/* True if the value reads the same in a data section, which has no brackets or loose signs. */
static bool has_plain_value(const Syntax *syntax, const Statement *let)
{
    if (!is_literal(let->value)) {
        return false;
    }
    Token token = token_in_data(syntax->document, let->value_span.start);
    return token.kind != TOKEN_WORD && token.end == let->value_span.end;
}

static void replace_value(Reviser *reviser, Span old, const char *before, const Statement *let)
{
    PUSH(reviser->pool, reviser->splices,
         (Splice){old, before, reviser->edit->document, let->value_span, ""});
}

/* Gives a scalar its new value wherever the text gave it one. */
static void set_in_place(Reviser *reviser, const Statement *declaration, const Statement *let)
{
    bool in_data = false;
    for (int i = 0; i < reviser->old->statements.count; i++) {
        const Statement *statement = reviser->old->statements.items[i];
        if (!statement->name || strcmp(statement->name, declaration->name) != 0) {
            continue;
        }
        if (statement->kind == STATEMENT_DATA && statement->value_span.start) {
            replace_value(reviser, statement->value_span, "", let);
            in_data = true;
        } else if (statement->kind == STATEMENT_LET) {
            remove_old(reviser, i);
        }
    }
    const char *semicolon = declaration->span.end - 1;
    if (!in_data) {
        bool valued = declaration->value_span.start != NULL;
        replace_value(reviser, valued ? declaration->value_span : (Span){semicolon, semicolon},
                      valued ? "" : " := ", let);
    }
}

static bool assigns_in(const StatementList *block, const char *name, bool top)
{
    for (int i = 0; block && i < block->count; i++) {
        const Statement *statement = block->items[i];
        bool assigns =
            !top && statement->kind == STATEMENT_LET && strcmp(statement->name, name) == 0;
        if (assigns || assigns_in(statement->body, name, false) ||
            assigns_in(statement->otherwise, name, false)) {
            return true;
        }
    }
    return false;
}

static bool is_alone_on_its_target(const Syntax *edit, const Statement *let)
{
    int count = 0;
    for (int i = 0; i < edit->statements.count; i++) {
        const Statement *other = edit->statements.items[i];
        count += other->name && strcmp(other->name, let->name) == 0;
    }
    return count == 1 && !assigns_in(&edit->statements, let->name, true);
}

static void assign(Reviser *reviser, const Statement *declaration, const Statement *let)
{
    const Syntax *old = reviser->old;
    bool plain = has_plain_value(reviser->edit, let) && !let->indexing &&
                 is_alone_on_its_target(reviser->edit, let);
    if (plain && declaration->kind == STATEMENT_PARAM && !declaration->indexing &&
        let->targets->children[0]->count == 0 && !assigns_in(&old->statements, let->name, true)) {
        set_in_place(reviser, declaration, let);
        return;
    }
    /* An earlier `let` of the same member goes, if no later command can have used its value. */
    for (int i = old->statements.count - 1; plain && i >= 0; i--) {
        const Statement *earlier = old->statements.items[i];
        if (earlier->kind != STATEMENT_LET || earlier->indexing) {
            break;
        }
        if (strcmp(earlier->name, let->name) == 0) {
            remove_old(reviser, i);
        }
        plain = is_literal(earlier->value);
    }
    insert_line(reviser, old->end, "", let);
}

/* The set or parameter that a `let` assigns, or NULL. */
static const Statement *assigned_by(const Reviser *reviser, const Statement *statement)
{
    if (statement->kind != STATEMENT_LET) {
        return NULL;
    }
    const char *name = statement->targets->children[0]->text;
    const Statement *declared = syntax_find(reviser->edit, &reviser->edit->values, name);
    declared = declared ? declared : syntax_find(reviser->old, &reviser->old->values, name);
    return declared && declared->kind <= STATEMENT_PARAM ? declared : NULL;
}

static bool names_objective(const Reviser *reviser, const Statement *statement)
{
    const Syntax *old = reviser->old;
    bool switches = statement->kind == STATEMENT_DROP || statement->kind == STATEMENT_RESTORE;
    return switches && statement->name && !syntax_find(old, &old->rows, statement->name) &&
           syntax_find(old, &old->objectives, statement->name);
}

/* `drop` and `restore` of an objective replace those before them. */
static void switch_objective(Reviser *reviser, const Statement *statement)
{
    for (int i = 0; i < reviser->old->statements.count; i++) {
        const Statement *earlier = reviser->old->statements.items[i];
        bool choice = earlier->kind == STATEMENT_CHOOSE_OBJECTIVE;
        bool same = earlier->name && strcmp(earlier->name, statement->name) == 0;
        if (statement->kind == STATEMENT_CHOOSE_OBJECTIVE
                ? choice
                : same && (choice || names_objective(reviser, earlier))) {
            remove_old(reviser, i);
        }
    }
    if (statement->kind != STATEMENT_RESTORE) {
        insert_line(reviser, reviser->old->end, "", statement);
    }
}

/* False for a statement that only adjusts the model. */
static bool merge_statement(Reviser *reviser, const Statement *statement)
{
    const Statement *assigned = assigned_by(reviser, statement);
    if (is_declaration(statement)) {
        declare(reviser, statement);
    } else if (assigned) {
        assign(reviser, assigned, statement);
    } else if (statement->kind == STATEMENT_DELETE) {
        delete_targets(reviser, statement);
    } else if (statement->kind == STATEMENT_CHECK) {
        insert_line(reviser, reviser->places[STATEMENT_CHECK], "", statement);
    } else if (statement->kind == STATEMENT_CHOOSE_OBJECTIVE ||
               names_objective(reviser, statement)) {
        switch_objective(reviser, statement);
    } else if (statement->kind == STATEMENT_DATA) {
        insert_line(reviser, reviser->old->end, "data; ", statement);
    } else if (statement->body) {
        insert_line(reviser, reviser->old->end, "", statement);
    } else {
        return statement->kind < STATEMENT_LET;
    }
    return true;
}

Document *revise_document(Pool *pool, const Syntax *old, const char *objective, const Syntax *edit,
                          size_t *adjustments)
{
    Pool *scratch = pool_new(pool);
    Reviser reviser = {scratch, old, edit, objective,
                       .removed = NEW(scratch, bool, old->statements.count)};
    find_places(&reviser);
    StatementList rest = {0};
    for (int i = 0; i < edit->statements.count; i++) {
        if (!merge_statement(&reviser, edit->statements.items[i])) {
            PUSH(scratch, rest, edit->statements.items[i]);
        }
    }
    remove_superseded(&reviser);
    *adjustments = 0;
    for (int i = 0; i < rest.count; i++) {
        Span span = rest.items[i]->span;
        put(&reviser, (Span){old->end, old->end}, "\n", rest.items[i], "");
        *adjustments += 1 + (size_t)(span.end - span.start) + (span.end[-1] != ';');
    }
    Document *revised = document_spliced(pool, old->document, reviser.splices);
    pool_free(scratch);
    return revised;
}
