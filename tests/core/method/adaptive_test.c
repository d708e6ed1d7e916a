/* The adaptive method's verdicts on awkward models. Each answer is also put to slt_verify(). */
#include "planted.h"
#include "stepping.h"

#include <math.h>

static const slt_answer *solve(Pool *pool, const char *text)
{
    return solve_verified(pool, text, SLT_ADAPTIVE);
}

static const slt_answer *check_optimum(Pool *pool, const char *text, double optimum, int most_steps)
{
    const slt_answer *answer = solve(pool, text);
    if (answer->status != SLT_OPTIMAL || answer->iterations > most_steps) {
        fail_msg("%s after %ld steps on %s", slt_status_name(answer->status), answer->iterations,
                 text);
    }
    assert_near(answer->objective, optimum, 2e-6 * fmax(1, fabs(optimum)));
    return answer;
}

static void check_warns(const slt_answer *answer, slt_status status, const char *words)
{
    assert_int_equal(answer->status, status);
    assert_int_equal(answer->warning_count, 1);
    assert_contains(answer->warnings[0], words);
}

static void scale_and_distance_do_not_matter(Pool *pool)
{
    check_optimum(pool, "var x; var y; minimize f: 1e9*(x + y); c: 1e-6*(x^2 + y^2) <= 1e-6;",
                  -1e9 * M_SQRT2, 20);
    check_optimum(pool, "var x; var y; minimize f: 1e6*x + y/1e6; c: (1e6*x)^2 + (y/1e6)^2 <= 1;",
                  -M_SQRT2, 40);
    check_optimum(pool, "var x; var y; minimize f: x; c: (x - 3e8)^2 + y^2 <= 1e16;", 2e8, 20);
    check_optimum(pool, "var x{1..50}; minimize f: sum{i in 1..50} (x[i] - 1000*i)^4;", 0, 40);
}

static void it_finds_its_way_into_the_domain(Pool *pool)
{
    check_optimum(pool, "var x := -3; var y := 800; maximize u: log(x) + 2*log(y); b: x + y <= 3;",
                  log(4), 20);
    check_optimum(pool, "var x := -5; minimize f: x - 4*log(log(x));", 2.5908164, 20);
    check_optimum(pool, "var x := 1000; var y := -900; minimize f: exp(x) + exp(-x) + cosh(y);", 3,
                  40);
    check_optimum(pool, "var x{1..2} >= 0; maximize u: sqrt(x[1]*x[2]); b: x[1] + 4*x[2] <= 4;", 1,
                  20);
}

static void the_optimum_may_lie_on_the_edge_of_the_domain(Pool *pool)
{
    check_optimum(pool,
                  "var p{1..3} >= 0; minimize f: sum{i in 1..3} p[i]*log(p[i]);"
                  "all: p[1] + p[2] + p[3] = 1; two: p[1] + p[2] = 1;",
                  -log(2), 20);
    check_optimum(pool,
                  "var p{1..3} >= 0; minimize f: sum{i in 1..3} p[i]*log(p[i]);"
                  "all: p[1] + p[2] + p[3] = 1; fix p[3] := 0;",
                  -log(2), 20);
    /* A table to balance, whose first row must be empty. */
    check_optimum(
        pool,
        "var p{1..20, 1..20} >= 0; minimize f: sum{i in 1..20, j in 1..20} p[i,j]*log(p[i,j]);"
        "rows{i in 1..20}: sum{j in 1..20} p[i,j] = (if i = 1 then 0 else 40);"
        "columns{j in 1..20}: sum{i in 1..20} p[i,j] = 38;",
        760 * log(2), 20);
    check_optimum(pool,
                  "var x{1..200} >= 0; minimize f: sum{i in 1..200} (x[i]^1.5 + 5*(i - 1)*x[i]);"
                  "need: sum{i in 1..200} x[i] >= 4;",
                  8, 20);
    check_optimum(pool, "var x; var y; var t; minimize f: t + x/10; cone: sqrt(x^2 + y^2) <= t;", 0,
                  20);
}

