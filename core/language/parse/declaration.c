/* Declarations of sets, parameters, variables, objectives and constraints. */
#include "language/parse/parser.h"
#include "language/spelling.h"

#include <string.h>

static Atom take_literal(Parser *parser)
{
    bool negative = parser_take(parser, '-');
    Token token = parser->token;
    bool text = !negative && (token.kind == TOKEN_WORD || token.kind == TOKEN_STRING);
    if (!text && token.kind != TOKEN_NUMBER) {
        reject_token(parser->document, token, "a number or a name");
    }
    parser_advance(parser);
    if (token.kind == TOKEN_NUMBER && parser->token.kind == TOKEN_RANGE) {
        reject_at(parser->document, token.start, "a family takes braces, as in x{1..n}");
    }
    return (Atom){text ? parser_text(parser, token) : NULL,
                  negative ? -token.number : token.number};
}

/* One member of a family can be declared by itself: `var x[3,north];`. */
static const char *take_member_name(Parser *parser, const char *family)
{
    Atom tuple[LIMIT_DIMENSION];
    int count = 0;
    do {
        if (count == LIMIT_DIMENSION) {
            reject_limit(parser->document, parser->token.start, LIMIT_DIMENSION, "subscripts");
        }
        tuple[count++] = take_literal(parser);
    } while (parser_take(parser, ','));
    parser_expect(parser, ']', "']'");
    parser->scratch.length = 0;
    spell_member(&parser->scratch, family, tuple, count);
    return memcpy(syntax_alloc(parser->syntax, parser->scratch.length + 1), parser->scratch.bytes,
                  parser->scratch.length);
}

static void declare(Parser *parser, const Statement *statement)
{
    Syntax *syntax = parser->syntax;
    NameTable *table = statement->kind == STATEMENT_CONSTRAINT  ? &syntax->rows
                       : statement->kind == STATEMENT_OBJECTIVE ? &syntax->objectives
                                                                : &syntax->values;
    const Statement *earlier = syntax_find(syntax, table, statement->name);
    if (earlier) {
        bool data = earlier->kind == statement->kind && statement->kind <= STATEMENT_PARAM;
        reject_at(parser->document, statement->name_at, "'%s' is already declared, at %s%s",
                  statement->name, document_place(syntax->pool, parser->document, earlier->name_at),
                  data ? "; to give it values, write 'data;' first" : "");
    }
    names_set(syntax->pool, table, statement->name, syntax->statements.count - 1);
    const char *bracket = strchr(statement->name, '[');
    if (bracket && statement->kind == STATEMENT_VAR) {
        const char *family =
            syntax_intern(syntax, statement->name, (size_t)(bracket - statement->name));
        names_set(syntax->pool, &syntax->loose_families, family, 0);
    }
}

static void parse_heading(Parser *parser, Statement *statement)
{
    Token word = parser->token;
    if (word.kind != TOKEN_WORD && word.kind != TOKEN_BACKQUOTED) {
        reject_token(parser->document, word, "a name to declare");
    }
    statement->name_at = word.start;
    statement->name = parser_text(parser, word);
    parser_advance(parser);
    if (statement->kind >= STATEMENT_VAR && parser_take(parser, '[')) {
        statement->name = take_member_name(parser, statement->name);
    } else {
        parser_take(parser, TOKEN_STRING); /* an alias, which only displays use */
        statement->indexing = parser->token.kind == '{' ? parse_indexing(parser) : NULL;
    }
    declare(parser, statement);
}

static void parse_once(Parser *parser, Node **slot, const char *at, const char *what, Span *span)
{
    if (*slot) {
        reject_at(parser->document, at, "there is already %s", what);
    }
    *slot = parse_spanned(parser, BINDS_UNION, span);
}

bool parse_side(Parser *parser, Statement *statement, bool both)
{
    Token sign = parser->token;
    Span span;
    if (sign.kind == '<' || sign.kind == '>') {
        reject_at(parser->document, sign.start, "a bound cannot be strict; write '%c='", sign.kind);
    }
    if (parser_take(parser, TOKEN_AT_LEAST)) {
        parse_once(parser, &statement->lower, sign.start, "a lower side", &span);
    } else if (parser_take(parser, TOKEN_AT_MOST)) {
        parse_once(parser, &statement->upper, sign.start, "an upper side", &span);
    } else if (both && !statement->upper && parser_take(parser, '=')) {
        parse_once(parser, &statement->lower, sign.start, "a lower side", &span);
        statement->upper = statement->lower;
    } else {
        return false;
    }
    return true;
}

