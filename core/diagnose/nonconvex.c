#include "diagnose/nonconvex.h"

#include "language/print/formula.h"
#include "model/convexity/composition.h"
#include "model/convexity/curvature.h"
#include "model/convexity/witness.h"
#include "model/derivative/tape.h"
#include "model/expression/completed_squares.h"

#include <math.h>

enum { LONGEST_FORMULA = 100 };

typedef struct Culprit {
    Pool *pool;
    const Model *model;
    const slt_witness *witness;
    const Function *function;
    double sign;   /* sign · function must be convex */
    Prover prover; /* of the term that is to blame */
} Culprit;

static const char *formula_of(const Culprit *culprit, const Function *function)
{
    Text text = text_new(culprit->pool);
    Printer printer = {.text = &text, .model = culprit->model, .numbers = {.pool = culprit->pool}};
    printer_survey(&printer, function);
    /* Large shared parts get names, which keeps the text in proportion to the function. */
    while (printer_define(&printer, "")) {
    }
    size_t start = text.length;
    print_function(&printer, function);
    size_t end = start + LONGEST_FORMULA;
    if (end >= text.length) {
        return text.bytes + start;
    }
    while (end > start && text.bytes[end] != ' ' && text.bytes[end] != '*') {
        end--;
    }
    return pool_format(culprit->pool, "%.*s ...", (int)(end - start), text.bytes + start);
}

static const char *node_formula(const Culprit *culprit, int node)
{
    Function function = function_of_expression(
        culprit->pool, graph_expression(culprit->pool, &culprit->prover.graph, node));
    return formula_of(culprit, &function);
}

/* The term that breaks convexity the most at the witness's midpoint. */
static Function worst_term(const Culprit *culprit)
{
    Pool *pool = culprit->pool;
    const slt_witness *witness = culprit->witness;
    int count = culprit->model->info.variable_count;
    double *midpoint = NEW(pool, double, count);
    for (int j = 0; j < count; j++) {
        midpoint[j] = witness->first[j] / 2 + witness->second[j] / 2;
    }
    Summands summands = function_summands(culprit->function);
    ExpressionList terms = {0};
    DoubleList weights = {0};
    for (int i = 0; i < summands.count; i++) {
        const Expression *term = summands.operands[i];
        bool opens = term->op == OP_QUADRATIC;
        for (int k = 0; k < (opens ? term->count : 1); k++) {
            PUSH(pool, terms, opens ? expression_quadratic(pool, &term->products[k], 1) : term);
            PUSH(pool, weights, summands.weights[i]);
        }
    }
    Function worst = {.curved = culprit->function->curved};
    double largest = 0;
    for (int i = 0; i < terms.count; i++) {
        Function term = {.curved = expression_sum(pool, 0, &terms.items[i], &weights.items[i], 1)};
        Pool *scratch = pool_new(pool);
        Tape *tape = tape_new(scratch, &term, count);
        double excess =
            culprit->sign * (tape_value(tape, midpoint) - tape_value(tape, witness->first) / 2 -
                             tape_value(tape, witness->second) / 2);
        worst = excess > largest ? term : worst;
        largest = fmax(largest, excess);
        pool_free(scratch);
    }
    return worst;
}

/* The first node on the way down that has no curvature, though all of its operands have one. */
static int innermost_unproved(Prover *prover, int node)
{
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a prover has its graph
    for (int i = 0; i < prover->graph.nodes[node].count; i++) {
        int operand = graph_operand(&prover->graph, node, i);
        bool is_condition = prover->graph.nodes[node].op == OP_IF && i == 0;
        if (!is_condition && curvature_of(prover, operand) == UNPROVED) {
            return innermost_unproved(prover, operand);
        }
    }
    return node;
}

/* The operand whose sign would settle the node's curvature, if that is not known; or -1. */
static int operand_of_unknown_sign(const Prover *prover, int node)
{
    const Graph *graph = &prover->graph;
    double exponent = graph_exponent(graph, node);
    int operand = graph->nodes[node].op == OP_DIVIDE       ? graph_operand(graph, node, 1)
                  : exponent < 0 || fmod(exponent, 2) == 1 ? graph_operand(graph, node, 0)
                                                           : -1;
    return operand >= 0 && range_sign(prover->ranges[operand]) == 0 ? operand : -1;
}

static const char *failed_rule(Culprit *culprit, int index)
{
    Prover *prover = &culprit->prover;
    const Node *node = &prover->graph.nodes[index];
    int unsigned_operand = operand_of_unknown_sign(prover, index);
    if (unsigned_operand >= 0) {
        return pool_format(culprit->pool,
                           "curves both ways, since %s can have either sign; if it has only one, "
                           "say so in a bound or a linear constraint",
                           node_formula(culprit, unsigned_operand));
    }
    switch (node->op) {
    case OP_MULTIPLY:
    case OP_QUADRATIC:
        return "is a product of variable factors, which is neither convex nor concave";
    case OP_DIVIDE:
        return "is a ratio of variable terms, which is neither convex nor concave";
    case OP_SUM:
        return "adds convex terms to concave ones";
    case OP_MAX:
    case OP_NORM:
        return "is convex only if all its arguments are";
    case OP_MIN:
        return "is concave only if all its arguments are";
    case OP_IF:
        return "has pieces that jump, or whose slopes do not change in one direction";
    default:
        break;
    }
    Curvature inner = curvature_of(prover, graph_operand(&prover->graph, index, 0));
    if (inner == AFFINE) {
        return "does not keep one curvature over the range of its argument";
    }
    return inner == CONVEX ? "has a convex argument, so the outer function must be convex and "
                             "increasing, or concave and decreasing"
                           : "has a concave argument, so the outer function must be concave and "
                             "increasing, or convex and decreasing";
}

