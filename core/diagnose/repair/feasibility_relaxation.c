#include "diagnose/repair/feasibility_relaxation.h"

#include "certificate/point.h"
#include "diagnose/elastic.h"
#include "model/submodel.h"

#include <math.h>

/* A solve is accurate to the tolerance times max(1, total), so a total below this is solved again
 * in units that make it 1. */
static const double SMALL_TOTAL = 0.1;
/* The least repairs have no interior. If a solver finds none of them, the total is raised by these
 * shares, which stay well within the tolerance. */
static const double LEEWAYS[] = {0, 1e-9, 1e-7};
/* An interior-point solver leaves moves of the order of the root of its tolerance on sides that are
 * tight but need not move. Below this share of the largest, a move is suspected of that. */
static const double SUSPECT_SHARE = 1e-3;
/* Duals are trusted to this share; a move above SURE_MOVE is more than rounding. */
static const double PRICE_ERROR = 1e-2;
static const double SURE_MOVE = 1e-9;

double moves_total(const Model *model, MemberList sides, const double *sizes, slt_norm norm)
{
    double total = 0;
    for (int s = 0; s < sides.count; s++) {
        double weight = side_weight(model, sides.items[s]);
        double size = sizes[s];
        if (size > 0 && norm == SLT_NORM_LINF) {
            total = fmax(total, weight * size);
        } else if (size > 0) {
            total += weight * (norm == SLT_NORM_COUNT ? 1
                               : norm == SLT_NORM_L2  ? size * size
                                                      : size);
        }
    }
    return total;
}

double *moves_at(Pool *pool, const Model *model, MemberList sides, const double *x)
{
    double *sizes = side_values(pool, model, sides, x);
    for (int s = 0; s < sides.count; s++) {
        sizes[s] = fmax(side_violation(model, sides.items[s], sizes[s]), 0);
    }
    return sizes;
}

static double total_at(Pool *pool, const Model *model, Moves moves, slt_norm norm)
{
    return moves_total(model, moves.sides, moves_at(pool, model, moves.sides, moves.x), norm);
}

/* Returns Σ weight · move². A square needs no bound at 0, where it would be degenerate, and one
 * move of either sign serves both sides of a row. */
