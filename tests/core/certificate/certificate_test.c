#include "base/random.h"
#include "base/text/text.h"
#include "certificate/certificate.h"
#include "model/derivative/tape.h"
#include "support/fixture.h"
#include "tolerances.h"

#include <math.h>

static Member upper(int row, double multiplier)
{
    return (Member){SLT_CONSTRAINT, SLT_UPPER, row, multiplier};
}

static Member lower(int row, double multiplier)
{
    return (Member){SLT_CONSTRAINT, SLT_LOWER, row, multiplier};
}

static ProofCut whole_cut(int function, const double *point, double multiplier)
{
    return (ProofCut){function, SLT_UPPER, WHOLE_FUNCTION, WHOLE_FUNCTION, point, multiplier};
}

#define ITEMS(Type, ...)                                                                           \
    {                                                                                              \
        (Type[]){__VA_ARGS__}, LENGTH(((Type[]){__VA_ARGS__})), 0                                  \
    }
#define MEMBERS(...) (&(Certificate){.members = ITEMS(Member, __VA_ARGS__)})
#define CUTS(...) (&(Certificate){.cuts = ITEMS(ProofCut, __VA_ARGS__)})

static double objective_bound(Pool *pool, const Model *model, const Certificate *certificate)
{
    return certificate_objective_bound(pool, model, certificate, false, 0, NULL);
}

static double violation_bound(Pool *pool, const Model *model, const Certificate *certificate)
{
    return certificate_violation_bound(pool, model, certificate, false, NULL);
}

static void duals_bound_a_linear_objective(Pool *pool)
{
    const Model *model = model_from_text(
        pool, "var x >= 0; var y >= 1, <= 5; maximize f: 2*x + 3*y; c: x + y <= 8;");
    assert_near(objective_bound(pool, model, MEMBERS(upper(0, 2))), -21, 1e-12);
    assert_near(objective_bound(pool, model, MEMBERS(upper(0, 4))), -31, 1e-12);
    assert_near(objective_bound(pool, model, MEMBERS(upper(0, 1.999))), -INFINITY, 0);
    assert_near(certificate_objective_bound(pool, model, MEMBERS(upper(0, 2)), false, 1, NULL), -23,
                1e-12);
    assert_near(duals_of_certificate(pool, model, MEMBERS(upper(0, 2)))[0], 2, 0);
}

static void a_small_slope_is_not_noise(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; var y >= 0; minimize f: y + 1e-14*x;");
    assert_near(objective_bound(pool, model, &(Certificate){0}), -INFINITY, 0);
    model = model_from_text(pool, "var x; minimize f: exp(-x) - 1e-14*x;");
    assert_near(objective_bound(pool, model, CUTS(whole_cut(SLT_OBJECTIVE, (double[]){40}, 1))),
                -INFINITY, 0);
    model = model_from_text(pool, "var x; var y; a: x - y >= 1; b: x - 1.0000000001*y <= 0;");
    assert_near(violation_bound(pool, model, MEMBERS(lower(0, 1), upper(1, 1))), -INFINITY, 0);
}

static void noise_is_not_charged_at_a_huge_bound(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var x >= -1e15, <= 1e15; minimize f: x; c: 3*x >= 3;");
    assert_near(objective_bound(pool, model, MEMBERS(lower(0, 0.333333333333))), 1, 1e-9);
}

static void tiny_multipliers_are_cleaned_up(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var x; var v; var w; var t; minimize f: x + 1e-9*t; c: x >= 1;"
                              "d: v - w <= 0; e: w + x <= 9; g: v >= -7; h: t >= 0;");
    const Certificate *dusty =
        MEMBERS(lower(0, 1), upper(1, 1e-13), upper(2, 3e-14), lower(3, 2e-15), lower(4, 1.001e-9));
    assert_near(objective_bound(pool, model, dusty), 1, 1e-9);
}

