/* Patterns whose terms are convex only together: quadratics, entropies, perspectives, fractions. */
#include "model/convexity/composition.h"
#include "model/convexity/semidefinite.h"
#include "model/expression/structure.h"

#include <math.h>
#include <stdlib.h>

/* Coefficients that should cancel, or be in proportion, do so to this share of their size. */
static const double COEFFICIENT_TOLERANCE = 1e-13;

static bool add_summands(Analysis *analysis, int index, double weight, double *constant,
                         TermList *summands)
{
    const Graph *graph = &analysis->graph;
    const Node *node = &graph->nodes[index];
    if (node->op != OP_SUM) {
        PUSH(analysis->pool, *summands, (Term){index, weight});
        return true;
    }
    *constant += weight * node->number;
    bool done = spend(analysis, node->count);
    for (int e = node->first; done && e < node->first + node->count; e++) {
        done = add_summands(analysis, graph->operands[e], weight * graph->weights[e], constant,
                            summands);
    }
    return done;
}

bool open_sum(Analysis *analysis, int node, double *constant, TermList *summands)
{
    *constant = 0;
    *summands = (TermList){0};
    bool done = add_summands(analysis, node, 1, constant, summands);
    summands->count = terms_merge(summands->items, summands->count);
    return done;
}

/* ---- Quadratics ---- */

static bool multiply_out(Analysis *analysis, const Expression *expression, Quadratic *quadratic)
{
    return analysis->fuel > 0 &&
           function_as_quadratic(analysis->pool, &(Function){.curved = expression}, quadratic) &&
           spend(analysis, quadratic->products.count / 8);
}

static Shape quadratic_shape(Analysis *analysis, const ExpressionList *terms, const double *weights)
{
    Pool *pool = analysis->pool;
    Quadratic quadratic;
    if (!multiply_out(analysis, expression_sum(pool, 0, terms->items, weights, terms->count),
                      &quadratic)) {
        return SHAPE_UNKNOWN;
    }
    int count = products_without_fixed(analysis->model, &quadratic.products);
    const Product *products = quadratic.products.items;
    if (count == 0) {
        return SHAPE_AFFINE;
    }
    /* Sorted products begin with a square if they are semidefinite. */
    double sign = products[0].coefficient > 0 ? 1 : -1;
    return form_is_semidefinite(pool, (Form){products, count, sign})
               ? shape_times(SHAPE_CONVEX, sign)
               : SHAPE_UNKNOWN;
}

bool is_sum_of_squares(Analysis *analysis, int node)
{
    Quadratic quadratic;
    if (degree_of(analysis, node) != 2 || analysis->divisor >= 0 ||
        !multiply_out(analysis, analysis->graph.nodes[node].source, &quadratic)) {
        return false;
    }
    /* It is one if it is semidefinite with a further variable in the place of 1. */
    const int one = -1;
    ProductList *products = &quadratic.products;
    PUSH(analysis->pool, *products, (Product){one, one, quadratic.constant});
    for (int i = 0; i < quadratic.terms.count; i++) {
        Term term = quadratic.terms.items[i];
        PUSH(analysis->pool, *products, (Product){one, term.variable, term.coefficient});
    }
    int count = products_merge(products->items, products->count);
    return form_is_semidefinite(analysis->pool, (Form){products->items, count, 1});
}

/* ---- Entropies ---- */

/* Appends weight · factor · cofactor as Products (a, b, c) that stand for c · |a| · log |b|, apart
 * from affine terms. False, adding nothing, unless it has that form with an affine a of one sign.
 */
static bool add_entropies(Analysis *analysis, int factor, int cofactor, double weight,
                          ProductList *entropies)
{
    const Graph *graph = &analysis->graph;
    const Node *node = &graph->nodes[factor];
    if (node->op == OP_SUM && node->count == 1 && node->number == 0) {
        weight *= graph->weights[node->first];
        factor = graph->operands[node->first];
    }
    weight *= range_sign(analysis->ranges[factor]);
    double constant;
    TermList logarithms;
    if (degree_of(analysis, factor) != 1 || weight == 0 ||
        !open_sum(analysis, cofactor, &constant, &logarithms)) {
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
        Monomial argument = open_product(analysis, graph_operand(graph, logarithm.variable, 0));
        for (int k = 0; k < argument.factors.count; k++) {
            Term power = argument.factors.items[k];
            PUSH(analysis->pool, *entropies,
                 (Product){factor, power.variable, scale * power.coefficient});
        }
    }
    return true;
}

/* s·a·log a - Σ c·a·log b is convex if each b is concave, each c is positive and s >= Σ c. */
static Shape entropies_shape(Analysis *analysis, ProductList *entropies)
{
    Product *items = entropies->items;
    qsort(items, (size_t)entropies->count, sizeof *items, products_compare);
    Shape shape = SHAPE_AFFINE;
    for (int i = 0; shape && i < entropies->count;) {
        int factor = items[i].first;
        double total = 0;
        double size = 0;
        for (; i < entropies->count && items[i].first == factor; i++) {
            total += items[i].coefficient;
            size += fabs(items[i].coefficient);
            if (items[i].second != factor) {
                bool concave = magnitude_shape(analysis, items[i].second) & SHAPE_CONCAVE;
                shape &= concave ? shape_times(SHAPE_CONCAVE, items[i].coefficient) : SHAPE_UNKNOWN;
            }
        }
        shape &= shape_times(SHAPE_CONVEX, fabs(total) > COEFFICIENT_TOLERANCE * size ? total : 0);
    }
    return shape;
}

