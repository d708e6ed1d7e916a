#include "base/text/text.h"
#include "command/table.h"
#include "sitting.h"

#include <math.h>
#include <stdlib.h>

static void history_is_walked_both_ways(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "two-discs");
    const char *third = does(sitting, "step 3");
    assert_contains(third, "k = 3");
    does(sitting, "back 2");
    assert_int_equal(step_on_show(sitting)->k, 1);
    assert_string_equal(does(sitting, "goto end"), third);
    does(sitting, "back 99");
    assert_int_equal(step_on_show(sitting)->k, 0);
    does(sitting, "goto 5");
    assert_int_equal(step_on_show(sitting)->k, 5);
    assert_contains(refuses(sitting, "why 9"), "not been taken");
}

static void each_sample_ends_as_its_story_says(Pool *pool)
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
        Sitting *sitting = sit_down(pool, samples[i].name);
        assert_int_equal(step_on_show(sitting)->next_rule, samples[i].first_rule);
        does(sitting, "run");
        assert_true(step_on_show(sitting)->finished);
        assert_int_equal(step_on_show(sitting)->status, samples[i].status);
    }
}

static void until_stops_at_the_event(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "garden");
    assert_contains(does(sitting, "until first feasible point"), "Slater's condition holds");
    assert_int_equal(step_on_show(sitting)->next_rule, 1);
    does(sitting, "until ε shrinks");
    assert_near(step_on_show(sitting)->next_margin, step_on_show(sitting)->margin / 2, 0);
    assert_contains(refuses(sitting, "until it rains"), "N doubles");
}

static void an_edit_goes_on_from_the_cursor_and_can_be_undone(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "two-discs");
    does(sitting, "step 6");
    does(sitting, "back 2");
    assert_contains(does(sitting, "drop left"), "from step 4");
    does(sitting, "run");
    assert_int_equal(step_on_show(sitting)->status, SLT_OPTIMAL);
    assert_near(step_on_show(sitting)->objective_high, 2 - sqrt(5), 1e-5);
    does(sitting, "undo");
    assert_int_equal(step_on_show(sitting)->k, 4);
    does(sitting, "run");
    assert_int_equal(step_on_show(sitting)->status, SLT_INFEASIBLE);
    does(sitting, "redo");
    assert_int_equal(step_on_show(sitting)->status, SLT_OPTIMAL);
    assert_contains(refuses(sitting, "redo"), "nothing to redo");
}

static void set_changes_the_next_step_or_a_parameter(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "two-discs");
    does(sitting, "step 2");
    does(sitting, "set N 50");
    does(sitting, "set eps = 0.25");
    does(sitting, "step");
    assert_near(step_on_show(sitting)->penalty, 50, 0);
    assert_near(step_on_show(sitting)->margin, 0.25, 0);
    does(sitting, "set radius 3");
    does(sitting, "run");
    assert_int_equal(step_on_show(sitting)->status, SLT_OPTIMAL);
    assert_contains(refuses(sitting, "set N -1"), "positive");
    assert_contains(refuses(sitting, "set methdo classic"), "did you mean 'method'");
    assert_contains(refuses(sitting, "set radiu 2"), "radius");
    assert_contains(refuses(sitting, "radius = 2"), "`set radius 2`");
    assert_contains(refuses(sitting, "set x 2"), "`start x 2`");
}

static void a_verdict_outlives_a_change_of_settings(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "dispatch");
    does(sitting, "set method adaptive");
    does(sitting, "until verdict");
    does(sitting, "set N 20");
    assert_int_equal(step_on_show(sitting)->status, SLT_INFEASIBLE);
}

static void a_new_start_becomes_the_centre(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "dispatch");
    does(sitting, "start coal[2]=75, gas[2] = 35");
    const slt_run *run = study_now(sitting->session.study)->run;
    assert_near(slt_run_point(run, 0)->x[1], 75, 25);
    assert_near(slt_model_variable(model_on_show(sitting), 1)->start, 75, 0);
    assert_contains(refuses(sitting, "start cole[2] 1"), "did you mean 'coal[2]'");

    sitting = sit_down(pool, "garden");
    does(sitting, "step 2");
    does(sitting, "start 3.5 -2");
    does(sitting, "step");
    run = study_now(sitting->session.study)->run;
    assert_near(slt_run_point(run, step_on_show(sitting)->centre)->x[0], 3.5, 0);
}