static bool parse_value_attribute(Parser *parser, Statement *statement)
{
    const char *at = parser->token.start;
    bool starts = statement->kind == STATEMENT_VAR && parser->token.kind == TOKEN_ASSIGN;
    Span span;
    if ((starts && parser_take(parser, TOKEN_ASSIGN)) || parser_take_word(parser, "default")) {
        parse_once(parser, &statement->fallback, at, "a first value", &span);
        statement->value_span = statement->value ? statement->value_span : span;
    } else if (parser_take(parser, TOKEN_ASSIGN) || parser_take(parser, '=')) {
        parse_once(parser, &statement->value, at, "a value", &statement->value_span);
    } else {
        return false;
    }
    return true;
}

static bool parse_number_attribute(Parser *parser, Statement *statement)
{
    if (parser_take_word(parser, "integer")) {
        statement->integer = true;
    } else if (parser_take_word(parser, "binary") || parser_take_word(parser, "logical")) {
        statement->integer = statement->binary = true;
    } else if (statement->kind == STATEMENT_VAR && parser_take_word(parser, "semicontinuous")) {
        statement->semicontinuous = true;
    } else if (statement->kind == STATEMENT_PARAM && parser_take_word(parser, "symbolic")) {
        statement->symbolic = true;
    } else {
        return false;
    }
    return true;
}

static bool parse_set_attribute(Parser *parser, Statement *statement)
{
    if (parser_take_word(parser, "dimen")) {
        double dimension = parser->token.kind == TOKEN_NUMBER ? parser->token.number : 0;
        if (dimension < 1 || dimension > LIMIT_DIMENSION || dimension != (int)dimension) {
            reject_token(parser->document, parser->token, "a dimension from 1 to 20");
        }
        statement->dimension = (int)dimension;
        parser_advance(parser);
        return true;
    }
    bool circular = parser_take_word(parser, "circular");
    if (!circular && !parser_take_word(parser, "ordered")) {
        return false;
    }
    statement->circular = circular;
    if (token_is(parser->token, "by")) {
        reject_at(parser->document, parser->token.start,
                  "'ordered by' is not supported; list the members in their order");
    }
    return true;
}

static bool parse_check(Parser *parser, const Statement *statement)
{
    bool of_set = statement->kind == STATEMENT_SET;
    if (of_set != token_is(parser->token, "within") && !token_is(parser->token, "in")) {
        return false;
    }
    Join relation = parse_relation(parser);
    if (relation == JOIN_NONE) {
        return false;
    }
    Node *check = parse_formula(parser, BINDS_UNION);
    check->join = (uint8_t)(of_set ? JOIN_WITHIN : relation);
    parser_push(parser, check);
    return true;
}

/* obj cost 2, coeff {i in I} need[i] a[i], cover shift[3] */
static bool parse_column_phrase(Parser *parser)
{
    Token word = parser->token;
    if (!token_is(word, "obj") && !token_is(word, "coeff") && !token_is(word, "cover")) {
        return false;
    }
    parser_advance(parser);
    int scope = parser->dummy_count;
    Node *indexing = parser->token.kind == '{' ? parse_indexing(parser) : NULL;
    int mark = parser->pending.count;
    parser_push(parser, parse_reference(parser));
    if (!token_is(word, "cover")) {
        parser_push(parser, parse_formula(parser, BINDS_UNION));
    }
    Node *phrase =
        parser_gather(parser, token_is(word, "obj") ? NODE_OBJ : NODE_COEFF, word.start, mark);
    phrase->condition = indexing;
    parser_push(parser, phrase);
    parser->dummy_count = scope;
    return true;
}

static bool parse_attribute(Parser *parser, Statement *statement)
{
    if (parse_value_attribute(parser, statement)) {
        return true;
    }
    if (statement->kind == STATEMENT_SET) {
        return parse_set_attribute(parser, statement) || parse_check(parser, statement);
    }
    if (statement->kind == STATEMENT_PARAM) {
        return parse_number_attribute(parser, statement) || parse_check(parser, statement);
    }
    static const char *const REFUSED[] = {"suffix", "in"};
    for (int i = 0; i < LENGTH(REFUSED); i++) {
        if (token_is(parser->token, REFUSED[i])) {
            reject_at(parser->document, parser->token.start,
                      "'%s' in a variable's declaration is not supported", REFUSED[i]);
        }
    }
    return parse_number_attribute(parser, statement) || parse_side(parser, statement, false) ||
           parse_column_phrase(parser);
}

