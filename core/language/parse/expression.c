/* Expressions, by precedence climbing. A chain of operators at one level is one flat node. */
#include "language/parse/builtin.h"
#include "language/parse/parser.h"

#include <string.h>

typedef struct Infix {
    int token;
    const char *word;
    Join join;
    Precedence level;
} Infix;

static const Infix INFIXES[] = {
    {'+', NULL, JOIN_PLUS, BINDS_SUM},
    {'-', NULL, JOIN_MINUS, BINDS_SUM},
    {'*', NULL, JOIN_TIMES, BINDS_PRODUCT},
    {'/', NULL, JOIN_DIVIDE, BINDS_PRODUCT},
    {TOKEN_AT_MOST, NULL, JOIN_AT_MOST, BINDS_COMPARE},
    {TOKEN_AT_LEAST, NULL, JOIN_AT_LEAST, BINDS_COMPARE},
    {'=', NULL, JOIN_EQUAL, BINDS_COMPARE},
    {'<', NULL, JOIN_BELOW, BINDS_COMPARE},
    {'>', NULL, JOIN_ABOVE, BINDS_COMPARE},
    {TOKEN_UNEQUAL, NULL, JOIN_UNEQUAL, BINDS_COMPARE},
    {TOKEN_RANGE, NULL, JOIN_RANGE, BINDS_RANGE},
    {'&', NULL, JOIN_CONCATENATE, BINDS_CONCATENATE},
    {TOKEN_OR, NULL, JOIN_OR, BINDS_OR},
    {TOKEN_AND, NULL, JOIN_AND, BINDS_AND},
    {TOKEN_WORD, "or", JOIN_OR, BINDS_OR},
    {TOKEN_WORD, "and", JOIN_AND, BINDS_AND},
    {TOKEN_WORD, "in", JOIN_IN, BINDS_COMPARE},
    {TOKEN_WORD, "not", JOIN_NOT_IN, BINDS_COMPARE},
    {'!', NULL, JOIN_NOT_IN, BINDS_COMPARE},
    {TOKEN_WORD, "within", JOIN_WITHIN, BINDS_COMPARE},
    {TOKEN_WORD, "union", JOIN_UNION, BINDS_UNION},
    {TOKEN_WORD, "diff", JOIN_DIFF, BINDS_UNION},
    {TOKEN_WORD, "symdiff", JOIN_SYMDIFF, BINDS_UNION},
    {TOKEN_WORD, "inter", JOIN_INTER, BINDS_INTER},
    {TOKEN_WORD, "cross", JOIN_CROSS, BINDS_CROSS},
    {TOKEN_WORD, "less", JOIN_LESS, BINDS_SUM},
    {TOKEN_WORD, "div", JOIN_DIV, BINDS_PRODUCT},
    {TOKEN_WORD, "mod", JOIN_MOD, BINDS_PRODUCT},
};

static const NodeKind CHAIN_KINDS[] = {
    [BINDS_OR] = NODE_LOGIC,          [BINDS_AND] = NODE_LOGIC,
    [BINDS_COMPARE] = NODE_COMPARE,   [BINDS_UNION] = NODE_SET_ALGEBRA,
    [BINDS_INTER] = NODE_SET_ALGEBRA, [BINDS_CROSS] = NODE_SET_ALGEBRA,
    [BINDS_RANGE] = NODE_RANGE,       [BINDS_CONCATENATE] = NODE_CONCATENATE,
    [BINDS_SUM] = NODE_SUM,           [BINDS_PRODUCT] = NODE_PRODUCT,
};

/* The words that take an indexing, and how far each one's operand reaches. */
static const struct {
    const char *word;
    Join over;
    Precedence operand;
} ITERATORS[] = {
    {"sum", JOIN_PLUS, BINDS_PRODUCT},   {"prod", JOIN_TIMES, BINDS_PRODUCT},
    {"max", JOIN_MAX, BINDS_PRODUCT},    {"min", JOIN_MIN, BINDS_PRODUCT},
    {"norm", JOIN_NORM, BINDS_PRODUCT},  {"exists", JOIN_OR, BINDS_AND},
    {"forall", JOIN_AND, BINDS_COMPARE}, {"setof", JOIN_SETOF, BINDS_CONCATENATE},
    {"union", JOIN_UNION, BINDS_INTER},  {"inter", JOIN_INTER, BINDS_CROSS},
};

