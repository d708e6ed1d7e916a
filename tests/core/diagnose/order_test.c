/* The parts of a diagnosis: when they are announced, and what a limit on their work leaves. */
#include "conflict/dispatch.h"
#include "diagnose/conflict/conflict.h"
#include "diagnose/conflict/separate.h"
#include "diagnose/least_violation.h"
#include "diagnose/repair/repair.h"
#include "method/direct/warm_start.h"
#include "support/fixture.h"

#include <math.h>
#include <string.h>

static const char *const TWO_FAULTS = "var x >= 0, <= 1; var y >= 0, <= 1; minimize cost: x + y;"
                                      "first: x >= 2; second: y >= 3;";

typedef struct Seen {
    int conflicts_before_repair, repairs;
    bool stop;
} Seen;

static bool note_progress(const slt_progress *progress, void *context)
{
    Seen *seen = context;
    if (!progress->known) {
        return true;
    }
    assert_int_equal(progress->known->status, SLT_INFEASIBLE);
    if (progress->known->repair) {
        seen->repairs++;
    } else {
        seen->conflicts_before_repair = progress->known->conflict_count;
    }
    return !seen->stop;
}

static const slt_answer *watched_diagnosis(Pool *pool, Seen *seen)
{
    slt_settings settings = slt_default_settings();
    settings.progress = note_progress;
    settings.progress_context = seen;
    return keep_answer(pool, slt_diagnose(model_from_text(pool, TWO_FAULTS), &settings, NULL));
}

static void conflicts_are_announced_before_the_repair(Pool *pool)
{
    Seen seen = {0};
    const slt_answer *answer = watched_diagnosis(pool, &seen);
    assert_int_equal(seen.conflicts_before_repair, 2);
    assert_true(seen.repairs > 0);
    assert_near(answer->least_violation, 2, 1e-9);
    assert_int_equal(answer->warning_count, 0);
}

static void a_stop_keeps_what_was_announced(Pool *pool)
{
    const slt_answer *answer = watched_diagnosis(pool, &(Seen){.stop = true});
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_int_equal(answer->conflict_count, 2);
    assert_true(answer->interrupted);
    assert_null(answer->repair);
}

static void other_conflicts_are_complete_only_if_the_work_suffices(Pool *pool)
{
    const Model *model = dispatch_model(pool, (Dispatch){.hours = 96, .zones = 2, .shortages = 3});
    Watch watch;
    Job job = job_start(NULL, &watch);
    bool complete = true;
    Answer *answer = linear_conflicts_within(pool, model, &job, 0, &complete);
    assert_false(complete);
    assert_in_range(answer->shown.conflict_count, 1, 2);
    assert_false(watch.stopped);
    assert_true(add_separate_conflicts(answer, model, &job, INFINITY));
    assert_int_equal(answer->shown.conflict_count, 3);
}

static bool warns_of(const slt_answer *answer, const char *words)
{
    bool found = false;
    for (int w = 0; w < answer->warning_count; w++) {
        found = found || strstr(answer->warnings[w], words);
    }
    return found;
}

static void check_without_tie_breaks(Pool *pool, Dispatch dispatch)
{
    const Model *model = dispatch_model(pool, dispatch);
    Watch watch;
    Job job = job_start(NULL, &watch);
    Answer *answer = conflicts_of(pool, model, &job, true);
    Diagnosis diagnosis = diagnosis_start(model, answer, &job);
    diagnosis.tie_break_work = &(double){0};
    add_repair(&diagnosis);
    add_least_violation(&diagnosis, &job);

    const slt_answer *shown = &answer->shown;
    double total = keep_answer(pool, slt_find_repair(model, NULL, NULL))->repair->total;
    double least = keep_answer(pool, slt_solve(model, NULL, NULL))->least_violation;
    assert_near(shown->repair->total, total, 1e-5 * total);
    assert_true(shown->repair->least && shown->repair->any_point && isnan(shown->bound));
    assert_near(shown->least_violation, least, 1e-5 * least);
    assert_near(shown->max_violation, least, 1e-5 * least);
    assert_true(warns_of(shown, "`repair` has none") && warns_of(shown, "`solve` has none"));
    bool accepted = false;
    const char *json = keep_string(pool, slt_answer_json(model, shown, NULL));
    const char *report = keep_string(pool, slt_verify(model, json, NULL, &accepted, NULL));
    if (!accepted) {
        fail_msg("%s", report);
    }
}

