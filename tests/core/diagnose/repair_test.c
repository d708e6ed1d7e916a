#include "core/diagnose/repair_checks.h"

#include "base/text/text.h"

#include <math.h>

#define PLANES                                                                                     \
    "var x >= -5, <= 5; var y >= -5, <= 5; minimize cost: (x - 3)^2 + y^2;"                        \
    "cap: x + y <= 1; need: x + y >= 3;"

typedef struct Repaired {
    const Model *model;
    const slt_answer *answer;
    const slt_repair *repair;
} Repaired;

static Repaired repaired(Pool *pool, const char *text, slt_norm norm)
{
    const Model *model = model_from_text(pool, text);
    const slt_answer *answer = repair_of(pool, model, norm);
    assert_repaired(pool, model, answer);
    assert_true(answer->repair->least);
    assert_ptr_equal(answer->x, answer->repair->x);
    return (Repaired){model, answer, answer->repair};
}

/* As "name side to", with commas. */
static void assert_changes(Pool *pool, Repaired result, const char *expected)
{
    Text list = text_new(pool);
    for (int k = 0; k < result.repair->change_count; k++) {
        const slt_change *change = &result.repair->changes[k];
        text_format(&list, "%s%s %s ", k ? ", " : "", member_name(result.model, change->member),
                    change->member.side == SLT_UPPER ? "<=" : ">=");
        text_add_number(&list, change->to);
    }
    assert_string_equal(list.bytes, expected);
}

static const char *warnings_of(Pool *pool, const slt_answer *answer)
{
    Text all = text_new(pool);
    for (int w = 0; w < answer->warning_count; w++) {
        text_format(&all, "%s\n", answer->warnings[w]);
    }
    return all.bytes;
}

static void each_norm_takes_its_least_total_and_then_the_best_objective(Pool *pool)
{
    static const struct {
        const char *changes;
        double total, objective;
    } EXPECTED[] = {
        [SLT_NORM_L1] = {"cap <= 3", 2, 0},
        [SLT_NORM_L2] = {"cap <= 2, need >= 2", 2, 0.5},
        [SLT_NORM_LINF] = {"cap <= 2, need >= 2", 1, 0.5},
        [SLT_NORM_COUNT] = {"cap <= 3", 1, 0},
    };
    for (slt_norm norm = SLT_NORM_L1; norm <= SLT_NORM_COUNT; norm++) {
        Repaired result = repaired(pool, PLANES, norm);
        assert_near(result.repair->total, EXPECTED[norm].total, 2e-6);
        assert_near(result.repair->objective, EXPECTED[norm].objective, 2e-6);
        assert_changes(pool, result, EXPECTED[norm].changes);
    }
}

static void weights_shift_the_moves_in_every_norm(Pool *pool)
{
    const char *text = PLANES "weight cap 3;";
    assert_changes(pool, repaired(pool, text, SLT_NORM_L1), "need >= 1");
    assert_changes(pool, repaired(pool, text, SLT_NORM_L2), "cap <= 1.5, need >= 1.5");
    assert_changes(pool, repaired(pool, text, SLT_NORM_LINF), "cap <= 1.5, need >= 1.5");
    assert_changes(pool, repaired(pool, text, SLT_NORM_COUNT), "need >= 1");
}

static void a_hard_constraint_stays(Pool *pool)
{
    for (slt_norm norm = SLT_NORM_L1; norm <= SLT_NORM_COUNT; norm++) {
        assert_changes(pool, repaired(pool, PLANES "hard cap;", norm), "need >= 1");
    }
}

static void equalities_stay_while_they_can_hold(Pool *pool)
{
    Repaired result = repaired(pool, "var x; fixed: 0.001*x = 0.005; cap: x <= 2;", SLT_NORM_L1);
    assert_changes(pool, result, "cap <= 5");
    assert_false(result.answer->equalities_softened);
}

static void equalities_that_cannot_hold_turn_soft_and_move_one_side(Pool *pool)
{
    for (slt_norm norm = SLT_NORM_L1; norm <= SLT_NORM_COUNT; norm++) {
        Repaired result = repaired(pool, "var x <= 2; demand: x = 5;", norm);
        assert_changes(pool, result, "demand >= 2");
        assert_true(result.answer->equalities_softened);
    }
}

