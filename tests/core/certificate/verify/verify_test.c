/* Real answers are accepted, and each is rejected once one of its values is altered. */
#include "base/text/json.h"
#include "support/fixture.h"

#include <stdlib.h>
#include <string.h>

typedef slt_answer *(*Analysis)(const slt_model *, const slt_settings *, slt_error *);

typedef struct Case {
    Pool *pool;
    const slt_model *model;
    const char *json;
} Case;

static const char PLAN[] = "var x >= 0; var y >= 0; maximize profit: 3*x + 2*y;"
                           "wood: x + y <= 4; time: x + 3*y <= 9; saw: x <= 3;";
static const char DISC[] = "var x; var y; minimize cost: x + y; disc: norm(x, y) <= 1;";
static const char SHORT[] = "var x >= 0; var y >= 0; minimize cost: x + 2*y;"
                            "need: x + y >= 5; cap: 2*x + 2*y <= 6; spare: x <= 50;";
static const char APART[] = "var x; var y; minimize cost: y; left: norm(x + 2, y) <= 1;"
                            "right: norm(x - 2, y) <= 1; far: x + y <= 50;";

static const char *verdict_on(const Case *given, const char *json, bool *accepted)
{
    slt_error error;
    char *report = slt_verify(given->model, json, NULL, accepted, &error);
    if (!report) {
        fail_msg("%s", error.message);
    }
    return keep_string(given->pool, report);
}

/* The answer, which must be accepted with these words in the report. */
static Case accepted_case(Pool *pool, const char *text, Analysis analysis, const char *words)
{
    Case given = {pool, model_from_text(pool, text), NULL};
    const slt_answer *answer = keep_answer(pool, analysis(given.model, NULL, NULL));
    given.json = keep_string(pool, slt_answer_json(given.model, answer, NULL));
    bool accepted;
    assert_contains(verdict_on(&given, given.json, &accepted), words);
    assert_true(accepted);
    return given;
}

/* The case with the value at a path such as "conflicts.0.excess" replaced, or removed if NULL. */
static Case altered(Case given, const char *path, const char *value)
{
    json_t *root = parse_json(given.pool, "the answer", given.json);
    json_t *holder = root;
    char *key = pool_string(given.pool, path);
    for (char *dot; (dot = strchr(key, '.')); key = dot + 1) {
        *dot = '\0';
        holder = json_is_array(holder) ? json_array_get(holder, strtoul(key, NULL, 10))
                                       : json_object_get(holder, key);
    }
    json_t *replacement = value ? json_loads(value, JSON_DECODE_ANY, NULL) : NULL;
    size_t index = strtoul(key, NULL, 10);
    int failed = json_is_array(holder) ? (value ? json_array_set_new(holder, index, replacement)
                                                : json_array_remove(holder, index))
                 : value               ? json_object_set_new(holder, key, replacement)
                                       : json_object_del(holder, key);
    assert_int_equal(failed, 0);
    given.json = keep_string(given.pool, json_dumps(root, 0));
    return given;
}

#define assert_rejected(given, path, value, words)                                                 \
    check_rejected(altered(given, path, value), words, __LINE__)

static void check_rejected(Case given, const char *words, int line)
{
    bool accepted;
    const char *report = verdict_on(&given, given.json, &accepted);
    check_contains(report, "wrong: ", true, __FILE__, line);
    check_contains(strstr(report, "wrong: "), words, true, __FILE__, line);
    assert_false(accepted);
}

static void a_linear_optimum(Pool *pool)
{
    Case plan = accepted_case(pool, PLAN, slt_solve, "checked: optimal");
    assert_rejected(plan, "x.x", "2.9", "objective at x");
    assert_rejected(plan, "x.x", NULL, "no value for 'x'");
    assert_rejected(plan, "x.z", "1", "no variable 'z'");
    assert_rejected(plan, "objective", "11.001", "objective at x");
    assert_rejected(plan, "bound", "10.99", "prove the bound");
    assert_rejected(plan, "bound", "12", "from its bound");
    assert_rejected(plan, "bound", "null", "proved bound");
    assert_rejected(plan, "duals.wood", "2.5", "dual of 'wood'");
    assert_rejected(plan, "evidence.bound.members.0.multiplier", "1.5", "prove no bound");
    assert_rejected(plan, "evidence.bound.members.0.multiplier", "2.5", "prove the bound");
    assert_rejected(plan, "evidence.bound.members.0.multiplier", "-2", "negative");
    assert_rejected(plan, "evidence.bound.members.0.side", "\"lower\"", "not in the model");
    assert_rejected(plan, "evidence.bound.allowance", "-1", "allowance");
    assert_rejected(plan, "evidence", NULL, "no evidence");
    assert_rejected(plan, "status", "\"infeasible\"", "neither a conflict");
    assert_rejected(plan, "status", "\"unbounded\"", "no ray");
    assert_rejected(plan, "status", "\"nonconvex\"", "witness");
}