static void a_local_conflict_keeps_its_totals_without_tie_breaks(Pool *pool)
{
    check_without_tie_breaks(pool, (Dispatch){.hours = 600, .zones = 3, .shortages = 1});
}

static void a_wide_conflict_keeps_its_totals_without_tie_breaks(Pool *pool)
{
    check_without_tie_breaks(pool, (Dispatch){.hours = 24, .zones = 2, .emission_cap = 1});
}

static const Model *with_cap_short_by_a_half(Pool *pool, Dispatch dispatch)
{
    const slt_answer *least =
        keep_answer(pool, slt_solve(dispatch_model(pool, dispatch), NULL, NULL));
    dispatch.emission_cap = least->objective - 0.5;
    return dispatch_model(pool, dispatch);
}

/* The conflict comes from minimising the cap's own row. */
static void a_cap_misses_by_its_whole_shortfall(Pool *pool)
{
    const Model *model = with_cap_short_by_a_half(pool, (Dispatch){.hours = 150, .zones = 4});
    const slt_answer *answer = keep_answer(pool, slt_diagnose(model, NULL, NULL));
    const slt_conflict *conflict = answer->conflicts[0];
    assert_true(conflict->irreducible);
    double multiplier = 0;
    for (int m = 0; m < conflict->member_count; m++) {
        if (strcmp(member_name(model, conflict->members[m]), "cap") == 0) {
            multiplier = conflict->members[m].multiplier;
        }
    }
    assert_near(conflict->excess / multiplier, 0.5, 1e-6);
    const slt_answer *cold = keep_answer(pool, slt_solve(model, NULL, NULL));
    assert_near(answer->least_violation, cold->least_violation, 1e-9);
    assert_true(answer->repair->least && answer->repair->total <= 0.5 + 1e-6);
}

static Solution violation_from(Pool *pool, WarmStart *start, const Model *model, Watch *watch)
{
    Formulation formulation = formulate_violation(pool, model, SOFT_AS_MARKED);
    return solve_warm(pool, start, model, &formulation, 1e-7, watch);
}

static void the_least_violation_starts_from_the_conflict(Pool *pool)
{
    const Model *model = with_cap_short_by_a_half(pool, (Dispatch){.hours = 60, .zones = 2});
    const slt_answer *found = keep_answer(pool, slt_find_conflicts(model, NULL, NULL));
    Watch watch = watch_start(INFINITY, NULL, NULL);
    Solution cold = violation_from(pool, NULL, model, &watch);
    WarmStart *start = warm_start_new(pool, model);
    warm_start_from_conflict(start, found->conflicts[0], 1e9);
    Solution warm = violation_from(pool, start, model, &watch);
    assert_near(warm.objective, cold.objective, 1e-9);
    assert_in_range(warm.iterations, 0, 2 * cold.iterations / 3);
    /* Only the violation itself, which is no variable of the model, has to enter again. */
    assert_int_equal(violation_from(pool, start, model, &watch).iterations, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(conflicts_are_announced_before_the_repair),
        TEST(a_stop_keeps_what_was_announced),
        TEST(other_conflicts_are_complete_only_if_the_work_suffices),
        TEST(a_local_conflict_keeps_its_totals_without_tie_breaks),
        TEST(a_wide_conflict_keeps_its_totals_without_tie_breaks),
        TEST(a_cap_misses_by_its_whole_shortfall),
        TEST(the_least_violation_starts_from_the_conflict),
    };
    return RUN_TESTS(tests);
}
