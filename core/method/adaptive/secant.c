/* Curvature for oracles: a multi-secant quasi-Newton model of each smooth piece, from the cuts.
 *
 * Two cuts from one quadratic have equal linearisation errors at each other's points. So the cuts
 * of a piecewise smooth function can be sorted into its smooth pieces, and each of those gives the
 * least quadratic that fits its gradients, Y·(SᵀY)⁻¹·Yᵀ. If the piece is a quadratic, that lies
 * below it just as a cut does. These quadratic models only guide the step: no proof uses them. */
#include "method/adaptive/state.h"

#include "linalg/dense.h"

#include <math.h>

/* How far, relative to their curvature, cuts may be from fitting one quadratic: at first, and at
 * most. A kink can pass for curvature, so the allowance shrinks fast whenever a quadratic misleads.
 */
static const double FIRST_MISFIT = 1e-3, LARGEST_MISFIT = 0.1, TIGHTENING = 0.1;
/* Gains, as shares of the predicted one, that confirm the quadratics and that show them too high.
 */
static const double CONFIRMING_GAIN = 0.8, REFUTING_GAIN = 1.2;
/* A quadratic that must be flattened below this share to stay under the known values is dropped. */
static const double FLATTEST = 0.1;
/* Quadratics that leave less than this share of the cuts' gain may be stopping the method short. */
static const double SUSPICIOUS_GAIN = 1e-3;
/* A cut adds a direction to its quadratic if this share of its curvature is not yet explained. */
static const double NEW_DIRECTION = 0.01;
/* The model is minimised until it is exact to this share of the predicted gain. */
static const double INNER_PRECISION = 0.003;
enum { MOST_VARIABLES = 200, MOST_CUTS = 150, MOST_ROUNDS = 12 };

/* A cut, with a dense gradient. */
typedef struct Tangent {
    int cut;
    double *gradient;
    bool taken;
} Tangent;

typedef LIST(double *) VectorList;

/* The anchor's cut + ½ Σ (direction · (x - the anchor's point))² */
typedef struct SecantModel {
    const Tangent *anchor;
    VectorList directions;
    IntList members; /* the cuts that it was fitted to */
} SecantModel;

typedef struct Fit {
    Pool *pool;
    const Bundle *bundle;
    int size;
    double misfit;
    LIST(Tangent) tangents; /* the newest first */
    LIST(SecantModel) secants;
} Fit;

static const Cut *cut_of(const Fit *fit, const Tangent *tangent)
{
    return &fit->bundle->cuts.items[tangent->cut];
}

static double *difference(const Fit *fit, const double *a, const double *b)
{
    double *result = COPY(fit->pool, double, a, fit->size);
    dense_add(result, -1, b, fit->size);
    return result;
}

/* How far the second cut's value lies above the first cut. */
static double error_of(const Cut *cut, const Cut *at)
{
    return at->value - cut_value(cut, at->point, &(double){0});
}

static double secant_rise(const Fit *fit, const SecantModel *secant, const double *offset)
{
    double rise = 0;
    for (int k = 0; k < secant->directions.count; k++) {
        double along = dense_dot(secant->directions.items[k], offset, fit->size);
        rise += along * along / 2;
    }
    return rise;
}

/* Adds the other cut to the quadratic, if it fits. `offsets` and `changes` are those of the
 * members. */
static bool try_member(Fit *fit, SecantModel *secant, const Tangent *other, VectorList *offsets,
                       VectorList *changes)
{
    const Cut *anchor = cut_of(fit, secant->anchor), *cut = cut_of(fit, other);
    double there = error_of(anchor, cut), back = error_of(cut, anchor), curvature = there + back;
    double noise = 1e3 * rounding_error(fabs(anchor->value) + fabs(cut->value));
    if (!(curvature > noise && fabs(there - back) <= fit->misfit * curvature)) {
        return false;
    }
    int size = fit->size;
    double *offset = difference(fit, cut->point, anchor->point);
    double *change = difference(fit, other->gradient, secant->anchor->gradient);
    for (int k = 0; k < offsets->count; k++) {
        double skew =
            dense_dot(offsets->items[k], change, size) - dense_dot(changes->items[k], offset, size);
        if (skew * skew > fit->misfit * fit->misfit * curvature *
                              dense_dot(offsets->items[k], changes->items[k], size)) {
            return false;
        }
    }
    double *rest = COPY(fit->pool, double, change, size);
    for (int k = 0; k < secant->directions.count; k++) {
        const double *direction = secant->directions.items[k];
        dense_add(rest, -dense_dot(direction, offset, size), direction, size);
    }
    double unexplained = dense_dot(rest, offset, size);
    if (unexplained > NEW_DIRECTION * curvature && secant->directions.count < size) {
        for (int j = 0; j < size; j++) {
            rest[j] /= sqrt(unexplained);
        }
        PUSH(fit->pool, secant->directions, rest);
        PUSH(fit->pool, *offsets, offset);
        PUSH(fit->pool, *changes, change);
    }
    return true;
}

