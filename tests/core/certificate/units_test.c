/* No verdict depends on the units. UNITS_COUNT=1000 asks for a longer run, and UNITS_SHOW=1 prints
 * each model that ends in `limit`. */
#include "base/text/text.h"
#include "support/fixture.h"
#include "unit_models.h"

#include <math.h>
#include <stdlib.h>

enum { SHORT_RUN = 90, DECADES = 12, CLASSIC_STEPS = 60 };

typedef slt_answer *(*Analysis)(const slt_model *, const slt_settings *, slt_error *);

static const slt_answer *verified(Pool *pool, const slt_model *model, const char *text,
                                  Analysis analysis, const slt_settings *settings)
{
    const slt_answer *answer = keep_answer(pool, analysis(model, settings, NULL));
    char *json = keep_string(pool, slt_answer_json(model, answer, NULL));
    bool accepted;
    const char *report = keep_string(pool, slt_verify(model, json, settings, &accepted, NULL));
    if (!accepted) {
        fail_msg("%s%s", report, text);
    }
    return answer;
}

/* In plain units the objective has a size of up to 100, and a curvature of at least 1. */
static bool is_right(const UnitModel *planted, Shape shape, const slt_answer *answer)
{
    bool right = answer->status == (answer->status == SLT_FEASIBLE && planted->status == SLT_OPTIMAL
                                        ? SLT_FEASIBLE
                                        : planted->status);
    for (int j = 0; right && answer->status == SLT_OPTIMAL && j < planted->size; j++) {
        right = fabs(answer->x[j] / planted->units[j] - planted->point[j]) <= 2e-2 &&
                fabs(answer->objective / planted->objective_unit - planted->value) <= 2e-4;
    }
    /* Linear active rows are independent, so a feasible model has room in all of them. */
    return right && (answer->slater != SLT_SLATER_FAILS || planted->status == SLT_INFEASIBLE ||
                     shape == CURVED_MODEL);
}

/* Fails on a wrong answer, and if more than this share end in `limit`. */
static void check_route(Pool *pool, const char *route, Shape shape, Analysis analysis,
                        slt_method method, double most_limits)
{
    const char *asked = getenv("UNITS_COUNT");
    int count = asked ? (int)strtol(asked, NULL, 10) : SHORT_RUN, limits = 0;
    slt_settings settings = slt_default_settings();
    settings.method = method;
    settings.step_limit = method == SLT_CLASSIC ? CLASSIC_STEPS : 0;
    for (int seed = 0; seed < count; seed++) {
        Pool *scratch = pool_new(pool);
        UnitModel planted = unit_model(scratch, seed, shape, DECADES);
        settings.norm = seed / 3 % (SLT_NORM_COUNT + 1);
        const slt_answer *answer = verified(scratch, model_from_text(scratch, planted.text),
                                            planted.text, analysis, &settings);
        limits += answer->status == SLT_LIMIT;
        if (answer->status == SLT_LIMIT && getenv("UNITS_SHOW")) {
            print_message("# %s, seed %d: limit\n%s", route, seed, planted.text);
        } else if (answer->status != SLT_LIMIT && !is_right(&planted, shape, answer)) {
            fail_msg("%s, seed %d: %s at %.9g, not %s at %.9g\n%s", route, seed,
                     slt_status_name(answer->status), answer->objective,
                     slt_status_name(planted.status), planted.value * planted.objective_unit,
                     planted.text);
        }
        pool_free(scratch);
    }
    print_message("%s: limit on %d of %d\n", route, limits, count);
    assert_true(limits <= most_limits * count);
}

static void the_direct_route_solves_linear_models_in_any_units(Pool *pool)
{
    check_route(pool, "direct, linear", LINEAR_MODEL, slt_solve, SLT_AUTOMATIC, 0.05);
}

static void the_direct_route_solves_quadratic_models_in_any_units(Pool *pool)
{
    check_route(pool, "direct, quadratic", QUADRATIC_MODEL, slt_solve, SLT_AUTOMATIC, 0.05);
}

static void the_adaptive_method_solves_curved_models_in_any_units(Pool *pool)
{
    check_route(pool, "adaptive", CURVED_MODEL, slt_solve, SLT_ADAPTIVE, 0.1);
}

/* Its proximal term is in the user's units, so it seldom gets far. */
static void the_classic_method_is_not_wrong_in_any_units(Pool *pool)
{
    check_route(pool, "classic", CURVED_MODEL, slt_solve, SLT_CLASSIC, 0.75);
}

static void linear_conflicts_are_found_in_any_units(Pool *pool)
{
    check_route(pool, "conflict, linear", LINEAR_MODEL, slt_find_conflicts, SLT_AUTOMATIC, 0.05);
}

static void curved_conflicts_are_found_in_any_units(Pool *pool)
{
    check_route(pool, "conflict, curved", CURVED_MODEL, slt_find_conflicts, SLT_AUTOMATIC, 0.1);
}

static void a_diagnosis_holds_in_any_units(Pool *pool)
{
    check_route(pool, "diagnose, linear", LINEAR_MODEL, slt_diagnose, SLT_AUTOMATIC, 0.05);
    check_route(pool, "diagnose, curved", CURVED_MODEL, slt_diagnose, SLT_AUTOMATIC, 0.1);
}

static const slt_answer *answer_to(Pool *pool, const char *name, Analysis analysis,
                                   slt_status status)
{
    const slt_answer *answer =
        verified(pool, model_from_file(pool, pool_format(pool, "tests/cases/%s", name)), name,
                 analysis, NULL);
    assert_string_equal(slt_status_name(answer->status), slt_status_name(status));
    return answer;
}