static void a_model_can_be_typed_from_nothing(Pool *pool)
{
    Sitting *sitting = sit_down(pool, NULL);
    assert_contains(refuses(sitting, "run"), "no model is open");
    does(sitting, "var n >= 0");
    does(sitting, "var y;");
    does(sitting, "minimize cost: (n - 3)^2 + y^2");
    does(sitting, "n + y <= 1");
    does(sitting, "run: y >= -0.5");
    does(sitting, "bound n 0 9");
    assert_contains(does(sitting, "run"), "Optimal");
    assert_near(step_on_show(sitting)->objective_high, 2.5, 1e-5);
    assert_contains(does(sitting, "show c1"), "n + y");
}

static void a_failed_edit_changes_nothing(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "garden");
    const slt_model *before = model_on_show(sitting);
    assert_contains(refuses(sitting, "wall: x + zz <= 1"), "zz");
    assert_contains(refuses(sitting, "drop wal"), "wall");
    assert_contains(refuses(sitting, "diagnoze"), "did you mean 'diagnose'");
    assert_ptr_equal(model_on_show(sitting), before);
    assert_false(sitting->session.study->unsaved);
}

static void soft_reaches_a_variables_bounds(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "dispatch");
    does(sitting, "soft gas");
    const slt_model *model = model_on_show(sitting);
    assert_true(slt_model_variable(model, slt_model_find_variable(model, "gas[3]"))->soft_bounds);
}

static void an_applied_repair_mends_the_model(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "dispatch");
    assert_contains(does(sitting, "diagnose"), "co2");
    does(sitting, "apply");
    assert_contains(does(sitting, "diagnose"), "Optimal");
    assert_contains(does(sitting, "apply"), "needs no repair");
    assert_contains(refuses(sitting, "repair l3"), "unknown norm");
}

static void a_sweep_finds_where_feasibility_ends(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "two-discs");
    does(sitting, "sweep radius 1 2.9 5");
    const Sweep *sweep = &sitting->session.study->sweep;
    assert_near(sweep->boundary, 2, 1e-5);
    assert_near(sweep->points.items[0].least_violation, 3, 1e-5);

    does(sitting, "load overbooked");
    assert_contains(does(sitting, "sweep capacity 3 10"), "ends at capacity = 6.");
    does(sitting, "drop promise");
    assert_contains(does(sitting, "show sweep"), "before the latest change");
    does(sitting, "contract: north = 1");
    assert_contains(does(sitting, "sweep contract -5 15 9"), "ends at contract = 0 and at 4.");
}

static bool stop_at_once(const slt_progress *progress, void *context)
{
    (void)progress;
    (void)context;
    return false;
}

static void stopping_a_run_is_no_failure(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "two-discs");
    sitting->session.host.progress = stop_at_once;
    assert_contains(does(sitting, "step 1000"), "Stopped");
    assert_int_equal(step_on_show(sitting)->k, 0);
}

static void lend_nothing(bool lend, void *context)
{
    (void)lend;
    (void)context;
}

static void use_editor(Sitting *sitting, const char *script)
{
    const char *path = write_scratch(sitting->pool, sitting->folder, "editor", script);
    setenv("EDITOR", pool_format(sitting->pool, "sh %s", path), 1);
    sitting->session.host.lend_terminal = lend_nothing;
}

static void text_with_errors_is_reopened_at_the_error(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "tests/cases/disc.slt");
    use_editor(sitting, "echo 'subject to floor: why >= 0;' >> \"$1\"");
    assert_contains(refuses(sitting, "edit"), ":5:");
    assert_contains(refuses(sitting, "quit"), "unsaved");
    use_editor(sitting, "test \"$1\" = +5 && sed -i s/why/y/ \"$2\"");
    does(sitting, "edit");
    assert_int_equal(slt_model_find_constraint(model_on_show(sitting), "floor"), 1);
    use_editor(sitting, "exit 1");
    assert_contains(refuses(sitting, "edit"), "nothing changed");
}

static void every_command_is_in_the_manual(Pool *pool)
{
    const char *manual = read_whole(pool, "docs/commands.md");
    for (const Command *command = COMMANDS; command->name; command++) {
        assert_contains(manual, pool_format(pool, "`%s", command->name));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(history_is_walked_both_ways),
        TEST(each_sample_ends_as_its_story_says),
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
    };
    return RUN_TESTS(tests);
}
