/* Data statements: lists, tables, slices, and tables of several parameters. */
#include "language/evaluate/reader.h"
#include "language/parse/token.h"

#include <math.h>
#include <string.h>

typedef struct DataReader {
    Reader *reader;
    const Statement *statement;
    Token token;
    bool after_comma;
    Statement *target;
    Set *set; /* being filled; NULL for a parameter or a variable */
    /* The template: the next record fills the tuple's open components. */
    int dimension, open_count;
    int open[LIMIT_DIMENSION];
    Atom tuple[LIMIT_DIMENSION];
    bool transposed;
    Node place; /* for the count of steps */
} DataReader;

typedef LIST(Atom) AtomList;

static void advance(DataReader *data)
{
    reader_step(data->reader, &data->place);
    const Document *document = data->reader->document;
    data->token = token_in_data(document, data->token.end);
    data->after_comma = data->token.kind == ',';
    while (data->token.kind == ',') {
        data->token = token_in_data(document, data->token.end);
    }
}

static bool take(DataReader *data, int kind)
{
    bool found = data->token.kind == kind;
    if (found) {
        advance(data);
    }
    return found;
}

static bool take_assign(DataReader *data)
{
    return take(data, TOKEN_ASSIGN) || take(data, '=');
}

static bool at_end(const DataReader *data)
{
    return data->token.kind == ';' || data->token.start >= data->statement->span.end;
}

static bool at_atom(const DataReader *data)
{
    int kind = data->token.kind;
    return !at_end(data) && kind >= TOKEN_WORD && kind <= TOKEN_NUMBER;
}

static Atom take_atom(DataReader *data, const char *wanted)
{
    Reader *reader = data->reader;
    Token token = data->token;
    if (!at_atom(data)) {
        reject_token(reader->document, token, wanted);
    }
    advance(data);
    if (token.kind == TOKEN_NUMBER) {
        return (Atom){NULL, token.number};
    }
    reader->name.length = 0;
    token_add_text(&reader->name, token);
    if (token.kind == TOKEN_WORD &&
        (strpbrk(reader->name.bytes, "{}") || strstr(reader->name.bytes, ".."))) {
        reject_at(
            reader->document, token.start,
            "data takes no braces or ranges; list the members, or put this in the declaration");
    }
    return (Atom){syntax_intern(reader->syntax, reader->name.bytes, reader->name.length), 0};
}

static Statement *take_declared(DataReader *data, bool of_set)
{
    const Syntax *syntax = data->reader->syntax;
    Token token = data->token;
    const char *name = take_atom(data, "a name").text;
    if (!name) {
        reject_token(syntax->document, token, "a name");
    }
    Statement *declared = syntax_find(syntax, &syntax->values, name);
    if (!declared) {
        reject_undeclared(syntax, token.start, name);
    }
    if ((declared->kind == STATEMENT_SET) != of_set) {
        reject_at(syntax->document, token.start, "'%s' is %s set", name, of_set ? "not a" : "a");
    }
    return declared;
}

static void open_all(DataReader *data, int dimension)
{
    data->dimension = data->open_count = dimension;
    for (int i = 0; i < dimension; i++) {
        data->open[i] = i;
    }
}

/* After the opening bracket: [a,*,*] or (a,*). */
static void take_template(DataReader *data, int close)
{
    const char *at = data->token.start;
    int count = 0;
    data->open_count = 0;
    data->transposed = false;
    for (; count < data->dimension && data->token.kind != close; count++) {
        if (take(data, '*')) {
            data->open[data->open_count++] = count;
        } else {
            data->tuple[count] = take_atom(data, "a member or '*'");
        }
    }
    if (count < data->dimension || !take(data, close)) {
        reject_at(data->reader->document, at, "'%s' needs %d item%s in these brackets",
                  data->target->name, data->dimension, data->dimension == 1 ? "" : "s");
    }
}

static void take_labels(DataReader *data, int first, int count)
{
    for (int i = first; i < first + count; i++) {
        data->tuple[data->open[i]] = take_atom(data, "another subscript");
    }
}

static void add_member(DataReader *data, const char *at)
{
    if (!set_add(data->set, data->tuple)) {
        reject_at(data->reader->document, at, "the member %s is given twice",
                  reader_spell(data->reader, "", data->tuple, data->dimension));
    }
}

