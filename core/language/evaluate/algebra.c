/* Expressions with variables. Each pushes its terms on the reader's stack of addends and returns
 * its constant, so a linear row never becomes a tree. */
#include "language/evaluate/addends.h"
#include "language/evaluate/arithmetic.h"
#include "language/parse/builtin.h"

#include <math.h>

typedef struct DefinedVariable {
    Function function;
    const Expression *whole; /* made when it is first an operand */
} DefinedVariable;

static double expand(Reader *reader, const Node *node);

static const Expression *expression_of(Reader *reader, const Node *node)
{
    int mark = reader->addends.count;
    if (node->kind != NODE_NAME || !is_defined_variable(node->declaration)) {
        return pop_expression(reader, node, mark, expand(reader, node));
    }
    reader_descend(reader, node);
    DefinedVariable *defined = cell_of(reader, node).defined;
    reader->depth--;
    if (!defined->whole) {
        defined->whole =
            pop_expression(reader, node, mark, push_function(reader, node, &defined->function));
    }
    return defined->whole;
}

static double add_on(Reader *reader, double constant, Join join, const Node *node)
{
    int mark = reader->addends.count;
    double own = expand(reader, node);
    for (int i = mark; join != JOIN_PLUS && i < reader->addends.count; i++) {
        reader->addends.items[i].weight = -reader->addends.items[i].weight;
    }
    return numbers_join(reader, node, constant, join == JOIN_PLUS ? JOIN_PLUS : JOIN_MINUS, own);
}

static double expand_sum(Reader *reader, const Node *node)
{
    int mark = reader->addends.count;
    double constant = expand(reader, node->children[0]);
    for (int i = 1; i < node->count; i++) {
        const Node *child = node->children[i];
        constant = add_on(reader, constant, child->join, child);
        if (child->join == JOIN_LESS) {
            constant = positive_part(reader, child, mark, constant);
        }
    }
    return constant;
}

/* Pops the addends from `mark` on as a factor. A lone coefficient goes into `weight` instead, so
 * that 2*x*log(x) is a multiple of x*log(x). */
static const Expression *take_factor(Reader *reader, const Node *place, int mark, double constant,
                                     double *weight)
{
    if (reader->addends.count == mark + 1 && constant == 0) {
        *weight =
            numbers_join(reader, place, *weight, JOIN_TIMES, reader->addends.items[mark].weight);
        reader->addends.items[mark].weight = 1;
    }
    return pop_expression(reader, place, mark, constant);
}

/* Multiplies or divides the addends from `mark` on, and their constant, by a node. */
static double multiply_on(Reader *reader, int mark, double constant, Join join, const Node *node)
{
    int middle = reader->addends.count;
    double own = expand(reader, node);
    bool constant_left = middle == mark;
    if (join > JOIN_DIVIDE && reader->addends.count > mark) {
        reject_at(reader->document, node->at, "'div' and 'mod' of variables are not supported");
    }
    if (reader->addends.count == middle) {
        return scale_addends(reader, node, mark, constant, join, own);
    }
    if (constant_left && (join == JOIN_TIMES || constant == 0)) {
        return scale_addends(reader, node, mark, own, JOIN_TIMES, constant);
    }
    double weight = 1;
    const Expression *right = join == JOIN_TIMES ? take_factor(reader, node, middle, own, &weight)
                                                 : pop_expression(reader, node, middle, own);
    if (constant_left && constant < 0) {
        weight = -1;
        constant = -constant;
    }
    const Expression *left = take_factor(reader, node, mark, constant, &weight);
    if (join == JOIN_DIVIDE && right->op == OP_CONSTANT && right->number == 0) {
        reject_at(reader->document, node->at, "division by zero");
    }
    const Expression *result =
        apply_to_pair(reader, node, join == JOIN_TIMES ? OP_MULTIPLY : OP_DIVIDE, left, right);
    return scale_addends(reader, node, mark, push_expression(reader, node, result), JOIN_TIMES,
                         weight);
}

/* The numbers and the sign in front are kept for last, so -2*(x + 1)*log(x + 1) keeps its form. */
static double expand_product(Reader *reader, const Node *node)
{
    int first = 0;
    while (!node->children[first]->varies) {
        first++;
    }
    bool nonlinear = false;
    for (int i = first + 1; i < node->count; i++) {
        nonlinear |= node->children[i]->varies;
    }
    first = nonlinear && node->children[first]->join == JOIN_TIMES ? first : 0;
    int mark = reader->addends.count;
    double weight = 1;
    for (int i = 0; i < first; i++) {
        weight = multiply_on(reader, mark, weight, i == 0 ? JOIN_TIMES : node->children[i]->join,
                             node->children[i]);
    }
    const Node *lead = node->children[first];
    bool negated = nonlinear && lead->kind == NODE_NEGATE;
    double constant = weight == 0 ? 0 : expand(reader, negated ? lead->children[0] : lead);
    for (int i = first + 1; i < node->count; i++) {
        constant = multiply_on(reader, mark, constant, node->children[i]->join, node->children[i]);
    }
    return scale_addends(reader, node, mark, constant, JOIN_TIMES, negated ? -weight : weight);
}