static const Infix *infix_at(Token token)
{
    for (int i = 0; i < LENGTH(INFIXES); i++) {
        if (INFIXES[i].token == token.kind &&
            (!INFIXES[i].word || token_is(token, INFIXES[i].word))) {
            return &INFIXES[i];
        }
    }
    return NULL;
}

static Join take_infix(Parser *parser, const Infix *infix)
{
    parser_advance(parser);
    if (infix->join != JOIN_NOT_IN || parser_take_word(parser, "in")) {
        return infix->join;
    }
    if (!parser_take_word(parser, "within")) {
        reject_token(parser->document, parser->token, "'in' or 'within'");
    }
    return JOIN_NOT_WITHIN;
}

Join parse_relation(Parser *parser)
{
    const Infix *infix = infix_at(parser->token);
    return infix && infix->level == BINDS_COMPARE ? take_infix(parser, infix) : JOIN_NONE;
}

static Node *node_of(Parser *parser, NodeKind kind, const char *at, Node *first, Node *second)
{
    return syntax_node(parser->syntax, kind, at, (Node *[]){first, second}, !!first + !!second);
}

static Node *parse_iterated(Parser *parser, const char *at, Join over, Precedence reach)
{
    int scope = parser->dummy_count;
    Node *indexing = parse_indexing(parser);
    Node *node = node_of(parser, NODE_ITERATED, at, indexing, parse_formula(parser, reach));
    node->over = over;
    parser->dummy_count = scope;
    return node;
}

/* Pushes a list of values, any of which may be indexed: max(0, {i in I} x[i]). */
static void parse_values(Parser *parser, Precedence loosest)
{
    do {
        Token token = parser->token;
        Node *value;
        if (token.kind == '{') {
            parser_descend(parser);
            value = parse_iterated(parser, token.start, JOIN_LIST, loosest);
            parser->nesting--;
        } else {
            value = parse_formula(parser, loosest);
        }
        parser_push(parser, value);
    } while (parser_take(parser, ','));
}

static void parse_list(Parser *parser)
{
    do {
        parser_push(parser, parse_formula(parser, BINDS_OR));
    } while (parser_take(parser, ','));
}

static _Noreturn void reject_function(Parser *parser, const char *name, const char *at)
{
    const Statement *declared = syntax_find(parser->syntax, &parser->syntax->values, name);
    if (declared) {
        reject_at(parser->document, at, "'%s' is not a function; write %s", name,
                  declared->indexing ? "its subscripts in square brackets" : "'*' for a product");
    }
    if (strcmp(name, "sum") == 0 || strcmp(name, "prod") == 0) {
        reject_at(parser->document, at, "'%s' takes braces, as in %s{i in 1..n} x[i]", name, name);
    }
    reject_at(parser->document, at, "the function '%s' is not supported%s", name,
              did_you_mean(parser->syntax->pool, builtin_nearest(name)));
}

static Node *parse_call(Parser *parser)
{
    const char *at = parser->token.start;
    const char *name = parser_text(parser, parser->token);
    const Builtin *builtin = builtin_named(name);
    if (!builtin) {
        reject_function(parser, name, at);
    }
    parser_advance(parser);
    parser_advance(parser);
    int mark = parser->pending.count;
    if (builtin->most > builtin->least && builtin->kind == BUILTIN_OPERATOR) {
        parse_values(parser, BINDS_OR);
    } else {
        parse_list(parser);
    }
    parser_expect(parser, ')', "')'");
    const Node *first = parser->pending.items[mark];
    if (builtin->kind >= BUILTIN_ORD && parser->pending.count == mark + 1 &&
        first->kind == NODE_DUMMY && parser->dummies[first->slot].set) {
        parser_push(parser, parser->dummies[first->slot].set);
    }
    Node *call = parser_gather(parser, NODE_CALL, at, mark);
    call->builtin = builtin->op == OP_ATAN && call->count == 2 ? builtin_for(OP_ATAN2) : builtin;
    if (call->count < call->builtin->least || call->count > call->builtin->most) {
        reject_at(parser->document, at, "'%s' takes %d%s argument%s, not %d", name, builtin->least,
                  builtin->most > builtin->least ? " or more" : "", builtin->most > 1 ? "s" : "",
                  call->count);
    }
    return call;
}