static Function add_squared_moves(Model *copy, const Model *model, MemberList sides)
{
    ProductList squares = {0};
    for (int s = 0; s < sides.count; s++) {
        Member side = sides.items[s];
        bool whole = side_shifts_in_place(model, side);
        bool both = whole && s + 1 < sides.count && sides.items[s + 1].kind == SLT_CONSTRAINT &&
                    sides.items[s + 1].index == side.index;
        bool drags_other = whole && !both && isfinite(model->constraints[side.index].lower) &&
                           isfinite(model->constraints[side.index].upper);
        int move = model_add_variable(copy, NULL, drags_other ? 0 : -INFINITY, INFINITY);
        shift_side(copy, model, side, (Term){move, 1});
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
        loosen_side(copy, model, sides.items[s], (Term){common.variable, rate});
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
static double *usable_point(const Inquiry *inquiry, Pool *pool, const Model *model,
                            MemberList sides, const Answer *solved)
{
    if (!solved->shown.x || solved->shown.status == SLT_INFEASIBLE) {
        return NULL;
    }
    double *x = COPY(pool, double, solved->shown.x, model->info.variable_count);
    if (answer_is_feasible(solved, &inquiry->job)) {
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
    bool usable = defined && check.defined &&
                  check.sure_violation <= inquiry->job.settings.feasibility_tolerance;
    return usable ? x : NULL;
}

typedef struct Aim {
    slt_norm norm;
    double unit;         /* of the total */
    const double *start; /* or NULL */
} Aim;

/* In the norm l1, a side whose price is below its weight moves in no least repair. */
static MemberList sides_worth_moving(Pool *pool, const Model *model, Moves moves,
                                     const double *duals, double unit)
{
    const double *sizes = moves_at(pool, model, moves.sides, moves.x);
    MemberList worth = {0};
    for (int s = 0; s < moves.sides.count; s++) {
        Member side = moves.sides.items[s];
        bool priced = side_shifts_in_place(model, side);
        double price = priced ? -side_sign(side.side) * duals[side.index] * unit : INFINITY;
        if (sizes[s] > SURE_MOVE || price >= (1 - PRICE_ERROR) * side_weight(model, side)) {
            PUSH(pool, worth, side);
        }
    }
    return worth;
}

static Moves minimise_total(const Inquiry *inquiry, Pool *pool, const Model *model,
                            MemberList sides, Aim aim)
{
    Model *copy = rigid_copy(pool, model, aim.start);
    Function total = aim.norm == SLT_NORM_L2     ? add_squared_moves(copy, model, sides)
                     : aim.norm == SLT_NORM_LINF ? add_common_move(copy, model, sides)
                                                 : add_moves(copy, model, sides, INFINITY);
    model_set_objective(copy, "total", SLT_MINIMIZE, scaled(copy->pool, total, 1 / aim.unit));
    const Answer *solved = inquiry_solve(inquiry, copy->pool, copy);
    Moves moves = {
        .sides = sides,
        .x = usable_point(inquiry, pool, model, sides, solved),
        .impossible = solved->shown.status == SLT_INFEASIBLE,
        .least = solved->shown.status == SLT_OPTIMAL,
    };
    if (aim.norm == SLT_NORM_L1 && moves.least && solved->shown.duals) {
        moves.sides = sides_worth_moving(pool, model, moves, solved->shown.duals, aim.unit);
        moves.face = model_constraints_linear(model) ? copy : NULL;
    }
    if (moves.face) {
        keep_optimal_face(copy, solved->shown.duals);
        model_set_objective(copy, NULL, model->info.sense, model->objective);
    } else {
        pool_free(copy->pool);
    }
    return moves;
}

/* Solves again without the sides whose moves look like noise, and keeps that if it is as good. */
static Moves without_suspects(const Inquiry *inquiry, Pool *pool, const Model *model, Moves moves,
                              Aim aim)
{
    const double *sizes = moves_at(pool, model, moves.sides, moves.x);
    double largest = 0;
    for (int s = 0; s < moves.sides.count; s++) {
        largest = fmax(largest, side_weight(model, moves.sides.items[s]) * sizes[s]);
    }
    MemberList sure = {0};
    bool suspects = false;
    for (int s = 0; s < moves.sides.count; s++) {
        if (side_weight(model, moves.sides.items[s]) * sizes[s] > SUSPECT_SHARE * largest) {
            PUSH(pool, sure, moves.sides.items[s]);
        } else if (sizes[s] > inquiry->job.settings.feasibility_tolerance) {
            suspects = true;
        }
    }
    if (!suspects) {
        return moves;
    }
    Moves fewer = minimise_total(inquiry, pool, model, sure, aim);
    double allowed = moves_total(model, moves.sides, sizes, aim.norm) * (1 + LEEWAYS[2]);
    if (fewer.x && total_at(pool, model, fewer, aim.norm) <= allowed) {
        moves.x = fewer.x;
    }
    return moves;
}

Moves least_moves(const Inquiry *inquiry, Pool *pool, const Model *model, MemberList sides,
                  slt_norm norm)
{
    Aim aim = {norm, 1, NULL};
    Moves moves = minimise_total(inquiry, pool, model, sides, aim);
    if (!moves.x || (norm != SLT_NORM_L2 && model_constraints_linear(model))) {
        return moves;
    }
    double total = total_at(pool, model, moves, norm);
    aim.start = moves.x;
    if (total > 0 && total < SMALL_TOTAL) {
        aim.unit = total;
        Moves finer = minimise_total(inquiry, pool, model, sides, aim);
        if (finer.x && total_at(pool, model, finer, norm) < total) {
            finer.least = finer.least || moves.least;
            moves = finer;
        }
    }
    return norm == SLT_NORM_L2 ? without_suspects(inquiry, pool, model, moves, aim) : moves;
}

Allowance allowance_for(const Model *model, MemberList sides, const double *sizes, slt_norm norm)
{
    return (Allowance){norm, moves_total(model, sides, sizes, norm), sizes};
}

/* The model with its own objective, and the sides free to move within the allowance. */
static Model *allowed_model(Pool *pool, const Model *model, Moves moves, Allowance allowance,
                            double leeway)
{
    Model *copy = rigid_copy(pool, model, moves.x);
    if (allowance.norm == SLT_NORM_L1) {
        Function spent = add_moves(copy, model, moves.sides, INFINITY);
        for (int s = 0; s < moves.sides.count; s++) {
            copy->variables[spent.terms[s].variable].start = allowance.sizes[s];
        }
        add_hard_row(copy, -INFINITY, allowance.total * (1 + leeway), spent);
        return copy;
    }
    for (int s = 0; s < moves.sides.count; s++) {
        Member side = moves.sides.items[s];
        double size = allowance.norm == SLT_NORM_L2 ? allowance.sizes[s]
                                                    : allowance.total / side_weight(model, side);
        widen_side(copy, side, size * (1 + leeway));
    }
    return copy;
}

/* Takes the copy's best point if it is a least repair. True if there is no more to look for. */
static bool take_best(const Inquiry *inquiry, Pool *pool, const Model *copy, Moves *moves,
                      Allowance allowance)
{
    const Model *model = inquiry->model;
    const Answer *solved = inquiry_solve(inquiry, copy->pool, copy);
    slt_status status = solved->shown.status;
    if (!answer_is_feasible(solved, &inquiry->job)) {
        return status == SLT_INFEASIBLE && !moves->x;
    }
    /* A ray cannot move a side, so it is one of every least repair, and any point will do. */
    if (status == SLT_UNBOUNDED && moves->x) {
        return true;
    }
    Moves found = *moves;
    found.x = COPY(pool, double, solved->shown.x, model->info.variable_count);
    found.best = status == SLT_OPTIMAL;
    double noise = inquiry->job.settings.feasibility_tolerance;
    if (copy == moves->face &&
        total_at(pool, model, found, allowance.norm) > allowance.total * (1 + LEEWAYS[2]) + noise) {
        return false;
    }
    *moves = found;
    return status != SLT_LIMIT || model_is_sizeable(model);
}

Moves best_moves(const Inquiry *inquiry, Pool *pool, Moves least, Allowance allowance)
{
    const Model *model = inquiry->model;
    least.best = least.x && model->info.sense == SLT_NO_OBJECTIVE;
    bool settled =
        least.best || (least.face && take_best(inquiry, pool, least.face, &least, allowance));
    for (int k = 0; k < LENGTH(LEEWAYS) && !settled; k++) {
        if (inquiry_stopped(inquiry, "choosing among the least repairs")) {
            break;
        }
        Model *copy = allowed_model(pool, model, least, allowance, LEEWAYS[k]);
        settled = take_best(inquiry, pool, copy, &least, allowance);
        pool_free(copy->pool);
    }
    return least;
}
