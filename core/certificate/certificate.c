/* Bounds by weak Lagrangian duality (Boyd and Vandenberghe, Convex Optimization, chapter 5). For
 * any multipliers y >= 0 and affine minorants g of f and of the sides' violations,
 *   min over the box of  Σ y·g(x)  <=  f(x)  at every feasible x.
 * Without f, a minimum above 0 is a Farkas proof of infeasibility. */
#include "certificate/certificate.h"

#include "base/hash_table.h"
#include "certificate/farkas_check.h"
#include "certificate/feasibility.h"
#include "certificate/lagrangian.h"
#include "tolerances.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Curvature is worth working out if the residuals cost more than this share of the bound. */
static const double NOTICEABLE_LOSS = 1e-10;

/* At every point of the box: Σ multipliers · (f or violations) >= value. */
typedef struct DualValue {
    double value;
    double soft_total;
    double loss; /* what the residuals took from the value at the origin */
    bool dual_infeasible;
    double size; /* of the sides and terms that make the value up */
} DualValue;

/* The least that a residual adds within its variable's bounds. */
typedef struct Minimum {
    long double gain;
    double bound_multiplier;
} Minimum;

/* Noise is charged over the distance in which the variable's terms grow to the size of the whole
 * sum, or 1 if that is less. */
static Minimum linear_minimum(const Residual *residual, Range box, double origin, double whole)
{
    Minimum least = {-INFINITY, 0};
    double bound = residual->slope.value > 0 ? box.low : box.high;
    if (isfinite(bound)) {
        long double step = (long double)bound - origin;
        double rounding = DBL_EPSILON / 2 *
                          (residual->slope.size * fabs((double)step) +
                           fabs((double)residual->slope.value * bound));
        least =
            (Minimum){residual->slope.value * step - rounding, fabs((double)residual->slope.value)};
    }
    double distance =
        fmax(fmin(1, whole / (residual->slope.size + residual->inner_size)), fabs(origin));
    long double charge = fabsl(residual->slope.value) * (distance + residual->reach);
    return residual_cancels(residual) && -charge > least.gain ? (Minimum){-charge, 0} : least;
}

static Minimum quadratic_minimum(const Residual *residual, Range box, double origin)
{
    long double slope = residual->slope.value + residual->linear;
    long double vertex = -slope / (2 * residual->quadratic);
    long double step =
        fminl(fmaxl(vertex, (long double)box.low - origin), (long double)box.high - origin);
    long double rounding = 2 * DBL_EPSILON *
                           (residual->constant + fabsl(step) * (residual->slope.size +
                                                                fabsl(residual->quadratic * step)));
    return (Minimum){residual->constant + step * (slope + residual->quadratic * step) - rounding,
                     step == vertex ? 0 : fabs((double)(slope + 2 * residual->quadratic * step))};
}

static bool is_dual_infeasible(const Lagrangian *lagrangian, const Residual *residuals)
{
    for (int j = 0; j < lagrangian->model->info.variable_count; j++) {
        if (residual_is_dual_infeasible(&residuals[j], lagrangian_box(lagrangian, j))) {
            return true;
        }
    }
    return false;
}

static DualValue dual_value(const Lagrangian *lagrangian, bool with_curvature, Residual *residuals)
{
    const Model *model = lagrangian->model;
    memset(residuals, 0, (size_t)model->info.variable_count * sizeof *residuals);
    DualValue sum = {0};
    long double value = 0;
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *minorant = &lagrangian->minorants.items[i];
        value += minorant->multiplier * (minorant->value - minorant->rounding);
        sum.size += minorant->multiplier * minorant->rounding / (DBL_EPSILON / 2);
        sum.soft_total += minorant->soft ? minorant->multiplier : 0;
        long double weight = minorant->multiplier * minorant->sign;
        for (int k = 0; k < minorant->term_count; k++) {
            Term term = minorant->terms[k];
            sum_add(&residuals[term.variable].slope, weight * term.coefficient);
        }
        for (int k = 0; k < minorant->inner_sizes.count; k++) {
            Term size = minorant->inner_sizes.items[k];
            residuals[size.variable].inner_size += minorant->multiplier * size.coefficient;
        }
    }
    if (with_curvature) {
        lagrangian_add_curvature(lagrangian, residuals);
        if (is_dual_infeasible(lagrangian, residuals)) {
            lagrangian_add_inner_sizes(lagrangian, residuals);
        }
    }
    value -= lagrangian->allowance * sum.soft_total;
    double whole = sum.size;
    for (int j = 0; j < model->info.variable_count; j++) {
        const Residual *residual = &residuals[j];
        if (residual->slope.size == 0 && residual->quadratic == 0) {
            continue;
        }
        Range box = lagrangian_box(lagrangian, j);
        Minimum least = linear_minimum(residual, box, lagrangian->origin[j], whole);
        if (residual->quadratic > 0) {
            Minimum curved = quadratic_minimum(residual, box, lagrangian->origin[j]);
            least = curved.gain > least.gain ? curved : least;
        }
        if (!isfinite(least.gain) || !isfinite(residual->slope.size)) {
            return (DualValue){-INFINITY, .loss = INFINITY, .dual_infeasible = true};
        }
        value += least.gain;
        sum.size += fabs((double)least.gain);
        sum.loss -= least.gain < 0 ? (double)least.gain : 0;
        sum.soft_total += model->variables[j].soft_bounds ? least.bound_multiplier : 0;
    }
    sum.value = isfinite((double)value) ? (double)value : -INFINITY;
    return sum;
}

