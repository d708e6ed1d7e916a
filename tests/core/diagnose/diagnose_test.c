#include "core/diagnose/repair_checks.h"

#include "base/random.h"
#include "base/text/text.h"
#include "diagnose/context.h"
#include "model/elastic.h"

#include <math.h>

static const slt_answer *diagnosis_of(Pool *pool, const Model *model)
{
    return keep_answer(pool, slt_diagnose(model, NULL, &(slt_error){0}));
}

static const char *tight_names(Pool *pool, const Model *model)
{
    const slt_answer *answer = diagnosis_of(pool, model);
    assert_int_equal(answer->slater, SLT_SLATER_FAILS);
    Text names = text_new(pool);
    for (int k = 0; k < answer->tight_count; k++) {
        text_format(&names, "%s%s", k ? " " : "", member_name(model, answer->tight[k]));
    }
    return names.bytes;
}

static void check_margin(Pool *pool, const Model *model, double margin)
{
    const slt_answer *answer = diagnosis_of(pool, model);
    assert_int_equal(answer->slater, SLT_SLATER_HOLDS);
    assert_int_equal(answer->conflict_count, 0);
    if (isinf(margin)) {
        assert_true(isinf(answer->slater_margin));
    } else {
        assert_near(answer->slater_margin, margin, 2e-6 * fmax(1, margin));
    }
    MemberList sides = soft_sides(pool, model, false);
    const double *values = side_values(pool, model, sides, answer->slater_point);
    for (int s = 0; s < sides.count; s++) {
        double room = -side_violation(model, sides.items[s], values[s]);
        assert_true(isinf(margin) ? room > 0 : room >= answer->slater_margin);
    }
}

static void the_margin_comes_with_its_point(Pool *pool)
{
    check_margin(pool, model_from_file(pool, "tests/cases/disc.slt"), 1);
    check_margin(pool, model_from_file(pool, "tests/cases/stated-equality.slt"), 0.875);
    check_margin(pool, model_from_text(pool, "var x; range: 1 <= x <= 4;"), 1.5);
    check_margin(pool, model_from_text(pool, "var x; thin: 1 <= x <= 1.00001;"), 5e-6);
    check_margin(pool, model_from_text(pool, "var x; a: x >= 1; b: x <= 4; hard a;"), 3);
}

static void a_margin_may_have_no_largest_value(Pool *pool)
{
    check_margin(pool, model_from_text(pool, "var x; minimize cost: x; low: x >= 1;"), INFINITY);
    check_margin(pool, model_from_text(pool, "var x >= 0; minimize cost: x;"), INFINITY);
    check_margin(pool, model_from_text(pool, "var x; var y; minimize cost: y; bowl: x^2 <= y;"),
                 INFINITY);
}

static void hidden_equalities_are_named(Pool *pool)
{
    assert_string_equal(tight_names(pool, model_from_file(pool, "tests/cases/hidden-equality.slt")),
                        "cap need");
    assert_string_equal(tight_names(pool, model_from_file(pool, "tests/cases/touching.slt")),
                        "right left");
}

static void sides_that_touch_flatly_are_named(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var x; var y; minimize f: x; a: x^4 <= y; b: y <= -x^4;");
    assert_string_equal(tight_names(pool, model), "a b");
}

static void a_side_that_is_tight_only_at_the_optimum_is_not_named(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x >= 0; var y; var z; minimize cost: y + z;"
                                               "shut: x <= 0; low: y >= 1; thin: 0 <= z <= 1e-4;");
    assert_string_equal(tight_names(pool, model), "shut");
}

static void a_side_through_the_touching_point_is_named(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; var y; minimize cost: y;"
                                               "right: (x - 1)^2 + y^2 <= 1; top: y <= 0;"
                                               "left: (x + 1)^2 + y^2 <= 1; loose: y <= 0.1;");
    assert_string_equal(tight_names(pool, model), "right top left");
}

/* Rows through the origin that sum to 0 are tight everywhere. The others each have a variable of
 * their own to make room with, though the objective holds them tight. */
