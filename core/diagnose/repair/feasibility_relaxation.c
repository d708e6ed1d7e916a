#include "diagnose/repair/feasibility_relaxation.h"

#include "certificate/feasibility.h"
#include "certificate/point.h"
#include "linalg/sum.h"
#include "model/elastic.h"
#include "model/submodel.h"
#include "tolerances.h"

#include <math.h>

/* A solve is accurate to the tolerance times max(1, total), so a total below this is solved again
 * in units that make it 1. */
static const double SMALL_TOTAL = 0.1;
/* The least repairs have no interior. If a solver finds none of them, the total is raised by these
 * shares, which stay well within the tolerance. */
static const double BUDGET_SLACKS[] = {0, 1e-9, 1e-7};
/* An interior-point solver leaves moves of the order of the root of its tolerance on sides that are
 * tight but need not move. Below this share of the largest, a move may be such noise. */
static const double NOISE_SHARE = 1e-3;
/* Duals are trusted to this share; a move above SURE_MOVE is more than rounding. */
static const double PRICE_ERROR = 1e-2;
static const double SURE_MOVE = 1e-9;
/* Beside the terms that make it up, a dual or reduced cost this small is rounding. */
static const double MULTIPLIER_NOISE = 1e-9;

double relaxation_norm(const Model *model, MemberList sides, const double *sizes, slt_norm norm)
{
    double total = 0;
    for (int s = 0; s < sides.count; s++) {
        if (sizes[s] > 0) {
            total = repair_total_with(total, norm, side_weight(model, sides.items[s]), sizes[s]);
        }
    }
    return total;
}

double *violations_at(Pool *pool, const Model *model, MemberList sides, const double *x)
{
    double *sizes = side_values(pool, model, sides, x);
    for (int s = 0; s < sides.count; s++) {
        sizes[s] = fmax(side_violation(model, sides.items[s], sizes[s]), 0);
    }
    return sizes;
}

static double total_at(Pool *pool, const Model *model, Relaxation relaxation, slt_norm norm)
{
    return relaxation_norm(model, relaxation.sides,
                           violations_at(pool, model, relaxation.sides, relaxation.x), norm);
}

/* Returns Σ weight · move². A square needs no bound at 0, where it would be degenerate, and one
 * move of either sign serves both sides of a row. */
static Function add_squared_moves(Model *copy, const Model *model, MemberList sides)
{
    ProductList squares = {0};
    for (int s = 0; s < sides.count; s++) {
        Member side = sides.items[s];
        bool whole = row_stays_whole(model, side);
        bool both = whole && s + 1 < sides.count && sides.items[s + 1].kind == SLT_CONSTRAINT &&
                    sides.items[s + 1].index == side.index;
        bool drags_other = whole && !both && isfinite(model->constraints[side.index].lower) &&
                           isfinite(model->constraints[side.index].upper);
        int move = model_add_variable(copy, NULL, drags_other ? 0 : -INFINITY, INFINITY);
        make_row_elastic(copy, model, side, (Term){move, 1});
        PUSH(copy->pool, squares, (Product){move, move, side_weight(model, side)});
        s += both;
    }
    return function_of_terms(copy->pool, 0, NULL, 0,
                             expression_quadratic(copy->pool, squares.items, squares.count));
}

/* Returns max weight · move. */
static Function add_common_move(Model *copy, const Model *model, MemberList sides)
{
    Term common = {model_add_variable(copy, NULL, 0, INFINITY), 1};
    for (int s = 0; s < sides.count; s++) {
        double rate = 1 / side_weight(model, sides.items[s]);
        make_side_elastic(copy, model, sides.items[s], (Term){common.variable, rate});
    }
    return function_of_terms(copy->pool, 0, &common, 1, NULL);
}

static Function scaled(Pool *pool, Function function, double factor)
{
    Term *terms = NEW(pool, Term, function.term_count);
    for (int k = 0; k < function.term_count; k++) {
        terms[k] = (Term){function.terms[k].variable, factor * function.terms[k].coefficient};
    }
    function.terms = terms;
    if (function.curved) {
        function.curved = expression_sum(pool, 0, &function.curved, &factor, 1);
    }
    return function;
}

/* The part of a reformulation's point that is the model's own, if it satisfies all but the sides.
 */
static double *usable_point(const Diagnosis *diagnosis, Pool *pool, const Model *model,
                            MemberList sides, const Answer *solved)
{
    if (!solved->shown.x || solved->shown.status == SLT_INFEASIBLE) {
        return NULL;
    }
    double *x = COPY(pool, double, solved->shown.x, model->info.variable_count);
    if (answer_is_feasible(solved, &diagnosis->job)) {
        return x;
    }
    Model *rest = model_without_objective(solved->pool, model);
    const double *values = side_values(solved->pool, model, sides, x);
    bool defined = true;
    for (int s = 0; s < sides.count; s++) {
        remove_side(rest, sides.items[s]);
        defined = defined && isfinite(values[s]);
    }
    PointCheck check = point_check(solved->pool, rest, x);
    bool usable =
        defined && check.defined &&
        point_is_feasible(solved->pool, rest, x, diagnosis->job.settings.feasibility_tolerance);
    return usable ? x : NULL;
}

