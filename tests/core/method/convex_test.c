/* The convex models of a first course, and cones at size. Each answer is put to slt_verify(). */
#include "base/text/text.h"
#include "support/fixture.h"

#include <math.h>
#include <string.h>

typedef slt_answer *(*Analysis)(const slt_model *, const slt_settings *, slt_error *);

static bool is_accepted(Pool *pool, const slt_model *model, const char *json)
{
    bool accepted = false;
    keep_string(pool, slt_verify(model, json, NULL, &accepted, NULL));
    return accepted;
}

static const char *json_of(Pool *pool, const slt_model *model, const slt_answer *answer)
{
    return keep_string(pool, slt_answer_json(model, answer, NULL));
}

static const slt_answer *verified(Pool *pool, Analysis analysis, const slt_model *model,
                                  slt_status status)
{
    const slt_answer *answer = keep_answer(pool, analysis(model, NULL, NULL));
    const char *json = json_of(pool, model, answer);
    if (answer->status != status || !is_accepted(pool, model, json)) {
        fail_msg("not a verified %s: %.600s", slt_status_name(status), json);
    }
    return answer;
}

static const slt_answer *analysed(Pool *pool, Analysis analysis, const char *text,
                                  slt_status status)
{
    return verified(pool, analysis, model_from_text(pool, text), status);
}

static const char *warnings_of(Pool *pool, const slt_answer *answer)
{
    Text text = text_new(pool);
    for (int k = 0; k < answer->warning_count; k++) {
        text_format(&text, "%s\n", answer->warnings[k]);
    }
    return text.bytes;
}

#define FREE "var x; var y; "
#define POSITIVE "var x >= 0; var y >= 0; "

static void convex_models_are_proved_and_solved(Pool *pool)
{
    static const struct {
        const char *text;
        double optimum;
    } CASES[] = {
        {FREE "var t >= 0; minimize f: t; c: x^2 + y^2 <= t^2; l: 3*x + 4*y = 10;", 2},
        {FREE "var t <= 0; maximize f: t; c: 1e6*(x^2 + y^2 - t^2) <= 0; l: x + y >= 2;", -M_SQRT2},
        {FREE "var t >= 0; minimize f: t; c: 4*t^2 + 4*t + 1 >= x^2 - 2*x + 1 + y^2; l: x >= 5; m: "
              "y >= 3;",
         2},
        {FREE "var t >= 0; minimize f: t + 0.3*x - 0.5*y; apex: x^2 + y^2 <= t^2;", 0},
        {POSITIVE "var z; maximize f: z; c: z^2 <= 2*x*y; b: x + 2*y <= 4;", 2},
        {FREE "minimize f: x + 4*y; c: x*y >= 1; a: x >= 0;", 4},
        {POSITIVE "var z >= 0; minimize f: x + 2*y + 4*z; c: x*y*z >= 8;", 12},
        {POSITIVE "minimize f: 3*x + 5*y; c: (0.1*x + 0.4*y)/(x + y) >= 0.25; d: x + y >= 100;",
         400},
        {FREE "maximize f: x; c: 0 <= x^2 <= 1;", 1},
        {FREE "minimize f: 4/x + x; least: x >= 1;", 4},
        {FREE "minimize f: (x + 1)^3/3 + y; a: x >= 1; b: y >= 0;", 8.0 / 3},
        {POSITIVE "minimize f: 1/(y - x) + 4*y - 5*x; s: x <= y - 0.01; d: x <= 10;", -6},
        {FREE "minimize f: (if abs(x) <= 1 then x^2 else 2*abs(x) - 1) - x;", -0.25},
        {POSITIVE "minimize f: (if x <= 100 then 0.1*x else 10 + 0.3*(x - 100)) - 0.2*x;", -10},
        {FREE "var p = 1/(1 + exp(-x)); maximize f: log(p) + log(1 - p);", -2 * M_LN2},
        {POSITIVE "maximize f: (x^0.5 + y^0.5)^2; b: 2*x + 5*y <= 100;", 70},
        {POSITIVE "maximize f: 2*x*y/(x + y); b: x + y <= 10;", 5},
        {"var x{1..200} >= 0; maximize f: (prod{i in 1..200} x[i])^(1/200); b: sum{i in 1..200} "
         "x[i] <= 2e5;",
         1000},
        {"var p{1..50} >= 0; maximize f: -sum{i in 1..50} p[i]*log(p[i]); a: sum{i in 1..50} p[i] "
         "= 1; b: sum{i in 1..50} i*p[i] = 1;",
         0},
    };
    for (int k = 0; k < LENGTH(CASES); k++) {
        const slt_answer *answer = analysed(pool, slt_diagnose, CASES[k].text, SLT_OPTIMAL);
        assert_true(answer->convexity_proved);
        assert_near(answer->objective, CASES[k].optimum, 2e-6 * fmax(1, fabs(CASES[k].optimum)));
    }
    model_from_text(pool, "var x{1..5000}; c: prod{i in 1..5000} x[i] <= 1;");
}

