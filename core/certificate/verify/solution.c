/* The point, the bounds on the objective and on the least violation, and the Slater point. */
#include "certificate/verify/audit.h"
#include "tolerances.h"

#include <math.h>
#include <string.h>

const json_t *solution_object(const Audit *audit)
{
    const json_t *changes = read_array(read_object(audit->answer, "repair"), "changes");
    return json_array_size(changes) > 0 ? read_object(audit->answer, "before_repair")
                                        : audit->answer;
}

void require_objective(const Audit *audit, const json_t *object, PointCheck check)
{
    double stated = read_number(object, "objective");
    if (isnan(stated) ? audit->status == SLT_OPTIMAL : !agrees(stated, check.objective)) {
        reject("the objective at x is %.12g, not %.12g", check.objective, stated);
    }
}

void check_point(Audit *audit)
{
    const json_t *solution = solution_object(audit);
    const double *x = read_point(audit, solution, "x");
    if (!x) {
        if (!isnan(read_number(solution, "objective"))) {
            reject("the answer has an objective but no x");
        }
        return;
    }
    PointCheck check = point_check(audit->pool, audit->model, x);
    audit->x = x;
    audit->at_x = check;
    double stated = read_number(solution, "max_violation");
    if (!isnan(stated) && !agrees(stated, check.max_violation)) {
        reject("the largest violation at x is %.12g%s%s, not %.12g", check.max_violation,
               check.worst.index < 0 ? "" : ", of ",
               check.worst.index < 0 ? "" : member_words(audit, check.worst), stated);
    }
    /* A search for conflicts ignores the objective. */
    if (audit->status != SLT_FEASIBLE || !isnan(read_number(solution, "objective"))) {
        require_objective(audit, solution, check);
    }
    confirm(audit, "at x the objective is %.9g and the largest violation %.3g", check.objective,
            check.max_violation);
}

static double slack_at(const Audit *audit, double value)
{
    return allowed_gap(audit->job.settings.tolerance, value);
}

static void require_duals(Audit *audit, const json_t *stated, const Certificate *certificate)
{
    const Model *model = audit->model;
    const double *duals = duals_of_certificate(audit->pool, model, certificate);
    for (int i = 0; i < model->info.constraint_count; i++) {
        const char *name = model->constraints[i].name;
        double dual = read_number(stated, name);
        if (!(fabs(dual - duals[i]) <= DUAL_AGREEMENT * fmax(1, fabs(duals[i])))) {
            reject("the dual of '%s' is %.9g by the proof's multipliers, not %.9g", name, duals[i],
                   dual);
        }
    }
}

void check_objective_bound(Audit *audit)
{
    const Model *model = audit->model;
    const json_t *solution = solution_object(audit);
    const json_t *proof = read_object(audit->evidence, "bound");
    const json_t *duals = read_object(solution, "duals");
    double sign = model_objective_sign(model);
    double stated = sign * read_number(solution, "bound");
    if (isnan(stated) && !duals) {
        return;
    }
    if (!proof) {
        reject("the answer has a bound or duals, but no evidence for them");
    }
    double allowance = read_number(proof, "allowance");
    double least = read_number(audit->answer, "least_violation");
    if (!(allowance >= 0) || allowance < least - slack_at(audit, least)) {
        reject("the bound's allowance must be at least 0, and at least the least violation");
    }
    Certificate certificate = read_certificate(audit, proof);
    require_valid_cuts(audit, model, &certificate);
    double bound = certificate_objective_bound(audit->pool, model, &certificate,
                                               audit->equalities_softened, allowance, audit->x);
    if (bound == -INFINITY) {
        reject("the multipliers prove no bound on the objective");
    }
    if (stated > bound + BOUND_AGREEMENT * slack_at(audit, bound)) {
        reject("the multipliers prove the bound %.12g on the objective, not %.12g", sign * bound,
               sign * stated);
    }
    if (duals) {
        require_duals(audit, duals, &certificate);
    }
    audit->objective_bound = fmin(bound + BOUND_AGREEMENT * slack_at(audit, bound), stated);
    confirm(audit, "multipliers prove that the objective is at %s %.9g%s",
            sign > 0 ? "least" : "most", sign * bound,
            allowance > 0 ? " over the least violating points" : "");
}

