#include "model/expression/expression.h"

#include "base/guard.h"
#include "base/limits.h"
#include "model/expression/operation.h"

#include <math.h>
#include <stdlib.h>

/* The factors of a long product. Shared nodes can make their number exponential. */
enum { FEWEST_DISTRIBUTED = 32, MOST_DISTRIBUTED = 100000 };

/* One block holds the node, its operands and a sum's weights. */
static Expression *node_new(Pool *pool, Operator op, int operand_count)
{
    size_t each = sizeof(Expression *) + (op == OP_SUM ? sizeof(double) : 0);
    Expression *node = pool_alloc(pool, 1, sizeof(Expression) + (size_t)operand_count * each);
    node->op = op;
    node->degree = op == OP_VARIABLE    ? 1
                   : op == OP_QUADRATIC ? 2
                   : op < OP_ORACLE     ? 0
                                        : NOT_QUADRATIC;
    if (operand_count > 0) {
        node->operands = (const Expression **)(node + 1);
    }
    return node;
}

static void add_operand(Expression *node, const Expression *operand)
{
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): makers never return NULL
    if (operand->depth >= LIMIT_NESTING) {
        fail(SLT_ERROR_LIMIT, "past the limit of %d levels of nesting", LIMIT_NESTING);
    }
    if (operand->depth >= node->depth) {
        node->depth = operand->depth + 1;
    }
    node->degree = operand->degree > node->degree ? operand->degree : node->degree;
    node->may_hold_kink |= operand->may_hold_kink;
    node->holds_oracle |= operand->holds_oracle;
    node->operands[node->count++] = operand;
}

const Expression *expression_constant(Pool *pool, double number)
{
    Expression *node = node_new(pool, OP_CONSTANT, 0);
    node->number = number;
    return node;
}

const Expression *expression_variable(Pool *pool, int variable)
{
    Expression *node = node_new(pool, OP_VARIABLE, 0);
    node->variable = variable;
    return node;
}

static bool is_multiple(const Expression *node)
{
    return node->op == OP_SUM && node->count == 1 && node->number == 0;
}

const Expression *expression_sum(Pool *pool, double number, const Expression *const *operands,
                                 const double *weights, int count)
{
    if (count == 0) {
        return expression_constant(pool, number);
    }
    Expression *sum = node_new(pool, OP_SUM, count);
    double *kept = (double *)(sum->operands + count);
    for (int i = 0; i < count; i++) {
        const Expression *operand = operands[i];
        double weight = weights ? weights[i] : 1;
        if (is_multiple(operand)) {
            weight *= operand->weights[0];
            operand = operand->operands[0];
        }
        if (operand->op == OP_CONSTANT) {
            number += weight * operand->number;
        } else if (!isfinite(weight)) {
            number = NAN;
        } else if (weight != 0) {
            kept[sum->count] = weight;
            add_operand(sum, operand);
        }
    }
    sum->number = number;
    sum->weights = kept;
    const Expression *result = sum;
    if (sum->count == 0 || !isfinite(number)) {
        result = expression_constant(pool, number);
    } else if (is_multiple(sum) && kept[0] == 1) {
        result = sum->operands[0];
    }
    if (result != sum) {
        pool_release(sum);
    }
    return result;
}

int products_compare(const void *left, const void *right)
{
    const Product *a = left;
    const Product *b = right;
    return a->first != b->first ? a->first - b->first : a->second - b->second;
}

int products_merge(Product *products, int count)
{
    bool sorted = true;
    for (int i = 0; i < count; i++) {
        Product product = products[i];
        if (product.first > product.second) {
            products[i] = (Product){product.second, product.first, product.coefficient};
        }
        sorted = sorted && (i == 0 || products_compare(&products[i - 1], &products[i]) <= 0);
    }
    if (!sorted) {
        qsort(products, (size_t)count, sizeof *products, products_compare);
    }
    int kept = 0;
    for (int i = 0; i < count;) {
        Product merged = products[i++];
        while (i < count && products_compare(&merged, &products[i]) == 0) {
            merged.coefficient += products[i++].coefficient;
        }
        if (merged.coefficient != 0) {
            products[kept++] = merged;
        }
    }
    return kept;
}

const Expression *expression_quadratic(Pool *pool, const Product *products, int count)
{
    Product *merged = COPY(pool, Product, products, count);
    count = products_merge(merged, count);
    if (count == 0) {
        return expression_constant(pool, 0);
    }
    Expression *node = node_new(pool, OP_QUADRATIC, 0);
    node->count = count;
    node->products = merged;
    return node;
}

const Expression *expression_oracle(Pool *pool, slt_oracle oracle, void *context)
{
    Expression *node = node_new(pool, OP_ORACLE, 0);
    node->holds_oracle = true;
    node->oracle = oracle;
    node->context = context;
    return node;
}

/* NULL unless every operand is a constant. */
static const Expression *folded(Pool *pool, Operator op, const Expression *const *operands,
                                int count)
{
    for (int i = 0; i < count; i++) {
        if (operands[i]->op != OP_CONSTANT) {
            return NULL;
        }
    }
    double *numbers = NEW(pool, double, count);
    for (int i = 0; i < count; i++) {
        numbers[i] = operands[i]->number;
    }
    double value = operation_value(op, numbers, count);
    pool_release(numbers);
    return expression_constant(pool, value);
}

