/* The composition rules of disciplined convex programming (Grant, Boyd and Ye, 2006): h(g(x)) is
 * convex if h is convex and g is affine, or h increases and g is convex, or h decreases and g is
 * concave. The ranges of the operands settle where h increases. */
#include "model/convexity/composition.h"

#include "model/convexity/curvature.h"

#include <math.h>

/* Patterns may look at each edge this often. */
static const double WORK_PER_EDGE = 256;
static const double LEAST_WORK = 1e5;

Prover prover_new(Pool *pool, const Model *model, const Function *function)
{
    Prover prover = {pool, model, graph_new(pool, function, 0), .curvatures.pool = pool,
                     .divisor = -1};
    prover.ranges = graph_ranges(pool, &prover.graph, model);
    prover.work_left = LEAST_WORK + WORK_PER_EDGE * prover.graph.edge_count;
    return prover;
}

bool charge_work(Prover *prover, int steps)
{
    prover->work_left -= steps;
    return prover->work_left > 0;
}

bool is_constant(const Prover *prover, int node)
{
    Range range = prover->ranges[node];
    return range.low == range.high && isfinite(range.low);
}

Curvature curvature_times(Curvature curvature, double factor)
{
    if (factor == 0) {
        return AFFINE;
    }
    bool flips = factor < 0 && (curvature == CONVEX || curvature == CONCAVE);
    return flips ? curvature ^ AFFINE : curvature;
}

Curvature magnitude_curvature(Prover *prover, int node)
{
    Curvature curvature = curvature_of(prover, node);
    int sign = range_sign(prover->ranges[node]);
    if (sign == 0) {
        return curvature == AFFINE ? CONVEX : UNPROVED;
    }
    return curvature_times(curvature, sign);
}

/* The outer function h. Its monotonicity is 1 if it increases, -1 if it decreases, else 0. */
typedef struct Atom {
    Curvature curvature;
    int monotonicity;
} Atom;

static Curvature compose(Atom atom, Curvature inner)
{
    if (inner == AFFINE) {
        return atom.curvature;
    }
    return atom.monotonicity == 0 ? UNPROVED
                                  : atom.curvature & curvature_times(inner, atom.monotonicity);
}

/* For a function whose second derivative has the sign of this range. */
static Curvature curvature_by_sign(Range range)
{
    return range_sign(range) == 0 ? UNPROVED : curvature_times(CONVEX, range_sign(range));
}

/* How an operator behaves over the range of its operand. Where its domain ends inside that range,
 * it counts as monotone only if the composition's domain is then convex too. */
static Atom atom_of(Operator op, Range a)
{
    Range opposite = range_scale(a, -1);
    bool inside_unit = a.low >= -1 && a.high <= 1;
    switch (op) {
    case OP_ABS:
        return (Atom){range_sign(a) == 0 ? CONVEX : AFFINE, range_sign(a)};
    case OP_COSH:
        return (Atom){CONVEX, range_sign(a)};
    case OP_EXP:
        return (Atom){CONVEX, 1};
    case OP_SQRT:
    case OP_LOG:
    case OP_LOG10:
    case OP_ACOSH:
        return (Atom){CONCAVE, 1};
    case OP_SINH:
        return (Atom){curvature_by_sign(a), 1};
    case OP_TANH:
    case OP_ATAN:
    case OP_ASINH:
        return (Atom){curvature_by_sign(opposite), 1};
    case OP_ASIN:
    case OP_ATANH:
        return (Atom){curvature_by_sign(a), inside_unit};
    case OP_ACOS:
        return (Atom){curvature_by_sign(opposite), -inside_unit};
    case OP_SIN:
        return (Atom){curvature_by_sign(range_unary(OP_SIN, opposite)),
                      range_sign(range_unary(OP_COS, a))};
    case OP_COS:
        return (Atom){curvature_times(curvature_by_sign(range_unary(OP_COS, a)), -1),
                      range_sign(range_unary(OP_SIN, opposite))};
    case OP_TAN:
        return (Atom){curvature_by_sign(range_unary(OP_TAN, a)), 1};
    default:
        return (Atom){UNPROVED, 0};
    }
}

/* The curvature that all the weighted operands share. */
static Curvature common_curvature(Prover *prover, const Node *node, Curvature (*of)(Prover *, int))
{
    Curvature curvature = AFFINE;
    for (int e = node->first; curvature && e < node->first + node->count; e++) {
        curvature &=
            curvature_times(of(prover, prover->graph.operands[e]), prover->graph.weights[e]);
    }
    return curvature;
}

static Curvature power_curvature(Prover *prover, int index)
{
    const Graph *graph = &prover->graph;
    int base = graph_operand(graph, index, 0);
    int exponent = graph_operand(graph, index, 1);
    double fixed_base = prover->ranges[base].low;
    if (is_constant(prover, base) && fixed_base > 0) {
        return compose((Atom){CONVEX, fixed_base > 1 ? 1 : -1}, curvature_of(prover, exponent));
    }
    double power = prover->ranges[exponent].low;
    if (needs_positive_operand(graph, index) && power < 1) {
        Atom atom = power > 0 ? (Atom){CONCAVE, 1} : (Atom){CONVEX, -1};
        return compose(atom, curvature_of(prover, base));
    }
    return UNPROVED;
}

