/* First the model as it stands; else the least violation, and then the objective over the points
 * that attain it. Whatever is less plain (a near miss, a ray, hard rows that conflict) is left to
 * the adaptive method. */
#include "method/direct/cone_route.h"

#include "certificate/feasibility.h"
#include "certificate/gap.h"
#include "certificate/point.h"
#include "method/direct/lifting.h"
#include "model/submodel.h"
#include "tolerances.h"

#include <math.h>

/* With fewer variables cuts are as quick, and their proofs can be shown step by step. */
enum { FEWEST_VARIABLES = 50 };
/* With more, cuts are too slow to be asked for the best of the least violating points. */
enum { MOST_VARIABLES_FOR_CUTS = 300 };
/* An interior point leaves tiny duals where 0 belongs, and these need not cancel. */
static const double NEGLIGIBLE_DUALS[] = {0, 1e-12, 1e-9, 1e-7};

typedef struct ConeRoute {
    Pool *pool;
    const Model *model;
    const Job *job;
    Lifting lifting;
    const double *near; /* the last solution */
    bool may_touch;     /* a first solve found no point that owes nothing to its violations */
    Answer *answer;
} ConeRoute;

static Solution solve(ConeRoute *route, const Lifting *lifting, const Formulation *formulation)
{
    Solution solution = solve_lifted(route->pool, lifting, formulation, route->job->watch);
    route->answer->shown.iterations += solution.iterations;
    route->near = solution.x ? solution.x : route->near;
    return solution;
}

/* Minimises f with the soft sides moved out by allowance + room, and proves a bound for the
 * allowance alone. */
static bool minimise_objective(ConeRoute *route, double allowance, double room)
{
    Pool *pool = route->pool;
    const Model *model = route->model;
    Answer *answer = route->answer;
    double tolerance = route->job->settings.feasibility_tolerance;
    Formulation formulation =
        formulate_objective(pool, route->lifting.linear, &route->lifting.objective, SOFT_AS_MARKED,
                            allowance + room, 0);
    Solution solution = solve(route, &route->lifting, &formulation);
    if (!solution.x) {
        return false;
    }
    PointCheck check = point_check(pool, model, solution.x);
    bool admissible = allowance > 0
                          ? point_keeps_hard_sides(pool, model, solution.x, tolerance, false) &&
                                check.phi[0] <= allowance + 2 * room
                          : point_is_feasible(pool, model, solution.x, tolerance);
    bool constant = !model->objective.curved && model->objective.term_count == 0;
    double sign = model_objective_sign(model), f = sign * check.objective, bound = -INFINITY;
    Certificate proof = {0};
    for (int k = 0; k < LENGTH(NEGLIGIBLE_DUALS) && bound == -INFINITY; k++) {
        proof = constant ? proof
                         : lifted_certificate(pool, &route->lifting, &formulation, solution,
                                              NEGLIGIBLE_DUALS[k]);
        bound = certificate_objective_bound(pool, model, &proof, false, allowance, solution.x);
    }
    double gap = allowed_gap_at(
        &(GapRule){pool, model, .tolerance = route->job->settings.tolerance}, solution.x, f);
    double gain =
        allowance > 0 ? 0 : fmax(bound - f, gain_by_violation(pool, model, &proof, solution.x));
    double allowed_gain = route->may_touch && certificate_has_curved_sides(&proof)
                              ? allowed_gain_at_touch(route->job->settings.tolerance, gap)
                              : gap;
    if (!admissible || !(f - bound <= gap && gain <= allowed_gain)) {
        return false;
    }
    if (gain > gap) {
        answer_warn(answer,
                    "the objective %.9g rests on the feasibility tolerance: curved constraints "
                    "only touch there",
                    check.objective);
    }
    answer_set_point(answer, model, solution.x);
    answer->objective_proof = answer_keep(answer, model, &proof);
    answer->allowance = allowance;
    if (gain <= gap && check.phi[0] < -SLATER_MARGIN_RATIO * check.max_violation) {
        answer->shown.slater = SLT_SLATER_HOLDS;
        answer->shown.slater_point = answer->shown.x;
    }
    answer->shown.bound = sign * fmin(bound, f);
    answer->shown.duals = duals_of_certificate(answer->pool, model, &proof);
    return true;
}

