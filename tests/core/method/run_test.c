/* A run's history under both methods: branches, restoring, interruption and long runs. */
#include "stepping.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static const slt_method METHODS[] = {SLT_CLASSIC, SLT_ADAPTIVE};
static const char *const DISCS =
    "var x >= -5, <= 5, := 2; var y >= -5, <= 5, := 1; maximize height: y;"
    "right: (x - 2)^2 + y^2 <= 1; left: (x + 2)^2 + y^2 <= 1;";

static slt_model *edited(Pool *pool, const char *text, const char *edit)
{
    slt_model *model = slt_model_edit(model_from_text(pool, text), edit, NULL, NULL, NULL);
    assert_non_null(model);
    pool_defer(pool, (void (*)(void *))slt_model_free, model);
    return model;
}

static slt_run *branch_with(Pool *pool, const slt_run *run, int k, slt_branch changes)
{
    changes.size = sizeof changes;
    return keep_run(pool, slt_run_branch(run, k, &changes, NULL));
}

static bool is_held(const slt_cut *cut, int k)
{
    return cut->added <= k && k < cut->retired;
}

/* Each cut on show lies below its function, at every point of X. */
static void check_cuts_hold(const slt_model *model, const slt_run *run)
{
    slt_evaluator *evaluator = slt_evaluator_new(model, NULL);
    int checked = 0;
    for (int i = 0; slt_run_cut(run, i); i++) {
        const slt_cut *cut = slt_run_cut(run, i);
        for (int p = 0; is_held(cut, last_record(run)->k) && slt_run_point(run, p); p++) {
            const double *x = slt_run_point(run, p)->x;
            double below = cut->constant, value = slt_evaluate(evaluator, cut->function, x);
            for (int t = 0; t < cut->term_count; t++) {
                below += cut->terms[t].coefficient * x[cut->terms[t].variable];
            }
            value = cut->function == SLT_OBJECTIVE
                        ? -value
                        : value - slt_model_constraint(model, cut->function)->upper;
            assert_true(below <= value + 1e-9);
            checked++;
        }
    }
    slt_evaluator_free(evaluator);
    assert_true(checked > 0);
}

static void the_default_method_goes_by_the_number_of_variables(Pool *pool)
{
    slt_settings settings = slt_default_settings();
    assert_int_equal(slt_run_about(run_from_text(pool, "var x{1..20};", settings))->settings.method,
                     SLT_CLASSIC);
    assert_int_equal(slt_run_about(run_from_text(pool, "var x{1..21};", settings))->settings.method,
                     SLT_ADAPTIVE);
}

static void bounds_close_in_and_always_hold(Pool *pool)
{
    for (int m = 0; m < LENGTH(METHODS); m++) {
        slt_run *run = run_from_text(pool, DISCS, settings_for(METHODS[m]));
        int last = step_to_the_end(run)->k;
        for (int k = 1; k <= last; k++) {
            const slt_step *before = slt_run_record(run, k - 1), *step = slt_run_record(run, k);
            assert_true(before->violation_low <= step->violation_low && step->violation_low <= 3);
            assert_true(before->violation_high >= step->violation_high &&
                        step->violation_high >= 3);
            assert_true(step->objective_high >= 0 && step->objective_low <= step->objective_high);
            /* The second phase begins at the least violating point. */
            bool phase_begins = step->events & ~before->events & SLT_EVENT_SECOND_PHASE;
            assert_true(
                step->centre == before->next_centre ||
                (phase_begins && slt_run_point(run, step->centre)->phi == before->violation_high));
            assert_true(step->penalty == before->next_penalty);
            assert_int_equal((step->events & SLT_EVENT_VERDICT) != 0,
                             step->status != before->status);
        }
        assert_verified(pool, model_from_text(pool, DISCS),
                        keep_answer(pool, slt_run_answer(run, NULL)));
        assert_null(slt_run_record(run, last + 1));
        assert_null(slt_run_point(run, last_record(run)->point_count));
        assert_null(slt_run_cut(run, -1));
    }
}

static void a_branch_without_changes_takes_the_same_classic_steps(Pool *pool)
{
    slt_run *run = run_from_text(pool, DISCS, settings_for(SLT_CLASSIC));
    take_steps(run, 8);
    slt_run *branch = branch_with(pool, run, 3, (slt_branch){0});
    assert_int_equal(last_record(branch)->cut_count, slt_run_record(run, 3)->cut_count);
    const slt_step *step = take_steps(branch, 5);
    assert_near(step->xi2, last_record(run)->xi2, 1e-12);
    assert_near(step->next_penalty, last_record(run)->next_penalty, 0);
}

