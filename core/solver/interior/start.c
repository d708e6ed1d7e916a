/* The first iterate, after Mehrotra: least-squares values and duals, pushed into the interior. */
#include "solver/interior/path.h"

#include <math.h>

/* A slack this many times the usual one belongs to a bound that stands for "no limit". */
static const double FAR = 100;
/* The estimates are rough, and dependent rows must not throw them far. */
static const double REGULARISATION_BOOST = 1e4;
static const Accuracy ROUGH = {INFINITY, INFINITY};

static Iterate iterate_new(Pool *pool, int size, int sides)
{
    return (Iterate){NEW(pool, double, size), NEW(pool, double, size), NEW(pool, double, sides),
                     NEW(pool, double, sides)};
}

static int list_sides(const StandardForm *form, Side *sides)
{
    int count = 0;
    for (int k = 0; k < form->size; k++) {
        if (isfinite(form->lower[k]) && !form_is_equality(form, k)) {
            sides[count++] = (Side){k, 1, form->lower[k]};
        }
        if (isfinite(form->upper[k]) && !form_is_equality(form, k)) {
            sides[count++] = (Side){k, -1, form->upper[k]};
        }
    }
    return count;
}

static Path *path_new(Pool *pool, StandardForm *form)
{
    Side *sides = NEW(pool, Side, 2 * form->size);
    int size = form->size, count = list_sides(form, sides);
    Path *path = NEW(pool, Path, 1);
    *path = (Path){
        .form = form,
        .side_count = count,
        .sides = sides,
        .at = iterate_new(pool, size, count),
        .step = iterate_new(pool, size, count),
        .trial = iterate_new(pool, size, count),
        .dual_residual = NEW(pool, double, size),
        .row_residual = NEW(pool, double, size),
        .side_residual = NEW(pool, double, count),
        .barrier = NEW(pool, double, size),
        .weights = NEW(pool, double, size),
        .targets = NEW(pool, double, count),
        .bound_duals = NEW(pool, double, size),
        .right = NEW(pool, double, size),
    };
    return path;
}

static double root_mean_square(const double *values, int count)
{
    double sum = 0;
    for (int k = 0; k < count; k++) {
        sum += values[k] * values[k];
    }
    return sqrt(sum / fmax(1, count));
}

/* The values that satisfy Ax = s and are nearest to the least ones within the bounds. */
static void estimate_values(Path *path)
{
    const StandardForm *form = path->form;
    double *values = path->at.values, *solution = path->step.point;
    for (int k = 0; k < form->size; k++) {
        path->right[k] = fmin(fmax(0, form->lower[k]), form->upper[k]);
    }
    kkt_solve(path->kkt, path->right, solution, ROUGH);
    for (int k = 0; k < form->size; k++) {
        values[k] =
            k < form->columns ? solution[k] : path->right[k] - path->weights[k] * solution[k];
    }
}

/* The duals that leave the least for the bounds' multipliers, which go into `bound_duals`. */
static void estimate_duals(Path *path)
{
    const StandardForm *form = path->form;
    double *point = path->at.point, *solution = path->step.point;
    for (int k = 0; k < form->size; k++) {
        point[k] = k < form->columns ? path->at.values[k] : 0;
    }
    form_multiply(form, point, path->right);
    for (int k = 0; k < form->size; k++) {
        path->right[k] = k < form->columns ? -form->cost[k] - path->right[k] : 0;
    }
    kkt_solve(path->kkt, path->right, solution, ROUGH);
    for (int k = 0; k < form->size; k++) {
        path->bound_duals[k] = -solution[k] * (1 + form->diagonal[k]);
        point[k] = k < form->columns ? point[k] : solution[k];
    }
}

/* The size that the values will have: that of their estimate, or else of the nearer bounds. */
static double primal_size(const Path *path)
{
    double size = root_mean_square(path->at.values, path->form->size), logs = 0;
    int count = 0;
    for (int i = 0; i < path->side_count; i++) {
        if (path->sides[i].limit != 0) {
            logs += log(fabs(path->sides[i].limit));
            count++;
        }
    }
    return size > 0 ? size : exp(logs / fmax(1, count));
}

/* Changes the units so that values and duals are near 1, which the regularisation assumes. */
static void choose_units(Path *path)
{
    StandardForm *form = path->form;
    double unit = form->units[0], objective_unit = form->objective_unit;
    double primal = primal_size(path);
    double dual = fmax(fmax(root_mean_square(path->bound_duals, form->size),
                            root_mean_square(form->cost, form->columns)),
                       primal * root_mean_square(form->diagonal, form->columns));
    form_rescale(form, primal, dual);
    primal = form->units[0] / unit;
    dual = form->objective_unit / objective_unit / primal;
    for (int k = 0; k < form->size; k++) {
        path->at.values[k] /= primal;
        path->at.point[k] /= k < form->columns ? primal : dual;
        path->bound_duals[k] /= dual;
    }
    list_sides(form, path->sides);
}

static void push_inside(Path *path, Depth depth)
{
    Iterate at = path->at;
    double primal_shift = 1, dual_shift = 1;
    for (int i = 0; i < path->side_count; i++) {
        Side side = path->sides[i];
        at.slacks[i] = side.sign * (at.values[side.index] - side.limit);
        at.multipliers[i] = side.sign * path->bound_duals[side.index];
        primal_shift = fmax(primal_shift, -at.slacks[i]);
        dual_shift = fmax(dual_shift, -at.multipliers[i]);
    }
    primal_shift *= depth.primal;
    dual_shift *= depth.dual;
    for (int i = 0; i < path->side_count; i++) {
        at.slacks[i] = fmax(at.slacks[i], 0) + primal_shift;
        at.multipliers[i] =
            (fmax(at.multipliers[i], 0) + dual_shift) * fmin(1, FAR * primal_shift / at.slacks[i]);
    }
}

Path *path_start(Pool *pool, StandardForm *form, KktSystem *kkt, Depth depth)
{
    Path *path = path_new(pool, form);
    path->kkt = kkt;
    for (int k = 0; k < form->size; k++) {
        path->weights[k] = k < form->columns ? 1 : form_is_equality(form, k) ? 0 : -1;
    }
    if (!kkt_factorise(kkt, path->weights, REGULARISATION_BOOST)) {
        return NULL;
    }
    estimate_values(path);
    estimate_duals(path);
    if (form->size > 0) {
        choose_units(path);
    }
    push_inside(path, depth);
    path_measure(path);
    return path;
}