static void each_piece_of_a_max_is_cut(Pool *pool)
{
    check_optimum(pool, "var x; minimize f: sum{i in 1..501} abs(x - i) + exp(x - 251) - x;",
                  250 * 251 - 250, 10);
    check_optimum(pool,
                  "var x{1..40}; minimize f: sum{i in 1..40} (x[i] - 1)^2; c: sum{i in 1..40} "
                  "abs(x[i]) <= 20;",
                  10, 5);
    check_optimum(pool, "var x{i in 1..30} := i; minimize f: max{i in 1..30} exp(abs(x[i] - 1));",
                  1, 200);
    /* Every second pair ends at its norm's apex, with the value 0.25, and the others with 3. */
    check_optimum(pool,
                  "var x{1..300} := 1; var y{1..300} := 1; minimize f: sum{i in 1..300}"
                  "((x[i] - (if i mod 2 = 0 then 0.5 else 2))^2 + y[i]^2 + 2*norm(x[i], y[i]));",
                  150 * 3.25, 30);
}

static void large_sparse_models_take_few_steps(Pool *pool)
{
    /* 900 hours of 100, shared so that the cap of 0.01·coal² = 25 an hour binds at coal = 50. */
    check_optimum(pool,
                  "var coal{1..900} >= 0, <= 90; var gas{1..900} >= 0, <= 70;"
                  "minimize cost: sum{t in 1..900} (12*coal[t] + 30*gas[t]);"
                  "balance{t in 1..900}: coal[t] + gas[t] = 100;"
                  "ramp{t in 2..900}: -8 <= coal[t] - coal[t-1] <= 8;"
                  "cap: sum{t in 1..900} 0.01*coal[t]^2 <= 25*900;",
                  900 * 2100, 12);
    /* Two taut strands of 50 links: every side is slack, with no gradient, at the start. */
    check_optimum(pool,
                  "var y{0..100}; minimize f: y[50]; a: y[0] = 0; b: y[100] = 0;"
                  "link{i in 1..100}: (y[i] - y[i-1])^2 <= 0.01;",
                  -5, 25);
}

static void duals_are_changes_per_unit_of_a_side(Pool *pool)
{
    const slt_answer *answer =
        check_optimum(pool,
                      "var x; var y; var z; maximize f: x + y + 3*z;"
                      "disc: -x^2 - y^2 >= -2; level: 2*z = 4; idle: x <= 7;",
                      8, 20);
    assert_near(answer->duals[0], -0.5, 1e-5);
    assert_near(answer->duals[1], 1.5, 1e-9);
    assert_near(answer->duals[2], 0, 0);
    assert_true(answer->max_violation == 0 && answer->slater == SLT_SLATER_HOLDS);
}

static void it_tells_barely_feasible_from_barely_not(Pool *pool)
{
    const slt_answer *answer = solve(pool, "var x; var y; minimize f: y; a: (x - 1)^2 + y^2 <= 1 + "
                                           "1e-9; b: (x + 1)^2 + y^2 <= 1 + 1e-9;");
    assert_true(answer->status == SLT_OPTIMAL && answer->max_violation == 0);
    answer = solve(pool, "var x; var y; minimize f: y; a: (x - 1)^2 + y^2 <= 1 - 3e-8; b: (x + "
                         "1)^2 + y^2 <= 1 - 3e-8;");
    assert_true(answer->status == SLT_OPTIMAL && answer->marginal);
    answer = solve(pool, "var x; var y; minimize f: y; a: (x - 1)^2 + y^2 <= 1 - 3e-7; b: (x + "
                         "1)^2 + y^2 <= 1 - 3e-7;");
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_near(answer->least_violation, 3e-7, 1e-10);
}

static void it_softens_equalities_and_honours_soft_bounds(Pool *pool)
{
    const slt_answer *answer =
        solve(pool, "var x; var y; minimize f: x^4 + y^4; a: x + y = 1; b: x + y = 3;");
    assert_true(answer->status == SLT_INFEASIBLE && answer->equalities_softened);
    assert_near(answer->least_violation, 1, 1e-6);
    assert_near(answer->objective, 2, 1e-5);
    answer = solve(pool, "var x >= 3; minimize f: exp(x); c: abs(x) <= 1; soft bounds x;");
    assert_near(answer->least_violation, 1, 1e-6);
    assert_near(answer->x[0], 2, 1e-5);
}

static void an_empty_m_has_no_point(Pool *pool)
{
    const slt_answer *answer = solve(pool, "var x >= 2, <= 1; minimize f: exp(x);");
    check_warns(answer, SLT_INFEASIBLE, "no point is least violating");
    assert_null(answer->x);
}

