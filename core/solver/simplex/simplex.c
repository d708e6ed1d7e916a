/* The dual method shifts costs and the primal shifts bounds, against degeneracy and rounding. So
 * each is followed by the other, on the true program, until the basis is optimal for that. */
#include "base/guard.h"
#include "linalg/dense.h"
#include "solver/simplex/state.h"

#include <math.h>
#include <string.h>

static const double DEFAULT_TOLERANCE = 1e-7;
/* The method takes a few iterations for each row and column. Far more means that it cycles. */
enum { CYCLING_ITERATIONS = 10000, CYCLING_ITERATIONS_EACH = 20 };
enum { MOST_ROUNDS = 12 };
/* An answer is read from factors with at most so many updates. */
enum { TRUSTED_UPDATES = 30 };

static SparseMatrix by_columns(Pool *pool, const StandardForm *form)
{
    SparseMatrix rows = form->matrix, matrix = {.size = form->size};
    while (sparse_pass(pool, &matrix)) {
        for (int k = form->columns; k < form->size; k++) {
            for (int p = rows.starts[k]; p < rows.starts[k + 1]; p++) {
                if (rows.values[p] != 0) {
                    sparse_add(&matrix, rows.indices[p], k - form->columns, rows.values[p]);
                }
            }
            sparse_add(&matrix, k, k - form->columns, -1);
        }
    }
    return matrix;
}

Simplex *simplex_new(Pool *pool, const Program *program)
{
    program_validate(pool, program);
    Program linear = *program;
    linear.products.count = 0;
    StandardForm *form = standard_form_new(pool, &linear, true, NULL);
    int size = form->size, rows = program->rows.count;
    Simplex *simplex = NEW(pool, Simplex, 1);
    *simplex = (Simplex){
        .pool = pool,
        .form = form,
        .columns = form->columns,
        .rows = rows,
        .size = size,
        .matrix = by_columns(pool, form),
        .cost = NEW(pool, double, size),
        .lower = NEW(pool, double, size),
        .upper = NEW(pool, double, size),
        .x = NEW(pool, double, size),
        .reduced_costs = NEW(pool, double, size),
        .basic = NEW(pool, int, rows),
        .positions = NEW(pool, int, size),
        .moves = NEW(pool, unsigned char, size),
        .violations = NEW(pool, double, size),
        .weights = NEW(pool, double, size),
        .violators.items = NEW(pool, int, size),
        .listed = NEW(pool, bool, size),
        .column = sparse_vector_new(pool, rows),
        .inverse_row = sparse_vector_new(pool, rows),
        .row = sparse_vector_new(pool, size),
        .spare = sparse_vector_new(pool, rows),
        .breakpoints = NEW(pool, Breakpoint, size + 1),
    };
    for (int j = 0; j < size; j++) {
        simplex->positions[j] = j < form->columns ? NONE : j - form->columns;
    }
    for (int i = 0; i < rows; i++) {
        simplex->basic[i] = form->columns + i;
    }
    simplex->lu = lu_new(pool, simplex->matrix, rows, simplex->basic, &simplex->work);
    return simplex;
}

/* ---- Changes ---- */

void simplex_take_basis(Simplex *simplex, const Simplex *other)
{
    memcpy(simplex->basic, other->basic, simplex->rows * sizeof *simplex->basic);
    memcpy(simplex->positions, other->positions, simplex->size * sizeof *simplex->positions);
    memcpy(simplex->moves, other->moves, simplex->size * sizeof *simplex->moves);
    simplex->factorised = simplex->dual_weights = false;
    simplex->warm = other->warm;
}

static void require_change(int index, int count, bool sound)
{
    if (index < 0 || index >= count) {
        fail(SLT_ERROR_SOLVER, "a subproblem has no row or column %d", index);
    }
    if (!sound) {
        fail(SLT_ERROR_SOLVER, "a subproblem has a number that is not finite");
    }
}

static void set_limits(StandardForm *form, int index, double lower, double upper)
{
    form->lower[index] = lower / form->units[index];
    form->upper[index] = upper / form->units[index];
}

void simplex_set_row_sides(Simplex *simplex, int row, double lower, double upper)
{
    require_change(row, simplex->rows, !isnan(lower) && !isnan(upper));
    set_limits(simplex->form, simplex->columns + row, lower, upper);
}

void simplex_set_bounds(Simplex *simplex, int column, double lower, double upper)
{
    require_change(column, simplex->columns, !isnan(lower) && !isnan(upper));
    set_limits(simplex->form, column, lower, upper);
}

void simplex_set_cost(Simplex *simplex, int column, double cost)
{
    require_change(column, simplex->columns, isfinite(cost));
    StandardForm *form = simplex->form;
    form->cost[column] = cost * form->units[column] / form->objective_unit;
}

/* ---- Solving ---- */

/* Brings the geometric mean of the costs to about 1, which the tolerance assumes. */
static void scale_costs(StandardForm *form)
{
    double exponents = 0;
    int count = 0;
    for (int j = 0; j < form->columns; j++) {
        if (form->cost[j] != 0) {
            exponents += ilogb(form->cost[j]);
            count++;
        }
    }
    form_rescale(form, 1, exp2(exponents / fmax(count, 1)));
}

void begin_solve(Simplex *simplex, SimplexOptions options, Watch *watch)
{
    pool_free(simplex->results);
    simplex->results = NULL; /* in case the next line fails */
    simplex->results = pool_new(simplex->pool);
    if (options.iteration_limit <= 0) {
        options.iteration_limit =
            CYCLING_ITERATIONS + CYCLING_ITERATIONS_EACH * (long)simplex->size;
    }
    simplex->options = options;
    simplex->watch = watch;
    simplex->tolerance = options.tolerance > 0 ? options.tolerance : DEFAULT_TOLERANCE;
    simplex->iterations = 0;
    if (!options.resume) {
        simplex->paused = false;
        scale_costs(simplex->form);
    }
}

