#include "method/run/run.h"

#include "method/adaptive/adaptive.h"
#include "method/as_written.h"
#include "method/classic/classic.h"
#include "method/run/oracle_cache.h"
#include "method/run/start.h"
#include "method/textbook/textbook.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum {
    CLASSIC_VARIABLES = 20, /* the most for which a run on show is classic by default */
    CLASSIC_STEPS = 2000,
    ADAPTIVE_STEPS = 1000,
    STEPS_PER_VARIABLE = 20, /* cuts alone need steps in proportion to the dimension */
    MOST_STEPS = 100000,
    /* After this many classic steps, an adaptive run is asked for the bounds. */
    STEPS_BEFORE_SEEKING = 20,
    /* Where Slater fails, the second phase begins once t0 has been known for GROWING_STEPS and N
     * still grows, or known for SETTLED_STEPS, or else at LAST_CLASSIC_STEP. */
    GROWING_STEPS = 10,
    SETTLED_STEPS = 100,
    LAST_CLASSIC_STEP = 300,
};

slt_run *run_empty(Pool *parent, const Model *model, slt_settings settings, bool shown)
{
    int size = model->info.variable_count;
    if (settings.method == SLT_AUTOMATIC) {
        settings.method = shown && size <= CLASSIC_VARIABLES ? SLT_CLASSIC : SLT_ADAPTIVE;
    }
    if (settings.step_limit == 0) {
        int base = settings.method == SLT_ADAPTIVE ? ADAPTIVE_STEPS : CLASSIC_STEPS;
        settings.step_limit = (int)fmin(base + (double)STEPS_PER_VARIABLE * size, MOST_STEPS);
    }
    Pool *pool = pool_new(parent);
    slt_run *run = NEW(pool, slt_run, 1);
    *run = (slt_run){.pool = pool,
                     .given = model,
                     .nearest.model = model,
                     .form.model = model,
                     .info.settings = settings,
                     .shown = shown};
    /* A run inside the library is given a convex form. */
    if (shown) {
        run->form = convex_form(pool, model, NULL);
    }
    if (run->form.unproved.count > 0) {
        run->nearest = nearest_convex_model(pool, model);
        run->form = convex_form(pool, run->nearest.model, NULL);
    }
    run->model = model_with_oracle_cache(pool, run->form.model);
    settings.size = sizeof run->info.reserved;
    memcpy(run->info.reserved, &settings, settings.size);
    return run;
}

void run_sum_up(const slt_run *run, slt_step *record)
{
    bool exhausted = record->finished || !run->info.can_step;
    record->point_count = run->points.count;
    record->repeat_count = run->points.count - run->distinct.count;
    record->cut_count = run->cuts.count;
    evidence_judge(run->evidence, record);
    bool polishing = record->status != SLT_NONCONVEX && !run->evidence->ray && record->finished &&
                     (run->adaptive ? adaptive_is_polishing(run->adaptive)
                                    : record->slater == SLT_SLATER_FAILS &&
                                          evidence_leans_on_violation(run->evidence));
    record->finished = exhausted || (record->finished && !polishing);
}

/* A record of a step that has done nothing yet. */
static slt_step record_from(const slt_run *run, int k)
{
    const slt_step *state = &run->state;
    return (slt_step){
        .k = k,
        .rule = state->next_rule,
        .penalty = state->next_penalty,
        .margin = state->next_margin,
        .weight = run->info.settings.proximal_weight,
        .centre = state->next_centre,
        .point = NO_POINT,
        .low_point = NO_POINT,
        .xi1 = NAN,
        .xi2 = NAN,
        .xi2_low = NAN,
        .next_rule = state->next_rule,
        .next_centre = state->next_centre,
        .next_penalty = state->next_penalty,
        .next_margin = state->next_margin,
        .method = run->info.settings.method,
        .evaluations = k > 0 ? state->evaluations : 1,
        .level = NAN,
        .step_length = NAN,
    };
}

