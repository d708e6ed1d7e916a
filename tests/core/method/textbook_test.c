/* The textbook methods: their first steps against calculations on paper, and their verdicts. */
#include "planted.h"
#include "stepping.h"

#include <math.h>

static const char DISC[] = "var x >= -2, <= 2, := 2; var y >= -2, <= 2, := 1;"
                           "minimize f: 2*x + y; disc: x^2 + y^2 <= 1;";
static const char PERMIT[] = "var x; minimize f: -3*x; permit: x <= 2;";
static const char APART[] = "var x; var y; minimize f: y; a: (x - 2)^2 + y^2 <= 1;"
                            "b: (x + 2)^2 + y^2 <= 1;";
static const char TOUCHING[] = "var x := 3; var y := 1; minimize f: y; a: (x - 1)^2 + y^2 <= 1;"
                               "b: (x + 1)^2 + y^2 <= 1;";

/* Takes a step, and checks its point. A model of one variable ignores y. */
static const slt_step *step_lands(slt_run *run, double x, double y)
{
    const slt_step *step = take_steps(run, 1);
    const double *point = slt_run_point(run, step->point)->x;
    assert_near(point[0], x, 1e-9);
    if (!isnan(y)) {
        assert_near(point[1], y, 1e-9);
    }
    return step;
}

/* The total multiplier of the first constraint, or of its cuts. */
static double constraint_multiplier(const slt_step *step)
{
    double total = 0;
    for (int i = 0; i < step->binding_count; i++) {
        slt_member member = step->bindings[i].member;
        total += member.kind == SLT_CONSTRAINT && member.index == 0 ? member.multiplier : 0;
    }
    return total;
}

static void kelley_goes_to_the_lowest_point_of_the_cuts(Pool *pool)
{
    slt_run *run = run_from_text(pool, DISC, settings_for(SLT_KELLEY));
    /* The cut at (2, 1) is 4x + 2y <= 6, which leaves the corner (-2, -2) in. */
    assert_near(step_lands(run, -2, -2)->xi1, -6, 1e-9);
    /* The cut there is -4x - 4y <= 9. With x at its bound, y = -1/4; y's cost 1 is 4 · 1/4. */
    const slt_step *step = step_lands(run, -2, -0.25);
    assert_near(step->xi1, -4.25, 1e-9);
    assert_near(constraint_multiplier(step), 0.25, 1e-9);
    /* The next is -4x - y/2 <= 81/16, and it meets the last at x = y = -9/8. */
    assert_near(step_lands(run, -1.125, -1.125)->xi1, -3.375, 1e-9);
}

static void the_level_method_projects_halfway_down_the_gap(Pool *pool)
{
    slt_run *run =
        run_from_text(pool, "var x >= -2, <= 3, := 3; minimize f: x^2;", settings_for(SLT_LEVEL));
    /* The cut 6x - 9 falls to -21, and the best value is 9. The level is -6: 6x - 9 = -6. */
    assert_near(step_lands(run, 0.5, NAN)->level, -6, 1e-9);
    /* The cut x - 1/4 falls to -9/4, and the best value is 1/4. The level is -1: x - 1/4 = -1. */
    assert_near(step_lands(run, -0.75, NAN)->level, -1, 1e-9);
    /* The cut -3x/2 - 9/16 meets the last at -3/8. The level is -1/16, which it has at -1/3. */
    assert_near(step_lands(run, -1.0 / 3, NAN)->level, -0.0625, 1e-9);
}

static void the_subgradient_method_switches_between_f_and_phi(Pool *pool)
{
    slt_run *run = run_from_text(pool, "var x; var y; minimize f: 3*x + 4*y; c: x^2 + y^2 <= 0.81;",
                                 settings_for(SLT_SUBGRADIENT));
    /* All steps lie along (3, 4)/5. The first goes out by 1, and leaves the disc of radius 0.9. */
    step_lands(run, -0.6, -0.8);
    /* So the second follows φ back by 1/√2, and the third follows f out again by 1/√3. */
    double radius = 1 - 1 / sqrt(2);
    assert_true(step_lands(run, -0.6 * radius, -0.8 * radius)->events & SLT_EVENT_VIOLATION_ONLY);
    radius += 1 / sqrt(3);
    assert_false(step_lands(run, -0.6 * radius, -0.8 * radius)->events & SLT_EVENT_VIOLATION_ONLY);

    /* A weight of 2 halves the step, to (-0.3, -0.4). The nearest point with x = y is the mean. */
    slt_settings settings = settings_for(SLT_SUBGRADIENT);
    settings.proximal_weight = 2;
    run = run_from_text(pool, "var x; var y; minimize f: 3*x + 4*y; c: x = y;", settings);
    assert_true(step_lands(run, -0.35, -0.35)->events & SLT_EVENT_PROJECTED);
}

