#include "support/fixture.h"

#include "base/text/text.h"
#include "report/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef slt_answer *(*Question)(const slt_model *, const slt_settings *, slt_error *);

static const char BOILER[] =
    "var boiler >= 0; var peaker >= 0, <= 10; var on binary;"
    "minimize cost: 25*boiler + 90*peaker + 400*on;"
    "load: boiler + peaker = 25; stable: boiler >= 30*on; size: boiler <= 120*on;";
static const char WARD[] = "var work{1..6, 1..21} binary;"
                           "cover{s in 1..21}: sum{n in 1..6} work[n,s] >= 1;"
                           "hours{n in 1..6}: sum{s in 1..21} 8*work[n,s] <= 30;";

static const slt_answer *ask(Pool *pool, Question question, const slt_model *model,
                             slt_integers integers)
{
    slt_settings settings = slt_default_settings();
    settings.integers = integers;
    return keep_answer(pool, question(model, &settings, NULL));
}

static const slt_answer *optimum_of(Pool *pool, const char *text)
{
    return ask(pool, slt_solve, model_from_text(pool, text), SLT_OPTIMISE_INTEGERS);
}

static char *json_of(Pool *pool, Question question, const slt_model *model)
{
    return keep_string(
        pool, slt_answer_json(model, ask(pool, question, model, SLT_RESPECT_INTEGERS), NULL));
}

static char *verified(Pool *pool, const slt_model *model, const char *json, bool expected)
{
    bool accepted = !expected;
    char *report = keep_string(pool, slt_verify(model, json, NULL, &accepted, NULL));
    if (accepted != expected) {
        fail_msg("%s\nfor %s", report, json);
    }
    return report;
}

