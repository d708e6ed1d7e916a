/* Patterns of products and powers: a·a, c/x, x²/y, geometric means, p-norms, and their logarithms.
 */
#include "model/convexity/composition.h"

#include <math.h>

/* Exponents such as three thirds add up to 1 only so far. */
static const double EXPONENT_TOLERANCE = 1e-12;

typedef struct Opening {
    Analysis *analysis;
    Monomial monomial;
    bool fractional; /* an exponent was, so the factors' signs do not give the product's */
} Opening;

static void add_factor(Opening *opening, int index, double exponent)
{
    Analysis *analysis = opening->analysis;
    const Graph *graph = &analysis->graph;
    const Node *node = &graph->nodes[index];
    const int *operands = graph->operands + node->first;
    bool multiple = node->op == OP_SUM && node->count == 1 && node->number == 0;
    bool constant = is_constant(analysis, index) && analysis->ranges[index].low != 0;
    opening->fractional |= exponent != floor(exponent);
    if (multiple || constant) {
        double factor = constant ? analysis->ranges[index].low : graph->weights[node->first];
        opening->monomial.sign *= factor < 0 && fmod(exponent, 2) != 0 ? -1 : 1;
    }
    if (constant) {
        return;
    }
    /* A root whose argument can be negative leaves a hole in the domain, so it stays closed. */
    bool opens = spend(analysis, 1) &&
                 (!needs_positive_operand(graph, index) || analysis->ranges[operands[0]].low >= 0);
    bool quotient = node->op == OP_DIVIDE && operands[1] == analysis->divisor;
    if (opens && multiple) {
        add_factor(opening, operands[0], exponent);
    } else if (opens && (node->op == OP_MULTIPLY || node->op == OP_DIVIDE) && !quotient) {
        add_factor(opening, operands[0], exponent);
        add_factor(opening, operands[1], node->op == OP_DIVIDE ? -exponent : exponent);
    } else if (opens && node->op == OP_SQRT) {
        add_factor(opening, operands[0], exponent / 2);
    } else if (opens && node->op == OP_POWER && graph->nodes[operands[1]].op == OP_CONSTANT) {
        add_factor(opening, operands[0], exponent * graph->nodes[operands[1]].number);
    } else if (opens && node->op == OP_QUADRATIC && node->count == 2) {
        opening->monomial.sign *=
            graph->weights[node->first] < 0 && fmod(exponent, 2) != 0 ? -1 : 1;
        add_factor(opening, operands[0], exponent);
        add_factor(opening, operands[1], exponent);
    } else {
        PUSH(analysis->pool, opening->monomial.factors, (Term){index, exponent});
    }
}

Monomial open_product(Analysis *analysis, int node)
{
    Opening opening = {.analysis = analysis, .monomial.sign = 1};
    add_factor(&opening, node, 1);
    Monomial monomial = opening.monomial;
    monomial.factors.count = terms_merge(monomial.factors.items, monomial.factors.count);
    for (int i = 0; i < monomial.factors.count; i++) {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): merging adds no factor
        Term factor = monomial.factors.items[i];
        if (fmod(factor.coefficient, 2) != 0) {
            monomial.sign *= range_sign(analysis->ranges[factor.variable]);
        }
    }
    if (opening.fractional || monomial.sign == 0) {
        monomial.sign = range_sign(analysis->ranges[node]);
    }
    return monomial;
}

/* Whether opening the node gave only the node again. */
static bool is_closed(const Monomial *monomial, int node)
{
    return monomial->factors.count == 1 && monomial->factors.items[0].variable == node;
}

static Shape factors_logarithm_shape(Analysis *analysis, const Monomial *monomial);

/* The shape of log |node|, for a node that is no product. */
static Shape factor_logarithm_shape(Analysis *analysis, int index)
{
    const Graph *graph = &analysis->graph;
    const Node *node = &graph->nodes[index];
    if (node->op == OP_EXP) {
        return shape_of(analysis, graph_operand(graph, index, 0));
    }
    if (magnitude_shape(analysis, index) & SHAPE_CONCAVE) {
        return SHAPE_CONCAVE;
    }
    if (node->op == OP_COSH) {
        return magnitude_shape(analysis, graph_operand(graph, index, 0)) & SHAPE_CONVEX;
    }
    /* Sums and maxima of log-convex functions are log-convex. */
    bool convex = (node->op == OP_MAX || (node->op == OP_SUM && node->number >= 0)) &&
                  spend(analysis, node->count);
    for (int e = node->first; convex && e < node->first + node->count; e++) {
        Monomial term = open_product(analysis, graph->operands[e]);
        convex = term.sign * graph->weights[e] > 0 &&
                 (factors_logarithm_shape(analysis, &term) & SHAPE_CONVEX);
    }
    return convex ? SHAPE_CONVEX : SHAPE_UNKNOWN;
}