static void push_operands_over(Reader *reader, const Node *iterated)
{
    for (Iterator *iterator = iterate_terms(reader, iterated->children[0]);
         iterator_next(iterator);) {
        push_operand(reader, expression_of(reader, iterated->children[1]));
    }
}

static const Expression *apply_to_children(Reader *reader, const Node *node, Operator op)
{
    int mark = reader->operand_stack.count;
    for (int i = 0; i < node->count; i++) {
        if (is_indexed_list(node->children[i])) {
            push_operands_over(reader, node->children[i]);
        } else {
            push_operand(reader, expression_of(reader, node->children[i]));
        }
    }
    if (op == OP_IF && node->count == 2) {
        push_operand(reader, expression_constant(reader->model->pool, 0));
    }
    return apply_to_operands(reader, node, op, mark);
}

/* Short runs of factors are multiplied in turn, and the runs as a balanced tree, so that a long
 * product is not deeply nested. */
static double expand_iterated_product(Reader *reader, const Node *node)
{
    enum { RUN_LENGTH = 16 };
    int mark = reader->addends.count, first = reader->operand_stack.count, length = 0;
    double constant = 1;
    for (Iterator *iterator = iterate_terms(reader, node->children[0]); iterator_next(iterator);) {
        if (length++ >= RUN_LENGTH && reader->addends.count > mark) {
            push_operand(reader, pop_expression(reader, node, mark, constant));
            constant = length = 1;
        }
        constant = multiply_on(reader, mark, constant, JOIN_TIMES, node->children[1]);
    }
    if (reader->operand_stack.count == first) {
        return constant;
    }
    push_operand(reader, pop_expression(reader, node, mark, constant));
    const Expression *product =
        expression_product(reader->model->pool, reader->operand_stack.items + first,
                           reader->operand_stack.count - first);
    reader->operand_stack.count = first;
    return push_expression(reader, node, product);
}

static double expand_iterated(Reader *reader, const Node *node)
{
    const Node *operand = node->children[1];
    if (node->over == JOIN_OR || node->over == JOIN_AND) {
        reject_at(reader->document, node->at,
                  "'exists' and 'forall' of variables are not supported");
    }
    if (node->over != JOIN_PLUS && node->over != JOIN_TIMES) {
        int first = reader->operand_stack.count;
        push_operands_over(reader, node);
        Operator op = node->over == JOIN_MAX ? OP_MAX : node->over == JOIN_MIN ? OP_MIN : OP_NORM;
        return push_expression(reader, node, apply_to_operands(reader, node, op, first));
    }
    if (node->over == JOIN_TIMES) {
        return expand_iterated_product(reader, node);
    }
    double constant = 0;
    for (Iterator *iterator = iterate_terms(reader, node->children[0]); iterator_next(iterator);) {
        constant = add_on(reader, constant, JOIN_PLUS, operand);
    }
    return constant;
}

static const Expression *compared(Reader *reader, const Node *place, const Expression *left,
                                  Join relation, const Expression *right)
{
    if (relation == JOIN_EQUAL || relation == JOIN_UNEQUAL) {
        const Expression *equal = apply_to_pair(reader, place, OP_EQUAL, left, right);
        return relation == JOIN_EQUAL ? equal : apply_to_pair(reader, place, OP_NOT, equal, NULL);
    }
    Operator op = relation == JOIN_BELOW || relation == JOIN_ABOVE ? OP_LESS : OP_LESS_EQUAL;
    bool reversed = relation >= JOIN_AT_LEAST;
    return apply_to_pair(reader, place, op, reversed ? right : left, reversed ? left : right);
}

/* A chain of comparisons, or of `and` or `or`. */
static const Expression *truth_of(Reader *reader, const Node *node)
{
    if (node->children[1]->join >= JOIN_IN) {
        reject_at(reader->document, node->at, "a variable cannot be tested against a set");
    }
    const Expression *left = expression_of(reader, node->children[0]);
    const Expression *all = node->kind == NODE_LOGIC ? left : NULL;
    for (int i = 1; i < node->count; i++) {
        Join join = node->children[i]->join;
        const Expression *right = expression_of(reader, node->children[i]);
        const Expression *test =
            node->kind == NODE_LOGIC ? right : compared(reader, node, left, join, right);
        all = all ? apply_to_pair(reader, node, join == JOIN_OR ? OP_OR : OP_AND, all, test) : test;
        left = right;
    }
    return all;
}

