/* The recession function f∞(d) = lim f(x + t·d) / t (Rockafellar, Convex Analysis, section 8), from
 * the leading term of each node's asymptotic expansion in t. */
#include "model/expression/recession.h"

#include "linalg/sum.h"
#include "model/expression/graph.h"
#include "model/expression/operation.h"
#include "model/expression/structure.h"
#include "tolerances.h"

#include <math.h>

/* Stand-ins for orders: log t counts as t^LOG_ORDER, and exp(-t) as t^-EXP_ORDER. */
static const double LOG_ORDER = 1e-6;
static const double EXP_ORDER = 1e3;

/* A node for large t: about factor · t^order, or far smaller than t^order if the factor is 0. */
typedef struct Growth {
    double factor, order; /* NAN if unknown */
    bool polynomial;      /* exactly Σ powers[k] · t^k */
    double powers[3];
} Growth;

static const Growth UNKNOWN = {.factor = NAN, .order = NAN};

typedef struct Expansion {
    Pool *pool;
    Graph graph;
    Growth *growths;
    const double *x, *ray;
} Expansion;

static double cancel(double sum, double size)
{
    return fabs(sum) <= CANCELLATION_TOLERANCE * size ? 0 : sum;
}

static Growth leading_term(double factor, double order)
{
    order = fabs(order - round(order)) <= EXPONENT_TOLERANCE ? round(order) : order;
    return isfinite(factor) && !isnan(order) ? (Growth){.factor = factor, .order = order} : UNKNOWN;
}

static Growth polynomial(double constant, double slope, double square)
{
    Growth growth = square != 0  ? leading_term(square, 2)
                    : slope != 0 ? leading_term(slope, 1)
                                 : leading_term(constant, constant != 0 ? 0 : -EXP_ORDER);
    growth.polynomial = isfinite(constant + slope + square);
    growth.powers[0] = constant;
    growth.powers[1] = slope;
    growth.powers[2] = square;
    return growth.polynomial ? growth : UNKNOWN;
}

static bool is_fixed(Growth a)
{
    return a.polynomial && a.powers[1] == 0 && a.powers[2] == 0;
}

/* The value that it tends to, or NAN. */
static double limit_of(Growth a)
{
    if (a.order <= 0) {
        return a.order == 0 ? a.factor : 0;
    }
    return a.factor * INFINITY;
}

/* For a quadratic whose t² terms cancel. A small error in the ray would leave it a false slope, so
 * its matrix must take the ray to 0; the linear part alone then gives the slope. */
static Growth along_null_space(const Expansion *along, const Node *node, double value)
{
    Quadratic quadratic;
    if (!node->source ||
        !function_as_quadratic(along->pool, &(Function){.curved = node->source}, &quadratic)) {
        return UNKNOWN;
    }
    int count = along->graph.variables[along->graph.variable_count - 1] + 1;
    Sum *image = NEW(along->pool, Sum, count);
    for (int k = 0; k < quadratic.products.count; k++) {
        Product product = quadratic.products.items[k];
        sum_add(&image[product.first], product.coefficient * along->ray[product.second]);
        sum_add(&image[product.second], product.coefficient * along->ray[product.first]);
    }
    for (int j = 0; j < count; j++) {
        if (!sum_cancels(image[j], CANCELLATION_TOLERANCE)) {
            return UNKNOWN;
        }
    }
    Function linear = {.term_count = quadratic.terms.count, .terms = quadratic.terms.items};
    return polynomial(value, limiting_slope(along->pool, &linear, 0, along->x, along->ray), 0);
}

static Growth product_growth(Growth a, Growth b)
{
    const double *p = a.powers;
    const double *q = b.powers;
    if (a.polynomial && b.polynomial && (is_fixed(a) || is_fixed(b) || (p[2] == 0 && q[2] == 0))) {
        return polynomial(p[0] * q[0], p[0] * q[1] + p[1] * q[0],
                          p[0] * q[2] + p[1] * q[1] + p[2] * q[0]);
    }
    return leading_term(a.factor * b.factor, a.order + b.order);
}

/* A term of a sum or of a quadratic, whose edges come in pairs. */
static Growth term_at(const Expansion *along, const Node *node, int edge)
{
    const int *operands = along->graph.operands;
    Growth term = along->growths[operands[edge]];
    if (node->op == OP_QUADRATIC) {
        term = product_growth(term, along->growths[operands[edge + 1]]);
    }
    return product_growth(term, polynomial(along->graph.weights[edge], 0, 0));
}

