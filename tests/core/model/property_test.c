/* Seeded properties of derivatives, convexity, ranges, pieces and limiting slopes. */
#include "model/convexity/convexity.h"
#include "model/derivative/tape.h"
#include "model/expression/range.h"
#include "model/expression/recession.h"
#include "model/expression/structure.h"
#include "random_function.h"
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>

enum { N = RANDOM_VARIABLES, POINTS = 12 };

typedef struct Trial {
    Pool *pool;
    Random random;
    Model *model;
    Tape *tape;
    double sign; /* that makes the objective convex by the rules, or 0 */
    int seed;
} Trial;

/* $SLATER_TRIALS multiplies the number of trials, for a longer search. */
static void repeat(Pool *pool, int trials, bool smooth, int (*check)(Trial *), int fewest_checked)
{
    const char *more = getenv("SLATER_TRIALS");
    int checked = 0;
    for (int seed = 0; seed < trials * (more ? strtol(more, NULL, 10) : 1); seed++) {
        Trial trial = {.pool = pool_new(pool), .random = {(uint64_t)seed}, .seed = seed};
        trial.model = random_model(trial.pool, &trial.random, smooth);
        trial.tape = tape_new(trial.pool, &trial.model->objective, N);
        slt_curvature curvature =
            function_curvature(trial.pool, trial.model, &trial.model->objective);
        trial.sign = curvature == SLT_UNPROVED ? 0 : curvature == SLT_CONCAVE ? -1 : 1;
        checked += trial.model->objective.curved ? check(&trial) : 0;
        pool_free(trial.pool);
    }
    assert_in_range(checked, fewest_checked, INT32_MAX);
}

_Noreturn static void fail_trial(const Trial *trial, const char *what, const double *x)
{
    const Variable *v = trial->model->variables;
    fail_msg("seed %d: %s at (%.17g, %.17g, %.17g) in [%g, %g] x [%g, %g] x [%g, %g], sign %g: %s",
             trial->seed, what, x[0], x[1], x[2], v[0].lower, v[0].upper, v[1].lower, v[1].upper,
             v[2].lower, v[2].upper, trial->sign,
             keep_string(trial->pool, slt_model_formula(trial->model, SLT_OBJECTIVE, NULL)));
}

static double full_gradient(Tape *tape, const double *x, double *gradient)
{
    int count;
    const int *support = tape_support(tape, &count);
    double packed[N];
    double value = tape_gradient(tape, x, packed);
    gradient[0] = gradient[1] = gradient[2] = 0;
    for (int i = 0; i < count; i++) {
        gradient[support[i]] = packed[i];
    }
    return value;
}

/* Central differences of the value (entry N) and of the gradient along one variable. */
static void differences(Tape *tape, const double *x, int j, double step, double *slopes)
{
    double ends[2][N + 1];
    for (int k = 0; k < 2; k++) {
        double y[N] = {x[0], x[1], x[2]};
        y[j] += k ? step : -step;
        ends[k][N] = full_gradient(tape, y, ends[k]);
    }
    for (int i = 0; i <= N; i++) {
        slopes[i] = (ends[1][i] - ends[0][i]) / (2 * step);
    }
}

static int derivatives_match(Trial *trial)
{
    double x[N];
    double exact[N][N + 1] = {0};
    double gradient[N];
    random_point(&trial->random, trial->model, false, x);
    double value = full_gradient(trial->tape, x, gradient);
    ProductList entries = {0};
    if (!(fabs(value) < 1e3) || !(tape_rounding(trial->tape, x) < 1e-12) ||
        !tape_hessian(trial->tape, x, 2, trial->pool, &entries)) {
        return 0;
    }
    for (int k = 0; k < entries.count; k++) {
        Product entry = entries.items[k];
        assert_true(entry.first <= entry.second);
        exact[entry.first][entry.second] += entry.coefficient / 2;
        exact[entry.second][entry.first] = exact[entry.first][entry.second];
    }
    int checked = 0;
    for (int j = 0; j < N; j++) {
        double coarse[N + 1];
        double fine[N + 1];
        differences(trial->tape, x, j, 1e-4, coarse);
        differences(trial->tape, x, j, 1e-5, fine);
        exact[j][N] = gradient[j];
        for (int i = 0; i <= N; i++) {
            /* Only where the differences have settled. */
            double scale = 1 + fabs(fine[i]);
            bool settled = fabs(coarse[i] - fine[i]) < 1e-6 * scale;
            if (settled && fabs(exact[j][i] - fine[i]) > 1e-4 * scale) {
                fail_trial(trial, i == N ? "a wrong gradient" : "a wrong Hessian", x);
            }
            checked += settled;
        }
    }
    return checked;
}

static void derivatives_match_differences(Pool *pool)
{
    repeat(pool, 5000, true, derivatives_match, 20000);
}

static int cuts_stay_below(Trial *trial)
{
    int checked = 0;
    for (int k = 0; trial->sign != 0 && k < POINTS; k++) {
        double x[N];
        double y[N];
        double gradient[N];
        random_point(&trial->random, trial->model, k % 2, x);
        random_point(&trial->random, trial->model, k % 3 == 0, y);
        double cut = full_gradient(trial->tape, x, gradient);
        if (isnan(cut) || !tape_last_is_regular(trial->tape, trial->sign)) {
            continue;
        }
        double size = 1 + fabs(cut);
        for (int j = 0; j < N; j++) {
            cut += gradient[j] * (y[j] - x[j]);
            size += fabs(gradient[j] * (y[j] - x[j]));
        }
        double value = tape_value(trial->tape, y);
        if (trial->sign * (cut - value) > 1e-7 * (size + fabs(value))) {
            fail_trial(trial, "no subgradient", x);
        }
        checked += !isnan(cut - value);
    }
    return checked;
}

