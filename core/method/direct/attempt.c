/* Linear and convex quadratic models. First the model as it stands, since most are feasible; else
 * the least violation t0, and then the objective over the points that attain it. The verdicts:
 * - feasible: point_is_feasible()
 * - infeasible: no such point is found, and violation_is_clear()
 * - optimal: feasible, f - bound <= allowed_gap_at(), and so is gain_by_violation()
 * - unbounded: feasible, and ray_proves_unbounded() */
#include "method/direct/attempt.h"

#include "certificate/farkas_check.h"
#include "certificate/point.h"
#include "tolerances.h"

#include <math.h>

/* Q0 has no interior, and rounding can leave it empty. Then the constraints' sides move out by
 * these shares of the feasibility tolerance. The duals still prove a bound for the sides as they
 * were. */
static const double WIDENINGS[] = {0, 1e-2, 0.5};
/* A least violation near the tolerance is found again, with the tolerance cut to this share. */
static const double CLOSER_LOOK = 1e-3;
/* A scaled solve's tolerance, and the room that it gives to rows that miss by rounding in the data.
 * Both are shares of a row's magnitude. */
static const double SCALED_TOLERANCE = 1e-9, SCALED_WIDENINGS[] = {1e-8, 3e-7};
/* After a point has gained by its violations, the tolerance aims at this share of the gap. */
static const double GAIN_SHARE = 1e-2;

static double tolerance(const Direct *direct)
{
    return direct->job->settings.feasibility_tolerance;
}

static bool stopped(const Direct *direct)
{
    return watch_stopped(direct->job->watch, "solving");
}

/* `share` is of the feasibility tolerance. */
static Solution solve(Direct *direct, const Formulation *formulation, double share)
{
    share *= direct->tightening;
    Watch *watch = direct->job->watch;
    Solution solution =
        direct->scaling ? solve_scaled(direct->pool, formulation, direct->scaling,
                                       share * fmin(tolerance(direct), SCALED_TOLERANCE), 0, watch)
                        : solve_warm(direct->pool, direct->warm_start, direct->model, formulation,
                                     share * tolerance(direct), watch);
    direct->answer->shown.iterations += solution.iterations;
    return solution;
}

static Formulation formulate(const Direct *direct, Softness softness, double allowance,
                             double slack)
{
    Formulation formulation = formulate_objective(direct->pool, direct->model, &direct->objective,
                                                  softness, allowance, slack);
    add_squares(&formulation, &direct->squares);
    formulation.program.any_optimum = direct->job->any_optimum;
    return formulation;
}

static bool is_feasible(const Direct *direct, const double *x)
{
    return x && point_is_feasible(direct->pool, direct->model, x, tolerance(direct));
}

