/* Reports on models as people bring them: generated names, definitions, and one wrong number. */
#include "support/test_session.h"

#include "base/text/text.h"

#include <string.h>

/* So that no sentence is wrapped. */
enum { WIDE = 400 };

static TestSession *session_on(Pool *pool, const char *text, int width)
{
    TestSession *test =
        test_session_new(pool, write_scratch(pool, scratch_folder(pool), "m.slt", text));
    test->session.width = width;
    return test;
}

static void pyomos_names_are_shown_and_taken_plain(Pool *pool)
{
    TestSession *test =
        session_on(pool, "var x; `c_u_maxpl(a_1)_`: x <= 1; c_l_need_: x >= 2;", WIDE);
    const char *report = does(test, "diagnose");
    assert_contains(report, "  maxpl(a_1)  x ≤ 1\n  need        x ≥ 2");
    assert_lacks(report, "c_u_");
    assert_lacks(report, "c_l_");
    does(test, "export answer %s/a.json", test->folder);
    assert_contains(read_whole(pool, pool_format(pool, "%s/a.json", test->folder)),
                    "c_u_maxpl(a_1)_");
    does(test, "move maxpl(a_1) <= 2");
    assert_contains(does(test, "diagnose"), "Optimal");
}

static void long_names_keep_their_indices_and_stay_apart(Pool *pool)
{
    const char *half = "the_northern_distribution_centre_of_the_company";
    TestSession *test = session_on(
        pool,
        pool_format(
            pool,
            "var x; %s_floor_%s{t in 2030..2030}: x >= 2; %s_ceiling_%s{t in 2030..2030}: x <= 1;",
            half, half, half, half),
        80);
    const char *report = does(test, "conflict");
    assert_contains(report, "  the_northern_distribu…_centre_of_the_company[2030]");
    assert_contains(report, "…ceiling_the_northern_distrib…[2030]");
    assert_contains(does(test, "show diagnosis"), "company_floor_the");
}

static void a_conflict_that_fits_the_screen_is_whole(Pool *pool)
{
    Text model = text_new(pool);
    text_add(&model, "var x{0..14}; far: x[14] - x[0] >= 200;");
    for (int i = 1; i <= 14; i++) {
        text_format(&model, "HYD%d: x[%d] - x[%d] <= %d;", i, i, i - 1, i);
    }
    const char *report = does(session_on(pool, model.bytes, 80), "conflict");
    for (int i = 1; i <= 14; i++) {
        assert_contains(report, pool_format(pool, "HYD%-2d  x[%d] - x[%d] ≤ %d\n", i, i, i - 1, i));
    }
}

static void definitions_are_substituted_in_a_long_conflict(Pool *pool)
{
    const char *report =
        does(session_on(pool,
                        "var rate{1..30} <= 1; var year{1..30}; var total;"
                        "yearly{t in 1..30}: year[t] = t*rate[t];"
                        "whole: total = sum{t in 1..30} year[t]; goal: total >= 500;",
                        80),
             "conflict");
    assert_contains(report, "goal  rate[1] + 2*rate[2] + 3*rate[3]");
    assert_contains(
        report,
        "after substituting 31 rows that only define a variable:\n    yearly[1..30]\n    whole");
    assert_contains(report, "at least 500, but the rest allow at most 465");
}

static void hard_rows_are_background(Pool *pool)
{
    TestSession *test = session_on(pool,
                                   "var a; var b; var c; var d; r1: b = a; r2: c = 2*b; r3: d = c;"
                                   "low: a <= 3; high: d >= 8; hard r;",
                                   WIDE);
    const char *report = does(test, "conflict");
    assert_contains(report, "high  d ≥ 8\n  background, marked hard:\n  2 × r1 ");
    assert_contains(strstr(report, "In short"), "high  2*a ≥ 8");
}

static void bounds_are_told_in_their_variables_terms(Pool *pool)
{
    assert_contains(does(session_on(pool, "var w >= 5; row: -2*w = 0;", WIDE), "conflict"),
                    "row needs w to be at most 0, but its lower bound is 5.");
    assert_contains(
        does(session_on(pool, "var in1 <= 3; var out >= 8; flux: 2*in1 - out = 0;", WIDE),
             "conflict"),
        "out must be at least 8, but the rest allow at most 6.");
}