static void a_point_with_matching_figures_is_still_judged(Pool *pool)
{
    Case plan = accepted_case(pool, PLAN, slt_solve, "checked: optimal");
    assert_rejected(altered(plan, "x.x", "2"), "objective", "8", "from its bound");
    Case outside = altered(altered(plan, "x", "{\"x\": 1, \"y\": 4}"), "least_violation", "null");
    assert_rejected(outside, "max_violation", "4", "violates the upper side of 'time'");
}

static void a_nonlinear_optimum(Pool *pool)
{
    Case disc = accepted_case(pool, DISC, slt_solve, "checked: optimal");
    assert_rejected(disc, "evidence.points.0.x", "5", "prove");
    assert_rejected(disc, "evidence.bound.cuts.0.multiplier", "3", "prove");
    assert_rejected(disc, "evidence.bound.cuts.0.point", "99", "does not list");
    assert_rejected(disc, "evidence.bound.cuts.0.part", "0.5", "whole numbers");
}

static void cuts_count_only_where_the_function_is_convex(Pool *pool)
{
    static const char ANSWER[] =
        "{\"format\": 1, \"status\": \"limit\", \"bound\": 2, \"evidence\": {\"points\": "
        "[{\"x\": -1}], \"bound\": {\"allowance\": 0, \"cuts\": [{\"kind\": \"objective\", "
        "\"point\": 0, \"multiplier\": 1}]}}}";
    Case given = {pool, model_from_text(pool, "var x >= 0; minimize f: x^3;"), ANSWER};
    check_rejected(given, "outside the bounds", __LINE__);
    given.model = model_from_text(pool, "var x >= -9, <= 9; minimize f: 3 - x^2*x^2;");
    check_rejected(given, "to be convex, and it is not", __LINE__);
}

static void a_least_violation(Pool *pool)
{
    Case tight = accepted_case(pool, SHORT, slt_solve, "checked: infeasible");
    assert_rejected(tight, "least_violation", "1", "least violation");
    assert_rejected(tight, "least_violation_bound", "2", "least violation of at least");
    assert_rejected(tight, "evidence.least_violation_bound.members.0.multiplier", "9",
                    "least violation of at least");
    assert_rejected(tight, "evidence.bound.allowance", "0", "allowance");
    assert_rejected(tight, "status", "\"optimal\"", "x violates");
    accepted_case(pool, APART, slt_solve, "checked: infeasible");
    accepted_case(pool, "var x <= 1; c: x >= 2; hard c;", slt_solve, "no common point");
}

static void a_linear_conflict(Pool *pool)
{
    Case tight = accepted_case(pool, SHORT, slt_find_conflicts, "none can be spared (in exact");
    assert_rejected(tight, "conflicts.0.members.0", NULL, "not shown to contradict");
    assert_rejected(tight, "conflicts.0.members.1.name", "\"spare\"", "not shown to contradict");
    assert_rejected(tight, "conflicts.0.members.1.name", "\"gone\"", "no constraint 'gone'");
    assert_rejected(tight, "conflicts.0.members.1.multiplier", "7", "leave");
    assert_rejected(tight, "conflicts.0.excess", "100", "excess");
    assert_rejected(tight, "conflicts.0.members", "[]", "no members");
    assert_rejected(
        tight, "conflicts.0.members",
        "[{\"name\": \"need\", \"kind\": \"constraint\", \"side\": \"lower\", \"multiplier\": 2},"
        " {\"name\": \"cap\", \"kind\": \"constraint\", \"side\": \"upper\", \"multiplier\": 1},"
        " {\"name\": \"x\", \"kind\": \"bound\", \"side\": \"lower\", \"multiplier\": 0}]",
        "not irreducible");
    assert_rejected(tight, "conflicts", "[]", "neither a conflict");
}

