/* Sums and products that are convex though their terms or factors are not: semidefinite quadratics,
 * relative entropies, perspectives y·g(x/y), and fractions (k·d + r)/d. */
#include "model/convexity/composition.h"
#include "model/convexity/semidefinite.h"
#include "model/expression/structure.h"
#include "tolerances.h"

#include <math.h>
#include <stdlib.h>

static bool add_summands(Prover *prover, int index, double weight, double *constant,
                         TermList *summands)
{
    const Graph *graph = &prover->graph;
    const Node *node = &graph->nodes[index];
    if (node->op != OP_SUM) {
        PUSH(prover->pool, *summands, (Term){index, weight});
        return true;
    }
    *constant += weight * node->number;
    bool done = charge_work(prover, node->count);
    for (int e = node->first; done && e < node->first + node->count; e++) {
        done = add_summands(prover, graph->operands[e], weight * graph->weights[e], constant,
                            summands);
    }
    return done;
}

bool flatten_sum(Prover *prover, int node, double *constant, TermList *summands)
{
    *constant = 0;
    *summands = (TermList){0};
    bool done = add_summands(prover, node, 1, constant, summands);
    summands->count = terms_merge(summands->items, summands->count);
    return done;
}

/* ---- Quadratics ---- */

static bool multiply_out(Prover *prover, const Expression *expression, Quadratic *quadratic)
{
    return prover->work_left > 0 &&
           function_as_quadratic(prover->pool, &(Function){.curved = expression}, quadratic) &&
           charge_work(prover, quadratic->products.count / 8);
}

static Curvature quadratic_curvature(Prover *prover, const ExpressionList *terms,
                                     const double *weights)
{
    Pool *pool = prover->pool;
    Quadratic quadratic;
    if (!multiply_out(prover, expression_sum(pool, 0, terms->items, weights, terms->count),
                      &quadratic)) {
        return UNPROVED;
    }
    int count = products_without_fixed(prover->model, &quadratic.products);
    const Product *products = quadratic.products.items;
    if (count == 0) {
        return AFFINE;
    }
    /* Sorted products begin with a square if they are semidefinite. */
    double sign = products[0].coefficient > 0 ? 1 : -1;
    return form_is_semidefinite(pool, (QuadraticForm){products, count, sign})
               ? curvature_times(CONVEX, sign)
               : UNPROVED;
}

bool is_sum_of_squares(Prover *prover, int node)
{
    Quadratic quadratic;
    if (degree_of(prover, node) != 2 || prover->divisor >= 0 ||
        !multiply_out(prover, prover->graph.nodes[node].source, &quadratic)) {
        return false;
    }
    /* Homogenise: with a new variable in the place of 1, the form must be semidefinite. */
    const int one = -1;
    ProductList *products = &quadratic.products;
    PUSH(prover->pool, *products, (Product){one, one, quadratic.constant});
    for (int i = 0; i < quadratic.terms.count; i++) {
        Term term = quadratic.terms.items[i];
        PUSH(prover->pool, *products, (Product){one, term.variable, term.coefficient});
    }
    int count = products_merge(products->items, products->count);
    return form_is_semidefinite(prover->pool, (QuadraticForm){products->items, count, 1});
}

/* ---- Entropies ---- */

/* Appends weight · factor · cofactor as Products (a, b, c) that stand for c · |a| · log |b|, apart
 * from affine terms. False, adding nothing, unless it has that form with an affine a of one sign.
 */
static bool add_entropies(Prover *prover, int factor, int cofactor, double weight,
                          ProductList *entropies)
{
    const Graph *graph = &prover->graph;
    const Node *node = &graph->nodes[factor];
    if (node_is_multiple(node)) {
        weight *= graph->weights[node->first];
        factor = graph->operands[node->first];
    }
    weight *= range_sign(prover->ranges[factor]);
    double constant;
    TermList logarithms;
    if (degree_of(prover, factor) != 1 || weight == 0 ||
        !flatten_sum(prover, cofactor, &constant, &logarithms)) {
        return false;
    }
    for (int i = 0; i < logarithms.count; i++) {
        int op = graph->nodes[logarithms.items[i].variable].op;
        if (op != OP_LOG && op != OP_LOG10) {
            return false;
        }
    }
    for (int i = 0; i < logarithms.count; i++) {
        Term logarithm = logarithms.items[i];
        double scale = weight * logarithm.coefficient;
        scale *= graph->nodes[logarithm.variable].op == OP_LOG10 ? M_LOG10E : 1;
        Monomial argument = flatten_product(prover, graph_operand(graph, logarithm.variable, 0));
        for (int k = 0; k < argument.factors.count; k++) {
            Term power = argument.factors.items[k];
            PUSH(prover->pool, *entropies,
                 (Product){factor, power.variable, scale * power.coefficient});
        }
    }
    return true;
}

/* s·a·log a - Σ c·a·log b is convex if each b is concave, each c is positive and s >= Σ c. */
static Curvature entropies_curvature(Prover *prover, ProductList *entropies)
{
    Product *items = entropies->items;
    qsort(items, (size_t)entropies->count, sizeof *items, products_compare);
    Curvature curvature = AFFINE;
    for (int i = 0; curvature && i < entropies->count;) {
        int factor = items[i].first;
        double total = 0;
        double size = 0;
        for (; i < entropies->count && items[i].first == factor; i++) {
            total += items[i].coefficient;
            size += fabs(items[i].coefficient);
            if (items[i].second != factor) {
                bool concave = magnitude_curvature(prover, items[i].second) & CONCAVE;
                curvature &= concave ? curvature_times(CONCAVE, items[i].coefficient) : UNPROVED;
            }
        }
        curvature &=
            curvature_times(CONVEX, fabs(total) > COEFFICIENT_TOLERANCE * size ? total : 0);
    }
    return curvature;
}

