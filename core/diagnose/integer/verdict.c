#include "diagnose/integer/verdict.h"

#include "certificate/point.h"
#include "diagnose/conflict/conflict.h"
#include "diagnose/integer/cases.h"
#include "diagnose/integer/filter.h"
#include "method/integer_search.h"
#include "method/solve.h"
#include "model/integer.h"
#include "model/submodel.h"

/* All further conflicts together get this much work. */
static const double FURTHER_WORK = USUAL_WORK / 2;

Conflict *proved_integer_conflict(Answer *answer, const Model *model, IntList rows, const Job *job)
{
    double limit = work_cap_by_default(job, 2 * USUAL_WORK);
    Conflict *conflict = integer_iis(answer->pool, model, rows, job);
    watch_lift_limit(job->watch, limit);
    prove_by_cases(answer->pool, model, &conflict->shown, job);
    if (!conflict->shown.irreducible) {
        answer_warn(answer,
                    "the search ended before an integer conflict was proved irreducible, so it "
                    "may have members that it does not need; --time-limit allows it longer");
    }
    return conflict;
}

static void find_the_others(Answer *answer, const Model *model, const Job *job, const double *hint)
{
    Pool *scratch = pool_new(answer->pool);
    Model *rest = model_without_objective(scratch, model);
    double limit = work_cap_by_default(job, FURTHER_WORK);
    IntegerResult result;
    do {
        remove_conflict(rest, answer->shown.conflicts[answer->shown.conflict_count - 1]);
        result = integer_search(scratch, rest, (IntegerGoal){.hint = hint}, job);
        if (result.outcome == OUTCOME_INFEASIBLE) {
            answer_add_conflict(answer, proved_integer_conflict(answer, rest, result.core, job));
        }
    } while (result.outcome == OUTCOME_INFEASIBLE && !work_is_over(job->watch));
    watch_lift_limit(job->watch, limit);
    if (!result.x) {
        answer_warn(answer,
                    "the rest of the model was not shown to have an integer point, so there "
                    "may be more conflicts");
    }
    pool_free(scratch);
}

/* An answer with nothing of the relaxation's but its account of the work and the convexity. */
static Answer *successor(Pool *pool, const Answer *relaxed)
{
    Answer *answer = answer_new(pool);
    answer->shown.method = relaxed->shown.method;
    answer->shown.convexity_proved = relaxed->shown.convexity_proved;
    answer->shown.iterations = relaxed->shown.iterations;
    answer->shown.evaluations = relaxed->shown.evaluations;
    answer->shown.integer_objective = NAN;
    return answer;
}

static void set_integer_point(Answer *answer, const Model *model, const double *x)
{
    slt_answer *shown = &answer->shown;
    shown->integer_status = x ? SLT_INTEGER_FEASIBLE : SLT_INTEGER_UNKNOWN;
    shown->integer_x = x ? COPY(answer->pool, double, x, model->info.variable_count) : NULL;
    shown->integer_objective = x ? point_check(answer->pool, model, x).objective : NAN;
}

/* With rational data, a ray of the relaxation holds integer points without end (Meyer, 1974). */
static const double *ray_from(Pool *pool, const Model *model, const double *x, const Job *job)
{
    Model *chosen = model_with_choices(pool, model, x);
    const slt_answer *solved = &solve_model(pool, chosen, job)->shown;
    return solved->status == SLT_UNBOUNDED && ray_proves_unbounded(pool, chosen, x, solved->ray)
               ? solved->ray
               : NULL;
}

