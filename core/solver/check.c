#include "solver/check.h"

#include "linalg/sum.h"
#include "tolerances.h"

#include <string.h>

/* Duals and rays are tried without the entries that are below these shares of their largest. */
static const double DROPPED_SHARES[] = {0, 1e-18, 1e-15, 1e-12, 1e-9};

static double share(double part, double allowed)
{
    return part <= 0 ? 0 : part / allowed;
}

/* What is left of a sum that has to cancel, as a multiple of what a proof may leave. */
static double cancellation_error(Sum sum)
{
    return share(fabs((double)sum.value), CANCELLATION_TOLERANCE * sum.size);
}

double program_violation(const Program *program, const double *x)
{
    double worst = 0;
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        Sum activity = row_activity(row.terms, row.term_count, x);
        worst = fmax(worst, activity_violation(activity, row.lower, row.upper));
    }
    return worst;
}

/* Adds the gradient of the products at x. */
static void add_curvature(const Program *program, const double *x, Sum *gradient)
{
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        sum_add(&gradient[product.first], product.coefficient * x[product.second]);
        sum_add(&gradient[product.second], product.coefficient * x[product.first]);
    }
}

static void clamp_point(const Program *program, Solution *solution)
{
    double *x = solution->x;
    solution->objective = 0;
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        x[j] = fmin(fmax(x[j], column.lower), column.upper);
        solution->objective += column.cost * x[j];
    }
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        solution->objective += product.coefficient * x[product.first] * x[product.second];
    }
}

static double active_side(double dual, double lower, double upper)
{
    return dual > 0 ? lower : upper;
}

/* Takes Aᵀy from the gradient, which leaves the columns' duals. Returns the error of those that
 * have no bound to rest on, and sets them to 0. Each multiplier may be off by the noise. */
static double balance(const Program *program, Solution *solution, Sum *gradient, double noise)
{
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        if (isinf(active_side(solution->row_duals[i], row.lower, row.upper))) {
            solution->row_duals[i] = 0;
        }
        double dual = solution->row_duals[i];
        combination_add(gradient, -dual, row.terms, dual != 0 ? row.term_count : 0);
        for (int k = 0; dual != 0 && noise > 0 && k < row.term_count; k++) {
            gradient[row.terms[k].variable].size +=
                noise / SOLVER_RESIDUAL * fabs(row.terms[k].coefficient);
        }
    }
    double error = 0;
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        double dual = (double)gradient[j].value;
        if (isinf(active_side(dual, column.lower, column.upper))) {
            error = fmax(error, cancellation_error(gradient[j]));
            dual = 0;
        }
        solution->column_duals[j] = dual;
    }
    return error;
}

/* A column that only tiny duals touch cannot cancel, so ever more of them are dropped. If that does
 * not help, all are kept and held to SOLVER_RESIDUAL, and the answer counts as doubtful. */
static double settle_duals(Pool *pool, const Program *program, Solution *solution, Sum *gradient)
{
    int columns = program->columns.count;
    const Sum *plain = COPY(pool, Sum, gradient, columns);
    const double *given = COPY(pool, double, solution->row_duals, program->rows.count);
    double most = largest_entry(given, program->rows.count), error = INFINITY;
    for (int k = 0; isfinite(most) && error > 1 && k <= LENGTH(DROPPED_SHARES); k++) {
        bool forgiving = k == LENGTH(DROPPED_SHARES);
        drop_small_entries(solution->row_duals, given, program->rows.count,
                           forgiving ? 0 : DROPPED_SHARES[k]);
        memcpy(gradient, plain, columns * sizeof *plain);
        error = balance(program, solution, gradient, forgiving ? ROUNDING_RESIDUAL * most : 0);
        if (forgiving) {
            error = DOUBTFUL_ERROR +
                    (1 - DOUBTFUL_ERROR) * error * CANCELLATION_TOLERANCE / SOLVER_RESIDUAL;
        }
    }
    return error;
}

