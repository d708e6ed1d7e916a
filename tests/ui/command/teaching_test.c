/* What a student or a lecturer types: `why`, the glossary, comparisons and a first model. */
#include "support/test_session.h"

#include "base/text/text.h"
#include "figure/figure.h"
#include "study/comparison.h"

#include <locale.h>
#include <string.h>

static TestSession *session_on(Pool *pool, const char *model)
{
    TestSession *test =
        test_session_new(pool, write_scratch(pool, scratch_folder(pool), "model.slt", model));
    test->session.scripted = true;
    return test;
}

static const char PARABOLA[] = "var x; var y >= 0; minimize f: (x-3)^2 + (y-2)^2;"
                               "a: x + y <= 2; b: x^2 <= y;";
static const char DISC[] = "var x >= -2, <= 2, := 2; var y >= -2, <= 2, := 1;"
                           "minimize f: 2*x + y; disc: x^2 + y^2 <= 1;";

/* With each run of blanks as one. */
static const char *why(TestSession *test, int k)
{
    char *text = pool_format(test->pool, "%s", does(test, "why %d", k)), *end = text;
    for (const char *at = text; *at; at++) {
        if (*at != ' ' || at[1] != ' ') {
            *end++ = *at;
        }
    }
    *end = '\0';
    return text;
}

static void why_gives_all_that_a_step_on_paper_needs(Pool *pool)
{
    TestSession *test = session_on(pool, PARABOLA);
    does(test, "step 7");
    /* About (0, 1) with N = 8, both constraints' cuts bind: 2.8 + 5.2 = 8, and -y = x + y - 2. */
    const char *sixth = why(test, 6);
    assert_contains(sixth, "minimise x² + (y − 1)² + ξ1 + 8·ξ2\n");
    assert_contains(sixth, "cut 1 of b −y ≤ ξ2 multiplier 2.8\n");
    assert_contains(sixth, "cut 3 of a x + y − 2 ≤ ξ2 multiplier 5.2\n");
    assert_contains(sixth, "cut 5 of f −6·x − 2·y + 12 ≤ ξ1 multiplier 1\n");
    assert_contains(sixth, "x = 0 − (5.2·1 − 1·6)/2 = 0.4\n");
    assert_contains(sixth, "→ if φ < 0 at the new point, set ε = −φ/2 and change to Rule 1\n yes");
    assert_contains(sixth, "\n otherwise, if ξ2 > −ε");

    const char *third = why(test, 3);
    assert_contains(third, "The feasibility LP (5)");
    assert_contains(third, "→ if ξ2_low < ξ2, double N\n yes: ξ2_low = -1 and ξ2 = 1.74");
    assert_contains(third, "\n if ξ2_low > −ε, set ε = max(0, −ξ2_low/2)\n no");
    assert_contains(why(test, 7), "→ if φ < 0 at the new point, halve ε");
}

static void a_point_of_the_feasibility_program_may_be_the_first_inside(Pool *pool)
{
    TestSession *test = session_on(pool, PARABOLA);
    const char *third = does(test, "step 3");
    assert_contains(third, "model has an interior");
    assert_contains(third, "only a proximal step's point ends Rule 2");
    const char *sixth = does(test, "step 3");
    assert_lacks(sixth, "first strictly feasible");
    assert_contains(sixth, "first from the proximal step (2)");
}

static void why_works_out_each_textbook_method(Pool *pool)
{
    static const char *const CASES[][2] = {
        {"kelley",
         "cut 2 of disc −4·x − 4·y − 9 ≤ 0 multiplier 0.25\n bound, in M x ≥ -2 multiplier 1"},
        {"level", "onto the level set"},
        {"subgradient", "→ if φ > 0, g is the slope of the most violated"},
        {"quadratic-penalty", "minimise f + 10·Σ max(0, v)²"},
        {"barrier", "minimise f − (1/1)·Σ log(−v)"},
        {"adaptive", "applies neither rule"},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        TestSession *test = session_on(pool, DISC);
        does(test, "set method %s", CASES[i][0]);
        does(test, "step 3");
        /* A step keeps its own method's words when another takes over. */
        does(test, "set method classic");
        assert_contains(why(test, 2), CASES[i][1]);
    }
}

static void why_outlasts_the_loss_of_what_bound(Pool *pool)
{
    TestSession *test = session_on(pool, PARABOLA);
    does(test, "step 7");
    does(test, "delete a");
    assert_contains(why(test, 6), "not on record");
    assert_contains(why(test, 2), "of b");
    assert_contains(why(test_session_new(pool, "tests/stored/format-1.study"), 2), "not on record");
}

