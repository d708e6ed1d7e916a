#include "model/expression/norm_sum.h"

#include "model/expression/completed_squares.h"

#include <math.h>

static bool as_positive_squares(Pool *pool, const Function *function, CompletedSquares *squares)
{
    return (complete_squares(pool, function, false, squares) && squares->negative.count == 0) ||
           (complete_squares(pool, function, true, squares) && squares->negative.count == 0);
}

/* The entries of weight · node, if that is a norm. */
static bool norm_entries(Pool *pool, const Expression *node, double weight, FunctionList *entries)
{
    if (weight > 0 && (node->op == OP_NORM || node->op == OP_ABS)) {
        for (int i = 0; i < node->count; i++) {
            if (node->operands[i]->degree > 1) {
                return false;
            }
            PUSH(pool, *entries,
                 function_of_expression(pool,
                                        expression_sum(pool, 0, &node->operands[i], &weight, 1)));
        }
        return true;
    }
    if (weight < 0 || !expression_is_root(node) ||
        (node->op == OP_POWER && node->operands[1]->number != 0.5)) {
        return false;
    }
    double square = weight * weight;
    Function radicand =
        function_of_expression(pool, expression_sum(pool, 0, node->operands, &square, 1));
    CompletedSquares squares;
    if (!as_positive_squares(pool, &radicand, &squares) || squares.rest.term_count > 0 ||
        squares.rest.constant < 0) {
        return false;
    }
    *entries = squares.positive;
    if (squares.rest.constant > 0) {
        PUSH(pool, *entries, (Function){.constant = sqrt(squares.rest.constant)});
    }
    return true;
}

bool function_as_norm_sum(Pool *pool, const Function *function, double sign, NormSum *sum)
{
    Function affine = *function;
    affine.curved = NULL;
    *sum = (NormSum){.affine = function_scaled(pool, &affine, sign)};
    Summands summands = function_summands(function);
    double *quadratic_weights = NEW(pool, double, summands.count);
    for (int i = 0; i < summands.count; i++) {
        double weight = sign * summands.weights[i];
        NormTerm norm = {0};
        if (summands.operands[i]->degree <= 2) {
            quadratic_weights[i] = weight;
        } else if (norm_entries(pool, summands.operands[i], weight, &norm.entries)) {
            PUSH(pool, sum->terms, norm);
            sum->entry_count += norm.entries.count;
        } else {
            return false;
        }
    }
    sum->quadratic = function_of_expression(
        pool, expression_sum(pool, 0, summands.operands, quadratic_weights, summands.count));
    CompletedSquares squares;
    if (!as_positive_squares(pool, &sum->quadratic, &squares)) {
        return false;
    }
    if (squares.positive.count > 0) {
        PUSH(pool, sum->terms, (NormTerm){squares.positive, true});
        sum->entry_count += squares.positive.count;
    }
    sum->remainder = squares.rest;
    return true;
}