static void a_nonlinear_conflict(Pool *pool)
{
    Case apart = accepted_case(pool, APART, slt_find_conflicts, "none can be spared (in floating");
    assert_rejected(apart, "conflicts.0.members.1.name", "\"far\"", "not among its members");
    assert_rejected(apart, "conflicts.0.members.1.multiplier", "77", "multiplier");
    assert_rejected(apart, "conflicts.0.proof", "\"exact\"", "cannot be exact");
    assert_rejected(apart, "evidence.points.0", "{\"x\": 1, \"y\": 9}", "contradiction");
    assert_rejected(apart, "evidence.conflicts.0.points_without.0", "0", "not shown to need");
    assert_rejected(apart, "evidence.conflicts.0.points_without", NULL, "lacks a point");
}

static void a_feasible_point(Pool *pool)
{
    Case plan = accepted_case(pool, PLAN, slt_find_conflicts, "checked: feasible");
    assert_rejected(plan, "x.x", "7", "violat");
    assert_rejected(plan, "status", "\"optimal\"", "objective");
}

static void a_ray(Pool *pool)
{
    Case open = accepted_case(pool, "var x; var y; maximize f: y; bowl: x^2 <= y;", slt_solve,
                              "checked: unbounded");
    assert_rejected(open, "ray.x", "0.001", "no ray");
    assert_rejected(open, "ray.y", "-1", "no ray");
}

static void a_witness(Pool *pool)
{
    Case saddle = accepted_case(pool, "var x >= -1, <= 1; var y >= -1, <= 1; minimize f: x*y;",
                                slt_solve, "checked: nonconvex");
    assert_rejected(saddle, "witness.midpoint_value", "5", "values");
    assert_rejected(saddle, "witness.first", "{\"x\": -9, \"y\": 9}", "do not break");
    assert_rejected(altered(saddle, "witness.first", "{\"x\": 1, \"y\": 1}"), "witness.second",
                    "{\"x\": 0, \"y\": 0}", "do not break");
    assert_rejected(saddle, "witness.first", "null", "no nonlinear equality");
    Case circle = accepted_case(pool, "var x; var y; a: x + y = 1; b: x^2 + y^2 = 1;", slt_solve,
                                "nonlinear equality");
    assert_rejected(circle, "witness.function", "\"a\"", "no nonlinear equality");
}

static void a_repair(Pool *pool)
{
    Case mended = accepted_case(pool, SHORT, slt_find_repair, "makes x feasible");
    assert_rejected(mended, "repair.total", "1", "total");
    assert_rejected(mended, "repair.changes.0.from", "4", "as the repair says");
    assert_rejected(altered(mended, "repair.changes.0.to", "4"), "repair.total", "1",
                    "of the repaired model");
    assert_rejected(mended, "objective", "0", "objective at x");
    accepted_case(pool, SHORT, slt_diagnose, "makes x feasible");
    accepted_case(pool, APART, slt_diagnose, "makes x feasible");
}

static void a_slater_point(Pool *pool)
{
    Case disc = accepted_case(pool, DISC, slt_diagnose, "Slater condition holds");
    assert_rejected(disc, "slater_point.x", "2", "Slater point");
    assert_rejected(disc, "slater_margin", "1.5", "Slater point");
}

static void text_that_is_no_answer_is_an_error(Pool *pool)
{
    static const char *const TEXTS[][2] = {
        {"optimal", "not valid JSON"},
        {"[1]", "no answer"},
        {"{\"format\": 2, \"status\": \"optimal\"}", "format 2"},
        {"{\"format\": 1, \"status\": \"fine\"}", "\"fine\""},
        {"{\"format\": 1, \"status\": \"limit\", \"evidence\": 3}", "must be an object"},
    };
    const slt_model *model = model_from_text(pool, PLAN);
    for (int i = 0; i < LENGTH(TEXTS); i++) {
        slt_error error;
        bool accepted = true;
        assert_null(slt_verify(model, TEXTS[i][0], NULL, &accepted, &error));
        assert_false(accepted);
        assert_contains(error.message, TEXTS[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_linear_optimum),
        TEST(a_point_with_matching_figures_is_still_judged),
        TEST(a_nonlinear_optimum),
        TEST(cuts_count_only_where_the_function_is_convex),
        TEST(a_least_violation),
        TEST(a_linear_conflict),
        TEST(a_nonlinear_conflict),
        TEST(a_feasible_point),
        TEST(a_ray),
        TEST(a_witness),
        TEST(a_repair),
        TEST(a_slater_point),
        TEST(text_that_is_no_answer_is_an_error),
    };
    return RUN_TESTS(tests);
}
