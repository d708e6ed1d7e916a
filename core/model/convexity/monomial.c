/* Monomials Π u^p and their logarithms: a·a, c/x, x²/y, geometric means and p-norms. The rules are
 * those for perspectives, norms and log-convexity in Boyd and Vandenberghe, Convex Optimization,
 * sections 3.1, 3.2 and 3.5. */
#include "model/convexity/composition.h"
#include "tolerances.h"

#include <math.h>

typedef struct Factoring {
    Prover *prover;
    Monomial monomial;
    bool fractional; /* with a fractional exponent the factors' signs do not give the product's */
} Factoring;

static void add_number(Factoring *factoring, double number, double exponent)
{
    factoring->monomial.sign *= number < 0 && fmod(exponent, 2) != 0 ? -1 : 1;
    factoring->monomial.scale *= pow(number, exponent);
}

static void add_factor(Factoring *factoring, int index, double exponent)
{
    Prover *prover = factoring->prover;
    const Graph *graph = &prover->graph;
    const Node *node = &graph->nodes[index];
    const int *operands = graph->operands + node->first;
    bool multiple = node_is_multiple(node);
    bool constant = is_constant(prover, index) && prover->ranges[index].low != 0;
    factoring->fractional |= exponent != floor(exponent);
    if (multiple || constant) {
        double factor = constant ? prover->ranges[index].low : graph->weights[node->first];
        add_number(factoring, factor, exponent);
    }
    if (constant) {
        return;
    }
    /* A root whose argument can be negative leaves a hole in the domain, so it stays one factor. */
    bool expands = charge_work(prover, 1) &&
                   (!needs_positive_operand(graph, index) || prover->ranges[operands[0]].low >= 0);
    bool quotient = node->op == OP_DIVIDE && operands[1] == prover->divisor;
    if (expands && multiple) {
        add_factor(factoring, operands[0], exponent);
    } else if (expands && (node->op == OP_MULTIPLY || node->op == OP_DIVIDE) && !quotient) {
        add_factor(factoring, operands[0], exponent);
        add_factor(factoring, operands[1], node->op == OP_DIVIDE ? -exponent : exponent);
    } else if (expands && !isnan(graph_exponent(graph, index))) {
        add_factor(factoring, operands[0], exponent * graph_exponent(graph, index));
    } else if (expands && node->op == OP_QUADRATIC && node->count == 2) {
        add_number(factoring, graph->weights[node->first], exponent);
        add_factor(factoring, operands[0], exponent);
        add_factor(factoring, operands[1], exponent);
    } else {
        PUSH(prover->pool, factoring->monomial.factors, (Term){index, exponent});
    }
}

Monomial flatten_product(Prover *prover, int node)
{
    Factoring factoring = {.prover = prover, .monomial = {.scale = 1, .sign = 1}};
    add_factor(&factoring, node, 1);
    Monomial monomial = factoring.monomial;
    monomial.factors.count = terms_merge(monomial.factors.items, monomial.factors.count);
    for (int i = 0; i < monomial.factors.count; i++) {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): merging adds no factor
        Term factor = monomial.factors.items[i];
        if (fmod(factor.coefficient, 2) != 0) {
            monomial.sign *= range_sign(prover->ranges[factor.variable]);
        }
    }
    if (factoring.fractional || monomial.sign == 0) {
        monomial.sign = range_sign(prover->ranges[node]);
    }
    return monomial;
}

static Curvature factors_logarithm_curvature(Prover *prover, const Monomial *monomial);

