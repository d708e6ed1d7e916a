/* The dual simplex method (Koberstein, 2005), with dual steepest-edge pricing (Forrest and
 * Goldfarb, 1992) and the long-step, or bound-flipping, ratio test (Fourer, 1994). A basic variable
 * that violates a bound leaves, and the duals move until another's reduced cost is 0. */
#include "solver/simplex/state.h"

#include <math.h>
#include <stdlib.h>

/* Pivots must exceed these: with updated factors, with fresh ones, and to deny a Farkas ray. */
static const double LEAST_PIVOT = 1e-7, LEAST_FRESH_PIVOT = 1e-9, LAST_RESORT_PIVOT = 1e-11;
/* The rounding error of the row's entries, as a share of the length of its row of B⁻¹. */
static const double ROW_NOISE = 1e-14;
/* A long step is cut short for a pivot that is this share of the largest that it passed. */
static const double GOOD_PIVOT_SHARE = 0.1;
/* Costs are perturbed by this many tolerances, at the start or after so many degenerate pivots. */
static const double PERTURBATION = 5;
enum { MOST_STALLED = 50 };
/* A weight that was below this share of its true value made a false choice. */
static const double WEIGHT_ERROR = 0.25, LEAST_WEIGHT = 1e-4;
/* The bound of a free variable in phase 1, which makes it enter the basis early. */
static const double FREE_BOX = 1000;
/* The search for the end of a long step widens by this factor. */
static const double WIDENING = 8;

static bool is_boxed(const Simplex *simplex, int j)
{
    return is_near(simplex->lower[j]) && is_near(simplex->upper[j]);
}

static void shift_cost(Simplex *simplex, int j, double amount)
{
    simplex->cost[j] += amount;
    simplex->reduced_costs[j] += amount;
}

static double random_margin(Simplex *simplex)
{
    return simplex->tolerance * random_between(&simplex->random, 1, 2);
}

/* Moves the nonbasic reduced costs away from 0, which breaks ties in the ratio test. */
static void perturb_costs(Simplex *simplex)
{
    for (int j = 0; j < simplex->size; j++) {
        if (simplex->moves[j] == RISES || simplex->moves[j] == FALLS) {
            double size = PERTURBATION * random_margin(simplex) * (1 + fabs(simplex->cost[j]));
            shift_cost(simplex, j, simplex->moves[j] == RISES ? size : -size);
        }
    }
    simplex->stalled = 0;
}

/* Puts boxed variables on the bound that suits their reduced costs. Returns how many others have a
 * reduced cost of the wrong sign; with `shift`, their costs are changed to suit. */
static int make_dual_feasible(Simplex *simplex, bool shift)
{
    int count = 0;
    for (int j = 0; j < simplex->size; j++) {
        double violation = dual_violation(simplex, j);
        if (violation != 0 && is_boxed(simplex, j)) {
            place_variable(simplex, j, violation > 0 ? RISES : FALLS);
        } else if (violation != 0) {
            count++;
            if (shift) {
                double margin = simplex->moves[j] == EITHER_WAY ? 0 : random_margin(simplex);
                shift_cost(simplex, j, -violation - copysign(margin, violation));
            }
        }
    }
    return count;
}

void prepare_dual_pivots(Simplex *simplex)
{
    compute_reduced_costs(simplex, false);
    make_dual_feasible(simplex, true);
    compute_values(simplex, false);
    for (int j = 0; j < simplex->size; j++) {
        set_violation(simplex, j, simplex->positions[j] == NONE ? 0 : primal_violation(simplex, j));
    }
}

/* ---- The ratio test ---- */

int dual_breakpoints(Simplex *simplex, double sign, double least_pivot)
{
    const SparseVector *row = &simplex->row;
    int count = 0;
    for (int k = 0; k < row->count; k++) {
        int j = row->indices[k];
        double entry = sign * row->values[j], way = copysign(1, entry);
        simplex->breakpoints[count] = (Breakpoint){j, way * simplex->reduced_costs[j], fabs(entry)};
        count += (simplex->moves[j] >> (entry < 0)) & (fabs(entry) > least_pivot);
    }
    return count;
}