static void give_start(DataReader *data, const Statement *variable, int dimension, Atom value,
                       const char *at)
{
    Reader *reader = data->reader;
    if (value.text || !isfinite(value.number)) {
        reject_at(reader->document, at, "a start must be a finite number");
    }
    const char *name = reader_spell(reader, variable->name, data->tuple, dimension);
    reader_add_action(reader, (Action){STATEMENT_LET, name, .value = value.number,
                                       .statement = data->statement, .at = at});
}

static void take_value(DataReader *data, Statement *target)
{
    Reader *reader = data->reader;
    Token token = data->token;
    if (token.kind == TOKEN_NUMBER && !data->after_comma) {
        reject_decimal_comma(reader->document, token.end);
    }
    if (at_end(data)) {
        reject_at(reader->document, token.start, "the data ends before the value of %s",
                  reader_spell(reader, target->name, data->tuple, data->dimension));
    }
    Atom value = take_atom(data, "a value");
    if (token_is(token, ".")) {
        return;
    }
    if (target->kind == STATEMENT_VAR) {
        give_start(data, target, data->dimension, value, token.start);
        return;
    }
    const Cells *given = &store_of(reader, target)->given;
    int earlier = tuples_find(&given->keys, data->tuple);
    if (earlier >= 0 && given->cells.items[earlier].at > data->statement->span.start) {
        reject_at(reader->document, token.start, "%s is given twice",
                  reader_spell(reader, target->name, data->tuple, data->dimension));
    }
    store_give(reader, target, data->tuple, (Cell){.at = token.start, .atom = value});
}

static void take_entry(DataReader *data)
{
    Token token = data->token;
    if (!data->set) {
        take_value(data, data->target);
    } else if (token_is(token, "+") || token_is(token, "-")) {
        advance(data);
        if (*token.start == '+') {
            add_member(data, token.start);
        }
    } else {
        reject_token(data->reader->document, token, "'+' or '-'");
    }
}

/* After the first colon. A table may have several lines of column labels, each after a colon. */
static void take_table(DataReader *data)
{
    const char *at = data->token.start;
    AtomList labels = {0};
    int lines = 0;
    int columns = 0;
    do {
        while (at_atom(data)) {
            Atom label = take_atom(data, "a column");
            PUSH(data->reader->pool, labels, label);
        }
        columns = lines++ == 0 ? labels.count : columns;
    } while (labels.count == lines * columns && take(data, ':'));
    if (columns == 0 || labels.count != lines * columns || !take_assign(data)) {
        reject_token(data->reader->document, data->token, "the table's columns, and then ':='");
    }
    int row_labels = data->open_count - lines;
    if (row_labels < 1) {
        reject_at(data->reader->document, at,
                  "a table fills at least two subscripts, but '%s' has %d open here",
                  data->target->name, data->open_count);
    }
    while (at_atom(data)) {
        take_labels(data, data->transposed ? lines : 0, row_labels);
        for (int column = 0; column < columns; column++) {
            for (int line = 0; line < lines; line++) {
                int component = data->open[line + (data->transposed ? 0 : row_labels)];
                data->tuple[component] = labels.items[line * columns + column];
            }
            take_entry(data);
        }
    }
    pool_release(labels.items);
}

static bool take_transposition(DataReader *data)
{
    const Document *document = data->reader->document;
    Token word = token_in_data(document, data->token.end);
    if (data->token.kind != '(' || !token_is(word, "tr") ||
        token_in_data(document, word.end).kind != ')') {
        return false;
    }
    for (int i = 0; i < 3; i++) {
        advance(data);
    }
    data->transposed = true;
    return true;
}

static void take_bracketed(DataReader *data)
{
    const char *at = data->token.start;
    advance(data);
    take_template(data, data->set ? ')' : ']');
    if (data->open_count > 0) {
        return;
    }
    if (data->set) {
        add_member(data, at);
    } else {
        take_assign(data);
        take_value(data, data->target);
    }
    open_all(data, data->dimension);
}

static void take_records(DataReader *data)
{
    while (!at_end(data)) {
        const char *at = data->token.start;
        if (take_transposition(data)) {
            if (take(data, ':') || at_atom(data)) {
                take_table(data);
            }
        } else if (take(data, ':')) {
            take_table(data);
        } else if (data->token.kind == (data->set ? '(' : '[')) {
            take_bracketed(data);
        } else if (!take_assign(data)) {
            take_labels(data, 0, data->open_count);
            if (data->set) {
                add_member(data, at);
            } else {
                take_value(data, data->target);
            }
        }
    }
}