static bool keeps_hard_sides(const Direct *direct, const double *x)
{
    bool softened = direct->answer->shown.equalities_softened;
    return x && point_keeps_hard_sides(direct->pool, direct->model, x, tolerance(direct), softened);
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
    proof.residuals =
        residuals_of_duals(direct->pool, formulation, &direct->squares, solution.row_duals);
    if (direct->squares.rest.curved) {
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
    double allowed = allowed_gap_at(direct->gap, solution.x, f);
    bool outright = shown->status != SLT_INFEASIBLE && !shown->marginal &&
                    !feasibility_is_absolute(tolerance(direct));
    double gain =
        outright ? fmax(bound - f, gain_by_violation(direct->pool, model, &proof, solution.x)) : 0;
    if (gain > allowed) {
        direct->tightening *= fmax(GAIN_SHARE * allowed / gain, RELATIVE_VIOLATION);
    }
    return f - bound <= allowed && gain <= allowed;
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
    double room = infeasible ? tolerance_beside(tolerance(direct), least)
                             : fmax(tolerance(direct) - least, CLOSER_LOOK * tolerance(direct));
    bool constant = direct->model->objective.term_count == 0 && !direct->model->objective.curved;
    for (int k = 0; k < LENGTH(WIDENINGS) && !stopped(direct); k++) {
        Formulation formulation = formulate(direct, direct->softness, least, WIDENINGS[k] * room);
        /* With nothing to minimise, the point at hand is as good as any. */
        Solution solution =
            constant && infeasible && least > tolerance(direct)
                ? (Solution){OUTCOME_OPTIMAL, .x = answer->shown.x,
                             .row_duals = NEW(direct->pool, double, formulation.program.rows.count)}
                : solve(direct, &formulation,
                        (1 - WIDENINGS[k]) / 2 * (direct->scaling ? 1 : room / tolerance(direct)));
        if (infeasible && least <= tolerance(direct) && is_feasible(direct, solution.x)) {
            /* A feasible point outweighs the proof. */
            infeasible = false;
            answer->shown.status = SLT_LIMIT;
            answer->shown.marginal = true;
        }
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
        direct->violation = bound;
        direct->hard_set_was_empty |= bound.value == INFINITY;
        if (direct->scaling && isfinite(bound.value)) {
            direct->scaling->violation = fmax(direct->scaling->violation, bound.value);
        }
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
    direct->violation = (ViolationBound){0};
    if (proof) {
        record_violation_proof(direct, *proof, NULL);
    }
    return true;
}

/* The optimum has t0 as its objective. It has a point only if that lies in M. */
static Solution minimise_violation(Direct *direct)
{
    Formulation formulation = formulate_violation(direct->pool, direct->model, direct->softness);
    Solution solution = solve(direct, &formulation, 1);
    if (solution.outcome == OUTCOME_OPTIMAL &&
        solution.objective < tolerance(direct) / CLOSER_LOOK) {
        Solution closer = solve(direct, &formulation, CLOSER_LOOK);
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

/* For a model with a point within the tolerance, where M counts as having that point. */
static void note_near_miss(Direct *direct)
{
    slt_answer *shown = &direct->answer->shown;
    shown->marginal = direct->answer->violation_proof != NULL;
    shown->least_violation_bound = hard_set_is_empty(direct) ? 0 : shown->least_violation_bound;
}

static void solve_in_two_phases(Direct *direct)
{
    slt_answer *shown = &direct->answer->shown;
    if (!direct->warm_start) {
        direct->warm_start = warm_start_new(direct->pool, direct->model);
    }
    Solution least = find_least_violation(direct);
    bool feasible = is_feasible(direct, least.x);
    /* A feasible point that was found with the objective in view is the better one. */
    bool had_point = is_feasible(direct, shown->x);
    if (had_point && !feasible) {
        note_near_miss(direct);
        shown->least_violation = NAN;
        return;
    }
    if (least.x && !had_point) {
        answer_set_point(direct->answer, direct->model, least.x);
    } else if (!had_point && hard_set_is_empty(direct)) {
        shown->x = NULL;
        shown->objective = shown->max_violation = NAN;
    }
    if (feasible) {
        note_near_miss(direct);
    } else if (violation_is_clear(direct->violation, tolerance(direct))) {
        shown->status = SLT_INFEASIBLE;
    }
    if (feasible ||
        (shown->status == SLT_INFEASIBLE && least.x && least.outcome == OUTCOME_OPTIMAL)) {
        /* The solver may have overlooked a violation that is below its tolerance. */
        double reached =
            feasible ? 0 : point_check(direct->pool, direct->model, least.x).sure_violation;
        bool overlooked = reached - least.objective > tolerance_beside(tolerance(direct), reached);
        shown->least_violation = overlooked ? reached : least.objective;
        shown->least_violation_bound =
            fmin(fmax(shown->least_violation_bound, 0), shown->least_violation);
        Watch *watch = direct->job->watch;
        double outer_limit = direct->conflict ? watch_limit_work(watch, direct->tie_break_work) : 0;
        solve_over_least_violating(direct, shown->least_violation);
        if (direct->conflict) {
            watch_lift_limit(watch, outer_limit);
        }
    }
}

/* The least violation is shared out evenly, and may be too much for a small row. So here each row
 * gets room in proportion to its magnitude. */
static void solve_with_relative_room(Direct *direct, const Formulation *formulation)
{
    slt_answer *shown = &direct->answer->shown;
    for (int k = 0; k < LENGTH(SCALED_WIDENINGS) && shown->status == SLT_LIMIT && !stopped(direct);
         k++) {
        Solution solution = solve_scaled(direct->pool, formulation, direct->scaling,
                                         SCALED_TOLERANCE, SCALED_WIDENINGS[k], direct->job->watch);
        shown->iterations += solution.iterations;
        if (solution.outcome != OUTCOME_INFEASIBLE && is_feasible(direct, solution.x)) {
            note_near_miss(direct);
            shown->least_violation = shown->least_violation_bound =
                fmax(shown->least_violation_bound, 0);
            judge_feasible(direct, formulation, solution, shown->least_violation);
        }
    }
}

/* ---- The whole attempt ---- */

static void attempt_from_conflict(Direct *direct)
{
    Certificate ray = {0};
    for (int m = 0; m < direct->conflict->member_count; m++) {
        if (direct->conflict->members[m].kind == SLT_CONSTRAINT) {
            PUSH(direct->pool, ray.members, direct->conflict->members[m]);
        }
    }
    direct->far_from_feasible = true;
    record_violation_proof(direct, ray, NULL);
    solve_in_two_phases(direct);
}

static void attempt_from_start(Direct *direct)
{
    Answer *answer = direct->answer;
    Formulation formulation = formulate(direct, SOFT_AS_MARKED, 0, 0);
    Solution solution = solve(direct, &formulation, 1);
    double tightening = direct->tightening;
    bool feasible = solution.outcome != OUTCOME_INFEASIBLE && is_feasible(direct, solution.x);
    if (feasible) {
        answer->shown.least_violation = answer->shown.least_violation_bound = 0;
        judge_feasible(direct, &formulation, solution, 0);
    } else if (solution.x) {
        answer_set_point(answer, direct->model, solution.x);
    }
    /* Where the solver was content, it is its units or its tolerance that must change. */
    bool content = solution.outcome == OUTCOME_OPTIMAL && !direct->last &&
                   (!feasible || answer->objective_proof);
    if (answer->shown.status != SLT_LIMIT || content || direct->tightening < tightening) {
        return;
    }
    record_ray(direct, &formulation, solution);
    solve_in_two_phases(direct);
    if (direct->scaling) {
        solve_with_relative_room(direct, &formulation);
    }
}

void attempt_solve(Direct *direct)
{
    (direct->conflict ? attempt_from_conflict : attempt_from_start)(direct);
    /* Rounding makes a bound depend on the point that it is worked out about, and whoever verifies
     * the answer takes its x. */
    Answer *answer = direct->answer;
    slt_answer *shown = &answer->shown;
    if (answer->violation_proof && shown->x && isfinite(shown->least_violation_bound)) {
        double seen =
            certificate_violation_bound(direct->pool, direct->model, answer->violation_proof,
                                        shown->equalities_softened, shown->x);
        shown->least_violation_bound = fmin(shown->least_violation_bound, fmax(seen, 0));
        if (shown->status == SLT_INFEASIBLE && !(seen > 0)) {
            shown->x = NULL;
            answer->objective_proof = NULL;
            shown->duals = NULL;
            shown->objective = shown->bound = shown->max_violation = shown->least_violation = NAN;
            shown->least_violation_bound = direct->violation.value;
        }
    }
}

Completeness attempt_completeness(const Direct *direct)
{
    const slt_answer *shown = &direct->answer->shown;
    if (shown->status != SLT_INFEASIBLE) {
        return shown->status == SLT_LIMIT ? NO_VERDICT : COMPLETE;
    }
    if (hard_set_is_empty(direct)) {
        return COMPLETE;
    }
    double least = shown->least_violation;
    double allowed =
        allowed_violation_gap(direct->job->settings.tolerance, tolerance(direct), least);
    bool known = shown->x && least - shown->least_violation_bound <= allowed &&
                 point_check(direct->pool, direct->model, shown->x).sure_violation - least <=
                     allowed + tolerance_beside(tolerance(direct), least) &&
                 shown->equalities_softened == direct->hard_set_was_empty;
    return !known                                                       ? VERDICT
           : direct->answer->objective_proof || isnan(shown->objective) ? COMPLETE
                                                                        : LEAST_VIOLATION_KNOWN;
}
