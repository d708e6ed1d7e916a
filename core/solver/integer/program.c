#include "solver/integer/program.h"

#include "certificate/integer.h"
#include "linalg/sparse.h"
#include "model/integer.h"
#include "solver/solve.h"

/* The work of a solve, beside what the solvers count: to start, and for each entry. */
enum { SOLVE_WORK = 10000, ENTRY_WORK = 100 };

/* A counting cut is worth a row if it allows few items, and cuts off this share of one. */
enum { MOST_COUNTED = 30 };
static const double LEAST_REMAINDER = 0.1, COUNT_ROUNDING = 1e-9;

static int add_column(IntegerProgram *program, double lower, double upper, bool integer)
{
    PUSH(program->relaxation.pool, program->integer, integer);
    return program_add_column(&program->relaxation, lower, upper, 0);
}

int integer_program_add_row(IntegerProgram *program, Row row, int condition, int origin)
{
    Pool *pool = program->relaxation.pool;
    PUSH(pool, program->conditions, condition);
    PUSH(pool, program->origins, origin);
    return program_add_row(&program->relaxation, row.lower, row.upper, row.terms, row.term_count);
}

/* lower <= x <= upper wherever the condition holds. */
static void add_conditional_bounds(IntegerProgram *program, int column, double lower, double upper,
                                   int condition, int origin)
{
    Term *term = COPY(program->relaxation.pool, Term, (&(Term){column, 1}), 1);
    integer_program_add_row(program, (Row){lower, upper, 1, term}, condition, origin);
}

static void add_semicontinuous(IntegerProgram *program, int column, double threshold)
{
    int above = add_column(program, 0, 1, true);
    add_conditional_bounds(program, column, fmax(threshold, 0), INFINITY, 2 * above, NO_ORIGIN);
    add_conditional_bounds(program, column, -INFINITY, fmin(threshold, 0), 2 * above + 1,
                           NO_ORIGIN);
}

/* One binary for each window of neighbours, of which one at most is chosen. A member is 0 unless
 * it is in that window. */
static void add_sos(IntegerProgram *program, const Model *model, int row)
{
    Pool *pool = program->relaxation.pool;
    int count = model->bodies[row].term_count;
    int width = model->constraints[row].logic == SLT_SOS1 ? 1 : 2;
    const Term *members = sos_members(pool, model, row);
    TermList windows = {0};
    for (int k = 0; k + width <= count; k++) {
        PUSH(pool, windows, (Term){add_column(program, 0, 1, true), 1});
    }
    for (int k = 0; count > width && k < count; k++) {
        int used = windows.items[k < windows.count ? k : k - 1].variable;
        if (width == 2 && k > 0 && k < windows.count) {
            Term sum[] = {{used - 1, 1}, {used, 1}, {add_column(program, 0, 1, true), -1}};
            integer_program_add_row(program, (Row){0, 0, 3, COPY(pool, Term, sum, 3)},
                                    UNCONDITIONAL, row);
            used = sum[2].variable;
        }
        add_conditional_bounds(program, members[k].variable, 0, 0, 2 * used + 1, row);
    }
    integer_program_add_row(program, (Row){-INFINITY, 1, windows.count, windows.items},
                            UNCONDITIONAL, row);
}

/* Scales a row of small numbers up by a power of 2, so that one tolerance suits all rows. */
static Row scaled_up(Pool *pool, Row row)
{
    double largest = 0;
    for (int k = 0; k < row.term_count; k++) {
        largest = fmax(largest, fabs(row.terms[k].coefficient));
    }
    if (largest >= 1 || !isnormal(largest)) {
        return row;
    }
    double factor = ldexp(1, -ilogb(largest));
    Term *terms = COPY(pool, Term, row.terms, row.term_count);
    for (int k = 0; k < row.term_count; k++) {
        terms[k].coefficient *= factor;
    }
    return (Row){row.lower * factor, row.upper * factor, row.term_count, terms};
}