/* The duality gap is Σ dual · (value − active side), over rows and columns. */
static double optimality_error(Pool *pool, const Program *program, Solution *solution)
{
    const double *x = solution->x;
    Sum *gradient = NEW(pool, Sum, program->columns.count);
    for (int j = 0; j < program->columns.count; j++) {
        sum_add(&gradient[j], program->columns.items[j].cost);
    }
    add_curvature(program, x, gradient);
    /* Far out along a flat direction, rounding hides the objective itself. */
    double rounding = 0;
    for (int j = 0; j < program->columns.count; j++) {
        rounding += DBL_EPSILON * gradient[j].size * fabs(x[j]);
    }
    double error = settle_duals(pool, program, solution, gradient), gap = 0;
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        double dual = solution->row_duals[i];
        if (dual != 0) {
            double activity = (double)row_activity(row.terms, row.term_count, x).value;
            gap += dual * (activity - active_side(dual, row.lower, row.upper));
        }
    }
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        double dual = solution->column_duals[j];
        gap += dual != 0 ? dual * (x[j] - active_side(dual, column.lower, column.upper))
                         : fabs((double)gradient[j].value * x[j]);
    }
    double allowed = SOLVER_GAP_TOLERANCE * fmax(1, fabs(solution->objective));
    if (!isfinite(gap) || !isfinite(allowed)) {
        return INFINITY;
    }
    /* A point that uses its tolerance can lie below the bound. It passes, but nearer is better. */
    double below = share(-gap, allowed - gap);
    return fmax(fmax(error, below), share(fmax(gap, 0) + rounding, allowed));
}

/* Aᵀy + z = 0, while the sides that y and z rest on sum to more than 0. */
static double farkas_error(Pool *pool, const Program *program, Solution *solution)
{
    Sum *left = NEW(pool, Sum, program->columns.count);
    double error = settle_duals(pool, program, solution, left);
    Sum excess = {0};
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        double dual = solution->row_duals[i];
        sum_add(&excess, dual != 0 ? dual * active_side(dual, row.lower, row.upper) : 0);
    }
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        double dual = solution->column_duals[j];
        sum_add(&excess, dual != 0 ? dual * active_side(dual, column.lower, column.upper)
                                   : -fabsl(left[j].value) *
                                         fmax(1, solution->x ? fabs(solution->x[j]) : 0));
    }
    return excess.value > SURE_EXCESS * excess.size ? error : INFINITY;
}

/* Along the ray the cost falls, the products stay flat, and no side comes nearer. */
static double ray_error_above(Pool *pool, const Program *program, double *ray, double dropped_share)
{
    int count = program->columns.count;
    double error = 0;
    drop_small_entries(ray, ray, count, dropped_share);
    Sum slope = {0};
    for (int j = 0; j < count; j++) {
        Column column = program->columns.items[j];
        if (isfinite(ray[j] > 0 ? column.upper : column.lower)) {
            ray[j] = 0;
        }
        sum_add(&slope, column.cost * ray[j]);
    }
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        Sum drift = row_activity(row.terms, row.term_count, ray);
        if (isfinite(drift.value > 0 ? row.upper : row.lower)) {
            error = fmax(error, cancellation_error(drift));
        }
    }
    Sum *curvature = NEW(pool, Sum, count);
    add_curvature(program, ray, curvature);
    for (int j = 0; j < count; j++) {
        error = fmax(error, cancellation_error(curvature[j]));
    }
    return slope.value < -SOLVER_RESIDUAL * slope.size ? error : INFINITY;
}

static double ray_error(Pool *pool, const Program *program, double *ray)
{
    double error = INFINITY;
    for (int k = 0; error > 1 && k < LENGTH(DROPPED_SHARES); k++) {
        error = ray_error_above(pool, program, ray, DROPPED_SHARES[k]);
    }
    return error;
}

static double error_of(Pool *pool, const Program *program, Solution *solution, double tolerance)
{
    if (solution->x && isinf(largest_entry(solution->x, program->columns.count))) {
        solution->x = NULL;
    }
    if (solution->x) {
        clamp_point(program, solution);
    }
    if (solution->outcome == OUTCOME_INFEASIBLE) {
        return solution->row_duals ? farkas_error(pool, program, solution) : INFINITY;
    }
    if (solution->outcome == OUTCOME_UNKNOWN || !solution->x) {
        return INFINITY;
    }
    return fmax(share(program_violation(program, solution->x), tolerance),
                solution->outcome == OUTCOME_OPTIMAL ? optimality_error(pool, program, solution)
                                                     : ray_error(pool, program, solution->ray));
}

double solution_error(Pool *pool, const Program *program, Solution *solution,
                      double feasibility_tolerance)
{
    Pool *scratch = pool_new(pool);
    double error = error_of(scratch, program, solution, feasibility_tolerance);
    pool_free(scratch);
    return error;
}

static double *copy_if_any(Pool *pool, const double *values, int count)
{
    return values ? COPY(pool, double, values, count) : NULL;
}

Solution solution_copy(Pool *pool, const Program *program, Solution solution)
{
    solution.x = copy_if_any(pool, solution.x, program->columns.count);
    solution.row_duals = copy_if_any(pool, solution.row_duals, program->rows.count);
    solution.column_duals = copy_if_any(pool, solution.column_duals, program->columns.count);
    solution.ray = copy_if_any(pool, solution.ray, program->columns.count);
    return solution;
}
