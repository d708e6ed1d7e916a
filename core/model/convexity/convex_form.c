#include "model/convexity/convex_form.h"

#include "linalg/dense.h"
#include "model/convexity/curvature.h"
#include "model/convexity/witness.h"
#include "model/derivative/tape.h"
#include "model/expression/range.h"
#include "model/expression/structure.h"

#include <math.h>

/* Among more restrictions than this, those that are not needed are not looked for. */
enum { MOST_RESTRICTIONS_PRUNED = 32 };

/* The function's sides that this curvature does not suit, as bits by slt_side. */
static unsigned unsuited_sides(const Model *model, const Rewriting *row, slt_curvature curvature)
{
    if (row->function == SLT_OBJECTIVE) {
        return curvature_suits(curvature, model_objective_sign(model)) ? 0 : 1U << SLT_UPPER;
    }
    return (isfinite(row->lower) && !curvature_suits(curvature, -1) ? 1U << SLT_LOWER : 0) |
           (isfinite(row->upper) && !curvature_suits(curvature, 1) ? 1U << SLT_UPPER : 0);
}

static bool is_proved(const Rewriter *rewriter, const Rewriting *row)
{
    return !unsuited_sides(rewriter->model, row,
                           function_curvature(rewriter->pool, rewriter->model, &row->body));
}

int implied_sign(const Rewriter *rewriter, const Function *affine, MemberList *premises)
{
    for (int sign = 1; sign >= -1; sign -= 2) {
        Function oriented = function_scaled(rewriter->pool, affine, sign);
        Implication found = implied_lower_bound(rewriter->pool, rewriter->implied, &oriented, 0);
        for (int k = 0; found.bound >= 0 && k < found.premises.count; k++) {
            PUSH(rewriter->pool, *premises, found.premises.items[k]);
        }
        if (found.bound >= 0) {
            return sign;
        }
    }
    return 0;
}

/* ---- Domains from the linear rows ---- */

/* Weaker restrictions come first, as they keep the domain's edge away from the solution. */
typedef enum Strength { SIGN_ONLY, LOWER_BOUND, UPPER_BOUND } Strength;

typedef struct Restriction {
    const Expression *indicator;
    MemberList premises;
    Strength strength;
    bool used;
} Restriction;
typedef LIST(Restriction) RestrictionList;

/* 0 where sign · node >= bound, and undefined elsewhere: sqrt(sign · node - bound) < -1. Ranges,
 * domains and derivatives all take it as they take any root. */
static const Expression *indicator(Pool *pool, const Expression *node, double sign, double bound)
{
    const Expression *surplus = expression_sum(pool, -bound, &node, &sign, 1);
    const Expression *sides[] = {expression_apply(pool, OP_SQRT, &surplus, 1),
                                 expression_constant(pool, -1)};
    return expression_apply(pool, OP_LESS, sides, 2);
}

static void add_restrictions(const Rewriter *rewriter, const Expression *node, Range range,
                             RestrictionList *restrictions)
{
    Pool *pool = rewriter->pool;
    Function sides[2] = {function_of_expression(pool, node)};
    sides[1] = function_scaled(pool, &sides[0], -1);
    Implication best[2];
    for (int k = 0; k < 2; k++) {
        best[k] = implied_lower_bound(pool, rewriter->implied, &sides[k], INFINITY);
    }
    for (int k = 0; k < 2; k++) {
        double sign = k ? -1 : 1, known = range_scale(range, sign).low;
        if (known < 0 && best[k].bound >= 0) {
            PUSH(pool, *restrictions,
                 (Restriction){indicator(pool, node, sign, 0),
                               implied_lower_bound(pool, rewriter->implied, &sides[k], 0).premises,
                               SIGN_ONLY, false});
        }
        /* A method cannot keep to a domain that has no width. */
        if (known < best[k].bound && best[0].bound < -best[1].bound) {
            PUSH(pool, *restrictions,
                 (Restriction){indicator(pool, node, sign, best[k].bound), best[k].premises,
                               k ? UPPER_BOUND : LOWER_BOUND, false});
        }
    }
}

