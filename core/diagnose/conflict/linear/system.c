#include "diagnose/conflict/linear/system.h"

#include "certificate/exact/exact.h"
#include "model/submodel.h"

#include <math.h>

enum { SCALING_PASSES = 3 };
/* Keeps products of scales and coefficients within the doubles. */
static const double EXTREME_SCALE = 1e50;
/* A refined side this far away plays no part, and would spoil the solver's accuracy. */
static const double LARGEST_SLACK = 1e9;

bool row_is_live(const Row *row)
{
    return row->lower > -INFINITY || row->upper < INFINITY;
}

double *system_limit(const LinearSystem *system, Member member)
{
    if (member.kind == SLT_BOUND) {
        Column *column = &system->columns[member.index];
        return member.side == SLT_UPPER ? &column->upper : &column->lower;
    }
    Row *row = &system->rows[member.index];
    return member.side == SLT_UPPER ? &row->upper : &row->lower;
}

void system_drop(LinearSystem *system, Member member)
{
    for (member.side = SLT_LOWER; member.side <= SLT_UPPER; member.side++) {
        *system_limit(system, member) = side_sign(member.side) * INFINITY;
    }
}

static void index_columns(Pool *pool, LinearSystem *system)
{
    system->by_column = (SparseMatrix){.size = system->column_count};
    while (sparse_pass(pool, &system->by_column)) {
        for (int i = 0; i < system->row_count; i++) {
            for (int k = 0; k < system->rows[i].term_count; k++) {
                Term term = system->rows[i].terms[k];
                sparse_add(&system->by_column, term.variable, i, term.coefficient);
            }
        }
    }
}

static double reciprocal_scale(double size)
{
    return size > 0 ? fmin(fmax(1 / size, 1 / EXTREME_SCALE), EXTREME_SCALE) : 1;
}

static void scale_rows(LinearSystem *system)
{
    for (int i = 0; i < system->row_count; i++) {
        double squares = 0;
        for (int k = 0; k < system->rows[i].term_count; k++) {
            Term term = system->rows[i].terms[k];
            double scaled = term.coefficient * system->column_scales[term.variable];
            squares += scaled * scaled;
        }
        system->row_scales[i] = reciprocal_scale(sqrt(squares));
    }
}

/* Brings each column's largest coefficient towards 1, with the rows scaled as they are. */
static void scale_columns(LinearSystem *system, double *largest)
{
    for (int i = 0; i < system->row_count; i++) {
        for (int k = 0; k < system->rows[i].term_count; k++) {
            Term term = system->rows[i].terms[k];
            double size = fabs(term.coefficient) * system->row_scales[i];
            largest[term.variable] = size > largest[term.variable] ? size : largest[term.variable];
        }
    }
    for (int j = 0; j < system->column_count; j++) {
        system->column_scales[j] = reciprocal_scale(largest[j]);
        largest[j] = 0;
    }
}

LinearSystem *system_of_model(Pool *pool, const Model *model, Watch *watch)
{
    int rows = model->info.constraint_count;
    int columns = model->info.variable_count;
    LinearSystem *system = NEW(pool, LinearSystem, 1);
    *system = (LinearSystem){
        .model = model,
        .watch = watch,
        .rows = NEW(pool, Row, rows),
        .columns = NEW(pool, Column, columns),
        .row_count = rows,
        .column_count = columns,
        .row_scales = NEW(pool, double, rows),
        .column_scales = NEW(pool, double, columns),
        .unit = 1,
        .row_marks = NEW(pool, int, rows),
        .column_marks = NEW(pool, int, columns),
    };
    for (int i = 0; i < rows; i++) {
        const Constraint *constraint = &model->constraints[i];
        const Function *body = &model->bodies[i];
        system->rows[i] =
            constraint->linear && constraint_binds(constraint)
                ? (Row){constraint->lower, constraint->upper, body->term_count, body->terms}
                : (Row){.lower = -INFINITY, .upper = INFINITY};
        system->nonzeros += system->rows[i].term_count;
    }
    for (int j = 0; j < columns; j++) {
        system->columns[j] = (Column){model->variables[j].lower, model->variables[j].upper, 0};
        system->column_scales[j] = 1;
    }
    index_columns(pool, system);
    double *largest = NEW(pool, double, columns);
    for (int pass = 0; pass < SCALING_PASSES; pass++) {
        scale_rows(system);
        scale_columns(system, largest);
    }
    scale_rows(system);
    pool_release(largest);
    return system;
}

static MemberList live_members(Pool *pool, const LinearSystem *system)
{
    MemberList members = model_members(pool, system->model);
    int kept = 0;
    for (int k = 0; k < members.count; k++) {
        if (isfinite(*system_limit(system, members.items[k]))) {
            members.items[kept++] = members.items[k];
        }
    }
    members.count = kept;
    return members;
}

LinearSystem *system_refined(Pool *pool, const LinearSystem *system, const double *x)
{
    MemberList members = live_members(pool, system);
    double *slacks = NEW(pool, double, members.count);
    exact_slacks(pool, system->model, x, members.items, members.count, slacks);
    double violation = 0;
    for (int i = 0; i < members.count; i++) {
        violation = fmax(violation, -slacks[i]);
    }
    if (violation == 0) {
        return NULL;
    }
    LinearSystem *refined = COPY(pool, LinearSystem, system, 1);
    refined->rows = COPY(pool, Row, system->rows, system->row_count);
    refined->columns = COPY(pool, Column, system->columns, system->column_count);
    refined->unit = violation;
    for (int i = 0; i < members.count; i++) {
        double slack = slacks[i] / violation;
        *system_limit(refined, members.items[i]) =
            side_sign(members.items[i].side) * (slack < LARGEST_SLACK ? slack : INFINITY);
    }
    return refined;
}

IntList live_rows(Pool *pool, const LinearSystem *system)
{
    IntList rows = {0};
    for (int i = 0; i < system->row_count; i++) {
        if (row_is_live(&system->rows[i])) {
            PUSH(pool, rows, i);
        }
    }
    return rows;
}

Subsystem subsystem_of(Pool *pool, const LinearSystem *system, IntList rows)
{
    Subsystem part = {.program.pool = pool, .rows = rows};
    long nonzeros = 0;
    for (int i = 0; i < rows.count; i++) {
        nonzeros += system->rows[rows.items[i]].term_count;
    }
    Term *terms = NEW(pool, Term, nonzeros);
    int *numbers = system->column_marks; /* from 1 */
    for (int i = 0; i < rows.count; i++) {
        Row row = system->rows[rows.items[i]];
        program_add_row(&part.program, row.lower, row.upper, terms, row.term_count);
        for (int k = 0; k < row.term_count; k++) {
            int j = row.terms[k].variable;
            if (numbers[j] == 0) {
                PUSH(pool, part.program.columns, system->columns[j]);
                PUSH(pool, part.columns, j);
                numbers[j] = part.columns.count;
            }
            *terms++ = (Term){numbers[j] - 1, row.terms[k].coefficient};
        }
    }
    for (int j = 0; j < part.columns.count; j++) {
        numbers[part.columns.items[j]] = 0;
    }
    return part;
}