static void unbounded_needs_a_ray_and_a_feasible_point(Pool *pool)
{
    for (slt_method method = SLT_CLASSIC; method <= SLT_ADAPTIVE; method++) {
        const slt_answer *answer = solve_verified(
            pool, "var x; var y; var t; minimize f: t - 2*x; c: sqrt(x^2 + y^2 + 1) <= t;", method);
        assert_true(answer->status == SLT_UNBOUNDED && answer->ray[0] > 0);
        check_warns(solve_verified(pool, "var x; var y; minimize f: x; c: x^2 <= y;", method),
                    SLT_LIMIT, "appears unbounded");
        answer = solve_verified(
            pool, "var x; var y; minimize f: y; a: (x - 2)^2 <= 1; b: (x + 2)^2 <= 1;", method);
        check_warns(answer, SLT_INFEASIBLE, "unbounded over the least violating");
        assert_true(isnan(answer->objective));
        assert_near(answer->least_violation, 3, 3e-6);
    }
}

static void without_evidence_it_says_limit(Pool *pool)
{
    /* These would pass for optimal by what a violation within the tolerance buys. */
    for (slt_method method = SLT_CLASSIC; method <= SLT_ADAPTIVE; method++) {
        check_warns(
            solve_verified(
                pool,
                "var x >= 0; var y >= 0; maximize f: 1e6*sqrt(x) + y; c: x + y <= 1; d: y >= 1;",
                method),
            SLT_LIMIT, "rests on the feasibility tolerance");
        const slt_answer *edge =
            solve_verified(pool, "var x >= 0; maximize f: log(x); c: x <= 0;", method);
        assert_int_equal(edge->status, SLT_LIMIT);
        assert_contains(edge->warnings[0], "feasib");
    }
    check_warns(solve(pool, "var x; minimize f: x^2; c: exp(x) <= 0;"), SLT_LIMIT,
                "further steps do not help");
    check_warns(solve(pool, "var x >= 2; maximize f: log(1 - x^2);"), SLT_LIMIT,
                "every function is defined");
}

static void check_planted(Pool *pool, int seed, double decades, const slt_settings *settings,
                          bool must_finish)
{
    Planted planted = planted_model(pool, seed, decades);
    long steps;
    Judgement judgement = planted_judge(&planted, settings, &steps);
    if (judgement == JUDGED_WRONG || (must_finish && judgement != JUDGED_RIGHT)) {
        fail_msg("%s answer after %ld steps for seed %d:\n%s",
                 judgement == JUDGED_WRONG ? "a wrong" : "no", steps, seed, planted.text);
    }
}

static void planted_answers_survive_rescaling_shifting_and_reordering(Pool *pool)
{
    for (int seed = 0; seed < 120; seed++) {
        check_planted(pool, seed, seed < 30 ? 0 : 6, NULL, true);
    }
}

static void the_classic_method_solves_the_well_scaled_ones(Pool *pool)
{
    slt_settings settings = settings_for(SLT_CLASSIC);
    settings.step_limit = 200;
    for (int seed = 0; seed < 18; seed++) {
        /* Model 8 is still open after 2,000 steps: the paper proves no rate of convergence. */
        check_planted(pool, seed, 0, &settings, seed != 8);
    }
}

/* Its proximal weight is fixed, so bad scaling may keep it from finishing. */
static void the_classic_method_is_never_wrong_on_badly_scaled_ones(Pool *pool)
{
    slt_settings settings = settings_for(SLT_CLASSIC);
    settings.step_limit = 60;
    for (int seed = 0; seed < 15; seed++) {
        check_planted(pool, seed, 3, &settings, false);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(scale_and_distance_do_not_matter),
        TEST(it_finds_its_way_into_the_domain),
        TEST(the_optimum_may_lie_on_the_edge_of_the_domain),
        TEST(each_piece_of_a_max_is_cut),
        TEST(large_sparse_models_take_few_steps),
        TEST(duals_are_changes_per_unit_of_a_side),
        TEST(it_tells_barely_feasible_from_barely_not),
        TEST(it_softens_equalities_and_honours_soft_bounds),
        TEST(an_empty_m_has_no_point),
        TEST(unbounded_needs_a_ray_and_a_feasible_point),
        TEST(without_evidence_it_says_limit),
        TEST(planted_answers_survive_rescaling_shifting_and_reordering),
        TEST(the_classic_method_solves_the_well_scaled_ones),
        TEST(the_classic_method_is_never_wrong_on_badly_scaled_ones),
    };
    return RUN_TESTS(tests);
}
