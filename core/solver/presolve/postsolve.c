/* Undoes the steps, last first. After each, the values and duals solve the program as it was before
 * that step. A Farkas ray is undone as the duals of a program with no costs, and an unbounded ray
 * as the point of a program whose finite sides and bounds are all 0. */
#include "linalg/sum.h"
#include "solver/presolve/workspace.h"

#include <math.h>

/* A sum that falls to this share of its terms is 0, and leads to no multiplier. */
static const double CANCELLED = 1e-13;

static double settled(Sum sum)
{
    return fabs((double)sum.value) <= CANCELLED * sum.size ? 0 : (double)sum.value;
}

static Sum saved_activity(const Reduction *work, SavedTerms terms, const double *values)
{
    return terms.count > 0 ? row_activity(work->saved.items + terms.first, terms.count, values)
                           : (Sum){0};
}

/* ---- Points ---- */

static double limit_for(double limit, bool is_ray)
{
    return is_ray && isfinite(limit) ? 0 : limit;
}

/* The value of the step's column that is nearest to `from` and satisfies the step's row. */
static double satisfy_row(const Reduction *work, const PresolveStep *step, const double *x,
                          double from, bool is_ray)
{
    Sum rest = saved_activity(work, step->row_terms, x);
    double ends[] = {limit_for(step->row_lower, is_ray), limit_for(step->row_upper, is_ray)};
    for (int end = 0; end < 2; end++) {
        long double left = ends[end] - rest.value;
        ends[end] =
            fabsl(left) <= PRESOLVE_ROUNDING * rest.size ? 0 : (double)(left / step->factor);
    }
    return fmin(fmax(from, ends[step->factor < 0]), ends[step->factor > 0]);
}

static double *undo_point(Pool *pool, const Reduction *work, const double *reduced, bool is_ray)
{
    double *x = NEW(pool, double, work->columns);
    for (int j = 0; j < work->reduced.columns.count; j++) {
        x[work->kept.items[j]] = reduced[j];
    }
    for (int k = work->steps.count - 1; k >= 0; k--) {
        const PresolveStep *step = &work->steps.items[k];
        if (step->kind == STEP_FIX) {
            x[step->column] = limit_for(step->lower, is_ray);
        } else if (step->kind == STEP_ABSORB) {
            x[step->column] = satisfy_row(work, step, x, x[step->column], is_ray);
        } else if (step->kind == STEP_SUBSTITUTE) {
            double bound = fabs(step->lower) <= fabs(step->upper) ? step->lower : step->upper;
            x[step->column] =
                satisfy_row(work, step, x, is_ray || isinf(bound) ? 0 : bound, is_ray);
        }
    }
    return x;
}

/* ---- Duals, by line ---- */

/* The products' part of the gradient. */
static Sum *curvature_at(Pool *pool, const Reduction *work, const double *x)
{
    Sum *gradient = NEW(pool, Sum, work->columns);
    for (int k = 0; x && k < work->original->products.count; k++) {
        Product product = work->original->products.items[k];
        sum_add(&gradient[product.first], product.coefficient * x[product.second]);
        sum_add(&gradient[product.second], product.coefficient * x[product.first]);
    }
    return gradient;
}

/* The forcing row takes the least dual that gives all its columns' duals the right signs. */
static void undo_force(const Reduction *work, const PresolveStep *step, double *duals)
{
    int first = step->row_terms.first, end = first + step->row_terms.count;
    const Term *terms = work->saved.items;
    double size = 0;
    for (int k = first; k < end; k++) {
        size = fmax(size, step->factor * duals[terms[k].variable] / terms[k].coefficient);
    }
    duals[step->row] = size > 0 ? step->factor * size : 0;
    for (int k = first; size > 0 && k < end; k++) {
        Sum left = {0};
        sum_add(&left, duals[terms[k].variable]);
        sum_add(&left, -duals[step->row] * terms[k].coefficient);
        duals[terms[k].variable] = settled(left);
    }
}

/* `gradient` is that of the step's column. */
static void undo_duals_of(const Reduction *work, const PresolveStep *step, Sum gradient,
                          double *duals)
{
    Sum used = saved_activity(work, step->column_terms, duals);
    Sum left = {gradient.value - used.value, gradient.size + used.size};
    if (step->kind == STEP_FIX) {
        duals[step->column] = settled(left);
    } else if (step->kind == STEP_SUBSTITUTE) {
        /* What was left of the row stood for the column's bounds. */
        duals[step->column] = -step->factor * duals[step->row];
        sum_add(&left, -duals[step->column]);
        duals[step->row] = settled(left) / step->factor;
    } else if (step->kind == STEP_MERGE && step->moved[duals[step->column] < 0]) {
        duals[step->row] = duals[step->column] / step->factor;
        duals[step->column] = 0;
    }
}

static double *undo_duals(Pool *pool, const Reduction *work, const double *row_duals,
                          const double *x, bool is_ray)
{
    const Program *reduced = &work->reduced;
    const int *kept = work->kept.items;
    double *duals = NEW(pool, double, work->size);
    Sum *curvature = curvature_at(pool, work, is_ray ? NULL : x);
    Sum *left = NEW(pool, Sum, reduced->columns.count);
    for (int j = 0; !is_ray && j < reduced->columns.count; j++) {
        left[j] = curvature[kept[j]];
        sum_add(&left[j], work->lines[kept[j]].cost);
    }
    for (int i = 0; i < reduced->rows.count; i++) {
        Row row = reduced->rows.items[i];
        duals[kept[reduced->columns.count + i]] = row_duals[i];
        combination_add(left, -row_duals[i], row.terms, row_duals[i] != 0 ? row.term_count : 0);
    }
    for (int j = 0; j < reduced->columns.count; j++) {
        duals[kept[j]] = settled(left[j]);
    }
    for (int k = work->steps.count - 1; k >= 0; k--) {
        const PresolveStep *step = &work->steps.items[k];
        if (step->kind == STEP_FORCE) {
            undo_force(work, step, duals);
        } else {
            Sum gradient = step->kind == STEP_FIX ? curvature[step->column] : (Sum){0};
            sum_add(&gradient, is_ray ? 0 : step->cost);
            undo_duals_of(work, step, gradient, duals);
        }
    }
    pool_release(curvature);
    pool_release(left);
    return duals;
}

Solution postsolve(Pool *pool, const Reduction *reduction, Solution reduced)
{
    Solution solution = {
        .outcome = reduced.outcome, .objective = NAN, .iterations = reduced.iterations};
    solution.x = reduced.x ? undo_point(pool, reduction, reduced.x, false) : NULL;
    solution.ray = reduced.ray ? undo_point(pool, reduction, reduced.ray, true) : NULL;
    if (reduced.row_duals) {
        solution.column_duals = undo_duals(pool, reduction, reduced.row_duals, solution.x,
                                           reduced.outcome == OUTCOME_INFEASIBLE);
        solution.row_duals = solution.column_duals + reduction->columns;
    }
    return solution;
}
