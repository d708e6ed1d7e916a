#include "model/squares.h"

#include "model/convexity/curvature.h"

/* The u of u^2 or u·u, or NULL. */
static const Expression *squared_operand(const Expression *term)
{
    bool square =
        term->degree == 2 && (term->op == OP_POWER ||
                              (term->op == OP_MULTIPLY && term->operands[0] == term->operands[1]));
    return square ? term->operands[0] : NULL;
}

Squares function_squares(Pool *pool, const Function *function, double sign)
{
    Squares squares = {.rest = *function};
    if (!function->curved || function->curved->holds_oracle) {
        return squares;
    }
    Summands summands = function_summands(function);
    ExpressionList others = {0};
    DoubleList weights = {0};
    for (int i = 0; i < summands.count; i++) {
        const Expression *operand = squared_operand(summands.operands[i]);
        Function residual = operand ? function_of_expression(pool, operand) : (Function){0};
        if (sign * summands.weights[i] > 0 && !residual.curved && residual.term_count > 1) {
            PUSH(pool, squares.list, (Square){sign * summands.weights[i], residual});
        } else {
            PUSH(pool, others, summands.operands[i]);
            PUSH(pool, weights, summands.weights[i]);
        }
    }
    squares.rest.curved = others.count > 0
                              ? expression_sum(pool, 0, others.items, weights.items, others.count)
                              : NULL;
    bool usable = squares.list.count > 0 &&
                  (!squares.rest.curved ||
                   curvature_suits(function_curvature(pool, NULL, &squares.rest), sign));
    return usable ? squares : (Squares){.rest = *function};
}