typedef struct ElasticSetup {
    slt_norm norm;
    double unit;         /* of the total */
    const double *start; /* or NULL */
} ElasticSetup;

/* In the norm l1, a side whose price is below its weight moves in no least repair. */
static MemberList sides_worth_moving(Pool *pool, const Model *model, Relaxation relaxation,
                                     const double *duals, double unit)
{
    const double *sizes = violations_at(pool, model, relaxation.sides, relaxation.x);
    MemberList worth = {0};
    for (int s = 0; s < relaxation.sides.count; s++) {
        Member side = relaxation.sides.items[s];
        bool priced = row_stays_whole(model, side);
        double price = priced ? -side_sign(side.side) * duals[side.index] * unit : INFINITY;
        if (sizes[s] > SURE_MOVE || price >= (1 - PRICE_ERROR) * side_weight(model, side)) {
            PUSH(pool, worth, side);
        }
    }
    return worth;
}

/* Holds a side where it is active, if its multiplier is more than noise beside `size`. */
static void hold_active_side(double *lower, double *upper, double multiplier, double size)
{
    if (multiplier > MULTIPLIER_NOISE * size && isfinite(*lower)) {
        *upper = *lower;
    } else if (multiplier < -MULTIPLIER_NOISE * size && isfinite(*upper)) {
        *lower = *upper;
    }
}

/* Restricts a linear program with positive costs to its optimal face, by complementary slackness.
 * That is better conditioned than a row that limits the cost. */
static void keep_optimal_face(Model *copy, const double *duals)
{
    Sum *costs = NEW(copy->pool, Sum, copy->info.variable_count); /* reduced */
    combination_add(costs, 1, copy->objective.terms, copy->objective.term_count);
    double least_cost = INFINITY;
    for (int k = 0; k < copy->objective.term_count; k++) {
        least_cost = fmin(least_cost, copy->objective.terms[k].coefficient);
    }
    for (int i = 0; i < copy->info.constraint_count; i++) {
        Constraint *row = &copy->constraints[i];
        hold_active_side(&row->lower, &row->upper, duals[i], least_cost);
        combination_add(costs, -duals[i], copy->bodies[i].terms, copy->bodies[i].term_count);
    }
    for (int j = 0; j < copy->info.variable_count; j++) {
        hold_active_side(&copy->variables[j].lower, &copy->variables[j].upper,
                         (double)costs[j].value, fmax(costs[j].size, least_cost));
    }
}

static Relaxation minimise_total(const Diagnosis *diagnosis, Pool *pool, const Model *model,
                                 MemberList sides, ElasticSetup setup)
{
    Model *copy = hardened_copy(pool, model, setup.start);
    Function total = setup.norm == SLT_NORM_L2 ? add_squared_moves(copy, model, sides)
                     : setup.norm == SLT_NORM_LINF
                         ? add_common_move(copy, model, sides)
                         : add_elastic_variables(copy, model, sides, INFINITY);
    model_set_objective(copy, "total", SLT_MINIMIZE, scaled(copy->pool, total, 1 / setup.unit));
    const Answer *solved = diagnosis_solve(diagnosis, copy->pool, copy);
    Relaxation relaxation = {
        .sides = sides,
        .x = usable_point(diagnosis, pool, model, sides, solved),
        .impossible = solved->shown.status == SLT_INFEASIBLE,
        .least = solved->shown.status == SLT_OPTIMAL,
    };
    if (setup.norm == SLT_NORM_L1 && relaxation.least && solved->shown.duals) {
        relaxation.sides =
            sides_worth_moving(pool, model, relaxation, solved->shown.duals, setup.unit);
        relaxation.face = model_constraints_linear(model) ? copy : NULL;
    }
    if (relaxation.face) {
        keep_optimal_face(copy, solved->shown.duals);
        model_set_objective(copy, NULL, model->info.sense, model->objective);
    } else {
        pool_free(copy->pool);
    }
    return relaxation;
}

/* Solves again without the sides whose moves look like noise, and keeps that if it is as good. */
static Relaxation without_noise_moves(const Diagnosis *diagnosis, Pool *pool, const Model *model,
                                      Relaxation relaxation, ElasticSetup setup)
{
    const double *sizes = violations_at(pool, model, relaxation.sides, relaxation.x);
    double largest = 0;
    for (int s = 0; s < relaxation.sides.count; s++) {
        largest = fmax(largest, side_weight(model, relaxation.sides.items[s]) * sizes[s]);
    }
    MemberList sure = {0};
    bool noisy = false;
    for (int s = 0; s < relaxation.sides.count; s++) {
        if (side_weight(model, relaxation.sides.items[s]) * sizes[s] > NOISE_SHARE * largest) {
            PUSH(pool, sure, relaxation.sides.items[s]);
        } else if (sizes[s] > diagnosis->job.settings.feasibility_tolerance) {
            noisy = true;
        }
    }
    if (!noisy) {
        return relaxation;
    }
    Relaxation fewer = minimise_total(diagnosis, pool, model, sure, setup);
    double allowed =
        relaxation_norm(model, relaxation.sides, sizes, setup.norm) * (1 + BUDGET_SLACKS[2]);
    if (fewer.x && total_at(pool, model, fewer, setup.norm) <= allowed) {
        relaxation.x = fewer.x;
    }
    return relaxation;
}