static Rewriting restricted(Pool *pool, Rewriting row, const RestrictionList *restrictions)
{
    ExpressionList terms = {0};
    PUSH(pool, terms, row.body.curved);
    for (int k = 0; k < restrictions->count; k++) {
        const Restriction *restriction = &restrictions->items[k];
        for (int i = 0; restriction->used && i < restriction->premises.count; i++) {
            PUSH(pool, row.premises, restriction->premises.items[i]);
        }
        if (restriction->used) {
            PUSH(pool, terms, restriction->indicator);
        }
    }
    row.body.curved =
        function_of_expression(pool, expression_sum(pool, 0, terms.items, NULL, terms.count))
            .curved;
    row.kind = REWRITING_DOMAIN;
    return row;
}

static bool is_proved_within(const Rewriter *rewriter, Rewriting row,
                             const RestrictionList *restrictions)
{
    row = restricted(rewriter->pool, row, restrictions);
    return is_proved(rewriter, &row);
}

static Rewriting restrict_domain(const Rewriter *rewriter, Rewriting row)
{
    Pool *pool = rewriter->pool;
    Graph graph = graph_new(pool, &(Function){.curved = row.body.curved}, 0);
    const Range *ranges = graph_ranges(pool, &graph, rewriter->model);
    RestrictionList restrictions = {0};
    for (int n = 0; n < graph.node_count - 1; n++) {
        if (graph.nodes[n].degree == 1) {
            add_restrictions(rewriter, graph_expression(pool, &graph, n), ranges[n], &restrictions);
        }
    }
    bool proved = false;
    for (Strength strength = SIGN_ONLY; !proved && strength <= UPPER_BOUND; strength++) {
        bool more = false;
        for (int k = 0; k < restrictions.count; k++) {
            restrictions.items[k].used = restrictions.items[k].strength <= strength;
            more |= restrictions.items[k].strength == strength;
        }
        proved = more && is_proved_within(rewriter, row, &restrictions);
    }
    for (int k = 0;
         proved && restrictions.count <= MOST_RESTRICTIONS_PRUNED && k < 2 * restrictions.count;
         k++) {
        /* The bounds go first, then the signs. */
        Restriction *restriction = &restrictions.items[k % restrictions.count];
        if (restriction->used &&
            (restriction->strength == SIGN_ONLY) == (k >= restrictions.count)) {
            restriction->used = false;
            restriction->used = !is_proved_within(rewriter, row, &restrictions);
        }
    }
    return proved ? restricted(pool, row, &restrictions) : row;
}

/* ---- Rows ---- */

/* The row without a side that its range shows to hold everywhere, as in 0 <= x² <= 1. It keeps one
 * side, and with it the function's domain. */
static Rewriting without_idle_side(const Rewriter *rewriter, Rewriting row)
{
    Graph graph = graph_new(rewriter->pool, &row.body, 0);
    Range range = graph_ranges(rewriter->pool, &graph, rewriter->model)[graph.node_count - 1];
    bool has_domain = function_domain(rewriter->pool, rewriter->model, &row.body).count > 0;
    if (isfinite(row.lower) && range.low >= row.lower && (isfinite(row.upper) || !has_domain)) {
        row.lower = -INFINITY;
        row.kind = REWRITING_IDLE_SIDE;
    } else if (isfinite(row.upper) && range.high <= row.upper &&
               (isfinite(row.lower) || !has_domain)) {
        row.upper = INFINITY;
        row.kind = REWRITING_IDLE_SIDE;
    }
    return row;
}

/* For a row with one side, or an equality that turns out to be linear. */
static Rewriting rewrite_violation(const Rewriter *rewriter, Rewriting row)
{
    static void (*const REWRITINGS[])(const Rewriter *, const Function *, Rewriting *) = {
        rewrite_as_cone, rewrite_ratio, rewrite_by_root};
    double sign = isfinite(row.upper) ? 1 : -1;
    Function violation = function_scaled(rewriter->pool, &row.body, sign);
    violation.constant -= sign * (sign > 0 ? row.upper : row.lower);
    for (int k = 0; k < LENGTH(REWRITINGS); k++) {
        Rewriting tried = {.function = row.function,
                           .lower = isfinite(row.lower) ? 0 : -INFINITY,
                           .upper = isfinite(row.upper) ? 0 : INFINITY};
        REWRITINGS[k](rewriter, &violation, &tried);
        tried.body = function_scaled(rewriter->pool, &tried.body, sign);
        if (tried.kind != REWRITING_NONE && is_proved(rewriter, &tried)) {
            return tried;
        }
    }
    return row;
}

