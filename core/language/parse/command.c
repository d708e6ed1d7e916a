/* Commands: let, fix, for, if, check, and our own statements about marks, sides and weights. */
#include "language/parse/parser.h"

#include <string.h>

/* A bare name or glob runs to the next blank or sign outside brackets. */
static const char *pattern_end(const char *at)
{
    int depth = 0;
    for (; *at && !strchr(";\n", *at); at++) {
        if (*at == '\'' && depth > 0) {
            const char *close = at + 1 + strcspn(at + 1, "'\n");
            at = *close == '\'' ? close : at;
        }
        depth += (*at == '[' || *at == '(') - (*at == ']' || *at == ')');
        bool sign = strchr(",<>=#", *at) || strncmp(at, ":=", 2) == 0 ||
                    strncmp(at, "≤", strlen("≤")) == 0 || strncmp(at, "≥", strlen("≥")) == 0;
        if (depth <= 0 && (sign || blank_length(at) > 0)) {
            break;
        }
    }
    return at;
}

/* True for `name` and `name[...]`, whose subscripts may be expressions. */
static bool is_reference(const Parser *parser, const char *start, const char *end)
{
    const char *after = start + word_length(start);
    if (parser->token.kind != TOKEN_WORD || after == end) {
        return parser->token.kind == TOKEN_WORD;
    }
    bool wild = strcspn(start, "*?;") < (size_t)(end - start);
    return *after == '[' && end[-1] == ']' && (!wild || parser->dummy_count > 0);
}

static Node *parse_target(Parser *parser, Span *span)
{
    const char *start = parser->token.start;
    const char *end = pattern_end(start);
    Node *target;
    if (parser->token.kind == TOKEN_BACKQUOTED || is_reference(parser, start, end)) {
        target = parse_reference(parser);
    } else if (end > start) {
        bool quoted = parser->token.kind == TOKEN_STRING;
        target = syntax_node(parser->syntax, NODE_NAME, start, NULL, 0);
        target->text =
            parser_text(parser, quoted ? parser->token : (Token){TOKEN_WORD, start, end, 0});
        parser_move(parser, quoted ? parser->token.end : end);
    } else {
        reject_token(parser->document, parser->token, "a name or a glob");
    }
    *span = (Span){start, parser->consumed};
    return target;
}

static void name_by_target(Parser *parser, Statement *statement, Span span)
{
    const Node *target = statement->targets->children[0];
    statement->name_at = span.start;
    if (statement->targets->count > 1) {
        return;
    }
    statement->name = target->count == 0
                          ? target->text
                          : parser_text(parser, (Token){TOKEN_WORD, span.start, span.end, 0});
}

static void parse_targets(Parser *parser, Statement *statement, bool several)
{
    const char *at = parser->token.start;
    int mark = parser->pending.count;
    Span span = {at, at};
    do {
        if (statement->kind == STATEMENT_LET) {
            parser_push(parser, parse_reference(parser));
            span.end = parser->consumed;
        } else {
            parser_push(parser, parse_target(parser, &span));
        }
    } while (several && parser_take(parser, ','));
    statement->targets = parser_gather(parser, NODE_TUPLE, at, mark);
    name_by_target(parser, statement, span);
}

static void parse_assignment(Parser *parser, Statement *statement)
{
    parse_targets(parser, statement, statement->kind == STATEMENT_FIX);
    if (parser->token.kind == '.') {
        reject_at(parser->document, parser->token.start, "suffixes are not supported");
    }
    bool assigns = parser_take(parser, TOKEN_ASSIGN) || parser_take(parser, '=');
    if (!assigns && statement->kind == STATEMENT_LET) {
        reject_token(parser->document, parser->token, "':='");
    }
    if (assigns || statement->kind != STATEMENT_FIX) {
        statement->value = parse_spanned(parser, BINDS_UNION, &statement->value_span);
    }
}

static void parse_sides(Parser *parser, Statement *statement)
{
    parse_targets(parser, statement, false);
    if (!parse_side(parser, statement, true)) {
        reject_token(parser->document, parser->token, "'>=', '<=' or '='");
    }
    do {
        parser_take(parser, ',');
    } while (parse_side(parser, statement, true));
}

/* True if any statement in it has an effect. */
static bool parse_block(Parser *parser, StatementList **block)
{
    parser_descend(parser);
    *block = syntax_alloc(parser->syntax, sizeof **block);
    bool braces = parser_take(parser, '{');
    for (bool more = true; more && !(braces && parser_take(parser, '}')); more = braces) {
        if (parser_take(parser, ';')) {
            continue;
        }
        Statement *statement = parse_statement(parser);
        if (statement->kind != STATEMENT_SKIPPED) {
            PUSH(parser->syntax->pool, **block, statement);
        }
    }
    parser->nesting--;
    return (*block)->count > 0;
}

static void parse_compound(Parser *parser, Statement *statement)
{
    if (statement->kind == STATEMENT_FOR) {
        statement->indexing = parse_indexing(parser);
        parser_take(parser, ':');
    } else {
        statement->value = parse_formula(parser, BINDS_OR);
        if (!parser_take_word(parser, "then")) {
            reject_token(parser->document, parser->token, "'then'");
        }
    }
    bool acts = parse_block(parser, &statement->body);
    if (statement->kind == STATEMENT_IF && parser_take_word(parser, "else")) {
        acts |= parse_block(parser, &statement->otherwise);
    }
    statement->span.end = parser->consumed;
    if (!acts) {
        *statement = (Statement){STATEMENT_SKIPPED, statement->keyword, .span = statement->span};
    }
}

static void take_bounds_word(Parser *parser, Statement *statement)
{
    Token word = parser->token;
    if (!token_is(word, "bounds") || blank_length(word.end) == 0) {
        return;
    }
    int next = parser_peek(parser).kind;
    if (next != ';' && next != ',' && next != TOKEN_END && next != TOKEN_NUMBER) {
        statement->kind = statement->kind == STATEMENT_HARD   ? STATEMENT_HARD_BOUNDS
                          : statement->kind == STATEMENT_SOFT ? STATEMENT_SOFT_BOUNDS
                                                              : STATEMENT_WEIGHT_BOUNDS;
        statement->keyword = pool_format(parser->syntax->pool, "%s bounds", statement->keyword);
        parser_advance(parser);
    }
}

void parse_command(Parser *parser, Statement *statement)
{
    if (statement->kind == STATEMENT_FOR || statement->kind == STATEMENT_IF) {
        parse_compound(parser, statement);
        return;
    }
    if (statement->kind >= STATEMENT_WEIGHT && statement->kind <= STATEMENT_SOFT) {
        take_bounds_word(parser, statement);
    }
    if (parser->token.kind == '{' && statement->kind != STATEMENT_DELETE) {
        statement->indexing = parse_indexing(parser);
    }
    switch (statement->kind) {
    case STATEMENT_CHECK:
        parser_take(parser, ':');
        statement->value = parse_formula(parser, BINDS_OR);
        break;
    case STATEMENT_LET:
    case STATEMENT_FIX:
    case STATEMENT_WEIGHT:
    case STATEMENT_WEIGHT_BOUNDS:
        parse_assignment(parser, statement);
        break;
    case STATEMENT_BOUND:
    case STATEMENT_MOVE:
        parse_sides(parser, statement);
        break;
    default:
        parse_targets(parser, statement, statement->kind != STATEMENT_CHOOSE_OBJECTIVE);
    }
    parser_finish(parser, statement);
}