static void an_edit_keeps_the_cuts_that_hold_and_proves_anew(Pool *pool)
{
    for (int m = 0; m < LENGTH(METHODS); m++) {
        slt_run *run = run_from_text(pool, DISCS, settings_for(METHODS[m]));
        int k = take_steps(run, 5)->k;
        assert_int_equal(last_record(run)->status, SLT_INFEASIBLE);
        slt_model *model = edited(pool, DISCS, "var z >= 0; left: (x + 2)^2 + y^2 + z <= 25");
        slt_run *branch = branch_with(pool, run, k, (slt_branch){.model = model});
        assert_int_equal(last_record(branch)->status, SLT_LIMIT);
        assert_true(last_record(branch)->events & SLT_EVENT_BRANCHED);
        int right = slt_model_find_constraint(model, "right");
        for (int i = 0; i < last_record(run)->cut_count; i++) {
            const slt_cut *cut = slt_run_cut(branch, i);
            bool untouched = cut->function == SLT_OBJECTIVE || cut->function == right;
            assert_int_equal(is_held(cut, k), untouched && is_held(slt_run_cut(run, i), k));
        }
        check_cuts_hold(model, branch);
        assert_int_equal(step_to_the_end(branch)->status, SLT_OPTIMAL);
        assert_near(last_record(branch)->objective_low, 1, 2e-6);
        check_cuts_hold(model, branch);
    }
}

static void a_branch_leaves_points_that_the_new_bounds_exclude(Pool *pool)
{
    for (int m = 0; m < LENGTH(METHODS); m++) {
        slt_run *run = run_from_text(pool, DISCS, settings_for(METHODS[m]));
        take_steps(run, 4);
        slt_model *model = edited(pool, DISCS, "drop left; var x >= 2.6, <= 2.7");
        slt_run *branch = branch_with(pool, run, 4, (slt_branch){.model = model});
        assert_near(step_to_the_end(branch)->objective_low, 0.8, 2e-6);
    }
}

static void a_branch_sets_the_penalty_the_margin_and_the_start(Pool *pool)
{
    slt_run *run = run_from_text(pool, DISCS, settings_for(SLT_CLASSIC));
    take_steps(run, 3);
    slt_branch changes = {.model = edited(pool, DISCS, "let y := -4"),
                          .penalty = 7,
                          .margin = 0.25,
                          .add_start = true};
    slt_run *branch = branch_with(pool, run, 2, changes);
    const slt_step *step = take_steps(branch, 1);
    assert_true(step->k == 3 && step->penalty == 7 && step->margin == 0.25);
    assert_near(slt_run_point(branch, step->centre)->x[1], -4, 0);

    slt_error error;
    assert_null(slt_run_branch(run, 4, NULL, &error));
    assert_int_equal(error.code, SLT_ERROR_ARGUMENT);
    assert_null(slt_run_branch(run, 1, &(slt_branch){sizeof changes, .penalty = NAN}, &error));
}

static void a_branch_can_change_the_method(Pool *pool)
{
    for (int m = 0; m < LENGTH(METHODS); m++) {
        slt_run *run = run_from_text(pool, DISCS, settings_for(METHODS[m]));
        take_steps(run, 3);
        slt_settings other = settings_for(METHODS[1 - m]);
        slt_run *branch = branch_with(pool, run, 3, (slt_branch){.settings = &other});
        assert_near(step_to_the_end(branch)->violation_high, 3, 3e-6);
    }
}

static void a_run_that_cannot_step_says_why_and_an_edit_mends_it(Pool *pool)
{
    const char *text = "var x >= 0, <= 1; minimize f: x^4; need: x >= 2; hard need;";
    slt_run *run = run_from_text(pool, text, slt_default_settings());
    slt_error error;
    assert_false(slt_run_about(run)->can_step || slt_run_step(run, &error));
    assert_contains(error.message, "no common point");
    assert_int_equal(last_record(run)->status, SLT_INFEASIBLE);
    assert_null(keep_answer(pool, slt_run_answer(run, NULL))->x);
    slt_run *branch =
        branch_with(pool, run, 0, (slt_branch){.model = edited(pool, text, "soft need")});
    assert_near(step_to_the_end(branch)->violation_high, 1, 1e-6);

    slt_run *bent =
        branch_with(pool, branch, 0, (slt_branch){.model = edited(pool, text, "minimize f: -x^2")});
    assert_int_equal(last_record(bent)->status, SLT_NONCONVEX);
    assert_false(slt_run_about(bent)->can_step);
}

static void a_restored_run_shows_the_same_and_goes_on(Pool *pool)
{
    for (int m = 0; m < LENGTH(METHODS); m++) {
        const slt_model *model = model_from_text(pool, DISCS);
        slt_run *run = run_from_text(pool, DISCS, settings_for(METHODS[m]));
        take_steps(run, 5);
        const char *json = keep_string(pool, slt_run_json(run, NULL));
        slt_run *restored = keep_run(pool, slt_run_from_json(model, json, NULL, NULL, NULL));
        assert_string_equal(keep_string(pool, slt_run_json(restored, NULL)), json);
        assert_int_equal(keep_answer(pool, slt_run_answer(restored, NULL))->status, SLT_INFEASIBLE);
        assert_near(step_to_the_end(restored)->violation_low, 3, 3e-6);
        check_cuts_hold(model, restored);
    }
}

static bool unless_refused(const slt_progress *progress, void *refused)
{
    return progress->seconds >= 0 && !*(bool *)refused;
}

