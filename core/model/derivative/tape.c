/* Reverse-mode automatic differentiation (Griewank and Walther, Evaluating Derivatives, 2008):
 * adjoint(operand) += adjoint(node) · ∂node/∂operand, from the root down. */
#include "model/derivative/tape.h"

#include "model/convexity/curvature.h"
#include "model/derivative/sweep.h"
#include "model/expression/operation.h"

#include <math.h>
#include <string.h>

Tape *tape_new(Pool *pool, const Function *function, int variable_count)
{
    Tape *tape = NEW(pool, Tape, 1);
    tape->pool = pool;
    tape->has_oracle = function->curved && function->curved->holds_oracle;
    tape->graph = graph_new(pool, function, variable_count);
    const Graph *graph = &tape->graph;
    int widest = 0;
    for (int n = graph->variable_count; n < graph->node_count; n++) {
        const Node *node = &graph->nodes[n];
        if (node->op > OP_ORACLE && node->count > widest) {
            widest = node->count;
        }
    }
    tape->values = NEW(pool, double, 2 * (size_t)graph->node_count + widest);
    tape->adjoints = tape->values + graph->node_count;
    tape->gathered = tape->adjoints + graph->node_count;
    /* A sum's partials are its weights, once and for all. */
    tape->partials = COPY(pool, double, graph->weights, graph->edge_count);
    return tape;
}

Tape *tape_within(Pool *pool, const Function *function, const slt_model *model)
{
    Tape *tape = tape_new(pool, function, model->info.variable_count);
    tape->bounds = model;
    return tape;
}

const int *tape_support(const Tape *tape, int *count)
{
    *count = tape->graph.variable_count;
    return tape->graph.variables;
}

const Graph *tape_graph(const Tape *tape)
{
    return &tape->graph;
}

/* ---- Values ---- */

/* Whether the node is a root that is a norm, such as sqrt(x^2 + y^2), at its kink. Rounding can
 * take the argument just below 0 there. */
static bool at_norm_kink(Tape *tape, int index)
{
    const Node *node = &tape->graph.nodes[index];
    if ((node->op != OP_SQRT && node->op != OP_POWER) ||
        !(tape->values[graph_operand(&tape->graph, index, 0)] <= 0)) {
        return false;
    }
    if (!tape->norms) {
        tape->norms = NEW(tape->pool, signed char, tape->graph.node_count);
    }
    if (tape->norms[index] == 0) {
        tape->norms[index] = expression_is_norm(tape->pool, node->source) ? 1 : -1;
    }
    return tape->norms[index] > 0;
}

enum { SUM_LEVELS = 3 }; /* enough for x·(c + (log x - log y)); shared sums stay cheap */

/* Whether the node is finite, or infinite only through logarithms of 0 or of a/0. */
static bool at_most_logarithmic(const Tape *tape, int index, int levels)
{
    const Graph *graph = &tape->graph;
    const Node *node = &graph->nodes[index];
    if (isfinite(tape->values[index])) {
        return true;
    }
    if (node->op == OP_LOG || node->op == OP_LOG10) {
        int argument = graph_operand(graph, index, 0);
        return tape->values[argument] == 0 ||
               (graph->nodes[argument].op == OP_DIVIDE &&
                tape->values[graph_operand(graph, argument, 0)] >= 0 &&
                tape->values[graph_operand(graph, argument, 1)] == 0);
    }
    bool all = node->op == OP_SUM && levels > 0;
    for (int i = 0; all && i < node->count; i++) {
        all = at_most_logarithmic(tape, graph_operand(graph, index, i), levels - 1);
    }
    return all;
}

/* The limits at the edge of the domain, where plain arithmetic gives NAN: x·log x and norms. */
static double limit_value(Tape *tape, int index)
{
    if (tape->graph.nodes[index].op != OP_MULTIPLY) {
        return at_norm_kink(tape, index) ? 0 : NAN;
    }
    for (int i = 0; i < 2; i++) {
        if (tape->values[graph_operand(&tape->graph, index, i)] == 0 &&
            at_most_logarithmic(tape, graph_operand(&tape->graph, index, 1 - i), SUM_LEVELS)) {
            return 0;
        }
    }
    return NAN;
}

/* 1/log x vanishes more slowly than any power of x. As a plain 0 it would pass for one above, and
 * (1/log x)·log x would be 0 at x = 0. */