/* The logarithm of c + k·N/D, if c·D + k·N is a single term: 1 - 1/(1 + e^z) is e^z/(1 + e^z). */
static Curvature complement_logarithm_curvature(Prover *prover, int index)
{
    const Graph *graph = &prover->graph;
    const Node *node = &graph->nodes[index];
    if (node->op != OP_SUM || node->count != 1 ||
        graph->nodes[graph_operand(graph, index, 0)].op != OP_DIVIDE) {
        return UNPROVED;
    }
    int ratio = graph_operand(graph, index, 0);
    double weights[] = {graph->weights[node->first], node->number}, total = 0;
    TermList numerator = {0};
    for (int k = 0; k < 2; k++) {
        double constant;
        TermList terms;
        if (!flatten_sum(prover, graph_operand(graph, ratio, k), &constant, &terms)) {
            return UNPROVED;
        }
        total += weights[k] * constant;
        for (int i = 0; i < terms.count; i++) {
            Term term = {terms.items[i].variable, weights[k] * terms.items[i].coefficient};
            if (is_constant(prover, term.variable)) {
                total += term.coefficient * prover->ranges[term.variable].low;
            } else {
                PUSH(prover->pool, numerator, term);
            }
        }
    }
    int count = terms_merge(numerator.items, numerator.count);
    if (count + (total != 0) != 1) {
        return UNPROVED;
    }
    return (numerator.items && count == 1 ? logarithm_curvature(prover, numerator.items[0].variable)
                                          : AFFINE) &
           curvature_times(logarithm_curvature(prover, graph_operand(graph, ratio, 1)), -1);
}

/* The curvature of log |node|, for a node that is no product. */
static Curvature factor_logarithm_curvature(Prover *prover, int index)
{
    const Graph *graph = &prover->graph;
    const Node *node = &graph->nodes[index];
    if (node->op == OP_EXP) {
        return curvature_of(prover, graph_operand(graph, index, 0));
    }
    if (magnitude_curvature(prover, index) & CONCAVE) {
        return CONCAVE;
    }
    if (node->op == OP_COSH) {
        return magnitude_curvature(prover, graph_operand(graph, index, 0)) & CONVEX;
    }
    /* Sums and maxima of log-convex functions are log-convex. */
    bool convex = (node->op == OP_MAX || (node->op == OP_SUM && node->number >= 0)) &&
                  charge_work(prover, node->count);
    for (int e = node->first; convex && e < node->first + node->count; e++) {
        Monomial term = flatten_product(prover, graph->operands[e]);
        convex = term.sign * graph->weights[e] > 0 &&
                 (factors_logarithm_curvature(prover, &term) & CONVEX);
    }
    return convex ? CONVEX : complement_logarithm_curvature(prover, index);
}

static Curvature factors_logarithm_curvature(Prover *prover, const Monomial *monomial)
{
    Curvature curvature = AFFINE;
    for (int i = 0; curvature && i < monomial->factors.count; i++) {
        Term factor = monomial->factors.items[i];
        curvature &= curvature_times(factor_logarithm_curvature(prover, factor.variable),
                                     factor.coefficient);
    }
    return curvature;
}

Curvature logarithm_curvature(Prover *prover, int argument)
{
    Monomial monomial = flatten_product(prover, argument);
    return factors_logarithm_curvature(prover, &monomial);
}

static bool product_is_convex(Prover *prover, const Monomial *monomial, double power);

/* Whether |node|^power is convex, for a power above 0 and a node that is no product. */
static bool factor_is_convex(Prover *prover, int index, double power)
{
    const Graph *graph = &prover->graph;
    const Node *node = &graph->nodes[index];
    if (power >= 1 - EXPONENT_TOLERANCE && (magnitude_curvature(prover, index) & CONVEX)) {
        return true;
    }
    /* With p = 1/power, (Σ w·T)^power is a p-norm of the terms T^power. */
    bool norm = (node->op == OP_MAX || (node->op == OP_SUM && node->number >= 0)) &&
                charge_work(prover, node->count);
    for (int e = node->first; norm && e < node->first + node->count; e++) {
        Monomial term = flatten_product(prover, graph->operands[e]);
        norm =
            term.sign * graph->weights[e] > 0 && product_is_convex(prover, &term, fmin(power, 1));
    }
    return norm || (power >= 0.5 && is_sum_of_squares(prover, index));
}

/* Whether |monomial|^power is convex. One factor u may have a positive exponent p: with the other
 * exponents adding up to -q, u^p / Π v^q is convex if u^(p/(1+q)) is convex and each v concave. */