static const Expression *quotient(Pool *pool, const Expression *dividend, double divisor)
{
    /* 3·x/10 is 0.3·x, where 3·(1/10) would be a little more. */
    bool multiple = is_multiple(dividend);
    double weight = (multiple ? dividend->weights[0] : 1) / divisor;
    return expression_sum(pool, 0, multiple ? dividend->operands : &dividend, &weight, 1);
}

/* NULL unless a constant operand makes the operation trivial. */
static const Expression *simplified(Pool *pool, Operator op, const Expression *const *operands,
                                    int count)
{
    const Expression *first = operands[0];
    const Expression *last = operands[count - 1];
    if ((op == OP_MAX || op == OP_MIN) && count == 1) {
        return first;
    }
    if (first->op == OP_CONSTANT && op == OP_MULTIPLY) {
        return expression_sum(pool, 0, &last, &first->number, 1);
    }
    /* As 0·e is 0, and as the .slt reader has it, so that every format gives the same model. */
    if (first->op == OP_CONSTANT && op == OP_DIVIDE && first->number == 0) {
        return first;
    }
    if (first->op == OP_CONSTANT && op == OP_IF) {
        return isnan(first->number) ? first : operands[first->number != 0 ? 1 : 2];
    }
    if (last->op != OP_CONSTANT) {
        return NULL;
    }
    if (op == OP_MULTIPLY) {
        return expression_sum(pool, 0, &first, &last->number, 1);
    }
    if (op == OP_DIVIDE) {
        return quotient(pool, first, last->number);
    }
    if (op == OP_POWER && (last->number == 0 || last->number == 1)) {
        return last->number == 1 ? first : expression_constant(pool, 1);
    }
    return NULL;
}

const Expression *expression_product(Pool *pool, const Expression *const *factors, int count)
{
    if (count <= 1) {
        return count == 1 ? factors[0] : expression_constant(pool, 1);
    }
    const Expression *halves[] = {expression_product(pool, factors, count / 2),
                                  expression_product(pool, factors + count / 2, count - count / 2)};
    return expression_apply(pool, OP_MULTIPLY, halves, 2);
}

/* Appends a product's factors, with its positive numbers among them. */
static void list_factors(Pool *pool, const Expression *node, ExpressionList *factors)
{
    if (factors->count < MOST_DISTRIBUTED && node->op == OP_MULTIPLY) {
        list_factors(pool, node->operands[0], factors);
        list_factors(pool, node->operands[1], factors);
    } else if (is_multiple(node) && node->weights[0] > 0) {
        PUSH(pool, *factors, expression_constant(pool, node->weights[0]));
        list_factors(pool, node->operands[0], factors);
    } else {
        PUSH(pool, *factors, node);
    }
}

/* A long product overflows where its root or logarithm would not, so these are taken of each
 * factor, which must then be at least 0. NULL for any other operation. */
static const Expression *distributed(Pool *pool, Operator op, const Expression *const *operands,
                                     int count)
{
    const Expression *last = operands[count - 1];
    bool root = op == OP_SQRT ||
                (op == OP_POWER && last->op == OP_CONSTANT && last->number > 0 && last->number < 1);
    const Expression *product = is_multiple(operands[0]) ? operands[0]->operands[0] : operands[0];
    if ((!root && op != OP_LOG && op != OP_LOG10) || product->op != OP_MULTIPLY) {
        return NULL;
    }
    ExpressionList factors = {0};
    list_factors(pool, operands[0], &factors);
    const Expression *result = NULL;
    if (factors.count >= FEWEST_DISTRIBUTED && factors.count < MOST_DISTRIBUTED) {
        for (int i = 0; i < factors.count; i++) {
            factors.items[i] =
                expression_apply(pool, op, (const Expression *[]){factors.items[i], last}, count);
        }
        result = root ? expression_product(pool, factors.items, factors.count)
                      : expression_sum(pool, 0, factors.items, NULL, factors.count);
    }
    pool_release(factors.items);
    return result;
}

bool expression_is_root(const Expression *expression)
{
    const Expression *exponent = expression->op == OP_POWER ? expression->operands[1] : NULL;
    return expression->op == OP_SQRT || (exponent && exponent->op == OP_CONSTANT &&
                                         exponent->number > 0 && exponent->number < 1);
}

const Expression *expression_apply(Pool *pool, Operator op, const Expression *const *operands,
                                   int count)
{
    const Expression *simpler = folded(pool, op, operands, count);
    if (!simpler) {
        simpler = simplified(pool, op, operands, count);
    }
    if (!simpler) {
        simpler = distributed(pool, op, operands, count);
    }
    if (simpler) {
        return simpler;
    }
    Expression *node = node_new(pool, op, count);
    for (int i = 0; i < count; i++) {
        add_operand(node, operands[i]);
    }
    node->may_hold_kink |=
        op == OP_ABS || (op >= OP_MAX && op <= OP_NORM) || expression_is_root(node);
    bool square = op == OP_POWER && operands[1]->op == OP_CONSTANT && operands[1]->number == 2;
    if ((square || op == OP_MULTIPLY) && operands[0]->degree == 1 && operands[1]->degree <= 1) {
        node->degree = 2;
    }
    return node;
}
