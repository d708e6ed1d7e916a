#include "support/fixture.h"

#include "base/random.h"
#include "base/text/text.h"
#include "document/document.h"
#include "model/model.h"
#include "report/report.h"
#include "support/display.h"

#include <locale.h>
#include <math.h>
#include <string.h>

enum { WIDTH = 80, SCREEN_LINES = 24, FIRST_LINES = 14 };

typedef slt_answer *(*Question)(const slt_model *, const slt_settings *, slt_error *);

typedef struct Page {
    const char *lines;  /* as laid out */
    const char *prose;  /* with single spaces for all gaps and line ends */
    const char *screen; /* the first lines */
    const char *markdown;
    int line_count;
} Page;

static const char *squeezed(Pool *pool, const char *lines)
{
    Text text = text_new(pool);
    for (const char *at = lines; *at; at += strspn(at, " \n")) {
        size_t length = strcspn(at, " \n");
        text_add_bytes(&text, at, length);
        text_add_char(&text, ' ');
        at += length;
    }
    return text.bytes;
}

static Page page_of(Pool *pool, const Model *model, const slt_answer *answer, ReportOptions options)
{
    Report report = {0};
    report_answer(&report, model, answer, options);
    Report lines = report_lines(&report, options.width);
    Page page = {.line_count = lines.count};
    Text text = text_new(pool);
    for (int k = 0; k < lines.count; k++) {
        assert_true(display_width(lines.items[k].text) <= options.width);
        text_format(&text, "%s\n", lines.items[k].text);
        page.screen = k < FIRST_LINES ? squeezed(pool, text.bytes) : page.screen;
    }
    page.lines = text.bytes;
    page.prose = squeezed(pool, text.bytes);
    page.markdown = keep_string(
        pool, document_markdown(&(Document){"A *title*", model, answer, NULL, options.complete}));
    report_free(&lines);
    report_free(&report);
    return page;
}

static Page asked(Pool *pool, Question question, const Model *model, bool complete)
{
    const slt_answer *answer = keep_answer(pool, question(model, NULL, &(slt_error){0}));
    return page_of(pool, model, answer, (ReportOptions){WIDTH, complete, "There is more."});
}

static Page about_text(Pool *pool, Question question, const char *text)
{
    return asked(pool, question, model_from_text(pool, text), false);
}

static Page about_case(Pool *pool, Question question, const char *name)
{
    return asked(pool, question, model_from_file(pool, pool_format(pool, "tests/cases/%s", name)),
                 false);
}

static void the_status_is_the_first_word_and_its_opposite_is_absent(Pool *pool)
{
    static const char *const CASES[][3] = {
        {"disc.slt", "Optimal:", "infeasible"},       {"touching.slt", "Optimal:", "infeasible"},
        {"cylinders.slt", "Infeasible:", "optimal"},  {"two-faults.lp", "Infeasible:", "optimal"},
        {"unbounded.lp", "Unbounded:", "infeasible"}, {"saddle.slt", "Nonconvex:", "optimal"},
    };
    static const Question QUESTIONS[] = {slt_solve, slt_find_repair, slt_diagnose};
    for (int k = 0; k < LENGTH(CASES); k++) {
        for (int q = 0; q < LENGTH(QUESTIONS); q++) {
            Page page = about_case(pool, QUESTIONS[q], CASES[k][0]);
            assert_memory_equal(page.lines, CASES[k][1], strlen(CASES[k][1]));
            assert_null(strcasestr(page.lines, CASES[k][2]));
        }
    }
}

static void a_conflict_is_algebra_with_its_sum(Pool *pool)
{
    Page page = about_text(pool, slt_find_conflicts,
                           "var x <= 2; var y; need: 2*x + 2*y >= 12; cap: y <= 3;");
    assert_contains(page.screen, "Conflict: 2 constraints and 1 bound that cannot hold together");
    assert_contains(page.screen, "1 × need 2*x + 2*y ≥ 12 2 × cap y ≤ 3 bounds: 2 × (x ≤ 2)");
    assert_contains(page.prose, "0 ≤ -2:");
    assert_contains(page.prose, "need asks for at least 12, but the rest allow at most 10.");
    assert_contains(page.prose, "exact arithmetic");
}

