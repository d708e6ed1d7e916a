/* Rows that are convex sets though their functions are not convex: second-order cones in squared or
 * rotated form (Lobo, Vandenberghe, Boyd and Lebret, 1998), level sets of monomials, and ratios. */
#include "model/convexity/composition.h"
#include "model/convexity/convex_form.h"
#include "model/convexity/curvature.h"
#include "model/expression/completed_squares.h"

#include <math.h>

static const Expression *difference(Pool *pool, const Expression *first, double weight,
                                    const Expression *second)
{
    return expression_sum(pool, 0, (const Expression *[]){first, second}, (double[]){1, -weight},
                          2);
}

/* ---- Cones: ‖u‖² + c <= t², with c >= 0, is ‖(u, √c)‖ <= |t| ---- */

/* The sign of t. With c > 0 it is that of t + u_i and of t - u_i too, so x·y >= 1 needs only one of
 * x >= 0 and y >= 0. */
static int axis_sign(const Rewriter *rewriter, const CompletedSquares *squares,
                     MemberList *premises)
{
    Pool *pool = rewriter->pool;
    const Function *axis = &squares->negative.items[0];
    int sign = implied_sign(rewriter, axis, premises);
    bool strict = squares->rest.constant > 0;
    for (int k = 0; sign == 0 && strict && k < 2 * squares->positive.count; k++) {
        Function edge = function_of_expression(
            pool, difference(pool, expression_of_function(pool, axis), k % 2 ? 1 : -1,
                             expression_of_function(pool, &squares->positive.items[k / 2])));
        sign = implied_sign(rewriter, &edge, premises);
    }
    return sign;
}

void rewrite_as_cone(const Rewriter *rewriter, const Function *violation, Rewriting *rewriting)
{
    Pool *pool = rewriter->pool;
    CompletedSquares squares;
    int sign = 0;
    for (int multiply_out = 0; sign == 0 && multiply_out < 2; multiply_out++) {
        if (complete_squares(pool, violation, multiply_out, &squares) &&
            squares.negative.count == 1 && squares.rest.term_count == 0 &&
            squares.rest.constant >= 0) {
            sign = axis_sign(rewriter, &squares, &rewriting->premises);
        }
    }
    if (sign == 0) {
        return;
    }
    ExpressionList entries = {0};
    for (int k = 0; k < squares.positive.count; k++) {
        PUSH(pool, entries, expression_of_function(pool, &squares.positive.items[k]));
    }
    if (squares.rest.constant > 0 || entries.count == 0) {
        PUSH(pool, entries, expression_constant(pool, sqrt(squares.rest.constant)));
    }
    rewriting->body = function_of_expression(
        pool, difference(pool, expression_apply(pool, OP_NORM, entries.items, entries.count), sign,
                         expression_of_function(pool, &squares.negative.items[0])));
    rewriting->kind = REWRITING_CONE;
    rewriting->at_convexity_edge = squares.rest.constant == 0;
}

/* ---- Ratios: w·N/D + c <= 0 is w·N + c·D <= 0 where D is positive ---- */

void rewrite_ratio(const Rewriter *rewriter, const Function *violation, Rewriting *rewriting)
{
    Pool *pool = rewriter->pool;
    Summands summands = function_summands(violation);
    const Expression *ratio = summands.operands[0];
    if (violation->term_count > 0 || summands.count > 1 || ratio->op != OP_DIVIDE ||
        ratio->operands[1]->degree != 1) {
        return;
    }
    Function denominator = function_of_expression(pool, ratio->operands[1]);
    double sign = implied_sign(rewriter, &denominator, &rewriting->premises);
    double weights[] = {sign * summands.weights[0], sign * violation->constant};
    rewriting->body =
        function_of_expression(pool, expression_sum(pool, 0, ratio->operands, weights, 2));
    rewriting->kind = sign != 0 ? REWRITING_RATIO : REWRITING_NONE;
}

/* ---- Roots: small <= large is small^(1/k) <= large^(1/k) where both are at least 0 ---- */

/* scale · Π bases^exponents, whose bases are never negative and whose exponents are positive. */
typedef struct PowerProduct {
    double scale, degree;
    ExpressionList bases;
    DoubleList exponents;
} PowerProduct;

typedef struct Comparison {
    const Rewriter *rewriter;
    Prover prover;
    PowerProduct sides[2]; /* the small one, then the large */
    MemberList *premises;
} Comparison;