static Answer *optimised(Pool *pool, const Model *model, const Job *job, const Answer *relaxed,
                         IntegerResult result)
{
    Answer *answer = successor(pool, relaxed);
    slt_answer *shown = &answer->shown;
    shown->integer_optimised = true;
    set_integer_point(answer, model, result.x);
    double sign = model_objective_sign(model);
    double bound = fmax(result.bound, sign * relaxed->shown.bound);
    if (result.x) {
        answer_set_point(answer, model, result.x);
        bound = fmin(bound, result.objective);
    }
    shown->bound = isfinite(bound) ? sign * bound + 0.0 : NAN;
    Pool *scratch = pool_new(pool);
    GapRule rule = {scratch, model, .tolerance = job->settings.tolerance};
    bool optimal =
        result.outcome == OUTCOME_OPTIMAL &&
        (model->info.sense == SLT_NO_OBJECTIVE ||
         integer_gap_is_closed(&rule, &job->settings, result.x, result.objective, bound));
    shown->status = optimal ? SLT_OPTIMAL : SLT_LIMIT;
    if (result.outcome == OUTCOME_UNBOUNDED) {
        const double *ray = ray_from(scratch, model, result.x, job);
        shown->ray = ray ? COPY(answer->pool, double, ray, model->info.variable_count) : NULL;
        shown->status = ray ? SLT_UNBOUNDED : SLT_LIMIT;
    }
    pool_free(scratch);
    return answer;
}

static Answer *refuted(Pool *pool, const Model *model, const Job *job, const Answer *relaxed,
                       IntList core, int needs)
{
    Answer *answer = successor(pool, relaxed);
    answer->shown.status = SLT_INFEASIBLE;
    answer->shown.integer_status = SLT_INTEGER_INFEASIBLE;
    answer_add_conflict(answer, proved_integer_conflict(answer, model, core, job));
    if (needs & NEED_ALL_CONFLICTS) {
        find_the_others(answer, model, job, relaxed->shown.x);
    }
    return answer;
}

static void warn_of_relaxation(Answer *answer)
{
    if (answer->shown.status != SLT_INFEASIBLE && answer->shown.status != SLT_NONCONVEX) {
        answer_warn(answer,
                    "integer restrictions are relaxed. The integer model may still be infeasible, "
                    "and this optimum is only a bound on its optimum");
    }
}

Answer *respect_integers(Pool *pool, const Model *model, const Job *job, Answer *relaxed, int needs)
{
    slt_answer *shown = &relaxed->shown;
    if (!slt_model_has_integers(model)) {
        return relaxed;
    }
    if (job->settings.integers == SLT_RELAX_INTEGERS) {
        warn_of_relaxation(relaxed);
        return relaxed;
    }
    if (shown->status == SLT_INFEASIBLE || shown->status == SLT_NONCONVEX) {
        shown->integer_status =
            shown->status == SLT_INFEASIBLE ? SLT_INTEGER_INFEASIBLE : SLT_INTEGER_UNKNOWN;
        return relaxed;
    }
    Job inner = *job;
    inner.settings.integers = SLT_RELAX_INTEGERS;
    bool optimise = (needs & NEED_OPTIMUM) && job->settings.integers == SLT_OPTIMISE_INTEGERS;
    Pool *scratch = pool_new(pool);
    double limit = work_cap_by_default(job, optimise ? INFINITY : USUAL_WORK);
    IntegerResult result =
        integer_search(scratch, model, (IntegerGoal){optimise, true, shown->x}, &inner);
    bool limited = watch_lift_limit(job->watch, limit);
    Answer *answer = relaxed;
    if (result.outcome == OUTCOME_INFEASIBLE) {
        answer = refuted(pool, model, &inner, relaxed, result.core, needs);
    } else if (optimise) {
        answer = optimised(pool, model, &inner, relaxed, result);
    } else {
        set_integer_point(answer, model, result.x);
        if (result.x && shown->status == SLT_FEASIBLE) {
            answer_set_point(answer, model, result.x);
        }
    }
    if (answer->shown.integer_status == SLT_INTEGER_UNKNOWN && !job->watch->stopped) {
        answer_warn(answer,
                    "the search found neither an integer point nor a proof that there is none%s",
                    limited ? "; --time-limit allows it longer" : "");
    }
    pool_free(scratch);
    if (answer != relaxed) {
        pool_free(relaxed->pool);
    }
    return answer;
}
