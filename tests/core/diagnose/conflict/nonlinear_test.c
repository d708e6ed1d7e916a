#include "checks.h"
#include "dispatch.h"

#include <math.h>
#include <string.h>

static const slt_conflict *assert_members(Pool *pool, const Model *model, const char *expected)
{
    slt_answer *answer = checked_conflicts(pool, model, NULL);
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_string_equal(members_text(pool, model, answer->conflicts[0]), expected);
    assert_irreducible(pool, model, answer->conflicts[0]);
    return answer->conflicts[0];
}

static void discs_conflict_in_pairs_or_threes(Pool *pool)
{
    const slt_conflict *pair =
        assert_members(pool, model_from_file(pool, "tests/cases/cylinders.slt"), "right<= left<=");
    assert_false(pair->exact);
    assert_near(pair->excess, 6, 1e-5);
    assert_members(pool, model_from_file(pool, "tests/cases/three-discs.slt"), "a<= b<= c<=");
    assert_members(pool, model_from_text(pool, "var x >= -9; a: x^2 <= -1;"), "a<=");
}

static void bounds_get_their_multipliers(Pool *pool)
{
    const slt_conflict *conflict = assert_members(
        pool, model_from_text(pool, "var x >= 3, <= 9; var y >= -5; a: x^2 + y^2 <= 4;"),
        "a<= x>=");
    assert_near(conflict->members[0].multiplier, 1, 1e-12);
    assert_near(conflict->members[1].multiplier, 6, 1e-4);
    assert_near(conflict->excess, 5, 1e-4);
}

static void kinks_and_domains_are_no_obstacle(Pool *pool)
{
    assert_members(pool,
                   model_from_text(pool, "var x; var y; a: abs(x) + abs(y) <= 1;"
                                         "b: max(3 - x, 3 - y) <= 1; c: norm(x, y) <= 50;"),
                   "a<= b<=");
    assert_members(
        pool,
        model_from_text(pool,
                        "var x >= 0.01; var y >= 0.01; a: x + y <= 1; b: log(x) + log(y) >= 0;"),
        "a<= b>=");
    /* The linear row alone leaves the logarithm no room. */
    assert_members(pool, model_from_text(pool, "var x; a: x <= -1; b: log(x) >= 0;"), "a<= b>=");
}

static void a_bound_that_convexity_rests_on_stays(Pool *pool)
{
    Model *model = model_from_text(pool, "var x >= 0, <= 10; var y; a: y >= 2; b: x^3 + y <= 1;");
    slt_answer *answer = checked_conflicts(pool, model, NULL);
    assert_string_equal(members_text(pool, model, answer->conflicts[0]), "a>= b<= x>=");
    assert_false(answer->conflicts[0]->irreducible);
    assert_contains(answer->warnings[0], "convexity rests on it");
}

static void linear_conflicts_come_first_and_the_objective_has_no_say(Pool *pool)
{
    Model *model = model_from_text(pool, "var x; var y; var z; minimize f: sin(x);"
                                         "a: x^2 <= 1; b: x >= 3; c: y^2 <= 9;"
                                         "d: y + z >= 5; e: y + z <= 4;");
    slt_answer *answer = all_conflicts_of(pool, model);
    assert_int_equal(answer->conflict_count, 2);
    assert_true(answer->conflicts[0]->exact);
    assert_string_equal(members_text(pool, model, answer->conflicts[0]), "d>= e<=");
    assert_string_equal(members_text(pool, model, answer->conflicts[1]), "a<= b>=");
}

static void touching_is_feasible_and_a_slight_miss_is_marginal(Pool *pool)
{
    slt_answer *touching =
        checked_conflicts(pool, model_from_file(pool, "tests/cases/touching.slt"), NULL);
    assert_true(touching->status == SLT_FEASIBLE && touching->x && touching->conflict_count == 0);
    Model *model = model_from_text(pool, "var x; var y; a: x^2 + y^2 <= 1; b: x >= 1.00000001;");
    slt_answer *slight = checked_conflicts(pool, model, NULL);
    assert_true(slight->status == SLT_FEASIBLE && slight->marginal);
    assert_string_equal(members_text(pool, model, slight->conflicts[0]), "a<= b>=");
}