static void a_near_miss_gets_the_digits_that_show_it(Pool *pool)
{
    Page page = about_text(pool, slt_find_conflicts, "var a; need: a >= 1000000.5; cap: a <= 1e6;");
    assert_contains(page.prose, "at least 1000000.5, but cap allows at most 1000000.");
}

static void two_hundred_members_fit_one_screen(Pool *pool)
{
    const Model *model = model_from_file(pool, "tests/cases/storage-loop.slt");
    Page page = asked(pool, slt_find_conflicts, model, false);
    assert_true(page.line_count <= SCREEN_LINES);
    assert_contains(page.screen, "empty level[0] ≤ 0 fill[1..200] level[i] - level[i-1] ≤ 1 "
                                 "full level[200] ≥ 201");
    assert_lacks(page.prose, "There is more.");
    assert_contains(asked(pool, slt_find_conflicts, model, true).prose,
                    "fill[137] level[137] - level[136] ≤ 1");
}

static void a_formula_is_shared_only_where_it_is_true(Pool *pool)
{
    Page page = about_text(pool, slt_find_conflicts,
                           "var x{1..900}; link{i in 1..29}: x[(i+1)^2] - x[i^2] <= 1;"
                           "far: x[900] - x[1] >= 30;");
    assert_contains(page.screen, "link[1..29] e.g. x[4] - x[1] ≤ 1");
}

/* A chain of 200 rows whose names have nothing in common. */
static const Model *unfoldable_model(Pool *pool)
{
    Random random = {5};
    Text text = text_new(pool);
    text_add(&text, "var x{0..200} >= 0, <= 199;\n");
    for (int row = 1; row <= 200; row++) {
        for (int letter = 0; letter < 8; letter++) {
            text_add_char(&text, (char)('A' + random_below(&random, 26)));
        }
        text_format(&text, ": x[%d] - x[%d] >= 1;\n", row, row - 1);
    }
    return model_from_text(pool, text.bytes);
}

static void members_that_do_not_fold_still_fit_one_screen(Pool *pool)
{
    Page page = asked(pool, slt_find_conflicts, unfoldable_model(pool), false);
    assert_true(page.line_count <= SCREEN_LINES);
    assert_contains(page.screen, "more constraints: ");
    assert_contains(page.screen, "x[200] ≤ 199");
    assert_contains(page.prose, "There is more.");
}

static void every_width_and_locale_is_kept_to(Pool *pool)
{
    const Model *model = model_from_file(pool, "samples/winter-week.slt");
    const slt_answer *answer = keep_answer(pool, slt_diagnose(model, NULL, &(slt_error){0}));
    for (int width = 20; width <= 200; width += 30) {
        assert_contains(page_of(pool, model, answer, (ReportOptions){.width = width}).prose, "co2");
    }
    setlocale(LC_ALL, "C");
    Page page = page_of(pool, model, answer, (ReportOptions){.width = WIDTH});
    setlocale(LC_ALL, "C.UTF-8");
    assert_contains(page.prose, "<= 100");
}

static void a_family_with_scattered_indices_is_outlined(Pool *pool)
{
    Page page = about_text(pool, slt_find_conflicts,
                           "var x{0..40}; link{i in 1..40, j in 3*i..3*i}: x[i] - x[i-1] <= 1;"
                           "far: x[40] - x[0] >= 41;");
    assert_contains(page.screen, "link[1..40,3…120] (40 of them) x[i] - x[i-1] ≤ 1");
}

static void a_solution_is_folded_by_family(Pool *pool)
{
    Page page = about_text(pool, slt_solve,
                           "var x{1..50} >= 0; minimize cost: sum{i in 1..50} i*x[i];"
                           "low{i in 11..50}: x[i] >= 2*i;");
    assert_contains(page.prose, "without the 10 variables at 0 x[11..50] 22 to 100");
    assert_contains(page.prose, "low[11..50] 11 to 50");
}