void remove_shifts(Simplex *simplex)
{
    size_t bytes = simplex->size * sizeof(double);
    memcpy(simplex->cost, simplex->form->cost, bytes);
    memcpy(simplex->lower, simplex->form->lower, bytes);
    memcpy(simplex->upper, simplex->form->upper, bytes);
    for (int j = 0; j < simplex->size; j++) {
        if (simplex->positions[j] == NONE) {
            place_variable(simplex, j, simplex->moves[j]);
        }
    }
}

static bool any_violation(const Simplex *simplex, double (*violation)(const Simplex *, int))
{
    for (int j = 0; j < simplex->size; j++) {
        if (violation(simplex, j) != 0) {
            return true;
        }
    }
    return false;
}

static Outcome alternate_methods(Simplex *simplex)
{
    int first_round = 0;
    if (simplex->paused) {
        PivotResult result = dual_pivots(simplex);
        simplex->paused = result == PIVOTS_STOPPED;
        if (result != PIVOTS_FINISHED) {
            return result == PIVOTS_RAY ? OUTCOME_INFEASIBLE : OUTCOME_UNKNOWN;
        }
        first_round = 1;
    }
    for (int round = first_round; round < MOST_ROUNDS; round++) {
        remove_shifts(simplex);
        if (factors_are_stale(simplex) ||
            (round > 0 && lu_update_count(simplex->lu) > TRUSTED_UPDATES)) {
            refactorise(simplex, false);
        }
        bool refine = simplex->options.refined && (round > 0 || simplex->warm);
        compute_values(simplex, refine);
        compute_reduced_costs(simplex, refine);
        bool feasible = !any_violation(simplex, primal_violation);
        if (feasible && !any_violation(simplex, dual_violation)) {
            return OUTCOME_OPTIMAL;
        }
        bool cold = round == 0 && !simplex->warm;
        bool primal = feasible && !cold;
        PivotResult result = primal ? primal_simplex(simplex) : dual_simplex(simplex, cold);
        if (result != PIVOTS_FINISHED) {
            return result == PIVOTS_STOPPED ? OUTCOME_UNKNOWN
                   : primal                 ? OUTCOME_UNBOUNDED
                                            : OUTCOME_INFEASIBLE;
        }
    }
    return OUTCOME_UNKNOWN;
}

static double *unscaled_columns(const Simplex *simplex)
{
    double *values = NEW(simplex->results, double, simplex->columns);
    for (int j = 0; j < simplex->columns; j++) {
        values[j] = simplex->x[j] * simplex->form->units[j];
    }
    return values;
}

/* A Farkas ray is the duals of a cost on the violated variable alone, less that cost. */
static void read_duals(Simplex *simplex, Solution *solution)
{
    const StandardForm *form = simplex->form;
    bool is_ray = solution->outcome == OUTCOME_INFEASIBLE;
    double unit = form->objective_unit;
    if (is_ray) {
        memset(simplex->cost, 0, simplex->size * sizeof(double));
        simplex->cost[simplex->ray_variable] = simplex->ray_sign;
        compute_reduced_costs(simplex, simplex->options.refined);
        simplex->reduced_costs[simplex->ray_variable] = -simplex->ray_sign;
        unit = form->units[simplex->ray_variable];
    }
    double *duals = NEW(simplex->results, double, simplex->size);
    for (int j = 0; j < simplex->size; j++) {
        /* A multiplier on a side that is not there was too small to pivot on. */
        double dual = simplex->reduced_costs[j];
        bool missing = is_ray && isinf(dual > 0 ? form->lower[j] : form->upper[j]);
        duals[j] = missing ? 0 : dual * unit / form->units[j];
    }
    solution->column_duals = duals;
    solution->row_duals = duals + simplex->columns;
}

static Solution read_solution(Simplex *simplex, Outcome outcome)
{
    Solution solution = {.outcome = outcome, .iterations = simplex->iterations};
    if (outcome == OUTCOME_UNBOUNDED || (outcome == OUTCOME_UNKNOWN && !simplex->paused)) {
        remove_shifts(simplex);
        compute_values(simplex, simplex->options.refined);
    }
    solution.x = unscaled_columns(simplex);
    solution.objective = simplex->form->objective_unit *
                         dense_dot(simplex->form->cost, simplex->x, simplex->columns);
    if (outcome == OUTCOME_UNBOUNDED) {
        memset(simplex->x, 0, simplex->size * sizeof(double));
        simplex->x[simplex->ray_variable] = simplex->ray_sign;
        compute_values(simplex, simplex->options.refined);
        solution.ray = unscaled_columns(simplex);
    } else if (outcome != OUTCOME_UNKNOWN) {
        read_duals(simplex, &solution);
    }
    return solution;
}

Solution simplex_solve(Simplex *simplex, SimplexOptions options, Watch *watch)
{
    for (int j = 0; j < simplex->size; j++) {
        if (sides_cross(simplex->form->lower[j], simplex->form->upper[j])) {
            return (Solution){.outcome = OUTCOME_INFEASIBLE, .objective = NAN};
        }
    }
    if (watch_stopped(watch, "solving")) {
        return (Solution){.objective = NAN};
    }
    begin_solve(simplex, options, watch);
    Outcome outcome = alternate_methods(simplex);
    simplex->warm |= outcome != OUTCOME_UNKNOWN;
    return read_solution(simplex, outcome);
}

double simplex_work(const Simplex *simplex)
{
    return simplex->work;
}
