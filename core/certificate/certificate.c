#include "certificate/certificate.h"

#include "base/hash_table.h"
#include "certificate/lagrangian.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Curvature is worth working out if the residuals cost more than this share of the bound. */
static const double NOTICEABLE_LOSS = 1e-10;

/* At every point of the box: Σ multipliers · (f or violations) >= value. */
typedef struct Sum {
    double value;
    double soft_total;
    double loss; /* what the residuals took from the value at the origin */
    bool escapes;
} Sum;

/* The least that a residual adds, and the slope with which it leans on a bound. */
typedef struct Least {
    long double gain;
    double leaning;
} Least;

static Least least_of_line(const Residual *residual, Range box, double origin)
{
    Least least = {-INFINITY, 0};
    double bound = residual->slope > 0 ? box.low : box.high;
    if (isfinite(bound)) {
        long double step = (long double)bound - origin;
        double rounding =
            DBL_EPSILON / 2 *
            (residual->size * fabs((double)step) + fabs((double)residual->slope * bound));
        least = (Least){residual->slope * step - rounding, fabs((double)residual->slope)};
    }
    long double charge = fabsl(residual->slope) * (fmax(1, fabs(origin)) + residual->reach);
    return residual_is_noise(residual) && -charge > least.gain ? (Least){-charge, 0} : least;
}

static Least least_of_parabola(const Residual *residual, Range box, double origin)
{
    long double slope = residual->slope + residual->twist;
    long double vertex = -slope / (2 * residual->square);
    long double step =
        fminl(fmaxl(vertex, (long double)box.low - origin), (long double)box.high - origin);
    long double rounding =
        2 * DBL_EPSILON *
        (residual->lift + fabsl(step) * (residual->size + fabsl(residual->square * step)));
    return (Least){residual->lift + step * (slope + residual->square * step) - rounding,
                   step == vertex ? 0 : fabs((double)(slope + 2 * residual->square * step))};
}

static bool any_escapes(const Lagrangian *lagrangian, const Residual *residuals)
{
    for (int j = 0; j < lagrangian->model->info.variable_count; j++) {
        if (residual_escapes(&residuals[j], lagrangian_box(lagrangian, j))) {
            return true;
        }
    }
    return false;
}

static Sum add_up(const Lagrangian *lagrangian, bool with_bowls, Residual *residuals)
{
    const Model *model = lagrangian->model;
    memset(residuals, 0, (size_t)model->info.variable_count * sizeof *residuals);
    Sum sum = {0};
    long double value = 0;
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *minorant = &lagrangian->minorants.items[i];
        value += minorant->multiplier * (minorant->value - minorant->rounding);
        sum.soft_total += minorant->soft ? minorant->multiplier : 0;
        long double weight = minorant->multiplier * minorant->sign;
        for (int k = 0; k < minorant->term_count; k++) {
            Residual *residual = &residuals[minorant->terms[k].variable];
            long double term = weight * minorant->terms[k].coefficient;
            residual->slope += term;
            residual->size += fabs((double)term);
        }
    }
    if (with_bowls) {
        lagrangian_add_bowls(lagrangian, residuals);
        if (any_escapes(lagrangian, residuals)) {
            lagrangian_add_inner_sizes(lagrangian, residuals);
        }
    }
    value -= lagrangian->allowance * sum.soft_total;
    for (int j = 0; j < model->info.variable_count; j++) {
        const Residual *residual = &residuals[j];
        if (residual->size == 0 && residual->square == 0) {
            continue;
        }
        Range box = lagrangian_box(lagrangian, j);
        Least least = least_of_line(residual, box, lagrangian->origin[j]);
        if (residual->square > 0) {
            Least curved = least_of_parabola(residual, box, lagrangian->origin[j]);
            least = curved.gain > least.gain ? curved : least;
        }
        if (!isfinite(least.gain) || !isfinite(residual->size)) {
            return (Sum){-INFINITY, 0, INFINITY, true};
        }
        value += least.gain;
        sum.loss -= least.gain < 0 ? (double)least.gain : 0;
        sum.soft_total += model->variables[j].soft_bounds ? least.leaning : 0;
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
static bool has_distant_bowl(const Lagrangian *lagrangian)
{
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *cut = &lagrangian->minorants.items[i];
        for (int k = 0;
             cut->bowl && cut->bowl->function->curved->degree == 2 && k < cut->term_count; k++) {
            if (cut->point[cut->terms[k].variable] != lagrangian->origin[cut->terms[k].variable]) {
                return true;
            }
        }
    }
    return false;
}

/* The plain sum; then with curvature, without dust, and with flat cuts, as far as that is needed.
 */
