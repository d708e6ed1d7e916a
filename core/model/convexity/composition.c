/* The composition rules. */
#include "model/convexity/composition.h"

#include <math.h>

/* Patterns may look at each edge this often. */
static const double FUEL_PER_EDGE = 256;
static const double LEAST_FUEL = 1e5;

Analysis analysis_new(Pool *pool, const Model *model, const Function *function)
{
    Analysis analysis = {
        .pool = pool,
        .model = model,
        .graph = graph_new(pool, function, 0),
        .shapes = {.pool = pool},
        .divisor = -1,
    };
    analysis.ranges = graph_ranges(pool, &analysis.graph, model);
    analysis.fuel = LEAST_FUEL + FUEL_PER_EDGE * analysis.graph.edge_count;
    return analysis;
}

bool spend(Analysis *analysis, int steps)
{
    analysis->fuel -= steps;
    return analysis->fuel > 0;
}

bool is_constant(const Analysis *analysis, int node)
{
    Range range = analysis->ranges[node];
    return range.low == range.high && isfinite(range.low);
}

Shape shape_times(Shape shape, double factor)
{
    if (factor == 0) {
        return SHAPE_AFFINE;
    }
    bool turns = factor < 0 && (shape == SHAPE_CONVEX || shape == SHAPE_CONCAVE);
    return turns ? shape ^ SHAPE_AFFINE : shape;
}

Shape magnitude_shape(Analysis *analysis, int node)
{
    Shape shape = shape_of(analysis, node);
    int sign = range_sign(analysis->ranges[node]);
    if (sign == 0) {
        return shape == SHAPE_AFFINE ? SHAPE_CONVEX : SHAPE_UNKNOWN;
    }
    return shape_times(shape, sign);
}

/* An outer function's shape, and its trend: 1 if it rises, -1 if it falls, 0 if neither. */
typedef struct Outer {
    Shape shape;
    int trend;
} Outer;

static Shape compose(Outer outer, Shape inner)
{
    if (inner == SHAPE_AFFINE) {
        return outer.shape;
    }
    return outer.trend == 0 ? SHAPE_UNKNOWN : outer.shape & shape_times(inner, outer.trend);
}

/* For a function whose second derivative has the sign of this range. */
static Shape bending_with(Range range)
{
    return range_sign(range) == 0 ? SHAPE_UNKNOWN : shape_times(SHAPE_CONVEX, range_sign(range));
}

/* How an operator behaves over the range of its operand. Where its domain ends inside that range,
 * a trend is given only if the composition's domain is then convex too. */
static Outer outer_of(Operator op, Range a)
{
    Range opposite = range_scale(a, -1);
    bool inside_unit = a.low >= -1 && a.high <= 1;
    switch (op) {
    case OP_ABS:
        return (Outer){range_sign(a) == 0 ? SHAPE_CONVEX : SHAPE_AFFINE, range_sign(a)};
    case OP_COSH:
        return (Outer){SHAPE_CONVEX, range_sign(a)};
    case OP_EXP:
        return (Outer){SHAPE_CONVEX, 1};
    case OP_SQRT:
    case OP_LOG:
    case OP_LOG10:
    case OP_ACOSH:
        return (Outer){SHAPE_CONCAVE, 1};
    case OP_SINH:
        return (Outer){bending_with(a), 1};
    case OP_TANH:
    case OP_ATAN:
    case OP_ASINH:
        return (Outer){bending_with(opposite), 1};
    case OP_ASIN:
    case OP_ATANH:
        return (Outer){bending_with(a), inside_unit};
    case OP_ACOS:
        return (Outer){bending_with(opposite), -inside_unit};
    case OP_SIN:
        return (Outer){bending_with(range_unary(OP_SIN, opposite)),
                       range_sign(range_unary(OP_COS, a))};
    case OP_COS:
        return (Outer){shape_times(bending_with(range_unary(OP_COS, a)), -1),
                       range_sign(range_unary(OP_SIN, opposite))};
    case OP_TAN:
        return (Outer){bending_with(range_unary(OP_TAN, a)), 1};
    default:
        return (Outer){SHAPE_UNKNOWN, 0};
    }
}

/* What all the operands have, each times its weight. */
static Shape common_shape(Analysis *analysis, const Node *node, Shape (*of)(Analysis *, int))
{
    Shape shape = SHAPE_AFFINE;
    for (int e = node->first; shape && e < node->first + node->count; e++) {
        shape &= shape_times(of(analysis, analysis->graph.operands[e]), analysis->graph.weights[e]);
    }
    return shape;
}

