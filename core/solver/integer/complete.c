#include "solver/integer/complete.h"

#include "linalg/sum.h"

/* Adds up the completion's rows as  Σ -y·a·x <= Σ -y·side,  with each continuous column at the
 * bound that helps most. */
static void add_benders_cut(Pool *pool, const IntegerProgram *program, const double *multipliers,
                            Completion *completion)
{
    const Program *relaxation = &program->relaxation;
    Sum *sums = NEW(pool, Sum, relaxation->columns.count);
    for (int r = 0; r < completion->rows.count; r++) {
        Row row = relaxation->rows.items[completion->rows.items[r]];
        combination_add(sums, -multipliers[r], row.terms, row.term_count);
        completion->limit -= multipliers[r] * (multipliers[r] > 0 ? row.lower : row.upper);
    }
    for (int j = 0; j < relaxation->columns.count; j++) {
        double coefficient = (double)sums[j].value;
        double bound = coefficient > 0 ? relaxation->columns.items[j].lower
                                       : relaxation->columns.items[j].upper;
        if (coefficient != 0 && program->integer.items[j]) {
            PUSH(pool, completion->terms, (Term){j, coefficient});
        } else if (coefficient != 0 && isfinite(bound)) {
            completion->limit -= coefficient * bound;
        }
    }
    completion->outcome = OUTCOME_INFEASIBLE;
}

/* The row in its continuous columns, by their `numbers`. */
static Row continuous_part(Pool *pool, const IntegerProgram *program, Row row, const int *numbers,
                           const double *x, Sum *fixed)
{
    TermList terms = {0};
    for (int k = 0; k < row.term_count; k++) {
        Term term = row.terms[k];
        if (program->integer.items[term.variable]) {
            sum_add(fixed, (long double)term.coefficient * x[term.variable]);
        } else {
            PUSH(pool, terms, (Term){numbers[term.variable], term.coefficient});
        }
    }
    return (Row){(double)(row.lower - fixed->value), (double)(row.upper - fixed->value),
                 terms.count, terms.items};
}

Completion complete_point(Pool *pool, const IntegerProgram *program, const double *values,
                          Watch *watch)
{
    const Program *relaxation = &program->relaxation;
    int count = relaxation->columns.count;
    Completion completion = {0};
    Program rest = {.pool = pool};
    int *origins = NEW(pool, int, relaxation->rows.count);
    int *numbers = NEW(pool, int, count);
    double *x = NEW(pool, double, count);
    for (int j = 0; j < count; j++) {
        Column column = relaxation->columns.items[j];
        x[j] = round(values[j]);
        if (!program->integer.items[j]) {
            numbers[j] = program_add_column(&rest, column.lower, column.upper, column.cost);
        }
    }
    work_add(watch, 5 * program_size(relaxation));
    for (int i = 0; i < relaxation->rows.count; i++) {
        if (!row_applies(program, i, x)) {
            continue;
        }
        Row whole = relaxation->rows.items[i];
        Sum fixed = {0};
        Row row = continuous_part(pool, program, whole, numbers, x, &fixed);
        if (row.term_count > 0) {
            origins[program_add_row(&rest, row.lower, row.upper, row.terms, row.term_count)] = i;
        } else if (activity_violation(fixed, whole.lower, whole.upper) > program->tolerance) {
            PUSH(pool, completion.rows, i);
            add_benders_cut(pool, program, &(double){row.lower > 0 ? 1 : -1}, &completion);
            return completion;
        }
    }
    Solution solution = {.outcome = OUTCOME_OPTIMAL};
    if (rest.columns.count > 0) {
        solution = counted_solve(pool, &rest, program->tolerance, watch);
    }
    if (solution.outcome == OUTCOME_INFEASIBLE && solution.row_duals) {
        IntList used = rows_of_ray(pool, &rest, &solution);
        double *multipliers = NEW(pool, double, used.count);
        for (int r = 0; r < used.count; r++) {
            multipliers[r] = solution.row_duals[used.items[r]];
            PUSH(pool, completion.rows, origins[used.items[r]]);
        }
        add_benders_cut(pool, program, multipliers, &completion);
    } else if (solution.outcome == OUTCOME_OPTIMAL || solution.outcome == OUTCOME_UNBOUNDED) {
        for (int j = 0; j < count; j++) {
            x[j] = program->integer.items[j] || !solution.x ? x[j] : solution.x[numbers[j]];
            completion.objective += relaxation->columns.items[j].cost * x[j];
        }
        completion.outcome = solution.outcome;
        completion.x = x;
    }
    return completion;
}
