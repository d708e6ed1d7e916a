/* Running error analysis (Higham, Accuracy and Stability of Numerical Algorithms, section 3.3):
 * error <= u · Σ |adjoint(n)| · |value(n)| to first order. And the kinks that a sweep met. */
#include "model/derivative/sweep.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* ---- Rounding ---- */

/* Σ |result| over the roundings within one node. */
static double rounded_sizes(const Tape *tape, int index)
{
    enum { LIBRARY_ROUNDINGS = 2 }; /* the C library's functions are good to one last place */
    const Graph *graph = &tape->graph;
    const Node *node = &graph->nodes[index];
    if (node->op != OP_SUM && node->op != OP_QUADRATIC) {
        bool adds_up = node->op == OP_NORM || node->op == OP_LOG_SUM_EXP;
        double size = DBL_MIN + fabs(tape->values[index]) + (node->op == OP_LOG_SUM_EXP);
        return size * (node->op <= OP_VARIABLE ? 1 : LIBRARY_ROUNDINGS + adds_up * node->count);
    }
    int stride = node->op == OP_SUM ? 1 : 2;
    double sum = node->number;
    double sizes = 0;
    for (int e = node->first; e < node->first + node->count; e += stride) {
        double term = tape->partials[e] * tape->values[graph->operands[e]];
        sum += term;
        sizes += fabs(sum) + stride * fabs(term);
    }
    return sizes;
}

double tape_last_rounding(const Tape *tape)
{
    double sizes = 0;
    for (int n = 0; n < tape->graph.node_count; n++) {
        if (tape->adjoints[n] != 0) {
            sizes += fabs(tape->adjoints[n]) * rounded_sizes(tape, n);
        }
    }
    return sizes * DBL_EPSILON / 2;
}

double tape_rounding(Tape *tape, const double *x)
{
    if (!isnan(tape_sweep(tape, x))) {
        return tape_last_rounding(tape);
    }
    /* There is no finite slope to weigh the nodes by. */
    double sizes = 0;
    for (int n = 0; n < tape->graph.node_count; n++) {
        if (fpclassify(tape->values[n]) == FP_SUBNORMAL) {
            return INFINITY; /* few of its digits are left */
        }
        sizes += isfinite(tape->values[n]) ? fabs(tape->values[n]) : 0;
    }
    return sizes * DBL_EPSILON;
}

void tape_last_sizes(Tape *tape, double *sizes)
{
    const Graph *graph = &tape->graph;
    double *absolute_adjoints = NEW(tape->pool, double, graph->node_count);
    absolute_adjoints[graph->node_count - 1] = 1;
    for (int n = graph->node_count - 1; n >= graph->variable_count; n--) {
        int end = tape->adjoints[n] == 0 ? 0 : graph->nodes[n].first + graph->nodes[n].count;
        for (int e = graph->nodes[n].first; e < end; e++) {
            absolute_adjoints[graph->operands[e]] += absolute_adjoints[n] * fabs(tape->partials[e]);
        }
    }
    memcpy(sizes, absolute_adjoints, (size_t)graph->variable_count * sizeof *sizes);
    pool_release(absolute_adjoints);
}

/* ---- Kinks ---- */

/* 1 if the node is at a convex kink, -1 at a concave one, else 0. */
static int kink_of(const Tape *tape, int index)
{
    const Node *node = &tape->graph.nodes[index];
    double value = tape->values[index];
    if (node->op == OP_MAX || node->op == OP_MIN) {
        int ties = 0;
        for (int i = 0; i < node->count; i++) {
            ties += tape->values[graph_operand(&tape->graph, index, i)] == value;
        }
        return ties < 2 ? 0 : node->op == OP_MAX ? 1 : -1;
    }
    return value == 0 &&
           (node->op == OP_ABS || node->op == OP_NORM || (tape->norms && tape->norms[index] > 0));
}

/* Whether the smallest move may change what a comparison or a rounding gives. */
static bool is_at_jump(const Tape *tape, int index)
{
    int op = tape->graph.nodes[index].op;
    if (op < OP_IF || (op > OP_EQUAL && op != OP_FLOOR && op != OP_CEIL)) {
        return false;
    }
    int first = graph_operand(&tape->graph, index, 0);
    if (op == OP_IF) {
        int kind = tape->graph.nodes[first].op;
        return tape->values[first] == 0 && (kind < OP_LESS || kind > OP_NOT);
    }
    return tape->values[first] ==
           tape->values[op <= OP_EQUAL ? graph_operand(&tape->graph, index, 1) : index];
}

bool tape_last_is_regular(const Tape *tape, double sign)
{
    for (int n = tape->graph.variable_count; n < tape->graph.node_count; n++) {
        if (sign * tape->adjoints[n] * kink_of(tape, n) < 0 || is_at_jump(tape, n)) {
            return false;
        }
    }
    return true;
}
