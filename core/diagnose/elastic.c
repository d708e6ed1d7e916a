#include "diagnose/elastic.h"

#include "model/derivative/tape.h"

#include <math.h>
#include <string.h>

/* Beside the terms that make it up, a dual or reduced cost this small is rounding. */
static const double MULTIPLIER_NOISE = 1e-9;

bool side_is_soft(const Model *model, Member side, bool equalities_softened)
{
    return side.kind == SLT_BOUND
               ? model->variables[side.index].soft_bounds
               : constraint_is_soft(&model->constraints[side.index], equalities_softened);
}

MemberList soft_sides(Pool *pool, const Model *model, bool equalities_softened)
{
    MemberList sides = {0};
    for (slt_kind kind = SLT_CONSTRAINT; kind <= SLT_BOUND; kind++) {
        int count = kind == SLT_BOUND ? model->info.variable_count : model->info.constraint_count;
        for (int index = 0; index < count; index++) {
            for (slt_side which = SLT_LOWER; which <= SLT_UPPER; which++) {
                Member side = {kind, which, index, NAN};
                if (isfinite(member_limit(model, side)) &&
                    side_is_soft(model, side, equalities_softened)) {
                    PUSH(pool, sides, side);
                }
            }
        }
    }
    return sides;
}

double side_weight(const Model *model, Member side)
{
    return side.kind == SLT_BOUND ? model->variables[side.index].weight
                                  : model->constraints[side.index].weight;
}

static double body_value(Pool *pool, const Model *model, const Function *body, const double *x)
{
    if (body->curved) {
        Pool *scratch = pool_new(pool);
        double value = tape_value(tape_new(scratch, body, model->info.variable_count), x);
        pool_free(scratch);
        return value;
    }
    long double sum = 0;
    for (int k = 0; k < body->term_count; k++) {
        sum += (long double)body->terms[k].coefficient * x[body->terms[k].variable];
    }
    return (double)sum;
}

double *side_values(Pool *pool, const Model *model, MemberList sides, const double *x)
{
    double *values = NEW(pool, double, sides.count);
    for (int s = 0; s < sides.count; s++) {
        int index = sides.items[s].index;
        values[s] = sides.items[s].kind == SLT_BOUND
                        ? x[index]
                        : body_value(pool, model, &model->bodies[index], x);
    }
    return values;
}

double side_violation(const Model *model, Member side, double value)
{
    return side_sign(side.side) * (value - member_limit(model, side));
}

Model *rigid_copy(Pool *pool, const Model *model, const double *start)
{
    Model *copy = model_derive(pool, model);
    for (int i = 0; i < copy->info.constraint_count; i++) {
        Constraint *row = &copy->constraints[i];
        row->mark = row->linear ? SLT_HARD : row->mark;
    }
    for (int j = 0; j < copy->info.variable_count; j++) {
        copy->variables[j].soft_bounds = false;
        copy->variables[j].start = start ? start[j] : copy->variables[j].start;
    }
    return copy;
}

void move_side(Model *copy, Member side, double limit)
{
    if (side.kind == SLT_BOUND) {
        Variable *variable = &copy->variables[side.index];
        *(side.side == SLT_UPPER ? &variable->upper : &variable->lower) = limit;
    } else {
        Constraint *row = &copy->constraints[side.index];
        *(side.side == SLT_UPPER ? &row->upper : &row->lower) = limit;
    }
}

void widen_side(Model *copy, Member side, double size)
{
    move_side(copy, side, member_limit(copy, side) + side_sign(side.side) * size);
}

void remove_side(Model *copy, Member side)
{
    move_side(copy, side, side_sign(side.side) * INFINITY);
}

void add_hard_row(Model *copy, double lower, double upper, Function body)
{
    int row = model_add_constraint(copy, NULL, lower, upper, body);
    copy->constraints[row].mark = body.curved ? SLT_UNMARKED : SLT_HARD;
}

static Function with_give(Pool *pool, Function body, slt_side side, Term give)
{
    Term *terms = NEW(pool, Term, body.term_count + 1);
    if (body.term_count > 0) {
        memcpy(terms, body.terms, (size_t)body.term_count * sizeof(Term));
    }
    terms[body.term_count++] = (Term){give.variable, -side_sign(side) * give.coefficient};
    body.terms = terms;
    return body;
}

static void give_in_place(Model *copy, Member side, Term give)
{
    model_set_body(copy, side.index,
                   with_give(copy->pool, copy->bodies[side.index], side.side, give));
}

void loosen_side(Model *copy, const Model *model, Member side, Term give)
{
    Member other = side;
    other.side = side.side == SLT_UPPER ? SLT_LOWER : SLT_UPPER;
    if (side.kind == SLT_CONSTRAINT && isinf(member_limit(copy, other))) {
        give_in_place(copy, side, give);
        return;
    }
    Term itself = {side.index, 1};
    Function body = side.kind == SLT_BOUND ? (Function){.term_count = 1, .terms = &itself}
                                           : model->bodies[side.index];
    double limit = member_limit(model, side);
    remove_side(copy, side);
    add_hard_row(copy, side.side == SLT_LOWER ? limit : -INFINITY,
                 side.side == SLT_UPPER ? limit : INFINITY,
                 with_give(copy->pool, body, side.side, give));
}

bool side_shifts_in_place(const Model *model, Member side)
{
    if (side.kind == SLT_BOUND) {
        return false;
    }
    const Constraint *row = &model->constraints[side.index];
    return row->linear && row->lower <= row->upper;
}

void shift_side(Model *copy, const Model *model, Member side, Term give)
{
    if (side_shifts_in_place(copy, side)) {
        give_in_place(copy, side, give);
    } else {
        loosen_side(copy, model, side, give);
    }
}

Function add_moves(Model *copy, const Model *model, MemberList sides, double cap)
{
    Term *terms = NEW(copy->pool, Term, sides.count);
    for (int s = 0; s < sides.count; s++) {
        double weight = side_weight(model, sides.items[s]);
        terms[s] = (Term){model_add_variable(copy, NULL, 0, cap / weight), weight};
        shift_side(copy, model, sides.items[s], (Term){terms[s].variable, 1});
    }
    return (Function){.term_count = sides.count, .terms = terms};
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

void keep_optimal_face(Model *copy, const double *duals)
{
    double *costs = NEW(copy->pool, double, copy->info.variable_count);
    double *sizes = NEW(copy->pool, double, copy->info.variable_count);
    double least_cost = INFINITY;
    for (int k = 0; k < copy->objective.term_count; k++) {
        Term term = copy->objective.terms[k];
        costs[term.variable] = sizes[term.variable] = term.coefficient;
        least_cost = fmin(least_cost, term.coefficient);
    }
    for (int i = 0; i < copy->info.constraint_count; i++) {
        Constraint *row = &copy->constraints[i];
        hold_active_side(&row->lower, &row->upper, duals[i], least_cost);
        for (int k = 0; k < copy->bodies[i].term_count; k++) {
            Term term = copy->bodies[i].terms[k];
            costs[term.variable] -= duals[i] * term.coefficient;
            sizes[term.variable] += fabs(duals[i] * term.coefficient);
        }
    }
    for (int j = 0; j < copy->info.variable_count; j++) {
        Variable *variable = &copy->variables[j];
        hold_active_side(&variable->lower, &variable->upper, costs[j], fmax(sizes[j], least_cost));
    }
}