/* By how much the leaving variable's violation falls if this one goes to its other bound. */
static double flip_gain(const Simplex *simplex, Breakpoint point)
{
    return simplex->moves[point.index] == EITHER_WAY
               ? INFINITY
               : point.pivot * (simplex->upper[point.index] - simplex->lower[point.index]);
}

/* Brings to the front the nearest breakpoints, enough to use up the violation, and counts them. */
static int gather_nearest(Simplex *simplex, int count, double violation)
{
    Breakpoint *points = simplex->breakpoints;
    int taken = 0;
    for (double reach = 0; taken < count && violation > 0; reach *= WIDENING) {
        double nearest = INFINITY;
        for (int k = taken; k < count; k++) {
            if (points[k].slack + simplex->tolerance < nearest * points[k].pivot) {
                nearest = (points[k].slack + simplex->tolerance) / points[k].pivot;
            }
        }
        reach = fmax(reach, nearest);
        simplex->work += 2.0 * (count - taken);
        for (int k = taken; k < count; k++) {
            if (!(points[k].slack > reach * points[k].pivot)) {
                Breakpoint point = points[k];
                points[k] = points[taken];
                points[taken++] = point;
                violation -= flip_gain(simplex, point);
            }
        }
        reach = fmax(reach, simplex->tolerance * simplex->tolerance);
    }
    return taken;
}

static int by_step(const void *first, const void *second)
{
    const Breakpoint *a = first, *b = second;
    double left = a->slack / a->pivot, right = b->slack / b->pivot;
    return left != right ? (left > right) - (left < right) : a->index - b->index;
}

/* Passes breakpoints, a group within Harris's tolerance at a time, while the violation lasts.
 * Returns the entering one, or NULL if the violation outlasts them all. The first `flips` of them
 * go to their other bounds. */
static const Breakpoint *long_step_ratio_test(Simplex *simplex, int count, double violation,
                                              int *flips)
{
    Breakpoint *points = simplex->breakpoints;
    const Breakpoint *chosen = harris_ratio_test(simplex, count, INFINITY);
    *flips = 0;
    if (!chosen || flip_gain(simplex, *chosen) >= violation) {
        return chosen;
    }
    count = gather_nearest(simplex, count, violation);
    qsort(points, (size_t)count, sizeof *points, by_step);
    double largest = 0;
    for (int first = 0, end = 0; first < count && violation > 0; first = end) {
        const Breakpoint *best = &points[first];
        for (double limit = INFINITY;
             end < count && !(points[end].slack / points[end].pivot > limit); end++) {
            limit = fmin(limit, (points[end].slack + simplex->tolerance) / points[end].pivot);
            best = points[end].pivot > best->pivot ? &points[end] : best;
            violation -= flip_gain(simplex, points[end]);
        }
        largest = fmax(largest, best->pivot);
        if (best->pivot >= GOOD_PIVOT_SHARE * fmin(largest, 1)) {
            chosen = best;
            *flips = first;
        }
    }
    return violation > simplex->tolerance ? NULL : chosen;
}

/* ---- A pivot ---- */

void move_basics(Simplex *simplex, const SparseVector *change, double step)
{
    for (int k = 0; k < change->count; k++) {
        int i = change->indices[k], j = simplex->basic[i];
        simplex->x[j] -= step * change->values[i];
        set_violation(simplex, j, primal_violation(simplex, j));
    }
    simplex->work += 4.0 * change->count;
}

static void flip_bounds(Simplex *simplex, int count)
{
    sparse_vector_clear(&simplex->spare);
    for (int k = 0; k < count; k++) {
        int j = simplex->breakpoints[k].index;
        double before = simplex->x[j];
        place_variable(simplex, j, simplex->moves[j] ^ EITHER_WAY);
        add_column(simplex, &simplex->spare, j, simplex->x[j] - before);
    }
    lu_solve(simplex->lu, &simplex->spare, false);
    move_basics(simplex, &simplex->spare, 1);
}

