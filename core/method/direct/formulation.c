#include "method/direct/formulation.h"

#include "model/elastic.h"

#include <math.h>
#include <string.h>

static bool is_soft(const Model *model, slt_kind kind, int index, Softness softness)
{
    return softness == SOFT_EVERYTHING ||
           member_is_soft(model, (Member){.kind = kind, .index = index},
                          softness == SOFT_EQUALITIES);
}

Formulation formulate_objective(Pool *pool, const Model *model, const Quadratic *objective,
                                Softness softness, double allowance, double slack)
{
    Formulation formulation = {.program = program_of_model(pool, model)};
    Program *program = &formulation.program;
    double sign = model_objective_sign(model);
    for (int k = 0; k < objective->terms.count; k++) {
        Term term = objective->terms.items[k];
        program->columns.items[term.variable].cost = sign * term.coefficient;
    }
    for (int k = 0; k < objective->products.count; k++) {
        Product product = objective->products.items[k];
        product.coefficient *= sign;
        PUSH(pool, program->products, product);
    }
    for (int j = 0; j < program->columns.count; j++) {
        double move = is_soft(model, SLT_BOUND, j, softness) ? allowance : 0;
        program->columns.items[j].lower -= move;
        program->columns.items[j].upper += move;
    }
    for (int i = 0; i < program->rows.count; i++) {
        double move = is_soft(model, SLT_CONSTRAINT, i, softness) ? allowance + slack : slack;
        program->rows.items[i].lower -= move;
        program->rows.items[i].upper += move;
        PUSH(pool, formulation.origins, (Member){.kind = SLT_CONSTRAINT, .index = i});
    }
    return formulation;
}

void add_squares(Formulation *formulation, const Squares *squares)
{
    Program *program = &formulation->program;
    for (int k = 0; k < squares->list.count; k++) {
        Square square = squares->list.items[k];
        Function residual = square.residual;
        int column = program_add_column(program, -INFINITY, INFINITY, 0);
        Term *terms = NEW(program->pool, Term, residual.term_count + 1);
        memcpy(terms, residual.terms, residual.term_count * sizeof *terms);
        terms[residual.term_count] = (Term){column, -1};
        program_add_row(program, -residual.constant, -residual.constant, terms,
                        residual.term_count + 1);
        PUSH(program->pool, program->products, (Product){column, column, square.weight});
    }
}

DoubleList residuals_of_duals(Pool *pool, const Formulation *formulation, const Squares *squares,
                              const double *duals)
{
    DoubleList residuals = {0};
    for (int k = 0; k < squares->list.count; k++) {
        PUSH(pool, residuals,
             -duals[formulation->origins.count + k] / (2 * squares->list.items[k].weight));
    }
    return residuals;
}

static void add_row(Formulation *formulation, slt_kind kind, int index, Row row)
{
    Pool *pool = formulation->program.pool;
    PUSH(pool, formulation->program.rows, row);
    PUSH(pool, formulation->origins, (Member){.kind = kind, .index = index});
}

static void add_elastic_sides(Formulation *formulation, slt_kind kind, int index, Row row)
{
    Term t = {formulation->program.columns.count - 1, 1};
    for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
        if (side == SLT_LOWER ? row.lower > -INFINITY : row.upper < INFINITY) {
            add_row(formulation, kind, index, elastic_row(formulation->program.pool, row, side, t));
        }
    }
}

Formulation formulate_violation(Pool *pool, const Model *model, Softness softness)
{
    Program plain = program_of_model(pool, model);
    Formulation formulation = {.program = {.pool = pool, .columns = plain.columns},
                               .minimises_violation = true};
    program_add_column(&formulation.program, 0, INFINITY, 1);
    for (int i = 0; i < plain.rows.count; i++) {
        if (is_soft(model, SLT_CONSTRAINT, i, softness)) {
            add_elastic_sides(&formulation, SLT_CONSTRAINT, i, plain.rows.items[i]);
        } else {
            add_row(&formulation, SLT_CONSTRAINT, i, plain.rows.items[i]);
        }
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        Column *column = &formulation.program.columns.items[j];
        if (is_soft(model, SLT_BOUND, j, softness)) {
            add_elastic_sides(&formulation, SLT_BOUND, j,
                              (Row){column->lower, column->upper, 1, &(Term){j, 1}});
            *column = (Column){-INFINITY, INFINITY, 0};
        }
    }
    return formulation;
}

static void add_member(Pool *pool, Certificate *certificate, Member origin, double dual)
{
    origin.side = dual > 0 ? SLT_LOWER : SLT_UPPER;
    origin.multiplier = fabs(dual);
    PUSH(pool, certificate->members, origin);
}

Certificate certificate_of_duals(Pool *pool, const Formulation *formulation, const double *duals)
{
    Certificate certificate = {0};
    for (int i = 0; i < formulation->origins.count; i++) {
        if (duals[i] != 0) {
            add_member(pool, &certificate, formulation->origins.items[i], duals[i]);
        }
    }
    return certificate;
}

static double dual_term(double dual, double lower, double upper)
{
    return dual == 0 ? 0 : dual * (dual > 0 ? lower : upper);
}

double violation_of_ray(const Formulation *formulation, Solution solution)
{
    const Program *program = &formulation->program;
    double excess = 0, total = 0;
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        excess += dual_term(solution.row_duals[i], row.lower, row.upper);
        total += fabs(solution.row_duals[i]);
    }
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        excess += dual_term(solution.column_duals[j], column.lower, column.upper);
        total += fabs(solution.column_duals[j]);
    }
    return excess / total;
}

Certificate certificate_of_crossing(Pool *pool, const Model *model, Softness softness)
{
    Certificate certificate = {0};
    int variables = model->info.variable_count;
    for (int k = 0; k < variables + model->info.constraint_count; k++) {
        slt_kind kind = k < variables ? SLT_BOUND : SLT_CONSTRAINT;
        int index = k < variables ? k : k - variables;
        Member lower = {kind, SLT_LOWER, index, 1}, upper = {kind, SLT_UPPER, index, 1};
        if (!is_soft(model, kind, index, softness) &&
            member_limit(model, lower) > member_limit(model, upper)) {
            PUSH(pool, certificate.members, lower);
            PUSH(pool, certificate.members, upper);
            break;
        }
    }
    return certificate;
}
