#include "base/text/text.h"
#include "certificate/point.h"
#include "model/expression/recession.h"
#include "support/fixture.h"

#include <math.h>

static void the_worst_side_is_named(Pool *pool)
{
    const Model *model = model_from_text(
        pool, "var x <= 2; var y; maximize f: x*y; a: x + y = 4; b: 1 <= x^2 <= 7; c: y >= 5;");
    PointCheck check = point_check(pool, model, (double[]){3, 4.5});
    assert_true(check.defined);
    assert_near(check.objective, 13.5, 0);
    assert_near(check.max_violation, 3.5, 0);
    assert_int_equal(check.worst.index, 0);
    assert_int_equal(check.worst.side, SLT_UPPER);
    assert_near(check.phi[false], 2, 0);
    assert_near(check.phi[true], 3.5, 0);
    assert_near(check.hard_violation[true], 1, 1e-12);
}

static void an_undefined_row_is_violated(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; var y; c: log(x) >= 0;");
    PointCheck check = point_check(pool, model, (double[]){-1, 0});
    assert_false(check.defined);
    assert_near(check.sure_violation, INFINITY, 0);
    assert_false(point_check(pool, model, (double[]){1, NAN}).defined);
}

static void rounding_is_forgiven_only_so_far(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; var y; a: x - y >= 1; b: x - y <= 0;");
    assert_true(point_check(pool, model, (double[]){1e17, 1e17}).sure_violation > 0.9);
    model = model_from_text(pool, "var x; var y; a: 0.1*x - 0.3*y = 0;");
    PointCheck check = point_check(pool, model, (double[]){9e10, 3e10});
    assert_true(check.max_violation > 1e-7);
    assert_near(check.sure_violation, 0, 0);
}

static void slopes_far_along_a_ray(Pool *pool)
{
    static const struct {
        const char *formula;
        double slope; /* from (1, 2) along (1, 1) */
    } CASES[] = {
        {"(x - y)^2 - x", -1},
        {"x^2 - 2*x*y + y^2 + 3*y", 3},
        {"x^2 - y", INFINITY},
        {"exp(-x) - y", -1},
        {"sqrt(1 + x^2 + 3*y^2) - 2*y", 0},
        {"norm(3*x, 4*y, 7) - 6*x", -1},
        {"max(-x, 5 - 2*y, abs(x - y))", 0},
        {"log(exp(2*x) + exp(y)) - 3*y", -1},
        {"log(1 + exp(-x)) - y", -1},
        {"x^2/y - 4*x", -3},
        {"-sqrt(x*y) + 1/x", -1},
        {"-log(x) - sqrt(y)", 0},
        {"x*log(x/y) - y", -1},
        {"x*log(x) - 100*y", INFINITY},
        {"if x <= 1 then x^2 else 2*x - 1", 2},
        {"-log(5 - x)", NAN},
        {"exp(x) - y", NAN},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        const Model *model = model_from_text(
            pool, pool_format(pool, "var x; var y; minimize f: %s;", CASES[i].formula));
        double slope =
            limiting_slope(pool, &model->objective, 2, (double[]){1, 2}, (double[]){1, 1});
        if (isnan(CASES[i].slope)
                ? !isnan(slope)
                : slope != CASES[i].slope && !(fabs(slope - CASES[i].slope) < 1e-12)) {
            fail_msg("%s has the limiting slope %g", CASES[i].formula, slope);
        }
    }
}

static bool proves(Pool *pool, const char *statements, double along_x, double along_y)
{
    const Model *model =
        model_from_text(pool, pool_format(pool, "var x; var y >= 0; %s", statements));
    return ray_proves_unbounded(pool, model, (double[]){0, 1}, (double[]){along_x, along_y});
}

static void a_ray_must_improve_and_stay_feasible(Pool *pool)
{
    assert_true(proves(pool, "maximize f: y; c: x^2 <= y;", 0, 1));
    assert_false(proves(pool, "minimize f: x; c: x^2 <= y;", -1e-6, 1));
    assert_false(proves(pool, "minimize f: y;", 0, -1));
    assert_true(proves(pool, "maximize f: log(y);", 0, 1));
    assert_false(proves(pool, "maximize f: log(y) - log(y + 1);", 0, 1));
    assert_false(proves(pool, "maximize f: -1/y;", 0, 1));
    assert_false(proves(pool, "maximize f: sqrt(y) - 1e-30*y;", 0, 1));
    assert_true(proves(pool, "maximize f: y; c: 3*x = y - 1;", 1.0 / 3, 1));
    assert_false(proves(pool, "maximize f: y; c: 3*x = y - 1;", 0.33333333, 1));
    assert_true(proves(pool, "minimize f: x;", -1, -1e-17));
    assert_false(proves(pool, "minimize f: x^2 - 2*x*y + y^2;", 1 + 1e-8, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_worst_side_is_named),
        TEST(an_undefined_row_is_violated),
        TEST(rounding_is_forgiven_only_so_far),
        TEST(slopes_far_along_a_ray),
        TEST(a_ray_must_improve_and_stay_feasible),
    };
    return RUN_TESTS(tests);
}
