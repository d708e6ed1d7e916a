/* Terms in one variable, such as a cubic cost over its bounds: the sign of their second derivative,
 * by interval Taylor arithmetic (Moore, 1966) and bisection of that variable's range. */
#include "model/convexity/composition.h"

#include <math.h>
#include <stdlib.h>

enum { NO_VARIABLE = -1, MANY_VARIABLES = -2 };
/* A range is cut in two at most this often on the way to any piece. */
enum { MOST_BISECTIONS = 14 };

/* Ranges of a node's value and its first two derivatives. */
typedef struct Taylor {
    Range value, slope, second;
    bool smooth; /* else the ranges say nothing */
    int piece;   /* the number of the piece that they are for */
} Taylor;

typedef struct Univariate {
    int *variables; /* each node's only one */
    Taylor *expansions;
    int piece;
    Range range; /* of the variable, in that piece */
} Univariate;

static const Taylor NOT_SMOOTH = {.smooth = false};

static Univariate *univariate_of(Prover *prover)
{
    if (prover->univariate) {
        return prover->univariate;
    }
    const Graph *graph = &prover->graph;
    Univariate *univariate = prover->univariate = NEW(prover->pool, Univariate, 1);
    univariate->expansions = NEW(prover->pool, Taylor, graph->node_count);
    int *variables = univariate->variables = NEW(prover->pool, int, graph->node_count);
    for (int n = 0; n < graph->node_count; n++) {
        variables[n] = n < graph->variable_count ? n : NO_VARIABLE;
        for (int i = 0; i < graph->nodes[n].count; i++) {
            int own = variables[graph_operand(graph, n, i)];
            if (own != NO_VARIABLE && own != variables[n]) {
                variables[n] = variables[n] == NO_VARIABLE ? own : MANY_VARIABLES;
            }
        }
    }
    return univariate;
}

static Taylor taylor_constant(double number)
{
    return (Taylor){.value = {number, number}, .smooth = true};
}

static Taylor taylor_add(Taylor sum, Taylor a, double weight)
{
    return (Taylor){range_add(sum.value, range_scale(a.value, weight)),
                    range_add(sum.slope, range_scale(a.slope, weight)),
                    range_add(sum.second, range_scale(a.second, weight)), sum.smooth && a.smooth,
                    0};
}

static Taylor taylor_multiply(Taylor a, Taylor b)
{
    Range outer = range_add(range_multiply(a.second, b.value), range_multiply(a.value, b.second));
    return (Taylor){range_multiply(a.value, b.value),
                    range_add(range_multiply(a.slope, b.value), range_multiply(a.value, b.slope)),
                    range_add(outer, range_scale(range_multiply(a.slope, b.slope), 2)),
                    a.smooth && b.smooth, 0};
}

/* The chain rule, from the outer function's value and derivatives. */
static Taylor taylor_chain(Taylor a, Range value, Range first, Range second)
{
    Range chained =
        range_add(range_multiply(second, range_power(a.slope, 2)), range_multiply(first, a.second));
    return (Taylor){value, range_multiply(first, a.slope), chained, a.smooth, 0};
}

/* Whether the operand keeps clear of 0, or meets it only where the variable's range ends. */
static bool avoids_zero(const Prover *prover, int operand, Taylor a)
{
    return a.value.low > 0 || a.value.high < 0 ||
           (degree_of(prover, operand) == 1 && range_sign(prover->ranges[operand]) != 0);
}

static Taylor taylor_power(const Prover *prover, int base, Taylor a, double exponent)
{
    bool whole = exponent == floor(exponent);
    if (!(whole && exponent > 0) &&
        (!avoids_zero(prover, base, a) || (!whole && a.value.low < 0))) {
        return NOT_SMOOTH;
    }
    return taylor_chain(a, range_power(a.value, exponent),
                        range_scale(range_power(a.value, exponent - 1), exponent),
                        range_scale(range_power(a.value, exponent - 2), exponent * (exponent - 1)));
}

static Taylor taylor_unary(const Prover *prover, Operator op, int operand, Taylor a)
{
    Range u = a.value;
    Range value = range_unary(op, u);
    switch (op) {
    case OP_EXP:
        return taylor_chain(a, value, value, value);
    case OP_LOG:
        return u.low >= 0 && avoids_zero(prover, operand, a)
                   ? taylor_chain(a, value, range_power(u, -1), range_scale(range_power(u, -2), -1))
                   : NOT_SMOOTH;
    case OP_SIN:
        return taylor_chain(a, value, range_unary(OP_COS, u), range_scale(value, -1));
    case OP_COS:
        return taylor_chain(a, value, range_scale(range_unary(OP_SIN, u), -1),
                            range_scale(value, -1));
    case OP_SINH:
    case OP_COSH:
        return taylor_chain(a, value, range_unary(op == OP_SINH ? OP_COSH : OP_SINH, u), value);
    default:
        return NOT_SMOOTH;
    }
}

static Taylor taylor_of(Prover *prover, int index);

