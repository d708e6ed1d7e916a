/* The order of a diagnosis: the verdict and its conflicts, the repair, suspects,
 * and the least violation. Each starts from the results before it, and is announced when known. */
#include "diagnose/diagnose.h"

#include "diagnose/cause/alternative.h"
#include "diagnose/cause/suspects.h"
#include "diagnose/conflict/conflict.h"
#include "diagnose/conflict/iis.h"
#include "diagnose/conflict/separate.h"
#include "diagnose/findings.h"
#include "diagnose/integer/repair.h"
#include "diagnose/integer/verdict.h"
#include "diagnose/least_violation.h"
#include "diagnose/slater.h"
#include "method/direct/warm_start.h"
#include "method/solve.h"
#include "model/convexity/convexity.h"

#include <math.h>

/* Rows and columns. Each member of a curved conflict takes a solve of its own. */
enum { SMALL_CURVED_MODEL = 60 };
/* What a diagnosis spends on its optional parts (base/watch.h). With this many conflicts, one more
 * tells the user little. */
static const double SEPARATE_CONFLICTS_WORK = 2e8, FURTHER_CONFLICTS_WORK = 1e9,
                    TIE_BREAK_WORK = 1.2e9;
enum { MANY_CONFLICTS = 10 };

static bool is_nonconvex(Pool *pool, const Model *model, const Job *job)
{
    Pool *scratch = pool_new(pool);
    bool nonconvex = model_convexity(scratch, model, job->watch).witness != NULL;
    pool_free(scratch);
    return nonconvex;
}

/* One answer from a solve and a search for conflicts. A conflict is proof, whatever the solve came
 * to; in every other case the solve knows more. */
static Answer *combined(Answer *solved, Answer *conflicts)
{
    if (conflicts->shown.status == SLT_INFEASIBLE && solved->shown.status == SLT_LIMIT) {
        solved->shown.status = SLT_INFEASIBLE;
    } else if (conflicts->shown.status == SLT_INFEASIBLE &&
               solved->shown.status != SLT_INFEASIBLE) {
        /* The solve has a point within the tolerance, so the conflict is a near miss. */
        conflicts->shown.marginal = true;
    }
    answer_absorb(solved, conflicts);
    return solved;
}

static void add_empty_repair(Answer *answer, slt_norm norm)
{
    slt_answer *shown = &answer->shown;
    shown->repair = NEW(answer->pool, slt_repair, 1);
    *shown->repair = (slt_repair){
        .norm = norm,
        .least = true,
        .objective = shown->status == SLT_UNBOUNDED ? NAN : shown->objective,
        .x = shown->x,
    };
}

/* The repaired model's solution takes the place of that of (4), and of all that was about it. */
static void show_repaired_point(Answer *answer)
{
    slt_answer *shown = &answer->shown;
    shown->x = shown->repair->x;
    shown->objective = shown->repair->objective;
    shown->bound = shown->max_violation = NAN;
    shown->duals = NULL;
    answer->objective_proof = NULL;
}

/* The status with its evidence: a conflict, where that comes cheaply. A large model is repaired
 * around its conflicts, so it needs them all. */
static Answer *verdict_for_repair(Pool *pool, const Model *model, const Job *job)
{
    if (!model_constraints_linear(model) &&
        model->info.constraint_count + model->info.variable_count > SMALL_CURVED_MODEL) {
        return solve_model(pool, model, job);
    }
    Answer *answer = conflicts_of(pool, model, job, model_is_large(model));
    if (answer->shown.status == SLT_FEASIBLE || answer->shown.status == SLT_LIMIT) {
        return combined(solve_model(pool, model, job), answer);
    }
    return answer;
}

Answer *find_repair(Pool *pool, const Model *model, const Job *given)
{
    const Job *job =
        &(Job){given->settings, given->watch, .warm_start = warm_start_new(pool, model)};
    Pool *scratch = pool_new(pool);
    Convexity convexity = model_convexity(scratch, model, job->watch);
    bool nonconvex = convexity.witness != NULL;
    pool_free(scratch);
    if (nonconvex) {
        return solve_model(pool, model, job);
    }
    Answer *answer = verdict_for_repair(pool, model, job);
    answer->shown.convexity_proved = convexity.proved;
    answer = respect_integers(pool, model, job, answer, NEED_ALL_CONFLICTS);
    if (answer->shown.status == SLT_INFEASIBLE) {
        Diagnosis diagnosis = diagnosis_start(model, answer, job);
        add_repair_with_integers(&diagnosis);
        add_alternative_repair(&diagnosis, true);
        if (answer->shown.repair) {
            show_repaired_point(answer);
        }
    } else if (answer_is_feasible(answer, job)) {
        add_empty_repair(answer, job->settings.norm);
    }
    return answer;
}