static void add_power(Comparison *comparison, int side, const Expression *base, double exponent)
{
    PowerProduct *product = &comparison->sides[exponent > 0 ? side : !side];
    PUSH(comparison->rewriter->pool, product->bases, base);
    PUSH(comparison->rewriter->pool, product->exponents, fabs(exponent));
    product->degree += fabs(exponent);
}

/* Puts a term on one side, and its denominators on the other. False unless it is never negative. */
static bool add_term(Comparison *comparison, int side, Term term)
{
    Pool *pool = comparison->rewriter->pool;
    Prover *prover = &comparison->prover;
    Monomial monomial = flatten_product(prover, term.variable);
    double scale = term.coefficient * monomial.scale;
    for (int i = 0; i < monomial.factors.count; i++) {
        Term factor = monomial.factors.items[i];
        const Expression *base = graph_expression(pool, &prover->graph, factor.variable);
        Function affine = function_of_expression(pool, base);
        double sign = affine.curved
                          ? range_sign(prover->ranges[factor.variable])
                          : implied_sign(comparison->rewriter, &affine, comparison->premises);
        bool even = fmod(factor.coefficient, 2) == 0;
        if (!even && (sign == 0 || (sign < 0 && factor.coefficient != floor(factor.coefficient)))) {
            return false;
        }
        scale *= even ? 1 : sign;
        add_power(comparison, side,
                  sign == 0 ? expression_apply(pool, OP_ABS, &base, 1)
                            : expression_sum(pool, 0, &base, &sign, 1),
                  factor.coefficient);
    }
    comparison->sides[side].scale = scale;
    return isnormal(scale) && scale > 0;
}

/* The same for constant + Σ terms. */
static bool add_sum(Comparison *comparison, int side, double constant, const TermList *terms)
{
    Pool *pool = comparison->rewriter->pool;
    if (terms->count == 1 && constant == 0) {
        return add_term(comparison, side, terms->items[0]);
    }
    comparison->sides[side].scale = terms->count == 0 ? constant : 1;
    Range range = {constant, constant};
    ExpressionList operands = {0};
    DoubleList weights = {0};
    for (int i = 0; i < terms->count; i++) {
        Term term = terms->items[i];
        range = range_add(range,
                          range_scale(comparison->prover.ranges[term.variable], term.coefficient));
        PUSH(pool, operands, graph_expression(pool, &comparison->prover.graph, term.variable));
        PUSH(pool, weights, term.coefficient);
    }
    if (terms->count > 0) {
        add_power(comparison, side,
                  expression_sum(pool, constant, operands.items, weights.items, operands.count), 1);
    }
    return terms->count > 0 ? range.low >= 0 : constant > 0;
}

static const Expression *root_of(Pool *pool, const PowerProduct *product, double degree)
{
    const Expression **powers = NEW(pool, const Expression *, product->bases.count);
    for (int i = 0; i < product->bases.count; i++) {
        const Expression *pair[] = {
            product->bases.items[i],
            expression_constant(pool, product->exponents.items[i] / degree)};
        powers[i] = expression_apply(pool, OP_POWER, pair, 2);
    }
    const Expression *whole = expression_product(pool, powers, product->bases.count);
    return expression_sum(pool, 0, &whole, &(double){pow(product->scale, 1 / degree)}, 1);
}

void rewrite_by_root(const Rewriter *rewriter, const Function *violation, Rewriting *rewriting)
{
    Pool *pool = rewriter->pool;
    Comparison comparison = {rewriter, prover_new(pool, rewriter->model, violation),
                             .premises = &rewriting->premises};
    double constant;
    TermList summands, sides[2] = {{0}, {0}};
    if (!flatten_sum(&comparison.prover, comparison.prover.graph.node_count - 1, &constant,
                     &summands)) {
        return;
    }
    for (int i = 0; i < summands.count; i++) {
        Term term = summands.items[i];
        PUSH(pool, sides[term.coefficient < 0], (Term){term.variable, fabs(term.coefficient)});
    }
    if (!add_sum(&comparison, 0, fmax(constant, 0), &sides[0]) ||
        !add_sum(&comparison, 1, fmax(-constant, 0), &sides[1])) {
        return;
    }
    double degree = comparison.sides[comparison.sides[1].degree > 0].degree;
    if (degree > 0) {
        rewriting->body = function_of_expression(
            pool, difference(pool, root_of(pool, &comparison.sides[0], degree), 1,
                             root_of(pool, &comparison.sides[1], degree)));
        rewriting->kind = REWRITING_ROOT;
        rewriting->at_convexity_edge = constant == 0;
    }
}
