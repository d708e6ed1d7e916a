#include "diagnose/context.h"

#include "diagnose/conflict/conflict.h"
#include "method/solve.h"
#include "solver/simplex/simplex.h"

/* Nonzeros at which a hard solve can take seconds. */
enum { SIZEABLE_MODEL = 20000 };
/* What a solve takes for each nonzero beyond the work that solvers count: presolve and checks. */
static const double OVERHEAD_WORK = 1500;

Diagnosis diagnosis_start(const Model *model, Answer *answer, const Job *job)
{
    Diagnosis diagnosis = {model, answer, *job, NULL};
    /* The classic method is for showing the user's own model, and too slow for these. */
    diagnosis.job.settings.method = SLT_AUTOMATIC;
    return diagnosis;
}

static Answer *count_work(Answer *answer, Answer *part)
{
    answer->shown.iterations += part->shown.iterations;
    answer->shown.evaluations += part->shown.evaluations;
    return part;
}

Answer *diagnosis_solve(const Diagnosis *diagnosis, Pool *pool, const Model *model)
{
    return count_work(diagnosis->answer, solve_model(pool, model, &diagnosis->job));
}

Answer *diagnosis_conflicts(const Diagnosis *diagnosis, Pool *pool, const Model *model, bool all)
{
    return count_work(diagnosis->answer, conflicts_of(pool, model, &diagnosis->job, all));
}

Answer *diagnosis_break_tie(const Diagnosis *diagnosis, Pool *pool, const Model *model)
{
    double *left = diagnosis->tie_break_work;
    if (!left) {
        return diagnosis_solve(diagnosis, pool, model);
    }
    double overhead = OVERHEAD_WORK * (double)model->nonzero_count;
    if (overhead > *left) {
        *left = 0;
        return NULL;
    }
    Watch *watch = diagnosis->job.watch;
    double before = watch->work;
    double outer_limit = watch_limit_work(watch, *left);
    Answer *solved = diagnosis_solve(diagnosis, pool, model);
    bool met = watch_lift_limit(watch, outer_limit);
    /* The next one would take about as long. */
    double used = watch->work - before + overhead;
    *left = *left - used > used ? *left - used : 0;
    return met && solved->shown.status == SLT_LIMIT ? NULL : solved;
}

void answer_announce(Answer *answer, Watch *watch, const char *stage)
{
    /* A copy, since the answer's lists move as they grow. */
    slt_answer *known = COPY(answer->pool, slt_answer, &answer->shown, 1);
    known->conflicts = COPY(answer->pool, slt_conflict *, known->conflicts, known->conflict_count);
    known->warnings = COPY(answer->pool, const char *, known->warnings, known->warning_count);
    watch_announce(watch, known, stage);
}

bool diagnosis_stopped(const Diagnosis *diagnosis, const char *stage)
{
    return watch_stopped(diagnosis->job.watch, stage);
}

bool model_is_large(const Model *model)
{
    return !suits_simplex(model->info.constraint_count, model->nonzero_count);
}

bool model_is_sizeable(const Model *model)
{
    return model->nonzero_count > SIZEABLE_MODEL;
}

bool answer_is_feasible(const Answer *answer, const Job *job)
{
    const slt_answer *shown = &answer->shown;
    if (shown->status == SLT_LIMIT) {
        return shown->x && shown->max_violation <= job->settings.feasibility_tolerance;
    }
    return shown->x && shown->status != SLT_INFEASIBLE && shown->status != SLT_NONCONVEX;
}

void answer_absorb(Answer *answer, Answer *other)
{
    pool_adopt(answer->pool, other->pool);
    count_work(answer, other);
    if (other->shown.conflict_count > 0) {
        answer->shown.conflict_count = 0;
    }
    for (int c = 0; c < other->shown.conflict_count; c++) {
        answer_add_conflict(answer, (Conflict *)other->shown.conflicts[c]);
    }
    for (int w = 0; w < other->shown.warning_count; w++) {
        answer_warn(answer, "%s", other->shown.warnings[w]);
    }
    answer->shown.marginal =
        answer->shown.status != SLT_INFEASIBLE && (answer->shown.marginal || other->shown.marginal);
}