/* Flattens the quadratic until it lies below every known value. */
static void keep_below_values(Fit *fit, SecantModel *secant)
{
    const Cut *anchor = cut_of(fit, secant->anchor);
    double share = 1;
    for (int i = 0; i < fit->tangents.count; i++) {
        const Cut *cut = cut_of(fit, &fit->tangents.items[i]);
        if (cut->piece == anchor->piece) {
            double *offset = difference(fit, cut->point, anchor->point);
            double rise = secant_rise(fit, secant, offset), room = fmax(error_of(anchor, cut), 0);
            share = rise * share > room ? room / rise : share;
            pool_release(offset);
        }
    }
    for (int k = 0; k < secant->directions.count; k++) {
        for (int j = 0; j < fit->size; j++) {
            secant->directions.items[k][j] *= sqrt(share);
        }
    }
    secant->directions.count = share > FLATTEST ? secant->directions.count : 0;
}

static void fit_secants(Fit *fit)
{
    for (int a = 0; a < fit->tangents.count; a++) {
        SecantModel secant = {.anchor = &fit->tangents.items[a]};
        VectorList offsets = {0}, changes = {0};
        for (int i = a + 1; i < fit->tangents.count && !secant.anchor->taken; i++) {
            Tangent *other = &fit->tangents.items[i];
            if (!other->taken && cut_of(fit, other)->piece == cut_of(fit, secant.anchor)->piece &&
                try_member(fit, &secant, other, &offsets, &changes)) {
                PUSH(fit->pool, secant.members, i);
            }
        }
        if (secant.directions.count > 0) {
            keep_below_values(fit, &secant);
        }
        for (int i = 0; secant.directions.count > 0 && i < secant.members.count; i++) {
            fit->tangents.items[secant.members.items[i]].taken = true;
        }
        if (secant.directions.count > 0) {
            PUSH(fit->pool, fit->secants, secant);
        }
    }
}

static Fit fit_cuts(Pool *pool, const Bundle *bundle, double misfit)
{
    const Problem *problem = bundle->problem;
    Fit fit = {.pool = pool, .bundle = bundle, .size = problem->size, .misfit = misfit};
    for (int i = bundle->cuts.count - 1; i >= 0 && fit.tangents.count < MOST_CUTS; i--) {
        const Cut *cut = &bundle->cuts.items[i];
        if (function_has_oracle(&problem->pieces.items[cut->piece].function)) {
            double *gradient = NEW(pool, double, fit.size);
            for (int t = 0; t < cut->terms.count; t++) {
                gradient[cut->terms.items[t].variable] = cut->terms.items[t].coefficient;
            }
            PUSH(pool, fit.tangents, (Tangent){i, gradient, false});
        }
    }
    fit_secants(&fit);
    return fit;
}

static Cut secant_cut(const Fit *fit, const SecantModel *secant, const double *x)
{
    const Cut *anchor = cut_of(fit, secant->anchor);
    double *offset = difference(fit, x, anchor->point);
    double *gradient = COPY(fit->pool, double, secant->anchor->gradient, fit->size);
    for (int k = 0; k < secant->directions.count; k++) {
        const double *direction = secant->directions.items[k];
        dense_add(gradient, dense_dot(direction, offset, fit->size), direction, fit->size);
    }
    Cut cut = {.piece = anchor->piece, .point = x};
    cut.value = cut_value(anchor, x, &(double){0}) + secant_rise(fit, secant, offset);
    for (int j = 0; j < fit->size; j++) {
        PUSH(fit->pool, cut.terms, (Term){j, gradient[j]});
    }
    return cut;
}

static void add_secant_curvature(const Fit *fit, const double *shares, ProductList *products)
{
    int size = fit->size;
    double *hessian = NEW(fit->pool, double, size *size);
    for (int b = 0; b < fit->secants.count; b++) {
        const VectorList *directions = &fit->secants.items[b].directions;
        for (int k = 0; shares[b] > 0 && k < directions->count; k++) {
            for (int j = 0; j < size; j++) {
                dense_add(hessian + j * size, shares[b] * directions->items[k][j],
                          directions->items[k], j + 1);
            }
        }
    }
    for (int j = 0; j < size; j++) {
        for (int i = 0; i <= j; i++) {
            if (hessian[j * size + i] != 0) {
                PUSH(fit->pool, *products,
                     (Product){i, j, hessian[j * size + i] * (i == j ? 0.5 : 1)});
            }
        }
    }
}

