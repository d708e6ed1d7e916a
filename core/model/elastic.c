#include "model/elastic.h"

#include "model/derivative/tape.h"

#include <math.h>

MemberList soft_sides(Pool *pool, const Model *model, bool equalities_softened)
{
    MemberList sides = {0};
    for (slt_kind kind = SLT_CONSTRAINT; kind <= SLT_BOUND; kind++) {
        int count = kind == SLT_BOUND ? model->info.variable_count : model->info.constraint_count;
        RESERVE(pool, sides, kind == SLT_CONSTRAINT ? count : 0);
        for (int i = 0; i < 2 * count; i++) {
            Member side = {kind, i % 2 ? SLT_UPPER : SLT_LOWER, i / 2, NAN};
            bool held = kind == SLT_CONSTRAINT && model->constraints[side.index].mark == SLT_HARD;
            if (!held && member_is_soft(model, side, equalities_softened) &&
                isfinite(member_limit(model, side))) {
                PUSH(pool, sides, side);
            }
        }
    }
    return sides;
}

bool member_is_marked_hard(const Model *model, Member member)
{
    return member.kind == SLT_BOUND ? model->variables[member.index].hard_bounds
                                    : model->constraints[member.index].mark == SLT_HARD;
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

Model *hardened_copy(Pool *pool, const Model *model, const double *start)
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

void widen_side(Model *copy, Member side, double size)
{
    model_set_limit(copy, side, member_limit(copy, side) + side_sign(side.side) * size);
}

void remove_side(Model *copy, Member side)
{
    model_set_limit(copy, side, side_sign(side.side) * INFINITY);
}

void add_hard_row(Model *copy, double lower, double upper, Function body)
{
    int row = model_add_constraint(copy, NULL, lower, upper, body);
    copy->constraints[row].mark = body.curved ? SLT_UNMARKED : SLT_HARD;
}

/* A copy of the terms, with the elastic term added to a lower side or taken from an upper one. */
static Term *with_elastic(Pool *pool, const Term *terms, int count, slt_side side, Term elastic)
{
    Term *extended = NEW(pool, Term, count + 1);
    for (int k = 0; k < count; k++) {
        extended[k] = terms[k];
    }
    extended[count] = (Term){elastic.variable, -side_sign(side) * elastic.coefficient};
    return extended;
}

static Function elastic_body(Pool *pool, Function body, slt_side side, Term elastic)
{
    body.terms = with_elastic(pool, body.terms, body.term_count++, side, elastic);
    return body;
}

static void add_elastic_term(Model *copy, Member side, Term elastic)
{
    model_set_body(copy, side.index,
                   elastic_body(copy->pool, copy->bodies[side.index], side.side, elastic));
}

void make_side_elastic(Model *copy, const Model *model, Member side, Term elastic)
{
    Member other = side;
    other.side = side.side == SLT_UPPER ? SLT_LOWER : SLT_UPPER;
    if (side.kind == SLT_CONSTRAINT && isinf(member_limit(copy, other))) {
        add_elastic_term(copy, side, elastic);
        return;
    }
    Term itself = {side.index, 1};
    Function body = side.kind == SLT_BOUND ? (Function){.term_count = 1, .terms = &itself}
                                           : model->bodies[side.index];
    double limit = member_limit(model, side);
    remove_side(copy, side);
    add_hard_row(copy, side.side == SLT_LOWER ? limit : -INFINITY,
                 side.side == SLT_UPPER ? limit : INFINITY,
                 elastic_body(copy->pool, body, side.side, elastic));
}

bool row_stays_whole(const Model *model, Member side)
{
    if (side.kind == SLT_BOUND) {
        return false;
    }
    const Constraint *row = &model->constraints[side.index];
    return row->linear && row->lower <= row->upper;
}

void make_row_elastic(Model *copy, const Model *model, Member side, Term elastic)
{
    if (row_stays_whole(copy, side)) {
        add_elastic_term(copy, side, elastic);
    } else {
        make_side_elastic(copy, model, side, elastic);
    }
}

Function add_elastic_variables(Model *copy, const Model *model, MemberList sides, double cap)
{
    Term *terms = NEW(copy->pool, Term, sides.count);
    for (int s = 0; s < sides.count; s++) {
        double weight = side_weight(model, sides.items[s]);
        terms[s] = (Term){model_add_variable(copy, NULL, 0, cap / weight), weight};
        make_row_elastic(copy, model, sides.items[s], (Term){terms[s].variable, 1});
    }
    return (Function){.term_count = sides.count, .terms = terms};
}

Row elastic_row(Pool *pool, Row row, slt_side side, Term elastic)
{
    return (Row){side == SLT_LOWER ? row.lower : -INFINITY,
                 side == SLT_UPPER ? row.upper : INFINITY, row.term_count + 1,
                 with_elastic(pool, row.terms, row.term_count, side, elastic)};
}

Program elastic_program(Pool *pool, const Program *program, const double *costs)
{
    Program elastic = {.pool = pool};
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        program_add_column(&elastic, column.lower, column.upper, 0);
    }
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        double cost = costs ? costs[i] : 1;
        for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
            if (isfinite(side == SLT_LOWER ? row.lower : row.upper)) {
                Term own = {program_add_column(&elastic, 0, cost > 0 ? INFINITY : 0, cost), 1};
                row.terms = with_elastic(pool, row.terms, row.term_count++, side, own);
            }
        }
        PUSH(pool, elastic.rows, row);
    }
    return elastic;
}
