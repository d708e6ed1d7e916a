/* Linking: what each name stands for, which nodes are sets, and which have variables in them.
 * A name may be declared anywhere in the text, so an edit can go where it reads best. */
#include "language/evaluate/tuples.h"
#include "language/parse/builtin.h"
#include "language/parse/syntax.h"

#include <string.h>

typedef struct Linker {
    Syntax *syntax;
    const Document *document;
    int depth;
} Linker;

static void link_node(Linker *linker, Node *node);
static void link_statement(Linker *linker, Statement *statement);

static void link_value(Linker *linker, Node *node)
{
    link_node(linker, node);
    if (node->dimension > 0 || node->kind == NODE_INDEXING) {
        reject_at(linker->document, node->at, "expected a value, but this is a set");
    }
    if (node->kind == NODE_TUPLE) {
        const char *comma = node->children[1]->at - 1;
        reject_at(linker->document, node->at, "expected one value, but this is a list%s",
                  *comma == ',' && node->children[1]->kind == NODE_NUMBER
                      ? "; a number takes a decimal point"
                      : "");
    }
}

static void link_set(Linker *linker, Node *node)
{
    link_node(linker, node);
    if (node->dimension == 0) {
        reject_at(linker->document, node->at, "expected a set, such as 1..n, but this is a value");
    }
}

/* A value or a tuple. Returns its dimension. */
static int link_element(Linker *linker, Node *node)
{
    if (node->kind != NODE_TUPLE) {
        link_value(linker, node);
        return 1;
    }
    link_node(linker, node);
    return node->count;
}

static void set_dimension(const Linker *linker, Node *node, int dimension)
{
    if (dimension > LIMIT_DIMENSION) {
        reject_limit(linker->document, node->at, LIMIT_DIMENSION, "subscripts");
    }
    node->dimension = (uint8_t)dimension;
}

static bool is_empty_set(const Node *node)
{
    return node->kind == NODE_LISTED_SET && node->count == 0;
}

/* {} has whatever dimension its place needs. */
static void require_dimension(const Linker *linker, Node *set, int dimension)
{
    if (is_empty_set(set)) {
        set_dimension(linker, set, dimension);
    } else if (set->dimension != dimension) {
        reject_at(linker->document, set->at, "this set has dimension %d, where %d is needed",
                  set->dimension, dimension);
    }
}

static int common_dimension(const Linker *linker, Node *const *sets, int count)
{
    int first = 0;
    while (first < count - 1 && is_empty_set(sets[first])) {
        first++;
    }
    for (int i = 0; i < count; i++) {
        require_dimension(linker, sets[i], sets[first]->dimension);
    }
    return sets[first]->dimension;
}

/* In a subscript a member's name needs no quotes, so x[north] reads as reports print it. */
static void link_subscripts(Linker *linker, const Node *reference)
{
    if (reference->count > LIMIT_DIMENSION) {
        reject_limit(linker->document, reference->at, LIMIT_DIMENSION, "subscripts");
    }
    for (int i = 0; i < reference->count; i++) {
        Node *subscript = reference->children[i];
        if (subscript->kind == NODE_NAME && subscript->count == 0) {
            const Statement *declared =
                syntax_find(linker->syntax, &linker->syntax->values, subscript->text);
            if (!declared || declared->kind != STATEMENT_PARAM || declared->indexing) {
                subscript->kind = NODE_STRING;
            }
        }
        link_value(linker, subscript);
    }
}

static void check_subscript_count(const Linker *linker, const Node *node)
{
    int wanted = subscript_count(node->declaration);
    if (node->count != wanted) {
        reject_at(linker->document, node->at, "'%s' takes %d subscript%s, not %d", node->text,
                  wanted, wanted == 1 ? "" : "s", node->count);
    }
}