static char *replaced(Pool *pool, const char *text, const char *old, const char *new)
{
    const char *at = strstr(text, old);
    if (!at) {
        fail_msg("'%s' is not in %s", old, text);
    }
    return pool_format(pool, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

static const char *words_for(Pool *pool, Question question, const char *text, slt_integers integers)
{
    const slt_model *model = model_from_text(pool, text);
    Report report = {0};
    report_answer(&report, model, ask(pool, question, model, integers),
                  (ReportOptions){.width = 80});
    Text words = text_new(pool);
    for (int i = 0; i < report.count; i++) {
        text_format(&words, "%s\n", report.items[i].text);
    }
    report_free(&report);
    return words.bytes;
}

static void the_library_relaxes_unless_asked(Pool *pool)
{
    const slt_model *model = model_from_text(pool, BOILER);
    const slt_answer *relaxed = keep_answer(pool, slt_diagnose(model, NULL, NULL));
    assert_int_equal(relaxed->status, SLT_OPTIMAL);
    assert_int_equal(relaxed->integer_status, SLT_INTEGER_RELAXED);
    assert_int_equal(ask(pool, slt_diagnose, model, SLT_RESPECT_INTEGERS)->status, SLT_INFEASIBLE);
}

static void a_big_m_does_not_leak(Pool *pool)
{
    for (int power = 2; power <= 14; power += 3) {
        const slt_answer *answer = optimum_of(
            pool,
            pool_format(
                pool,
                "var open{1..8} binary; var ship{1..8} >= 0;"
                "minimize cost: sum{i in 1..8} ((500 + i)*open[i] + 2*ship[i]);"
                "need: sum{i in 1..8} ship[i] >= 7; link{i in 1..8}: ship[i] <= 1e%d*open[i];",
                power));
        assert_int_equal(answer->status, SLT_OPTIMAL);
        assert_near(answer->objective, 515, 1e-6);
    }
}

static void indicators_need_no_bounds(Pool *pool)
{
    const char *model = "var z binary; var x; maximize gain: x - z; off: z = 0 ==> x <= 3;";
    assert_near(optimum_of(pool, pool_format(pool, "%s on: z = 1 ==> x <= 9;", model))->objective,
                8, 1e-9);
    assert_int_equal(optimum_of(pool, model)->status, SLT_UNBOUNDED);
}

static void assert_verified_optimum(Pool *pool, const char *text, double expected)
{
    const slt_model *model = model_from_text(pool, text);
    const slt_answer *answer = ask(pool, slt_solve, model, SLT_OPTIMISE_INTEGERS);
    if (answer->status != SLT_OPTIMAL) {
        fail_msg("no optimum of %s", text);
    }
    assert_near(answer->objective / expected, 1, 2e-6);
    verified(pool, model, keep_string(pool, slt_answer_json(model, answer, NULL)), true);
}

static void the_optimum_does_not_depend_on_the_units_of_the_objective(Pool *pool)
{
    static const struct {
        const char *text;
        double optimum;
    } cases[] = {
        {"var x{1..3} integer >= 0; minimize f: unit*(7*x[1] + 9*x[2] + 13*x[3]);"
         "d: 3*x[1] + 4*x[2] + 6*x[3] >= 13;",
         29},
        {"var a binary; var b binary; var c binary; maximize v: unit*(6*a + 10*b + 12*c);"
         "w: a + 2*b + 3*c <= 5;",
         22},
        {"var a binary; var b binary; var c binary; maximize v: unit*(6*a + 10*b + 12*c);"
         "w: 1e8*a + 2e8*b + 3e8*c <= 5e8; r: 1 <= a + b + c <= 3;",
         22},
        {"var w{1..3} >= 0; var z{1..3} binary; minimize r: unit*(4*w[1]^2 + w[2]^2 + 2*w[3]^2);"
         "s: sum{i in 1..3} w[i] = 1; l{i in 1..3}: w[i] <= z[i]; k: sum{i in 1..3} z[i] <= 2;",
         2.0 / 3},
        {"var x integer; var y integer; maximize f: unit*(x + y); d: x^2 + y^2 <= 11;", 4},
    };
    static const double units[] = {1e6, 1, 1e-6, 1e-8, 1e-9, 1e-12};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        for (size_t u = 0; u < sizeof units / sizeof *units; u++) {
            assert_verified_optimum(
                pool, pool_format(pool, "param unit := %g; %s", units[u], cases[c].text),
                units[u] * cases[c].optimum);
        }
    }
}

static void free_integers_in_a_disc_have_an_optimum(Pool *pool)
{
    const char *plane = "var x integer; var y integer; minimize f: (x - 2.6)^2 + (y + 1.4)^2;";
    assert_verified_optimum(pool, pool_format(pool, "%s d: x^2 + y^2 <= 8;", plane), 0.52);
    assert_verified_optimum(pool, pool_format(pool, "%s d: x^2 + y^2 <= 9;", plane), 0.52);
}

static void a_tiny_demand_still_needs_its_binary(Pool *pool)
{
    assert_verified_optimum(
        pool, "var on binary; var x >= 0; minimize c: 5*on + x; m: x <= on; d: x >= 2e-9;", 5);
}

static void convex_models_take_outer_approximation(Pool *pool)
{
    const char *plane = "var x integer; var y integer;";
    assert_near(
        optimum_of(pool,
                   pool_format(pool, "%s maximize reach: x + y; disc: x^2 + y^2 <= 11;", plane))
            ->objective,
        4, 1e-9);
    assert_near(
        optimum_of(pool, pool_format(pool, "%s minimize f: (x - 0.6)^2 + (x + y - 3.3)^2;", plane))
            ->objective,
        0.25, 1e-6);
    assert_near(optimum_of(pool, "var n integer >= 0; var t >= 0; var u; maximize f: u + n - 0.9*t;"
                                 "cone: n^2 + u^2 <= t^2; top: t <= 2.5;")
                    ->objective,
                1.25, 1e-5);
    const slt_model *model = model_from_text(
        pool,
        pool_format(pool, "%s disc: (x - 3.5)^2 + (y - 1.5)^2 <= 0.4; spare: x + y <= 20;", plane));
    const slt_answer *answer = ask(pool, slt_diagnose, model, SLT_RESPECT_INTEGERS);
    assert_int_equal(answer->conflicts[0]->member_count, 1);
    assert_near(answer->repair->total, 0.1, 1e-6);
    assert_contains(verified(pool, model, json_of(pool, slt_diagnose, model), true),
                    "searched again");
}

static void verify_rejects_a_falsified_refutation(Pool *pool)
{
    const slt_model *boiler = model_from_text(pool, BOILER);
    const char *json = json_of(pool, slt_find_conflicts, boiler);
    assert_contains(verified(pool, boiler, json, true), "2 cases, in exact arithmetic");
    assert_contains(
        verified(pool, boiler, replaced(pool, json, "\"above\": 1", "\"above\": 2"), false),
        "leave out values of 'on'");
    verified(pool, boiler, replaced(pool, json, "\"variable\": \"on\"", "\"variable\": \"boiler\""),
             false);
    const slt_model *looser = model_from_text(pool, replaced(pool, BOILER, "30*on", "25*on"));
    assert_contains(verified(pool, looser, json, false), "not shown to be a contradiction");
    assert_contains(verified(pool, looser, replaced(pool, json, "\"exact\"", "\"search\""), false),
                    "have an integer point");

    const slt_model *ward = model_from_text(pool, WARD);
    json = json_of(pool, slt_find_conflicts, ward);
    verified(pool, ward, json, true);
    assert_contains(
        verified(pool, model_from_text(pool, replaced(pool, WARD, "30", "32")), json, false),
        "does not round to 24");
}

static void verify_rejects_a_point_that_is_not_whole(Pool *pool)
{
    const slt_model *model = model_from_text(pool, "var n integer; wide: 0.5 <= n <= 1.5;");
    const char *json = json_of(pool, slt_diagnose, model);
    verified(pool, model, json, true);
    const char *integer = strstr(json, "\"integer\": {");
    const char *moved = pool_format(pool, "%.*s%s", (int)(integer - json), json,
                                    replaced(pool, integer, "\"n\": 1", "\"n\": 1.25"));
    assert_contains(verified(pool, model, moved, false), "'n' is 1.25");
}

static void separate_faults_are_found_and_mended_apart(Pool *pool)
{
    const slt_model *model = model_from_text(
        pool, "set T := 1..60; var make{T} >= 0; var on{T} binary;"
              "least{t in T}: make[t] >= 30*on[t]; most{t in T}: make[t] <= 90*on[t];"
              "load{t in T}: make[t] = if t mod 5 = 0 then 26 else 50;");
    const slt_answer *answer = ask(pool, slt_diagnose, model, SLT_RESPECT_INTEGERS);
    assert_int_equal(answer->conflict_count, 12);
    assert_true(answer->repair->least);
    assert_near(answer->repair->total, 12 * 4, 1e-6);
}

static void hard_rows_with_no_integer_point_have_no_repair(Pool *pool)
{
    const slt_answer *answer =
        ask(pool, slt_find_repair, model_from_text(pool, "var n integer; odd: 2*n = 7; hard odd;"),
            SLT_RESPECT_INTEGERS);
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_null(answer->repair);
}

static void the_report_gives_the_step_that_integers_add(Pool *pool)
{
    const char *ward = words_for(pool, slt_find_conflicts, WARD, SLT_RESPECT_INTEGERS);
    assert_contains(ward,
                    "each of the 6 in hours[1..6] moves in steps of 8, ≤ 30 allows at most 3");
    assert_contains(ward, "asks for at least 19 in all, but the rest allow at most 18.");
    const char *boiler = words_for(pool, slt_find_conflicts, BOILER, SLT_RESPECT_INTEGERS);
    assert_contains(boiler, "on = 0 breaks load, size or the bound on peaker");
    assert_contains(boiler, "on = 1 breaks load, stable or the bound on peaker");
    assert_contains(words_for(pool, slt_solve, BOILER, SLT_RELAX_INTEGERS),
                    "Optimal in the relaxation:");
}

static bool stop_when_good(const slt_progress *progress, void *context)
{
    const char *best = strstr(progress->stage, "best ");
    *(double *)context = best ? strtod(best + strlen("best "), NULL) : INFINITY;
    return !(*(double *)context < 100);
}

/* A market split problem (Cornuéjols and Dawande), which branch and bound cannot finish. */
static void a_stopped_search_keeps_its_best_point(Pool *pool)
{
    const slt_model *model = model_from_text(
        pool, "param a{i in 1..5, j in 1..40} := (17*i*i*j + 31*j*j*i + 7*j*j*j) mod 97;"
              "var x{1..40} binary; var over{1..5} >= 0; minimize miss: sum{i in 1..5} over[i];"
              "split{i in 1..5}: sum{j in 1..40} a[i,j]*x[j] + over[i] = floor(sum{j in 1..40} "
              "a[i,j] / 2);");
    slt_settings settings = slt_default_settings();
    settings.integers = SLT_OPTIMISE_INTEGERS;
    double shown = INFINITY;
    settings.progress = stop_when_good;
    settings.progress_context = &shown;
    const slt_answer *answer = keep_answer(pool, slt_solve(model, &settings, NULL));
    assert_int_equal(answer->status, SLT_LIMIT);
    assert_true(answer->interrupted && answer->integer_x && answer->bound < answer->objective);
    assert_true(answer->objective <= shown + 1e-6);
    settings.progress = NULL;
    settings.integer_gap = 1;
    assert_int_equal(keep_answer(pool, slt_solve(model, &settings, NULL))->status, SLT_OPTIMAL);
}

static void the_new_words_are_still_names(Pool *pool)
{
    const slt_answer *answer = optimum_of(
        pool, "var sos1 >= 1; var semicontinuous >= 2; minimize f: sos1 + semicontinuous;"
              "sos2: sos1 >= 3;");
    assert_near(answer->objective, 5, 1e-9);
}

static void edits_keep_the_restrictions(Pool *pool)
{
    const char *lp = "Maximize\n f: x + p + a + b\nSubject To\n on: z = 1 -> x <= 3\n lit: z = 1\n "
                     "cap: p <= 30\n"
                     "Bounds\n 40 <= p <= 90\n a <= 1\n b <= 2\nBinaries\n z\nSemi-Continuous\n "
                     "p\nSOS\n one: S1:: a:1 b:2\nEnd\n";
    slt_model *model = model_from_file(pool, write_scratch(pool, scratch_folder(pool), "m.lp", lp));
    static const struct {
        const char *edit;
        double optimum;
    } EDITS[] = {
        {"move on <= 4;", 6},
        {"drop one;", 6},
        {"drop one; drop on; restore on; restore one;", 5},
        {"move cap <= 45;", 50},
        {"more: x <= 2;", 4},
    };
    for (int k = 0; k < LENGTH(EDITS); k++) {
        slt_model *edited = slt_model_edit(model, EDITS[k].edit, NULL, NULL, NULL);
        assert_non_null(edited);
        double optimum = ask(pool, slt_solve, edited, SLT_OPTIMISE_INTEGERS)->objective;
        slt_model_free(edited);
        assert_near(optimum, EDITS[k].optimum, 1e-9);
    }
}

static void counting_settles_bin_packing(Pool *pool)
{
    const slt_model *model = model_from_text(
        pool, "var x{1..13, 1..6} binary; put{i in 1..13}: sum{b in 1..6} x[i,b] = 1;"
              "fit{b in 1..6}: sum{i in 1..13} (34 + i)*x[i,b] <= 100;");
    const slt_conflict *conflict =
        ask(pool, slt_find_conflicts, model, SLT_RESPECT_INTEGERS)->conflicts[0];
    assert_true(conflict->irreducible);
    assert_int_equal(conflict->member_count, 13 + 6);
}

/* The files are never regenerated: they stand for what users have stored. */
static void a_stored_model_and_its_answer_still_verify(Pool *pool)
{
    const slt_model *model = model_from_file(pool, "tests/stored/format-1-integers.slt");
    const char *json = read_whole(pool, "tests/stored/format-1-integers.slt.json");
    assert_contains(verified(pool, model, json, true), "conflict 4 have no integer point");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_library_relaxes_unless_asked),
        TEST(a_big_m_does_not_leak),
        TEST(indicators_need_no_bounds),
        TEST(the_optimum_does_not_depend_on_the_units_of_the_objective),
        TEST(free_integers_in_a_disc_have_an_optimum),
        TEST(a_tiny_demand_still_needs_its_binary),
        TEST(convex_models_take_outer_approximation),
        TEST(verify_rejects_a_falsified_refutation),
        TEST(verify_rejects_a_point_that_is_not_whole),
        TEST(separate_faults_are_found_and_mended_apart),
        TEST(hard_rows_with_no_integer_point_have_no_repair),
        TEST(the_report_gives_the_step_that_integers_add),
        TEST(a_stopped_search_keeps_its_best_point),
        TEST(the_new_words_are_still_names),
        TEST(edits_keep_the_restrictions),
        TEST(counting_settles_bin_packing),
        TEST(a_stored_model_and_its_answer_still_verify),
    };
    return RUN_TESTS(tests);
}
