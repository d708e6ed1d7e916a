/* Functions of one affine argument s that are written with `if`, such as the Huber loss or a tiered
 * tariff. The breakpoints cut the range of s into intervals, on each of which every `if`, abs, max
 * and min has one branch. The whole is convex if each piece is, and at each breakpoint the pieces
 * meet with left slope <= right slope. */
#include "model/convexity/composition.h"
#include "model/convexity/curvature.h"
#include "model/derivative/tape.h"
#include "model/expression/structure.h"
#include "tolerances.h"

#include <math.h>

enum { MOST_PIECES = 256 };

typedef struct Piecewise {
    Prover *prover;
    Pool *pool;
    Function argument; /* s, with the first coefficient 1; no terms until one is met */
    bool failed, has_branches;
    Model *line; /* has s as its only variable, bounded by the current interval */
    int piece_count;

    /* Of one translation. */
    bool choose;       /* the branches; else they all stay */
    double breakpoint; /* one inside the interval, or NAN */
    HashTable seen;
    ExpressionList copies;
} Piecewise;

/* The α with terms = α·s. */
static double multiple_of_argument(Piecewise *piecewise, const Function *function)
{
    double factor = function->terms[0].coefficient;
    Function *argument = &piecewise->argument;
    if (argument->term_count == 0) {
        *argument = function_scaled(piecewise->pool, function, 1 / factor);
    }
    piecewise->failed |= function->term_count != argument->term_count;
    for (int k = 0; !piecewise->failed && k < argument->term_count; k++) {
        Term term = function->terms[k];
        piecewise->failed = term.variable != argument->terms[k].variable ||
                            fabs(term.coefficient - factor * argument->terms[k].coefficient) >
                                COEFFICIENT_TOLERANCE * fabs(term.coefficient);
    }
    return factor;
}

static void note_root(Piecewise *piecewise, double root)
{
    const Variable *interval = piecewise->line->variables;
    double margin = COEFFICIENT_TOLERANCE * fabs(root);
    if (root > interval->lower + margin && root < interval->upper - margin) {
        piecewise->breakpoint = root;
    }
}

/* The sign of first - second inside the interval. It notes a breakpoint if that changes. */
static int compare(Piecewise *piecewise, const Expression *first, const Expression *second)
{
    Pool *pool = piecewise->pool;
    Function difference = function_of_expression(
        pool, expression_sum(pool, 0, (const Expression *[]){first, second}, (double[]){1, -1}, 2));
    Quadratic quadratic;
    if (!function_as_quadratic(pool, &difference, &quadratic)) {
        piecewise->failed = true;
        return 0;
    }
    double a = quadratic.products.count > 0 ? quadratic.products.items[0].coefficient : 0;
    double b = quadratic.terms.count > 0 ? quadratic.terms.items[0].coefficient : 0;
    double c = quadratic.constant;
    double half = a == 0 ? -b : -(b + copysign(sqrt(b * b - 4 * a * c), b)) / 2;
    note_root(piecewise, half / a);
    note_root(piecewise, c / half);
    double low = piecewise->line->variables->lower, high = piecewise->line->variables->upper;
    double s = isfinite(high - low) ? low / 2 + high / 2
               : isfinite(low)      ? low + 1 + fabs(low)
               : isfinite(high)     ? high - 1 - fabs(high)
                                    : 0;
    double value = (a * s + b) * s + c;
    return (value > 0) - (value < 0);
}

/* What an operator that has branches comes to inside the interval. */
static const Expression *choose_branch(Piecewise *piecewise, Operator op,
                                       const Expression **operands, int count)
{
    Pool *pool = piecewise->pool;
    const Expression *chosen = operands[0];
    if (op == OP_ABS) {
        double sign = compare(piecewise, chosen, expression_constant(pool, 0));
        return expression_sum(pool, 0, &chosen, &sign, 1);
    }
    if (op == OP_MAX || op == OP_MIN) {
        for (int i = 1; i < count; i++) {
            bool larger = compare(piecewise, operands[i], chosen) > 0;
            chosen = larger == (op == OP_MAX) ? operands[i] : chosen;
        }
        return chosen;
    }
    int sign = compare(piecewise, operands[0], operands[1]);
    return expression_constant(pool, op == OP_LESS    ? sign < 0
                                     : op == OP_EQUAL ? sign == 0
                                                      : sign <= 0);
}

static const Expression *translate(Piecewise *piecewise, const Expression *node);

static const Expression *translate_sum(Piecewise *piecewise, const Expression *node)
{
    Pool *pool = piecewise->pool;
    Function function = function_of_expression(pool, node);
    Summands summands = function_summands(&function);
    ExpressionList operands = {0};
    DoubleList weights = {0};
    if (function.term_count > 0) {
        PUSH(pool, operands, expression_variable(pool, 0));
        PUSH(pool, weights, multiple_of_argument(piecewise, &function));
    }
    for (int i = 0; i < summands.count && !piecewise->failed; i++) {
        PUSH(pool, operands, translate(piecewise, summands.operands[i]));
        PUSH(pool, weights, summands.weights[i]);
    }
    return expression_sum(pool, function.constant, operands.items, weights.items, operands.count);
}

static const Expression *translate_operator(Piecewise *piecewise, const Expression *node)
{
    Operator op = node->op;
    const Expression **operands = NEW(piecewise->pool, const Expression *, node->count);
    for (int i = 0; i < node->count; i++) {
        operands[i] = translate(piecewise, node->operands[i]);
    }
    bool branches =
        op == OP_ABS || op == OP_MAX || op == OP_MIN || (op >= OP_LESS && op <= OP_EQUAL);
    piecewise->has_branches |= branches;
    if (piecewise->failed) {
        return node;
    }
    return branches && piecewise->choose
               ? choose_branch(piecewise, op, operands, node->count)
               : expression_apply(piecewise->pool, op, operands, node->count);
}