/* True if it proves the model infeasible, and pins the least violation. */
static bool minimise_violation(ConeRoute *route)
{
    Pool *pool = route->pool;
    const Model *model = route->model;
    const slt_settings *settings = &route->job->settings;
    Lifting lifting;
    if (!lift_model(pool, model_without_objective(pool, model), route->near, &lifting)) {
        return false;
    }
    Formulation formulation = formulate_violation(pool, lifting.linear, SOFT_AS_MARKED);
    Solution solution = solve(route, &lifting, &formulation);
    if (!solution.x ||
        point_is_feasible(pool, model, solution.x, settings->feasibility_tolerance) ||
        !point_keeps_hard_sides(pool, model, solution.x, settings->feasibility_tolerance, false)) {
        return false;
    }
    Certificate proof = {0};
    ViolationBound bound = {.value = -INFINITY};
    for (int k = 0; k < LENGTH(NEGLIGIBLE_DUALS) && bound.value == -INFINITY; k++) {
        proof = lifted_certificate(pool, &lifting, &formulation, solution, NEGLIGIBLE_DUALS[k]);
        bound =
            certificate_check_violation(pool, model, &proof, false, solution.x, route->job->watch);
    }
    double least = point_check(pool, model, solution.x).phi[0];
    if (!violation_is_clear(bound, settings->feasibility_tolerance) ||
        !(fabs(least - bound.value) <=
          allowed_violation_gap(settings->tolerance, settings->feasibility_tolerance, least))) {
        return false;
    }
    Answer *answer = route->answer;
    answer_set_point(answer, model, solution.x);
    answer->violation_proof = answer_keep(answer, model, &proof);
    answer->shown.least_violation = least;
    answer->shown.least_violation_bound = fmin(bound.value, least);
    answer->shown.slater = SLT_SLATER_FAILS;
    return true;
}

static bool relift(ConeRoute *route)
{
    return route->near && lift_model(route->pool, route->model, route->near, &route->lifting);
}

static slt_status find_verdict(ConeRoute *route)
{
    slt_answer *shown = &route->answer->shown;
    const slt_settings *settings = &route->job->settings;
    /* A search for conflicts asks with no objective, and an empty set is slow to solve over. */
    if (route->model->info.sense == SLT_NO_OBJECTIVE && minimise_violation(route)) {
        return SLT_INFEASIBLE;
    }
    bool optimal = minimise_objective(route, 0, 0);
    route->may_touch = true;
    if (optimal || (relift(route) && minimise_objective(route, 0, 0))) {
        shown->least_violation = shown->least_violation_bound = 0;
        return SLT_OPTIMAL;
    }
    if (!minimise_violation(route) && !(route->near && minimise_violation(route))) {
        return SLT_LIMIT;
    }
    /* The least violating points have no interior, so the method is given a little. */
    double least = shown->least_violation;
    double room =
        LEAST_VIOLATION_SLACK *
        allowed_violation_gap(settings->tolerance, settings->feasibility_tolerance, least);
    if (route->model->info.sense == SLT_NO_OBJECTIVE ||
        (relift(route) && minimise_objective(route, least, room))) {
        return SLT_INFEASIBLE;
    }
    answer_warn(route->answer, "the point has the least violation, but its objective is not proved "
                               "to be the best among such points");
    return route->model->info.variable_count > MOST_VARIABLES_FOR_CUTS ? SLT_INFEASIBLE : SLT_LIMIT;
}

Answer *solve_by_cones(Pool *pool, const Model *model, const Job *job)
{
    if (model->info.variable_count < FEWEST_VARIABLES) {
        return NULL;
    }
    ConeRoute route = {.pool = pool_new(pool), .model = model, .job = job};
    route.answer = answer_new(route.pool);
    if (lift_model(route.pool, model, NULL, &route.lifting) && route.lifting.cones.count > 0) {
        route.answer->shown.status = find_verdict(&route);
    }
    Answer *answer = route.answer->shown.status == SLT_LIMIT ? NULL : route.answer;
    if (answer) {
        pool_adopt(pool, answer->pool);
    }
    pool_free(route.pool);
    return answer;
}