Node *parse_set_members(Parser *parser)
{
    const char *at = parser->token.start;
    int mark = parser->pending.count;
    parser_advance(parser);
    parser_advance(parser);
    parse_values(parser, BINDS_OR);
    parser_expect(parser, ')', "')'");
    Node *list = parser_gather(parser, NODE_CALL, at, mark);
    list->builtin = builtin_for(OP_MAX); /* which links the same kind of list */
    return list;
}

/* A model that was written out declares x[1] by itself, and then spells it the same way. */
static Node *take_loose_member(Parser *parser)
{
    const Syntax *syntax = parser->syntax;
    Token word = parser->token;
    if (syntax->loose_families.count == 0 || parser->dummy_count > 0 || *word.end != '[') {
        return NULL;
    }
    const char *close = word.end + 1 + strcspn(word.end + 1, "[];");
    int index = -1;
    if (*close == ']') {
        index = names_find(&syntax->values, word.start, (size_t)(close + 1 - word.start));
    }
    if (index < 0) {
        return NULL;
    }
    Node *node = node_of(parser, NODE_NAME, word.start, NULL, NULL);
    node->declaration = syntax->statements.items[index];
    node->text = node->declaration->name;
    parser_move(parser, close + 1);
    return node;
}

Node *parse_reference(Parser *parser)
{
    Token word = parser->token;
    if (word.kind != TOKEN_WORD && word.kind != TOKEN_BACKQUOTED) {
        reject_token(parser->document, word, "a name");
    }
    Node *node = take_loose_member(parser);
    if (node) {
        return node;
    }
    const char *name = parser_text(parser, word);
    parser_advance(parser);
    int mark = parser->pending.count;
    if (parser_take(parser, '[')) {
        parse_list(parser);
        parser_expect(parser, ']', "']'");
    }
    node = parser_gather(parser, NODE_NAME, word.start, mark);
    node->text = name;
    return node;
}

static Node *parse_name(Parser *parser)
{
    Node *node = parse_reference(parser);
    int slot = node->count == 0 ? parser_find_dummy(parser, node->text) : -1;
    if (slot >= 0) {
        *node = (Node){.kind = NODE_DUMMY, .at = node->at, .slot = slot};
    } else if (parser->token.kind == '.' && word_length(parser->token.end) > 0) {
        parser_advance(parser);
        node = node_of(parser, NODE_SUFFIX, parser->token.start, NULL, NULL);
        node->text = parser_text(parser, parser->token);
        parser_advance(parser);
    }
    return node;
}

static Node *parse_conditional(Parser *parser)
{
    const char *at = parser->token.start;
    int mark = parser->pending.count;
    parser_advance(parser);
    parser_push(parser, parse_formula(parser, BINDS_OR));
    if (!parser_take_word(parser, "then")) {
        reject_token(parser->document, parser->token, "'then'");
    }
    parser_push(parser, parse_formula(parser, BINDS_UNION));
    if (parser_take_word(parser, "else")) {
        parser_push(parser, parse_formula(parser, BINDS_UNION));
    }
    return parser_gather(parser, NODE_IF, at, mark);
}

static Node *parse_word(Parser *parser)
{
    Token word = parser->token;
    if (token_is(word, "if")) {
        return parse_conditional(parser);
    }
    if (parser_take_word(parser, "not")) {
        return node_of(parser, NODE_NOT, word.start, parse_formula(parser, BINDS_COMPARE), NULL);
    }
    int next = *word.end == '[' ? '[' : parser_peek(parser).kind;
    for (int i = 0; next == '{' && i < LENGTH(ITERATORS); i++) {
        if (parser_take_word(parser, ITERATORS[i].word)) {
            return parse_iterated(parser, word.start, ITERATORS[i].over, ITERATORS[i].operand);
        }
    }
    return next == '(' ? parse_call(parser) : parse_name(parser);
}

static Node *parse_brackets(Parser *parser)
{
    const char *at = parser->token.start;
    int mark = parser->pending.count;
    parser_advance(parser);
    parse_list(parser);
    parser_expect(parser, ')', "')'");
    if (parser->pending.count == mark + 1) {
        return parser->pending.items[--parser->pending.count];
    }
    return parser_gather(parser, NODE_TUPLE, at, mark);
}