static void the_glossary_has_every_symbol(Pool *pool)
{
    static const char *const WORDS[] = {
        "rule",   "Rule 2", "ξ2", "xi2", "xi2_low", "(2)",      "(5)",
        "centre", "M",      "N",  "eps", "classic", "adaptive", "Slater's condition"};
    TestSession *test = test_session_new(pool, NULL);
    const char *all = does(test, "help glossary");
    for (int i = 0; i < LENGTH(WORDS); i++) {
        assert_contains(all, does(test, "help %s", WORDS[i]));
    }
    for (slt_method method = SLT_CLASSIC; slt_method_name(method); method++) {
        does(test, "? %s", slt_method_name(method));
    }
    assert_contains(does(test, "help (5)"), "feasibility LP");
    assert_contains(refuses(test, "help centr"), "did you mean 'centre'");
}

static void set_changes_the_proximal_weight(Pool *pool)
{
    TestSession *test = session_on(pool, "var x := 1; minimize f: 3*x^2;");
    does(test, "set weight 4");
    does(test, "step");
    assert_contains(why(test, 1), "minimise 4·(x − 1)² + ξ1");
    assert_contains(why(test, 1), "x = 1 − (1·6)/8 = 0.25");

    test = session_on(pool, "param weight := 1; var x; minimize f: (x - weight)^2;");
    does(test, "set weight 4");
    assert_contains(does(test, "set"), "proximal-weight 1");
}

static const char *compared_names(const TestSession *test)
{
    Comparison comparison = study_comparison(test->session.study);
    const char *names = "";
    for (int i = 0; i < comparison.count; i++) {
        names = pool_format(test->pool, "%s%s%s;", names, comparison.runs[i].name,
                            comparison.runs[i].current ? "*" : "");
    }
    return names;
}

static void compare_keeps_four_named_runs(Pool *pool)
{
    TestSession *test = session_on(pool, DISC);
    does(test, "compare kelley level barrier classic");
    assert_string_equal(compared_names(test), "kelley;level;barrier;classic*;");
    const char *svg = keep_string(pool, figure_svg(test->session.study, "compare-evaluations"));
    assert_contains(svg, ">kelley</text>");
    assert_contains(svg, ">classic</text>");
    assert_contains(svg, ">evaluations</text>");

    does(test, "disc: x^2 + y^2 <= 2");
    does(test, "reset");
    does(test, "run");
    assert_string_equal(compared_names(test),
                        "level;barrier;classic;classic, disc: x^2 + y^2 <= 2*;");
    assert_contains(does(test, "pin a wider disc"), "the oldest is no longer pinned");
    does(test, "unpin barrier");
    does(test, "save %s/runs.study", test->folder);
    TestSession *again = test_session_new(pool, pool_format(pool, "%s/runs.study", test->folder));
    assert_string_equal(compared_names(again), "level;classic;a wider disc*;");

    assert_contains(refuses(test, "compare kelly"), "kelley");
    assert_string_equal(compared_names(test), compared_names(again));
    does(test, "unpin");
    assert_string_equal(compared_names(test), "");
}

/* The file is never regenerated: it stands for what users have stored. */
static void a_stored_comparison_opens(Pool *pool)
{
    TestSession *test = test_session_new(pool, "tests/stored/format-1-pins.study");
    assert_string_equal(compared_names(test), "first;barrier;classic, weight 2*;");
    assert_contains(why(test, 1), "multiplier");
}

static void a_first_model_needs_no_names(Pool *pool)
{
    TestSession *test = test_session_new(pool, NULL);
    test->session.scripted = true;
    does(test, "new");
    assert_contains(does(test, "minimize (x-3)^2"), "var x; minimize goal1: (x-3)^2");
    assert_contains(does(test, "subject to x^2 <= y"), "var y; subject to c1: x^2 <= y");
    does(test, "s.t. y <= 4");
    does(test, "maximize x");
    does(test, "run");
    assert_near(current_step(test)->objective_low, 2, 1e-5);
    assert_int_equal(slt_model_about(current_model(test))->constraint_count, 2);

    /* In a model from a file, an unknown name is a slip; and a variable may be called `new`. */
    test = session_on(pool, "param goal1 := 3; var new;");
    assert_contains(refuses(test, "minimize (z-3)^2"), "'z' is not declared");
    assert_contains(does(test, "minimize (new - goal1)^2"), "goal2");
    assert_contains(does(test, "new <= 1"), "c1: new <= 1");
}

int main(void)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    const struct CMUnitTest tests[] = {
        TEST(why_gives_all_that_a_step_on_paper_needs),
        TEST(a_point_of_the_feasibility_program_may_be_the_first_inside),
        TEST(why_works_out_each_textbook_method),
        TEST(why_outlasts_the_loss_of_what_bound),
        TEST(the_glossary_has_every_symbol),
        TEST(set_changes_the_proximal_weight),
        TEST(compare_keeps_four_named_runs),
        TEST(a_stored_comparison_opens),
        TEST(a_first_model_needs_no_names),
    };
    return RUN_TESTS(tests);
}
