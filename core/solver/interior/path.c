/* Mehrotra's predictor-corrector step (1992) with Gondzio's centrality correctors (1996). Each is a
 * Newton step on the KKT conditions, with slack · multiplier = μ in place of complementarity. */
#include "solver/interior/path.h"

#include <math.h>
#include <string.h>

/* A step's equations are solved to this share of the residuals, or of the mean product. */
static const double RESIDUAL_SHARE = 1e-2, PRODUCT_SHARE = 1e-3, BEST_ACCURACY = 1e-15;
/* The share of the way to the boundary that a step takes. */
static const double FRACTION_TO_BOUNDARY = 0.995;
/* Gondzio's correctors aim this much further, and bring products within this factor of the target.
 * One is kept if it lengthens the step by the gain. */
static const double STEP_ENLARGEMENT = 0.3, CENTRAL_BAND = 10, GAIN = 1.01, LONG_STEP = 0.9,
                    SHORT_STEP = 0.1;
enum { MOST_CORRECTORS = 2 };

typedef struct Lengths {
    double primal, dual;
} Lengths;

void path_measure(Path *path)
{
    const StandardForm *form = path->form;
    Iterate at = path->at;
    Progress progress = {0};
    double *product = path->row_residual;
    form_multiply(form, at.point, product);
    for (int j = 0; j < form->columns; j++) {
        path->dual_residual[j] = form->cost[j] + product[j];
        progress.objective += at.point[j] * (form->cost[j] + product[j] / 2);
        product[j] = 0;
    }
    for (int k = form->columns; k < form->size; k++) {
        path->dual_residual[k] = form_is_equality(form, k) ? 0 : -at.point[k];
        progress.objective -= at.point[k] * product[k] / 2;
        product[k] -= at.values[k];
        progress.primal += product[k] * product[k];
    }
    for (int i = 0; i < path->side_count; i++) {
        Side side = path->sides[i];
        double residual = side.sign * (at.values[side.index] - side.limit) - at.slacks[i];
        path->side_residual[i] = residual;
        path->dual_residual[side.index] -= side.sign * at.multipliers[i];
        /* A long slack carries a rounding error that does no harm. */
        residual /= at.slacks[i] > 1 ? at.slacks[i] : 1;
        progress.primal += residual * residual;
        progress.gap += at.slacks[i] * at.multipliers[i];
    }
    for (int k = 0; k < form->size; k++) {
        progress.dual += path->dual_residual[k] * path->dual_residual[k];
    }
    progress.primal = sqrt(progress.primal);
    progress.dual = sqrt(progress.dual);
    path->progress = progress;
}

static double mean_product(const Path *path)
{
    return path->progress.gap / fmax(1, path->side_count);
}

static bool factorise(Path *path)
{
    const StandardForm *form = path->form;
    memset(path->barrier, 0, form->size * sizeof *path->barrier);
    for (int i = 0; i < path->side_count; i++) {
        path->barrier[path->sides[i].index] += path->at.multipliers[i] / path->at.slacks[i];
    }
    for (int k = 0; k < form->size; k++) {
        path->weights[k] = k < form->columns           ? path->barrier[k]
                           : form_is_equality(form, k) ? 0
                                                       : -1 / path->barrier[k];
    }
    return kkt_factorise(path->kkt, path->weights, 1);
}

/* Newton's step to no residuals, which changes each product slack · multiplier by its target.
 * Slacks, multipliers and s are eliminated, which leaves a system in x and y. */
static void find_step(Path *path, Iterate step)
{
    const StandardForm *form = path->form;
    Iterate at = path->at;
    for (int k = 0; k < form->size; k++) {
        path->bound_duals[k] = -path->dual_residual[k];
    }
    for (int i = 0; i < path->side_count; i++) {
        path->bound_duals[path->sides[i].index] +=
            path->sides[i].sign * (path->targets[i] - at.multipliers[i] * path->side_residual[i]) /
            at.slacks[i];
    }
    for (int k = 0; k < form->size; k++) {
        path->right[k] = k < form->columns
                             ? path->bound_duals[k]
                             : -path->row_residual[k] - path->weights[k] * path->bound_duals[k];
    }
    double least = fmax(PRODUCT_SHARE * fmin(mean_product(path), 1), BEST_ACCURACY);
    Accuracy accuracy = {fmax(RESIDUAL_SHARE * path->progress.dual, least),
                         fmax(RESIDUAL_SHARE * path->progress.primal, least)};
    path->step_error = kkt_solve(path->kkt, path->right, step.point, accuracy);
    for (int k = 0; k < form->size; k++) {
        step.values[k] = k < form->columns
                             ? step.point[k]
                             : -path->weights[k] * (path->bound_duals[k] + step.point[k]);
    }
    for (int i = 0; i < path->side_count; i++) {
        Side side = path->sides[i];
        step.slacks[i] = side.sign * step.values[side.index] + path->side_residual[i];
        step.multipliers[i] =
            (path->targets[i] - at.multipliers[i] * step.slacks[i]) / at.slacks[i];
    }
}

