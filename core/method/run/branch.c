/* A run that takes over another's history: at a branch, or from a saved study. */
#include "base/guard.h"
#include "method/run/restore.h"
#include "method/run/run.h"
#include "method/textbook/textbook.h"

#include <limits.h>
#include <math.h>

static void take_point(slt_run *run, slt_point point)
{
    point.x = COPY(run->pool, double, point.x, run->model->info.variable_count);
    slt_point *kept = COPY(run->pool, slt_point, &point, 1);
    PUSH(run->pool, run->points, kept);
}

static void take_cut(slt_run *run, slt_cut cut, int k)
{
    cut.terms = COPY(run->pool, Term, cut.terms, cut.term_count);
    cut.retired = cut.retired > k ? INT_MAX : cut.retired;
    slt_cut *kept = COPY(run->pool, slt_cut, &cut, 1);
    PUSH(run->pool, run->cuts, kept);
}

/* Proofs are not part of the history, so a verdict that it shows must be proved again. */
static void prove_again(slt_run *run, slt_status shown, Watch *watch)
{
    if (shown != SLT_LIMIT && run->info.can_step) {
        seek_proofs(run, watch);
    }
    if (watch && watch->stopped) {
        watch_check(watch, "taking over the steps");
    }
}

/* ---- Branching ---- */

static int matching_function(const Model *from, const Model *to, slt_kind kind, int index)
{
    if (from == to || index == SLT_OBJECTIVE) {
        return index;
    }
    int found = kind == SLT_BOUND ? slt_model_find_variable(to, from->variables[index].name)
                                  : slt_model_find_constraint(to, from->constraints[index].name);
    return found < 0 ? INT_MIN : found;
}

static void take_points(slt_run *run, const slt_run *source, int count, const int *columns,
                        Pool *scratch)
{
    /* A new variable stands at its start in every earlier point. */
    double *x = model_start(scratch, run->model);
    for (int j = 0; j < run->model->info.variable_count; j++) {
        x[j] = fmin(fmax(x[j], run->model->variables[j].lower), run->model->variables[j].upper);
    }
    for (int i = 0; i < count; i++) {
        slt_point point = *source->points.items[i];
        for (int j = 0; j < source->given->info.variable_count; j++) {
            if (columns[j] >= 0) {
                x[columns[j]] = point.x[j];
            }
        }
        point.x = x;
        take_point(run, point);
    }
}

static void take_cuts(slt_run *run, const slt_run *source, const slt_step *last, const int *columns,
                      Pool *scratch)
{
    for (int i = 0; i < last->cut_count; i++) {
        slt_cut cut = *source->cuts.items[i];
        cut.function = matching_function(source->given, run->given, cut.kind, cut.function);
        Term *terms = COPY(scratch, Term, cut.terms, cut.term_count);
        bool expressible = cut.function != INT_MIN;
        for (int t = 0; t < cut.term_count; t++) {
            terms[t].variable = columns[terms[t].variable];
            expressible = expressible && terms[t].variable >= 0;
        }
        if (expressible) {
            cut.terms = (Term *)function_of_terms(scratch, 0, terms, cut.term_count, NULL).terms;
        } else {
            /* Its function or a variable is gone. It keeps its place in the list, but is never
             * held. */
            cut = (slt_cut){.function = SLT_OBJECTIVE,
                            .point = cut.point,
                            .added = cut.added,
                            .retired = cut.added};
        }
        take_cut(run, cut, last->k);
    }
}

/* Renumbers what binds in a record, or forgets it all if the model has lost any of it. */
static void match_bindings(slt_step *record, const slt_run *source, const slt_run *run)
{
    for (int i = 0; i < record->binding_count; i++) {
        slt_binding *binding = &record->bindings[i];
        Member *member = &binding->member;
        member->index = matching_function(source->given, run->given, member->kind, member->index);
        const slt_cut *cut = binding->cut >= 0 ? run->cuts.items[binding->cut] : NULL;
        if (member->index == INT_MIN ||
            (cut && cut->term_count != source->cuts.items[binding->cut]->term_count)) {
            record->binding_count = -1;
            record->bindings = NULL;
        }
    }
}