static Taylor compute_taylor(Prover *prover, int index)
{
    const Graph *graph = &prover->graph;
    const Node *node = &graph->nodes[index];
    const int *operands = graph->operands + node->first;
    if (is_constant(prover, index)) {
        return taylor_constant(prover->ranges[index].low);
    }
    Taylor sum = taylor_constant(node->number);
    switch (node->op) {
    case OP_VARIABLE:
        return (Taylor){prover->univariate->range, {1, 1}, {0, 0}, true, 0};
    case OP_SUM:
        for (int i = 0; i < node->count; i++) {
            sum = taylor_add(sum, taylor_of(prover, operands[i]), graph->weights[node->first + i]);
        }
        return sum;
    case OP_QUADRATIC: /* in one variable, so of one product */
        return taylor_add(sum, taylor_power(prover, operands[0], taylor_of(prover, operands[0]), 2),
                          graph->weights[node->first]);
    case OP_MULTIPLY:
        return taylor_multiply(taylor_of(prover, operands[0]), taylor_of(prover, operands[1]));
    case OP_DIVIDE:
        return taylor_multiply(
            taylor_of(prover, operands[0]),
            taylor_power(prover, operands[1], taylor_of(prover, operands[1]), -1));
    case OP_POWER:
    case OP_SQRT:
        return isnan(graph_exponent(graph, index))
                   ? NOT_SMOOTH
                   : taylor_power(prover, operands[0], taylor_of(prover, operands[0]),
                                  graph_exponent(graph, index));
    default:
        return node->op >= OP_ABS && node->op <= OP_CEIL && node->count == 1
                   ? taylor_unary(prover, (Operator)node->op, operands[0],
                                  taylor_of(prover, operands[0]))
                   : NOT_SMOOTH;
    }
}

static Taylor taylor_of(Prover *prover, int index)
{
    Univariate *univariate = prover->univariate;
    Taylor *expansion = &univariate->expansions[index];
    if (expansion->piece != univariate->piece) {
        *expansion = charge_work(prover, 1) ? compute_taylor(prover, index) : NOT_SMOOTH;
        expansion->piece = univariate->piece;
    }
    return *expansion;
}

/* Where to cut a range: in the middle, or further out each time if it is long. */
static double bisection_point(Range range)
{
    enum { STRIDE = 4 };
    if (range.low < 0 && range.high > 0) {
        return 0;
    }
    double sign = range.low >= 0 ? 1 : -1;
    double inner = fmin(fabs(range.low), fabs(range.high));
    double outer = fmax(fabs(range.low), fabs(range.high));
    return sign * fmin(inner / 2 + outer / 2, STRIDE * (inner + 1));
}

/* The curvature of a sum of terms (node, weight) while their variable is in the range. */
static Curvature curvature_within(Prover *prover, const TermList *terms, Range range,
                                  int bisections)
{
    prover->univariate->piece++;
    prover->univariate->range = range;
    Taylor sum = taylor_constant(0);
    for (int i = 0; i < terms->count; i++) {
        sum = taylor_add(sum, taylor_of(prover, terms->items[i].variable),
                         terms->items[i].coefficient);
    }
    if (sum.smooth && range_sign(sum.second) != 0) {
        return (sum.second.low >= 0 ? CONVEX : 0) | (sum.second.high <= 0 ? CONCAVE : 0);
    }
    if (bisections == MOST_BISECTIONS) {
        return UNPROVED;
    }
    double cut = bisection_point(range);
    Curvature curvature = curvature_within(prover, terms, (Range){range.low, cut}, bisections + 1);
    return curvature ? curvature &
                           curvature_within(prover, terms, (Range){cut, range.high}, bisections + 1)
                     : curvature;
}

Curvature separable_curvature(Prover *prover, int node)
{
    const int *variables = univariate_of(prover)->variables;
    double constant;
    TermList summands;
    if (!flatten_sum(prover, node, &constant, &summands)) {
        return UNPROVED;
    }
    Product *sorted = NEW(prover->pool, Product, summands.count); /* (variable, node, weight) */
    for (int i = 0; i < summands.count; i++) {
        Term summand = summands.items[i];
        sorted[i] = (Product){variables[summand.variable], summand.variable, summand.coefficient};
    }
    qsort(sorted, (size_t)summands.count, sizeof *sorted, products_compare);
    Curvature curvature = AFFINE;
    for (int i = 0; curvature && i < summands.count;) {
        int variable = sorted[i].first;
        TermList group = {summands.items, 0, 0};
        Curvature own = AFFINE;
        for (; i < summands.count && sorted[i].first == variable; i++) {
            group.items[group.count++] = (Term){sorted[i].second, sorted[i].coefficient};
            own &= sorted[i].second == node
                       ? UNPROVED
                       : curvature_times(curvature_of(prover, sorted[i].second),
                                         sorted[i].coefficient);
        }
        curvature &= own || variable < 0
                         ? own
                         : curvature_within(prover, &group, prover->ranges[variable], 0);
    }
    return curvature;
}