static Shape power_shape(Analysis *analysis, int index)
{
    const Graph *graph = &analysis->graph;
    int base = graph_operand(graph, index, 0);
    int exponent = graph_operand(graph, index, 1);
    double fixed_base = analysis->ranges[base].low;
    if (is_constant(analysis, base) && fixed_base > 0) {
        return compose((Outer){SHAPE_CONVEX, fixed_base > 1 ? 1 : -1},
                       shape_of(analysis, exponent));
    }
    double power = analysis->ranges[exponent].low;
    if (needs_positive_operand(graph, index) && power < 1) {
        Outer outer = power > 0 ? (Outer){SHAPE_CONCAVE, 1} : (Outer){SHAPE_CONVEX, -1};
        return compose(outer, shape_of(analysis, base));
    }
    return SHAPE_UNKNOWN;
}

static Shape product_shape(Analysis *analysis, int index)
{
    const Graph *graph = &analysis->graph;
    int first = graph_operand(graph, index, 0);
    int second = graph_operand(graph, index, 1);
    bool divides = graph->nodes[index].op == OP_DIVIDE;
    if (is_constant(analysis, second)) {
        return shape_times(shape_of(analysis, first), analysis->ranges[second].low);
    }
    if (!divides && is_constant(analysis, first)) {
        return shape_times(shape_of(analysis, second), analysis->ranges[first].low);
    }
    bool is_quotient = divides && second == analysis->divisor && degree_of(analysis, first) <= 1;
    return is_quotient ? SHAPE_AFFINE : SHAPE_UNKNOWN;
}

static Shape composed_shape(Analysis *analysis, int index)
{
    const Graph *graph = &analysis->graph;
    const Node *node = &graph->nodes[index];
    switch (node->op) {
    case OP_SUM:
        return common_shape(analysis, node, shape_of);
    case OP_MAX:
    case OP_LOG_SUM_EXP:
        return common_shape(analysis, node, shape_of) & SHAPE_CONVEX;
    case OP_MIN:
        return common_shape(analysis, node, shape_of) & SHAPE_CONCAVE;
    case OP_NORM:
        return common_shape(analysis, node, magnitude_shape) & SHAPE_CONVEX;
    case OP_MULTIPLY:
    case OP_DIVIDE:
        return product_shape(analysis, index);
    case OP_POWER:
        return power_shape(analysis, index);
    case OP_IF: {
        int condition = graph_operand(graph, index, 0);
        int branch = analysis->ranges[condition].low != 0 ? 1 : 2;
        return is_constant(analysis, condition)
                   ? shape_of(analysis, graph_operand(graph, index, branch))
                   : SHAPE_UNKNOWN;
    }
    default:
        break;
    }
    if (node->op < OP_ABS || node->count != 1) {
        return SHAPE_UNKNOWN;
    }
    int operand = graph_operand(graph, index, 0);
    return compose(outer_of((Operator)node->op, analysis->ranges[operand]),
                   shape_of(analysis, operand));
}

static Shape pattern_shape(Analysis *analysis, int index)
{
    int op = analysis->graph.nodes[index].op;
    Shape shape = SHAPE_UNKNOWN;
    if (op == OP_LOG || op == OP_LOG10) {
        shape = logarithm_shape(analysis, graph_operand(&analysis->graph, index, 0));
    }
    if (op == OP_MULTIPLY || op == OP_DIVIDE || op == OP_POWER || op == OP_SQRT) {
        shape = monomial_shape(analysis, index);
    }
    if (analysis->divisor >= 0) {
        return shape; /* the other patterns look at the variables themselves */
    }
    if (!shape && (op == OP_SUM || op == OP_QUADRATIC || op == OP_MULTIPLY)) {
        shape = collective_shape(analysis, index);
    }
    if (!shape && op == OP_MULTIPLY) {
        shape = perspective_shape(analysis, index);
    }
    if (!shape && op == OP_DIVIDE) {
        shape = fraction_shape(analysis, index);
    }
    return shape ? shape : separable_shape(analysis, index);
}

Shape shape_of(Analysis *analysis, int node)
{
    if (is_constant(analysis, node)) {
        return SHAPE_AFFINE;
    }
    if (degree_of(analysis, node) <= 1) {
        return analysis->divisor < 0 ? SHAPE_AFFINE : SHAPE_UNKNOWN;
    }
    uint64_t key = (uint64_t)(analysis->divisor + 1) << 32 | (uint64_t)node;
    int known = hash_find(&analysis->shapes, key);
    if (known >= 0) {
        return (Shape)known;
    }
    if (analysis->divisor >= 0 && !spend(analysis, analysis->graph.nodes[node].count)) {
        return SHAPE_UNKNOWN;
    }
    Shape shape = composed_shape(analysis, node);
    shape = shape ? shape : pattern_shape(analysis, node);
    hash_set(&analysis->shapes, key, (int)shape);
    return shape;
}