static slt_run *branch(Pool *scratch, const slt_run *source, int k, slt_branch changes)
{
    Watch watch;
    Job job = job_start(changes.settings ? changes.settings : &source->info.settings, &watch);
    const Model *model = changes.model ? changes.model : source->given;
    slt_run *run = run_empty(scratch, model, job.settings, true);
    int *columns = NEW(scratch, int, source->given->info.variable_count);
    for (int j = 0; j < source->given->info.variable_count; j++) {
        columns[j] = matching_function(source->given, model, SLT_BOUND, j);
    }
    for (int i = 0; i <= k; i++) {
        history_add_record(run, *source->steps.items[i]);
    }
    slt_step *last = run->steps.items[k];
    take_points(run, source, last->point_count, columns, scratch);
    take_cuts(run, source, last, columns, scratch);
    for (int i = 0; i <= k; i++) {
        match_bindings(run->steps.items[i], source, run);
    }
    run->state = *last;
    run->state.failed_assumption = SLT_ASSUMPTIONS_HOLD;
    slt_method before = source->info.settings.method, after = run->info.settings.method;
    if (before != after && (textbook_method(before) || textbook_method(after))) {
        /* N means something else to each of them. */
        run->state.next_penalty = run->info.settings.penalty;
    }
    run->now = k;
    bool same_model = model == source->given;
    Resumption resumption = {
        .start = changes.add_start ? model_start(scratch, model) : NULL,
        .model_changed = !same_model || changes.add_start ||
                         (last->events & SLT_EVENT_SECOND_PHASE) || before != after,
        .penalty = changes.penalty,
        .margin = changes.margin,
    };
    run_resume(run, resumption, &watch);
    prove_again(run, same_model ? last->status : SLT_LIMIT, &watch);
    run->state.events |= SLT_EVENT_BRANCHED;
    run->state.finished = false;
    run_sum_up(run, &run->state);
    *last = run->state;
    run->seconds = source->seconds + watch_seconds(&watch);
    return run;
}

slt_run *slt_run_branch(const slt_run *run, int k, const slt_branch *changes, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!run || k < 0 || k > run->info.step_count) {
        fail(SLT_ERROR_ARGUMENT, "the run has no step %d to branch from", k);
    }
    slt_branch own = {.size = sizeof own};
    take_sized_struct(&own, sizeof own, changes);
    if (!(own.penalty >= 0 && own.margin >= 0 && isfinite(own.penalty + own.margin))) {
        fail(SLT_ERROR_ARGUMENT, "the penalty N and the margin epsilon must be positive numbers");
    }
    slt_run *result = run_for_caller(branch(guard.scratch, run, k, own));
    guard_leave(&guard);
    return result;
}

/* ---- Restoring ---- */

static void require(bool sound, const char *what, int index)
{
    if (!sound) {
        fail(SLT_ERROR_INPUT, "%s %d of the saved run does not fit the model or the other steps",
             what, index);
    }
}

static bool within(int value, int low, int end)
{
    return value >= low && value < end;
}

static bool names_function(const Model *model, slt_kind kind, slt_side side, int index)
{
    return (unsigned)side <= SLT_UPPER && (unsigned)kind <= SLT_BOUND &&
           (kind == SLT_BOUND ? within(index, 0, model->info.variable_count)
                              : within(index, SLT_OBJECTIVE, model->info.constraint_count));
}

