/* A feasible x is optimal if
 *     f - bound <= allowed  and, by default, bound - f and Σ multiplier · violation <= allowed.
 * A tolerance that the user gives allows  tolerance · max(1, |f|). By default the 1 gives way to
 * the objective's own size where that is less:  Σ |∂f/∂x_j| · |x_j|, the change in f when each
 * variable changes by its own magnitude. That has the units of f, also where the optimum is 0. */
#include "certificate/gap.h"

#include "base/random.h"
#include "certificate/feasibility.h"
#include "certificate/point.h"
#include "linalg/sum.h"
#include "model/magnitudes.h"
#include "tolerances.h"

#include <math.h>

double allowed_gap(double tolerance, double value)
{
    return tolerance * fmax(1, fabs(value));
}

double allowed_violation_gap(double tolerance, double feasibility_tolerance, double least)
{
    bool absolute =
        tolerance != DEFAULT_GAP_TOLERANCE || feasibility_is_absolute(feasibility_tolerance);
    return fmin(allowed_gap(tolerance, least), absolute ? INFINITY : LEAST_VIOLATION_GAP * least);
}

/* A variable near 0 counts with its usual magnitude. One that rests on a bound of 0 adds nothing to
 * f, so its cost, which may be a huge penalty, must not excuse a gap in the other terms. */
static double extent(const Variable *variable, double x, double magnitude)
{
    if (variable->lower == 0 || variable->upper == 0) {
        magnitude =
            fmin(magnitude, fmax(10 * fabs(x) / DEFAULT_GAP_TOLERANCE, IDLE_EXTENT * magnitude));
    }
    return fmax(fabs(x), magnitude);
}

static double extent_at(GapRule *rule, const double *x, int j)
{
    if (!rule->magnitudes) {
        rule->magnitudes = variable_magnitudes(rule->pool, rule->model);
    }
    return extent(&rule->model->variables[j], x[j], rule->magnitudes[j]);
}

static double size_of_slopes(GapRule *rule, const double *x, TermList slopes)
{
    double size = 0;
    for (int k = 0; k < slopes.count; k++) {
        size += slopes.items[k].coefficient * extent_at(rule, x, slopes.items[k].variable);
    }
    return size;
}

/* At a minimum itself the slopes may all be 0, so this takes them a tolerance away. */
static double size_beside(GapRule *rule, const double *x)
{
    int count;
    const int *support = tape_support(rule->objective, &count);
    double *moved = COPY(rule->pool, double, x, rule->model->info.variable_count);
    Random random = {0};
    for (int k = 0; k < count; k++) {
        int j = support[k];
        double step = random_between(&random, 0.5, 1) * rule->tolerance * extent_at(rule, x, j);
        moved[j] += x[j] + step <= rule->model->variables[j].upper ? step : -step;
        moved[j] = fmax(moved[j], rule->model->variables[j].lower);
    }
    TermList slopes = slope_sizes(rule->pool, rule->objective, moved);
    double size = size_of_slopes(rule, x, slopes);
    pool_release(slopes.items);
    pool_release(moved);
    return size;
}

double allowed_gap_at(GapRule *rule, const double *x, double f)
{
    const Function *objective = &rule->model->objective;
    if (rule->tolerance != DEFAULT_GAP_TOLERANCE ||
        (!objective->curved && !objective->term_count)) {
        return allowed_gap(rule->tolerance, f);
    }
    if (!rule->objective) {
        rule->objective = tape_within(rule->pool, objective, rule->model);
    }
    TermList slopes = slope_sizes(rule->pool, rule->objective, x);
    double at_point = row_activity(slopes.items, slopes.count, x).size;
    double size = fmax(at_point, fabs(f)) < 1 ? size_of_slopes(rule, x, slopes) : at_point;
    if (fmax(size, fabs(f)) < 1 && objective->curved && !objective->curved->holds_oracle) {
        size = fmax(size, size_beside(rule, x));
    }
    pool_release(slopes.items);
    /* In large units, rounding alone can be more than the tolerance. */
    return fmax(rule->tolerance * fmax(fabs(f), fmin(1, size)),
                ROUNDING_RESIDUAL * at_point + DBL_MIN);
}

double gain_by_violation(Pool *pool, const Model *model, const Certificate *proof, const double *x)
{
    double *multipliers = side_multipliers(pool, model, proof), gain = 0;
    for (int k = 0; k < 2 * model->info.constraint_count; k++) {
        if (multipliers[k] > 0) {
            Member side = {SLT_CONSTRAINT, k % 2, k / 2, NAN};
            RoundedValue value = constraint_value(pool, model, side.index, x);
            double violation = fmax(sure_violation(model, side, value), 0);
            /* A feasible point misses by more only in a row of noise, whose price may be anything.
             */
            double size = fabs(member_limit(model, side)) + value.rounding / DBL_EPSILON;
            gain += violation <= RELATIVE_VIOLATION * size ? multipliers[k] * violation : 0;
        }
    }
    pool_release(multipliers);
    return gain;
}

double allowed_gain_at_touch(double tolerance, double allowed_gap)
{
    return allowed_gap / sqrt(tolerance);
}
