#include "diagnose/conflict/separate.h"

#include "certificate/feasibility.h"
#include "diagnose/conflict/conflict.h"
#include "model/elastic.h"
#include "model/submodel.h"

static Model *rest_of_model(Pool *pool, const Model *model, const slt_answer *shown)
{
    Model *rest = model_without_objective(pool, model);
    for (int c = 0; c < shown->conflict_count; c++) {
        remove_conflict(rest, shown->conflicts[c]);
    }
    return rest;
}

bool add_separate_conflicts(Answer *answer, const Model *model, const Job *job, double work)
{
    Model *rest = rest_of_model(answer->pool, model, &answer->shown);
    double outer_limit = watch_limit_work(job->watch, work);
    bool complete = false;
    const slt_answer *found =
        &linear_conflicts_within(answer->pool, rest, job, work, &complete)->shown;
    bool cut_short = watch_lift_limit(job->watch, outer_limit) || job->watch->stopped;
    pool_free(rest->pool);
    for (int c = 0; found->status == SLT_INFEASIBLE && c < found->conflict_count; c++) {
        if (found->conflicts[c]->irreducible || !cut_short) {
            answer_add_conflict(answer, (Conflict *)found->conflicts[c]);
        }
    }
    for (int w = 0; !cut_short && w < found->warning_count; w++) {
        answer_warn(answer, "%s", found->warnings[w]);
    }
    return complete;
}

bool point_satisfies_rest(const Answer *answer, const Model *model, const Job *job, const double *x)
{
    Model *rest = rest_of_model(answer->pool, model, &answer->shown);
    bool satisfies = point_is_feasible(rest->pool, rest, x, job->settings.feasibility_tolerance);
    pool_free(rest->pool);
    return satisfies;
}