/* The node as an expression in s. */
static const Expression *translate(Piecewise *piecewise, const Expression *node)
{
    int known = hash_find(&piecewise->seen, (uintptr_t)node);
    if (known >= 0 && known < piecewise->copies.count) {
        return piecewise->copies.items[known];
    }
    piecewise->failed |=
        node->op == OP_QUADRATIC || node->op == OP_ORACLE || !charge_work(piecewise->prover, 1);
    if (piecewise->failed) {
        return node;
    }
    const Expression *copy =
        node->op <= OP_SUM ? translate_sum(piecewise, node) : translate_operator(piecewise, node);
    hash_set(&piecewise->seen, (uintptr_t)node, piecewise->copies.count);
    PUSH(piecewise->pool, piecewise->copies, copy);
    return copy;
}

static Function translation(Piecewise *piecewise, const Expression *node, bool choose)
{
    piecewise->choose = choose;
    piecewise->breakpoint = NAN;
    piecewise->seen = (HashTable){.pool = piecewise->pool};
    piecewise->copies.count = 0;
    const Expression *copy = translate(piecewise, node);
    return piecewise->failed ? (Function){0} : function_of_expression(piecewise->pool, copy);
}

/* At an end of its interval, a piece must have the whole's value. And the slope that the chain rule
 * gives the whole must be a subgradient. `outward` is +1 at the upper end and -1 at the lower. */
static Curvature curvature_at_end(Pool *pool, const Function *whole, const Function *piece,
                                  double s, double outward, bool is_breakpoint)
{
    Tape *tapes[] = {tape_new(pool, whole, 1), tape_new(pool, piece, 1)};
    double values[2], slopes[2] = {0}, rounding = 0;
    bool sloped[2];
    for (int k = 0; k < 2; k++) {
        values[k] = tape_value(tapes[k], &s);
        sloped[k] = !isnan(tape_gradient(tapes[k], &s, &slopes[k]));
        rounding += tape_rounding(tapes[k], &s) * ROUNDING_ALLOWANCE;
    }
    if (isnan(values[0]) && !is_breakpoint) {
        return AFFINE;
    }
    if (!(fabs(values[0] - values[1]) <= rounding + BREAKPOINT_TOLERANCE * fabs(values[0]))) {
        return UNPROVED;
    }
    if (!sloped[0] || !sloped[1]) {
        return !sloped[0] && !is_breakpoint ? AFFINE : UNPROVED;
    }
    double turn = outward * (slopes[0] - slopes[1]);
    double noise = BREAKPOINT_TOLERANCE * fabs(slopes[0]) + (s != 0 ? rounding / fabs(s) : 0);
    return curvature_times(CONVEX, fabs(turn) > noise ? turn : 0);
}

static Curvature curvature_between(Piecewise *piecewise, const Expression *node,
                                   const Function *whole, Range interval, Range all)
{
    piecewise->line->variables->lower = interval.low;
    piecewise->line->variables->upper = interval.high;
    Function piece = translation(piecewise, node, true);
    double breakpoint = piecewise->breakpoint;
    if (piecewise->failed || ++piecewise->piece_count > 2 * MOST_PIECES) {
        return UNPROVED;
    }
    if (!isnan(breakpoint)) {
        Curvature left =
            curvature_between(piecewise, node, whole, (Range){interval.low, breakpoint}, all);
        return left ? left & curvature_between(piecewise, node, whole,
                                               (Range){breakpoint, interval.high}, all)
                    : UNPROVED;
    }
    slt_curvature own = function_curvature(piecewise->pool, piecewise->line, &piece);
    Curvature curvature =
        (curvature_suits(own, 1) ? CONVEX : 0) | (curvature_suits(own, -1) ? CONCAVE : 0);
    if (isfinite(interval.low)) {
        curvature &= curvature_at_end(piecewise->pool, whole, &piece, interval.low, -1,
                                      interval.low > all.low);
    }
    if (isfinite(interval.high)) {
        curvature &= curvature_at_end(piecewise->pool, whole, &piece, interval.high, 1,
                                      interval.high < all.high);
    }
    return curvature;
}

static Range argument_range(const Prover *prover, const Function *argument)
{
    Range range = {0, 0};
    for (int k = 0, n = 0; k < argument->term_count; k++) {
        while (prover->graph.variables[n] != argument->terms[k].variable) {
            n++;
        }
        range = range_add(range, range_scale(prover->ranges[n], argument->terms[k].coefficient));
    }
    return range;
}

Curvature piecewise_curvature(Prover *prover, int node)
{
    const Expression *source = prover->graph.nodes[node].source;
    if (!source) {
        return UNPROVED;
    }
    Piecewise piecewise = {.prover = prover, .pool = pool_new(prover->pool)};
    Function whole = translation(&piecewise, source, false);
    Curvature curvature = UNPROVED;
    if (!piecewise.failed && piecewise.has_branches) {
        piecewise.line = model_new(piecewise.pool, "");
        model_add_variable(piecewise.line, NULL, 0, 0);
        Range all = argument_range(prover, &piecewise.argument);
        curvature =
            all.low < all.high ? curvature_between(&piecewise, source, &whole, all, all) : UNPROVED;
    }
    pool_free(piecewise.pool);
    return curvature;
}