/* min x + 4y with x·y >= b is 4·√b, whose slope at b = 4 is 1. */
static void duals_and_repairs_speak_of_the_row_as_written(Pool *pool)
{
    assert_near(analysed(pool, slt_solve, POSITIVE "minimize f: x + 4*y; c: x*y >= 4;", SLT_OPTIMAL)
                    ->duals[0],
                1, 1e-4);
    const slt_repair *repair =
        analysed(pool, slt_find_repair, POSITIVE "c: x*y >= 0.01; b: x + y <= 0.1;", SLT_INFEASIBLE)
            ->repair;
    assert_int_equal(repair->changes[0].member.index, 0);
    assert_near(repair->changes[0].to, 0.0025, 1e-8);
}

static void a_cone_s_conflict_holds_the_sign_that_it_needs(Pool *pool)
{
    const slt_answer *answer = analysed(
        pool, slt_diagnose, FREE "var t; c: x^2 + y^2 <= t^2; sign: t >= 0; a: x >= 3; b: t <= 2;",
        SLT_INFEASIBLE);
    assert_int_equal(answer->conflicts[0]->member_count, 4);
    assert_true(answer->conflicts[0]->irreducible);
    assert_int_not_equal(answer->repair->changes[0].member.index, 0);
    assert_contains(warnings_of(pool, answer), "holds 'c' fixed");
}

static void cone_sections_are_read(Pool *pool)
{
    static const struct {
        const char *rest;
        double optimum;
    } CASES[] = {
        {"CSECTION k 0 QUAD\n t\n x\n y\n", 5},
        {"BOUNDS\n FR b t\nCSECTION k 0 QUAD\n t\n x\n y\n", 5},
        {"CSECTION k 0 RQUAD\n t\n x\n y\n", 16.0 / 6},
        {"BOUNDS\n FR b t\nCSECTION k 0 RQUAD\n t\n x\n y\n", 16.0 / 6},
        {"CSECTION k 0.5 PPOW\n t\n x\n y\n", 16.0 / 3},
    };
    for (int k = 0; k < LENGTH(CASES); k++) {
        const char *text = pool_format(pool,
                                       "NAME\nROWS\n N cost\n E a\n E b\nCOLUMNS\n t cost 1\n x a "
                                       "1\n y b 1\nRHS\n r a 3 b 4\n%sENDATA\n",
                                       CASES[k].rest);
        const slt_model *model =
            model_from_file(pool, write_scratch(pool, scratch_folder(pool), "cone.mps", text));
        assert_near(verified(pool, slt_solve, model, SLT_OPTIMAL)->objective, CASES[k].optimum,
                    1e-5);
    }
}

