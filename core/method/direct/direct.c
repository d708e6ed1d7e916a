/* A solver's tolerances are absolute. So an attempt that proves no verdict is made again: first in
 * the units that the model's numbers suggest, and then in those of the last point. */
#include "method/direct/direct.h"

#include "certificate/farkas_check.h"
#include "method/direct/attempt.h"

#include <math.h>

enum { MOST_SCALED_ATTEMPTS = 4, MOST_NONZEROS_ON_CHANCE = 20000 };

static bool stopped(const Direct *direct)
{
    return watch_stopped(direct->job->watch, "solving");
}

static bool needs_another_attempt(const Direct *best)
{
    return attempt_completeness(best) < LEAST_VIOLATION_KNOWN && !stopped(best);
}

/* Learns from an attempt. False if the next would be much the same. */
static bool rescale(Scaling *scaling, const Direct *last, double violation_before)
{
    const slt_answer *shown = &last->answer->shown;
    bool scaled = last->scaling != NULL;
    if (isfinite(last->violation.value)) {
        scaling->violation = fmax(scaling->violation, last->violation.value);
    }
    if (!shown->x || shown->status == SLT_INFEASIBLE) {
        return !scaled || scaling->violation > 2 * violation_before;
    }
    /* A point that was found in the user's units may be far off, so its variables tell nothing. */
    MissList misses =
        point_misses(last->pool, last->model, shown->x, last->job->settings.feasibility_tolerance);
    if (misses.count == 0 && !last->answer->objective_proof) {
        /* Only the duals failed, which other units seldom cure. */
        return !scaled && last->model->nonzero_count <= MOST_NONZEROS_ON_CHANCE;
    }
    scaling_magnify(scaling, misses, shown->x, scaled);
    if (scaled && misses.count == 0) {
        scaling->objective_cap =
            allowed_gap_at(last->gap, shown->x, shown->objective) / last->gap->tolerance;
    }
    return true;
}

/* Leaves the most complete attempt in `best`. `fresh` is one that has not begun. */
static void attempt_in_better_units(Direct *best, Direct fresh)
{
    Scaling *scaling = NEW(fresh.pool, Scaling, 1);
    *scaling = scaling_new(fresh.pool, fresh.model);
    Direct last = *best;
    long iterations = best->answer->shown.iterations;
    bool nearly_parallel = best->nearly_parallel;
    double violation = 0;
    for (int k = 1; k <= MOST_SCALED_ATTEMPTS && needs_another_attempt(best) &&
                    rescale(scaling, &last, violation);
         k++) {
        violation = scaling->violation;
        fresh.scaling = scaling;
        fresh.tightening = last.tightening;
        fresh.last = k == MOST_SCALED_ATTEMPTS;
        fresh.answer = answer_new(fresh.pool);
        last = fresh;
        attempt_solve(&last);
        iterations += last.answer->shown.iterations;
        nearly_parallel = nearly_parallel || last.nearly_parallel;
        /* Of two that are as complete, the first is kept unless it has no point. */
        if (attempt_completeness(&last) + !best->answer->shown.x > attempt_completeness(best)) {
            *best = last;
        }
    }
    best->answer->shown.iterations = iterations;
    best->nearly_parallel = nearly_parallel;
}

static bool take_objective(Direct *direct)
{
    const Model *model = direct->model;
    direct->squares =
        function_squares(direct->pool, &model->objective, model_objective_sign(model));
    return function_as_quadratic(direct->pool, &direct->squares.rest, &direct->objective);
}

/* The conflict may be NULL. */
static Answer *solve_in_attempts(Pool *pool, const Model *model, const Job *job,
                                 const slt_conflict *conflict, double tie_break_work)
{
    Pool *scratch = pool_new(pool);
    GapRule gap = {scratch, model, .tolerance = job->settings.tolerance};
    Direct direct = {scratch,
                     model,
                     job,
                     &gap,
                     .warm_start = job->warm_start,
                     .tightening = 1,
                     .conflict = conflict,
                     .tie_break_work = tie_break_work,
                     .answer = answer_new(scratch)};
    if (!model_constraints_linear(model) || !take_objective(&direct)) {
        pool_free(scratch);
        return NULL;
    }
    const Direct fresh = direct;
    attempt_solve(&direct);
    if (needs_another_attempt(&direct)) {
        attempt_in_better_units(&direct, fresh);
    }
    Answer *answer = direct.answer;
    if (attempt_completeness(&direct) == VERDICT && !isnan(answer->shown.least_violation)) {
        answer->shown.least_violation = NAN;
        answer_warn(answer, "the model is infeasible, but the point is only the best found so far");
    }
    bool finished =
        answer->shown.status != SLT_LIMIT && (answer->shown.ray || answer->objective_proof);
    answer->shown.interrupted = !finished && stopped(&direct);
    if (answer->shown.status == SLT_LIMIT && !answer->shown.interrupted) {
        answer_warn(answer, "%s",
                    direct.nearly_parallel
                        ? NEARLY_PARALLEL_WARNING
                        : "the solvers could not prove an answer to the tolerances; the model may "
                          "be badly scaled");
    }
    pool_adopt(pool, answer->pool);
    pool_free(scratch);
    return answer;
}

Answer *solve_directly(Pool *pool, const Model *model, const Job *job)
{
    return solve_in_attempts(pool, model, job, NULL, INFINITY);
}

Answer *solve_infeasible_directly(Pool *pool, const Model *model, const Job *job,
                                  const slt_conflict *conflict, double tie_break_work)
{
    return solve_in_attempts(pool, model, job, conflict, tie_break_work);
}