/* <<breakpoints; slopes>> x, or (x, where it is zero) in place of x. */
static Node *parse_piecewise(Parser *parser)
{
    const char *at = parser->token.start;
    int mark = parser->pending.count;
    parser_advance(parser);
    for (int list = 0; list < 2; list++) {
        parse_values(parser, BINDS_UNION);
        parser_push(parser, parser_gather(parser, NODE_TUPLE, at, mark + list));
        parser_expect(parser, list ? TOKEN_CLOSE_PIECES : ';', list ? "'>>'" : "';' and slopes");
    }
    Node *argument = parse_formula(parser, BINDS_SIGN);
    bool has_zero = argument->kind == NODE_TUPLE && argument->count == 2;
    parser_push(parser, has_zero ? argument->children[0] : argument);
    parser_push(parser,
                has_zero ? argument->children[1] : node_of(parser, NODE_NUMBER, at, NULL, NULL));
    return parser_gather(parser, NODE_PIECEWISE, at, mark);
}

static Node *take_number(Parser *parser)
{
    Node *node = node_of(parser, NODE_NUMBER, parser->token.start, NULL, NULL);
    node->number = parser->token.number;
    parser_advance(parser);
    return node;
}

static Node *parse_primary(Parser *parser)
{
    Token token = parser->token;
    Node *node;
    int scope = parser->dummy_count;
    switch (token.kind) {
    case TOKEN_NUMBER:
        return take_number(parser);
    case TOKEN_STRING:
        node = node_of(parser, NODE_STRING, token.start, NULL, NULL);
        node->text = parser_text(parser, token);
        parser_advance(parser);
        return node;
    case TOKEN_WORD:
        return parse_word(parser);
    case TOKEN_BACKQUOTED:
        return parse_name(parser);
    case '(':
        return parse_brackets(parser);
    case '{':
        node = parse_indexing(parser);
        parser->dummy_count = scope;
        return node;
    case TOKEN_OPEN_PIECES:
        return parse_piecewise(parser);
    case '!':
        parser_advance(parser);
        return node_of(parser, NODE_NOT, token.start, parse_formula(parser, BINDS_COMPARE), NULL);
    default:
        reject_token(parser->document, token, "a number, a name or '('");
    }
}

/* Signs and powers: -x^2 is -(x^2), and 2^-x^2 is 2^(-(x^2)). */
static Node *parse_signed(Parser *parser)
{
    parser_descend(parser);
    const char *at = parser->token.start;
    bool negative = false;
    while (parser->token.kind == '-' || parser->token.kind == '+') {
        negative ^= parser->token.kind == '-';
        parser_advance(parser);
    }
    Node *node = parse_primary(parser);
    bool raised = parser->token.kind == TOKEN_POWER_SIGN;
    if (raised || parser_take(parser, '^')) {
        Node *exponent = raised ? take_number(parser) : parse_signed(parser);
        exponent->join = JOIN_POWER;
        node = node_of(parser, NODE_POWER, node->at, node, exponent);
    }
    parser->nesting--;
    if (negative && node->kind == NODE_NUMBER) {
        node->number = -node->number;
        node->at = at;
        return node;
    }
    return negative ? node_of(parser, NODE_NEGATE, at, node, NULL) : node;
}

static Node *parse_chain(Parser *parser, Node *first, Precedence level)
{
    int mark = parser->pending.count;
    first->join = JOIN_NONE;
    parser_push(parser, first);
    const Infix *infix = infix_at(parser->token);
    do {
        Join join = take_infix(parser, infix);
        Node *operand = parse_formula(parser, level + 1);
        operand->join = (uint8_t)join;
        parser_push(parser, operand);
        infix = infix_at(parser->token);
    } while (infix && infix->level == level && level != BINDS_RANGE);
    if (level == BINDS_RANGE && parser_take_word(parser, "by")) {
        parser_push(parser, parse_formula(parser, level + 1));
    }
    if (level == BINDS_RANGE && parser->token.kind == TOKEN_RANGE) {
        reject_token(parser->document, parser->token, "the end of the range, or 'by'");
    }
    return parser_gather(parser, CHAIN_KINDS[level], first->at, mark);
}

Node *parse_formula(Parser *parser, Precedence loosest)
{
    Node *node = parse_signed(parser);
    for (const Infix *infix = infix_at(parser->token); infix && infix->level >= loosest;
         infix = infix_at(parser->token)) {
        node = parse_chain(parser, node, infix->level);
    }
    return node;
}

Node *parse_spanned(Parser *parser, Precedence loosest, Span *span)
{
    span->start = parser->token.start;
    Node *node = parse_formula(parser, loosest);
    span->end = parser->consumed;
    return node;
}