static void a_miss_in_small_numbers_is_a_miss(Pool *pool)
{
    assert_near(
        answer_to(pool, "tiny-coefficients.lp", slt_diagnose, SLT_INFEASIBLE)->repair->total, 4e-10,
        1e-15);
    assert_near(answer_to(pool, "big-m-closed.lp", slt_solve, SLT_INFEASIBLE)->least_violation,
                7e-9, 1e-13);
    assert_near(answer_to(pool, "power-control-watts-infeasible.slt", slt_diagnose, SLT_INFEASIBLE)
                    ->least_violation,
                1e-11, 1e-15);
    answer_to(pool, "error-rate-infeasible.slt", slt_diagnose, SLT_INFEASIBLE);
    answer_to(pool, "variance-cap-infeasible.slt", slt_diagnose, SLT_INFEASIBLE);
}

static void rounding_in_the_data_is_no_miss_in_any_units(Pool *pool)
{
    for (int power = -12; power <= 12; power += 6) {
        char *text =
            pool_format(pool,
                        "var x{1..3} >= 0, <= 0.333333333333333e%d; minimize f: x[1]; whole: "
                        "x[1] + x[2] + x[3] = 1e%d;",
                        power, power);
        const slt_model *model = model_from_text(pool, text);
        assert_int_equal(verified(pool, model, text, slt_solve, NULL)->status, SLT_OPTIMAL);
        assert_int_equal(verified(pool, model, text, slt_find_conflicts, NULL)->status,
                         SLT_FEASIBLE);
    }
    const char *residue = "var x <= 0; minimize f: x; c: x >= 5.55111512313e-17;";
    assert_int_equal(
        verified(pool, model_from_text(pool, residue), residue, slt_solve, NULL)->status,
        SLT_OPTIMAL);
}

static void a_small_objective_is_solved_to_the_end(Pool *pool)
{
    assert_near(answer_to(pool, "saving-dollars.slt", slt_solve, SLT_OPTIMAL)->x[0], 622779, 2000);
    assert_near(answer_to(pool, "box-volume-centimetres.slt", slt_solve, SLT_OPTIMAL)->objective,
                2e-9, 2e-13);
}

static void small_violations_do_not_add_up(Pool *pool)
{
    assert_near(answer_to(pool, "convex-regression-7000.slt", slt_solve, SLT_OPTIMAL)->objective,
                69.20989484, 1e-4);
}

static void least_squares_take_raw_data(Pool *pool)
{
    assert_near(answer_to(pool, "trend-on-years.slt", slt_solve, SLT_OPTIMAL)->objective,
                3.664285714, 4e-6);
    assert_near(answer_to(pool, "line-on-unix-times.slt", slt_solve, SLT_OPTIMAL)->objective,
                15.7773913, 2e-5);
    assert_near(answer_to(pool, "tridiagonal-squares.slt", slt_solve, SLT_OPTIMAL)->objective, 0,
                1e-9);
}

static void so_they_do_beside_other_nonlinear_terms(Pool *pool)
{
    const char *fit = "var a; var b; var c; minimize s: sum{t in 2015..2020} (a + b*t + c*t^2 - "
                      "(100 + 3*(t - 2000) + t mod 3))^2";
    const char *const ENDINGS[] = {"+ 0.001*abs(c);", "; ball: b^2 + c^2 <= 1e8;"};
    const double OPTIMA[] = {3.664339279, 3.664285714};
    for (int k = 0; k < LENGTH(ENDINGS); k++) {
        char *text = pool_format(pool, "%s%s", fit, ENDINGS[k]);
        const slt_answer *answer =
            verified(pool, model_from_text(pool, text), text, slt_solve, NULL);
        assert_int_equal(answer->status, SLT_OPTIMAL);
        assert_near(answer->objective, OPTIMA[k], 4e-6);
    }
}

static void tolerances_that_are_given_are_absolute(Pool *pool)
{
    slt_settings settings = slt_default_settings();
    settings.feasibility_tolerance = 1e-8;
    const slt_model *model = model_from_file(pool, "tests/cases/tiny-coefficients.lp");
    assert_int_equal(verified(pool, model, "", slt_solve, &settings)->status, SLT_OPTIMAL);
    settings.tolerance = 1e-5;
    model = model_from_file(pool, "tests/cases/box-volume-centimetres.slt");
    const slt_answer *answer = verified(pool, model, "", slt_solve, &settings);
    assert_int_equal(answer->status, SLT_OPTIMAL);
    assert_true(answer->objective - answer->bound <= 1e-5 && answer->objective > 4e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_direct_route_solves_linear_models_in_any_units),
        TEST(the_direct_route_solves_quadratic_models_in_any_units),
        TEST(the_adaptive_method_solves_curved_models_in_any_units),
        TEST(the_classic_method_is_not_wrong_in_any_units),
        TEST(linear_conflicts_are_found_in_any_units),
        TEST(curved_conflicts_are_found_in_any_units),
        TEST(a_diagnosis_holds_in_any_units),
        TEST(a_miss_in_small_numbers_is_a_miss),
        TEST(rounding_in_the_data_is_no_miss_in_any_units),
        TEST(a_small_objective_is_solved_to_the_end),
        TEST(small_violations_do_not_add_up),
        TEST(least_squares_take_raw_data),
        TEST(so_they_do_beside_other_nonlinear_terms),
        TEST(tolerances_that_are_given_are_absolute),
    };
    return RUN_TESTS(tests);
}