static void conflicts_of_one_form_are_told_once(Pool *pool)
{
    const char *report = does(
        session_on(pool, "var x{1..24} >= 0; var y >= 2; cap{t in 1..24}: x[t] <= -t; odd: y <= 1;",
                   80),
        "conflict all");
    assert_contains(report, "of 25: 1 constraint and 1 bound that cannot hold together\n  odd ");
    assert_contains(report, "23 more conflicts\n  23 like conflict ");
    assert_contains(does(session_on(pool, "var x >= 2, <= 1;", WIDE), "conflict"),
                    "the lower bound of x is above its upper bound");
}

static void the_suspect_comes_before_the_conflict(Pool *pool)
{
    TestSession *test = test_session_new(pool, "mistyped-demand");
    test->session.width = WIDE;
    const char *report = does(test, "diagnose");
    const char *suspect = strstr(report, "1. balance[4] asks for 800; its siblings have 60 to 75");
    assert_true(suspect && suspect < strstr(report, "Conflict"));
    assert_contains(suspect,
                    "the nearest value that will do is 155. It comes from demand[4], line 16.");
    assert_contains(refuses(test, "apply suspect 99"), "no suspect 99");
}

static void with_no_suspect_the_single_changes_are_listed(Pool *pool)
{
    const char *report =
        does(session_on(pool, "var x;\nneed: x >= 7;\ncap: 3*x <= 19;", WIDE), "show diagnosis");
    assert_contains(report, "No number stands out as a mistake");
    assert_contains(report, "raise cap from 19 to 21 (line 3)");
}

static void a_repair_says_what_it_held_and_offers_the_other(Pool *pool)
{
    TestSession *test =
        session_on(pool, "var x >= 0, <= 3; var y >= 8; maximize f: x; flux: 2*x - y = 0;", WIDE);
    const char *report = does(test, "diagnose");
    assert_contains(report, "no repair does with less while the bounds are held fixed.");
    assert_contains(report,
                    "Another repair, which moves bounds\n  raise the upper bound of x from 3 to 4");
    does(test, "apply other");
    assert_contains(does(test, "diagnose"), "Optimal: f = 4");
}

static void blame_finds_the_last_feasible_version_or_takes_a_file(Pool *pool)
{
    const char *text = "var x; need: x >= 4; cap: x <= 9;";
    TestSession *test = session_on(pool, text, WIDE);
    assert_contains(refuses(test, "blame"), "nothing to blame");
    does(test, "move cap <= 8");
    does(test, "extra: x <= 2");
    does(test, "move need >= 5");
    const char *report = does(test, "blame");
    assert_contains(report, "last feasible version, 1 (move cap <= 8)");
    assert_contains(report, "undo 1 of 2 differences\n  take out extra, which is new");
    assert_contains(does(test, "blame %s", write_scratch(pool, test->folder, "old.slt", text)),
                    "Against old.slt: undo 1 of 3 differences");
    assert_contains(refuses(test, "blame %s/none.slt", test->folder), "none.slt");
    assert_contains(refuses(session_on(pool, "var x >= 1; c: x <= 0;", WIDE), "blame"),
                    "no pinned or earlier version");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(pyomos_names_are_shown_and_taken_plain),
        TEST(long_names_keep_their_indices_and_stay_apart),
        TEST(a_conflict_that_fits_the_screen_is_whole),
        TEST(definitions_are_substituted_in_a_long_conflict),
        TEST(hard_rows_are_background),
        TEST(bounds_are_told_in_their_variables_terms),
        TEST(conflicts_of_one_form_are_told_once),
        TEST(the_suspect_comes_before_the_conflict),
        TEST(with_no_suspect_the_single_changes_are_listed),
        TEST(a_repair_says_what_it_held_and_offers_the_other),
        TEST(blame_finds_the_last_feasible_version_or_takes_a_file),
    };
    return RUN_TESTS(tests);
}