static void an_interrupted_step_leaves_the_run_as_it_was(Pool *pool)
{
    for (int m = 0; m < LENGTH(METHODS); m++) {
        bool refused = false;
        slt_settings settings = settings_for(METHODS[m]);
        slt_run *plain = run_from_text(pool, DISCS, settings);
        settings.progress = unless_refused;
        settings.progress_context = &refused;
        slt_run *run = run_from_text(pool, DISCS, settings);
        for (int k = 0; k < 6; k++) {
            slt_error error;
            refused = true;
            assert_false(slt_run_step(run, &error));
            assert_int_equal(error.code, SLT_ERROR_INTERRUPTED);
            refused = false;
            assert_near(take_steps(run, 1)->xi2, take_steps(plain, 1)->xi2, 0);
        }
    }
}

static void limits_return_the_best_so_far(Pool *pool)
{
    const slt_model *model = model_from_text(pool, "var x >= -9, <= 9, := 0.5; var y >= -9, <= 9;"
                                                   "minimize f: exp(x) + y; disc: x^2 + y^2 <= 4;");
    slt_settings settings = slt_default_settings();
    settings.step_limit = 2;
    const slt_answer *answer = keep_answer(pool, slt_solve(model, &settings, NULL));
    assert_true(answer->status == SLT_LIMIT && answer->iterations == 2 && !answer->interrupted);
    assert_true(answer->max_violation == 0 && answer->bound > -9 &&
                answer->bound < answer->objective);
    assert_verified(pool, model, answer);

    settings = slt_default_settings();
    settings.time_limit = 0;
    answer = keep_answer(pool, slt_solve(model, &settings, NULL));
    assert_true(answer->status == SLT_LIMIT && answer->interrupted);
}

static void idle_cuts_are_retired_so_that_long_runs_stay_flat(Pool *pool)
{
    slt_run *run = run_from_text(pool, DISCS, settings_for(SLT_ADAPTIVE));
    const slt_step *step = take_steps(run, 2000);
    int held = 0;
    for (int i = 0; i < step->cut_count; i++) {
        held += slt_run_cut(run, i)->retired == INT_MAX;
    }
    assert_true(held < 200 && step->finished && step->status == SLT_INFEASIBLE);
}

static void a_linear_model_can_be_stepped(Pool *pool)
{
    const char *text = "var a{1..30} >= 0, <= 10; minimize f: sum{i in 1..30} i*a[i];"
                       "total: sum{i in 1..30} a[i] = 400; ramp{i in 2..30}: a[i] - a[i-1] <= 1;";
    slt_run *run = run_from_text(pool, text, slt_default_settings());
    assert_true(slt_run_about(run)->equalities_softened);
    assert_int_equal(step_to_the_end(run)->status, SLT_INFEASIBLE);
    assert_near(last_record(run)->violation_low, 100, 1e-4);
    assert_near(last_record(run)->objective_high, 4650, 1e-2);
}

static void a_program_built_against_the_first_release_reads_a_run(Pool *pool)
{
    typedef struct FirstRunInfo {
        struct {
            size_t size;
            slt_method method;
            double penalty, margin;
            int step_limit;
            double time_limit, tolerance, feasibility_tolerance;
            slt_norm norm;
            bool all_conflicts;
            slt_progress_callback progress;
            void *progress_context;
        } settings;
        int step_count;
        bool can_step, equalities_softened;
    } FirstRunInfo;
    slt_settings settings = slt_default_settings();
    settings.penalty = 8;
    slt_run *run = keep_run(pool, slt_run_new(model_from_text(pool, DISCS), &settings, NULL));
    assert_true(slt_run_step(run, NULL));
    FirstRunInfo info;
    memcpy(&info, slt_run_about(run), sizeof info);
    assert_int_equal(info.settings.size, sizeof info.settings);
    assert_int_equal(info.settings.method, SLT_CLASSIC);
    assert_near(info.settings.penalty, 8, 0);
    assert_int_equal(info.step_count, 1);
    assert_true(info.can_step);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_default_method_goes_by_the_number_of_variables),
        TEST(bounds_close_in_and_always_hold),
        TEST(a_branch_without_changes_takes_the_same_classic_steps),
        TEST(an_edit_keeps_the_cuts_that_hold_and_proves_anew),
        TEST(a_branch_leaves_points_that_the_new_bounds_exclude),
        TEST(a_branch_sets_the_penalty_the_margin_and_the_start),
        TEST(a_branch_can_change_the_method),
        TEST(a_run_that_cannot_step_says_why_and_an_edit_mends_it),
        TEST(a_restored_run_shows_the_same_and_goes_on),
        TEST(an_interrupted_step_leaves_the_run_as_it_was),
        TEST(limits_return_the_best_so_far),
        TEST(idle_cuts_are_retired_so_that_long_runs_stay_flat),
        TEST(a_linear_model_can_be_stepped),
        TEST(a_program_built_against_the_first_release_reads_a_run),
    };
    return RUN_TESTS(tests);
}