static Curvature product_curvature(Prover *prover, int index)
{
    const Graph *graph = &prover->graph;
    int first = graph_operand(graph, index, 0);
    int second = graph_operand(graph, index, 1);
    bool divides = graph->nodes[index].op == OP_DIVIDE;
    if (is_constant(prover, second)) {
        return curvature_times(curvature_of(prover, first), prover->ranges[second].low);
    }
    if (!divides && is_constant(prover, first)) {
        return curvature_times(curvature_of(prover, second), prover->ranges[first].low);
    }
    bool is_quotient = divides && second == prover->divisor && degree_of(prover, first) <= 1;
    return is_quotient ? AFFINE : UNPROVED;
}

static Curvature composed_curvature(Prover *prover, int index)
{
    const Graph *graph = &prover->graph;
    const Node *node = &graph->nodes[index];
    switch (node->op) {
    case OP_SUM:
        return common_curvature(prover, node, curvature_of);
    case OP_MAX:
    case OP_LOG_SUM_EXP:
        return common_curvature(prover, node, curvature_of) & CONVEX;
    case OP_MIN:
        return common_curvature(prover, node, curvature_of) & CONCAVE;
    case OP_NORM:
        return common_curvature(prover, node, magnitude_curvature) & CONVEX;
    case OP_MULTIPLY:
    case OP_DIVIDE:
        return product_curvature(prover, index);
    case OP_POWER:
        return power_curvature(prover, index);
    case OP_IF: {
        int condition = graph_operand(graph, index, 0);
        int branch = prover->ranges[condition].low != 0 ? 1 : 2;
        return is_constant(prover, condition)
                   ? curvature_of(prover, graph_operand(graph, index, branch))
                   : UNPROVED;
    }
    default:
        break;
    }
    if (node->op < OP_ABS || node->count != 1) {
        return UNPROVED;
    }
    int operand = graph_operand(graph, index, 0);
    return compose(atom_of((Operator)node->op, prover->ranges[operand]),
                   curvature_of(prover, operand));
}

static Curvature pattern_curvature(Prover *prover, int index)
{
    int op = prover->graph.nodes[index].op;
    Curvature curvature = UNPROVED;
    if (op == OP_LOG || op == OP_LOG10) {
        curvature = logarithm_curvature(prover, graph_operand(&prover->graph, index, 0));
    }
    if (op == OP_MULTIPLY || op == OP_DIVIDE || op == OP_POWER || op == OP_SQRT) {
        curvature = monomial_curvature(prover, index);
    }
    if (prover->divisor >= 0) {
        return curvature; /* the other patterns look at the variables themselves */
    }
    if (!curvature && (op == OP_SUM || op == OP_QUADRATIC || op == OP_MULTIPLY)) {
        curvature = sum_pattern_curvature(prover, index);
    }
    if (!curvature && op == OP_MULTIPLY) {
        curvature = perspective_curvature(prover, index);
    }
    if (!curvature && op == OP_DIVIDE) {
        curvature = fraction_curvature(prover, index);
    }
    curvature = curvature ? curvature : separable_curvature(prover, index);
    return curvature || prover->without_tapes ? curvature : piecewise_curvature(prover, index);
}

Curvature curvature_of(Prover *prover, int node)
{
    if (is_constant(prover, node)) {
        return AFFINE;
    }
    if (degree_of(prover, node) <= 1) {
        return prover->divisor < 0 ? AFFINE : UNPROVED;
    }
    uint64_t key = (uint64_t)(prover->divisor + 1) << 32 | (uint64_t)node;
    int known = hash_find(&prover->curvatures, key);
    if (known >= 0) {
        return (Curvature)known;
    }
    if (prover->divisor >= 0 && !charge_work(prover, prover->graph.nodes[node].count)) {
        return UNPROVED;
    }
    Curvature curvature = composed_curvature(prover, node);
    curvature = curvature ? curvature : pattern_curvature(prover, node);
    hash_set(&prover->curvatures, key, (int)curvature);
    return curvature;
}

slt_curvature function_curvature(Pool *pool, const Model *model, const Function *function)
{
    static const slt_curvature CURVATURES[] = {SLT_UNPROVED, SLT_CONVEX, SLT_CONCAVE, SLT_AFFINE};
    if (!function->curved) {
        return SLT_AFFINE;
    }
    Prover prover = prover_new(pool_new(pool), model, &(Function){.curved = function->curved});
    Curvature curvature = curvature_of(&prover, prover.graph.node_count - 1);
    pool_free(prover.pool);
    return CURVATURES[curvature];
}

bool curvature_suits(slt_curvature curvature, double sign)
{
    return curvature == SLT_AFFINE || curvature == (sign > 0 ? SLT_CONVEX : SLT_CONCAVE);
}

bool expression_is_norm(Pool *pool, const Expression *expression)
{
    if (!expression_is_root(expression)) {
        return false;
    }
    Prover prover = prover_new(pool_new(pool), NULL, &(Function){.curved = expression});
    prover.without_tapes = true;
    bool convex = curvature_of(&prover, prover.graph.node_count - 1) == CONVEX;
    pool_free(prover.pool);
    return convex;
}
