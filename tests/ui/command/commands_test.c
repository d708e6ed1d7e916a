#include "base/text/text.h"
#include "command/table.h"
#include "support/test_session.h"

#include <math.h>
#include <stdlib.h>

static void history_is_walked_both_ways(Pool *pool)
{
    TestSession *test = test_session_new(pool, "two-discs");
    const char *third = does(test, "step 3");
    assert_contains(third, "k = 3");
    does(test, "back 2");
    assert_int_equal(current_step(test)->k, 1);
    assert_string_equal(does(test, "goto end"), third);
    does(test, "back 99");
    assert_int_equal(current_step(test)->k, 0);
    does(test, "goto 5");
    assert_int_equal(current_step(test)->k, 5);
    assert_contains(refuses(test, "why 9"), "not been taken");
}

static void each_sample_ends_as_its_summary_says(Pool *pool)
{
    const struct {
        const char *name;
        slt_status status;
        int first_rule;
    } samples[] = {
        {"garden", SLT_OPTIMAL, 2},       {"workshop", SLT_OPTIMAL, 1},
        {"handover", SLT_OPTIMAL, 2},     {"overbooked", SLT_INFEASIBLE, 2},
        {"two-discs", SLT_INFEASIBLE, 2}, {"line-fit", SLT_OPTIMAL, 2},
        {"dispatch", SLT_INFEASIBLE, 2},
    };
    for (int i = 0; i < LENGTH(samples); i++) {
        TestSession *test = test_session_new(pool, samples[i].name);
        assert_int_equal(current_step(test)->next_rule, samples[i].first_rule);
        does(test, "run");
        assert_true(current_step(test)->finished);
        assert_int_equal(current_step(test)->status, samples[i].status);
    }
}

static void until_stops_at_the_event(Pool *pool)
{
    TestSession *test = test_session_new(pool, "garden");
    assert_contains(does(test, "until first feasible point"), "Slater's condition holds");
    assert_int_equal(current_step(test)->next_rule, 1);
    does(test, "until ε shrinks");
    assert_near(current_step(test)->next_margin, current_step(test)->margin / 2, 0);
    assert_contains(refuses(test, "until it rains"), "N doubles");
}

static void an_edit_goes_on_from_the_cursor_and_can_be_undone(Pool *pool)
{
    TestSession *test = test_session_new(pool, "two-discs");
    does(test, "step 6");
    does(test, "back 2");
    assert_contains(does(test, "drop left"), "from step 4");
    does(test, "run");
    assert_int_equal(current_step(test)->status, SLT_OPTIMAL);
    assert_near(current_step(test)->objective_high, 2 - sqrt(5), 1e-5);
    does(test, "undo");
    assert_int_equal(current_step(test)->k, 4);
    does(test, "run");
    assert_int_equal(current_step(test)->status, SLT_INFEASIBLE);
    does(test, "redo");
    assert_int_equal(current_step(test)->status, SLT_OPTIMAL);
    assert_contains(refuses(test, "redo"), "nothing to redo");
}

static void set_changes_the_next_step_or_a_parameter(Pool *pool)
{
    TestSession *test = test_session_new(pool, "two-discs");
    does(test, "step 2");
    does(test, "set N 50");
    does(test, "set eps = 0.25");
    does(test, "step");
    assert_near(current_step(test)->penalty, 50, 0);
    assert_near(current_step(test)->margin, 0.25, 0);
    does(test, "set radius 3");
    does(test, "run");
    assert_int_equal(current_step(test)->status, SLT_OPTIMAL);
    assert_contains(refuses(test, "set N -1"), "positive");
    assert_contains(refuses(test, "set methdo classic"), "did you mean 'method'");
    assert_contains(refuses(test, "set radiu 2"), "radius");
    assert_contains(refuses(test, "radius = 2"), "`set radius 2`");
    assert_contains(refuses(test, "set x 2"), "`start x 2`");
}

static void a_verdict_outlives_a_change_of_settings(Pool *pool)
{
    TestSession *test = test_session_new(pool, "dispatch");
    does(test, "set method adaptive");
    does(test, "until verdict");
    does(test, "set N 20");
    assert_int_equal(current_step(test)->status, SLT_INFEASIBLE);
}

static void a_new_start_becomes_the_centre(Pool *pool)
{
    TestSession *test = test_session_new(pool, "dispatch");
    does(test, "start coal[2]=75, gas[2] = 35");
    const slt_run *run = study_now(test->session.study)->run;
    assert_near(slt_run_point(run, 0)->x[1], 75, 25);
    assert_near(slt_model_variable(current_model(test), 1)->start, 75, 0);
    assert_contains(refuses(test, "start cole[2] 1"), "did you mean 'coal[2]'");

    test = test_session_new(pool, "garden");
    does(test, "step 2");
    does(test, "start 3.5 -2");
    does(test, "step");
    run = study_now(test->session.study)->run;
    assert_near(slt_run_point(run, current_step(test)->centre)->x[0], 3.5, 0);
}

static void a_model_can_be_typed_from_nothing(Pool *pool)
{
    TestSession *test = test_session_new(pool, NULL);
    assert_contains(refuses(test, "run"), "no model is open");
    does(test, "var n >= 0");
    does(test, "var y;");
    does(test, "minimize cost: (n - 3)^2 + y^2");
    does(test, "n + y <= 1");
    does(test, "run: y >= -0.5");
    does(test, "bound n 0 9");
    assert_contains(does(test, "run"), "Optimal");
    assert_near(current_step(test)->objective_high, 2.5, 1e-5);
    assert_contains(does(test, "show c1"), "n + y");
}