static void link_name(Linker *linker, Node *node)
{
    const Syntax *syntax = linker->syntax;
    Statement *declared =
        node->declaration ? node->declaration : syntax_find(syntax, &syntax->values, node->text);
    bool loose = node->count > 0 ? syntax_find(syntax, &syntax->loose_families, node->text) &&
                                       (!declared || !declared->indexing)
                                 : !declared && strchr(node->text, '[');
    if (!declared && node->count == 0 && strcmp(node->text, "to_come") == 0) {
        node->kind = NODE_TO_COME;
        return;
    }
    if (!declared && !loose) {
        reject_undeclared(syntax, node->at, node->text);
    }
    link_subscripts(linker, node);
    node->varies = loose || declared->kind == STATEMENT_VAR;
    if (loose) {
        node->kind = NODE_MEMBER;
        return;
    }
    node->declaration = declared;
    if (declared->kind == STATEMENT_SET) {
        link_statement(linker, declared);
        node->dimension = (uint8_t)(declared->dimension > 0 ? declared->dimension : 1);
    } else if (declared->indexing) {
        link_node(linker, declared->indexing);
    }
    check_subscript_count(linker, node);
}

static void link_listed_set(Linker *linker, Node *node)
{
    int dimension = 1;
    for (int i = 0; i < node->count; i++) {
        int own = link_element(linker, node->children[i]);
        if (i > 0 && own != dimension) {
            reject_at(linker->document, node->children[i]->at,
                      "this member has dimension %d, but the first has %d", own, dimension);
        }
        dimension = own;
    }
    set_dimension(linker, node, dimension);
}

/* Turns {1, 2, 3} into an indexing over the listed set, and {} into the empty set. */
static bool becomes_listed(Linker *linker, Node *node)
{
    if (node->count == 0) {
        node->kind = node->condition ? NODE_INDEXING : NODE_LISTED_SET;
        return !node->condition;
    }
    Node *first = node->children[0];
    link_node(linker, first->children[0]);
    if (first->count > 1 || first->children[0]->dimension > 0) {
        return false;
    }
    Node *listed =
        syntax_node(linker->syntax, NODE_LISTED_SET, node->at, node->children, node->count);
    for (int i = 0; i < node->count; i++) {
        if (node->children[i]->count > 1) {
            link_set(linker, first->children[0]);
        }
        listed->children[i] = node->children[i]->children[0];
    }
    first->children[0] = listed;
    node->count = 1;
    return false;
}

static void link_item(Linker *linker, Node *item)
{
    Node *set = item->children[0];
    link_set(linker, set);
    int dimension = item->count == 1 ? set->dimension : 0;
    for (int i = 1; i < item->count; i++) {
        link_value(linker, item->children[i]);
        dimension += item->children[i]->kind == NODE_BINDER;
    }
    set_dimension(linker, item, dimension);
    if (item->count > 1) {
        require_dimension(linker, set, item->count - 1);
    }
}

static void link_indexing(Linker *linker, Node *node)
{
    if (becomes_listed(linker, node)) {
        node->dimension = 1;
        return;
    }
    int dimension = 0;
    for (int i = 0; i < node->count; i++) {
        link_node(linker, node->children[i]);
        dimension += node->children[i]->dimension;
    }
    set_dimension(linker, node, dimension);
    if (node->count > LIMIT_DIMENSION) {
        reject_limit(linker->document, node->at, LIMIT_DIMENSION, "subscripts");
    }
    if (node->condition) {
        link_value(linker, node->condition);
    }
}

static void link_iterated(Linker *linker, Node *node)
{
    Node *operand = node->children[1];
    link_node(linker, node->children[0]);
    if (node->over == JOIN_SETOF) {
        set_dimension(linker, node, link_element(linker, operand));
    } else if (node->over == JOIN_UNION || node->over == JOIN_INTER) {
        link_set(linker, operand);
        node->dimension = operand->dimension;
    } else {
        link_value(linker, operand);
    }
}