static void a_repair_points_to_the_conflicts_that_are_not_shown(Pool *pool)
{
    const Model *model = model_from_file(pool, "samples/winter-week.slt");
    assert_contains(asked(pool, slt_diagnose, model, false).prose,
                    "co2 takes part in other conflicts");
    assert_lacks(about_case(pool, slt_diagnose, "two-faults.lp").prose, "other conflicts");
}

static void a_numbered_row_is_shown_with_its_move(Pool *pool)
{
    Page page =
        about_text(pool, slt_find_repair, "var x >= 2; var y >= 1; c1: x + y <= 1; c2: x <= 9;");
    assert_contains(page.prose, "raise c1 from 1 to 3 (+2) giving x + y ≤ 3");
}

static void a_feasible_point_outside_the_objectives_domain_is_pointed_out(Pool *pool)
{
    Page page =
        about_text(pool, slt_find_conflicts, "var y; maximize f: log(1 - y^2); low: y <= -2;");
    assert_contains(page.prose, "f is undefined at the point found");
    page = about_text(pool, slt_find_conflicts, "var y; maximize f: log(y); low: y <= -2;");
    assert_contains(page.screen, "low y ≤ -2 the domain of f: y ≥ 0");
}

static void a_cone_gets_no_number_in_other_units(Pool *pool)
{
    const char *text =
        "var x >= 0; var y >= 0; minimize c: x + y; area: x*y >= 100; fence: 2*x + 2*y <= 30;";
    assert_lacks(about_text(pool, slt_find_conflicts, text).prose, "at most");
    assert_contains(about_text(pool, slt_solve, text).prose, "area in its convex form");
}

static void a_long_sum_is_folded(Pool *pool)
{
    Page page = about_text(pool, slt_find_conflicts,
                           "var gas{1..50} >= 1; co2: sum{t in 1..50} 0.5*gas[t] <= 20;");
    assert_contains(page.screen, "co2 0.5*sum(gas[1..50]) ≤ 20 bounds: gas[1..50] ≥ 1");
    assert_contains(page.prose, "co2 allows at most 20, but the rest force at least 25.");
}

static void a_repair_says_what_to_move_and_what_that_costs(Pool *pool)
{
    Page page = about_case(pool, slt_find_repair, "two-faults.lp");
    assert_contains(page.prose, "lower a_min from 5 to 2 (-3) lower b_min from 7 to 3 (-4)");
    assert_contains(
        page.prose,
        "The moves add up to 7, and no repair does with less while the bounds are held fixed.");
    assert_contains(page.prose, "cost is 5.");
    page = about_text(pool, slt_find_repair, "var x{1..30} >= 2; cap{i in 1..30}: x[i] <= 1;");
    assert_contains(page.prose, "raise cap[1..30] from 1 to 2 (+30 in all)");
}

static void a_hard_conflict_says_what_to_mark_soft(Pool *pool)
{
    assert_contains(
        about_case(pool, slt_find_repair, "crossed-bounds.lp").prose,
        "use --soft-bounds on a variable (say, a). At the prompt, that is `soft bounds a`.");
    assert_lacks(about_case(pool, slt_diagnose, "island.mps").prose, "No repair is possible");
}

static void a_feasible_model_gets_its_margin_or_its_tight_sides(Pool *pool)
{
    assert_contains(about_case(pool, slt_diagnose, "stated-equality.slt").prose,
                    "Room to spare: a margin of 0.875");
    Page page = about_case(pool, slt_diagnose, "hidden-equality.slt");
    assert_contains(page.prose, "tight at every feasible point cap x + y ≤ 1 need x + y ≥ 1");
    assert_true(strstr(page.prose, "Solution") < strstr(page.prose, "Slater"));
    assert_lacks(page.prose, "fails");
    assert_lacks(about_case(pool, slt_solve, "disc.slt").prose, "margin");
}

static void a_marginal_model_shows_its_near_conflict(Pool *pool)
{
    Page page = about_text(pool, slt_diagnose, "var a; need: a >= 2.00000000001; cap: a <= 2;");
    assert_contains(page.screen, "marginal");
    assert_contains(page.screen, "need a ≥ 2.00000000001 cap a ≤ 2");
    assert_null(strcasestr(page.lines, "infeasible"));
}