static bool take_as_entropy(Prover *prover, Term summand, ProductList *entropies)
{
    const Graph *graph = &prover->graph;
    if (graph->nodes[summand.variable].op != OP_MULTIPLY) {
        return false;
    }
    int first = graph_operand(graph, summand.variable, 0);
    int second = graph_operand(graph, summand.variable, 1);
    return add_entropies(prover, first, second, summand.coefficient, entropies) ||
           add_entropies(prover, second, first, summand.coefficient, entropies);
}

/* Q + w·|g| is the larger of Q + w·g and Q - w·g, or the smaller if w is negative. */
static Curvature absolute_quadratic_curvature(Prover *prover, ExpressionList *terms,
                                              DoubleList *weights, Term absolute)
{
    const Graph *graph = &prover->graph;
    PUSH(prover->pool, *terms, graph->nodes[graph_operand(graph, absolute.variable, 0)].source);
    PUSH(prover->pool, *weights, absolute.coefficient);
    Curvature curvature = quadratic_curvature(prover, terms, weights->items);
    weights->items[weights->count - 1] = -absolute.coefficient;
    return curvature & quadratic_curvature(prover, terms, weights->items) &
           curvature_times(CONVEX, absolute.coefficient);
}

/* The magnitude of a quadratic that changes sign, which is neither convex nor concave. */
static bool is_absolute_quadratic(Prover *prover, int node)
{
    return prover->graph.nodes[node].op == OP_ABS &&
           degree_of(prover, graph_operand(&prover->graph, node, 0)) == 2 &&
           !curvature_of(prover, node);
}

Curvature sum_pattern_curvature(Prover *prover, int node)
{
    double constant;
    TermList summands;
    if (!flatten_sum(prover, node, &constant, &summands)) {
        return UNPROVED;
    }
    ExpressionList quadratics = {0};
    DoubleList weights = {0};
    ProductList entropies = {0};
    const Term *absolute = NULL;
    Curvature curvature = AFFINE;
    for (int i = 0; curvature && i < summands.count; i++) {
        Term summand = summands.items[i];
        if (degree_of(prover, summand.variable) == 2) {
            PUSH(prover->pool, quadratics, prover->graph.nodes[summand.variable].source);
            PUSH(prover->pool, weights, summand.coefficient);
        } else if (!absolute && is_absolute_quadratic(prover, summand.variable)) {
            absolute = &summands.items[i];
        } else if (!take_as_entropy(prover, summand, &entropies)) {
            curvature &=
                summand.variable == node
                    ? UNPROVED
                    : curvature_times(curvature_of(prover, summand.variable), summand.coefficient);
        }
    }
    if (curvature && entropies.count > 0) {
        curvature &= entropies_curvature(prover, &entropies);
    }
    if (curvature && absolute) {
        curvature &= absolute_quadratic_curvature(prover, &quadratics, &weights, *absolute);
    } else if (curvature && quadratics.count > 0) {
        curvature &= quadratic_curvature(prover, &quadratics, weights.items);
    }
    return curvature;
}

/* ---- Quotients ---- */

Curvature perspective_curvature(Prover *prover, int node)
{
    Curvature curvature = UNPROVED;
    for (int i = 0; !curvature && i < 2; i++) {
        const Graph *graph = &prover->graph;
        int factor = graph_operand(graph, node, i);
        int sign = range_sign(prover->ranges[factor]);
        if (degree_of(prover, factor) == 1 && sign != 0) {
            bool scaled = node_is_multiple(&graph->nodes[factor]);
            prover->divisor = scaled ? graph_operand(graph, factor, 0) : factor;
            curvature =
                curvature_times(curvature_of(prover, graph_operand(graph, node, 1 - i)), sign);
            prover->divisor = -1;
        }
    }
    return curvature;
}

/* (k·d + r) / d is k + r/d, as in the delay x / (c - x). */
Curvature fraction_curvature(Prover *prover, int node)
{
    int numerator = graph_operand(&prover->graph, node, 0);
    int denominator = graph_operand(&prover->graph, node, 1);
    int sign = range_sign(prover->ranges[denominator]);
    double top_constant;
    double bottom_constant;
    TermList top;
    TermList bottom;
    if (sign == 0 || !flatten_sum(prover, numerator, &top_constant, &top) ||
        !flatten_sum(prover, denominator, &bottom_constant, &bottom) || top.count != bottom.count ||
        top.count == 0 || !(magnitude_curvature(prover, denominator) & CONCAVE)) {
        return UNPROVED;
    }
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): neither list is empty
    double ratio = top.items[0].coefficient / bottom.items[0].coefficient;
    for (int i = 0; i < top.count; i++) {
        double miss = top.items[i].coefficient - ratio * bottom.items[i].coefficient;
        if (top.items[i].variable != bottom.items[i].variable ||
            fabs(miss) > COEFFICIENT_TOLERANCE * fabs(top.items[i].coefficient)) {
            return UNPROVED;
        }
    }
    return curvature_times(CONVEX, sign * (top_constant - ratio * bottom_constant));
}