/* Each quadratic's multiplier: that of its own cuts, which follow the bundle's, and of its members.
 */
static double *secant_shares(const Fit *fit, const Trial *trial)
{
    int real = fit->bundle->cuts.count;
    double *shares = NEW(fit->pool, double, fit->secants.count);
    for (int i = real; i < trial->cut_count; i++) {
        shares[(i - real) % fit->secants.count] += trial->multipliers[i];
    }
    for (int b = 0; b < fit->secants.count; b++) {
        const SecantModel *secant = &fit->secants.items[b];
        shares[b] += trial->multipliers[secant->anchor->cut];
        for (int i = 0; i < secant->members.count; i++) {
            shares[b] += trial->multipliers[fit->tangents.items[secant->members.items[i]].cut];
        }
    }
    return shares;
}

/* Turns a trial of the model into one of the bundle, from its centre. */
static Trial credit_anchors(const Fit *fit, Trial trial, const double *centre)
{
    int real = fit->bundle->cuts.count;
    for (int i = real; i < trial.cut_count; i++) {
        trial.multipliers[fit->secants.items[(i - real) % fit->secants.count].anchor->cut] +=
            trial.multipliers[i];
    }
    trial.cut_count = real;
    trial.step = difference(fit, trial.x, centre);
    return trial;
}

static double model_value(const Adaptive *adaptive, const Trial *trial)
{
    return adaptive->phase == PHASE_OBJECTIVE ? trial->xi1 : trial->xi2;
}

Trial secant_refine(Adaptive *adaptive, Pool *scratch, Subproblem subproblem, Trial plain,
                    Watch *watch)
{
    Trial trial = plain;
    adaptive->metric.used_secants = false;
    if (adaptive->problem->size > MOST_VARIABLES) {
        return trial;
    }
    Fit fit = fit_cuts(scratch, adaptive->bundle, FIRST_MISFIT * adaptive->metric.secant_tolerance);
    if (fit.secants.count == 0) {
        return trial;
    }
    Bundle model = *adaptive->bundle;
    model.cuts.items = COPY(scratch, Cut, model.cuts.items, model.cuts.count);
    model.cuts.capacity = model.cuts.count;
    subproblem.bundle = &model;
    subproblem.anchor = subproblem.centre;
    subproblem.curved = NULL;
    subproblem.resting = NULL;
    double start = merit_value(adaptive, adaptive->centre);
    /* Newton steps on the quadratics, which cost no call. */
    for (int round = 0; round < MOST_ROUNDS; round++) {
        for (int i = 0; i < trial.cut_count; i++) {
            model.cuts.items[i].multiplier = trial.multipliers[i];
        }
        for (int b = 0; b < fit.secants.count; b++) {
            PUSH(scratch, model.cuts, secant_cut(&fit, &fit.secants.items[b], trial.x));
        }
        const double *shares = secant_shares(&fit, &trial);
        subproblem.centre = trial.x;
        subproblem.curvature = (ProductList){0};
        add_secant_curvature(&fit, shares, &subproblem.curvature);
        Trial next = subproblem_solve(scratch, &subproblem, watch);
        if (next.outcome != OUTCOME_OPTIMAL) {
            break;
        }
        trial = next;
        double miss = 0;
        shares = secant_shares(&fit, &trial);
        for (int b = 0; b < fit.secants.count; b++) {
            miss += shares[b] * secant_rise(&fit, &fit.secants.items[b], trial.step);
        }
        if (round > 0 && miss <= INNER_PRECISION * (start - model_value(adaptive, &trial))) {
            break;
        }
    }
    /* If the quadratics leave next to nothing to gain, only a plain step can show whether they are
     * right. */
    double gain = start - model_value(adaptive, &trial),
           plain_gain = start - model_value(adaptive, &plain);
    if (gain <= SUSPICIOUS_GAIN * fmax(plain_gain, 10 * merit_precision(adaptive))) {
        adaptive->metric.secant_tolerance *= TIGHTENING;
        return plain;
    }
    adaptive->metric.used_secants = gain < 0.99 * plain_gain;
    return credit_anchors(&fit, trial, subproblem.anchor);
}

void secant_review(Adaptive *adaptive, const LineSearch *search)
{
    Metric *metric = &adaptive->metric;
    double ratio = search->trial_gain / search->predicted;
    if (metric->used_secants && ratio > REFUTING_GAIN) {
        metric->secant_tolerance *= TIGHTENING;
    } else if (metric->used_secants && ratio > CONFIRMING_GAIN) {
        metric->secant_tolerance =
            fmin(2 * metric->secant_tolerance, LARGEST_MISFIT / FIRST_MISFIT);
    }
}