static void equalities_turn_soft_when_the_first_conflict_does_not_show_it(Pool *pool)
{
    Repaired result = repaired(pool,
                               "var x >= 0; var y; var z; low: x <= -1;"
                               "a: y + z = 1; b: y - z = 1; c: 4*y + z = 8;",
                               SLT_NORM_COUNT);
    assert_true(result.answer->equalities_softened);
    assert_int_equal(result.repair->change_count, 2);
}

static void soft_bounds_move_even_when_they_cross(Pool *pool)
{
    Model *model = model_derive(
        pool, model_from_text(pool, "var a >= 6, <= 4; maximize gain: a; fine: a <= 50;"));
    model->variables[0].soft_bounds = true;
    for (slt_norm norm = SLT_NORM_L1; norm <= SLT_NORM_COUNT; norm++) {
        const slt_answer *answer = repair_of(pool, model, norm);
        assert_repaired(pool, model, answer);
        static const double BEST[] = {6, 5, 5, 50};
        assert_near(answer->objective, BEST[norm], 1e-5);
        assert_int_equal(answer->repair->changes[0].member.kind, SLT_BOUND);
    }
}

static void crossed_sides_of_a_row_are_mended(Pool *pool)
{
    Model *model = model_derive(pool, model_from_text(pool, "var a; range: 1 <= a <= 4;"));
    model->constraints[0].lower = 6;
    static const double TOTALS[] = {2, 2, 1, 1};
    for (slt_norm norm = SLT_NORM_L1; norm <= SLT_NORM_COUNT; norm++) {
        const slt_answer *answer = repair_of(pool, model, norm);
        assert_repaired(pool, model, answer);
        assert_near(answer->repair->total, TOTALS[norm], 2e-6);
    }
}

static void a_conflict_of_hard_members_bars_any_repair(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x >= 0; var y; var z; low: x <= -1;"
                                               "a: y + z <= 1; b: y - z <= 1; c: y >= 2;"
                                               "hard a; hard b; hard c;");
    const slt_answer *answer = repair_of(pool, model, SLT_NORM_L1);
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_null(answer->repair);
    assert_int_equal(answer->conflicts[0]->member_count, 3);
    assert_contains(warnings_of(pool, answer), "mark one of them soft");
}

static void a_feasible_model_gets_an_empty_repair(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; minimize cost: x; low: x >= 2;");
    const slt_answer *answer = repair_of(pool, model, SLT_NORM_COUNT);
    assert_int_equal(answer->status, SLT_OPTIMAL);
    assert_int_equal(answer->repair->change_count, 0);
    assert_true(answer->repair->total == 0);
    assert_near(answer->repair->objective, 2, 1e-9);
}

static void a_nonconvex_model_is_not_repaired(Pool *pool)
{
    const Model *model = model_from_file(pool, "tests/cases/outside-disc.slt");
    const slt_answer *answer = repair_of(pool, model, SLT_NORM_L1);
    assert_int_equal(answer->status, SLT_NONCONVEX);
    assert_null(answer->repair);
}

static void a_limit_that_is_no_short_decimal_is_rounded_outwards(Pool *pool)
{
    assert_changes(pool, repaired(pool, "var x; third: 3*x = 1; cap: x <= 0;", SLT_NORM_L1),
                   "cap <= 0.3333334");
}

static void a_small_total_is_found_to_its_own_scale(Pool *pool)
{
    Repaired result = repaired(pool, "var a; need: a >= 2.00001; cap: a <= 2;", SLT_NORM_L2);
    assert_near(result.repair->total, 5e-11, 1e-15);
}

static void an_unbounded_mended_model_has_no_objective(Pool *pool)
{
    const Model *model = model_from_file(pool, "tests/cases/infeasible-with-free-fall.lp");
    for (slt_norm norm = SLT_NORM_L1; norm <= SLT_NORM_COUNT; norm++) {
        const slt_answer *answer = repair_of(pool, model, norm);
        assert_repaired(pool, model, answer);
        assert_true(isnan(answer->objective));
        assert_contains(warnings_of(pool, answer), "unbounded");
    }
}

static void a_side_whose_removal_frees_the_objective_moves_the_least(Pool *pool)
{
    Repaired result =
        repaired(pool, "var x; maximize gain: x; cap: x <= 1; need: x >= 3;", SLT_NORM_COUNT);
    assert_changes(pool, result, "cap <= 3");
    assert_contains(warnings_of(pool, result.answer), "without end");
}

