/* The primal simplex method with Devex pricing (Harris, 1973). A variable whose reduced cost has
 * the wrong sign enters, and moves until a basic one meets a bound. It has no phase 1, since the
 * dual method finds a feasible basis. */
#include "solver/simplex/state.h"

#include <math.h>

static const double LEAST_PIVOT = 1e-7, LEAST_FRESH_PIVOT = 1e-9, LAST_RESORT_PIVOT = 1e-12;
/* After so many degenerate pivots, the basic variables' bounds move out by this many tolerances. */
enum { MOST_STALLED = 50 };
static const double PERTURBATION = 5;
/* Devex starts again when a weight has grown to this. */
static const double LARGEST_WEIGHT = 1e8;

static void perturb_bounds(Simplex *simplex)
{
    for (int i = 0; i < simplex->rows; i++) {
        int j = simplex->basic[i];
        double size = PERTURBATION * simplex->tolerance * random_between(&simplex->random, 1, 2);
        if (simplex->lower[j] < simplex->upper[j]) {
            simplex->lower[j] -= size * (1 + fabs(simplex->x[j]));
            simplex->upper[j] += size * (1 + fabs(simplex->x[j]));
        }
    }
    simplex->stalled = 0;
}

/* Widens the bounds to take in a value that rounding or Harris's test has let past them. */
static void shift_bounds(Simplex *simplex, int j)
{
    simplex->lower[j] = fmin(simplex->lower[j], simplex->x[j]);
    simplex->upper[j] = fmax(simplex->upper[j], simplex->x[j]);
}

static void recompute(Simplex *simplex)
{
    compute_values(simplex, false);
    compute_reduced_costs(simplex, false);
    for (int j = 0; j < simplex->size; j++) {
        if (primal_violation(simplex, j) != 0) {
            shift_bounds(simplex, j);
        }
        set_violation(simplex, j, dual_violation(simplex, j));
    }
}

int primal_breakpoints(Simplex *simplex, double sign, double least_pivot)
{
    const SparseVector *column = &simplex->column;
    int count = 0;
    for (int k = 0; k < column->count; k++) {
        int i = column->indices[k], j = simplex->basic[i];
        double fall = sign * column->values[i];
        double slack =
            fall > 0 ? simplex->x[j] - simplex->lower[j] : simplex->upper[j] - simplex->x[j];
        simplex->breakpoints[count] = (Breakpoint){j, slack, fabs(fall)};
        count += (fabs(fall) > least_pivot) & (slack < INFINITY);
    }
    simplex->work += 6.0 * column->count;
    return count;
}

void take_primal_step(Simplex *simplex, int entering, double step)
{
    const SparseVector *column = &simplex->column;
    for (int k = 0; step != 0 && k < column->count; k++) {
        simplex->x[simplex->basic[column->indices[k]]] -= step * column->values[column->indices[k]];
    }
    simplex->x[entering] += step;
}

static void update_prices(Simplex *simplex, int entering, int leaving)
{
    const SparseVector *row = &simplex->row;
    double pivot = simplex->column.values[simplex->positions[leaving]];
    double scale = simplex->weights[entering] / (pivot * pivot);
    take_dual_step(simplex, leaving, simplex->reduced_costs[entering] / pivot);
    simplex->reduced_costs[entering] = 0;
    for (int k = 0; k < row->count; k++) {
        int j = row->indices[k];
        double weight = row->values[j] * row->values[j] * scale;
        simplex->weights[j] = weight > simplex->weights[j] ? weight : simplex->weights[j];
        set_violation(simplex, j, dual_violation(simplex, j));
    }
    simplex->weights[leaving] = fmax(scale, 1);
    simplex->work += 3.0 * row->count;
    if (scale > LARGEST_WEIGHT) {
        reset_weights(simplex, false);
    }
}

static PivotResult primal_pivot(Simplex *simplex)
{
    int entering = price(simplex);
    if (entering == NONE) {
        return PIVOTS_FINISHED;
    }
    compute_column(simplex, entering);
    bool fresh = lu_update_count(simplex->lu) == 0;
    double sign = simplex->reduced_costs[entering] < 0 ? 1 : -1;
    double room = sign > 0 ? simplex->upper[entering] - simplex->x[entering]
                           : simplex->x[entering] - simplex->lower[entering];
    int count = primal_breakpoints(simplex, sign, fresh ? LEAST_FRESH_PIVOT : LEAST_PIVOT);
    const Breakpoint *chosen = harris_ratio_test(simplex, count, room);
    if (!chosen && fresh && simplex->tolerance <= LEAST_FRESH_PIVOT) {
        count = primal_breakpoints(simplex, sign, LAST_RESORT_PIVOT);
        chosen = harris_ratio_test(simplex, count, room);
    }
    if (!chosen && isinf(room)) {
        simplex->ray_variable = entering;
        simplex->ray_sign = sign;
        simplex->factorised = fresh;
        return fresh ? PIVOTS_RAY : PIVOTS_GO_ON;
    }
    if (!chosen) {
        take_primal_step(simplex, entering, sign * room);
        place_variable(simplex, entering, sign > 0 ? FALLS : RISES);
        set_violation(simplex, entering, 0);
        simplex->iterations++;
        return PIVOTS_GO_ON;
    }
    int leaving = chosen->index;
    compute_inverse_row(simplex, leaving);
    if (!pivot_is_accurate(simplex, entering, leaving)) {
        simplex->factorised = false;
        return fresh ? PIVOTS_STOPPED : PIVOTS_GO_ON;
    }
    compute_row(simplex);
    double step = fmax(chosen->slack, 0) / chosen->pivot;
    bool falls = sign * simplex->column.values[simplex->positions[leaving]] > 0;
    simplex->stalled = chosen->slack > simplex->tolerance ? 0 : simplex->stalled + 1;
    take_primal_step(simplex, entering, sign * step);
    if (chosen->slack < 0) {
        bool fixed = simplex->lower[leaving] == simplex->upper[leaving];
        shift_bounds(simplex, leaving);
        if (fixed) {
            simplex->lower[leaving] = simplex->upper[leaving] = simplex->x[leaving];
        }
    }
    update_prices(simplex, entering, leaving);
    exchange(simplex, entering, leaving, 0);
    place_variable(simplex, leaving, falls ? RISES : FALLS);
    set_violation(simplex, leaving, dual_violation(simplex, leaving));
    return isfinite(step) ? PIVOTS_GO_ON : PIVOTS_STOPPED;
}

PivotResult primal_simplex(Simplex *simplex)
{
    reset_weights(simplex, false);
    simplex->stalled = 0;
    for (int j = 0; j < simplex->size; j++) {
        set_violation(simplex, j, dual_violation(simplex, j));
    }
    PivotResult result = PIVOTS_GO_ON;
    while (result == PIVOTS_GO_ON) {
        if (factors_are_stale(simplex)) {
            refactorise(simplex, false);
            recompute(simplex);
        }
        if (simplex->stalled > MOST_STALLED) {
            perturb_bounds(simplex);
        }
        result = must_stop(simplex) ? PIVOTS_STOPPED : primal_pivot(simplex);
    }
    return result;
}