/* slope_0·(x - z) + Σ (slope_i - slope_i-1)·(max(x - b_i, 0) - max(z - b_i, 0)), for the zero z. */
static double expand_piecewise(Reader *reader, const Node *node)
{
    int first = reader->numbers.count;
    int breaks = push_numbers(reader, node->children[0]);
    if (push_numbers(reader, node->children[1]) != breaks + 1) {
        reject_at(reader->document, node->at, "there must be one more slope than breakpoints");
    }
    double zero = number_of(reader, node->children[3]);
    double constant = 0;
    for (int i = 0; i <= breaks; i++) {
        const double *points = reader->numbers.items + first;
        double point = i == 0 ? zero : points[i - 1];
        double rise = decimal_sum(points[breaks + i], i == 0 ? 0 : -points[breaks + i - 1]);
        if (!isfinite(point + rise) || (i > 1 && point < points[i - 2])) {
            reject_at(reader->document, node->at, "the breakpoints must be finite, and in order");
        }
        int mark = reader->addends.count;
        double own = decimal_sum(expand(reader, node->children[2]), -point);
        if (i > 0) {
            own = positive_part(reader, node, mark, own) - fmax(decimal_sum(zero, -point), 0);
        }
        constant = numbers_join(reader, node, constant, JOIN_PLUS,
                                scale_addends(reader, node, mark, own, JOIN_TIMES, rise));
    }
    reader->numbers.count = first;
    return constant;
}

static double expand_variable(Reader *reader, const Node *node)
{
    if (node->kind == NODE_NAME && is_defined_variable(node->declaration)) {
        return push_function(reader, node, &cell_of(reader, node).defined->function);
    }
    push_addend(reader, node, (Addend){NULL, variable_index(reader, node), 1});
    return 0;
}

static double expand_varying(Reader *reader, const Node *node)
{
    switch (node->kind) {
    case NODE_NAME:
    case NODE_MEMBER:
        if (node->kind == NODE_NAME && node->declaration->kind != STATEMENT_VAR) {
            return number_of(reader, node);
        }
        return expand_variable(reader, node);
    case NODE_TO_COME:
        return columns_expand(reader, node);
    case NODE_NEGATE:
        return add_on(reader, 0, JOIN_MINUS, node->children[0]);
    case NODE_SUM:
        return expand_sum(reader, node);
    case NODE_PRODUCT:
        return expand_product(reader, node);
    case NODE_ITERATED:
        return expand_iterated(reader, node);
    case NODE_PIECEWISE:
        return expand_piecewise(reader, node);
    case NODE_POWER:
        return push_expression(reader, node, apply_to_children(reader, node, OP_POWER));
    case NODE_NOT:
        return push_expression(reader, node, apply_to_children(reader, node, OP_NOT));
    case NODE_LOGIC:
    case NODE_COMPARE:
        return push_expression(reader, node, truth_of(reader, node));
    case NODE_IF:
        if (!node->children[0]->varies) {
            const Node *branch = chosen_branch(reader, node);
            return branch ? expand(reader, branch) : 0;
        }
        return push_expression(reader, node, apply_to_children(reader, node, OP_IF));
    case NODE_CALL:
        if (node->builtin->kind != BUILTIN_OPERATOR) {
            reject_at(reader->document, node->at, "'%s' of a variable is not supported",
                      node->builtin->name);
        }
        return push_expression(reader, node, apply_to_children(reader, node, node->builtin->op));
    default:
        return number_of(reader, node);
    }
}

static double expand(Reader *reader, const Node *node)
{
    if (!node->varies) {
        return number_of(reader, node);
    }
    reader_descend(reader, node);
    double constant = expand_varying(reader, node);
    reader->depth--;
    return constant;
}

Function function_of(Reader *reader, const Node *left, const Node *right)
{
    int mark = reader->addends.count;
    double constant = expand(reader, left);
    constant = right ? add_on(reader, constant, JOIN_MINUS, right) : constant;
    return pop_function(reader, left, mark, constant);
}

DefinedVariable *define_variable(Reader *reader, const Node *value)
{
    DefinedVariable defined = {function_of(reader, value, NULL), NULL};
    return COPY(reader->pool, DefinedVariable, &defined, 1);
}
