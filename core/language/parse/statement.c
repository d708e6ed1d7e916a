/* Parses a statement by its keyword. Data is only delimited here, and read once dimensions are
 * known. */
#include "base/text/match.h"
#include "language/parse/parser.h"

#include <string.h>

typedef struct Keyword {
    const char *word;
    StatementKind kind;
    bool reserved; /* a constraint of this name needs `subject to` */
} Keyword;

static const Keyword KEYWORDS[] = {
    {"var", STATEMENT_VAR, true},
    {"subject", STATEMENT_CONSTRAINT, false},
    {"s.t.", STATEMENT_CONSTRAINT, true},
    {"subj", STATEMENT_CONSTRAINT, false},
    {"param", STATEMENT_PARAM, true},
    {"set", STATEMENT_SET, true},
    {"minimize", STATEMENT_OBJECTIVE, true},
    {"maximize", STATEMENT_OBJECTIVE, true},
    {"minimise", STATEMENT_OBJECTIVE, true},
    {"maximise", STATEMENT_OBJECTIVE, true},
    {"check", STATEMENT_CHECK, true},
    {"data", STATEMENT_DATA_MODE, false},
    {"model", STATEMENT_DATA_MODE, false},
    {"let", STATEMENT_LET, false},
    {"fix", STATEMENT_FIX, false},
    {"unfix", STATEMENT_UNFIX, false},
    {"for", STATEMENT_FOR, true},
    {"if", STATEMENT_IF, true},
    {"objective", STATEMENT_CHOOSE_OBJECTIVE, false},
    {"delete", STATEMENT_DELETE, false},
    {"hard", STATEMENT_HARD, false},
    {"soft", STATEMENT_SOFT, false},
    {"weight", STATEMENT_WEIGHT, false},
    {"drop", STATEMENT_DROP, false},
    {"restore", STATEMENT_RESTORE, false},
    {"bound", STATEMENT_BOUND, false},
    {"move", STATEMENT_MOVE, false},
    {"solve", STATEMENT_SKIPPED, false},
    {"display", STATEMENT_SKIPPED, true},
    {"printf", STATEMENT_SKIPPED, true},
    {"print", STATEMENT_SKIPPED, true},
    {"option", STATEMENT_SKIPPED, false},
    {"options", STATEMENT_SKIPPED, false},
    {"expand", STATEMENT_SKIPPED, false},
    {"show", STATEMENT_SKIPPED, false},
    {"write", STATEMENT_SKIPPED, false},
    {"close", STATEMENT_SKIPPED, false},
    {"suffix", STATEMENT_SKIPPED, false},
    {"reset", STATEMENT_SKIPPED, false},
};

/* AMPL statements that would change the model in ways that we do not follow. */
static const char *const REFUSED[] = {
    "arc",  "break",   "call",  "commands", "continue",  "environ", "function", "include", "load",
    "node", "problem", "purge", "read",     "redeclare", "repeat",  "shell",    "table",   "update",
};

static bool starts_constraint(const Parser *parser)
{
    Token next = parser_peek(parser);
    if (next.kind == TOKEN_STRING) { /* an alias */
        next = token_at(parser->document, next.end);
    }
    if (next.kind == '{') {
        next = parser_past_brackets(parser, next);
    }
    return next.kind == ':' || (next.kind == '[' && next.start == parser->token.end);
}

static const Keyword *keyword_at(const Parser *parser)
{
    for (int i = 0; i < LENGTH(KEYWORDS); i++) {
        if (token_is(parser->token, KEYWORDS[i].word)) {
            return KEYWORDS[i].reserved || !starts_constraint(parser) ? &KEYWORDS[i] : NULL;
        }
    }
    return NULL;
}

static _Noreturn void reject_statement(Parser *parser)
{
    Token word = parser->token;
    if (word.kind != TOKEN_WORD) {
        reject_token(parser->document, word, "a statement");
    }
    Suggestion suggestion = {.word = parser_text(parser, word)};
    for (int i = 0; i < LENGTH(REFUSED); i++) {
        if (token_is(word, REFUSED[i])) {
            reject_at(parser->document, word.start, "the statement '%s' is not supported",
                      REFUSED[i]);
        }
    }
    if (syntax_find(parser->syntax, &parser->syntax->values, suggestion.word)) {
        reject_at(parser->document, word.start,
                  "a constraint needs a name, as in 'subject to name: %s ...'", suggestion.word);
    }
    for (int i = 0; i < LENGTH(KEYWORDS); i++) {
        suggestion_consider(&suggestion, KEYWORDS[i].word);
    }
    const char *best = token_is(word, "min")   ? "minimize"
                       : token_is(word, "max") ? "maximize"
                                               : suggestion.best;
    reject_at(parser->document, word.start, "no statement begins with '%s'%s", suggestion.word,
              did_you_mean(parser->syntax->pool, best));
}

/* Moves to the semicolon, and returns the last token before it. */
static Token skip_to_semicolon(Parser *parser)
{
    Token last = {TOKEN_END, parser->consumed, parser->consumed, 0};
    Token token = token_in_data(parser->document, last.end);
    for (; token.kind != ';' && token.kind != TOKEN_END;
         token = token_in_data(parser->document, last.end)) {
        last = token;
        parser_count_token(parser);
    }
    parser_move(parser, last.end);
    return last;
}

