/* Linear and convex quadratic models. First the model as it stands, since most are feasible; else
 * the least violation t0, and then the objective over the points that attain it. The verdicts:
 * - feasible: every violation - rounding <= feasibility tolerance
 * - infeasible: no such point is found, and the bound on φ > feasibility tolerance
 * - optimal: feasible, and f - bound on f <= allowed_gap(f)
 * - unbounded: feasible, and ray_proves_unbounded() */
#include "method/direct/direct.h"

#include "certificate/farkas_check.h"
#include "certificate/point.h"
#include "method/direct/formulation.h"
#include "solver/solve.h"

#include <math.h>

/* Q0 has no interior, and rounding can leave it empty. Then the constraints' sides move out by
 * these shares of the feasibility tolerance. The duals still prove a bound for the sides as they
 * were. */
static const double WIDENINGS[] = {0, 1e-2, 0.5};
/* A least violation near the tolerance is found again, with the tolerance cut to this share. */
static const double CLOSER_LOOK = 1e-3;

typedef struct Direct {
    Pool *pool;
    const Model *model;
    const Job *job;
    Quadratic objective;
    Softness softness;
    bool far_from_feasible; /* a ray shows that no point is within the tolerance */
    bool nearly_parallel;   /* a proof of infeasibility has failed in exact arithmetic */
    Answer *answer;
} Direct;

static double tolerance(const Direct *direct)
{
    return direct->job->settings.feasibility_tolerance;
}

static bool stopped(const Direct *direct)
{
    return watch_stopped(direct->job->watch, "solving");
}

static Solution solve(Direct *direct, const Formulation *formulation, double feasibility_tolerance)
{
    Solution solution = program_solve(direct->pool, &formulation->program, feasibility_tolerance,
                                      direct->job->watch);
    direct->answer->shown.iterations += solution.iterations;
    return solution;
}

static bool is_feasible(const Direct *direct, const double *x)
{
    if (!x) {
        return false;
    }
    PointCheck check = point_check(direct->pool, direct->model, x);
    return check.defined && check.sure_violation <= tolerance(direct);
}

static bool keeps_hard_sides(const Direct *direct, const double *x)
{
    bool softened = direct->answer->shown.equalities_softened;
    return x && point_check(direct->pool, direct->model, x).hard_violation[softened] <=
                    tolerance(direct);
}

/* ---- The objective ---- */

/* Records the optimum over the widened sides. True if its bound closes the gap. */
static bool record_optimum(Direct *direct, const Formulation *formulation, Solution solution,
                           double allowance)
{
    const Model *model = direct->model;
    Answer *answer = direct->answer;
    slt_answer *shown = &answer->shown;
    double sign = model_objective_sign(model);
    answer_set_point(answer, model, solution.x);
    Certificate proof = certificate_of_duals(direct->pool, formulation, solution.row_duals);
    if (model->objective.curved) {
        PUSH(direct->pool, proof.cuts,
             (ProofCut){SLT_OBJECTIVE, sign > 0 ? SLT_UPPER : SLT_LOWER, WHOLE_FUNCTION,
                        WHOLE_FUNCTION, solution.x, 1});
    }
    double f = sign * shown->objective;
    double bound = certificate_objective_bound(direct->pool, model, &proof,
                                               shown->equalities_softened, allowance, solution.x);
    if (!isfinite(bound)) {
        return false;
    }
    answer->objective_proof = answer_keep(direct->answer, direct->model, &proof);
    answer->allowance = allowance;
    shown->bound = sign * fmin(bound, f);
    shown->duals = NEW(answer->pool, double, model->info.constraint_count);
    for (int i = 0; i < model->info.constraint_count; i++) {
        shown->duals[i] = solution.row_duals[i] != 0 ? sign * solution.row_duals[i] : 0;
    }
    return f - bound <= allowed_gap(direct->job->settings.tolerance, f);
}

