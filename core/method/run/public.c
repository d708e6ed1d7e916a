/* The public calls on a run. */
#include "base/guard.h"
#include "method/run/restore.h"
#include "method/run/run.h"

slt_run *run_for_caller(slt_run *run)
{
    model_retain(run->pool, run->given);
    pool_adopt(NULL, run->pool);
    return run;
}

slt_run *slt_run_new(const slt_model *model, const slt_settings *settings, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model) {
        fail(SLT_ERROR_ARGUMENT, "a run needs a model");
    }
    Watch watch;
    Job job = job_start(settings, &watch);
    slt_run *run = run_begin(guard.scratch, model, &job, (RunOptions){.shown = true});
    if (watch.stopped) {
        watch_check(&watch, "starting the run");
    }
    run->seconds = watch_seconds(&watch);
    run_for_caller(run);
    guard_leave(&guard);
    return run;
}

bool slt_run_step(slt_run *run, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    if (!run) {
        fail(SLT_ERROR_ARGUMENT, "there is no run to step");
    }
    if (!run->info.can_step) {
        fail(SLT_ERROR_ARGUMENT, "no step can be taken: %s",
             run->obstacle ? run->obstacle : "the model is not convex");
    }
    Watch watch;
    job_start(&run->info.settings, &watch);
    if (!run_advance(run, &watch)) {
        fail(SLT_ERROR_INTERRUPTED, "stopped during step %d", run->info.step_count + 1);
    }
    run->seconds += watch_seconds(&watch);
    guard_leave(&guard);
    return true;
}

slt_answer *slt_run_answer(const slt_run *run, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!run) {
        fail(SLT_ERROR_ARGUMENT, "there is no run to answer from");
    }
    Answer *answer = run_answer(guard.scratch, run);
    pool_adopt(NULL, answer->pool);
    guard_leave(&guard);
    return &answer->shown;
}

void slt_run_free(slt_run *run)
{
    if (run) {
        pool_free(run->pool);
    }
}

const slt_run_info *slt_run_about(const slt_run *run)
{
    return &run->info;
}

const slt_step *slt_run_record(const slt_run *run, int k)
{
    return k >= 0 && k <= run->info.step_count ? run->steps.items[k] : NULL;
}

const slt_point *slt_run_point(const slt_run *run, int index)
{
    int count = run->steps.items[run->info.step_count]->point_count;
    return index >= 0 && index < count ? run->points.items[index] : NULL;
}

const slt_cut *slt_run_cut(const slt_run *run, int index)
{
    int count = run->steps.items[run->info.step_count]->cut_count;
    return index >= 0 && index < count ? run->cuts.items[index] : NULL;
}
