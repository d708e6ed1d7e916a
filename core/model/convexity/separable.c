/* Terms in one variable, such as a cubic cost over its bounds: the sign of their second derivative,
 * by interval arithmetic on ever smaller pieces of that variable's range. */
#include "model/convexity/composition.h"

#include <math.h>
#include <stdlib.h>

enum { NO_VARIABLE = -1, MANY_VARIABLES = -2 };
/* A range is cut in two at most this often on the way to any piece. */
enum { MOST_HALVINGS = 14 };

/* Ranges of a node's value and its first two derivatives. */
typedef struct Jet {
    Range value, slope, bend;
    bool smooth; /* else the ranges say nothing */
    int piece;   /* the number of the piece that they are for */
} Jet;

typedef struct Separation {
    int *variables; /* each node's only one */
    Jet *jets;
    int piece;
    Range range; /* of the variable, in that piece */
} Separation;

static const Jet ROUGH = {.smooth = false};

static Separation *separation_of(Analysis *analysis)
{
    if (analysis->separation) {
        return analysis->separation;
    }
    const Graph *graph = &analysis->graph;
    Separation *separation = analysis->separation = NEW(analysis->pool, Separation, 1);
    separation->jets = NEW(analysis->pool, Jet, graph->node_count);
    int *variables = separation->variables = NEW(analysis->pool, int, graph->node_count);
    for (int n = 0; n < graph->node_count; n++) {
        variables[n] = n < graph->variable_count ? n : NO_VARIABLE;
        for (int i = 0; i < graph->nodes[n].count; i++) {
            int own = variables[graph_operand(graph, n, i)];
            if (own != NO_VARIABLE && own != variables[n]) {
                variables[n] = variables[n] == NO_VARIABLE ? own : MANY_VARIABLES;
            }
        }
    }
    return separation;
}

static Jet constant_jet(double number)
{
    return (Jet){.value = {number, number}, .smooth = true};
}

static Jet jet_add(Jet sum, Jet a, double weight)
{
    return (Jet){range_add(sum.value, range_scale(a.value, weight)),
                 range_add(sum.slope, range_scale(a.slope, weight)),
                 range_add(sum.bend, range_scale(a.bend, weight)), sum.smooth && a.smooth, 0};
}

static Jet jet_multiply(Jet a, Jet b)
{
    Range outer = range_add(range_multiply(a.bend, b.value), range_multiply(a.value, b.bend));
    return (Jet){range_multiply(a.value, b.value),
                 range_add(range_multiply(a.slope, b.value), range_multiply(a.value, b.slope)),
                 range_add(outer, range_scale(range_multiply(a.slope, b.slope), 2)),
                 a.smooth && b.smooth, 0};
}

/* The chain rule, from the outer function's value and derivatives. */
static Jet jet_chain(Jet a, Range value, Range first, Range second)
{
    Range bend =
        range_add(range_multiply(second, range_power(a.slope, 2)), range_multiply(first, a.bend));
    return (Jet){value, range_multiply(first, a.slope), bend, a.smooth, 0};
}

/* Whether the operand keeps clear of 0, or meets it only where the variable's range ends. */
static bool avoids_zero(const Analysis *analysis, int operand, Jet a)
{
    return a.value.low > 0 || a.value.high < 0 ||
           (degree_of(analysis, operand) == 1 && range_sign(analysis->ranges[operand]) != 0);
}

static Jet jet_power(const Analysis *analysis, int base, Jet a, double exponent)
{
    bool whole = exponent == floor(exponent);
    if (!(whole && exponent > 0) &&
        (!avoids_zero(analysis, base, a) || (!whole && a.value.low < 0))) {
        return ROUGH;
    }
    return jet_chain(a, range_power(a.value, exponent),
                     range_scale(range_power(a.value, exponent - 1), exponent),
                     range_scale(range_power(a.value, exponent - 2), exponent * (exponent - 1)));
}

static Jet jet_unary(const Analysis *analysis, Operator op, int operand, Jet a)
{
    Range u = a.value;
    Range value = range_unary(op, u);
    switch (op) {
    case OP_SQRT:
        return jet_power(analysis, operand, a, 0.5);
    case OP_EXP:
        return jet_chain(a, value, value, value);
    case OP_LOG:
        return u.low >= 0 && avoids_zero(analysis, operand, a)
                   ? jet_chain(a, value, range_power(u, -1), range_scale(range_power(u, -2), -1))
                   : ROUGH;
    case OP_SIN:
        return jet_chain(a, value, range_unary(OP_COS, u), range_scale(value, -1));
    case OP_COS:
        return jet_chain(a, value, range_scale(range_unary(OP_SIN, u), -1), range_scale(value, -1));
    case OP_SINH:
    case OP_COSH:
        return jet_chain(a, value, range_unary(op == OP_SINH ? OP_COSH : OP_SINH, u), value);
    default:
        return ROUGH;
    }
}