static void subgradients_satisfy_their_inequality(Pool *pool)
{
    repeat(pool, 20000, false, cuts_stay_below, 30000);
}

static int has_no_witness(Trial *trial)
{
    if (trial->sign == 0) {
        return 0;
    }
    trial->model->info.sense = trial->sign > 0 ? SLT_MINIMIZE : SLT_MAXIMIZE;
    const slt_witness *witness =
        witness_search(trial->pool, witness_points(trial->pool, trial->model), SLT_OBJECTIVE,
                       SLT_UPPER, 5e3, NULL);
    if (witness) {
        fail_trial(trial, "a witness against a proof", witness->first);
    }
    return 1;
}

static void what_is_proved_has_no_witness(Pool *pool)
{
    repeat(pool, 10000, false, has_no_witness, 2000);
}

static int values_lie_in_range(Trial *trial)
{
    Graph graph = graph_new(trial->pool, &trial->model->objective, N);
    Range range = graph_ranges(trial->pool, &graph, trial->model)[graph.node_count - 1];
    for (int k = 0; k < POINTS; k++) {
        double x[N];
        random_point(&trial->random, trial->model, k % 2, x);
        double value = tape_value(trial->tape, x);
        if (!isnan(value) &&
            fmax(range.low - value, value - range.high) > 1e-9 * (1 + fabs(value))) {
            fail_trial(trial, "a value outside the range", x);
        }
    }
    return isfinite(range.low) || isfinite(range.high);
}

static void ranges_hold_every_value(Pool *pool)
{
    repeat(pool, 10000, false, values_lie_in_range, 3000);
}

static int pieces_add_up(Trial *trial)
{
    double sign = trial->seed % 2 ? 1 : -1;
    Split split = function_split(trial->pool, trial->model, &trial->model->objective, sign);
    double x[N];
    random_point(&trial->random, trial->model, false, x);
    double value = sign * tape_value(trial->tape, x);
    double sum = 0;
    double size = 1;
    for (int p = 0; p < split.part_count; p++) {
        double largest = -INFINITY;
        for (int k = 0; k < split.parts[p].piece_count; k++) {
            largest =
                fmax(largest, tape_value(tape_new(trial->pool, &split.parts[p].pieces[k], N), x));
        }
        sum += largest;
        size += fabs(largest);
    }
    if (fabs(value) < 1e100 && !(fabs(sum - value) <= 1e-9 * size)) {
        fail_trial(trial, "parts that do not add up", x);
    }
    return !isnan(value) && split.part_count > 1;
}

static void parts_add_up_to_the_function(Pool *pool)
{
    repeat(pool, 10000, false, pieces_add_up, 200);
}

/* Along a ray, no chord of a convex function is steeper than the limiting slope. */
static int slope_bounds_chords(Trial *trial)
{
    double x[N];
    double ray[N];
    random_point(&trial->random, trial->model, false, x);
    for (int j = 0; j < N; j++) {
        const Variable *variable = &trial->model->variables[j];
        ray[j] = random_below(&trial->random, 3) - 1;
        ray[j] *= isinf(ray[j] > 0 ? variable->upper : variable->lower) != 0;
    }
    double slope = limiting_slope(trial->pool, &trial->model->objective, N, x, ray);
    double start = tape_value(trial->tape, x);
    if (trial->sign == 0 || !isfinite(slope) || !(fabs(start) < 1e6)) {
        return 0;
    }
    for (int decade = 0; decade <= 4; decade++) {
        double t = pow(10, decade);
        double y[N] = {x[0] + t * ray[0], x[1] + t * ray[1], x[2] + t * ray[2]};
        double chord = (tape_value(trial->tape, y) - start) / t;
        if (trial->sign * (chord - slope) > 1e-6 * (1 + fabs(slope))) {
            fail_trial(trial, "a chord steeper than the limit", y);
        }
    }
    return slope != 0;
}

static void limiting_slopes_bound_every_chord(Pool *pool)
{
    repeat(pool, 20000, false, slope_bounds_chords, 300);
}

static void a_logarithm_over_itself_has_no_value_at_zero(Pool *pool)
{
    const Model *model = model_from_text(pool, "var y >= 0; a: log(y) * (3 / log(y)) <= 5; b: "
                                               "log(y) * log(y)^-1 <= 5; c: y * log(y) <= 5;");
    const double zero[] = {0};
    assert_true(isnan(tape_value(tape_new(pool, &model->bodies[0], 1), zero)));
    assert_true(isnan(tape_value(tape_new(pool, &model->bodies[1], 1), zero)));
    assert_near(tape_value(tape_new(pool, &model->bodies[2], 1), zero), 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(derivatives_match_differences),
        TEST(subgradients_satisfy_their_inequality),
        TEST(what_is_proved_has_no_witness),
        TEST(ranges_hold_every_value),
        TEST(parts_add_up_to_the_function),
        TEST(limiting_slopes_bound_every_chord),
        TEST(a_logarithm_over_itself_has_no_value_at_zero),
    };
    return RUN_TESTS(tests);
}