static void rounded_decimals_prove_nothing(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x >= 0.1; var y >= 0.2; c: x + y <= 0.3;");
    assert_true(violation_bound(pool, model, MEMBERS(upper(0, 1))) <= 0);
    model = model_from_text(pool, "var x; c: x^2 - 2e8*x <= -1e16;");
    for (int k = 1; k < 50; k++) {
        const double ends[] = {1e8 - k / 64.0, 1e8 + k / 64.0};
        assert_true(violation_bound(pool, model,
                                    CUTS(whole_cut(0, &ends[0], 1), whole_cut(0, &ends[1], 1))) <=
                    0);
    }
}

static void softness_decides_what_a_ray_proves(Pool *pool)
{
    Model *model = model_from_text(pool, "var x <= 1; var y <= 1; c: x + y = 8;");
    const Certificate *ray = MEMBERS(lower(0, 2));
    assert_near(violation_bound(pool, model, ray), INFINITY, 0);
    assert_near(certificate_violation_bound(pool, model, ray, true, NULL), 6, 1e-12);
    model->variables[0].soft_bounds = true;
    assert_near(certificate_violation_bound(pool, model, ray, true, NULL), 3, 1e-12);
    model->variables[0].lower = 4;
    assert_near(violation_bound(pool, model, &(Certificate){0}), 1.5, 0);
}

static void cuts_prove_discs_apart(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var x; var y; a: norm(x + 2, y) <= 1; b: norm(x - 2, y) <= 1;");
    const double middle[] = {0, 0};
    assert_near(
        violation_bound(pool, model, CUTS(whole_cut(0, middle, 5), whole_cut(1, middle, 5))), 1,
        1e-12);
    assert_near(
        violation_bound(pool, model, CUTS(whole_cut(0, middle, 5), whole_cut(1, middle, 4))),
        -INFINITY, 0);
}

static void pieces_need_the_same_total_in_every_part(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var x; minimize f: abs(x - 1) + 2*abs(x - 3) + 0.5*x - 9;");
    const double x[] = {3};
    ProofCut cuts[] = {{SLT_OBJECTIVE, SLT_UPPER, 1, 0, x, 1},
                       {SLT_OBJECTIVE, SLT_UPPER, 2, 0, x, 0.125},
                       {SLT_OBJECTIVE, SLT_UPPER, 2, 1, x, 0.875}};
    Certificate certificate = {.cuts = {cuts, LENGTH(cuts), 0}};
    assert_near(objective_bound(pool, model, &certificate), -5.5, 1e-12);
    cuts[0].piece = 2;
    assert_near(objective_bound(pool, model, &certificate), -INFINITY, 0);
}

static void curvature_holds_a_free_variable(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var x; var y; var z; minimize f: x^2 - 4*x + y^2 + y*z + z^2;");
    assert_near(
        objective_bound(pool, model, CUTS(whole_cut(SLT_OBJECTIVE, (double[]){5, 1e-6, 0}, 1))), -4,
        1e-8);
    model = model_from_text(pool, "var x; minimize f: exp(x) - 3*x;");
    const double x[] = {log(3) + 1e-14};
    assert_near(objective_bound(pool, model, CUTS(whole_cut(SLT_OBJECTIVE, x, 1))), 3 - 3 * log(3),
                1e-12);
    model = model_from_text(pool, "var x; var y; minimize f: (x - y)^4 + 2;");
    assert_near(objective_bound(pool, model, &(Certificate){0}), 2, 1e-12);
}

static void the_bound_does_not_depend_on_the_point_of_interest(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x >= -1, <= 1; minimize f: x^2 - x;");
    const Certificate *cut = CUTS(whole_cut(SLT_OBJECTIVE, (double[]){1}, 1));
    for (int near = -1; near <= 1; near++) {
        assert_near(certificate_objective_bound(pool, model, cut, false, 0, (double[]){near}),
                    -0.25, 1e-12);
    }
}