static bool has_cuts(const Lagrangian *lagrangian)
{
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        if (lagrangian->minorants.items[i].point) {
            return true;
        }
    }
    return false;
}

/* Whether a quadratic is cut away from the origin, where it is well above that cut. */
static bool has_distant_quadratic_cut(const Lagrangian *lagrangian)
{
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *cut = &lagrangian->minorants.items[i];
        for (int k = 0;
             cut->source && cut->source->function->curved->degree == 2 && k < cut->term_count;
             k++) {
            if (cut->point[cut->terms[k].variable] != lagrangian->origin[cut->terms[k].variable]) {
                return true;
            }
        }
    }
    return false;
}

/* The plain sum; then, as far as needed, with curvature, cleaned multipliers and interval bounds.
 */
static DualValue best_dual_value(Lagrangian *lagrangian, bool with_objective)
{
    if (!lagrangian_balance(lagrangian)) {
        return (DualValue){.value = -INFINITY};
    }
    Residual *residuals = NEW(lagrangian->pool, Residual, lagrangian->model->info.variable_count);
    DualValue sum = dual_value(lagrangian, false, residuals);
    bool with_curvature =
        has_cuts(lagrangian) && (sum.dual_infeasible || has_distant_quadratic_cut(lagrangian) ||
                                 sum.loss > NOTICEABLE_LOSS * fabs(sum.value));
    if (with_curvature) {
        sum = dual_value(lagrangian, true, residuals);
    }
    if (sum.dual_infeasible) {
        lagrangian_clean_multipliers(lagrangian, residuals);
        if (lagrangian_balance(lagrangian)) {
            sum = dual_value(lagrangian, with_curvature, residuals);
        }
    }
    /* An interval bound may not be attained, so a sum of 0 would hide that the set is empty. */
    if (sum.dual_infeasible && !with_objective &&
        lagrangian_use_interval_bounds(lagrangian, residuals)) {
        DualValue flat = dual_value(lagrangian, with_curvature, residuals);
        sum = flat.value > 0 ? flat : sum;
    }
    return sum;
}

/* What the signs and ranges of a nonlinear objective prove alone, as 0 for a sum of squares. */
static double objective_interval_bound(const Lagrangian *lagrangian)
{
    const Model *model = lagrangian->model;
    if (!model->objective.curved || model->objective.curved->holds_oracle) {
        return -INFINITY;
    }
    return interval_lower_bound(lagrangian, tape_graph(lagrangian_objective_tape(lagrangian)),
                                model_objective_sign(model));
}

double certificate_objective_bound(Pool *pool, const Model *model, const Certificate *certificate,
                                   bool equalities_softened, double allowance, const double *near)
{
    Pool *scratch = pool_new(pool);
    Lagrangian lagrangian =
        lagrangian_new(scratch, model, certificate, true, equalities_softened, near);
    lagrangian.allowance = allowance;
    DualValue sum = best_dual_value(&lagrangian, true);
    double bound = fmax(sum.value, objective_interval_bound(&lagrangian));
    if (isfinite(bound) && allowance == 0 && !model->objective.curved &&
        !certificate_has_curved_sides(certificate) &&
        duals_refuted(scratch, model, certificate_rows(scratch, model, certificate),
                      bound - DEFAULT_GAP_TOLERANCE * fmax(sum.size, DBL_MIN))) {
        bound = -INFINITY;
    }
    pool_free(scratch);
    return bound;
}

/* What bounds that cross prove alone, if that is more. */
static ViolationBound with_crossed_bounds(const Model *model, ViolationBound bound)
{
    for (int j = 0; j < model->info.variable_count; j++) {
        const Variable *variable = &model->variables[j];
        double excess = variable->lower - variable->upper;
        double value = variable->soft_bounds ? excess / 2 : INFINITY;
        if (excess > 0 && value > bound.value) {
            bound.value = value;
            bound.share = fmin(excess / (fabs(variable->lower) + fabs(variable->upper)), 1);
        }
    }
    return bound;
}