static void check_records(const RunHistory *history)
{
    require(history->steps.count > 0, "step", 0);
    for (int k = 0; k < history->steps.count; k++) {
        const slt_step *step = &history->steps.items[k];
        const slt_step *before = k > 0 ? step - 1 : &(slt_step){0};
        int points = step->point_count, lowest = k > 0 ? 0 : NO_POINT;
        bool last = k + 1 == history->steps.count;
        require(step->k == k && within(step->rule, 1, 3) && within(step->next_rule, 1, 3) &&
                    (unsigned)step->status <= SLT_NONCONVEX &&
                    (unsigned)step->slater <= SLT_SLATER_FAILS &&
                    within(points, last ? history->points.count : before->point_count,
                           history->points.count + 1) &&
                    within(step->cut_count, last ? history->cuts.count : before->cut_count,
                           history->cuts.count + 1) &&
                    within(step->repeat_count, 0, points + 1) &&
                    within(step->centre, lowest, points) && within(step->point, lowest, points) &&
                    within(step->low_point, NO_POINT, points) &&
                    within(step->next_centre, lowest, points) && step->next_penalty > 0 &&
                    step->next_margin >= 0 && isfinite(step->next_penalty + step->next_margin),
                "step", k);
    }
}

/* The facts that only explain a step. */
static void check_workings(const Model *model, const RunHistory *history)
{
    for (int k = 0; k < history->steps.count; k++) {
        const slt_step *step = &history->steps.items[k];
        bool sound = slt_method_name(step->method) &&
                     (!step->failed_assumption || slt_assumption_text(step->failed_assumption)) &&
                     step->evaluations < INT_MAX / 2;
        for (int i = 0; i < step->binding_count; i++) {
            slt_binding binding = step->bindings[i];
            sound = sound && (unsigned)binding.kind <= SLT_BINDING_BOX &&
                    (unsigned)binding.subproblem <= SLT_OF_LINEAR_PROGRAM &&
                    names_function(model, binding.member.kind, binding.member.side,
                                   binding.member.index) &&
                    within(binding.cut, binding.kind == SLT_BINDING_CUT ? 0 : NOT_SHOWN,
                           step->cut_count);
        }
        require(sound, "step", k);
    }
}

static void check_points(const Model *model, const RunHistory *history)
{
    for (int i = 0; i < history->points.count; i++) {
        const slt_point *point = &history->points.items[i];
        bool sound =
            (unsigned)point->origin <= SLT_FROM_SEARCH &&
            within(point->step, 0, history->steps.count) && within(point->repeat_of, NO_POINT, i) &&
            names_function(model, point->worst.kind, point->worst.side, point->worst.index);
        for (int j = 0; j < model->info.variable_count; j++) {
            sound = sound && isfinite(point->x[j]);
        }
        require(sound, "point", i);
    }
}

static void check_cuts(const Model *model, const RunHistory *history)
{
    for (int i = 0; i < history->cuts.count; i++) {
        const slt_cut *cut = &history->cuts.items[i];
        bool sound = names_function(model, cut->kind, cut->side, cut->function) &&
                     within(cut->point, 0, history->points.count) &&
                     within(cut->added, 0, history->steps.count) && cut->retired >= cut->added &&
                     isfinite(cut->constant) && cut->term_count >= 0;
        for (int t = 0; t < cut->term_count; t++) {
            int after = t > 0 && sound ? cut->terms[t - 1].variable + 1 : 0;
            sound = sound && within(cut->terms[t].variable, after, model->info.variable_count) &&
                    isfinite(cut->terms[t].coefficient) && cut->terms[t].coefficient != 0;
        }
        require(sound, "cut", i);
    }
}

slt_run *run_restore(Pool *parent, const Model *model, const RunHistory *history, Watch *watch)
{
    check_records(history);
    check_workings(model, history);
    check_points(model, history);
    check_cuts(model, history);
    slt_run *run = run_empty(parent, model, settings_checked(&history->settings), true);
    for (int k = 0; k < history->steps.count; k++) {
        history_add_record(run, history->steps.items[k]);
    }
    for (int i = 0; i < history->points.count; i++) {
        take_point(run, history->points.items[i]);
    }
    for (int i = 0; i < history->cuts.count; i++) {
        take_cut(run, history->cuts.items[i], run->info.step_count);
    }
    /* Whatever has to be added or retired belongs to the next step, so the history stays as it is.
     */
    run->now = history->steps.count;
    run_resume(run, (Resumption){0}, watch);
    prove_again(run, run->state.status, watch);
    return run;
}
