/* The parser's cursor over the tokens, and its stack of pending nodes. */
#include "language/parse/parser.h"

#include <string.h>

enum { TOKENS_PER_POLL = 1 << 14 };

void parser_count_token(Parser *parser)
{
    if (parser->token_count++ % TOKENS_PER_POLL == 0) {
        watch_check(parser->watch, "reading the model");
    }
}

void parser_move(Parser *parser, const char *to)
{
    parser_count_token(parser);
    parser->consumed = to;
    parser->token = token_at(parser->document, to);
}

void parser_advance(Parser *parser)
{
    parser_move(parser, parser->token.end);
}

Token parser_peek(const Parser *parser)
{
    return token_at(parser->document, parser->token.end);
}

bool parser_take(Parser *parser, int kind)
{
    bool found = parser->token.kind == kind;
    if (found) {
        parser_advance(parser);
    }
    return found;
}

bool parser_take_word(Parser *parser, const char *word)
{
    return token_is(parser->token, word) && parser_take(parser, TOKEN_WORD);
}

void parser_expect(Parser *parser, int kind, const char *wanted)
{
    Token token = parser->token;
    if (parser_take(parser, kind)) {
        return;
    }
    bool operand = token.kind == TOKEN_WORD || token.kind == '(';
    char before = parser->consumed > parser->document->text.bytes ? parser->consumed[-1] : ' ';
    bool new_line = memchr(parser->consumed, '\n', (size_t)(token.start - parser->consumed));
    if (token.kind == TOKEN_WORD && new_line && kind == ';') {
        reject_at(parser->document, parser->consumed, "a ';' is missing here");
    }
    if (operand && !new_line && kind != ':' && strchr("0123456789)", before)) {
        reject_at(parser->document, token.start,
                  "expected an operator or %s; a product needs its '*', as in 2*x", wanted);
    }
    reject_token(parser->document, token, wanted);
}

Token parser_past_brackets(const Parser *parser, Token open)
{
    Token token = open;
    int depth = 0;
    do {
        depth += token.kind == '(' || token.kind == '{';
        depth -= token.kind == ')' || token.kind == '}';
        token = token_at(parser->document, token.end);
    } while (depth > 0 && depth <= LIMIT_NESTING && token.kind != TOKEN_END && token.kind != ';');
    return token;
}

const char *parser_text(Parser *parser, Token token)
{
    if (token.kind == TOKEN_WORD) {
        return syntax_intern(parser->syntax, token.start, (size_t)(token.end - token.start));
    }
    parser->scratch.length = 0;
    token_add_text(&parser->scratch, token);
    return syntax_intern(parser->syntax, parser->scratch.bytes, parser->scratch.length);
}

void parser_descend(Parser *parser)
{
    if (parser->nesting++ > LIMIT_NESTING) {
        reject_limit(parser->document, parser->token.start, LIMIT_NESTING, "levels of nesting");
    }
}

void parser_push(Parser *parser, Node *child)
{
    PUSH(parser->syntax->pool, parser->pending, child);
}

Node *parser_gather(Parser *parser, NodeKind kind, const char *at, int mark)
{
    int count = parser->pending.count - mark;
    parser->pending.count = mark;
    return syntax_node(parser->syntax, kind, at, count ? parser->pending.items + mark : NULL,
                       count);
}

void parser_finish(Parser *parser, Statement *statement)
{
    if (!parser->is_edit || parser->token.kind != TOKEN_END) {
        parser_expect(parser, ';', "';'");
    }
    statement->span.end = parser->consumed;
}
