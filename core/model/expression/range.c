/* Interval arithmetic (Moore, 1966) over a graph: a forward pass, then a backward pass that narrows
 * affine nodes to the domains of the logarithms and roots above them. */
#include "model/expression/range.h"

#include "model/expression/operation.h"

#include <math.h>

static const Range REAL_LINE = {-INFINITY, INFINITY};

/* An end that has no value, as from ∞ - ∞, is no limit. */
static Range between(double low, double high)
{
    return (Range){isnan(low) ? -INFINITY : low, isnan(high) ? INFINITY : high};
}

static Range clipped(Range a, double low, double high)
{
    return (Range){fmin(fmax(a.low, low), high), fmax(fmin(a.high, high), low)};
}

static double times(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

Range range_add(Range a, Range b)
{
    return between(a.low + b.low, a.high + b.high);
}

Range range_scale(Range a, double factor)
{
    return factor < 0 ? (Range){factor * a.high, factor * a.low}
                      : (Range){times(factor, a.low), times(factor, a.high)};
}

Range range_multiply(Range a, Range b)
{
    double corners[] = {times(a.low, b.low), times(a.low, b.high), times(a.high, b.low),
                        times(a.high, b.high)};
    return between(operation_value(OP_MIN, corners, 4), operation_value(OP_MAX, corners, 4));
}

int range_sign(Range a)
{
    return a.low >= 0 ? 1 : -(a.high <= 0);
}

static Range magnitude(Range a)
{
    double least = range_sign(a) == 0 ? 0 : fmin(fabs(a.low), fabs(a.high));
    return (Range){least, fmax(fabs(a.low), fabs(a.high))};
}

Range range_power(Range base, double exponent)
{
    if (exponent != floor(exponent)) {
        base = clipped(base, 0, INFINITY);
    }
    Range size = magnitude(base);
    size = exponent >= 0 ? (Range){pow(size.low, exponent), pow(size.high, exponent)}
                         : (Range){pow(size.high, exponent), pow(size.low, exponent)};
    if (base.low >= 0 || fmod(exponent, 2) == 0) {
        return size;
    }
    if (base.high <= 0) {
        return range_scale(size, -1);
    }
    return exponent > 0 ? (Range){pow(base.low, exponent), pow(base.high, exponent)} : REAL_LINE;
}

static Range at_ends(Operator op, Range a)
{
    double first = operation_value(op, &a.low, 1);
    double second = operation_value(op, &a.high, 1);
    return (Range){fmin(first, second), fmax(first, second)};
}

/* Whether it holds offset + k · period for some whole k. */
static bool holds_periodic_point(Range a, double offset, double period)
{
    return !(a.high - a.low < period) ||
           offset + period * ceil((a.low - offset) / period) <= a.high;
}

Range range_unary(Operator op, Range a)
{
    switch (op) {
    case OP_ABS:
    case OP_COSH:
        return at_ends(op, magnitude(a));
    case OP_SQRT:
    case OP_LOG:
    case OP_LOG10:
        return at_ends(op, clipped(a, 0, INFINITY));
    case OP_ACOSH:
        return at_ends(op, clipped(a, 1, INFINITY));
    case OP_ASIN:
    case OP_ACOS:
    case OP_ATANH:
        return at_ends(op, clipped(a, -1, 1));
    case OP_SIN:
    case OP_COS: {
        double peak = op == OP_SIN ? M_PI_2 : 0;
        Range ends = at_ends(op, a);
        return (Range){holds_periodic_point(a, peak + M_PI, 2 * M_PI) ? -1 : ends.low,
                       holds_periodic_point(a, peak, 2 * M_PI) ? 1 : ends.high};
    }
    case OP_TAN:
        return holds_periodic_point(a, M_PI_2, M_PI) ? REAL_LINE : at_ends(op, a);
    default:
        return at_ends(op, a);
    }
}

/* A condition that surely holds has the range 1..1, and one that possibly does 0..1. */
static Range truth_of(Range a)
{
    return (Range){a.low > 0 || a.high < 0, a.low != 0 || a.high != 0};
}

/* Of the operators that take any number of operands, one more operand at a time. */
static Range accumulate(int op, Range so_far, Range a, double weight)
{
    switch (op) {
    case OP_SUM:
        return range_add(so_far, range_scale(a, weight));
    case OP_NORM:
        return range_add(so_far, range_power(a, 2));
    case OP_LOG_SUM_EXP:
        a = range_add(a, (Range){log(weight), log(weight)});
        /* fall through */
    case OP_MAX:
    case OP_OR:
        return (Range){fmax(so_far.low, a.low), fmax(so_far.high, a.high)};
    default:
        return (Range){fmin(so_far.low, a.low), fmin(so_far.high, a.high)};
    }
}

static Range accumulated_range(const Graph *graph, const Range *ranges, const Node *node)
{
    int op = node->op;
    double start = op == OP_LOG_SUM_EXP ? log(node->number) : node->number;
    if (op == OP_MAX || op == OP_MIN || op == OP_AND) {
        start = op == OP_MAX ? -INFINITY : INFINITY;
    }
    Range range = {start, start};
    for (int e = node->first; e < node->first + node->count; e++) {
        Range a = ranges[graph->operands[e]];
        range =
            accumulate(op, range, op == OP_AND || op == OP_OR ? truth_of(a) : a, graph->weights[e]);
    }
    if (op == OP_LOG_SUM_EXP) {
        range.high += log(node->count + 1);
    }
    return op == OP_NORM ? range_power(range, 0.5) : range;
}

static Range product_range(const Range *ranges, const int *pair)
{
    return pair[0] == pair[1] ? range_power(ranges[pair[0]], 2)
                              : range_multiply(ranges[pair[0]], ranges[pair[1]]);
}

static Range pair_range(int op, Range a, Range b)
{
    switch (op) {
    case OP_DIVIDE:
        return range_multiply(a, range_power(b, -1));
    case OP_POWER:
        if (b.low == b.high) {
            return range_power(a, b.low);
        }
        return a.low >= 0 ? range_unary(OP_EXP, range_multiply(b, range_unary(OP_LOG, a)))
                          : REAL_LINE;
    case OP_LESS:
        return (Range){a.high < b.low, a.low < b.high};
    case OP_LESS_EQUAL:
        return (Range){a.high <= b.low, a.low <= b.high};
    case OP_EQUAL:
        return (Range){a.low == b.high && a.high == b.low, a.low <= b.high && b.low <= a.high};
    default:
        return (Range){-M_PI, M_PI};
    }
}

/* One node's range from those of its operands. */
static Range node_range(const Graph *graph, const Range *ranges, int index)
{
    const Node *node = &graph->nodes[index];
    const int *operands = graph->operands + node->first;
    switch (node->op) {
    case OP_CONSTANT:
    case OP_SUM:
    case OP_MAX:
    case OP_MIN:
    case OP_NORM:
    case OP_AND:
    case OP_OR:
    case OP_LOG_SUM_EXP:
        return accumulated_range(graph, ranges, node);
    case OP_ORACLE:
        return REAL_LINE;
    case OP_QUADRATIC: {
        Range sum = {0, 0};
        for (int i = 0; i < node->count; i += 2) {
            sum = accumulate(OP_SUM, sum, product_range(ranges, operands + i),
                             graph->weights[node->first + i]);
        }
        return sum;
    }
    case OP_MULTIPLY:
        return product_range(ranges, operands);
    case OP_IF: {
        Range condition = truth_of(ranges[operands[0]]);
        Range a = ranges[operands[condition.low != 0 ? 1 : 2]];
        Range b = ranges[operands[condition.high != 0 ? 1 : 2]];
        return (Range){fmin(a.low, b.low), fmax(a.high, b.high)};
    }
    case OP_NOT:
        return range_add((Range){1, 1}, range_scale(truth_of(ranges[operands[0]]), -1));
    default:
        return node->count == 1 ? range_unary((Operator)node->op, ranges[operands[0]])
                                : pair_range(node->op, ranges[operands[0]], ranges[operands[1]]);
    }
}

Range variable_range(const Model *model, int variable)
{
    if (!model || model->variables[variable].soft_bounds) {
        return REAL_LINE;
    }
    const Variable *bounds = &model->variables[variable];
    return (Range){fmin(bounds->lower, bounds->upper), fmax(bounds->lower, bounds->upper)};
}

bool needs_positive_operand(const Graph *graph, int index)
{
    int op = graph->nodes[index].op;
    return op == OP_LOG || op == OP_LOG10 || fabs(fmod(graph_exponent(graph, index), 1)) > 0;
}

bool *graph_unconditional(Pool *pool, const Graph *graph)
{
    bool *needed = NEW(pool, bool, graph->node_count);
    needed[graph->node_count - 1] = true;
    for (int n = graph->node_count - 1; n >= graph->variable_count; n--) {
        int op = graph->nodes[n].op;
        int count = op == OP_IF || op == OP_AND || op == OP_OR ? 1 : graph->nodes[n].count;
        for (int i = 0; needed[n] && i < count; i++) {
            needed[graph_operand(graph, n, i)] = true;
        }
    }
    return needed;
}

static void narrow(Range *range, Range limit)
{
    *range = clipped(limit, range->low, range->high);
}

/* Passes a limit on the node's value down to its operands. */
static void limit_operands(const Graph *graph, const Range *ranges, int index, Range *limits)
{
    const Node *node = &graph->nodes[index];
    const int *operands = graph->operands + node->first;
    Range limit = limits[index];
    if (node->op == OP_SUM && node->count == 1) {
        Range shifted = range_add(limit, (Range){-node->number, -node->number});
        narrow(&limits[operands[0]], range_scale(shifted, 1 / graph->weights[node->first]));
    } else if (node->op == OP_DIVIDE && limit.low >= 0) {
        if (ranges[operands[1]].low >= 0) {
            narrow(&limits[operands[0]], (Range){0, INFINITY});
        } else if (ranges[operands[0]].low > 0) {
            narrow(&limits[operands[1]], (Range){0, INFINITY});
        }
    }
}

Range *graph_ranges(Pool *pool, const Graph *graph, const Model *model)
{
    Range *ranges = NEW(pool, Range, graph->node_count);
    Range *limits = NEW(pool, Range, graph->node_count);
    for (int n = 0; n < graph->node_count; n++) {
        limits[n] = REAL_LINE;
        ranges[n] = n < graph->variable_count ? variable_range(model, graph->variables[n])
                                              : node_range(graph, ranges, n);
    }
    if (graph->nodes[graph->node_count - 1].degree < NOT_QUADRATIC) {
        return ranges;
    }
    const bool *needed = graph_unconditional(pool, graph);
    for (int n = graph->node_count - 1; n >= graph->variable_count; n--) {
        if (needed[n] && needs_positive_operand(graph, n)) {
            narrow(&limits[graph_operand(graph, n, 0)], (Range){0, INFINITY});
        }
        limit_operands(graph, ranges, n, limits);
    }
    /* Only limits on affine nodes are used, so that the set stays convex. */
    for (int n = 0; n < graph->node_count; n++) {
        if (n >= graph->variable_count) {
            ranges[n] = node_range(graph, ranges, n);
        }
        if (graph->nodes[n].degree == 1) {
            narrow(&ranges[n], limits[n]);
        }
    }
    return ranges;
}