static void a_ray_and_a_witness_are_given_by_name(Pool *pool)
{
    Page page = about_text(pool, slt_solve, "var x; var y; maximize gain: x; tie: x + 2*y = 0;");
    assert_contains(page.prose, "gain rises without end");
    assert_contains(page.prose, "x rises by 1 y falls by 0.5");
    page = about_text(pool, slt_solve, "var x; var y; outside: x^2 + y^2 >= 1;");
    assert_contains(page.prose, "constraint outside has a lower side but is not concave");
    assert_contains(page.prose, "first midpoint second outside");
    page = about_text(pool, slt_solve, "var x; var y; ring: x^2 + y^2 = 1;");
    assert_contains(page.prose, "constraint ring is a nonlinear equality");
}

static void a_limit_gives_the_bounds_so_far(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; maximize gain: x; cap: x <= 9;");
    slt_answer answer = {
        .status = SLT_LIMIT,
        .interrupted = true,
        .x = (double[]){9.5},
        .objective = 9.5,
        .bound = 12,
        .max_violation = 0.5,
        .slater_margin = NAN,
    };
    assert_contains(page_of(pool, model, &answer, (ReportOptions){.width = WIDTH}).prose,
                    "Limit: stopped before a verdict was proved. The best point so far has "
                    "gain = 9.5, and violates the constraints by up to 0.5. No feasible point "
                    "gets gain above 12.");
}

static void a_relaxation_says_what_it_shows(Pool *pool)
{
    assert_contains(about_text(pool, slt_solve, "var n integer; half: 2*n = 1;").prose,
                    "Optimal in the relaxation: every constraint holds.");
    assert_contains(about_text(pool, slt_solve, "var n integer >= 1; none: n <= 0;").prose,
                    "The verdict stands");
}

static void findings_are_listed(Pool *pool)
{
    Page page = about_text(pool, slt_diagnose,
                           "var x; var y; idle{1..3}: x - x <= 1; a: x + y <= 1; b: 2*x + 2*y <= 5;"
                           "wide: 1e-5*x + 1e3*y <= 1;");
    assert_contains(page.prose, "idle[1..3]");
    assert_contains(page.prose, "b repeats a");
    assert_contains(page.prose, "wide from 1e-5 to 1e3");
}

static void names_stay_text_on_the_terminal_and_in_markdown(Pool *pool)
{
    Model *model = model_new(pool, "names");
    Term term = {model_add_variable(model, "````\x1b[2J", 0, 1), 1};
    model_add_constraint(model, "<b>*x*\n#[y](z)", 2, INFINITY,
                         function_of_terms(model->pool, 0, &term, 1, NULL));
    Page page = asked(pool, slt_diagnose, model, true);
    assert_lacks(page.lines, "\x1b");
    assert_lacks(page.lines, "\n#");
    assert_lacks(page.markdown, "\x1b");
    assert_contains(page.markdown, "# A \\*title\\*\n\n**Infeasible: ");
    assert_contains(page.markdown, "\\<b\\>\\*x\\*\\\\x0a\\#\\[y\\](z) needs");
    assert_contains(page.markdown, "\n`````text\n");
}

static void a_constraint_reads_as_one_line(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; a: 1 <= 2*x <= 3; b: x = 0.1; c: x >= -1;");
    assert_string_equal(keep_string(pool, constraint_text(model, 0)), "1 ≤ 2*x ≤ 3");
    assert_string_equal(keep_string(pool, constraint_text(model, 1)), "x = 0.1");
    assert_string_equal(keep_string(pool, constraint_text(model, 2)), "x ≥ -1");
}

static void a_tiny_value_is_zero_only_if_no_row_notices(Pool *pool)
{
    const Model *model = model_from_text(
        pool,
        "var open >= 0; var ship >= 0; var idle >= 0; minimize cost: 500 * open + 2 * ship + idle;"
        "link: ship + idle <= 1e12 * open; need: ship >= 7;");
    double x[] = {7e-12, 7, 3e-12};
    slt_answer answer = *keep_answer(pool, slt_solve(model, NULL, NULL));
    answer.x = x;
    Page page = page_of(pool, model, &answer, (ReportOptions){WIDTH, false, NULL});
    assert_contains(page.prose, "open 7e-12 ship 7 idle 0 at its lower bound");
}

