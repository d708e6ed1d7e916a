/* The point, the bounds on the objective and on the least violation, and the Slater point. */
#include "certificate/gap.h"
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

static double gap_at(const Audit *audit, const double *x, double value)
{
    GapRule rule = {audit->pool, audit->model, .tolerance = audit->job.settings.tolerance};
    return x ? allowed_gap_at(&rule, x, value) : allowed_gap(rule.tolerance, value);
}

void require_objective(const Audit *audit, const json_t *object, const double *x, double value)
{
    double stated = read_number(object, "objective");
    double size = fmin(gap_at(audit, x, value) / audit->job.settings.tolerance, 1);
    if (isnan(stated) ? audit->status == SLT_OPTIMAL : !agrees(stated, value, size)) {
        reject("the objective at x is %.12g, not %.12g", value, stated);
    }
}

void require_no_miss(const Audit *audit, MissList misses, const char *where)
{
    const Miss *worst = NULL;
    for (int k = 0; k < misses.count; k++) {
        worst = worst && worst->violation >= misses.items[k].violation ? worst : &misses.items[k];
    }
    if (worst) {
        bool relative = worst->violation <= audit->job.settings.feasibility_tolerance;
        reject("x violates %s%s by %.3g%s", member_words(audit, worst->member), where,
               worst->violation,
               relative ? pool_format(audit->pool, ", which is not small beside its terms of %.3g",
                                      worst->size)
                        : "");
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
    audit->misses =
        point_misses(audit->pool, audit->model, x, audit->job.settings.feasibility_tolerance);
    audit->gap = gap_at(audit, x, check.objective);
    double stated = read_number(solution, "max_violation");
    if (!isnan(stated) && !agrees(stated, check.max_violation, audit->misses.count == 0)) {
        reject("the largest violation at x is %.12g%s%s, not %.12g", check.max_violation,
               check.worst.index < 0 ? "" : ", of ",
               check.worst.index < 0 ? "" : member_words(audit, check.worst), stated);
    }
    /* A search for conflicts ignores the objective. */
    if (audit->status != SLT_FEASIBLE || !isnan(read_number(solution, "objective"))) {
        require_objective(audit, solution, x, check.objective);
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
    double *duals = duals_of_certificate(audit->pool, model, certificate);

    if (audit->x) {
        duals_as_written(audit->pool, audit->written, &audit->form, audit->x, duals);
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        const char *name = model->constraints[i].name;
        double dual = read_number(stated, name);
        /* The first release did not count SOS sets and indicator rows as constraints. */
        if (model->constraints[i].logic != SLT_ALWAYS && isnan(dual)) {
            continue;
        }
        if (!(isnan(dual) && isnan(duals[i])) &&
            !(fabs(dual - duals[i]) <= DUAL_AGREEMENT * fabs(duals[i]))) {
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
    const json_t *residuals = read_array(proof, "residuals");
    for (size_t k = 0; k < json_array_size(residuals); k++) {
        PUSH(audit->pool, certificate.residuals, json_real_value(json_array_get(residuals, k)));
    }
    require_valid_cuts(audit, model, &certificate);
    double bound = certificate_objective_bound(audit->pool, model, &certificate,
                                               audit->equalities_softened, allowance, audit->x);
    if (bound == -INFINITY) {
        reject("the multipliers prove no bound on the objective");
    }
    double slack = BOUND_AGREEMENT * (audit->x ? audit->gap : slack_at(audit, bound));
    if (stated > bound + slack) {
        reject("the multipliers prove the bound %.12g on the objective, not %.12g", sign * bound,
               sign * stated);
    }
    if (duals) {
        require_duals(audit, duals, &certificate);
    }
    audit->objective_bound = fmin(bound + slack, stated);
    if (audit->x) {
        audit->may_touch = certificate_has_curved_sides(&certificate) &&
                           strcmp(read_word(audit->answer, "slater"), "holds") != 0;
        audit->gain = fmax(
            bound - slack - sign * audit->at_x.objective,
            audit->may_touch ? 0 : gain_by_violation(audit->pool, model, &certificate, audit->x));
    }
    confirm(audit, "multipliers prove that the objective is at %s %.9g%s",
            sign > 0 ? "least" : "most", sign * bound,
            allowance > 0 ? " over the least violating points" : "");
}

static ViolationBound proved_violation(Audit *audit)
{
    const json_t *proof = read_object(audit->evidence, "least_violation_bound");
    if (!proof) {
        return (ViolationBound){.value = -INFINITY};
    }
    Certificate certificate = read_certificate(audit, proof);
    require_valid_cuts(audit, audit->model, &certificate);
    return certificate_check_violation(audit->pool, audit->model, &certificate,
                                       audit->equalities_softened, audit->x, NULL);
}

/* A marginal model's point may spread its negligible least violation evenly, over small rows too.
 */
static void excuse_shared_violation(Audit *audit, ViolationBound proved)
{
    enum { MOST_SHARES = 10 };
    double tolerance = audit->job.settings.feasibility_tolerance;
    if (audit->misses.count > 0 && read_truth(audit->answer, "marginal") &&
        !violation_is_clear(proved, tolerance) && isfinite(proved.value) &&
        audit->at_x.sure_violation <= fmin(MOST_SHARES * proved.value, tolerance)) {
        audit->misses.count = 0;
        leave_open(audit,
                   "that x's violations, which are near the least, are small beside each row");
    }
}

/* Where the answer's only point is the repair's, that point bounds the least violation. */
static void check_against_repair(Audit *audit, double least, double slack)
{
    const double *x = read_point(audit, audit->answer, "x");
    bool softened = audit->equalities_softened;
    double reached = INFINITY;
    if (x && point_keeps_hard_sides(audit->pool, audit->model, x,
                                    audit->job.settings.feasibility_tolerance, softened)) {
        PointCheck check = point_check(audit->pool, audit->model, x);
        reached = fmax(check.phi[softened], 0);
        slack += check.max_violation - check.sure_violation;
    }
    if (least > reached + slack) {
        reject(
            "no soft side is violated by more than %.9g at x, so the least violation is not %.9g",
            reached, least);
    }
    if (least < reached - slack) {
        leave_open(audit, "that a point attains the least violation");
    }
}

void check_least_violation(Audit *audit)
{
    ViolationBound proved = proved_violation(audit);
    excuse_shared_violation(audit, proved);
    double bound = proved.value;
    double stated_bound = read_number(audit->answer, "least_violation_bound");
    double least = read_number(audit->answer, "least_violation");
    const slt_settings *settings = &audit->job.settings;
    /* The violations of a feasible x count as none, so it outweighs any proof. */
    bool feasible = audit->x && audit->misses.count == 0;
    double feasibility =
        tolerance_beside(settings->feasibility_tolerance, feasible ? 0 : fmax(bound, stated_bound));
    double gap = feasible
                     ? slack_at(audit, least)
                     : allowed_violation_gap(settings->tolerance, settings->feasibility_tolerance,
                                             fmax(least, stated_bound));
    if (stated_bound > fmax(bound, 0) + fmax(feasibility, BOUND_AGREEMENT * gap)) {
        reject("the multipliers prove a least violation of at least %.9g, not %.9g", fmax(bound, 0),
               stated_bound);
    }
    if (least < bound - gap && !(feasible && bound == INFINITY)) {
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
    if (isnan(least)) {
        return;
    }
    if (!audit->x) {
        check_against_repair(audit, least, feasibility + gap);
        return;
    }
    double reached = audit->at_x.phi[audit->equalities_softened];
    if (feasible
            ? least > feasibility + audit->at_x.max_violation
            : !(fabs(reached - least) <=
                feasibility + gap + (audit->at_x.max_violation - audit->at_x.sure_violation))) {
        reject("the soft sides are violated by %.9g at x, but the least violation is given as %.9g",
               fmax(reached, 0), least);
    }
    for (int k = 0; k < audit->misses.count; k++) {
        Miss miss = audit->misses.items[k];
        if (!member_is_soft(audit->model, miss.member, audit->equalities_softened)) {
            reject("x violates a hard constraint or bound by %.3g", miss.violation);
        }
    }
    if (least > feasibility) {
        confirm(audit, "x keeps the hard constraints, so the least violation is at most %.9g",
                reached);
    }
}

/* A feasible x with room in a side refutes its place in the list. Nothing here can confirm it. */
static void check_tight_sides(Audit *audit, bool slater_holds)
{
    MemberList tight = read_members(audit, audit->answer, "tight");
    if (tight.count == 0) {
        return;
    }
    if (slater_holds) {
        reject("no side is tight at every feasible point if the Slater condition holds");
    }
    for (int k = 0; audit->x && audit->misses.count == 0 && k < tight.count; k++) {
        Member side = tight.items[k];
        RoundedValue value = side.kind == SLT_BOUND ? (RoundedValue){audit->x[side.index], 0}
                                                    : constraint_value(audit->pool, audit->model,
                                                                       side.index, audit->x);
        double room = side_sign(side.side) * (member_limit(audit->model, side) - value.value);
        if (room > TIGHT_ROOM * sqrt(audit->job.settings.feasibility_tolerance)) {
            reject("%s is called tight at every feasible point, but has a room of %.3g at x",
                   member_words(audit, side), room);
        }
    }
    leave_open(audit, "that the tight sides are tight at feasible points other than x, and that no "
                      "other side is");
}

void check_slater(Audit *audit)
{
    const char *word = read_word(audit->answer, "slater");
    if (strcmp(word, "fails") == 0 && audit->status != SLT_INFEASIBLE) {
        leave_open(audit, "that no point has room in every soft side");
    }
    check_tight_sides(audit, strcmp(word, "holds") == 0);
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
    const double *inner = point ? point : audit->x;
    bool holds = room > 0 && inner &&
                 point_is_feasible(audit->pool, audit->model, inner,
                                   audit->job.settings.feasibility_tolerance);
    if (!point && !holds) {
        leave_open(audit, "the Slater condition, for which the answer has no point");
    } else if (!holds) {
        reject(
            "the Slater point leaves a room of %.3g in the soft sides, and violates the hard ones "
            "by %.3g",
            room, hard_violation);
    } else if (fabs(margin - room) > audit->job.settings.tolerance * room) {
        reject("the Slater point leaves a room of %.9g, not %.9g", room, margin);
    } else if (room < INFINITY) {
        confirm(audit,
                "the Slater condition holds: a point leaves a room of %.9g in every soft side",
                room);
    }
    if (holds && isfinite(margin)) {
        leave_open(audit, "that no point has a larger margin");
    }
}
