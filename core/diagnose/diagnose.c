#include "diagnose/diagnose.h"

#include "diagnose/cause/alternative.h"
#include "diagnose/cause/suspects.h"
#include "diagnose/conflict/conflict.h"
#include "diagnose/findings.h"
#include "diagnose/repair/local_relaxation.h"
#include "diagnose/repair/repair.h"
#include "diagnose/slater.h"
#include "method/solve.h"
#include "model/convexity/convexity.h"

#include <math.h>

/* Rows and columns. Each member of a curved conflict takes a solve of its own. */
enum { SMALL_CURVED_MODEL = 60 };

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

Answer *find_repair(Pool *pool, const Model *model, const Job *job)
{
    Pool *scratch = pool_new(pool);
    Convexity convexity = model_convexity(scratch, model, job->watch);
    bool nonconvex = convexity.witness != NULL;
    pool_free(scratch);
    if (nonconvex) {
        return solve_model(pool, model, job);
    }
    Answer *answer = verdict_for_repair(pool, model, job);
    answer->shown.convexity_proved = convexity.proved;
    if (answer->shown.status == SLT_INFEASIBLE) {
        Diagnosis diagnosis = diagnosis_start(model, answer, job);
        add_repair(&diagnosis);
        add_alternative_repair(&diagnosis, true);
        if (answer->shown.repair) {
            show_repaired_point(answer);
        }
    } else if (answer_is_feasible(answer, job)) {
        add_empty_repair(answer, job->settings.norm);
    }
    return answer;
}

/* Linear constraints are always searched, since only the exact test sees a miss within the
 * tolerance. The search comes first: it is the quicker, and tells the most if the work is stopped.
 */
static Answer *solve_and_search(Pool *pool, const Model *model, const Job *job)
{
    Answer *conflicts =
        model_constraints_linear(model) ? conflicts_of(pool, model, job, true) : NULL;
    Answer *solved = NULL;
    if (conflicts && conflicts->shown.status == SLT_INFEASIBLE) {
        Diagnosis diagnosis = diagnosis_start(model, conflicts, job);
        solved = solve_locally(&diagnosis, pool);
    }
    solved = solved ? solved : solve_model(pool, model, job);
    if (solved->shown.status == SLT_NONCONVEX) {
        if (conflicts) {
            pool_free(conflicts->pool);
        }
        return solved;
    }
    if (!conflicts && (solved->shown.marginal || !answer_is_feasible(solved, job))) {
        conflicts = conflicts_of(pool, model, job, true);
    }
    return conflicts ? combined(solved, conflicts) : solved;
}

Answer *diagnose_model(Pool *pool, const Model *model, const Job *job)
{
    Answer *answer = solve_and_search(pool, model, job);
    Diagnosis diagnosis = diagnosis_start(model, answer, job);
    if (answer->shown.status == SLT_INFEASIBLE) {
        answer->shown.slater = SLT_SLATER_FAILS;
        add_repair(&diagnosis);
        add_suspects(&diagnosis);
        add_alternative_repair(&diagnosis, false);
    } else if (answer_is_feasible(answer, job)) {
        add_slater_analysis(&diagnosis);
    }
    add_findings(answer, model);
    return answer;
}