static void a_nonconvex_model_is_told_of_its_convex_conflict(Pool *pool)
{
    Model *model = model_from_text(pool, "var x >= 3; var y; a: x*y >= y^3; b: x^2 <= 4;");
    slt_answer *answer = checked_conflicts(pool, model, NULL);
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_string_equal(members_text(pool, model, answer->conflicts[0]), "b<= x>=");
    assert_contains(answer->warnings[0], "'a' is not convex");
    answer = checked_conflicts(pool, model_from_text(pool, "var x; a: x^2 = 1; b: x <= 5;"), NULL);
    assert_true(answer->status == SLT_NONCONVEX && answer->witness);
}

static bool distance_from_five(const double *x, double *value, double *slope, void *context)
{
    (void)context;
    *value = fabs(x[0] - 5) + fabs(x[1]);
    slope[0] = x[0] < 5 ? -1 : 1;
    slope[1] = x[1] < 0 ? -1 : 1;
    return true;
}

static void an_oracle_can_be_a_member(Pool *pool)
{
    slt_error error;
    Model *model = model_new(pool, "black box");
    model_add_variable(model, "x", -9, 2);
    model_add_variable(model, "y", -9, 9);
    assert_true(slt_model_add_oracle(model, "near", distance_from_five, NULL, 1, &error));
    slt_answer *answer = keep_answer(pool, slt_find_conflicts(model, NULL, &error));
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_string_equal(members_text(pool, model, answer->conflicts[0]), "near<= x<=");
    assert_irreducible(pool, model, answer->conflicts[0]);
}

static Model *capped_dispatch(Pool *pool, int hours)
{
    Dispatch dispatch = {.hours = hours, .zones = 1, .curvature = 0.004};
    slt_error error;
    slt_answer *least = keep_answer(pool, slt_solve(dispatch_model(pool, dispatch), NULL, &error));
    dispatch.emission_cap = 0.95 * least->objective;
    return dispatch_model(pool, dispatch);
}

/* Verifying the answer checks its point for each member left out. */
static void a_quadratic_cap_over_a_dispatch_is_irreducible(Pool *pool)
{
    Model *model = capped_dispatch(pool, 12);
    const slt_conflict *conflict = checked_conflicts(pool, model, NULL)->conflicts[0];
    assert_true(conflict->irreducible);
    assert_contains(members_text(pool, model, conflict), "cap<=");
}

static bool stop_while_shrinking(const slt_progress *progress, void *context)
{
    (void)context;
    return !strstr(progress->stage, "irreducible");
}

static void a_stop_while_shrinking_keeps_the_proof(Pool *pool)
{
    slt_settings settings = slt_default_settings();
    settings.progress = stop_while_shrinking;
    slt_answer *answer = checked_conflicts(pool, capped_dispatch(pool, 96), &settings);
    assert_true(answer->status == SLT_INFEASIBLE && answer->interrupted);
    assert_false(answer->conflicts[0]->irreducible);
    assert_contains(answer->warnings[0], "stopped");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(discs_conflict_in_pairs_or_threes),
        TEST(bounds_get_their_multipliers),
        TEST(kinks_and_domains_are_no_obstacle),
        TEST(a_bound_that_convexity_rests_on_stays),
        TEST(linear_conflicts_come_first_and_the_objective_has_no_say),
        TEST(touching_is_feasible_and_a_slight_miss_is_marginal),
        TEST(a_nonconvex_model_is_told_of_its_convex_conflict),
        TEST(an_oracle_can_be_a_member),
        TEST(a_quadratic_cap_over_a_dispatch_is_irreducible),
        TEST(a_stop_while_shrinking_keeps_the_proof),
    };
    return RUN_TESTS(tests);
}