static void planted_tight_sides_are_found_and_no_others(Pool *pool)
{
    enum { SIZE = 6 };
    Random random = {7};
    for (int trial = 0; trial < 40; trial++) {
        Text text = text_new(pool);
        Text expected = text_new(pool);
        text_format(&text, "var x{1..%d} >= -9, <= 9; var room{1..%d} >= 0, <= 1;", SIZE, SIZE);
        text_format(&text, "minimize cost: sum{j in 1..%d} room[j];", SIZE);
        int sums[SIZE] = {0};
        int planted = 2 + random_below(&random, 4);
        for (int row = 0; row < planted + SIZE; row++) {
            text_format(&text, "c%d: 0", row);
            for (int j = 0; j < SIZE; j++) {
                int coefficient = row == planted - 1 ? -sums[j] : random_below(&random, 11) - 5;
                sums[j] += coefficient;
                text_format(&text, " + (%d)*x[%d]", coefficient, j + 1);
            }
            if (row < planted) {
                text_add(&text, " <= 0;");
                text_format(&expected, "%sc%d", row ? " " : "", row);
            } else {
                text_format(&text, " <= room[%d];", row - planted + 1);
            }
        }
        assert_string_equal(tight_names(pool, model_from_text(pool, text.bytes)), expected.bytes);
    }
}

static void an_infeasible_model_gets_every_conflict_and_a_repair(Pool *pool)
{
    const Model *model = model_from_file(pool, "tests/cases/two-faults.lp");
    const slt_answer *answer = diagnosis_of(pool, model);
    assert_repaired(pool, model, answer);
    assert_int_equal(answer->conflict_count, 2);
    assert_int_equal(answer->slater, SLT_SLATER_FAILS);
    assert_near(answer->least_violation, 2, 1e-9);
    assert_near(answer->objective, 3 + 5, 1e-6);
    assert_near(answer->repair->total, 7, 1e-9);
    assert_near(answer->repair->objective, 2 + 3, 1e-9);
}

/* A chain whose last step is asked to rise by 7 and may rise by 1. */
static const Model *long_chain(Pool *pool)
{
    const Model *model = model_from_text(
        pool, "param T := 17000; var x{0..T} >= 0, <= 10; minimize cost: sum{t in 0..T} x[t];"
              "ramp{t in 1..T}: x[t] - x[t-1] <= 1; low: x[T-1] <= 1; need: x[T] >= 8;"
              "weight ramp 3; weight need 2;");
    assert_true(model_is_large(model));
    return model;
}

static void a_large_model_is_diagnosed_around_its_conflicts(Pool *pool)
{
    const Model *model = long_chain(pool);
    const slt_answer *answer = diagnosis_of(pool, model);
    assert_repaired(pool, model, answer);
    assert_int_equal(answer->conflict_count, 1);
    assert_near(answer->least_violation, 2, 1e-9);
    assert_near(answer->objective, 3 + 6, 1e-6);
    assert_int_equal(answer->repair->change_count, 1);
    assert_near(answer->repair->changes[0].to, 7, 1e-9);
    assert_near(answer->repair->objective, 8 * 9 / 2.0, 1e-6);

    bool accepted = false;
    char *json = keep_string(pool, slt_answer_json(model, answer, &(slt_error){0}));
    keep_string(pool, slt_verify(model, json, NULL, &accepted, &(slt_error){0}));
    assert_true(accepted);
}

static void a_curved_model_gets_the_same(Pool *pool)
{
    const Model *model = model_from_file(pool, "tests/cases/cylinders.slt");
    const slt_answer *answer = diagnosis_of(pool, model);
    assert_repaired(pool, model, answer);
    assert_int_equal(answer->conflicts[0]->member_count, 2);
    assert_near(answer->least_violation, 3, 1e-5);
}

static void a_miss_within_the_tolerance_is_marginal(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var a; minimize cost: a; need: a >= 2.00000000001; cap: a <= 2;");
    const slt_answer *answer = diagnosis_of(pool, model);
    assert_int_equal(answer->status, SLT_OPTIMAL);
    assert_true(answer->marginal);
    assert_int_equal(answer->conflict_count, 1);
    assert_int_equal(answer->slater, SLT_SLATER_FAILS);
    assert_null(answer->repair);
}