Relaxation least_relaxation(const Diagnosis *diagnosis, Pool *pool, const Model *model,
                            MemberList sides, slt_norm norm)
{
    ElasticSetup setup = {norm, 1, NULL};
    Relaxation relaxation = minimise_total(diagnosis, pool, model, sides, setup);
    if (!relaxation.x || (norm != SLT_NORM_L2 && model_constraints_linear(model))) {
        return relaxation;
    }
    double total = total_at(pool, model, relaxation, norm);
    setup.start = relaxation.x;
    if (total > 0 && total < SMALL_TOTAL) {
        setup.unit = total;
        Relaxation finer = minimise_total(diagnosis, pool, model, sides, setup);
        /* The first solve's gap may have been as large as a very small total. */
        relaxation.least =
            finer.least ||
            (relaxation.least && LEAST_VIOLATION_GAP * total >= diagnosis->job.settings.tolerance);
        if (finer.x && total_at(pool, model, finer, norm) < total) {
            finer.least = relaxation.least;
            relaxation = finer;
        }
    }
    return norm == SLT_NORM_L2 ? without_noise_moves(diagnosis, pool, model, relaxation, setup)
                               : relaxation;
}

Budget budget_for(const Model *model, MemberList sides, const double *sizes, slt_norm norm)
{
    return (Budget){norm, relaxation_norm(model, sides, sizes, norm), sizes};
}

/* The model with its own objective, and the sides free to move within the budget. */
static Model *model_within_budget(Pool *pool, const Model *model, Relaxation relaxation,
                                  Budget budget, double slack)
{
    Model *copy = hardened_copy(pool, model, relaxation.x);
    if (budget.norm == SLT_NORM_L1) {
        Function spent = add_elastic_variables(copy, model, relaxation.sides, INFINITY);
        for (int s = 0; s < relaxation.sides.count; s++) {
            copy->variables[spent.terms[s].variable].start = budget.sizes[s];
        }
        add_hard_row(copy, -INFINITY, budget.total * (1 + slack), spent);
        return copy;
    }
    for (int s = 0; s < relaxation.sides.count; s++) {
        Member side = relaxation.sides.items[s];
        double size =
            budget.norm == SLT_NORM_L2 ? budget.sizes[s] : budget.total / side_weight(model, side);
        widen_side(copy, side, size * (1 + slack));
    }
    return copy;
}

/* Takes the copy's best point if it is a least repair. True if there is no more to look for. */
static bool take_best(const Diagnosis *diagnosis, Pool *pool, const Model *copy,
                      Relaxation *relaxation, Budget budget)
{
    const Model *model = diagnosis->model;
    const Answer *solved = diagnosis_break_tie(diagnosis, copy->pool, copy);
    bool any_point = !solved;
    if (any_point) {
        answer_warn(diagnosis->answer,
                    "the repair is least, but choosing the one with the best objective met its "
                    "limit; `repair` has none");
        if (relaxation->x) {
            return true;
        }
        solved = diagnosis_solve(diagnosis, copy->pool, model_without_objective(copy->pool, copy));
    }
    slt_status status = solved->shown.status;
    if (!answer_is_feasible(solved, &diagnosis->job)) {
        return status == SLT_INFEASIBLE && !relaxation->x;
    }
    /* A ray cannot move a side, so it is one of every least repair, and any point will do. */
    if (status == SLT_UNBOUNDED && relaxation->x) {
        return true;
    }
    Relaxation found = *relaxation;
    found.x = COPY(pool, double, solved->shown.x, model->info.variable_count);
    found.best = status == SLT_OPTIMAL && !any_point;
    double noise = diagnosis->job.settings.feasibility_tolerance;
    if (copy == relaxation->face &&
        total_at(pool, model, found, budget.norm) > budget.total * (1 + BUDGET_SLACKS[2]) + noise) {
        return false;
    }
    *relaxation = found;
    return status != SLT_LIMIT || model_is_sizeable(model);
}

Relaxation best_relaxation(const Diagnosis *diagnosis, Pool *pool, Relaxation least, Budget budget)
{
    const Model *model = diagnosis->model;
    least.best = least.x && model->objective.term_count == 0 && !model->objective.curved;
    bool settled =
        least.best || (least.face && take_best(diagnosis, pool, least.face, &least, budget));
    for (int k = 0; k < LENGTH(BUDGET_SLACKS) && !settled; k++) {
        if (diagnosis_stopped(diagnosis, "choosing among the least repairs")) {
            break;
        }
        Model *copy = model_within_budget(pool, model, least, budget, BUDGET_SLACKS[k]);
        settled = take_best(diagnosis, pool, copy, &least, budget);
        pool_free(copy->pool);
    }
    return least;
}