/* Whether a proof that is made of linear rows alone fails the exact Farkas check. */
static bool is_refuted(const Lagrangian *lagrangian, const Certificate *certificate, Watch *watch)
{
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *minorant = &lagrangian->minorants.items[i];
        if (minorant->group >= 0 && minorant->multiplier > 0) {
            return false;
        }
    }
    MemberList rows = certificate_rows(lagrangian->pool, lagrangian->model, certificate);
    return farkas_refuted(lagrangian->pool, lagrangian->model, rows, watch);
}

ViolationBound certificate_check_violation(Pool *pool, const Model *model,
                                           const Certificate *certificate, bool equalities_softened,
                                           const double *near, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Lagrangian lagrangian =
        lagrangian_new(scratch, model, certificate, false, equalities_softened, near);
    DualValue sum = best_dual_value(&lagrangian, false);
    bool refuted = sum.value > 0 && is_refuted(&lagrangian, certificate, watch);
    pool_free(scratch);
    double hard_only = sum.value > 0 ? INFINITY : -INFINITY;
    double bound = sum.soft_total > 0 ? sum.value / sum.soft_total : hard_only;
    return with_crossed_bounds(
        model, (ViolationBound){refuted ? -INFINITY : bound, sum.value / sum.size, refuted});
}

double certificate_violation_bound(Pool *pool, const Model *model, const Certificate *certificate,
                                   bool equalities_softened, const double *near)
{
    return certificate_check_violation(pool, model, certificate, equalities_softened, near, NULL)
        .value;
}

bool violation_is_clear(ViolationBound bound, double feasibility_tolerance)
{
    bool above = bound.value > feasibility_tolerance;
    return feasibility_is_absolute(feasibility_tolerance)
               ? above
               : bound.value > 0 && bound.share > (above ? ROUNDING_RESIDUAL : RELATIVE_VIOLATION);
}

bool certificate_has_curved_sides(const Certificate *certificate)
{
    for (int i = 0; i < certificate->cuts.count; i++) {
        if (certificate->cuts.items[i].function != SLT_OBJECTIVE) {
            return true;
        }
    }
    return false;
}

double *side_multipliers(Pool *pool, const Model *model, const Certificate *certificate)
{
    double *totals = NEW(pool, double, 2 * model->info.constraint_count);
    for (int i = 0; i < certificate->members.count; i++) {
        Member member = certificate->members.items[i];
        if (member.kind == SLT_CONSTRAINT && member.multiplier > 0) {
            totals[2 * member.index + member.side] += member.multiplier;
        }
    }
    /* Every part carries the side's multiplier. Part 0 may have no cut, so part 1 is counted. */
    for (int i = 0; i < certificate->cuts.count; i++) {
        const ProofCut *cut = &certificate->cuts.items[i];
        if (cut->function != SLT_OBJECTIVE && cut->multiplier > 0 &&
            (cut->part == WHOLE_FUNCTION || cut->part == 1)) {
            totals[2 * cut->function + cut->side] += cut->multiplier;
        }
    }
    return totals;
}

double *duals_of_certificate(Pool *pool, const Model *model, const Certificate *certificate)
{
    double *duals = side_multipliers(pool, model, certificate);
    for (int i = 0; i < model->info.constraint_count; i++) {
        double dual = duals[2 * i + SLT_LOWER] - duals[2 * i + SLT_UPPER];
        duals[i] = dual != 0 ? model_objective_sign(model) * dual : 0;
    }
    return duals;
}

Certificate certificate_copy(Pool *pool, const Model *model, const Certificate *certificate)
{
    int members = certificate->members.count;
    int cuts = certificate->cuts.count;
    int residuals = certificate->residuals.count;
    int directions = certificate->directions.count;
    Certificate copy = {
        .members = {COPY(pool, Member, certificate->members.items, members), members, members},
        .cuts = {COPY(pool, ProofCut, certificate->cuts.items, cuts), cuts, cuts},
        .residuals = {COPY(pool, double, certificate->residuals.items, residuals), residuals,
                      residuals},
        .directions = {COPY(pool, double, certificate->directions.items, directions), directions,
                       directions},
    };
    HashTable first_with = {.pool = pool_new(pool)};
    for (int i = 0; i < cuts; i++) {
        const double *point = certificate->cuts.items[i].point;
        int earlier = hash_find(&first_with, (uintptr_t)point);
        if (earlier >= 0) {
            copy.cuts.items[i].point = copy.cuts.items[earlier].point;
        } else if (point) {
            copy.cuts.items[i].point = COPY(pool, double, point, model->info.variable_count);
            hash_set(&first_with, (uintptr_t)point, i);
        }
    }
    pool_free(first_with.pool);
    return copy;
}