slt_run *run_begin(Pool *parent, const Model *model, const Job *job, RunOptions options)
{
    slt_run *run = run_empty(parent, model, job->settings, options.shown);
    run->state = (slt_step){
        .next_rule = 2,
        .next_centre = NO_POINT,
        .next_penalty = job->settings.penalty,
        .next_margin = job->settings.margin,
    };
    Resumption fresh = {
        .convexity = options.convexity, .start = options.start, .model_changed = true};
    run_resume(run, fresh, job->watch);
    slt_step record = record_from(run, 0);
    record.point = record.centre;
    run_sum_up(run, &record);
    history_add_record(run, record);
    return run;
}

void seek_proofs(slt_run *run, Watch *watch)
{
    Pool *scratch = pool_new(run->work);
    Evidence *evidence = run->evidence;
    Job job = {run->info.settings, .watch = watch};
    job.settings.method = SLT_ADAPTIVE;
    job.settings.step_limit = 0;
    job.settings.penalty = job.settings.margin = 1;

    RunOptions options = {
        .start = history_x(run, run->state.next_centre),
        .convexity = &(Convexity){.proved = run->convexity_proved},
    };
    slt_run *search = run_begin(scratch, run->model, &job, options);
    /* The bounds must leave most of the tolerance to the points of X. */
    search->evidence->gap_share = 0.1;
    run_finish(search, watch);
    const Evidence *found = search->evidence;
    if (found->violation.pool) {
        evidence_offer_violation(evidence, &found->violation.certificate);
    }
    if (found->objective.pool) {
        Certificate copy = certificate_copy(run->work, run->model, &found->objective.certificate);
        run->found_proof = COPY(run->work, Certificate, &copy, 1);
        evidence_offer_objective(evidence, run->found_proof);
    }
    evidence_take_findings(evidence, found);
    run->evaluations += search->evaluations;
    run->proofs_sought = !watch_stopped(watch, "seeking proofs");
    pool_free(scratch);
}

static bool pins_violation_without_interior(const slt_run *run, int k)
{
    const slt_step *record = run->steps.items[k];
    return record->slater == SLT_SLATER_FAILS &&
           record->violation_high - record->violation_low <=
               run->info.settings.tolerance * fmax(1, record->violation_high);
}

/* Where N does not settle, the paper proves only that the points approach Q0. */
static bool needs_second_phase(const slt_run *run)
{
    int last = run->info.step_count;
    bool growing = false;
    /* A stored record is not trusted to agree with the model. */
    if (run->problem->functions.count == 1 || !run->evidence->least.x) {
        return false;
    }
    for (int age = 0; age <= LAST_CLASSIC_STEP && age <= last; age++) {
        const slt_step *record = run->steps.items[last - age];
        if (record->events & SLT_EVENT_BRANCHED) {
            return false;
        }
        if (age == 0 && (record->events & SLT_EVENT_SECOND_PHASE)) {
            return true;
        }
        if (age == 0 &&
            (record->finished || record->slater != SLT_SLATER_FAILS || !run->proofs_sought)) {
            return false;
        }
        growing =
            growing || (age < GROWING_STEPS &&
                        (record->events & (SLT_EVENT_PENALTY_RAISED | SLT_EVENT_PENALTY_AT_LIMIT)));
        if (age == LAST_CLASSIC_STEP || (age == (growing ? GROWING_STEPS : SETTLED_STEPS) &&
                                         pins_violation_without_interior(run, last - age))) {
            return true;
        }
    }
    return false;
}

static bool take_classic_step(slt_run *run, Pool *scratch, slt_step *record, Watch *watch)
{
    double allowance = evidence_allowance(run->evidence);
    long before = run->evaluations;
    if (!classic_step(run->point_set, scratch, record, watch)) {
        return false;
    }
    record->evaluations += (int)(run->evaluations - before);
    if (!run->proofs_sought && record->k >= STEPS_BEFORE_SEEKING && !run->state.finished) {
        seek_proofs(run, watch);
    } else if (run->found_proof && evidence_allowance(run->evidence) < allowance) {
        evidence_offer_objective(run->evidence, run->found_proof);
    }
    record->finished = record->finished || run->evidence->appears_unbounded;
    return true;
}