static void give_set(DataReader *data, Statement *declaration, const Atom *subscripts, Set set)
{
    Cell cell = cell_for_set(data->reader->pool, declaration, set);
    cell.at = data->statement->name_at;
    store_give(data->reader, declaration, subscripts, cell);
}

static void take_set_data(DataReader *data)
{
    Statement *target = data->target = take_declared(data, true);
    open_all(data, subscript_count(target));
    if (data->dimension > 0) {
        if (!take(data, '[')) {
            reject_token(data->reader->document, data->token, "the set's subscripts");
        }
        take_template(data, ']');
        if (data->open_count > 0) {
            reject_at(data->reader->document, data->statement->name_at,
                      "a set's subscript cannot be '*'");
        }
    }
    Atom subscripts[LIMIT_DIMENSION];
    memcpy(subscripts, data->tuple, sizeof subscripts);
    Set set = set_new(data->reader, target->dimension);
    data->set = &set;
    open_all(data, target->dimension);
    take_records(data);
    data->set = NULL;
    give_set(data, target, subscripts, set);
}

static void give_default(DataReader *data, Statement *target, Atom value)
{
    if (target->kind == STATEMENT_VAR) {
        give_start(data, target, 0, value, data->statement->name_at);
        return;
    }
    Store *store = store_of(data->reader, target);
    store->has_default = true;
    store->data_default = value;
    store_touch(data->reader, store);
}

static bool take_default(DataReader *data, Atom *value)
{
    if (!token_is(data->token, "default")) {
        return false;
    }
    advance(data);
    *value = take_atom(data, "a default value");
    return true;
}

static StatementList take_columns(DataReader *data, const Statement *set, const Atom *fallback)
{
    const Document *document = data->reader->document;
    StatementList columns = {0};
    open_all(data, set ? set->dimension : 0);
    do {
        const char *at = data->token.start;
        Statement *column = take_declared(data, false);
        if (data->dimension == 0) {
            open_all(data, subscript_count(column));
        }
        if (subscript_count(column) != data->dimension || data->dimension == 0) {
            reject_at(document, at, "'%s' has %d subscripts, which does not fit this table",
                      column->name, subscript_count(column));
        }
        if (fallback) {
            give_default(data, column, *fallback);
        }
        PUSH(data->reader->pool, columns, column);
    } while (!take_assign(data));
    return columns;
}

/* param : [SET :] p q := rows. The rows' labels also become the set. */
static void take_parameter_table(DataReader *data, const Atom *fallback)
{
    const Document *document = data->reader->document;
    Statement *named_set = NULL;
    if (token_in_data(document, data->token.end).kind == ':') {
        named_set = take_declared(data, true);
        if (named_set->indexing) {
            reject_token(document, data->token, "the set's subscripts");
        }
        advance(data);
    }
    StatementList columns = take_columns(data, named_set, fallback);
    Set set = set_new(data->reader, data->dimension);
    data->set = &set;
    data->target = columns.items[0];
    while (!at_end(data)) {
        const char *at = data->token.start;
        if (take(data, '[')) {
            take_template(data, ']');
        }
        take_labels(data, 0, data->open_count);
        add_member(data, at);
        for (int i = 0; i < columns.count; i++) {
            take_value(data, columns.items[i]);
        }
    }
    data->set = NULL;
    if (named_set) {
        give_set(data, named_set, data->tuple, set);
    } else {
        set_release(set);
    }
}

void reader_take_data(Reader *reader, const Statement *statement)
{
    const char *at = statement->name_at;
    DataReader data = {reader, statement, {TOKEN_END, at, at, 0}, .place = {.at = at}};
    advance(&data);
    if (strcmp(statement->keyword, "set") == 0) {
        take_set_data(&data);
        return;
    }
    Atom fallback;
    bool has_default = take_default(&data, &fallback);
    if (take(&data, ':')) {
        take_parameter_table(&data, has_default ? &fallback : NULL);
        return;
    }
    data.target = take_declared(&data, false);
    if (take_default(&data, &fallback) || has_default) {
        give_default(&data, data.target, fallback);
    }
    open_all(&data, subscript_count(data.target));
    take_records(&data);
}