/* A weight is the squared length of the variable's row of B⁻¹. */
static void update_weights(Simplex *simplex, int entering, int leaving)
{
    const SparseVector *column = &simplex->column, *inverse = &simplex->inverse_row;
    SparseVector *products = &simplex->spare;
    sparse_vector_clear(products);
    for (int k = 0; k < inverse->count; k++) {
        sparse_vector_set(products, inverse->indices[k], inverse->values[inverse->indices[k]]);
    }
    lu_solve(simplex->lu, products, false);
    double scale = 1 / column->values[simplex->positions[leaving]], own = simplex->weights[leaving];
    for (int k = 0; k < column->count; k++) {
        int i = column->indices[k];
        double ratio = column->values[i] * scale, *weight = &simplex->weights[simplex->basic[i]];
        double updated = *weight + ratio * (ratio * own - 2 * products->values[i]);
        *weight = updated > LEAST_WEIGHT ? updated : LEAST_WEIGHT;
    }
    simplex->weights[entering] = fmax(own * scale * scale, LEAST_WEIGHT);
}

void take_dual_step(Simplex *simplex, int leaving, double step)
{
    const SparseVector *row = &simplex->row;
    for (int k = 0; step != 0 && k < row->count; k++) {
        simplex->reduced_costs[row->indices[k]] -= step * row->values[row->indices[k]];
    }
    simplex->reduced_costs[leaving] -= step;
}

/* The leaving variable, with its `inverse_row`; or NONE. */
static int choose_leaving(Simplex *simplex)
{
    const SparseVector *inverse = &simplex->inverse_row;
    for (int leaving; (leaving = price(simplex)) != NONE;) {
        compute_inverse_row(simplex, leaving);
        double believed = simplex->weights[leaving], weight = 0;
        for (int k = 0; k < inverse->count; k++) {
            weight += inverse->values[inverse->indices[k]] * inverse->values[inverse->indices[k]];
        }
        simplex->weights[leaving] = fmax(weight, LEAST_WEIGHT);
        if (!(believed < WEIGHT_ERROR * weight)) {
            return leaving;
        }
    }
    return NONE;
}

/* The entering variable's breakpoint. NULL if the row is a Farkas ray, or if the factors are in
 * doubt. */
static const Breakpoint *choose_entering(Simplex *simplex, int leaving, double violation,
                                         int *flips)
{
    bool fresh = lu_update_count(simplex->lu) == 0;
    double sign = copysign(1, violation), noise = ROW_NOISE * sqrt(simplex->weights[leaving]);
    int count =
        dual_breakpoints(simplex, sign, fmax(fresh ? LEAST_FRESH_PIVOT : LEAST_PIVOT, noise));
    const Breakpoint *chosen = long_step_ratio_test(simplex, count, fabs(violation), flips);
    if (chosen || dual_breakpoints(simplex, sign, fmax(LAST_RESORT_PIVOT, noise)) == count) {
        return chosen;
    }
    /* Small entries decide whether the row is a proof, and only fresh factors get them right. */
    count = dual_breakpoints(simplex, sign, fmax(LAST_RESORT_PIVOT, noise));
    chosen = long_step_ratio_test(simplex, count, fabs(violation), flips);
    simplex->factorised = fresh || !chosen;
    return fresh && simplex->tolerance <= LEAST_FRESH_PIVOT ? chosen : NULL;
}