static Sum best_sum(Lagrangian *lagrangian, bool with_objective)
{
    if (!lagrangian_balance(lagrangian)) {
        return (Sum){.value = -INFINITY};
    }
    Residual *residuals = NEW(lagrangian->pool, Residual, lagrangian->model->info.variable_count);
    Sum sum = add_up(lagrangian, false, residuals);
    bool with_bowls =
        has_cuts(lagrangian) && (sum.escapes || has_distant_bowl(lagrangian) ||
                                 sum.loss > NOTICEABLE_LOSS * fmax(1, fabs(sum.value)));
    if (with_bowls) {
        sum = add_up(lagrangian, true, residuals);
    }
    if (sum.escapes) {
        lagrangian_sweep_dust(lagrangian, residuals);
        if (lagrangian_balance(lagrangian)) {
            sum = add_up(lagrangian, with_bowls, residuals);
        }
    }
    /* A floor is never reached, so a sum of 0 would hide that the set is empty. */
    if (sum.escapes && !with_objective && lagrangian_flatten(lagrangian, residuals)) {
        Sum flat = add_up(lagrangian, with_bowls, residuals);
        sum = flat.value > 0 ? flat : sum;
    }
    return sum;
}

/* What the signs and ranges of a nonlinear objective prove alone, as 0 for a sum of squares. */
static double objective_floor(const Lagrangian *lagrangian)
{
    const Model *model = lagrangian->model;
    if (!model->objective.curved || model->objective.curved->holds_oracle) {
        return -INFINITY;
    }
    return range_floor(lagrangian, tape_graph(lagrangian_objective_tape(lagrangian)),
                       model_objective_sign(model));
}

double certificate_objective_bound(Pool *pool, const Model *model, const Certificate *certificate,
                                   bool equalities_softened, double allowance, const double *near)
{
    Pool *scratch = pool_new(pool);
    Lagrangian lagrangian =
        lagrangian_new(scratch, model, certificate, true, equalities_softened, near);
    lagrangian.allowance = allowance;
    double bound = fmax(best_sum(&lagrangian, true).value, objective_floor(&lagrangian));
    pool_free(scratch);
    return bound;
}

/* What bounds that cross prove alone. */
static double crossing_bound(const Model *model)
{
    double bound = -INFINITY;
    for (int j = 0; j < model->info.variable_count; j++) {
        const Variable *variable = &model->variables[j];
        if (variable->lower > variable->upper) {
            bound = fmax(bound, variable->soft_bounds ? (variable->lower - variable->upper) / 2
                                                      : INFINITY);
        }
    }
    return bound;
}

double certificate_violation_bound(Pool *pool, const Model *model, const Certificate *certificate,
                                   bool equalities_softened, const double *near)
{
    Pool *scratch = pool_new(pool);
    Lagrangian lagrangian =
        lagrangian_new(scratch, model, certificate, false, equalities_softened, near);
    Sum sum = best_sum(&lagrangian, false);
    pool_free(scratch);
    double hard_only = sum.value > 0 ? INFINITY : -INFINITY;
    return fmax(sum.soft_total > 0 ? sum.value / sum.soft_total : hard_only, crossing_bound(model));
}

double *duals_of_certificate(Pool *pool, const Model *model, const Certificate *certificate)
{
    double *duals = NEW(pool, double, model->info.constraint_count);
    double sign = model_objective_sign(model);
    for (int i = 0; i < certificate->members.count; i++) {
        Member member = certificate->members.items[i];
        if (member.kind == SLT_CONSTRAINT && member.multiplier > 0) {
            duals[member.index] -= sign * side_sign(member.side) * member.multiplier;
        }
    }
    /* Any one part carries the side's multiplier: part 1 if there is one, as part 0 may be uncut.
     */
    int *counted = NEW(pool, int, model->info.constraint_count);
    for (int i = 0; i < certificate->cuts.count; i++) {
        const ProofCut *cut = &certificate->cuts.items[i];
        if (cut->function != SLT_OBJECTIVE && cut->part == 1) {
            counted[cut->function] = 1;
        }
    }
    for (int i = 0; i < certificate->cuts.count; i++) {
        const ProofCut *cut = &certificate->cuts.items[i];
        if (cut->function != SLT_OBJECTIVE && cut->multiplier > 0 &&
            (cut->part == WHOLE_FUNCTION || cut->part == counted[cut->function])) {
            duals[cut->function] -= sign * side_sign(cut->side) * cut->multiplier;
        }
    }
    pool_release(counted);
    return duals;
}

Certificate certificate_copy(Pool *pool, const Model *model, const Certificate *certificate)
{
    int members = certificate->members.count;
    int cuts = certificate->cuts.count;
    Certificate copy = {
        .members = {COPY(pool, Member, certificate->members.items, members), members, members},
        .cuts = {COPY(pool, ProofCut, certificate->cuts.items, cuts), cuts, cuts},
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
