#include "diagnose/least_violation.h"

#include "diagnose/repair/local_relaxation.h"
#include "method/direct/direct.h"
#include "method/solve.h"

#include <math.h>

static Answer *least_violating(const Diagnosis *diagnosis, const Job *job)
{
    const Model *model = diagnosis->model;
    Answer *answer = diagnosis->answer;
    Answer *solved = solve_locally(diagnosis, answer->pool);
    if (!solved && diagnosis->tie_break_work && !model->objective.curved) {
        solved = solve_infeasible_directly(answer->pool, model, job, answer->shown.conflicts[0],
                                           *diagnosis->tie_break_work);
    }
    if (solved) {
        return solved;
    }
    solved = solve_model(answer->pool, model, job);
    answer->shown.convexity_proved = solved->shown.convexity_proved;
    return solved;
}

void add_least_violation(const Diagnosis *diagnosis, const Job *job)
{
    Answer *answer = diagnosis->answer;
    slt_answer *shown = &answer->shown;
    Answer *solved = least_violating(diagnosis, job);
    const slt_answer *found = &solved->shown;
    /* The conflict is the verdict, whatever the solve came to. */
    if (found->status != SLT_INFEASIBLE && found->status != SLT_LIMIT) {
        return;
    }
    /* A repair with integers may have had to soften more than the relaxation needs. */
    if (shown->equalities_softened && !found->equalities_softened) {
        return;
    }
    shown->method = found->method;
    shown->equalities_softened = found->equalities_softened;
    shown->x = found->x;
    shown->objective = found->objective;
    shown->bound = found->bound;
    shown->duals = found->duals;
    shown->max_violation = found->max_violation;
    shown->least_violation = found->least_violation;
    shown->least_violation_bound = found->least_violation_bound;
    answer->objective_proof = solved->objective_proof;
    answer->allowance = solved->allowance;
    answer->violation_proof = solved->violation_proof;
    answer_absorb(answer, solved);
    if (diagnosis->tie_break_work && isfinite(shown->objective) && !answer->objective_proof &&
        !job->watch->stopped) {
        answer_warn(answer, "choosing the best of the least violating points met its limit; "
                            "`solve` has none");
    }
}
