#include "base/text/text.h"
#include "method/direct/direct.h"
#include "support/fixture.h"

#include <math.h>

static const char APART[] = "var x; var y >= 0;\n"
                            "s.t. cap: x <= 1; s.t. need: x >= 3; s.t. roof: y <= 5;\n";

/* Every answer must pass `verify`. */
static slt_answer *solve(Pool *pool, const char *first, const char *second)
{
    slt_model *model = model_from_text(pool, pool_format(pool, "%s%s", first, second));
    Watch watch;
    Job job = job_start(NULL, &watch);
    Answer *answer = solve_directly(pool, model, &job);
    assert_non_null(answer);
    answer->shown.convexity_proved = true;
    char *json = keep_string(pool, slt_answer_json(model, &answer->shown, NULL));
    bool accepted = false;
    char *audit = keep_string(pool, slt_verify(model, json, NULL, &accepted, NULL));
    if (!accepted) {
        fail_msg("%s", audit);
    }
    return &answer->shown;
}

static void duals_and_bounds_are_in_the_users_sense(Pool *pool)
{
    const char *rows = "var x >= 0; var y >= 0; s.t. cap: x + y <= 4; s.t. floor: y >= 1;\n";
    slt_answer *answer = solve(pool, rows, "maximize gain: 3*x + y + 10;");
    assert_int_equal(answer->status, SLT_OPTIMAL);
    assert_near(answer->objective, 20, 0);
    assert_near(answer->bound, 20, 1e-12);
    assert_near(answer->duals[0], 3, 0);
    assert_near(answer->duals[1], -2, 0);
    answer = solve(pool, rows, "maximize gain: -(x - 5)^2;");
    assert_int_equal(answer->status, SLT_OPTIMAL);
    assert_near(answer->objective, -4, 1e-10);
    assert_near(answer->duals[0], 4, 1e-9);
}

static void an_infeasible_model_gets_its_best_least_violating_point(Pool *pool)
{
    slt_answer *answer = solve(pool, APART, "maximize height: y;");
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_near(answer->least_violation, 1, 1e-12);
    assert_near(answer->least_violation_bound, 1, 1e-12);
    assert_near(answer->objective, 6, 1e-12);
    answer = solve(pool, APART, "minimize miss: x^2 + (y - 9)^2; hard cap;");
    assert_near(answer->least_violation, 2, 1e-12);
    assert_near(answer->objective, 5, 1e-6);
}

static void an_objective_without_a_bound_there_has_no_value(Pool *pool)
{
    slt_answer *answer = solve(pool, APART, "var z; minimize fall: z + y^2;");
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_true(isnan(answer->objective));
    assert_near(answer->x[0], 2, 1e-12);
    assert_contains(answer->warnings[0], "unbounded");
}

static void equalities_turn_soft_only_if_they_must(Pool *pool)
{
    const char *rows = "var x >= 0, <= 10; s.t. one: x = 1;\n";
    slt_answer *answer = solve(pool, rows, "s.t. other: x >= 5;");
    assert_false(answer->equalities_softened);
    assert_near(answer->least_violation, 4, 1e-12);
    answer = solve(pool, rows, "s.t. other: x = 5;");
    assert_true(answer->equalities_softened);
    assert_near(answer->least_violation, 2, 1e-12);
    answer = solve(pool, rows, "s.t. other: x = 5; hard one;");
    assert_near(answer->least_violation, 4, 1e-12);
}

static void soft_bounds_give_way_and_hard_ones_leave_no_point(Pool *pool)
{
    const char *rows = "var x >= 0, <= 1; s.t. need: x >= 3; hard need;\n";
    slt_answer *answer = solve(pool, rows, "");
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_null(answer->x);
    answer = solve(pool, rows, "soft bounds x;");
    assert_near(answer->least_violation, 2, 1e-12);
    answer = solve(pool, "var x >= 2, <= 1;", "");
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_null(answer->x);
}

static void a_miss_within_the_tolerance_is_marginal(Pool *pool)
{
    const char *rows = "var x; var y >= 0; s.t. cap: x <= 1; s.t. need: x >= 1.00000006;\n";
    const char *endings[] = {"minimize c: x + y;", "minimize c: x^2 + y; hard cap; hard need;", ""};
    for (int k = 0; k < LENGTH(endings); k++) {
        slt_answer *answer = solve(pool, rows, endings[k]);
        assert_int_equal(answer->status, SLT_OPTIMAL);
        assert_true(answer->marginal && answer->max_violation <= 1e-7);
    }
    assert_int_equal(solve(pool, rows, "maximize c: y;")->status, SLT_UNBOUNDED);
    assert_int_equal(solve(pool, rows, "s.t. more: x >= 1.0000003;")->status, SLT_INFEASIBLE);
}

static void nearly_parallel_rows_are_not_called_a_conflict(Pool *pool)
{
    const char *rows = "var x; var y; s.t. a: x + y >= 1; s.t. b: x + 1.000000000001*y <= 0;\n";
    slt_answer *answer = solve(pool, rows, "");
    assert_int_equal(answer->status, SLT_LIMIT);
    assert_contains(answer->warnings[0], "huge");
    slt_model *model = model_from_text(pool, rows);
    assert_int_equal(keep_answer(pool, slt_find_conflicts(model, NULL, NULL))->status, SLT_LIMIT);
    assert_int_equal(keep_answer(pool, slt_diagnose(model, NULL, NULL))->status, SLT_LIMIT);
    rows = "var x; var y >= 0; s.t. a: x + y >= 1; s.t. b: x + 1.000000000001*y <= 0;\n";
    assert_int_equal(solve(pool, rows, "")->status, SLT_INFEASIBLE);
}

static void an_unbounded_model_gets_a_ray(Pool *pool)
{
    slt_answer *answer =
        solve(pool, "var x >= 0; var y; s.t. c: x + y >= 2;", "minimize f: (x - 2*y)^2 - x;");
    assert_int_equal(answer->status, SLT_UNBOUNDED);
    assert_near(answer->ray[0] / answer->ray[1], 2, 1e-12);
}

static void other_models_are_left_to_the_method(Pool *pool)
{
    Watch watch;
    Job job = job_start(NULL, &watch);
    assert_null(solve_directly(pool, model_from_text(pool, "var x; s.t. c: x^2 <= 1;"), &job));
    assert_null(solve_directly(pool, model_from_text(pool, "var x; minimize f: exp(x);"), &job));
}

static void a_stop_gives_no_verdict(Pool *pool)
{
    Watch watch;
    Job job = job_start(NULL, &watch);
    watch.stopped = true;
    Answer *answer = solve_directly(pool, model_from_text(pool, APART), &job);
    assert_int_equal(answer->shown.status, SLT_LIMIT);
    assert_true(answer->shown.interrupted);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(duals_and_bounds_are_in_the_users_sense),
        TEST(an_infeasible_model_gets_its_best_least_violating_point),
        TEST(an_objective_without_a_bound_there_has_no_value),
        TEST(equalities_turn_soft_only_if_they_must),
        TEST(soft_bounds_give_way_and_hard_ones_leave_no_point),
        TEST(a_miss_within_the_tolerance_is_marginal),
        TEST(nearly_parallel_rows_are_not_called_a_conflict),
        TEST(an_unbounded_model_gets_a_ray),
        TEST(other_models_are_left_to_the_method),
        TEST(a_stop_gives_no_verdict),
    };
    return RUN_TESTS(tests);
}