static bool divides_by_logarithm_of_zero(const Tape *tape, int index)
{
    int op = tape->graph.nodes[index].op;
    if (op != OP_DIVIDE && op != OP_POWER) {
        return false;
    }
    int divisor = graph_operand(&tape->graph, index, op == OP_DIVIDE);
    return isinf(tape->values[divisor]) && at_most_logarithmic(tape, divisor, SUM_LEVELS);
}

static double log_sum_exp(const Node *node, const double *exponents, const double *weights)
{
    double shift = operation_value(OP_MAX, exponents, node->count);
    double sum = 0;
    if (node->number > 0) {
        shift = shift < 0 ? 0 : shift;
        sum = node->number * exp(-shift);
    }
    for (int i = 0; i < node->count; i++) {
        sum += weights[i] * exp(exponents[i] - shift);
    }
    return shift + log(sum);
}

/* The oracle's subgradient lands in its partials. */
static double call_oracle(Tape *tape, const Node *node)
{
    double *subgradient = tape->partials + node->first;
    memset(subgradient, 0, (size_t)node->count * sizeof *subgradient);
    double value = NAN;
    bool defined = node->source->oracle(tape->values, &value, subgradient, node->source->context);
    return defined ? value : NAN;
}

static double node_value(Tape *tape, int index)
{
    const Node *node = &tape->graph.nodes[index];
    const int *operands = tape->graph.operands + node->first;
    const double *weights = tape->graph.weights + node->first;
    const double *values = tape->values;
    double value = node->number;
    switch (node->op) {
    case OP_CONSTANT:
        return value;
    case OP_SUM:
        for (int i = 0; i < node->count; i++) {
            value += weights[i] * values[operands[i]];
        }
        return value;
    case OP_QUADRATIC:
        for (int i = 0; i < node->count; i += 2) {
            value += weights[i] * values[operands[i]] * values[operands[i + 1]];
        }
        return value;
    case OP_ORACLE:
        return call_oracle(tape, node);
    default:
        break;
    }
    for (int i = 0; i < node->count; i++) {
        tape->gathered[i] = values[operands[i]];
    }
    if (node->op == OP_LOG_SUM_EXP) {
        return log_sum_exp(node, tape->gathered, weights);
    }
    value = operation_value((Operator)node->op, tape->gathered, node->count);
    if (value == 0 && divides_by_logarithm_of_zero(tape, index)) {
        return NAN;
    }
    return isnan(value) ? limit_value(tape, index) : value;
}

double tape_value(Tape *tape, const double *x)
{
    const Graph *graph = &tape->graph;
    for (int j = 0; j < graph->variable_count; j++) {
        tape->values[j] = x ? x[graph->variables[j]] : 0;
    }
    for (int n = graph->variable_count; n < graph->node_count; n++) {
        tape->values[n] = node_value(tape, n);
    }
    double value = tape->values[graph->node_count - 1];
    return isfinite(value) ? value : NAN;
}

/* ---- Subgradients ---- */

/* The operand that a max, min or if takes: the first of those that tie. */
static int chosen_operand(const Tape *tape, int index)
{
    const Graph *graph = &tape->graph;
    const Node *node = &graph->nodes[index];
    if (node->op == OP_IF) {
        return tape->values[graph_operand(graph, index, 0)] != 0 ? 1 : 2;
    }
    int i = 0;
    while (i < node->count - 1 &&
           tape->values[graph_operand(graph, index, i)] != tape->values[index]) {
        i++;
    }
    return i;
}

static void set_partials(Tape *tape, int index)
{
    const Node *node = &tape->graph.nodes[index];
    const int *operands = tape->graph.operands + node->first;
    const double *weights = tape->graph.weights + node->first;
    const double *values = tape->values;
    double *partials = tape->partials + node->first;
    double value = values[index];
    switch (node->op) {
    case OP_CONSTANT:
    case OP_SUM:
    case OP_ORACLE:
        break;
    case OP_QUADRATIC:
        for (int i = 0; i < node->count; i++) {
            partials[i] = weights[i] * values[operands[i ^ 1]];
        }
        break;
    case OP_NORM:
        for (int i = 0; i < node->count; i++) {
            partials[i] = value == 0 ? 0 : values[operands[i]] / value;
        }
        break;
    case OP_LOG_SUM_EXP:
        for (int i = 0; i < node->count; i++) {
            partials[i] = weights[i] * exp(values[operands[i]] - value);
        }
        break;
    case OP_POWER:
        if (tape->graph.nodes[operands[1]].op == OP_CONSTANT) {
            partials[0] = power_derivatives(values[operands[0]], values[operands[1]]).first;
            partials[1] = 0;
            break;
        }
        /* fall through */
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_ATAN2: {
        Partials slopes =
            binary_partials((Operator)node->op, values[operands[0]], values[operands[1]], value);
        partials[0] = slopes.a;
        partials[1] = slopes.b;
        break;
    }
    default:
        if (node->op >= OP_ABS) {
            partials[0] = unary_derivatives((Operator)node->op, values[operands[0]], value).first;
            break;
        }
        memset(partials, 0, (size_t)node->count * sizeof *partials);
        if (node->op == OP_MAX || node->op == OP_MIN || node->op == OP_IF) {
            partials[chosen_operand(tape, index)] = 1;
        }
    }
}