static void the_quadratic_penalty_stays_outside(Pool *pool)
{
    /* -3x + N·(x - 2)² is least at x = 2 + 3/(2N), where 2N·(x - 2) is the dual, 3. */
    slt_run *run = run_from_text(pool, PERMIT, settings_for(SLT_QUADRATIC_PENALTY));
    assert_near(step_lands(run, 3.5, NAN)->xi1, -10.5 + 2.25, 1e-9);
    step_lands(run, 2.15, NAN);
    assert_near(constraint_multiplier(step_lands(run, 2.015, NAN)), 3, 1e-7);
}

static void the_barrier_follows_the_central_path(Pool *pool)
{
    /* -3x - log(2 - x)/N is least at x = 2 - 1/(3N), where 1/(N·(2 - x)) is the dual, 3. */
    slt_run *run = run_from_text(pool, PERMIT, settings_for(SLT_BARRIER));
    assert_near(step_lands(run, 2 - 1.0 / 3, NAN)->xi1, -5 + log(3), 1e-9);
    step_lands(run, 2 - 1.0 / 30, NAN);
    assert_near(constraint_multiplier(step_lands(run, 2 - 1.0 / 300, NAN)), 3, 1e-7);

    /* From outside, its first step only finds a way in. */
    run = run_from_text(pool, DISC, settings_for(SLT_BARRIER));
    const slt_step *first = take_steps(run, 1);
    assert_true(slt_run_point(run, first->point)->phi < 0 && first->next_penalty == 1);
}

static void the_proximal_weight_shortens_the_classic_step(Pool *pool)
{
    /* 4·(x - 1)² + 3 + 6·(x - 1) is least at x = 1 - 6/8. */
    slt_settings settings = settings_for(SLT_CLASSIC);
    settings.proximal_weight = 4;
    step_lands(run_from_text(pool, "var x := 1; minimize f: 3*x^2;", settings), 0.25, NAN);
}

static void an_optimum_is_proved_and_feasible_outright(Pool *pool)
{
    static const struct {
        const char *text;
        double optimum;
    } MODELS[] = {
        {DISC, -2.2360679775},
        {PERMIT, -6},
        {"var x := 5; var y; minimize f: (x - 300)^2 + (y - 1)^4 + 1;", 1},
        {"var x >= 0; var y >= 0; maximize u: log(x) + 2*log(y); b: x + y <= 3;", 1.3862943611},
        {"var x; var y; var z >= 1; minimize f: x^2 + y^2 + z; c: x + y = 2; d: x^2 <= 0.25;", 3.5},
    };
    static const slt_method METHODS[] = {SLT_KELLEY, SLT_LEVEL, SLT_QUADRATIC_PENALTY, SLT_BARRIER};
    for (int m = 0; m < LENGTH(METHODS); m++) {
        for (int i = 0; i < LENGTH(MODELS); i++) {
            const slt_answer *answer = solve_verified(pool, MODELS[i].text, METHODS[m]);
            if (answer->status != SLT_OPTIMAL || answer->method != METHODS[m]) {
                fail_msg("%s ends in %s on %s", slt_method_name(METHODS[m]),
                         slt_status_name(answer->status), MODELS[i].text);
            }
            assert_near(answer->objective, MODELS[i].optimum, 1e-5);
            assert_true(answer->max_violation <= 1e-15);
        }
    }
}

static void check_says(Pool *pool, const char *text, slt_method method, slt_status status,
                       const char *words)
{
    const slt_answer *answer = solve_verified(pool, text, method);
    assert_int_equal(answer->status, status);
    assert_true(answer->warning_count > 0);
    assert_contains(answer->warnings[answer->warning_count - 1], words);
}

