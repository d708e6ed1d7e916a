#include "method/bundle/quadratic.h"

#include "base/random.h"
#include "method/bundle/problem.h"
#include "solver/active_set/active_set.h"
#include "solver/check.h"
#include "solver/interior/interior.h"

#include <math.h>

/* The estimates count multiplications. Below the first figure the active-set solver is taken in any
 * case, for its accuracy; above the second it is not even a last resort. */
static const double SMALL_WORK = 3e6, MOST_WORK = 5e8;
/* What an interior-point solve costs in the same units, besides its factorisations. */
static const double INTERIOR_WORK_PER_LINE = 1e4, INTERIOR_WORK_PER_ENTRY = 500,
                    INTERIOR_FACTORISATIONS = 30;
static const double PRECISIONS_PER_UNIT = 1e6, OFFSET_SHARE = 0.01;
/* A step may have this many times the error that a proof may. */
static const double STEP_ERROR_FACTOR = 1e4;
/* Rows are solved to a small share of the user's tolerance, since their errors add up. */
static const double TOLERANCE_SHARE = 0.01;

typedef struct ProgramSize {
    double curved, epigraphs; /* columns with and without a square */
    double bounded, equalities, inequalities;
    double nonzeros, envelope;
} ProgramSize;

static ProgramSize measure(Pool *pool, const Program *program)
{
    ProgramSize size = {0};
    int *widths = NEW(pool, int, program->columns.count);
    for (int i = 0; i < program->products.count; i++) {
        Product product = program->products.items[i];
        int width = product.second - product.first + 1;
        widths[product.second] = width > widths[product.second] ? width : widths[product.second];
    }
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        *(widths[j] > 0 ? &size.curved : &size.epigraphs) += 1;
        size.bounded += isfinite(column.lower) || isfinite(column.upper);
        size.envelope += widths[j];
    }
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        *(row.lower == row.upper ? &size.equalities : &size.inequalities) += 1;
        size.nonzeros += row.term_count;
    }
    pool_release(widths);
    return size;
}

static double active_set_work(ProgramSize size, double products)
{
    double n = size.curved;
    double active = fmin(n, size.equalities + (size.inequalities + size.bounded) / 3);
    double iterations = (active + size.epigraphs) / 2;
    return size.envelope * size.envelope / (2 * fmax(n, 1)) +
           active * (n * active + size.envelope) +
           iterations * (4 * n * active + 4 * size.envelope + 4 * products + 2 * size.nonzeros);
}

/* The interior-point solver takes its units from the sides, which at a feasible centre are mere
 * rounding errors; and it closes the gap to a share of max(1, |objective|). So it gets the program
 * in x + offsets, with the objective divided by `unit`. */
static Program restated(Pool *pool, const Program *program, const double *offsets, double unit)
{
    Program copy = *program;
    Column *columns = copy.columns.items =
        COPY(pool, Column, program->columns.items, program->columns.count);
    copy.rows.items = COPY(pool, Row, program->rows.items, program->rows.count);
    copy.products.items = COPY(pool, Product, program->products.items, program->products.count);
    for (int j = 0; j < copy.columns.count; j++) {
        columns[j] = (Column){columns[j].lower + offsets[j], columns[j].upper + offsets[j],
                              columns[j].cost / unit};
    }
    for (int i = 0; i < copy.products.count; i++) {
        Product *product = &copy.products.items[i];
        product->coefficient /= unit;
        columns[product->first].cost -= product->coefficient * offsets[product->second];
        columns[product->second].cost -= product->coefficient * offsets[product->first];
    }
    for (int i = 0; i < copy.rows.count; i++) {
        Row *row = &copy.rows.items[i];
        double shift = (double)row_activity(row->terms, row->term_count, offsets).value;
        row->lower += shift;
        row->upper += shift;
    }
    return copy;
}

static Solution solve_sparse(Pool *pool, const Program *program, Accuracy accuracy,
                             double most_work, Watch *watch)
{
    double unit = accuracy.precision > 0 ? accuracy.precision * PRECISIONS_PER_UNIT : 1;
    double *offsets = NEW(pool, double, program->columns.count);
    Random random = {1};
    for (int j = 0; j < accuracy.scale_count; j++) {
        offsets[j] = OFFSET_SHARE * accuracy.scales[j] * random_between(&random, -1, 1);
    }
    Program scaled = restated(pool, program, offsets, unit);
    Solution best = {.outcome = OUTCOME_UNKNOWN};
    double tolerance = TOLERANCE_SHARE * accuracy.feasibility;
    for (int attempt = 0;
         attempt < INTERIOR_ATTEMPTS && !best.row_duals && !program_crossed(program); attempt++) {
        Solution solution = interior_solve(
            pool, &scaled,
            (InteriorOptions){tolerance, attempt, most_work, .nothing_on_stop = true}, watch);
        double error = 0;
        if (solution.outcome == OUTCOME_UNKNOWN) {
            solution.outcome = OUTCOME_OPTIMAL;
            error =
                solution.row_duals ? solution_error(pool, &scaled, &solution, tolerance) : INFINITY;
        }
        best.iterations += solution.iterations;
        if (error <= STEP_ERROR_FACTOR) {
            best = solution;
        } else if (solution.iterations == 0) {
            break;
        }
    }
    for (int i = 0; best.row_duals && i < program->rows.count; i++) {
        best.row_duals[i] *= unit;
    }
    for (int j = 0; best.row_duals && j < program->columns.count; j++) {
        best.column_duals[j] *= unit;
    }
    for (int j = 0; best.x && j < accuracy.scale_count; j++) {
        Column own = program->columns.items[j], seen = scaled.columns.items[j];
        best.x[j] = best.x[j] == seen.lower   ? own.lower
                    : best.x[j] == seen.upper ? own.upper
                                              : best.x[j] - offsets[j];
    }
    return best;
}

Solution quadratic_solve(Pool *pool, const Program *program, const Solution *warm,
                         Accuracy accuracy, Watch *watch)
{
    ProgramSize size = measure(pool, program);
    double work = active_set_work(size, program->products.count);
    double overhead = INTERIOR_WORK_PER_LINE * (program->columns.count + program->rows.count) +
                      INTERIOR_WORK_PER_ENTRY * (size.nonzeros + program->products.count);
    bool dense_first = work <= fmax(SMALL_WORK, overhead), dense_too = work <= MOST_WORK;
    Solution solution = {.outcome = OUTCOME_UNKNOWN};
    if (!dense_first) {
        /* It declines at once if its factors would fill in so much that it must be the slower. */
        solution = solve_sparse(pool, program, accuracy,
                                (work - overhead) / INTERIOR_FACTORISATIONS, watch);
        dense_too = dense_too || solution.iterations == 0;
    }
    if (solution.outcome == OUTCOME_UNKNOWN && dense_too) {
        solution =
            active_set_solve(pool, program, warm, TOLERANCE_SHARE * accuracy.feasibility, watch);
    }
    if (solution.outcome == OUTCOME_UNKNOWN && dense_first) {
        solution = solve_sparse(pool, program, accuracy, INFINITY, watch);
    }
    return solution;
}