static double ratio_test(const double *values, const double *changes, int count, double share)
{
    double length = 1 / share;
    for (int i = 0; i < count; i++) {
        if (values[i] + length * changes[i] < 0) {
            length = -values[i] / changes[i];
        }
    }
    return length * share;
}

static Lengths step_lengths(const Path *path, Iterate step, double share)
{
    double primal = ratio_test(path->at.slacks, step.slacks, path->side_count, share);
    double dual = ratio_test(path->at.multipliers, step.multipliers, path->side_count, share);
    /* Q ties the dual residual to x, so unequal lengths would not reduce it. */
    if (path->form->curved) {
        primal = dual = fmin(primal, dual);
    }
    return (Lengths){primal, dual};
}

static double product_after(const Path *path, Lengths lengths, int i)
{
    return (path->at.slacks[i] + lengths.primal * path->step.slacks[i]) *
           (path->at.multipliers[i] + lengths.dual * path->step.multipliers[i]);
}

/* The affine-scaling step, which aims at products of 0. Returns Mehrotra's centring target. */
static double predict(Path *path)
{
    for (int i = 0; i < path->side_count; i++) {
        path->targets[i] = -path->at.slacks[i] * path->at.multipliers[i];
    }
    find_step(path, path->step);
    Lengths lengths = step_lengths(path, path->step, 1);
    double gap = 0;
    for (int i = 0; i < path->side_count; i++) {
        gap += product_after(path, lengths, i);
    }
    return mean_product(path) * pow(fmin(gap / path->progress.gap, 1), 3);
}

/* Takes the trial as the step if it is longer by the given factor. */
static bool try_targets(Path *path, Lengths *lengths, double gain)
{
    find_step(path, path->trial);
    Lengths longer = step_lengths(path, path->trial, FRACTION_TO_BOUNDARY);
    if (longer.primal * longer.dual < gain * lengths->primal * lengths->dual) {
        return false;
    }
    Iterate old = path->step;
    path->step = path->trial;
    path->trial = old;
    *lengths = longer;
    return true;
}

static Lengths correct(Path *path, double target_mu)
{
    Lengths predicted = step_lengths(path, path->step, 1), lengths = {0, 0};
    /* After a short prediction, its second-order term in full would point far astray. */
    double shortest = fmin(predicted.primal, predicted.dual);
    double damping = shortest < SHORT_STEP ? shortest : 1;
    for (int i = 0; i < path->side_count; i++) {
        path->targets[i] += target_mu - damping * path->step.slacks[i] * path->step.multipliers[i];
    }
    try_targets(path, &lengths, 0);
    for (int k = 0; k < MOST_CORRECTORS && !kkt_stopped(path->kkt) &&
                    fmin(lengths.primal, lengths.dual) < LONG_STEP;
         k++) {
        Lengths enlarged = {fmin(1, lengths.primal + STEP_ENLARGEMENT),
                            fmin(1, lengths.dual + STEP_ENLARGEMENT)};
        for (int i = 0; i < path->side_count; i++) {
            double product = product_after(path, enlarged, i);
            if (product < target_mu / CENTRAL_BAND) {
                path->targets[i] += target_mu / CENTRAL_BAND - product;
            } else if (product > target_mu * CENTRAL_BAND) {
                path->targets[i] -= product > 2 * target_mu * CENTRAL_BAND
                                        ? target_mu * CENTRAL_BAND
                                        : product - target_mu * CENTRAL_BAND;
            }
        }
        if (!try_targets(path, &lengths, GAIN)) {
            break;
        }
    }
    return lengths;
}

bool path_advance(Path *path)
{
    if (!factorise(path)) {
        return false;
    }
    Lengths lengths = correct(path, predict(path));
    if (kkt_stopped(path->kkt)) {
        return false;
    }
    Iterate at = path->at, step = path->step;
    for (int k = 0; k < path->form->size; k++) {
        at.point[k] += (k < path->form->columns ? lengths.primal : lengths.dual) * step.point[k];
        at.values[k] += lengths.primal * step.values[k];
    }
    for (int i = 0; i < path->side_count; i++) {
        at.slacks[i] += lengths.primal * step.slacks[i];
        at.multipliers[i] += lengths.dual * step.multipliers[i];
    }
    path_measure(path);
    return isfinite(path->progress.primal + path->progress.dual + path->progress.gap);
}