static PivotResult dual_pivot(Simplex *simplex)
{
    int leaving = choose_leaving(simplex), flips;
    if (leaving == NONE) {
        return PIVOTS_FINISHED;
    }
    compute_row(simplex);
    double violation = primal_violation(simplex, leaving), sign = copysign(1, violation);
    const Breakpoint *chosen;
    while ((chosen = choose_entering(simplex, leaving, violation, &flips))) {
        compute_column(simplex, chosen->index);
        if (pivot_is_accurate(simplex, chosen->index, leaving)) {
            break;
        }
        if (lu_update_count(simplex->lu) > 0) {
            simplex->factorised = false;
            return PIVOTS_GO_ON;
        }
        /* An entry that fresh factors cannot agree on is rounding noise. */
        simplex->row.values[chosen->index] = 0;
    }
    if (!chosen) {
        simplex->ray_variable = leaving;
        simplex->ray_sign = sign;
        return simplex->factorised ? PIVOTS_RAY : PIVOTS_GO_ON;
    }
    int entering = chosen->index;
    if (chosen->slack < 0) {
        shift_cost(simplex, entering, -simplex->reduced_costs[entering]);
    }
    simplex->stalled =
        chosen->slack > simplex->tolerance * simplex->tolerance ? 0 : simplex->stalled + 1;
    take_dual_step(simplex, leaving,
                   simplex->reduced_costs[entering] / simplex->row.values[entering]);
    simplex->reduced_costs[entering] = 0;
    update_weights(simplex, entering, leaving);
    if (flips > 0) {
        flip_bounds(simplex, flips);
    }
    double bound = sign > 0 ? simplex->upper[leaving] : simplex->lower[leaving];
    double step =
        (simplex->x[leaving] - bound) / simplex->column.values[simplex->positions[leaving]];
    move_basics(simplex, &simplex->column, step);
    simplex->x[entering] += step;
    simplex->x[leaving] = bound;
    exchange(simplex, entering, leaving, sign > 0 ? FALLS : RISES);
    set_violation(simplex, leaving, 0);
    set_violation(simplex, entering, primal_violation(simplex, entering));
    return isfinite(step) ? PIVOTS_GO_ON : PIVOTS_STOPPED;
}

PivotResult dual_pivots(Simplex *simplex)
{
    PivotResult result = PIVOTS_GO_ON;
    while (result == PIVOTS_GO_ON) {
        if (factors_are_stale(simplex)) {
            refactorise(simplex, false);
            prepare_dual_pivots(simplex);
        }
        if (simplex->stalled > MOST_STALLED) {
            perturb_costs(simplex);
        }
        result = must_stop(simplex) ? PIVOTS_STOPPED : dual_pivot(simplex);
    }
    return result;
}

/* ---- The two phases ---- */

/* With each variable boxed about 0 on the sides where it has no bound, every basis is dual
 * feasible, and the optimum minimises the sum of the true program's dual violations. */
static PivotResult dual_phase_one(Simplex *simplex)
{
    const StandardForm *form = simplex->form;
    for (int j = 0; j < simplex->size; j++) {
        bool below = !is_near(form->lower[j]), above = !is_near(form->upper[j]);
        simplex->lower[j] = below ? (above ? -FREE_BOX : -1) : 0;
        simplex->upper[j] = above ? (below ? FREE_BOX : 1) : 0;
        if (simplex->positions[j] == NONE) {
            place_variable(simplex, j, 0);
        }
    }
    prepare_dual_pivots(simplex);
    PivotResult result = dual_pivots(simplex);
    for (int j = 0; j < simplex->size; j++) {
        simplex->lower[j] = form->lower[j];
        simplex->upper[j] = form->upper[j];
        if (simplex->positions[j] == NONE) {
            place_variable(simplex, j, 0);
        }
    }
    compute_reduced_costs(simplex, false);
    return result;
}

PivotResult dual_simplex(Simplex *simplex, bool cold)
{
    if (!simplex->dual_weights) {
        reset_weights(simplex, true);
    }
    simplex->stalled = 0;
    int infeasible = make_dual_feasible(simplex, false);
    if (cold) {
        perturb_costs(simplex);
    }
    if (cold && infeasible > 0 && dual_phase_one(simplex) == PIVOTS_STOPPED) {
        return PIVOTS_STOPPED;
    }
    prepare_dual_pivots(simplex);
    PivotResult result = dual_pivots(simplex);
    simplex->paused = result == PIVOTS_STOPPED;
    return result;
}