static void link_comparison(Linker *linker, const Node *node)
{
    Node *left = node->children[0];
    Node *right = node->children[1];
    for (int i = 2; i < node->count; i++) {
        if (right->join >= JOIN_IN || node->children[i]->join >= JOIN_IN) {
            reject_at(linker->document, node->children[i]->at, "join these tests with 'and'");
        }
    }
    if (right->join < JOIN_IN) {
        for (int i = 0; i < node->count; i++) {
            link_value(linker, node->children[i]);
        }
        return;
    }
    link_set(linker, right);
    if (right->join <= JOIN_NOT_IN) {
        require_dimension(linker, right, link_element(linker, left));
    } else {
        link_set(linker, left);
        common_dimension(linker, node->children, 2);
    }
}

static void link_set_algebra(Linker *linker, Node *node)
{
    int total = 0;
    for (int i = 0; i < node->count; i++) {
        link_set(linker, node->children[i]);
        total += total > LIMIT_DIMENSION ? 0 : node->children[i]->dimension;
    }
    bool cross = node->children[1]->join == JOIN_CROSS;
    set_dimension(linker, node,
                  cross ? total : common_dimension(linker, node->children, node->count));
}

static void link_conditional(Linker *linker, Node *node)
{
    link_value(linker, node->children[0]);
    link_node(linker, node->children[1]);
    bool of_sets = node->children[1]->dimension > 0;
    for (int i = 1; i < node->count; i++) {
        (of_sets ? link_set : link_value)(linker, node->children[i]);
    }
    if (of_sets) {
        set_dimension(linker, node, common_dimension(linker, node->children + 1, node->count - 1));
    }
}

static void link_call(Linker *linker, const Node *node)
{
    int set = node->builtin->kind < BUILTIN_CARD ? -1 : node->count > 1;
    for (int i = 0; i < node->count; i++) {
        (i == set ? link_set : link_value)(linker, node->children[i]);
    }
    if (node->builtin->kind > BUILTIN_CARD) {
        require_dimension(linker, node->children[set], 1);
    }
}

static void link_children(Linker *linker, Node *node)
{
    switch (node->kind) {
    case NODE_NAME:
        link_name(linker, node);
        break;
    case NODE_INDEXING:
        link_indexing(linker, node);
        break;
    case NODE_ITEM:
        link_item(linker, node);
        break;
    case NODE_LISTED_SET:
        link_listed_set(linker, node);
        break;
    case NODE_ITERATED:
        link_iterated(linker, node);
        break;
    case NODE_COMPARE:
        link_comparison(linker, node);
        break;
    case NODE_SET_ALGEBRA:
        link_set_algebra(linker, node);
        break;
    case NODE_IF:
        link_conditional(linker, node);
        break;
    case NODE_CALL:
        link_call(linker, node);
        break;
    default:
        for (int i = 0; i < node->count; i++) {
            (node->kind == NODE_PIECEWISE && i < 2 ? link_node : link_value)(linker,
                                                                             node->children[i]);
        }
        node->dimension = node->kind == NODE_RANGE;
    }
}

uint64_t bound_dummies(const Node *indexing)
{
    uint64_t bound = 0;
    for (int i = 0; indexing->kind == NODE_INDEXING && i < indexing->count; i++) {
        const Node *item = indexing->children[i];
        for (int j = 1; j < item->count; j++) {
            bound |= item->children[j]->kind == NODE_BINDER ? 1ULL << item->children[j]->slot : 0;
        }
    }
    return bound;
}

static void link_node(Linker *linker, Node *node)
{
    if (node->linked) {
        return;
    }
    if (linker->depth++ > DEEPEST_NODE) {
        reject_at(linker->document, node->at,
                  "this is declared in terms of itself, or past the limit of %d levels of nesting",
                  LIMIT_NESTING);
    }
    link_children(linker, node);
    node->varies |= node->kind == NODE_SUFFIX || node->kind == NODE_TO_COME;
    node->dummies = node->kind == NODE_DUMMY ? 1ULL << node->slot : 0;
    for (int i = 0; i < node->count; i++) {
        node->varies |= node->children[i]->varies;
        node->dummies |= node->children[i]->dummies;
    }
    if (node->kind == NODE_INDEXING && node->condition) {
        node->varies |= node->condition->varies;
        node->dummies |= node->condition->dummies;
    }
    node->dummies &= ~bound_dummies(node->kind == NODE_ITERATED ? node->children[0] : node);
    node->linked = true;
    linker->depth--;
}