static Growth sum_growth(const Expansion *along, const Node *node)
{
    double powers[3] = {node->number};
    double sizes[3] = {0};
    Growth leading = polynomial(node->number, 0, 0);
    double leading_size = fabs(node->number);
    bool exact = true;
    for (int e = node->first; e < node->first + node->count; e += node->op == OP_SUM ? 1 : 2) {
        Growth term = term_at(along, node, e);
        if (isnan(term.factor)) {
            return UNKNOWN;
        }
        exact = exact && term.polynomial;
        for (int k = 0; k < 3; k++) {
            powers[k] += term.powers[k];
            sizes[k] += fabs(term.powers[k]);
        }
        if (term.order > leading.order) {
            leading = leading_term(0, term.order);
            leading_size = 0;
        }
        leading.factor += term.order == leading.order ? term.factor : 0;
        leading_size += term.order == leading.order ? fabs(term.factor) : 0;
    }
    if (!exact) {
        return leading_term(cancel(leading.factor, leading_size), leading.order);
    }
    if (sizes[2] > 0 && cancel(powers[2], sizes[2]) == 0) {
        return along_null_space(along, node, powers[0]);
    }
    return polynomial(powers[0], cancel(powers[1], sizes[1]), powers[2]);
}

static Growth power_growth(Growth base, double exponent)
{
    if (exponent == 2) {
        return product_growth(base, base);
    }
    /* Where the leading term is not known, neither is the sign. */
    if (base.factor == 0 && (exponent < 0 || exponent != floor(exponent))) {
        return UNKNOWN;
    }
    return leading_term(pow(base.factor, exponent), base.order * exponent);
}

/* The larger of a and b, or with a sign of -1 the smaller. */
static Growth extreme_growth(Growth a, Growth b, double sign)
{
    if (isnan(a.factor) || isnan(b.factor)) {
        return UNKNOWN;
    }
    if (a.order == b.order) {
        bool first = sign * a.factor > sign * b.factor;
        return a.factor == b.factor ? leading_term(a.factor, a.order) : first ? a : b;
    }
    Growth high = a.order > b.order ? a : b;
    Growth low = a.order > b.order ? b : a;
    return sign * high.factor >= 0 ? leading_term(high.factor, high.order) : low;
}

static Growth norm_growth(const Expansion *along, const Node *node)
{
    Growth norm = leading_term(0, -EXP_ORDER);
    for (int e = node->first; e < node->first + node->count; e++) {
        Growth a = along->growths[along->graph.operands[e]];
        if (isnan(a.factor)) {
            return UNKNOWN;
        }
        if (a.order >= norm.order) {
            norm = leading_term(hypot(a.factor, a.order == norm.order ? norm.factor : 0), a.order);
        }
    }
    return norm;
}

/* It stays within a constant of the largest exponent. */
static Growth log_sum_exp_growth(const Expansion *along, const Node *node)
{
    Growth largest = along->growths[along->graph.operands[node->first]];
    for (int e = node->first + 1; e < node->first + node->count; e++) {
        largest = extreme_growth(largest, along->growths[along->graph.operands[e]], 1);
    }
    if (node->number > 0) {
        largest = extreme_growth(largest, polynomial(0, 0, 0), 1);
    }
    return largest.order <= 0 ? leading_term(0, LOG_ORDER)
                              : leading_term(largest.factor, largest.order);
}

static Growth unary_growth(Operator op, Growth a)
{
    double limit = limit_of(a);
    bool logarithm = op == OP_LOG || op == OP_LOG10;
    if (op == OP_ABS) {
        return leading_term(fabs(a.factor), a.order);
    }
    if (op == OP_SQRT) {
        return power_growth(a, 0.5);
    }
    if (logarithm && a.order != 0) {
        /* log log t is only known to be far smaller than log t. */
        double factor = fabs(a.order) < 0.01 ? 0 : a.order * (op == OP_LOG ? 1 : M_LOG10E);
        return a.factor > 0 ? leading_term(factor, LOG_ORDER) : UNKNOWN;
    }
    if (op == OP_EXP && limit == -INFINITY) {
        return leading_term(0, a.order < 0.01 ? 0 : -EXP_ORDER);
    }
    bool converges = isfinite(limit) || op == OP_ATAN || op == OP_TANH;
    return converges && op != OP_FLOOR && op != OP_CEIL
               ? leading_term(operation_value(op, &limit, 1), 0)
               : UNKNOWN;
}

/* NULL unless no operand moves along the ray. */
static const double *fixed_operands(const Expansion *along, const Node *node)
{
    for (int e = node->first; e < node->first + node->count; e++) {
        if (!is_fixed(along->growths[along->graph.operands[e]])) {
            return NULL;
        }
    }
    double *values = NEW(along->pool, double, node->count);
    for (int i = 0; i < node->count; i++) {
        values[i] = along->growths[along->graph.operands[node->first + i]].powers[0];
    }
    return values;
}