static void equalities_that_just_miss_are_not_called_tight(Pool *pool)
{
    const Model *model = model_from_text(
        pool, "var a; var b >= 0; one: a = 2; other: a = 2.00000000001; shut: b <= 0;");
    assert_string_equal(tight_names(pool, model), "shut");
}

static void an_unbounded_model_gets_its_direction(Pool *pool)
{
    const slt_answer *answer =
        diagnosis_of(pool, model_from_file(pool, "tests/cases/unbounded.lp"));
    assert_int_equal(answer->status, SLT_UNBOUNDED);
    assert_non_null(answer->ray);
    assert_int_equal(answer->slater, SLT_SLATER_HOLDS);
}

static const char *findings_of(Pool *pool, const char *text)
{
    static const char *const FLAWS[] = {"empty", "duplicate", "row", "column"};
    const Model *model = model_from_text(pool, text);
    const slt_answer *answer = diagnosis_of(pool, model);
    Text list = text_new(pool);
    for (int k = 0; k < answer->finding_count; k++) {
        const slt_finding *finding = answer->findings[k];
        text_format(&list, "%s%s %s", k ? ", " : "", FLAWS[finding->flaw],
                    finding->flaw == SLT_BADLY_SCALED_COLUMN
                        ? model->variables[finding->index].name
                        : model->constraints[finding->index].name);
        if (finding->flaw == SLT_DUPLICATE_ROW) {
            text_format(&list, " of %s", model->constraints[finding->other].name);
        }
    }
    return list.bytes;
}

static void empty_and_duplicate_rows_are_pointed_out(Pool *pool)
{
    assert_string_equal(findings_of(pool,
                                    "var x; var y; nothing: x - x <= 1;"
                                    "a: 0.1*x + 0.7*y <= 4; b: -0.3*x - 2.1*y >= -15;"
                                    "floor_a: 0.1*x + 0.7*y >= 0; near: x + 7.000001*y <= 50;"),
                        "empty nothing, duplicate b of a");
}

static void bad_scaling_is_pointed_out(Pool *pool)
{
    assert_string_equal(findings_of(pool, "var x >= 0; var y >= 0; var z >= 0; var w >= 0;"
                                          "wide: 1e-4*x + 1e4*y <= 1; fine: 1e4*x + z <= 1;"
                                          "huge: 1e8*w <= 1e9;"),
                        "row wide, row huge, column x, column w");
}

static void a_stopped_diagnosis_keeps_what_it_knows(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; a: x <= 1; b: x <= 2; c: x >= 3;");
    slt_settings settings = slt_default_settings();
    settings.progress = stop_in_time;
    settings.progress_context = &(int){0};
    const slt_answer *answer = keep_answer(pool, slt_diagnose(model, &settings, &(slt_error){0}));
    assert_true(answer->interrupted);
    assert_true(answer->status == SLT_LIMIT || answer->status == SLT_INFEASIBLE);
    assert_int_equal(answer->finding_count, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_margin_comes_with_its_point),
        TEST(a_margin_may_have_no_largest_value),
        TEST(hidden_equalities_are_named),
        TEST(sides_that_touch_flatly_are_named),
        TEST(a_side_that_is_tight_only_at_the_optimum_is_not_named),
        TEST(a_side_through_the_touching_point_is_named),
        TEST(planted_tight_sides_are_found_and_no_others),
        TEST(an_infeasible_model_gets_every_conflict_and_a_repair),
        TEST(a_large_model_is_diagnosed_around_its_conflicts),
        TEST(a_curved_model_gets_the_same),
        TEST(a_miss_within_the_tolerance_is_marginal),
        TEST(equalities_that_just_miss_are_not_called_tight),
        TEST(an_unbounded_model_gets_its_direction),
        TEST(empty_and_duplicate_rows_are_pointed_out),
        TEST(bad_scaling_is_pointed_out),
        TEST(a_stopped_diagnosis_keeps_what_it_knows),
    };
    return RUN_TESTS(tests);
}
