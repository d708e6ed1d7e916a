/* The public calls that take a model and give an answer. */
#include "answer/prices.h"
#include "base/guard.h"
#include "base/tasks.h"
#include "base/text/text.h"
#include "diagnose/conflict/conflict.h"
#include "diagnose/diagnose.h"
#include "diagnose/domain_conflict.h"
#include "diagnose/integer/verdict.h"
#include "diagnose/nonconvex.h"
#include "method/as_written.h"
#include "method/solve.h"
#include "model/expression/structure.h"

#include <math.h>

typedef Answer *(*Analysis)(Pool *pool, const Model *model, const Job *job);

/* A model that is not convex may be so but for rounded data, or be infeasible all the same. */
static Answer *help_with_nonconvex(Analysis analysis, Pool *pool, const Model *model,
                                   const Job *job, Answer *refusal)
{
    NearestConvex nearest = nearest_convex_model(pool, model);
    if (nearest.count > 0) {
        refusal = analysis(pool, nearest.model, job);
        if (refusal->shown.status != SLT_NONCONVEX) {
            answer_for_nearest(refusal, &nearest);
            return refusal;
        }
    }
    const char *name = model_function_name(model, refusal->shown.witness->function);
    Answer *convex = find_convex_conflicts(pool, nearest.model, job);
    if (convex->shown.status == SLT_INFEASIBLE) {
        answer_warn(convex,
                    "'%s' is not convex, but the convex constraints conflict without its help; no "
                    "least violation or repair is worked out for such a model",
                    name);
        answer_for_nearest(convex, &nearest);
        return convex;
    }
    explain_nonconvexity(refusal, model);
    return refusal;
}

static Answer *run_analysis(Analysis analysis, Pool *pool, const Model *model, const Job *job)
{
    Answer *answer = analysis(pool, model, job);
    if (answer->shown.status == SLT_NONCONVEX) {
        answer = help_with_nonconvex(analysis, pool, model, job, answer);
    }
    /* A search for conflicts ignores the objective, but not that it has no value. */
    bool undefined = answer->shown.status == SLT_FEASIBLE && isnan(answer->shown.objective);
    if ((answer->shown.status == SLT_LIMIT || undefined) && !job->watch->stopped) {
        Answer *outside = find_domain_conflicts(
            pool, model, job, analysis == find_repair || analysis == diagnose_model);
        answer = outside ? outside : answer;
    }
    answer->shown.seconds = watch_seconds(job->watch);
    answer->shown.interrupted |= job->watch->stopped;
    return answer;
}

static slt_answer *analyse(Analysis analysis, const Model *model, const slt_settings *settings,
                           slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model) {
        fail(SLT_ERROR_ARGUMENT, "no model was given");
    }
    Watch watch;
    Job job = job_start(settings, &watch);
    Answer *answer = run_analysis(analysis, guard.scratch, model, &job);
    add_prices(answer, model, &job);
    answer->shown.seconds = watch_seconds(&watch);
    pool_adopt(NULL, answer->pool);
    guard_leave(&guard);
    return &answer->shown;
}

/* If the hard constraints conflict there is no least violating point, so give that conflict. */
static Answer *solve_and_explain(Pool *pool, const Model *model, const Job *job)
{
    Answer *answer =
        respect_integers(pool, model, job, solve_model(pool, model, job), NEED_OPTIMUM);
    const slt_answer *shown = &answer->shown;
    if (shown->status != SLT_INFEASIBLE || shown->x || shown->conflict_count > 0) {
        return answer;
    }
    Answer *found = find_hard_conflict(answer->pool, model, job);
    if (found->shown.conflict_count > 0) {
        answer_add_conflict(answer, (Conflict *)found->shown.conflicts[0]);
        answer_warn(answer, "the hard constraints and bounds contradict each other, so no point "
                            "is least violating; mark a member of the conflict soft to get one");
    }
    return answer;
}

static Answer *conflicts_with_integers(Pool *pool, const Model *model, const Job *job)
{
    return respect_integers(pool, model, job, find_conflicts(pool, model, job),
                            job->settings.all_conflicts ? NEED_ALL_CONFLICTS : 0);
}

slt_answer *slt_solve(const slt_model *model, const slt_settings *settings, slt_error *error)
{
    return analyse(solve_and_explain, model, settings, error);
}

typedef struct SolveBatch {
    const Model *const *models;
    slt_settings settings;
    Answer **answers;
} SolveBatch;

static void solve_one(void *context, int index, Pool *pool, Watch *watch)
{
    SolveBatch *batch = context;
    batch->answers[index] = run_analysis(solve_and_explain, pool, batch->models[index],
                                         &(Job){batch->settings, .watch = watch});
}

bool slt_solve_all(const slt_model *const *models, int count, const slt_settings *settings,
                   slt_answer **answers, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    if (!models || !answers || count < 0) {
        fail(SLT_ERROR_ARGUMENT, "no list of models, or no room for their answers, was given");
    }
    Watch watch;
    SolveBatch batch = {models, job_start(settings, &watch).settings,
                        NEW(guard.scratch, Answer *, count)};
    for (int k = 0; k < count; k++) {
        if (!models[k]) {
            fail(SLT_ERROR_ARGUMENT, "model %d of the list is missing", k);
        }
        watch.threads = model_has_oracle(models[k]) ? 1 : watch.threads;
    }
    run_tasks(guard.scratch, &watch, "solving", count, solve_one, &batch);
    for (int k = 0; k < count; k++) {
        pool_adopt(NULL, batch.answers[k]->pool);
        answers[k] = &batch.answers[k]->shown;
    }
    guard_leave(&guard);
    return true;
}

slt_answer *slt_find_conflicts(const slt_model *model, const slt_settings *settings,
                               slt_error *error)
{
    return analyse(conflicts_with_integers, model, settings, error);
}

slt_answer *slt_find_repair(const slt_model *model, const slt_settings *settings, slt_error *error)
{
    return analyse(find_repair, model, settings, error);
}

slt_answer *slt_diagnose(const slt_model *model, const slt_settings *settings, slt_error *error)
{
    return analyse(diagnose_model, model, settings, error);
}