static Growth operator_growth(const Expansion *along, const Node *node)
{
    const int *operands = along->graph.operands + node->first;
    Growth a = along->growths[operands[0]];
    Growth b = along->growths[operands[node->count - 1]];
    switch (node->op) {
    case OP_MULTIPLY:
        return product_growth(a, b);
    case OP_DIVIDE:
        return product_growth(a, is_fixed(b) ? polynomial(1 / b.powers[0], 0, 0)
                                             : power_growth(b, -1));
    case OP_POWER:
        if (is_fixed(a) && a.powers[0] > 0) {
            return unary_growth(OP_EXP, product_growth(b, polynomial(log(a.powers[0]), 0, 0)));
        }
        return is_fixed(b) ? power_growth(a, b.powers[0]) : UNKNOWN;
    case OP_MAX:
    case OP_MIN:
        for (int i = 1; i < node->count; i++) {
            a = extreme_growth(a, along->growths[operands[i]], node->op == OP_MAX ? 1 : -1);
        }
        return a;
    case OP_NORM:
        return norm_growth(along, node);
    case OP_IF:
        return is_fixed(a) ? along->growths[operands[a.powers[0] != 0 ? 1 : 2]] : UNKNOWN;
    case OP_LESS:
    case OP_LESS_EQUAL: {
        /* Settled from some t on, if the two sides draw apart. */
        double gap = a.order != b.order ? (a.order > b.order ? -a.factor : b.factor)
                                        : cancel(b.factor - a.factor, fabs(a.factor));
        return gap != 0 && !isnan(a.factor + b.factor) ? polynomial(gap > 0, 0, 0) : UNKNOWN;
    }
    default:
        return node->op >= OP_ABS && node->count == 1 ? unary_growth((Operator)node->op, a)
                                                      : UNKNOWN;
    }
}

static Growth node_growth(const Expansion *along, const Node *node)
{
    if (node->op == OP_CONSTANT || node->op == OP_SUM || node->op == OP_QUADRATIC) {
        return node->op == OP_CONSTANT ? polynomial(node->number, 0, 0) : sum_growth(along, node);
    }
    if (node->op == OP_LOG_SUM_EXP) {
        return log_sum_exp_growth(along, node);
    }
    const double *fixed = fixed_operands(along, node);
    double value = fixed && node->op != OP_ORACLE
                       ? operation_value((Operator)node->op, fixed, node->count)
                       : NAN;
    return isfinite(value)         ? polynomial(value, 0, 0)
           : node->op == OP_ORACLE ? UNKNOWN
                                   : operator_growth(along, node);
}

/* Whether none of the node's variables moves. */
static bool *constant_along_ray(const Expansion *along)
{
    const Graph *graph = &along->graph;
    bool *constant = NEW(along->pool, bool, graph->node_count);
    for (int n = 0; n < graph->node_count; n++) {
        constant[n] = n >= graph->variable_count || along->ray[graph->variables[n]] == 0;
        for (int i = 0; constant[n] && i < graph->nodes[n].count; i++) {
            constant[n] = constant[graph_operand(graph, n, i)];
        }
    }
    return constant;
}

static Growth growth_along(Pool *pool, const Function *function, int variable_count,
                           const double *x, const double *ray)
{
    if (!function->curved) {
        Sum slope = row_activity(function->terms, function->term_count, ray);
        return isfinite(slope.size) ? leading_term(cancel((double)slope.value, slope.size), 1)
                                    : UNKNOWN;
    }
    Pool *scratch = pool_new(pool);
    Expansion along = {scratch, graph_new(scratch, function, variable_count), NULL, x, ray};
    const Graph *graph = &along.graph;
    along.growths = NEW(scratch, Growth, graph->node_count);
    const bool *constant = constant_along_ray(&along);
    for (int n = 0; n < graph->node_count; n++) {
        Growth *growth = &along.growths[n];
        *growth = n < graph->variable_count
                      ? polynomial(x[graph->variables[n]], ray[graph->variables[n]], 0)
                      : node_growth(&along, &graph->nodes[n]);
        /* A constant node is bounded, even x·log x at 0, whose value is NAN here. */
        if (constant[n] && isnan(growth->factor)) {
            *growth = leading_term(0, LOG_ORDER);
        }
    }
    Growth root = along.growths[graph->node_count - 1];
    pool_free(scratch);
    return root;
}

double limiting_slope(Pool *pool, const Function *function, int variable_count, const double *x,
                      const double *ray)
{
    Growth growth = growth_along(pool, function, variable_count, x, ray);
    return limit_of(leading_term(growth.factor, growth.order - 1));
}

double limiting_value(Pool *pool, const Function *function, int variable_count, const double *x,
                      const double *ray)
{
    return limit_of(growth_along(pool, function, variable_count, x, ray));
}