/* Whether an infinite slope in the operand leaves the node's slope finite. */
static bool absorbs_infinite_slope(const Tape *tape, int index, int position)
{
    const Graph *graph = &tape->graph;
    const Node *node = &graph->nodes[index];
    if (node->op == OP_MULTIPLY) {
        /* x·sqrt(x) has the slope 0 at 0, but sqrt(x)·sqrt(y) has no supergradient there. */
        int other = graph_operand(graph, index, 1 - position);
        return tape->values[other] == 0 && !tape->infinite_slope[other];
    }
    bool selects =
        node->op == OP_MAX || node->op == OP_MIN || (node->op >= OP_IF && node->op <= OP_NOT);
    return selects && tape->partials[node->first + position] == 0;
}

/* For when some partial is not finite: whether the function has a subgradient all the same. */
static bool slope_is_finite(Tape *tape)
{
    const Graph *graph = &tape->graph;
    if (!tape->infinite_slope) {
        tape->ranges = tape->bounds ? graph_ranges(tape->pool, graph, tape->bounds) : NULL;
        tape->infinite_slope = NEW(tape->pool, bool, graph->node_count);
    }
    for (int n = graph->variable_count; n < graph->node_count; n++) {
        const Node *node = &graph->nodes[n];
        double *partials = tape->partials + node->first;
        tape->infinite_slope[n] = false;
        if (node->count > 0 && !isfinite(partials[0]) && at_norm_kink(tape, n)) {
            partials[0] = 0; /* a norm is least here */
        }
        for (int i = 0; i < node->count; i++) {
            if (!isfinite(partials[i]) && tape_holds_fixed(tape, graph_operand(graph, n, i))) {
                partials[i] = 0;
            }
            if (!isfinite(partials[i]) || (tape->infinite_slope[graph_operand(graph, n, i)] &&
                                           !absorbs_infinite_slope(tape, n, i))) {
                tape->infinite_slope[n] = true;
            }
        }
    }
    return !tape->infinite_slope[graph->node_count - 1];
}

double tape_sweep(Tape *tape, const double *x)
{
    const Graph *graph = &tape->graph;
    double value = tape_value(tape, x);
    if (isnan(value)) {
        return NAN;
    }
    bool finite = true;
    for (int n = graph->variable_count; n < graph->node_count; n++) {
        const Node *node = &graph->nodes[n];
        set_partials(tape, n);
        for (int i = 0; node->op >= OP_MULTIPLY && i < node->count; i++) {
            finite = finite && isfinite(tape->partials[node->first + i]);
        }
    }
    if (!finite && !slope_is_finite(tape)) {
        return NAN;
    }
    double *adjoints = tape->adjoints;
    memset(adjoints, 0, (size_t)graph->node_count * sizeof *adjoints);
    adjoints[graph->node_count - 1] = 1;
    for (int n = graph->node_count - 1; n >= graph->variable_count; n--) {
        double adjoint = adjoints[n];
        int end = adjoint == 0 ? 0 : graph->nodes[n].first + graph->nodes[n].count;
        for (int e = graph->nodes[n].first; e < end; e++) {
            adjoints[graph->operands[e]] += adjoint * tape->partials[e];
        }
    }
    for (int j = 0; j < graph->variable_count; j++) {
        if (!isfinite(adjoints[j])) {
            return NAN;
        }
    }
    return value;
}

double tape_gradient(Tape *tape, const double *x, double *gradient)
{
    double value = tape_sweep(tape, x);
    for (int j = 0; j < tape->graph.variable_count; j++) {
        gradient[j] = isnan(value) ? NAN : tape->adjoints[j];
    }
    return value;
}