static double rounded(const Model *model, slt_kind kind, slt_side side, int index, double tolerance)
{
    return round_side(model, (Member){kind, side, index, NAN}, tolerance).to;
}

/* A knapsack of items much alike holds only so many. With each variable counted from its nearer
 * bound,  Σ a·y <= room  gives the Chvátal-Gomory cut  Σ floor(a / d)·y <= floor(room / d)  for the
 * smallest coefficient d. It is added if it tightens that count. */
static void add_counting_cut(IntegerProgram *program, Row row, slt_side side, int origin)
{
    const Column *columns = program->relaxation.columns.items;
    double sign = side_sign(side);
    double room = (side == SLT_UPPER ? row.upper : -row.lower) + program->tolerance;
    double smallest = INFINITY;
    for (int k = 0; k < row.term_count; k++) {
        double coefficient = sign * row.terms[k].coefficient;
        Column column = columns[row.terms[k].variable];
        room -= coefficient * (coefficient > 0 ? column.lower : column.upper);
        smallest =
            program->integer.items[row.terms[k].variable] ? fmin(smallest, fabs(coefficient)) : NAN;
        if (isnan(smallest)) {
            return;
        }
    }
    double count = floor(room / smallest * (1 + COUNT_ROUNDING));
    if (row.term_count < 3 || !(count >= 1 && count <= MOST_COUNTED) ||
        room / smallest - count < LEAST_REMAINDER) {
        return;
    }
    double shift = 0;
    Term *terms = COPY(program->relaxation.pool, Term, row.terms, row.term_count);
    for (int k = 0; k < row.term_count; k++) {
        double steps = fmin(floor(fabs(terms[k].coefficient) / smallest), count + 1);
        Column column = columns[terms[k].variable];
        terms[k].coefficient = copysign(steps, sign * terms[k].coefficient);
        shift += terms[k].coefficient * (terms[k].coefficient > 0 ? column.lower : column.upper);
    }
    integer_program_add_row(program, (Row){-INFINITY, count + shift, row.term_count, terms},
                            UNCONDITIONAL, origin);
}

static void add_constraint(IntegerProgram *program, const Model *model, int index)
{
    const Constraint *constraint = &model->constraints[index];
    Row row = {rounded(model, SLT_CONSTRAINT, SLT_LOWER, index, program->tolerance),
               rounded(model, SLT_CONSTRAINT, SLT_UPPER, index, program->tolerance),
               model->bodies[index].term_count, model->bodies[index].terms};
    row = scaled_up(program->relaxation.pool, row);
    if (row.lower > row.upper + program->tolerance) {
        row = (Row){1, INFINITY, 0, NULL};
    }
    row.lower = fmin(row.lower, row.upper);
    int condition = constraint->logic == SLT_INDICATOR
                        ? 2 * constraint->indicator + !constraint->indicator_value
                        : UNCONDITIONAL;
    integer_program_add_row(program, row, condition, index);
    if (condition == UNCONDITIONAL) {
        add_counting_cut(program, row, SLT_LOWER, index);
        add_counting_cut(program, row, SLT_UPPER, index);
    }
}

IntegerProgram integer_program_of(Pool *pool, const Model *model, double tolerance)
{
    IntegerProgram program = {.relaxation.pool = pool, .tolerance = tolerance};
    for (int j = 0; j < model->info.variable_count; j++) {
        double lower = rounded(model, SLT_BOUND, SLT_LOWER, j, tolerance);
        double upper = rounded(model, SLT_BOUND, SLT_UPPER, j, tolerance);
        add_column(&program, lower, upper, model->variables[j].integer);
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        if (model->variables[j].semi_threshold != 0) {
            add_semicontinuous(&program, j, model->variables[j].semi_threshold);
        }
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *row = &model->constraints[i];
        if (logic_binds(row) && constraint_is_sos(row)) {
            add_sos(&program, model, i);
        } else if (row->linear && (logic_binds(row) || constraint_binds(row))) {
            add_constraint(&program, model, i);
        }
    }
    return program;
}