/* What is left to do after the verdict. */
typedef struct Pending {
    bool conflicts, least_violation;
} Pending;

/* Linear constraints are searched before any solve: that is the quicker, and only the exact test
 * sees a miss within the tolerance. */
static Answer *verdict_for_diagnosis(Pool *pool, const Model *model, const Job *job,
                                     Pending *pending)
{
    bool complete = false;
    Answer *conflicts =
        model_constraints_linear(model) && !is_nonconvex(pool, model, job)
            ? linear_conflicts_within(pool, model, job, SEPARATE_CONFLICTS_WORK, &complete)
            : NULL;
    if (conflicts && conflicts->shown.status == SLT_INFEASIBLE) {
        *pending = (Pending){.conflicts = !complete, .least_violation = true};
        return conflicts;
    }
    /* Only a repair has a use for this solve's basis. */
    Job solving = *job;
    solving.warm_start = conflicts ? NULL : job->warm_start;
    Answer *answer = solve_model(pool, model, &solving);
    if (!conflicts && answer->shown.status != SLT_NONCONVEX &&
        (answer->shown.marginal || !answer_is_feasible(answer, job))) {
        if (answer->shown.status == SLT_INFEASIBLE) {
            answer_announce(answer, job->watch, SEARCH_STAGE);
        }
        conflicts = conflicts_of(pool, model, job, true);
    }
    return conflicts ? combined(answer, conflicts) : answer;
}

/* The repair's point often shows that there are no more conflicts, which spares a solve. If it
 * does not, the search goes on, for longer if the repair took long. */
static void settle_other_conflicts(const Diagnosis *diagnosis, double repair_work)
{
    Answer *answer = diagnosis->answer;
    const Model *model = diagnosis->model;
    const Job *job = &diagnosis->job;
    const slt_repair *repair = answer->shown.repair;
    bool complete = repair && point_satisfies_rest(answer, model, job, repair->x);
    if (!complete && answer->shown.conflict_count < MANY_CONFLICTS) {
        complete = add_separate_conflicts(answer, model, job, FURTHER_CONFLICTS_WORK + repair_work);
    }
    if (!complete) {
        answer_warn(answer, "there may be more conflicts: the search for them %s",
                    job->watch->stopped ? "was stopped"
                                        : "met its limit; `conflict --all` has none");
    }
}

Answer *diagnose_model(Pool *pool, const Model *model, const Job *given)
{
    const Job *job =
        &(Job){given->settings, given->watch, .warm_start = warm_start_new(pool, model)};
    Pending pending = {0};
    Answer *answer = verdict_for_diagnosis(pool, model, job, &pending);
    answer = respect_integers(pool, model, job, answer, NEED_OPTIMUM | NEED_ALL_CONFLICTS);
    Diagnosis diagnosis = diagnosis_start(model, answer, job);
    double tie_break_work = TIE_BREAK_WORK;
    diagnosis.tie_break_work = model_is_sizeable(model) ? &tie_break_work : NULL;
    if (answer->shown.status == SLT_INFEASIBLE) {
        answer->shown.slater = SLT_SLATER_FAILS;
        answer_announce(answer, job->watch, "repairing");
        double work_before = job->watch->work;
        add_repair_with_integers(&diagnosis);
        if (pending.conflicts) {
            settle_other_conflicts(&diagnosis, job->watch->work - work_before);
        }
        add_suspects(&diagnosis);
        add_alternative_repair(&diagnosis, false);
        answer_announce(answer, job->watch, "finding the least violation");
        if (pending.least_violation) {
            add_least_violation(&diagnosis, job);
        }
    } else if (answer_is_feasible(answer, job) && !answer->shown.integer_optimised) {
        add_slater_analysis(&diagnosis);
    }
    add_findings(answer, model);
    job->watch->known = NULL;
    return answer;
}