static bool product_is_convex(Prover *prover, const Monomial *monomial, double power)
{
    const Term *numerator = NULL;
    double denominator_degree = 0;
    bool fits = true;
    for (int i = 0; fits && i < monomial->factors.count; i++) {
        const Term *factor = &monomial->factors.items[i];
        if (factor->coefficient > 0) {
            fits = !numerator;
            numerator = factor;
        } else {
            fits = magnitude_curvature(prover, factor->variable) & CONCAVE;
            denominator_degree -= power * factor->coefficient;
        }
    }
    if (fits && (!numerator ||
                 factor_is_convex(prover, numerator->variable,
                                  power * numerator->coefficient / (1 + denominator_degree)))) {
        return true;
    }
    return factors_logarithm_curvature(prover, monomial) & CONVEX;
}

static double concave_degree(Prover *prover, const Monomial *monomial, double power);

/* Some d for which |node|^(power/d) is concave, or INFINITY. For a sum that is the reverse
 * Minkowski inequality: (Σ T)^p is concave if p >= 1 or p < 0, and each T^p is. It gives CES
 * functions and harmonic means. */
static double factor_degree(Prover *prover, int index, double power)
{
    const Graph *graph = &prover->graph;
    const Node *node = &graph->nodes[index];
    double plain = power > 0 && (magnitude_curvature(prover, index) & CONCAVE) ? power : INFINITY;
    if (node->op != OP_SUM || node->degree <= 1 || node->number < 0 ||
        !charge_work(prover, node->count)) {
        return plain;
    }
    double degree = 0;
    for (int e = node->first; degree < INFINITY && e < node->first + node->count; e++) {
        Monomial term = flatten_product(prover, graph->operands[e]);
        degree = term.sign * graph->weights[e] > 0
                     ? fmax(degree, concave_degree(prover, &term, power))
                     : INFINITY;
    }
    return power < 0 || degree <= power ? fmin(plain, degree) : plain;
}

/* The same for a monomial, as a weighted geometric mean of concave functions. */
static double concave_degree(Prover *prover, const Monomial *monomial, double power)
{
    double total = 0;
    for (int i = 0; total < INFINITY && i < monomial->factors.count; i++) {
        Term factor = monomial->factors.items[i];
        total += factor_degree(prover, factor.variable, power * factor.coefficient);
    }
    return total;
}

/* u·v / (a·u + b·v), for concave u and v of one sign, is 1 / (a/v + b/u). */
static bool is_harmonic_pair(Prover *prover, const Monomial *monomial)
{
    const Term *factors = monomial->factors.items;
    double constant;
    TermList sum;
    /* The sum holds the other two, so it is the last node. */
    bool fits = monomial->factors.count == 3 && factors[2].coefficient == -1 &&
                flatten_sum(prover, factors[2].variable, &constant, &sum) && constant == 0 &&
                sum.count == 2;
    for (int i = 0; fits && i < 2; i++) {
        fits = factors[i].coefficient == 1 && sum.items[i].variable == factors[i].variable &&
               sum.items[i].coefficient * range_sign(prover->ranges[factors[i].variable]) > 0 &&
               (magnitude_curvature(prover, factors[i].variable) & CONCAVE);
    }
    return fits;
}

static bool product_is_concave(Prover *prover, const Monomial *monomial)
{
    return concave_degree(prover, monomial, 1) <= 1 + EXPONENT_TOLERANCE ||
           is_harmonic_pair(prover, monomial);
}

/* The root of a sum of squares, whose range need not show that it is never negative. */
static bool is_root_of_squares(Prover *prover, int index)
{
    const Graph *graph = &prover->graph;
    return needs_positive_operand(graph, index) && graph_exponent(graph, index) >= 0.5 &&
           is_sum_of_squares(prover, graph_operand(graph, index, 0));
}

Curvature monomial_curvature(Prover *prover, int node)
{
    Monomial monomial = flatten_product(prover, node);
    if (monomial.factors.count == 1 && monomial.factors.items[0].variable == node) {
        return is_root_of_squares(prover, node) ? CONVEX : UNPROVED;
    }
    Curvature curvature = (product_is_convex(prover, &monomial, 1) ? CONVEX : 0) |
                          (product_is_concave(prover, &monomial) ? CONCAVE : 0);
    return monomial.sign == 0 ? UNPROVED : curvature_times(curvature, monomial.sign);
}