static void each_says_when_its_assumptions_fail(Pool *pool)
{
    for (slt_method method = SLT_KELLEY; method <= SLT_BARRIER; method++) {
        check_says(pool, APART, method, SLT_INFEASIBLE, "assumes that the model is feasible");
    }
    check_says(pool, TOUCHING, SLT_BARRIER, SLT_LIMIT, "needs a strictly feasible point");
    check_says(pool, TOUCHING, SLT_SUBGRADIENT, SLT_LIMIT, "needs a strictly feasible point");
    check_says(pool, "var x := 3; var y := 1; minimize f: 5*abs(x - y) + x^2 + y^2 + x;",
               SLT_QUADRATIC_PENALTY, SLT_LIMIT, "needs second derivatives");
    check_says(pool, "var x; minimize f: x; c: x <= 1;", SLT_BARRIER, SLT_UNBOUNDED, "run away");
    check_says(pool, "var x; minimize f: x; c: x <= 1;", SLT_KELLEY, SLT_UNBOUNDED, "run away");

    slt_run *run = run_from_text(pool, "var x := 1; minimize f: x^2;", settings_for(SLT_KELLEY));
    assert_int_equal(step_lands(run, -9, NAN)->failed_assumption, SLT_ASSUMES_BOUNDED_SET);
    assert_int_equal(step_to_the_end(run)->status, SLT_OPTIMAL);
}

static void a_stored_run_keeps_its_workings_and_its_verdict(Pool *pool)
{
    const slt_model *model = model_from_text(pool, DISC);
    slt_settings settings = settings_for(SLT_KELLEY);
    slt_run *run = keep_run(pool, slt_run_new(model, &settings, NULL));
    step_to_the_end(run);
    const char *json = keep_string(pool, slt_run_json(run, NULL));
    slt_run *again = keep_run(pool, slt_run_from_json(model, json, NULL, NULL, NULL));
    assert_near(constraint_multiplier(slt_run_record(again, 2)), 0.25, 1e-9);
    assert_int_equal(slt_run_record(again, 2)->evaluations, 3);
    slt_answer *answer = slt_run_answer(again, NULL);
    assert_int_equal(answer->status, SLT_OPTIMAL);
    slt_answer_free(answer);
}

static void any_method_can_take_over_from_any_other(Pool *pool)
{
    for (slt_method first = SLT_CLASSIC; first <= SLT_BARRIER; first++) {
        slt_run *run = run_from_text(pool, DISC, settings_for(first));
        take_steps(run, 3);
        for (slt_method second = SLT_CLASSIC; second <= SLT_BARRIER; second++) {
            slt_settings settings = settings_for(second);
            slt_branch changes = {.size = sizeof changes, .settings = &settings};
            slt_run *branch = keep_run(pool, slt_run_branch(run, 3, &changes, NULL));
            const slt_step *last =
                second == SLT_SUBGRADIENT ? take_steps(branch, 500) : step_to_the_end(branch);
            assert_near(last->objective_high, -sqrt(5), second == SLT_SUBGRADIENT ? 0.05 : 1e-5);
            assert_true(slt_run_record(branch, 2)->method == first && last->method == second);
        }
    }
}

static void none_is_wrong_on_a_planted_model(Pool *pool)
{
    for (slt_method method = SLT_KELLEY; method <= SLT_BARRIER; method++) {
        slt_settings settings = settings_for(method);
        settings.step_limit = 80;
        for (int seed = 0; seed < 12; seed++) {
            Planted planted = planted_model(pool, seed, seed % 4 < 2 ? 0 : 3);
            if (planted_judge(&planted, &settings, &(long){0}) == JUDGED_WRONG) {
                fail_msg("%s is wrong on seed %d:\n%s", slt_method_name(method), seed,
                         planted.text);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(kelley_goes_to_the_lowest_point_of_the_cuts),
        TEST(the_level_method_projects_halfway_down_the_gap),
        TEST(the_subgradient_method_switches_between_f_and_phi),
        TEST(the_quadratic_penalty_stays_outside),
        TEST(the_barrier_follows_the_central_path),
        TEST(the_proximal_weight_shortens_the_classic_step),
        TEST(an_optimum_is_proved_and_feasible_outright),
        TEST(each_says_when_its_assumptions_fail),
        TEST(a_stored_run_keeps_its_workings_and_its_verdict),
        TEST(any_method_can_take_over_from_any_other),
        TEST(none_is_wrong_on_a_planted_model),
    };
    return RUN_TESTS(tests);
}