static void whole_numbers_keep_all_their_digits(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var n integer >= 0; minimize c: n; a: 2 * n >= 6000000001;");
    slt_settings settings = slt_default_settings();
    settings.integers = SLT_OPTIMISE_INTEGERS;
    const slt_answer *answer = keep_answer(pool, slt_solve(model, &settings, NULL));
    Page page = page_of(pool, model, answer, (ReportOptions){WIDTH, false, NULL});
    assert_contains(page.prose, "c = 3000000001");
    assert_contains(page.prose, "n 3000000001");
}

static void an_unbounded_integer_repair_has_no_value(Pool *pool)
{
    const Model *model =
        model_from_text(pool, "var x integer >= 0; var z integer; maximize c: x; e: 2 * z = 1;");
    slt_settings settings = slt_default_settings();
    settings.integers = SLT_RESPECT_INTEGERS;
    const slt_answer *answer = keep_answer(pool, slt_find_repair(model, &settings, NULL));
    Page page = page_of(pool, model, answer, (ReportOptions){WIDTH, false, NULL});
    assert_contains(page.prose, "no best value of c");
}

static void a_point_is_called_best_only_with_a_proof(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x >= 0, <= 1; minimize cost: x; need: x >= 2;");
    slt_answer *answer = keep_answer(pool, slt_diagnose(model, NULL, NULL));
    ReportOptions options = {.width = WIDTH};
    const char *prose = page_of(pool, model, answer, options).prose;
    assert_contains(prose, "the best has cost at 1");
    assert_contains(prose, "In the mended model, cost is 1");
    answer->bound = NAN;
    answer->repair->any_point = true;
    prose = page_of(pool, model, answer, options).prose;
    assert_lacks(prose, "the best has");
    assert_contains(prose, "a better one may exist");
    assert_contains(prose, "At one point of the mended model");
}

int main(void)
{
    setlocale(LC_ALL, "C.UTF-8");
    const struct CMUnitTest tests[] = {
        TEST(the_status_is_the_first_word_and_its_opposite_is_absent),
        TEST(a_conflict_is_algebra_with_its_sum),
        TEST(a_near_miss_gets_the_digits_that_show_it),
        TEST(two_hundred_members_fit_one_screen),
        TEST(a_formula_is_shared_only_where_it_is_true),
        TEST(members_that_do_not_fold_still_fit_one_screen),
        TEST(every_width_and_locale_is_kept_to),
        TEST(a_family_with_scattered_indices_is_outlined),
        TEST(a_solution_is_folded_by_family),
        TEST(a_repair_points_to_the_conflicts_that_are_not_shown),
        TEST(a_numbered_row_is_shown_with_its_move),
        TEST(a_feasible_point_outside_the_objectives_domain_is_pointed_out),
        TEST(a_cone_gets_no_number_in_other_units),
        TEST(a_long_sum_is_folded),
        TEST(a_repair_says_what_to_move_and_what_that_costs),
        TEST(a_hard_conflict_says_what_to_mark_soft),
        TEST(a_feasible_model_gets_its_margin_or_its_tight_sides),
        TEST(a_marginal_model_shows_its_near_conflict),
        TEST(a_ray_and_a_witness_are_given_by_name),
        TEST(a_limit_gives_the_bounds_so_far),
        TEST(a_relaxation_says_what_it_shows),
        TEST(findings_are_listed),
        TEST(names_stay_text_on_the_terminal_and_in_markdown),
        TEST(a_constraint_reads_as_one_line),
        TEST(a_tiny_value_is_zero_only_if_no_row_notices),
        TEST(whole_numbers_keep_all_their_digits),
        TEST(an_unbounded_integer_repair_has_no_value),
        TEST(a_point_is_called_best_only_with_a_proof),
    };
    return RUN_TESTS(tests);
}