/* The verdict on a model that has a point within the tolerance. */
static void judge_feasible(Direct *direct, const Formulation *formulation, Solution solution,
                           double allowance)
{
    Answer *answer = direct->answer;
    if (solution.outcome == OUTCOME_OPTIMAL) {
        if (record_optimum(direct, formulation, solution, allowance)) {
            answer->shown.status = SLT_OPTIMAL;
        }
        return;
    }
    answer_set_point(answer, direct->model, solution.x);
    if (solution.outcome == OUTCOME_UNBOUNDED &&
        ray_proves_unbounded(direct->pool, direct->model, solution.x, solution.ray)) {
        answer->shown.status = SLT_UNBOUNDED;
        answer->shown.ray =
            COPY(answer->pool, double, solution.ray, direct->model->info.variable_count);
    }
}

/* The second half of (4), for a model that misses feasibility by `least`. */
static void solve_over_least_violating(Direct *direct, double least)
{
    Answer *answer = direct->answer;
    bool infeasible = answer->shown.status == SLT_INFEASIBLE;
    /* A marginal model's point has to stay within the tolerance. */
    double room = infeasible ? tolerance(direct)
                             : fmax(tolerance(direct) - least, CLOSER_LOOK * tolerance(direct));
    for (int k = 0; k < LENGTH(WIDENINGS) && !stopped(direct); k++) {
        Formulation formulation =
            formulate_objective(direct->pool, direct->model, &direct->objective, direct->softness,
                                least, WIDENINGS[k] * room);
        Solution solution = solve(direct, &formulation, (1 - WIDENINGS[k]) * room / 2);
        if (infeasible && solution.outcome == OUTCOME_UNBOUNDED) {
            answer->shown.objective = NAN;
            answer_warn(answer, "the objective is unbounded over the least violating points");
            return;
        }
        if (infeasible && solution.outcome == OUTCOME_OPTIMAL &&
            keeps_hard_sides(direct, solution.x) &&
            record_optimum(direct, &formulation, solution, least)) {
            return;
        }
        if (!infeasible && is_feasible(direct, solution.x)) {
            judge_feasible(direct, &formulation, solution, least);
            if (answer->shown.status != SLT_LIMIT) {
                return;
            }
        }
    }
    if (infeasible && !stopped(direct)) {
        answer_warn(answer, "the point has the least violation, but its objective is not proved to "
                            "be the best among such points");
    }
}

/* ---- The least violation ---- */

/* Keeps the certificate if it proves more than the last. */
static void record_violation_proof(Direct *direct, Certificate proof, const double *near)
{
    slt_answer *shown = &direct->answer->shown;
    ViolationBound bound = certificate_check_violation(
        direct->pool, direct->model, &proof, shown->equalities_softened, near, direct->job->watch);
    direct->nearly_parallel |= bound.refuted;
    if (bound.value > fmax(shown->least_violation_bound, 0)) {
        shown->least_violation_bound = bound.value;
        direct->answer->violation_proof = answer_keep(direct->answer, direct->model, &proof);
    }
}

static void record_ray(Direct *direct, const Formulation *formulation, Solution solution)
{
    if (solution.outcome != OUTCOME_INFEASIBLE) {
        return;
    }
    direct->far_from_feasible |=
        solution.row_duals && violation_of_ray(formulation, solution) > tolerance(direct);
    record_violation_proof(
        direct,
        solution.row_duals ? certificate_of_duals(direct->pool, formulation, solution.row_duals)
                           : certificate_of_crossing(direct->pool, direct->model, direct->softness),
        NULL);
}

/* Turns the unmarked equalities soft, if that changes anything. */
static bool soften_equalities(Direct *direct)
{
    const Model *model = direct->model;
    Answer *answer = direct->answer;
    bool any = false;
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *constraint = &model->constraints[i];
        any |= constraint_is_soft(constraint, true) != constraint_is_soft(constraint, false);
    }
    if (!any || direct->softness != SOFT_AS_MARKED) {
        return false;
    }
    direct->softness = SOFT_EQUALITIES;
    answer->shown.equalities_softened = true;
    /* The same multipliers now prove less. */
    const Certificate *proof = answer->violation_proof;
    answer->violation_proof = NULL;
    answer->shown.least_violation_bound = NAN;
    if (proof) {
        record_violation_proof(direct, *proof, NULL);
    }
    return true;
}