static void name_the_rule(Answer *answer, Culprit *culprit, const char *name)
{
    Function term = worst_term(culprit);
    Prover *prover = &culprit->prover;
    *prover = prover_new(culprit->pool, culprit->model, &term);
    int root = prover->graph.node_count - 1;
    Curvature curvature = curvature_of(prover, root);
    if (curvature == UNPROVED) {
        int node = innermost_unproved(prover, root);
        answer_warn(answer, "in '%s', %s %s", name, node_formula(culprit, node),
                    failed_rule(culprit, node));
    } else {
        answer_warn(answer, "in '%s', the term %s is %s, and %s needs a %s function", name,
                    formula_of(culprit, &term), curvature == CONVEX ? "convex" : "concave",
                    culprit->witness->function == SLT_OBJECTIVE
                        ? (culprit->sign > 0 ? "minimising" : "maximising")
                    : culprit->sign > 0 ? "an upper side"
                                        : "a lower side",
                    culprit->sign > 0 ? "convex" : "concave");
    }
}

/* Counts the positive and the negative terms of sign · function + constant. False unless each is a
 * product of powers of variables that are never negative. */
static bool count_monomials(const Culprit *culprit, double constant, int counts[2])
{
    Prover prover = prover_new(culprit->pool, culprit->model, culprit->function);
    TermList terms;
    double own;
    bool fits = flatten_sum(&prover, prover.graph.node_count - 1, &own, &terms);
    counts[0] = constant > 0;
    counts[1] = constant < 0;
    for (int i = 0; fits && i < terms.count; i++) {
        Monomial monomial = flatten_product(&prover, terms.items[i].variable);
        counts[culprit->sign * terms.items[i].coefficient * monomial.scale < 0]++;
        for (int k = 0; k < monomial.factors.count; k++) {
            int factor = monomial.factors.items[k].variable;
            fits = fits && factor < prover.graph.variable_count && prover.ranges[factor].low >= 0;
        }
    }
    return fits;
}

static const char *suggestion(const Culprit *culprit)
{
    Pool *pool = culprit->pool;
    const slt_witness *witness = culprit->witness;
    bool is_objective = witness->function == SLT_OBJECTIVE;
    Function violation = function_scaled(pool, culprit->function, culprit->sign);
    violation.constant =
        is_objective
            ? 0
            : -culprit->sign * member_limit(culprit->model, (Member){SLT_CONSTRAINT, witness->side,
                                                                     witness->function, NAN});
    int counts[2];
    bool monomials = count_monomials(culprit, violation.constant, counts);
    CompletedSquares squares;
    if (!is_objective && complete_squares(pool, &violation, false, &squares) &&
        squares.negative.count == 1 && squares.rest.term_count == 0 && squares.rest.constant >= 0) {
        const Constraint *row = &culprit->model->constraints[witness->function];
        const Function *axis = squares.negative.items;
        Function upright = function_scaled(pool, axis, axis->terms[0].coefficient > 0 ? 1 : -1);
        return pool_format(pool,
                           "is a convex cone where %s keeps one sign: state that sign in bounds or "
                           "a linear constraint%s",
                           formula_of(culprit, &upright),
                           isfinite(row->upper - row->lower)
                               ? ", and give each side a constraint of its own"
                               : "");
    }
    if (monomials && is_objective && counts[0] == 0 && counts[1] == 1) {
        return "is a product of powers: optimise its logarithm, a weighted sum of logarithms, "
               "which has the same best point";
    }
    if (monomials && counts[1] == !is_objective) {
        return "is a posynomial: write each variable x as exp(u), and it is convex in u, as in "
               "geometric programming";
    }
    Summands summands = function_summands(culprit->function);
    if (!is_objective && summands.count == 1 && summands.operands[0]->op == OP_DIVIDE &&
        violation.term_count == 0 && summands.operands[0]->operands[0]->degree <= 1 &&
        summands.operands[0]->operands[1]->degree == 1) {
        return "is a ratio: multiply each side by the denominator, which gives linear constraints";
    }
    return NULL;
}

static void explain_equality(Answer *answer, const Culprit *culprit, const char *name)
{
    slt_curvature curvature = function_curvature(culprit->pool, culprit->model, culprit->function);
    if (curvature != SLT_UNPROVED) {
        answer_warn(
            answer,
            "'%s' is convex as the inequality %s %s %.12g, which is tight at the optimum if slack "
            "in it costs something, as in a balance with losses",
            name, formula_of(culprit, culprit->function), curvature == SLT_CONVEX ? "<=" : ">=",
            culprit->model->constraints[culprit->witness->function].lower);
        return;
    }
    Culprit whole = *culprit;
    whole.prover =
        prover_new(culprit->pool, culprit->model, &(Function){.curved = culprit->function->curved});
    int node = innermost_unproved(&whole.prover, whole.prover.graph.node_count - 1);
    answer_warn(answer, "in '%s', %s %s", name, node_formula(&whole, node),
                failed_rule(&whole, node));
}

void explain_nonconvexity(Answer *answer, const Model *model)
{
    const slt_witness *witness = answer->shown.witness;
    Culprit culprit = {pool_new(answer->pool), model, witness,
                       model_function(model, witness->function),
                       .sign = convex_sign(model, witness->function, witness->side)};
    const char *name = model_function_name(model, witness->function);
    if (!witness->first) {
        explain_equality(answer, &culprit, name);
    } else if (!function_has_oracle(culprit.function)) {
        name_the_rule(answer, &culprit, name);
        const char *advice = suggestion(&culprit);
        if (advice) {
            answer_warn(answer, "'%s' %s", name, advice);
        }
    }
    pool_free(culprit.pool);
}
