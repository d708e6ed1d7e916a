/* A run's verdict as an answer: its point, proofs, duals and warnings. */
#include "certificate/farkas_check.h"
#include "method/run/verdict.h"

#include <math.h>

static Certificate *copy_proof(Answer *answer, const Evidence *evidence, const Proof *proof)
{
    return proof->bound == -INFINITY ? NULL
                                     : answer_keep(answer, evidence->model, &proof->certificate);
}

static const double *answer_point(const Evidence *evidence)
{
    const Candidate *best = evidence_best(evidence);
    return best && !(evidence->ray && evidence_pins_violation(evidence)) ? best->x
                                                                         : evidence->least.x;
}

static void describe_objective(Answer *answer, const Evidence *evidence, const slt_step *record,
                               const double *x)
{
    const Model *model = evidence->model;
    slt_answer *shown = &answer->shown;
    bool unbounded = evidence->ray && evidence_pins_violation(evidence);
    answer_set_point(answer, model, x);
    if (unbounded) {
        shown->ray = COPY(answer->pool, double, evidence->ray, model->info.variable_count);
        if (shown->status == SLT_INFEASIBLE) {
            shown->objective = NAN;
            answer_warn(answer, "the objective is unbounded over the least violating points");
        }
    } else if (isfinite(evidence->objective.bound)) {
        answer->objective_proof = copy_proof(answer, evidence, &evidence->objective);
        answer->allowance = evidence_allowance(evidence);
        double sign = model_objective_sign(model), f = sign * shown->objective;
        /* Over Q0, or a set that is just empty, a bound past the objective says nothing. */
        bool capped = !evidence_feasible(evidence) || evidence_marginal(evidence);
        shown->bound =
            sign * (capped ? fmin(evidence->objective.bound, f) : evidence->objective.bound);
        if (shown->max_violation > 0 && evidence_feasible(evidence) &&
            evidence->objective.bound - f > evidence_gap(evidence, x, f)) {
            answer_warn(answer,
                        "the objective %.9g rests on the feasibility tolerance: the point misses "
                        "by %.2g, and no point that misses nothing does as well",
                        shown->objective, shown->max_violation);
        }
        if (record->finished) {
            shown->duals = duals_of_certificate(answer->pool, model, answer->objective_proof);
        }
    } else if (evidence->appears_unbounded) {
        answer_warn(answer,
                    "the model appears unbounded: the points run away, but no ray proves it");
    }
}

Answer *evidence_answer(Pool *pool, const Evidence *gathered)
{
    Answer *answer = answer_new(pool);
    const double *x = answer_point(gathered);
    const Evidence seen = evidence_seen_from(answer->pool, gathered, x), *evidence = &seen;
    slt_answer *shown = &answer->shown;
    int size = evidence->model->info.variable_count;
    slt_step record = {0};
    evidence_judge(evidence, &record);
    shown->status = record.status;
    shown->equalities_softened = evidence->info->equalities_softened;
    if (evidence->witness) {
        shown->witness = witness_copy(answer->pool, evidence->witness, size);
        return answer;
    }
    if (evidence->doubted) {
        answer_warn(answer,
                    "a cut of %s lies above its own value, so it is not convex or its subgradients "
                    "are wrong, and no bound can be trusted",
                    evidence->doubted);
    }
    if (shown->status == SLT_LIMIT && evidence->nearly_parallel && !evidence_feasible(evidence)) {
        answer_warn(answer, "%s", NEARLY_PARALLEL_WARNING);
    }
    shown->slater = record.slater;
    answer->violation_proof = copy_proof(answer, evidence, &evidence->violation);
    shown->least_violation_bound = record.violation_low;
    if (!x) {
        return answer;
    }
    describe_objective(answer, evidence, &record, x);
    shown->marginal = evidence_marginal(evidence);
    shown->least_violation = evidence_feasible(evidence) && !shown->marginal ? 0
                             : evidence->least.in_m                          ? record.violation_high
                                                                             : NAN;
    if (evidence->slater_holds) {
        shown->slater_point = COPY(answer->pool, double, evidence->least.x, size);
    }
    if (shown->status == SLT_INFEASIBLE && !record.finished) {
        answer_warn(answer, "the model is infeasible, but the point is only the best found so far");
    }
    return answer;
}
