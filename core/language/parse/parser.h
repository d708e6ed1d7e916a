/* What the parts of the parser share. */
#ifndef LANGUAGE_PARSE_PARSER_H
#define LANGUAGE_PARSE_PARSER_H

#include "language/parse/syntax.h"
#include "language/parse/token.h"

/* From the loosest binding to the tightest. */
typedef enum Precedence {
    BINDS_OR,
    BINDS_AND,
    BINDS_COMPARE,
    BINDS_UNION, /* an expression from here on has no comparison outside brackets */
    BINDS_INTER,
    BINDS_CROSS,
    BINDS_RANGE,
    BINDS_CONCATENATE,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_SIGN,
} Precedence;

typedef struct Dummy {
    const char *name; /* interned */
    Node *set;        /* that it runs over, unless it is one of a tuple */
} Dummy;

/* After a command in a data section, `param p` is data if p is known, and else a declaration. */
typedef enum Section { SECTION_MODEL, SECTION_DATA, SECTION_AFTER_DATA } Section;

typedef struct Parser {
    Syntax *syntax;
    const Document *document;
    Watch *watch;
    Token token;
    const char *consumed; /* the end of the token before */
    bool is_edit;
    Section section;
    int nesting;
    unsigned token_count;
    Dummy dummies[LIMIT_DUMMIES];
    int dummy_count;
    LIST(Node *) pending; /* children of the nodes being parsed */
    Text scratch;
} Parser;

/* parser.c */
/* Asks the watch now and then. */
void parser_count_token(Parser *parser);
void parser_move(Parser *parser, const char *to);
void parser_advance(Parser *parser);
Token parser_peek(const Parser *parser);
bool parser_take(Parser *parser, int kind);
bool parser_take_word(Parser *parser, const char *word);
void parser_expect(Parser *parser, int kind, const char *wanted);
/* The token after the bracket that closes `open`. */
Token parser_past_brackets(const Parser *parser, Token open);
/* The token's text without quotes, interned. */
const char *parser_text(Parser *parser, Token token);
void parser_descend(Parser *parser);
void parser_push(Parser *parser, Node *child);
/* A node of the children that were pushed since `pending.count` was `mark`. */
Node *parser_gather(Parser *parser, NodeKind kind, const char *at, int mark);
/* Takes the semicolon, and notes where the statement ends. */
void parser_finish(Parser *parser, Statement *statement);

/* expression.c */
Node *parse_formula(Parser *parser, Precedence loosest);
/* The same, noting the text that it takes. */
Node *parse_spanned(Parser *parser, Precedence loosest, Span *span);
/* The arguments of sos1(...) or sos2(...), from the word on. */
Node *parse_set_members(Parser *parser);
/* A name and its subscripts. */
Node *parse_reference(Parser *parser);
/* The comparison or set relation at the token, or JOIN_NONE. */
Join parse_relation(Parser *parser);

/* indexing.c */
/* The dummies stay in scope, until the caller resets `dummy_count`. */
Node *parse_indexing(Parser *parser);
/* The slot, or -1. */
int parser_find_dummy(const Parser *parser, const char *name);

/* declaration.c; the keyword has been taken. */
void parse_declaration(Parser *parser, Statement *statement);
/* Takes `>= L`, `<= U` or, if `both` is set, `= V`. False if none is here. */
bool parse_side(Parser *parser, Statement *statement, bool both);

/* command.c; the keyword has been taken. */
void parse_command(Parser *parser, Statement *statement);

/* statement.c */
Statement *parse_statement(Parser *parser);

#endif
