/* Whether what has been established, and a ray or a witness, give the answer's status. */
#include "certificate/gap.h"
#include "certificate/verify/audit.h"
#include "model/convexity/convexity.h"
#include "tolerances.h"

#include <math.h>
#include <string.h>

static void require_feasible_point(const Audit *audit)
{
    if (!audit->x) {
        reject("an answer that is %s needs a point x", slt_status_name(audit->status));
    }
    require_no_miss(audit, audit->misses, "");
}

/* Whether x may gain more than the gap by its violations: under a tolerance that the user gave, in
 * a model that is proved to miss feasibility, or a little where curved sides touch. */
static bool may_gain(const Audit *audit)
{
    const slt_settings *settings = &audit->job.settings;
    return feasibility_is_absolute(settings->feasibility_tolerance) || audit->violation_bound > 0 ||
           audit->conflict_count > 0 ||
           (audit->may_touch &&
            audit->gain <= allowed_gain_at_touch(settings->tolerance, audit->gap));
}

static void require_optimal(Audit *audit)
{
    require_feasible_point(audit);
    double f = model_objective_sign(audit->model) * audit->at_x.objective;
    if (isnan(f) || !isfinite(audit->objective_bound) ||
        isnan(read_number(solution_object(audit), "bound"))) {
        reject("an optimal answer needs an objective and a proved bound on it");
    }
    double gap = f - audit->objective_bound;
    double tolerance = audit->job.settings.tolerance;
    bool absolute = gap <= allowed_gap(tolerance, f);
    /* The first release promised only the absolute gap. Its answers stand unless they are far off.
     */
    bool earlier_rule = gap > audit->gap && absolute && !read_truth(audit->evidence, "unit_free") &&
                        gap <= RELEASED_GAP_TOLERANCE / tolerance * audit->gap;
    if (gap > audit->gap && !earlier_rule) {
        reject("the objective at x is %.3g from its bound, which is more than the tolerance%s", gap,
               absolute ? " for an objective of this size (--tol makes it absolute)" : "");
    }
    if (audit->gain > audit->gap) {
        if (!may_gain(audit)) {
            reject(
                "x owes %.3g of its objective to its violations, which is more than the tolerance",
                audit->gain);
        }
        confirm(audit,
                "optimal: x is feasible within the tolerance, but owes %.3g of its objective to "
                "its violations",
                audit->gain);
        return;
    }
    confirm(audit, "optimal: x is feasible, and its objective is within the %s of the bound",
            earlier_rule ? "absolute tolerance, which its release used," : "tolerance");
}

static void require_infeasible(Audit *audit)
{
    double tolerance = audit->job.settings.feasibility_tolerance;
    if (audit->conflict_count == 0 &&
        !(audit->violation_bound > (feasibility_is_absolute(tolerance) ? tolerance : 0))) {
        reject("neither a conflict nor multipliers prove that the model is infeasible");
    }
    if (audit->x && audit->at_x.max_violation <= tolerance && audit->misses.count == 0) {
        reject("the model is called infeasible, but x is feasible within the tolerance");
    }
    confirm(audit, "infeasible: no point satisfies all the constraints and bounds");
}

static void require_unbounded(Audit *audit)
{
    const Model *model = audit->model = audit->form.model;
    require_feasible_point(audit);
    const double *ray = read_point(audit, audit->answer, "ray");
    if (!ray || !audit->at_x.defined || !ray_proves_unbounded(audit->pool, model, audit->x, ray)) {
        reject("the answer has no ray from x that improves the objective and stays feasible");
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        for (slt_side side = SLT_LOWER; model->bodies[i].curved && side <= SLT_UPPER; side++) {
            if (isfinite(member_limit(model, (Member){SLT_CONSTRAINT, side, i, 0}))) {
                require_convex(audit, model, i, side);
            }
        }
    }
    confirm(audit, "unbounded: x is feasible, and along the ray from it the objective improves "
                   "without end while no constraint tightens");
}

static void require_nonlinear_equality(Audit *audit, int function)
{
    const Model *model = audit->model;
    const char *name = model_function_name(model, function);
    if (function == SLT_OBJECTIVE ||
        model->constraints[function].lower != model->constraints[function].upper ||
        function_curvature(audit->pool, model, &model->bodies[function]) == SLT_AFFINE) {
        reject("the witness has no points, and '%s' is no nonlinear equality", name);
    }
    confirm(audit, "nonconvex: '%s' is a nonlinear equality", name);
}

static void require_nonconvex(Audit *audit)
{
    const Model *model = audit->model;
    const json_t *stated = read_object(audit->answer, "witness");
    if (!stated) {
        reject("a nonconvex answer needs a witness");
    }
    bool objective = strcmp(read_word(stated, "kind"), "objective") == 0;
    int function =
        objective ? SLT_OBJECTIVE : read_constraint(audit, read_word(stated, "function"));
    const double *first = read_point(audit, stated, "first");
    const double *second = read_point(audit, stated, "second");
    if (!first || !second) {
        require_nonlinear_equality(audit, function);
        return;
    }
    Member side = {SLT_CONSTRAINT, objective ? SLT_UPPER : read_side(stated), function, NAN};
    if (!objective && !isfinite(member_limit(model, side))) {
        reject("%s is not in the model", member_words(audit, side));
    }
    const char *name = model_function_name(model, function);
    const slt_witness *witness = witness_at(audit->pool, model, function, side.side, first, second);
    if (!witness) {
        reject("the witness's points do not break the convexity of '%s' within the bounds", name);
    }
    double size =
        fabs(witness->first_value) + fabs(witness->second_value) + fabs(witness->midpoint_value);
    if (!agrees(read_number(stated, "first_value"), witness->first_value, size) ||
        !agrees(read_number(stated, "second_value"), witness->second_value, size) ||
        !agrees(read_number(stated, "midpoint_value"), witness->midpoint_value, size)) {
        reject("the witness's values are not those of '%s' at its points", name);
    }
    confirm(audit, "nonconvex: '%s' is %.9g and %.9g at two points, and %.9g midway between them",
            name, witness->first_value, witness->second_value, witness->midpoint_value);
}

void check_verdict(Audit *audit)
{
    switch (audit->status) {
    case SLT_OPTIMAL:
        require_optimal(audit);
        break;
    case SLT_FEASIBLE:
        require_feasible_point(audit);
        confirm(audit, "feasible: x satisfies every constraint and bound within the tolerance");
        break;
    case SLT_INFEASIBLE:
        require_infeasible(audit);
        break;
    case SLT_UNBOUNDED:
        require_unbounded(audit);
        break;
    case SLT_NONCONVEX:
        require_nonconvex(audit);
        break;
    case SLT_LIMIT:
        leave_open(audit, "a verdict, since the status \"limit\" claims none");
        break;
    }
    if (audit->assumed_count > 0) {
        leave_open(audit, "convexity, which the proof assumes and sampling does not refute");
    }
}