static bool take_as_entropy(Analysis *analysis, Term summand, ProductList *entropies)
{
    const Graph *graph = &analysis->graph;
    if (graph->nodes[summand.variable].op != OP_MULTIPLY) {
        return false;
    }
    int first = graph_operand(graph, summand.variable, 0);
    int second = graph_operand(graph, summand.variable, 1);
    return add_entropies(analysis, first, second, summand.coefficient, entropies) ||
           add_entropies(analysis, second, first, summand.coefficient, entropies);
}

/* Q + w·|g| is the larger of Q + w·g and Q - w·g, or the smaller if w is negative. */
static Shape folded_shape(Analysis *analysis, ExpressionList *terms, DoubleList *weights, Term fold)
{
    const Graph *graph = &analysis->graph;
    PUSH(analysis->pool, *terms, graph->nodes[graph_operand(graph, fold.variable, 0)].source);
    PUSH(analysis->pool, *weights, fold.coefficient);
    Shape shape = quadratic_shape(analysis, terms, weights->items);
    weights->items[weights->count - 1] = -fold.coefficient;
    return shape & quadratic_shape(analysis, terms, weights->items) &
           shape_times(SHAPE_CONVEX, fold.coefficient);
}

/* The magnitude of a quadratic that changes sign, which is neither convex nor concave. */
static bool is_fold(Analysis *analysis, int node)
{
    return analysis->graph.nodes[node].op == OP_ABS &&
           degree_of(analysis, graph_operand(&analysis->graph, node, 0)) == 2 &&
           !shape_of(analysis, node);
}

Shape collective_shape(Analysis *analysis, int node)
{
    double constant;
    TermList summands;
    if (!open_sum(analysis, node, &constant, &summands)) {
        return SHAPE_UNKNOWN;
    }
    ExpressionList quadratics = {0};
    DoubleList weights = {0};
    ProductList entropies = {0};
    const Term *fold = NULL;
    Shape shape = SHAPE_AFFINE;
    for (int i = 0; shape && i < summands.count; i++) {
        Term summand = summands.items[i];
        if (degree_of(analysis, summand.variable) == 2) {
            PUSH(analysis->pool, quadratics, analysis->graph.nodes[summand.variable].source);
            PUSH(analysis->pool, weights, summand.coefficient);
        } else if (!fold && is_fold(analysis, summand.variable)) {
            fold = &summands.items[i];
        } else if (!take_as_entropy(analysis, summand, &entropies)) {
            shape &= summand.variable == node
                         ? SHAPE_UNKNOWN
                         : shape_times(shape_of(analysis, summand.variable), summand.coefficient);
        }
    }
    if (shape && entropies.count > 0) {
        shape &= entropies_shape(analysis, &entropies);
    }
    if (shape && fold) {
        shape &= folded_shape(analysis, &quadratics, &weights, *fold);
    } else if (shape && quadratics.count > 0) {
        shape &= quadratic_shape(analysis, &quadratics, weights.items);
    }
    return shape;
}

/* ---- Quotients ---- */

Shape perspective_shape(Analysis *analysis, int node)
{
    Shape shape = SHAPE_UNKNOWN;
    for (int i = 0; !shape && i < 2; i++) {
        const Graph *graph = &analysis->graph;
        int factor = graph_operand(graph, node, i);
        const Node *multiple = &graph->nodes[factor];
        int sign = range_sign(analysis->ranges[factor]);
        if (degree_of(analysis, factor) == 1 && sign != 0) {
            bool scaled = multiple->op == OP_SUM && multiple->count == 1 && multiple->number == 0;
            analysis->divisor = scaled ? graph_operand(graph, factor, 0) : factor;
            shape = shape_times(shape_of(analysis, graph_operand(graph, node, 1 - i)), sign);
            analysis->divisor = -1;
        }
    }
    return shape;
}

/* (k·d + r) / d is k + r/d, as in the delay x / (c - x). */
Shape fraction_shape(Analysis *analysis, int node)
{
    int numerator = graph_operand(&analysis->graph, node, 0);
    int denominator = graph_operand(&analysis->graph, node, 1);
    int sign = range_sign(analysis->ranges[denominator]);
    double top_constant;
    double bottom_constant;
    TermList top;
    TermList bottom;
    if (sign == 0 || !open_sum(analysis, numerator, &top_constant, &top) ||
        !open_sum(analysis, denominator, &bottom_constant, &bottom) || top.count != bottom.count ||
        top.count == 0 || !(magnitude_shape(analysis, denominator) & SHAPE_CONCAVE)) {
        return SHAPE_UNKNOWN;
    }
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): neither list is empty
    double ratio = top.items[0].coefficient / bottom.items[0].coefficient;
    for (int i = 0; i < top.count; i++) {
        double miss = top.items[i].coefficient - ratio * bottom.items[i].coefficient;
        if (top.items[i].variable != bottom.items[i].variable ||
            fabs(miss) > COEFFICIENT_TOLERANCE * fabs(top.items[i].coefficient)) {
            return SHAPE_UNKNOWN;
        }
    }
    return shape_times(SHAPE_CONVEX, sign * (top_constant - ratio * bottom_constant));
}