static void a_failed_edit_changes_nothing(Pool *pool)
{
    TestSession *test = test_session_new(pool, "garden");
    const slt_model *before = current_model(test);
    assert_contains(refuses(test, "wall: x + zz <= 1"), "zz");
    assert_contains(refuses(test, "drop wal"), "wall");
    assert_contains(refuses(test, "diagnoze"), "did you mean 'diagnose'");
    assert_ptr_equal(current_model(test), before);
    assert_false(test->session.study->unsaved);
}

static void soft_reaches_a_variables_bounds(Pool *pool)
{
    TestSession *test = test_session_new(pool, "dispatch");
    does(test, "soft gas");
    const slt_model *model = current_model(test);
    assert_true(slt_model_variable(model, slt_model_find_variable(model, "gas[3]"))->soft_bounds);
}

static void an_applied_repair_mends_the_model(Pool *pool)
{
    TestSession *test = test_session_new(pool, "dispatch");
    assert_contains(does(test, "diagnose"), "co2");
    does(test, "apply");
    assert_contains(does(test, "diagnose"), "Optimal");
    assert_contains(does(test, "apply"), "needs no repair");
    assert_contains(refuses(test, "repair l3"), "unknown norm");
}

static void a_sweep_finds_where_feasibility_ends(Pool *pool)
{
    TestSession *test = test_session_new(pool, "two-discs");
    does(test, "sweep radius 1 2.9 5");
    const Sweep *sweep = &test->session.study->sweep;
    assert_near(sweep->boundary, 2, 1e-5);
    assert_near(sweep->points.items[0].least_violation, 3, 1e-5);

    does(test, "load overbooked");
    assert_contains(does(test, "sweep capacity 3 10"), "ends at capacity = 6.");
    does(test, "drop promise");
    assert_contains(does(test, "show sweep"), "before the latest change");
    does(test, "contract: north = 1");
    assert_contains(does(test, "sweep contract -5 15 9"), "ends at contract = 0 and at 4.");
}

static bool stop_at_once(const slt_progress *progress, void *context)
{
    (void)progress;
    (void)context;
    return false;
}

static void stopping_a_run_is_no_failure(Pool *pool)
{
    TestSession *test = test_session_new(pool, "two-discs");
    test->session.host.progress = stop_at_once;
    assert_contains(does(test, "step 1000"), "Stopped");
    assert_int_equal(current_step(test)->k, 0);
}

static void lend_nothing(bool lend, void *context)
{
    (void)lend;
    (void)context;
}

static void use_editor(TestSession *test, const char *script)
{
    const char *path = write_scratch(test->pool, test->folder, "editor", script);
    setenv("EDITOR", pool_format(test->pool, "sh %s", path), 1);
    test->session.host.lend_terminal = lend_nothing;
}

static void text_with_errors_is_reopened_at_the_error(Pool *pool)
{
    TestSession *test = test_session_new(pool, "tests/cases/disc.slt");
    use_editor(test, "echo 'subject to floor: why >= 0;' >> \"$1\"");
    assert_contains(refuses(test, "edit"), ":5:");
    assert_contains(refuses(test, "quit"), "unsaved");
    use_editor(test, "test \"$1\" = +5 && sed -i s/why/y/ \"$2\"");
    does(test, "edit");
    assert_int_equal(slt_model_find_constraint(current_model(test), "floor"), 1);
    use_editor(test, "exit 1");
    assert_contains(refuses(test, "edit"), "nothing changed");
}

static void every_command_is_in_the_manual(Pool *pool)
{
    const char *manual = read_whole(pool, "docs/commands.md");
    for (const Command *command = COMMANDS; command->name; command++) {
        assert_contains(manual, pool_format(pool, "`%s", command->name));
    }
}

static void export_replaces_a_file_unasked_only_in_a_script(Pool *pool)
{
    TestSession *test = test_session_new(pool, "dispatch");
    const char *path = write_scratch(pool, test->folder, "steps.csv", "precious");
    assert_contains(refuses(test, "export trace %s", path), "exists. Replace it?");
    assert_string_equal(read_whole(pool, path), "precious");
    test->session.scripted = true;
    does(test, "export trace %s", path);
    assert_lacks(read_whole(pool, path), "precious");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(history_is_walked_both_ways),
        TEST(each_sample_ends_as_its_summary_says),
        TEST(until_stops_at_the_event),
        TEST(an_edit_goes_on_from_the_cursor_and_can_be_undone),
        TEST(set_changes_the_next_step_or_a_parameter),
        TEST(a_verdict_outlives_a_change_of_settings),
        TEST(a_new_start_becomes_the_centre),
        TEST(a_model_can_be_typed_from_nothing),
        TEST(a_failed_edit_changes_nothing),
        TEST(soft_reaches_a_variables_bounds),
        TEST(an_applied_repair_mends_the_model),
        TEST(a_sweep_finds_where_feasibility_ends),
        TEST(stopping_a_run_is_no_failure),
        TEST(text_with_errors_is_reopened_at_the_error),
        TEST(every_command_is_in_the_manual),
        TEST(export_replaces_a_file_unasked_only_in_a_script),
    };
    return RUN_TESTS(tests);
}