static void the_fewest_changes_are_not_the_least_total(Pool *pool)
{
    const char *text = "var x; big: 100*x <= 0; need{i in 1..5}: x >= i;";
    assert_int_equal(repaired(pool, text, SLT_NORM_L1).repair->change_count, 5);
    assert_changes(pool, repaired(pool, text, SLT_NORM_COUNT), "big <= 500");
}

static void separate_faults_each_get_their_best_side(Pool *pool)
{
    Repaired result =
        repaired(pool,
                 "var x{1..12} >= 0, <= 9; maximize gain: sum{i in 1..12} (-1)^i*x[i];"
                 "need{i in 1..12}: x[i] >= 5; cap{i in 1..12}: x[i] <= 2;",
                 SLT_NORM_COUNT);
    assert_true(result.repair->total == 12);
    assert_near(result.repair->objective, 6 * 9, 1e-9);
}

static void linf_moves_no_side_that_nothing_needs(Pool *pool)
{
    Repaired result = repaired(pool,
                               "var x; var y; minimize cost: x; cap: x <= 1; need: x >= 3;"
                               "idle: 0 <= y <= 1;",
                               SLT_NORM_LINF);
    assert_changes(pool, result, "cap <= 2, need >= 2");
}

static void curved_constraints_are_mended_in_every_norm(Pool *pool)
{
    const Model *model = model_from_file(pool, "tests/cases/cylinders.slt");
    static const double TOTALS[] = {6, 18, 3, 1};
    static const double OBJECTIVES[] = {0, 0, 0, -1};
    for (slt_norm norm = SLT_NORM_L1; norm <= SLT_NORM_COUNT; norm++) {
        const slt_answer *answer = repair_of(pool, model, norm);
        assert_repaired(pool, model, answer);
        assert_near(answer->repair->total, TOTALS[norm], 2e-6 * TOTALS[norm]);
        assert_near(answer->objective, OBJECTIVES[norm], 2e-3);
    }
}

static void a_curved_model_of_many_variables_is_mended_without_its_conflict(Pool *pool)
{
    Repaired result =
        repaired(pool, "var x{1..80} >= 1; ball: sum{j in 1..80} x[j]^2 <= 70;", SLT_NORM_L1);
    assert_changes(pool, result, "ball <= 80");
    assert_near(result.answer->least_violation_bound, 10, 1e-5);
}

static void a_stopped_search_claims_no_least_repair(Pool *pool)
{
    const Model *model = model_from_text(pool, PLANES);
    slt_settings settings = slt_default_settings();
    settings.progress = stop_in_time;
    settings.progress_context = &(int){0};
    const slt_answer *answer =
        keep_answer(pool, slt_find_repair(model, &settings, &(slt_error){0}));
    assert_true(answer->interrupted);
    assert_true(!answer->repair || !answer->repair->least);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(each_norm_takes_its_least_total_and_then_the_best_objective),
        TEST(weights_shift_the_moves_in_every_norm),
        TEST(a_hard_constraint_stays),
        TEST(equalities_stay_while_they_can_hold),
        TEST(equalities_that_cannot_hold_turn_soft_and_move_one_side),
        TEST(equalities_turn_soft_when_the_first_conflict_does_not_show_it),
        TEST(soft_bounds_move_even_when_they_cross),
        TEST(crossed_sides_of_a_row_are_mended),
        TEST(a_conflict_of_hard_members_bars_any_repair),
        TEST(a_feasible_model_gets_an_empty_repair),
        TEST(a_nonconvex_model_is_not_repaired),
        TEST(a_limit_that_is_no_short_decimal_is_rounded_outwards),
        TEST(a_small_total_is_found_to_its_own_scale),
        TEST(an_unbounded_mended_model_has_no_objective),
        TEST(a_side_whose_removal_frees_the_objective_moves_the_least),
        TEST(the_fewest_changes_are_not_the_least_total),
        TEST(separate_faults_each_get_their_best_side),
        TEST(linf_moves_no_side_that_nothing_needs),
        TEST(curved_constraints_are_mended_in_every_norm),
        TEST(a_curved_model_of_many_variables_is_mended_without_its_conflict),
        TEST(a_stopped_search_claims_no_least_repair),
    };
    return RUN_TESTS(tests);
}