static void parse_attributes(Parser *parser, Statement *statement)
{
    int mark = parser->pending.count;
    for (bool more = true; more;) {
        bool comma = parser_take(parser, ',');
        more = parse_attribute(parser, statement);
        if (comma && !more && parser->token.kind == TOKEN_WORD) {
            reject_token(parser->document, parser->token,
                         "an attribute (each name needs a statement of its own)");
        }
    }
    if (parser->pending.count > mark) {
        *(statement->kind == STATEMENT_VAR ? &statement->phrases : &statement->checks) =
            parser_gather(parser, NODE_TUPLE, statement->name_at, mark);
    }
    if (is_defined_variable(statement) && statement->phrases) {
        reject_at(parser->document, statement->phrases->children[0]->at,
                  "a defined variable is no column, so it takes no such phrase");
    }
    if (is_defined_variable(statement) &&
        (statement->lower || statement->upper || statement->integer || statement->semicontinuous)) {
        reject_at(parser->document, statement->name_at,
                  "a defined variable takes no bounds; for a start, write ':=' in place of '='");
    }
}

static Join take_constraint_relation(Parser *parser)
{
    Token sign = parser->token;
    if (sign.kind == '<' || sign.kind == '>') {
        reject_at(parser->document, sign.start, "a constraint cannot be strict; write '%c='",
                  sign.kind);
    }
    static const char *const REFUSED[] = {"complements", "and", "or", "in", "suffix"};
    for (int i = 0; i < LENGTH(REFUSED); i++) {
        if (token_is(sign, REFUSED[i])) {
            reject_at(parser->document, sign.start, "'%s' in a constraint is not supported",
                      REFUSED[i]);
        }
    }
    bool relates = sign.kind == TOKEN_AT_MOST || sign.kind == TOKEN_AT_LEAST || sign.kind == '=';
    return relates ? parse_relation(parser) : JOIN_NONE;
}

static Node *parse_comparison(Parser *parser)
{
    const char *at = parser->token.start;
    int mark = parser->pending.count;
    Join relation = JOIN_NONE;
    do {
        Node *side = parse_formula(parser, BINDS_UNION);
        side->join = (uint8_t)relation;
        parser_push(parser, side);
        const char *sign = parser->token.start;
        int count = parser->pending.count - mark;
        Join next = take_constraint_relation(parser);
        if (next == JOIN_NONE && count == 1) {
            parser_expect(parser, TOKEN_AT_MOST, "'<=', '>=' or '='");
        }
        if (next != JOIN_NONE && count > 1 &&
            (count > 2 || next != relation || next == JOIN_EQUAL)) {
            reject_at(parser->document, sign,
                      "a double inequality has the form L <= expression <= U, or the reverse");
        }
        relation = next;
    } while (relation != JOIN_NONE);
    return parser_gather(parser, NODE_COMPARE, at, mark);
}

static void parse_constraint(Parser *parser, Statement *statement)
{
    bool sos1 = token_is(parser->token, "sos1");
    if ((sos1 || token_is(parser->token, "sos2")) && parser_peek(parser).kind == '(') {
        statement->sos_type = sos1 ? 1 : 2;
        statement->value = parse_set_members(parser);
        return;
    }
    statement->value = parse_comparison(parser);
    if (parser_take(parser, TOKEN_IMPLIES)) {
        statement->condition = statement->value;
        statement->value = parse_comparison(parser);
    }
}

void parse_declaration(Parser *parser, Statement *statement)
{
    parse_heading(parser, statement);
    if (statement->kind <= STATEMENT_VAR) {
        parse_attributes(parser, statement);
    } else if (statement->kind == STATEMENT_OBJECTIVE && parser->token.kind == ';') {
        statement->value =
            parser_gather(parser, NODE_TO_COME, statement->name_at, parser->pending.count);
    } else {
        parser_expect(parser, ':', "':' after the name (as in 'name: x + y')");
        if (statement->kind == STATEMENT_OBJECTIVE) {
            statement->value = parse_formula(parser, BINDS_UNION);
        } else {
            parse_constraint(parser, statement);
        }
    }
    parser_finish(parser, statement);
}