static Shape factors_logarithm_shape(Analysis *analysis, const Monomial *monomial)
{
    Shape shape = SHAPE_AFFINE;
    for (int i = 0; shape && i < monomial->factors.count; i++) {
        Term factor = monomial->factors.items[i];
        shape &= shape_times(factor_logarithm_shape(analysis, factor.variable), factor.coefficient);
    }
    return shape;
}

Shape logarithm_shape(Analysis *analysis, int argument)
{
    Monomial monomial = open_product(analysis, argument);
    return factors_logarithm_shape(analysis, &monomial);
}

static bool product_is_convex(Analysis *analysis, const Monomial *monomial, double power);

/* Whether |node|^power is convex, for a power above 0 and a node that is no product. */
static bool factor_is_convex(Analysis *analysis, int index, double power)
{
    const Graph *graph = &analysis->graph;
    const Node *node = &graph->nodes[index];
    if (power >= 1 - EXPONENT_TOLERANCE && (magnitude_shape(analysis, index) & SHAPE_CONVEX)) {
        return true;
    }
    /* With p = 1/power, (Σ w·T)^power is a p-norm of the terms T^power. */
    bool norm = (node->op == OP_MAX || (node->op == OP_SUM && node->number >= 0)) &&
                spend(analysis, node->count);
    for (int e = node->first; norm && e < node->first + node->count; e++) {
        Monomial term = open_product(analysis, graph->operands[e]);
        norm =
            term.sign * graph->weights[e] > 0 && product_is_convex(analysis, &term, fmin(power, 1));
    }
    return norm || (power >= 0.5 && is_sum_of_squares(analysis, index));
}

/* Whether |monomial|^power is convex. One factor u may have a positive exponent p: with the other
 * exponents adding up to -q, u^p / Π v^q is convex if u^(p/(1+q)) is convex and each v concave. */
static bool product_is_convex(Analysis *analysis, const Monomial *monomial, double power)
{
    const Term *rising = NULL;
    double falling = 0;
    bool fits = true;
    for (int i = 0; fits && i < monomial->factors.count; i++) {
        const Term *factor = &monomial->factors.items[i];
        if (factor->coefficient > 0) {
            fits = !rising;
            rising = factor;
        } else {
            fits = magnitude_shape(analysis, factor->variable) & SHAPE_CONCAVE;
            falling -= power * factor->coefficient;
        }
    }
    if (fits && (!rising || factor_is_convex(analysis, rising->variable,
                                             power * rising->coefficient / (1 + falling)))) {
        return true;
    }
    return factors_logarithm_shape(analysis, monomial) & SHAPE_CONVEX;
}

/* A weighted geometric mean of concave factors, or a lower power of one. */
static bool product_is_concave(Analysis *analysis, const Monomial *monomial)
{
    double total = 0;
    for (int i = 0; i < monomial->factors.count; i++) {
        Term factor = monomial->factors.items[i];
        total += factor.coefficient;
        if (factor.coefficient < 0 || total > 1 + EXPONENT_TOLERANCE ||
            !(magnitude_shape(analysis, factor.variable) & SHAPE_CONCAVE)) {
            return false;
        }
    }
    return true;
}

/* The root of a sum of squares, whose range need not show that it is never negative. */
static bool is_root_of_squares(Analysis *analysis, int index)
{
    const Graph *graph = &analysis->graph;
    const Node *node = &graph->nodes[index];
    bool root =
        node->op == OP_SQRT || (node->op == OP_POWER && needs_positive_operand(graph, index) &&
                                graph->nodes[graph_operand(graph, index, 1)].number >= 0.5);
    return root && is_sum_of_squares(analysis, graph_operand(graph, index, 0));
}

Shape monomial_shape(Analysis *analysis, int node)
{
    Monomial monomial = open_product(analysis, node);
    if (is_closed(&monomial, node)) {
        return is_root_of_squares(analysis, node) ? SHAPE_CONVEX : SHAPE_UNKNOWN;
    }
    Shape shape = (product_is_convex(analysis, &monomial, 1) ? SHAPE_CONVEX : 0) |
                  (product_is_concave(analysis, &monomial) ? SHAPE_CONCAVE : 0);
    return monomial.sign == 0 ? SHAPE_UNKNOWN : shape_times(shape, monomial.sign);
}