static void the_cone_method_agrees_with_cuts(Pool *pool)
{
    static const char *const MODELS[] = {
        "var x{1..30}; var y{1..30}; minimize f: sum{i in 1..30, k in 1..3} k*norm(x[i] - "
        "sin(i*k), y[i] - cos(3*i + k));",
        "var b{1..50}; minimize f: sum{i in 1..50} (b[i] - sin(i))^2 + sum{g in 0..9} sqrt(sum{k "
        "in 1..5} b[5*g + k]^2);",
        "var b{1..50}; minimize f: sqrt(1 + sum{i in 1..50} (b[i] - 9*sin(i))^2) + 0.1*sum{i in "
        "1..50} abs(b[i]);",
        "var x{1..25} >= 0; var y{1..25} >= 0; minimize f: sum{i in 1..25} (i*x[i] + 100*y[i]); "
        "h{i in 1..25}: x[i]*y[i] >= i;",
        "var x{1..50} >= 0; maximize f: sum{i in 1..50} sin(i)*x[i]; r: 2 - sum{i in 2..50} "
        "(x[i]^2 + x[i]*x[i-1] + x[i-1]^2) >= 0;",
    };
    slt_settings settings = slt_default_settings();
    settings.method = SLT_ADAPTIVE;
    for (int k = 0; k < LENGTH(MODELS); k++) {
        const slt_model *model = model_from_text(pool, MODELS[k]);
        const slt_answer *by_cones = verified(pool, slt_solve, model, SLT_OPTIMAL);
        const slt_answer *by_cuts = keep_answer(pool, slt_solve(model, &settings, NULL));
        assert_int_equal(by_cones->method, SLT_AUTOMATIC);
        assert_near(by_cones->objective, by_cuts->objective, 3e-6 * fabs(by_cuts->objective));
    }
}

static const char POLYLINE[] =
    "var x{0..100}; var y{0..100}; minimize f: sum{i in 1..100} sqrt((x[i] - x[i-1])^2 + (y[i] - "
    "y[i-1])^2);"
    "a: x[0] = 0; b: y[0] = 0; c: x[100] = 8; d: y[100] = 0; over: y[50] >= 3;";

static void a_norm_s_dual_vector_is_checked(Pool *pool)
{
    const slt_model *model = model_from_text(pool, POLYLINE);
    const slt_answer *answer = verified(pool, slt_solve, model, SLT_OPTIMAL);
    assert_near(answer->objective, 10, 1e-6);
    assert_in_range(answer->iterations, 1, 30);
    char *json = pool_string(pool, json_of(pool, model, answer));
    char *digit = strstr(strstr(json, "\"directions\""), "0.") + 2;
    *digit = '1';
    assert_false(is_accepted(pool, model, json));
}

/* 60 steps of thrust 1 cannot stop a speed of 100: every step and its limit take part. */
static void a_long_curved_conflict_takes_few_solves(Pool *pool)
{
    const slt_answer *answer = analysed(
        pool, slt_find_conflicts,
        "var v{0..60, 1..2}; var u{1..60, 1..2}; move{t in 1..60, d in 1..2}: v[t,d] = v[t-1,d] + "
        "u[t,d];"
        "start{d in 1..2}: v[0,d] = if d = 1 then 100 else 20; stop{d in 1..2}: v[60,d] = 0;"
        "thrust{t in 1..60}: u[t,1]^2 + u[t,2]^2 <= 1;",
        SLT_INFEASIBLE);
    assert_int_equal(answer->conflicts[0]->member_count, 122);
    assert_true(answer->conflicts[0]->irreducible);
    assert_in_range(answer->iterations, 1, 250);
}

static void slow_growth_is_unbounded_too(Pool *pool)
{
    analysed(pool, slt_solve, POSITIVE "maximize f: log(x) + log(y); b: x <= 10;", SLT_UNBOUNDED);
    analysed(pool, slt_solve, POSITIVE "maximize f: x^0.3*y^0.6; b: x - y <= 10;", SLT_UNBOUNDED);
}

static void a_domain_can_be_a_member(Pool *pool)
{
    const slt_model *model =
        model_from_text(pool, FREE "maximize f: log(x) + log(y); c: x + y <= -1;");
    const slt_answer *answer = verified(pool, slt_diagnose, model, SLT_INFEASIBLE);
    const slt_conflict *conflict = answer->conflicts[0];
    assert_true(conflict->member_count == 1 && conflict->domain_count == 2 && conflict->exact);
    assert_false(is_accepted(pool,
                             model_from_text(pool, FREE "maximize f: log(x) + y; c: x + y <= -1;"),
                             json_of(pool, model, answer)));
    slt_model *part = slt_conflicts_model(model, answer, NULL);
    assert_int_equal(keep_answer(pool, slt_solve(part, NULL, NULL))->status, SLT_INFEASIBLE);
    slt_model_free(part);
    answer = analysed(pool, slt_find_conflicts,
                      FREE "maximize f: sqrt(x); disc: (x + 3)^2 + y^2 <= 1;", SLT_INFEASIBLE);
    assert_true(answer->conflicts[0]->domain_count == 1 && answer->conflicts[0]->irreducible);
}

