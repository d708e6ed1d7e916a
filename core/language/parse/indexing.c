/* Braces: {i in I, (i,j) in ARCS: condition}. Linking tells a listed set {1, 2} from these. */
#include "language/parse/parser.h"

int parser_find_dummy(const Parser *parser, const char *name)
{
    int slot = parser->dummy_count - 1;
    while (slot >= 0 && parser->dummies[slot].name != name) {
        slot--;
    }
    return slot;
}

static Node *take_binder(Parser *parser)
{
    Node *binder = syntax_node(parser->syntax, NODE_BINDER, parser->token.start, NULL, 0);
    binder->text = parser_text(parser, parser->token);
    parser_advance(parser);
    return binder;
}

/* In a tuple, a name that already has a value picks a slice; any other is a new dummy. */
static Node *parse_component(Parser *parser)
{
    int next = parser_peek(parser).kind;
    if (parser->token.kind == TOKEN_WORD && (next == ',' || next == ')')) {
        const char *name = parser_text(parser, parser->token);
        const Statement *declared = syntax_find(parser->syntax, &parser->syntax->values, name);
        bool scalar = declared && declared->kind == STATEMENT_PARAM && !declared->indexing;
        if (!scalar && parser_find_dummy(parser, name) < 0) {
            return take_binder(parser);
        }
    }
    return parse_formula(parser, BINDS_UNION);
}

static void bring_into_scope(Parser *parser, Node *item)
{
    for (int i = 1; i < item->count; i++) {
        Node *binder = item->children[i];
        if (binder->kind != NODE_BINDER) {
            continue;
        }
        if (parser->dummy_count == LIMIT_DUMMIES) {
            reject_limit(parser->document, binder->at, LIMIT_DUMMIES, "dummy indices at once");
        }
        Node *set = item->count == 2 ? item->children[0] : NULL;
        parser->dummies[parser->dummy_count] = (Dummy){binder->text, set};
        binder->slot = parser->dummy_count++;
    }
}

static Node *parse_item(Parser *parser)
{
    Token first = parser->token;
    int mark = parser->pending.count;
    parser_push(parser, NULL); /* the set's place */
    if (first.kind == TOKEN_WORD && token_is(parser_peek(parser), "in")) {
        parser_push(parser, take_binder(parser));
        parser_advance(parser);
    } else if (first.kind == '(' && token_is(parser_past_brackets(parser, first), "in")) {
        do {
            parser_advance(parser);
            parser_push(parser, parse_component(parser));
        } while (parser->token.kind == ',');
        parser_expect(parser, ')', "')'");
        parser_advance(parser);
    } else if (first.kind == TOKEN_WORD && parser_peek(parser).kind == '=') {
        reject_token(parser->document, parser_peek(parser), "'in'");
    }
    Node *set = parse_formula(parser, BINDS_UNION);
    parser->pending.items[mark] = set;
    Node *item = parser_gather(parser, NODE_ITEM, first.start, mark);
    bring_into_scope(parser, item);
    return item;
}

/* {if condition} has no `then`, unlike a set that is chosen by a condition. */
static bool is_bare_condition(const Parser *parser)
{
    Token token = parser->token;
    if (!token_is(token, "if")) {
        return false;
    }
    while (token.kind != '}' && token.kind != TOKEN_END && !token_is(token, "then")) {
        bool opens = token.kind == '{' || token.kind == '(';
        token = opens ? parser_past_brackets(parser, token) : token_at(parser->document, token.end);
    }
    return token.kind == '}';
}

Node *parse_indexing(Parser *parser)
{
    const char *at = parser->token.start;
    int mark = parser->pending.count;
    parser_expect(parser, '{', "'{'");
    Node *condition = NULL;
    if (is_bare_condition(parser)) {
        parser_advance(parser);
        condition = parse_formula(parser, BINDS_OR);
    } else if (parser->token.kind != '}') {
        do {
            parser_push(parser, parse_item(parser));
        } while (parser_take(parser, ','));
        condition = parser_take(parser, ':') ? parse_formula(parser, BINDS_OR) : NULL;
    }
    parser_expect(parser, '}', "'}'");
    Node *indexing = parser_gather(parser, NODE_INDEXING, at, mark);
    indexing->condition = condition;
    return indexing;
}