static void link_set_part(Linker *linker, Statement *set, Node *part)
{
    if (!part) {
        return;
    }
    link_set(linker, part);
    if (set->dimension == 0 && !is_empty_set(part)) {
        set->dimension = part->dimension;
    }
    require_dimension(linker, part, set->dimension > 0 ? set->dimension : 1);
}

static void link_set_declaration(Linker *linker, Statement *set)
{
    for (int i = 0; set->checks && i < set->checks->count; i++) {
        link_set_part(linker, set, set->checks->children[i]);
    }
    link_set_part(linker, set, set->value);
    link_set_part(linker, set, set->fallback);
    set->dimension = set->dimension > 0 ? set->dimension : 1;
}

/* Only the target of `let` on a set or a parameter is found here; the rest wait for the model. */
static const Statement *link_targets(Linker *linker, const Statement *statement)
{
    for (int i = 0; i < statement->targets->count; i++) {
        link_subscripts(linker, statement->targets->children[i]);
    }
    Node *target = statement->targets->children[0];
    Statement *declared = syntax_find(linker->syntax, &linker->syntax->values, target->text);
    if (statement->kind != STATEMENT_LET || !declared || declared->kind == STATEMENT_VAR) {
        return NULL;
    }
    link_node(linker, target);
    return declared;
}

/* Whether a constraint has the member is known only once the model is built. */
static void link_column_phrase(Linker *linker, const Node *phrase)
{
    Node *target = phrase->children[0];
    if (phrase->condition) {
        link_node(linker, phrase->condition);
    }
    if (phrase->kind == NODE_OBJ) {
        target->declaration =
            syntax_find(linker->syntax, &linker->syntax->objectives, target->text);
        if (!target->declaration) {
            reject_at(linker->document, target->at, "there is no objective '%s'", target->text);
        }
        check_subscript_count(linker, target);
    }
    link_subscripts(linker, target);
    if (phrase->count > 1) {
        link_value(linker, phrase->children[1]);
    }
}

static void link_parts(Linker *linker, const Statement *statement)
{
    const Statement *assigned = statement->targets ? link_targets(linker, statement) : NULL;
    if (assigned && assigned->kind == STATEMENT_SET) {
        link_set(linker, statement->value);
        require_dimension(linker, statement->value, assigned->dimension);
        return;
    }
    Node *values[] = {statement->value, statement->lower, statement->upper, statement->fallback,
                      statement->condition};
    for (int i = 0; i < LENGTH(values); i++) {
        if (values[i]) {
            link_value(linker, values[i]);
        }
    }
    for (int i = 0; statement->phrases && i < statement->phrases->count; i++) {
        link_column_phrase(linker, statement->phrases->children[i]);
    }
    for (int i = 0; statement->checks && i < statement->checks->count; i++) {
        Node *check = statement->checks->children[i];
        if (check->join < JOIN_IN) {
            link_value(linker, check);
        } else {
            link_set(linker, check);
            require_dimension(linker, check, 1);
        }
    }
}

static void link_block(Linker *linker, const StatementList *block)
{
    for (int i = 0; block && i < block->count; i++) {
        link_statement(linker, block->items[i]);
    }
}

static void link_statement(Linker *linker, Statement *statement)
{
    if (statement->linked) {
        return;
    }
    statement->linked = true;
    if (statement->indexing) {
        link_node(linker, statement->indexing);
    }
    if (statement->kind == STATEMENT_SET) {
        link_set_declaration(linker, statement);
    } else {
        link_parts(linker, statement);
    }
    link_block(linker, statement->body);
    link_block(linker, statement->otherwise);
}

void syntax_link(Syntax *syntax)
{
    link_block(&(Linker){syntax, syntax->document, 0}, &syntax->statements);
}