static Jet jet_of(Analysis *analysis, int index);

static Jet work_out_jet(Analysis *analysis, int index)
{
    const Graph *graph = &analysis->graph;
    const Node *node = &graph->nodes[index];
    const int *operands = graph->operands + node->first;
    Jet sum = constant_jet(node->number);
    switch (node->op) {
    case OP_VARIABLE:
        return (Jet){analysis->separation->range, {1, 1}, {0, 0}, true, 0};
    case OP_CONSTANT:
    case OP_SUM:
        for (int i = 0; i < node->count; i++) {
            sum = jet_add(sum, jet_of(analysis, operands[i]), graph->weights[node->first + i]);
        }
        return sum;
    case OP_QUADRATIC: /* in one variable, so of one product */
        return jet_add(sum, jet_power(analysis, operands[0], jet_of(analysis, operands[0]), 2),
                       graph->weights[node->first]);
    case OP_MULTIPLY:
        return jet_multiply(jet_of(analysis, operands[0]), jet_of(analysis, operands[1]));
    case OP_DIVIDE:
        return jet_multiply(jet_of(analysis, operands[0]),
                            jet_power(analysis, operands[1], jet_of(analysis, operands[1]), -1));
    case OP_POWER:
        return graph->nodes[operands[1]].op == OP_CONSTANT
                   ? jet_power(analysis, operands[0], jet_of(analysis, operands[0]),
                               graph->nodes[operands[1]].number)
                   : ROUGH;
    default:
        return node->op >= OP_ABS && node->op <= OP_CEIL && node->count == 1
                   ? jet_unary(analysis, (Operator)node->op, operands[0],
                               jet_of(analysis, operands[0]))
                   : ROUGH;
    }
}

static Jet jet_of(Analysis *analysis, int index)
{
    Separation *separation = analysis->separation;
    Jet *jet = &separation->jets[index];
    if (jet->piece != separation->piece) {
        *jet = spend(analysis, 1) ? work_out_jet(analysis, index) : ROUGH;
        jet->piece = separation->piece;
    }
    return *jet;
}

/* Where to cut a range: in the middle, or further out each time if it is long. */
static double cutting_point(Range range)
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

/* The shape of a sum of terms (node, weight) while their variable is in the range. */
static Shape shape_within(Analysis *analysis, const TermList *terms, Range range, int halvings)
{
    analysis->separation->piece++;
    analysis->separation->range = range;
    Jet sum = constant_jet(0);
    for (int i = 0; i < terms->count; i++) {
        sum = jet_add(sum, jet_of(analysis, terms->items[i].variable), terms->items[i].coefficient);
    }
    if (sum.smooth && range_sign(sum.bend) != 0) {
        return (sum.bend.low >= 0 ? SHAPE_CONVEX : 0) | (sum.bend.high <= 0 ? SHAPE_CONCAVE : 0);
    }
    if (halvings == MOST_HALVINGS) {
        return SHAPE_UNKNOWN;
    }
    double cut = cutting_point(range);
    Shape shape = shape_within(analysis, terms, (Range){range.low, cut}, halvings + 1);
    return shape ? shape & shape_within(analysis, terms, (Range){cut, range.high}, halvings + 1)
                 : shape;
}

Shape separable_shape(Analysis *analysis, int node)
{
    const int *variables = separation_of(analysis)->variables;
    double constant;
    TermList summands;
    if (!open_sum(analysis, node, &constant, &summands)) {
        return SHAPE_UNKNOWN;
    }
    Product *sorted = NEW(analysis->pool, Product, summands.count); /* (variable, node, weight) */
    for (int i = 0; i < summands.count; i++) {
        Term summand = summands.items[i];
        sorted[i] = (Product){variables[summand.variable], summand.variable, summand.coefficient};
    }
    qsort(sorted, (size_t)summands.count, sizeof *sorted, products_compare);
    Shape shape = SHAPE_AFFINE;
    for (int i = 0; shape && i < summands.count;) {
        int variable = sorted[i].first;
        TermList group = {summands.items, 0, 0};
        Shape own = SHAPE_AFFINE;
        for (; i < summands.count && sorted[i].first == variable; i++) {
            group.items[group.count++] = (Term){sorted[i].second, sorted[i].coefficient};
            own &= sorted[i].second == node
                       ? SHAPE_UNKNOWN
                       : shape_times(shape_of(analysis, sorted[i].second), sorted[i].coefficient);
        }
        shape &= own || variable < 0
                     ? own
                     : shape_within(analysis, &group, analysis->ranges[variable], 0);
    }
    return shape;
}
