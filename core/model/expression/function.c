/* Functions: an expression with its affine part taken out. */
#include "base/hash_table.h"
#include "model/expression/expression.h"

#include <stdlib.h>

static int compare_terms(const void *left, const void *right)
{
    return ((const Term *)left)->variable - ((const Term *)right)->variable;
}

int terms_merge(Term *terms, int count)
{
    for (int i = 1; i < count; i++) {
        if (terms[i - 1].variable > terms[i].variable) {
            qsort(terms, (size_t)count, sizeof *terms, compare_terms);
            break;
        }
    }
    int kept = 0;
    for (int i = 0; i < count;) {
        Term merged = terms[i++];
        while (i < count && terms[i].variable == merged.variable) {
            merged.coefficient += terms[i++].coefficient;
        }
        if (merged.coefficient != 0) {
            terms[kept++] = merged;
        }
    }
    return kept;
}

Function function_of_terms(Pool *pool, double constant, const Term *terms, int count,
                           const Expression *curved)
{
    if (curved && curved->op == OP_CONSTANT) {
        constant += curved->number;
        curved = NULL;
    }
    Term *merged = COPY(pool, Term, terms, count);
    return (Function){constant, terms_merge(merged, count), merged, curved};
}

/* An operand of one of the top-level sums. */
typedef struct SumOperand {
    const Expression *node;
    double weight;
    int parent; /* the number of the sum that holds it */
    int number; /* its own, if it is a sum; else -1 */
} SumOperand;

typedef struct Flattening {
    Pool *pool;
    HashTable numbers;
    DoubleList factors;        /* of each sum in the whole; number 0 stands for the whole */
    LIST(SumOperand) operands; /* a sum comes after all of its own */
} Flattening;

/* Opens each shared sum once. */
static void add_operand(Flattening *flat, const Expression *node, double weight, int parent)
{
    int number = node->op == OP_SUM ? hash_find(&flat->numbers, (uintptr_t)node) : -1;
    if (node->op == OP_SUM && number < 0) {
        number = flat->factors.count;
        PUSH(flat->pool, flat->factors, 0);
        if (parent != 0) {
            hash_set(&flat->numbers, (uintptr_t)node, number);
        }
        PUSH(flat->pool, flat->operands, (SumOperand){NULL, node->number, number, -1});
        for (int i = 0; i < node->count; i++) {
            add_operand(flat, node->operands[i], node->weights[i], number);
        }
    }
    PUSH(flat->pool, flat->operands, (SumOperand){node, weight, parent, number});
}

Function function_of_expression(Pool *pool, const Expression *expression)
{
    Pool *scratch = pool_new(pool);
    Flattening flat = {.pool = scratch, .numbers = {.pool = scratch}};
    PUSH(scratch, flat.factors, 1);
    add_operand(&flat, expression, 1, 0);
    for (int i = flat.operands.count - 1; i >= 0; i--) {
        SumOperand *operand = &flat.operands.items[i];
        operand->weight *= flat.factors.items[operand->parent];
        if (operand->number >= 0) {
            flat.factors.items[operand->number] += operand->weight;
        }
    }

    double constant = 0;
    TermList terms = {0};
    ExpressionList curved = {0};
    DoubleList weights = {0};
    for (int i = 0; i < flat.operands.count; i++) {
        const Expression *node = flat.operands.items[i].node;
        double weight = flat.operands.items[i].weight;
        if (!node || node->op == OP_CONSTANT) {
            constant += node ? weight * node->number : weight;
        } else if (node->op == OP_VARIABLE) {
            PUSH(scratch, terms, (Term){node->variable, weight});
        } else if (node->op != OP_SUM) {
            PUSH(scratch, curved, node);
            PUSH(scratch, weights, weight);
        }
    }
    const Expression *rest =
        curved.count > 0 ? expression_sum(pool, 0, curved.items, weights.items, curved.count)
                         : NULL;
    Function function = function_of_terms(pool, constant, terms.items, terms.count, rest);
    pool_free(scratch);
    return function;
}

const Expression *expression_of_function(Pool *pool, const Function *function)
{
    int count = function->term_count;
    const Expression **operands = NEW(pool, const Expression *, count + 1);
    double *weights = NEW(pool, double, count + 1);
    for (int i = 0; i < count; i++) {
        operands[i] = expression_variable(pool, function->terms[i].variable);
        weights[i] = function->terms[i].coefficient;
    }
    operands[count] = function->curved;
    weights[count] = 1;
    return expression_sum(pool, function->constant, operands, weights,
                          count + (function->curved != NULL));
}

Function function_scaled(Pool *pool, const Function *function, double factor)
{
    Term *terms = COPY(pool, Term, function->terms, function->term_count);
    for (int i = 0; i < function->term_count; i++) {
        terms[i].coefficient *= factor;
    }
    Summands summands = function_summands(function);
    double *weights = NEW(pool, double, summands.count);
    for (int i = 0; i < summands.count; i++) {
        weights[i] = factor * summands.weights[i];
    }
    return (Function){factor * function->constant, function->term_count, terms,
                      function->curved
                          ? expression_sum(pool, 0, summands.operands, weights, summands.count)
                          : NULL};
}

Summands function_summands(const Function *function)
{
    static const double ONE = 1;
    const Expression *curved = function->curved;
    if (curved && curved->op == OP_SUM && curved->number == 0) {
        return (Summands){curved->count, curved->operands, curved->weights};
    }
    return (Summands){curved != NULL, &function->curved, &ONE};
}