static bool is_data(Parser *parser, const Statement *statement)
{
    if (statement->kind > STATEMENT_VAR || parser->section == SECTION_MODEL) {
        return false;
    }
    return parser->section == SECTION_DATA || parser->token.kind != TOKEN_WORD ||
           token_is(parser->token, "default") ||
           syntax_find(parser->syntax, &parser->syntax->values, parser_text(parser, parser->token));
}

static void delimit_data(Parser *parser, Statement *statement)
{
    Token first = parser->token;
    statement->kind = STATEMENT_DATA;
    statement->name_at = first.start;
    if (first.kind == TOKEN_BACKQUOTED ||
        (first.kind == TOKEN_WORD && !token_is(first, "default"))) {
        statement->name = parser_text(parser, first);
    }
    Token last = skip_to_semicolon(parser);
    if (last.start > first.start) {
        statement->value_span = (Span){last.start, last.end};
    }
    parser_finish(parser, statement);
}

static void switch_section(Parser *parser, Statement *statement)
{
    bool data = strcmp(statement->keyword, "data") == 0;
    if (parser->token.kind != ';' && parser->token.kind != TOKEN_END) {
        reject_at(parser->document, parser->token.start,
                  "expected ';': reading another file with '%s' is not supported%s",
                  statement->keyword, data ? "; name it with --data" : "");
    }
    parser->section = data ? SECTION_DATA : SECTION_MODEL;
    parser_finish(parser, statement);
}

static void take_keyword(Parser *parser, Statement *statement)
{
    const Keyword *keyword = keyword_at(parser);
    bool named = parser->token.kind == TOKEN_WORD || parser->token.kind == TOKEN_BACKQUOTED;
    if (!keyword && (!named || !starts_constraint(parser))) {
        reject_statement(parser);
    }
    statement->kind = keyword ? keyword->kind : STATEMENT_CONSTRAINT;
    statement->keyword = statement->kind == STATEMENT_CONSTRAINT ? "subject to" : keyword->word;
    if (statement->kind == STATEMENT_OBJECTIVE) {
        statement->maximize = strncmp(statement->keyword, "max", strlen("max")) == 0;
        statement->keyword = statement->maximize ? "maximize" : "minimize";
    }
    if (keyword) {
        bool wants_to = strncmp(keyword->word, "subj", strlen("subj")) == 0;
        parser_advance(parser);
        if (wants_to && !parser_take_word(parser, "to")) {
            reject_token(parser->document, parser->token, "'to'");
        }
    }
}

static void check_place(const Parser *parser, const Statement *statement)
{
    bool top_only = statement->kind < STATEMENT_SKIPPED || statement->kind == STATEMENT_DELETE;
    if (statement->nested && top_only) {
        reject_at(parser->document, statement->span.start, "'%s' cannot stand inside 'for' or 'if'",
                  statement->keyword);
    }
    if (strcmp(statement->keyword, "reset") == 0 &&
        (parser->is_edit || parser->syntax->values.count > 0)) {
        reject_at(parser->document, statement->span.start,
                  "'reset' after a declaration is not supported");
    }
    if (statement->kind == STATEMENT_DELETE && !parser->is_edit) {
        reject_at(parser->document, statement->span.start,
                  "'delete' is for edits; in a file, take the declaration out, or use 'drop'");
    }
}

Statement *parse_statement(Parser *parser)
{
    Statement *statement = syntax_alloc(parser->syntax, sizeof *statement);
    statement->span.start = parser->token.start;
    statement->nested = parser->nesting > 0;
    if (!statement->nested) {
        PUSH(parser->syntax->pool, parser->syntax->statements, statement);
    }
    take_keyword(parser, statement);
    check_place(parser, statement);
    if (is_data(parser, statement)) {
        delimit_data(parser, statement);
        return statement;
    }
    if (parser->section == SECTION_DATA) {
        parser->section = SECTION_AFTER_DATA;
    }
    int scope = parser->dummy_count;
    if (is_declaration(statement)) {
        parse_declaration(parser, statement);
    } else if (statement->kind == STATEMENT_DATA_MODE) {
        switch_section(parser, statement);
    } else if (statement->kind == STATEMENT_SKIPPED) {
        skip_to_semicolon(parser);
        parser_finish(parser, statement);
    } else {
        parse_command(parser, statement);
    }
    parser->dummy_count = scope;
    return statement;
}

static bool ends_text(const Document *document, Token token)
{
    if (!token_is(token, "end") && !token_is(token, "quit") && !token_is(token, "exit")) {
        return token.kind == TOKEN_END;
    }
    int next = token_at(document, token.end).kind;
    return next == ';' || next == TOKEN_END;
}

const char *syntax_find_end(const Document *document)
{
    Token token = token_in_data(document, document->text.bytes);
    for (bool first = true; token.kind != TOKEN_END && !(first && ends_text(document, token));) {
        first = token.kind == ';' || (token.kind == TOKEN_WORD && token.end[-1] == '}');
        token = token_in_data(document, token.end);
    }
    return token.start;
}

Syntax *syntax_parse(Pool *pool, const Document *document, bool is_edit, Watch *watch)
{
    Syntax *syntax = NEW(pool, Syntax, 1);
    *syntax = (Syntax){.pool = pool, .document = document};
    Parser parser = {syntax, document, watch, .is_edit = is_edit, .scratch = text_new(pool)};
    parser_move(&parser, document->text.bytes);
    while (!ends_text(document, parser.token)) {
        if (!parser_take(&parser, ';')) {
            parse_statement(&parser);
        }
    }
    syntax->end = parser.token.start;
    return syntax;
}