static void a_rounded_covariance_is_solved_with_a_warning(Pool *pool)
{
    const slt_answer *answer = analysed(
        pool, slt_solve,
        "var x >= 0; var y >= 0; var z >= 0; b: x + y + z = 1;"
        "minimize risk: 0.111*x^2 + 0.444*y^2 + 0.184*z^2 + 2*(0.223*x*y + 0.143*x*z + 0.286*y*z);",
        SLT_OPTIMAL);
    assert_near(answer->objective, 0.111, 2e-3);
    assert_false(answer->convexity_proved);
    assert_contains(warnings_of(pool, answer), "nearest convex model");
}

static void a_nonconvex_model_is_refused_with_advice(Pool *pool)
{
    static const char *const CASES[][2] = {
        {POSITIVE "maximize f: x*y; b: x + y <= 10;", "optimise its logarithm"},
        {POSITIVE "minimize f: x^2 + 3*x*y; c: x + y >= 1;", "posynomial"},
        {POSITIVE "minimize f: x; balance: x - 0.01*x^2 = y; d: y >= 10;", ">= 0, which is tight"},
        {FREE "minimize f: y; c: x^2 + 1 <= y^2;", "where y keeps one sign"},
        {FREE "minimize f: y^2 + 1/x;", "1/x curves both ways"},
        {FREE "minimize f: y^2 + log(1 + x^2);", "log(x^2 + 1) has a convex argument"},
        {POSITIVE "minimize f: x; c: x*y <= 1; d: x + y >= 1;", "x*y is a product"},
        {POSITIVE "minimize f: x; c: x^2 <= y^2 + 1;", "-y^2 is concave"},
    };
    for (int k = 0; k < LENGTH(CASES); k++) {
        const slt_answer *answer = analysed(pool, slt_solve, CASES[k][0], SLT_NONCONVEX);
        assert_non_null(answer->witness);
        assert_contains(warnings_of(pool, answer), CASES[k][1]);
    }
    const slt_answer *answer = analysed(
        pool, slt_solve, FREE "minimize f: x*y; a: x + y >= 3; b: x^2 + y^2 <= 1; e: x^3 = y;",
        SLT_INFEASIBLE);
    assert_int_equal(answer->conflicts[0]->member_count, 2);
}

static void a_run_steps_through_the_convex_form(Pool *pool)
{
    const slt_model *model = model_from_text(pool, POSITIVE "minimize f: x + 4*y; c: x*y >= 4;");
    slt_run *run = slt_run_new(model, NULL, NULL);
    assert_non_null(run);
    for (int k = 0; k < 200 && slt_run_step(run, NULL); k++) {
    }
    const slt_answer *answer = keep_answer(pool, slt_run_answer(run, NULL));
    slt_run_free(run);
    assert_int_equal(answer->status, SLT_OPTIMAL);
    assert_near(answer->objective, 8, 1e-5);
    assert_true(is_accepted(pool, model, json_of(pool, model, answer)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(convex_models_are_proved_and_solved),
        TEST(duals_and_repairs_speak_of_the_row_as_written),
        TEST(a_cone_s_conflict_holds_the_sign_that_it_needs),
        TEST(cone_sections_are_read),
        TEST(the_cone_method_agrees_with_cuts),
        TEST(a_norm_s_dual_vector_is_checked),
        TEST(a_long_curved_conflict_takes_few_solves),
        TEST(slow_growth_is_unbounded_too),
        TEST(a_domain_can_be_a_member),
        TEST(a_rounded_covariance_is_solved_with_a_warning),
        TEST(a_nonconvex_model_is_refused_with_advice),
        TEST(a_run_steps_through_the_convex_form),
    };
    return RUN_TESTS(tests);
}
