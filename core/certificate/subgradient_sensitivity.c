/* What a function does around the point of a cut: whether it stays above the cut, how far rounding
 * the point moves the subgradient (about |H|·|x|, by finite differences), and a quadratic's
 * curvature. */
#include "base/random.h"
#include "certificate/lagrangian.h"
#include "model/convexity/semidefinite.h"
#include "model/expression/structure.h"

#include <math.h>
#include <string.h>

/* A cut at a point where the chain rule may fail is tested against the function this far away. */
static const double TEST_STEP = 1e-4;
enum { MOST_TESTS = 128 };
/* Each entry of a cut's point may be off by its own last places, and by this share of the
 * largest's. */
static const double POINT_SHARE = 1e-4;
/* The steps of the finite differences, as shares of that. */
static const double SHORT_MOVE = 1e-7, LONG_MOVE = 1e-3;
/* More cuts of one function than this can cancel among themselves. */
enum { FEW_CUTS = 4 };

bool cut_stays_below(const Lagrangian *lagrangian, const CutFunction *source, const double *point,
                     const double *gradient)
{
    int count;
    const int *support = tape_support(source->tape, &count);
    double *moved = COPY(lagrangian->pool, double, point, lagrangian->model->info.variable_count);
    double value = tape_value(source->tape, point);
    double rounding = tape_rounding(source->tape, point);
    int stride = 1 + count / MOST_TESTS; /* variables that move together */
    bool above = true;
    for (int test = 0; above && test < 2 * count; test += test % 2 ? 2 * stride - 1 : 1) {
        int end = test / 2 + stride < count ? test / 2 + stride : count;
        double cut = value;
        for (int i = test / 2; i < end; i++) {
            int j = support[i];
            Range range = variable_range(lagrangian->model, j);
            double step = (test % 2 ? -1 : 1) * TEST_STEP * fmax(1, fabs(point[j]));
            moved[j] = fmin(fmax(point[j] + step, range.low), range.high);
            cut += gradient[i] * (moved[j] - point[j]);
        }
        double shortfall = source->sign * (cut - tape_value(source->tape, moved));
        above =
            !(shortfall > 0) || shortfall <= 4 * (rounding + tape_rounding(source->tape, moved));
        for (int i = test / 2; i < end; i++) {
            moved[support[i]] = point[support[i]];
        }
    }
    pool_release(moved);
    return above;
}

static double largest_coordinate(const Minorant *cut)
{
    double largest = 0;
    for (int k = 0; k < cut->term_count; k++) {
        largest = fmax(largest, fabs(cut->point[cut->terms[k].variable]));
    }
    return largest;
}

/* Stores how the gradient changes when the point moves by this share of itself, over that share.
 * False if the function is undefined there. */
static bool gradient_sensitivity(const Lagrangian *lagrangian, const Minorant *cut, double share,
                                 double *moved, double *sensitivity)
{
    enum { MOVES = 3 }; /* with random signs, so that no entry's changes cancel in all */
    double largest = largest_coordinate(cut);
    memset(sensitivity, 0, cut->term_count * sizeof *sensitivity);
    double *gradient = NEW(lagrangian->pool, double, cut->term_count);
    Random random = {0};
    bool defined = true;
    for (int move = 0; defined && move < MOVES; move++) {
        for (int k = 0; k < cut->term_count; k++) {
            int j = cut->terms[k].variable;
            Range range = variable_range(lagrangian->model, j);
            double step =
                share * random_normal(&random) * (fabs(cut->point[j]) + POINT_SHARE * largest);
            bool inside = cut->point[j] + step > range.low && cut->point[j] + step < range.high;
            moved[j] = cut->point[j] + (inside ? step : 0);
        }
        defined = !isnan(tape_gradient(cut->source->tape, moved, gradient));
        for (int k = 0; k < cut->term_count; k++) {
            sensitivity[k] += fabs(gradient[k] - cut->terms[k].coefficient) / share;
        }
    }
    pool_release(gradient);
    return defined;
}

/* About |H|·|point|: what the last places of the point do to the gradient. The longer move keeps
 * that small beside the function's own slopes where H is huge, as next to a norm's kink. */
static void add_point_sizes(const Lagrangian *lagrangian, const Minorant *cut, double *moved,
                            double *sizes)
{

    double *near = NEW(lagrangian->pool, double, 2 * (size_t)cut->term_count);
    double *far = near + cut->term_count;
    if (gradient_sensitivity(lagrangian, cut, SHORT_MOVE, moved, near) &&
        (gradient_sensitivity(lagrangian, cut, LONG_MOVE, moved, far) ||
         gradient_sensitivity(lagrangian, cut, sqrt(SHORT_MOVE * LONG_MOVE), moved, far))) {
        for (int k = 0; k < cut->term_count; k++) {
            sizes[k] += fmin(near[k], far[k]);
        }
    }
    pool_release(near);
}

void lagrangian_add_inner_sizes(const Lagrangian *lagrangian, Residual *residuals)
{
    double *moved = NEW(lagrangian->pool, double, lagrangian->model->info.variable_count);
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *cut = &lagrangian->minorants.items[i];
        if (!cut->source || cut->source->cut_count > FEW_CUTS ||
            function_has_oracle(cut->source->function)) {
            continue;
        }
        double *sizes = NEW(lagrangian->pool, double, cut->term_count);
        tape_gradient(cut->source->tape, cut->point, sizes);
        tape_last_sizes(cut->source->tape, sizes);
        add_point_sizes(lagrangian, cut, moved, sizes);
        /* A slope that passes for noise turns within the short move, which in a small variable may
         * be a long way. So it is charged over that distance. */
        double uncertainty = SHORT_MOVE * POINT_SHARE * largest_coordinate(cut);
        for (int k = 0; k < cut->term_count; k++) {
            int j = cut->terms[k].variable;
            residuals[j].inner_size += cut->multiplier * sizes[k];
            residuals[j].reach =
                fmax(residuals[j].reach, fabs(cut->point[j] - lagrangian->origin[j]) + uncertainty);
        }
        pool_release(sizes);
    }
}

static void find_moduli(const Lagrangian *lagrangian, CutFunction *source)
{
    Pool *pool = lagrangian->pool;
    source->has_moduli = true;
    Quadratic quadratic;
    if (function_as_quadratic(pool, source->function, &quadratic)) {
        int count = products_without_fixed(lagrangian->model, &quadratic.products);
        source->moduli =
            form_moduli(pool, (QuadraticForm){quadratic.products.items, count, source->sign});
    }
}

void lagrangian_add_curvature(const Lagrangian *lagrangian, Residual *residuals)
{
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *cut = &lagrangian->minorants.items[i];
        if (!cut->source) {
            continue;
        }
        if (!cut->source->has_moduli) {
            find_moduli(lagrangian, cut->source);
        }
        for (int k = 0; k < cut->source->moduli.count; k++) {
            Term modulus = cut->source->moduli.items[k];
            Residual *residual = &residuals[modulus.variable];
            long double weight = (long double)cut->multiplier * modulus.coefficient;
            long double offset =
                (long double)cut->point[modulus.variable] - lagrangian->origin[modulus.variable];
            residual->quadratic += weight;
            residual->linear -= 2 * weight * offset;
            residual->constant += weight * offset * offset;
        }
    }
}