static bool take_adaptive_step(slt_run *run, Pool *scratch, slt_step *record, Watch *watch)
{
    long before = run->evaluations;
    bool taken = adaptive_step(run->adaptive, scratch, record, watch);
    record->evaluations += (int)(run->evaluations - before);
    return taken;
}

/* Forgets what a failed step added. */
static void recover(slt_run *run, Watch *watch)
{
    run->state = *run->steps.items[run->info.step_count];
    run->points.count = run->state.point_count;
    run->cuts.count = run->state.cut_count;
    for (int i = 0; i < run->cuts.count; i++) {
        slt_cut *cut = run->cuts.items[i];
        cut->retired = cut->retired >= run->now ? INT_MAX : cut->retired;
    }
    run_resume(run, (Resumption){0}, watch);
}

bool run_advance(slt_run *run, Watch *watch)
{
    if (watch_stopped(watch, "stepping")) {
        return false;
    }
    run->now = run->info.step_count + 1;
    if (run->stale) {
        recover(run, watch);
        if (!run->info.can_step) {
            run->info.can_step = true;
            return false;
        }
    }
    run->stale = true;
    if (!run->adaptive && !run->textbook && needs_second_phase(run)) {
        run_enter_second_phase(run);
    }
    Pool *scratch = pool_new(run->work);
    slt_step record = record_from(run, run->now);
    record.bindings = run->shown ? NEW(scratch, slt_binding, SLT_MOST_BINDINGS) : NULL;
    bool taken = run->adaptive   ? take_adaptive_step(run, scratch, &record, watch)
                 : run->textbook ? textbook_step(run->textbook, scratch, &record, watch)
                                 : take_classic_step(run, scratch, &record, watch);
    if (taken) {
        run_sum_up(run, &record);
        record.events |= record.next_centre != record.centre ? SLT_EVENT_CENTRE_MOVED : 0;
        record.events |= record.status != run->state.status ? SLT_EVENT_VERDICT : 0;
        history_add_record(run, record);
    }
    pool_free(scratch);
    run->stale = false;
    return taken;
}

void run_finish(slt_run *run, Watch *watch)
{
    while (!run->state.finished && run->info.step_count < run->info.settings.step_limit &&
           run_advance(run, watch)) {
    }
    if (run->adaptive && !run->state.finished && !watch_stopped(watch, "stepping")) {
        adaptive_offer_last_bound(run->adaptive, watch);
    }
}

static void explain_dead_end(Answer *answer, const slt_run *run)
{
    if (evidence_feasible(run->evidence)) {
        answer_warn(
            answer,
            "further steps do not help: no bound on the objective was proved within the tolerance");
        return;
    }
    answer_warn(
        answer,
        "further steps do not help: no feasible point was found, and no proof that there is none%s",
        domain_advice(answer->pool, run->problem, answer->shown.x));
}

Answer *run_answer(Pool *pool, const slt_run *run)
{
    Answer *answer = evidence_answer(pool, run->evidence);
    answer->shown.method = run->info.settings.method;
    answer->shown.convexity_proved = run->convexity_proved;
    answer->shown.iterations = run->info.step_count;
    answer->shown.evaluations = run->evaluations;
    answer->shown.seconds = run->seconds;
    if (run->textbook && run->state.failed_assumption && answer->shown.status != SLT_OPTIMAL) {
        answer_warn(answer, "%s", slt_assumption_text(run->state.failed_assumption));
    }
    if (answer->shown.status == SLT_LIMIT && run->state.finished && run->info.can_step &&
        answer->shown.warning_count == 0) {
        explain_dead_end(answer, run);
    }
    if (run->obstacle) {
        answer_warn(answer, "%s", run->obstacle);
    }
    answer_as_written(answer, run->nearest.model, &run->form, &run->info.settings);
    answer_for_nearest(answer, &run->nearest);
    return answer;
}