static double proved_violation(Audit *audit)
{
    const json_t *proof = read_object(audit->evidence, "least_violation_bound");
    if (!proof) {
        return -INFINITY;
    }
    Certificate certificate = read_certificate(audit, proof);
    require_valid_cuts(audit, audit->model, &certificate);
    return certificate_violation_bound(audit->pool, audit->model, &certificate,
                                       audit->equalities_softened, audit->x);
}

void check_least_violation(Audit *audit)
{
    double feasibility = audit->job.settings.feasibility_tolerance;
    double bound = proved_violation(audit);
    double stated_bound = read_number(audit->answer, "least_violation_bound");
    double least = read_number(audit->answer, "least_violation");
    if (stated_bound >
        fmax(bound, 0) + fmax(feasibility, BOUND_AGREEMENT * slack_at(audit, stated_bound))) {
        reject("the multipliers prove a least violation of at least %.9g, not %.9g", fmax(bound, 0),
               stated_bound);
    }
    if (least < bound - slack_at(audit, least)) {
        reject("the least violation is proved to be at least %.9g, so it is not %.9g", bound,
               least);
    }
    audit->violation_bound = bound;
    if (bound == INFINITY) {
        confirm(audit,
                "multipliers prove that the hard constraints and bounds have no common point");
    } else if (bound > 0) {
        confirm(audit, "multipliers prove that the least violation is at least %.9g", bound);
    }
    if (isnan(least) || !audit->x) {
        return;
    }
    double reached = audit->at_x.phi[audit->equalities_softened];
    if (audit->at_x.sure_violation <= feasibility
            ? least > feasibility + audit->at_x.max_violation
            : !(fabs(reached - least) <= feasibility + slack_at(audit, least))) {
        reject("the soft sides are violated by %.9g at x, but the least violation is given as %.9g",
               fmax(reached, 0), least);
    }
    if (audit->at_x.hard_violation[audit->equalities_softened] > feasibility) {
        reject("x violates a hard constraint or bound by %.3g",
               audit->at_x.hard_violation[audit->equalities_softened]);
    }
    if (least > feasibility) {
        confirm(audit, "x keeps the hard constraints, so the least violation is at most %.9g",
                reached);
    }
}

void check_slater(Audit *audit)
{
    const char *word = read_word(audit->answer, "slater");
    if (strcmp(word, "fails") == 0 && audit->status != SLT_INFEASIBLE) {
        leave_open(audit, "that no point has room in every soft side");
    }
    if (strcmp(word, "holds") != 0) {
        return;
    }
    if (audit->status == SLT_INFEASIBLE) {
        reject("the Slater condition cannot hold in an infeasible model");
    }
    const double *point = read_point(audit, audit->answer, "slater_point");
    PointCheck check = point ? point_check(audit->pool, audit->model, point) : audit->at_x;
    double room = -check.phi[audit->equalities_softened];
    double margin = read_number(audit->answer, "slater_margin");
    double hard_violation = check.hard_violation[audit->equalities_softened];
    bool holds = room > 0 && hard_violation <= audit->job.settings.feasibility_tolerance;
    if (!point && !holds) {
        leave_open(audit, "the Slater condition, for which the answer has no point");
    } else if (!holds) {
        reject(
            "the Slater point leaves a room of %.3g in the soft sides, and violates the hard ones "
            "by %.3g",
            room, hard_violation);
    } else if (fabs(margin - room) > slack_at(audit, margin)) {
        reject("the Slater point leaves a room of %.9g, not %.9g", room, margin);
    } else if (room < INFINITY) {
        confirm(audit,
                "the Slater condition holds: a point leaves a room of %.9g in every soft side",
                room);
    }
}
