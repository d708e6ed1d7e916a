/* A caller's own functions. */
#include "bench/nonsmooth/problems.h"
#include "stepping.h"

#include <math.h>

static slt_model *plane(Pool *pool, double x, double y)
{
    slt_model *model = slt_model_new("plane", NULL);
    assert_non_null(model);
    pool_defer(pool, (void (*)(void *))slt_model_free, model);
    assert_true(slt_model_add_variable(model, "x", -INFINITY, INFINITY, x, NULL));
    assert_true(slt_model_add_variable(model, "y", -INFINITY, INFINITY, y, NULL));
    return model;
}

static const slt_answer *solve_with(Pool *pool, slt_model *model, slt_sense sense,
                                    slt_oracle objective, void *context)
{
    assert_true(slt_model_set_objective(model, "f", sense, objective, context, NULL));
    return keep_answer(pool, slt_solve(model, NULL, NULL));
}

static bool height(const double *x, double *value, double *gradient, void *calls)
{
    if (calls) {
        ++*(int *)calls;
    }
    *value = x[0] + x[1];
    gradient[0] = gradient[1] = 1;
    return true;
}

static bool squared_distance(const double *x, double *value, double *gradient, void *centre)
{
    gradient[0] = 2 * (x[0] - *(double *)centre);
    gradient[1] = 2 * x[1];
    *value = (gradient[0] * gradient[0] + gradient[1] * gradient[1]) / 4;
    return true;
}

static bool utility(const double *x, double *value, double *gradient, void *context)
{
    (void)context;
    *value = log(x[0]) + 2 * log(x[1]);
    gradient[0] = 1 / x[0];
    gradient[1] = 2 / x[1];
    return x[0] > 0 && x[1] > 0;
}

static bool ripple(const double *x, double *value, double *gradient, void *context)
{
    (void)context;
    *value = 3 * cos(2 * x[0]) + x[1] * x[1] + 0.1 * x[0] * x[0];
    gradient[0] = -6 * sin(2 * x[0]) + 0.2 * x[0];
    gradient[1] = 2 * x[1];
    return true;
}

static void the_nonsmooth_problems_need_fewer_calls_than_the_peers(Pool *pool)
{
    (void)pool;
    double logarithms = 0;
    for (int i = 0; i < NONSMOOTH_COUNT; i++) {
        Tally tally = nonsmooth_solve(&NONSMOOTH[i]);
        if (tally.status != SLT_OPTIMAL || tally.calls_to_reach == 0) {
            fail_msg("%s is not solved", NONSMOOTH[i].name);
        }
        logarithms += log((double)tally.calls_to_reach / NONSMOOTH[i].peer_calls);
    }
    assert_true(exp(logarithms / NONSMOOTH_COUNT) < 0.6);
}

static void an_oracle_can_be_a_constraint_and_is_asked_once_a_point(Pool *pool)
{
    slt_model *model = plane(pool, 2, 1);
    int calls = 0;
    assert_true(slt_model_add_oracle(model, "disc", squared_distance, &(double){0}, 1, NULL));
    const slt_answer *answer = solve_with(pool, model, SLT_MINIMIZE, height, &calls);
    assert_true(answer->status == SLT_OPTIMAL && answer->max_violation == 0 &&
                !answer->convexity_proved);
    assert_near(answer->objective, -M_SQRT2, 2e-6);
    assert_near(answer->duals[0], -M_SQRT1_2, 1e-2);
    assert_true(calls <= answer->evaluations && calls < 30);
}

static void oracles_can_prove_a_model_infeasible(Pool *pool)
{
    slt_model *model = plane(pool, 2, 1);
    assert_true(slt_model_add_oracle(model, "right", squared_distance, &(double){2}, 1, NULL));
    assert_true(slt_model_add_oracle(model, "left", squared_distance, &(double){-2}, 1, NULL));
    const slt_answer *answer = solve_with(pool, model, SLT_MINIMIZE, height, NULL);
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_near(answer->least_violation, 3, 3e-6);
    assert_int_equal(answer->warning_count, 0);
}

static void an_oracle_may_be_undefined_even_at_the_start(Pool *pool)
{
    slt_model *model = plane(pool, -3, 8);
    assert_true(
        slt_model_add_linear(model, "budget", -INFINITY, 3, (slt_term[]){{0, 1}, {1, 1}}, 2, NULL));
    const slt_answer *answer = solve_with(pool, model, SLT_MAXIMIZE, utility, NULL);
    assert_int_equal(answer->status, SLT_OPTIMAL);
    assert_near(answer->objective, log(4), 2e-6);
}

static void a_cut_above_a_known_value_ends_the_run(Pool *pool)
{
    const slt_answer *answer = solve_with(pool, plane(pool, 0.1, 1), SLT_MINIMIZE, ripple, NULL);
    assert_int_equal(answer->status, SLT_NONCONVEX);
    const slt_witness *witness = answer->witness;
    assert_true(witness->midpoint_value > (witness->first_value + witness->second_value) / 2);
}

static void an_oracle_can_never_prove_itself_unbounded(Pool *pool)
{
    const slt_answer *answer = solve_with(pool, plane(pool, 0, 0), SLT_MINIMIZE, height, NULL);
    assert_int_equal(answer->status, SLT_LIMIT);
    assert_contains(answer->warnings[0], "appears unbounded");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_nonsmooth_problems_need_fewer_calls_than_the_peers),
        TEST(an_oracle_can_be_a_constraint_and_is_asked_once_a_point),
        TEST(oracles_can_prove_a_model_infeasible),
        TEST(an_oracle_may_be_undefined_even_at_the_start),
        TEST(a_cut_above_a_known_value_ends_the_run),
        TEST(an_oracle_can_never_prove_itself_unbounded),
    };
    return RUN_TESTS(tests);
}