static void a_fixed_variable_needs_no_slope(Pool *pool)
{
    const Model *model = model_from_text(
        pool, "var p >= 0, <= 0; var x; minimize f: p*log(p) - sqrt(p) + exp(x) - x;");
    const double x[] = {0, 0};
    assert_near(objective_bound(pool, model, CUTS(whole_cut(SLT_OBJECTIVE, x, 1))), 1, 1e-12);
    ProductList entries = {0};
    assert_true(tape_hessian(tape_within(pool, &model->objective, model), x, 1, pool, &entries));
    assert_int_equal(entries.count, 1);
}

/* The Hessian is about 1e9 at the cut's point, but the slope that is left is no noise. */
static void a_slope_beside_a_kink_is_not_noise(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var x; var y; c: norm(x - 1e3, y - 1e3) - 2*x <= -3e3;");
    const double x[] = {1e3 + 1e-9, 1e3 + 1e-9};
    const double origin[] = {0, 0};
    assert_near(certificate_violation_bound(pool, model, CUTS(whole_cut(0, x, 1)), false, origin),
                -INFINITY, 0);
}

static void a_false_slope_at_a_kink_is_left_out(Pool *pool)
{
    static const char *const OBJECTIVES[] = {"x^2 - abs(x)", "if x > 0 then x*log(x) else 0"};
    for (int i = 0; i < LENGTH(OBJECTIVES); i++) {
        const Model *model =
            model_from_text(pool, pool_format(pool, "var x >= 0; minimize f: %s;", OBJECTIVES[i]));
        assert_near(objective_bound(pool, model, CUTS(whole_cut(SLT_OBJECTIVE, (double[]){0}, 1))),
                    -INFINITY, 0);
    }
    const Model *model =
        model_from_text(pool, "var x <= 1; minimize f: if x <= 1 then -x else x - 2;");
    assert_near(objective_bound(pool, model, CUTS(whole_cut(SLT_OBJECTIVE, (double[]){1}, 1))), -1,
                1e-12);
}

/* Whatever the multipliers and points, the bound is below the value at every feasible point. */
static void no_certificate_proves_too_much(Pool *pool)
{
    const Model *model = model_from_text(
        pool, "var x; var y >= -2; var z >= -1, <= 1;"
              "minimize f: (x - 1)^2 + x*y + y^2 + z;"
              "a: x^2 + abs(y - z) + max(y, 2*z) <= 3; b: x + y + z >= -1; c: y^2 + z^2 <= 1;");
    const double feasible[] = {0.8, -0.4, -0.9};
    const double value = 0.04 - 0.32 + 0.16 - 0.9;
    Random random = {1};
    double best = -INFINITY;
    for (int trial = 0; trial < 3000; trial++) {
        Pool *scratch = pool_new(pool);
        Certificate certificate = {0};
        PUSH(scratch, certificate.members, lower(1, pow(10, random_between(&random, -12, 0))));
        for (int k = 0; k < 8; k++) {
            double *point = NEW(scratch, double, 3);
            for (int j = 0; j < 3; j++) {
                point[j] = random_between(&random, -1, 1);
            }
            int function = k < 2 ? SLT_OBJECTIVE : k < 7 ? 0 : 2;
            int part = function == 0 ? random_below(&random, 4) - 1 : WHOLE_FUNCTION;
            PUSH(scratch, certificate.cuts,
                 (ProofCut){function, SLT_UPPER, part, part > 0 ? random_below(&random, 2) : part,
                            point, k < 2 ? 0.5 : pow(10, random_between(&random, -9, 1))});
        }
        best = fmax(best, certificate_objective_bound(scratch, model, &certificate, false, 0,
                                                      trial % 2 ? feasible : NULL));
        assert_true(violation_bound(scratch, model, &certificate) <= 0);
        pool_free(scratch);
    }
    assert_true(best <= value && best > -INFINITY);
}