/* The kind is REWRITING_NONE unless the result is proved convex. */
static Rewriting rewrite(const Rewriter *rewriter, Rewriting written)
{
    Rewriting row = written;
    if (row.function != SLT_OBJECTIVE && row.lower != row.upper) {
        row = without_idle_side(rewriter, row);
        if (row.kind != REWRITING_NONE && is_proved(rewriter, &row)) {
            return row;
        }
        row.kind = REWRITING_NONE;
    }
    if (row.body.curved->degree == NOT_QUADRATIC) {
        row = restrict_domain(rewriter, row);
    }
    bool one_side = isinf(row.lower) || isinf(row.upper) || row.lower == row.upper;
    if (row.kind == REWRITING_NONE && row.function != SLT_OBJECTIVE && one_side) {
        row = rewrite_violation(rewriter, row);
    }
    return row;
}

static void apply(Model *model, const Rewriting *rewriting)
{
    if (rewriting->function == SLT_OBJECTIVE) {
        model->objective = rewriting->body;
        return;
    }
    Constraint *row = &model->constraints[rewriting->function];
    row->lower = rewriting->lower;
    row->upper = rewriting->upper;
    row->mark = SLT_SOFT; /* as every nonlinear row is */
    model_set_body(model, rewriting->function, rewriting->body);
}

ConvexForm convex_form(Pool *pool, const Model *model, Watch *watch)
{
    ConvexForm form = {.model = model, .proved = true};
    Model *copy = NULL;
    ImpliedBounds *implied = implied_bounds_new(pool, model);
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        Rewriting row = {.function = i, .body = *model_function(model, i)};
        if (!row.body.curved || (i != SLT_OBJECTIVE && !constraint_binds(&model->constraints[i]))) {
            continue;
        }
        if (function_has_oracle(&row.body) || watch_stopped(watch, "testing convexity")) {
            form.proved = false;
            continue;
        }
        row.lower = i == SLT_OBJECTIVE ? -INFINITY : model->constraints[i].lower;
        row.upper = i == SLT_OBJECTIVE ? INFINITY : model->constraints[i].upper;
        unsigned sides = unsuited_sides(model, &row, function_curvature(pool, model, &row.body));
        if (sides == 0) {
            continue;
        }
        Rewriter rewriter = {pool_new(pool), model, implied};
        row = rewrite(&rewriter, row);
        if (row.kind != REWRITING_NONE) {
            form.model = copy = copy ? copy : model_derive(pool, model);
            apply(copy, &row);
            PUSH(pool, form.rewritings, row);
            continue;
        }
        pool_free(rewriter.pool);
        form.proved = false;
        for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
            if (sides & 1U << side) {
                PUSH(pool, form.unproved, (Member){SLT_CONSTRAINT, side, i, NAN});
            }
        }
    }
    return form;
}

/* NAN if there is no gradient. */
static double gradient_length(Pool *pool, const Model *model, int constraint, const double *x)
{
    Tape *tape = tape_within(pool, &model->bodies[constraint], model);
    int count;
    tape_support(tape, &count);
    double *gradient = NEW(pool, double, count);
    return isnan(tape_gradient(tape, x, gradient)) ? NAN
                                                   : sqrt(dense_dot(gradient, gradient, count));
}

void duals_as_written(Pool *pool, const Model *written, const ConvexForm *form, const double *x,
                      double *duals)
{
    for (int k = 0; k < form->rewritings.count; k++) {
        int i = form->rewritings.items[k].function;
        if (rewriting_changes_units(&form->rewritings.items[k]) && duals[i] != 0) {
            Pool *scratch = pool_new(pool);
            duals[i] *= gradient_length(scratch, form->model, i, x) /
                        gradient_length(scratch, written, i, x);
            duals[i] = isfinite(duals[i]) ? duals[i] : NAN;
            pool_free(scratch);
        }
    }
}