/* The optimum has t0 as its objective. It has a point only if that lies in M. */
static Solution minimise_violation(Direct *direct)
{
    Formulation formulation = formulate_violation(direct->pool, direct->model, direct->softness);
    Solution solution = solve(direct, &formulation, tolerance(direct));
    if (solution.outcome == OUTCOME_OPTIMAL &&
        solution.objective < tolerance(direct) / CLOSER_LOOK) {
        Solution closer = solve(direct, &formulation, CLOSER_LOOK * tolerance(direct));
        solution = closer.outcome == OUTCOME_OPTIMAL ? closer : solution;
    }
    if (direct->softness != SOFT_EVERYTHING) {
        record_ray(direct, &formulation, solution);
        if (solution.outcome == OUTCOME_OPTIMAL) {
            record_violation_proof(
                direct, certificate_of_duals(direct->pool, &formulation, solution.row_duals),
                solution.x);
        }
    }
    if (direct->softness == SOFT_EVERYTHING ? !is_feasible(direct, solution.x)
                                            : !keeps_hard_sides(direct, solution.x)) {
        solution.x = NULL;
    }
    return solution;
}

static bool hard_set_is_empty(const Direct *direct)
{
    return direct->answer->shown.least_violation_bound == INFINITY;
}

/* Softens as little as it must. With no x, even the hard constraints cannot nearly hold. */
static Solution find_least_violation(Direct *direct)
{
    Solution least = {0};
    do {
        if (!hard_set_is_empty(direct)) {
            least = minimise_violation(direct);
        }
    } while (!least.x && !stopped(direct) && soften_equalities(direct));
    if (!least.x && !direct->far_from_feasible && !stopped(direct)) {
        direct->softness = SOFT_EVERYTHING;
        least = minimise_violation(direct);
    }
    return least;
}

static void solve_in_two_phases(Direct *direct)
{
    slt_answer *shown = &direct->answer->shown;
    Solution least = find_least_violation(direct);
    bool feasible = is_feasible(direct, least.x);
    /* A feasible point that was found with the objective in view is the better one. */
    if (least.x && !(feasible && is_feasible(direct, shown->x))) {
        answer_set_point(direct->answer, direct->model, least.x);
    } else if (hard_set_is_empty(direct)) {
        shown->x = NULL;
        shown->objective = shown->max_violation = NAN;
    }
    if (feasible) {
        shown->marginal = direct->answer->violation_proof != NULL;
        if (hard_set_is_empty(direct)) {
            /* Within the tolerance, M counts as having this point. */
            direct->answer->violation_proof = NULL;
            shown->least_violation_bound = 0;
        }
    } else if (shown->least_violation_bound > tolerance(direct)) {
        shown->status = SLT_INFEASIBLE;
    }
    if (feasible ||
        (shown->status == SLT_INFEASIBLE && least.x && least.outcome == OUTCOME_OPTIMAL)) {
        shown->least_violation = least.objective;
        shown->least_violation_bound = fmin(fmax(shown->least_violation_bound, 0), least.objective);
        solve_over_least_violating(direct, least.objective);
    }
}

Answer *solve_directly(Pool *pool, const Model *model, const Job *job)
{
    Direct direct = {pool_new(pool), model, job, .softness = SOFT_AS_MARKED};
    if (!model_constraints_linear(model) ||
        !function_as_quadratic(direct.pool, &model->objective, &direct.objective)) {
        pool_free(direct.pool);
        return NULL;
    }
    Answer *answer = direct.answer = answer_new(pool);
    Formulation formulation =
        formulate_objective(direct.pool, model, &direct.objective, SOFT_AS_MARKED, 0, 0);
    Solution solution = solve(&direct, &formulation, tolerance(&direct));
    if (solution.outcome != OUTCOME_INFEASIBLE && is_feasible(&direct, solution.x)) {
        answer->shown.least_violation = answer->shown.least_violation_bound = 0;
        judge_feasible(&direct, &formulation, solution, 0);
    } else if (solution.x) {
        answer_set_point(answer, model, solution.x);
    }
    if (answer->shown.status == SLT_LIMIT) {
        record_ray(&direct, &formulation, solution);
        solve_in_two_phases(&direct);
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
    pool_free(direct.pool);
    return answer;
}