static void a_range_proves_what_no_slope_can(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; a: exp(x) <= -1; b: exp(x) <= 1e-30;");
    const double point[] = {-20};
    assert_near(violation_bound(pool, model, CUTS(whole_cut(0, point, 1))), 1, 1e-12);
    assert_true(violation_bound(pool, model, CUTS(whole_cut(1, point, 1))) <= 0);
    model = model_from_text(pool, "var x >= 1; var y; a: 1/x <= y - 1; b: y <= -1;");
    Certificate both = {.members = ITEMS(Member, upper(1, 0.5)),
                        .cuts = ITEMS(ProofCut, whole_cut(0, (double[]){1e6, 0}, 0.5))};
    assert_near(violation_bound(pool, model, &both), 1, 1e-12);
}

static void a_copy_shares_its_points(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; minimize f: x^2;");
    const double x[] = {4};
    Certificate copy = certificate_copy(
        pool, model, CUTS(whole_cut(SLT_OBJECTIVE, x, 0.5), whole_cut(SLT_OBJECTIVE, x, 0.5)));
    assert_ptr_not_equal(copy.cuts.items[0].point, x);
    assert_ptr_equal(copy.cuts.items[0].point, copy.cuts.items[1].point);
    assert_near(copy.cuts.items[1].point[0], 4, 0);
}

/* The rows meet near x = 1e12. Multipliers of 1 leave 1e-12 of y, which doubles would forgive. */
static void every_route_takes_the_exact_check(Pool *pool)
{
    const char *rows = "var x; var y; var z; a: x + y >= 1; b: x + 1.000000000001*y <= 0;";
    const Model *model = model_from_text(pool, rows);
    assert_near(violation_bound(pool, model, MEMBERS(lower(0, 1), upper(1, 1))), -INFINITY, 0);
    model = model_from_text(pool, pool_format(pool, "%s minimize f: z^4;", rows));
    for (slt_method method = SLT_AUTOMATIC; method <= SLT_ADAPTIVE; method++) {
        slt_settings settings = slt_default_settings();
        settings.method = method;
        assert_int_not_equal(keep_answer(pool, slt_solve(model, &settings, NULL))->status,
                             SLT_INFEASIBLE);
    }
}

static void the_tolerances_keep_their_order(Pool *pool)
{
    (void)pool;
    const double rising[] = {ROUNDING_ALLOWANCE * DBL_EPSILON,
                             ROUNDING_RESIDUAL,
                             SURE_EXCESS,
                             STATED_RESIDUAL,
                             CANCELLATION_TOLERANCE,
                             SOLVER_RESIDUAL,
                             DEFAULT_FEASIBILITY_TOLERANCE,
                             SOLVER_GAP_TOLERANCE,
                             DEFAULT_GAP_TOLERANCE};
    for (int k = 1; k < LENGTH(rising); k++) {
        assert_true(rising[k - 1] < rising[k]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(duals_bound_a_linear_objective),
        TEST(a_small_slope_is_not_noise),
        TEST(noise_is_not_charged_at_a_huge_bound),
        TEST(tiny_multipliers_are_cleaned_up),
        TEST(rounded_decimals_prove_nothing),
        TEST(softness_decides_what_a_ray_proves),
        TEST(cuts_prove_discs_apart),
        TEST(pieces_need_the_same_total_in_every_part),
        TEST(curvature_holds_a_free_variable),
        TEST(the_bound_does_not_depend_on_the_point_of_interest),
        TEST(a_fixed_variable_needs_no_slope),
        TEST(a_slope_beside_a_kink_is_not_noise),
        TEST(a_false_slope_at_a_kink_is_left_out),
        TEST(no_certificate_proves_too_much),
        TEST(a_range_proves_what_no_slope_can),
        TEST(a_copy_shares_its_points),
        TEST(every_route_takes_the_exact_check),
        TEST(the_tolerances_keep_their_order),
    };
    return RUN_TESTS(tests);
}