static int column_in(IntegerProgram *part, const IntegerProgram *whole, int *numbers, int column)
{
    if (numbers[column] == 0) {
        Column bounds = whole->relaxation.columns.items[column];
        numbers[column] =
            1 + add_column(part, bounds.lower, bounds.upper, whole->integer.items[column]);
    }
    return numbers[column] - 1;
}

IntegerProgram integer_subprogram(Pool *pool, const IntegerProgram *program, IntList rows)
{
    IntegerProgram part = {.relaxation.pool = pool, .tolerance = program->tolerance};
    int *numbers = NEW(pool, int, program->relaxation.columns.count);
    for (int r = 0; r < rows.count; r++) {
        Row row = program->relaxation.rows.items[rows.items[r]];
        Term *terms = COPY(pool, Term, row.terms, row.term_count);
        for (int k = 0; k < row.term_count; k++) {
            terms[k].variable = column_in(&part, program, numbers, terms[k].variable);
        }
        row.terms = terms;
        int condition = program->conditions.items[rows.items[r]];
        if (condition != UNCONDITIONAL) {
            condition = 2 * column_in(&part, program, numbers, condition / 2) + condition % 2;
        }
        integer_program_add_row(&part, row, condition, rows.items[r]);
    }
    return part;
}

double program_size(const Program *program)
{
    return (double)program_nonzeros(program) + program->rows.count + program->columns.count;
}

bool row_applies(const IntegerProgram *program, int row, const double *x)
{
    int condition = program->conditions.items[row];
    return condition == UNCONDITIONAL ||
           (condition & 1 ? x[condition / 2] <= 0 : x[condition / 2] >= 1);
}

IntList nearest_rows(Pool *pool, const Program *program, IntList seeds, int count)
{
    Pool *scratch = pool_new(pool);
    SparseMatrix columns = {.size = program->columns.count};
    while (sparse_pass(scratch, &columns)) {
        for (int i = 0; i < program->rows.count; i++) {
            for (int k = 0; k < program->rows.items[i].term_count; k++) {
                sparse_add(&columns, program->rows.items[i].terms[k].variable, i, 0);
            }
        }
    }
    bool *row_seen = NEW(scratch, bool, program->rows.count);
    bool *column_seen = NEW(scratch, bool, program->columns.count);
    IntList rows = {0};
    for (int s = 0; s < seeds.count && rows.count < count; s++) {
        if (!row_seen[seeds.items[s]]) {
            row_seen[seeds.items[s]] = true;
            PUSH(pool, rows, seeds.items[s]);
        }
    }
    for (int next = 0; next < rows.count && rows.count < count; next++) {
        Row row = program->rows.items[rows.items[next]];
        for (int k = 0; k < row.term_count; k++) {
            int j = row.terms[k].variable;
            for (int e = columns.starts[j]; !column_seen[j] && e < columns.starts[j + 1]; e++) {
                if (!row_seen[columns.indices[e]] && rows.count < count) {
                    row_seen[columns.indices[e]] = true;
                    PUSH(pool, rows, columns.indices[e]);
                }
            }
            column_seen[j] = true;
        }
    }
    pool_free(scratch);
    return rows;
}

Solution counted_solve(Pool *pool, const Program *program, double tolerance, Watch *watch)
{
    Solution solution = program_solve(pool, program, tolerance, watch);
    work_add(watch, SOLVE_WORK + ENTRY_WORK * program_size(program));
    return solution;
}

IntList rows_of_ray(Pool *pool, const Program *program, const Solution *solution)
{
    IntList rows = {0};
    for (int i = 0; i < program->rows.count; i++) {
        if (!solution->row_duals || solution->row_duals[i] != 0) {
            PUSH(pool, rows, i);
        }
    }
    return rows;
}
