/* One step of facial reduction (Borwein and Wolkowicz, 1981). A linear program proves that
 * Σ (x_j - bound_j) <= 0 over the forced variables, and the model is solved with those fixed. Its
 * proof carries over to the whole model if each cut is made a little inside the domain, where it is
 * steep but finite, and a large multiple of the linear program's proof pays for that slope. */
#include "method/domain_edge.h"

#include "base/text/text.h"
#include "certificate/gap.h"
#include "certificate/point.h"
#include "method/solve.h"
#include "model/elastic.h"
#include "model/expression/structure.h"
#include "model/submodel.h"

#include <math.h>

/* How far inside the cuts are made, and the multiples of the linear proof that are tried. */
static const double DEPTHS[] = {1e-10, 1e-14, 1e-20, 1e-30};
static const double LARGEST_MULTIPLE = 1e12, MULTIPLE_GROWTH = 10;
/* Variables that can each leave their bound can all leave it a little at once. */
static const double ROOM_SOUGHT = 1e-3;

/* The hard bounds that lie on the edge of a domain. */
static MemberList edge_bounds(Pool *pool, const Model *model)
{
    MemberList edges = {0};
    bool *listed = NEW(pool, bool, model->info.variable_count);
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        const Function *function = model_function(model, i);
        bool counts =
            function->curved && (i == SLT_OBJECTIVE || constraint_binds(&model->constraints[i]));
        FunctionList domain = counts ? function_domain(pool, model, function) : (FunctionList){0};
        for (int k = 0; k < domain.count; k++) {
            const Function *condition = &domain.items[k];
            if (condition->curved || condition->term_count != 1) {
                continue;
            }
            Term term = condition->terms[0];
            const Variable *variable = &model->variables[term.variable];
            Member bound = {SLT_BOUND, term.coefficient > 0 ? SLT_LOWER : SLT_UPPER, term.variable,
                            NAN};
            if (!listed[term.variable] && !variable->soft_bounds &&
                variable->lower < variable->upper &&
                term.coefficient * member_limit(model, bound) + condition->constant == 0) {
                listed[term.variable] = true;
                PUSH(pool, edges, bound);
            }
        }
    }
    return edges;
}

/* Maximises the bounds' room over the linear rows: up to ROOM_SOUGHT each, or in all. */
static const Answer *widest_room(Pool *pool, const Model *model, MemberList bounds, bool capped,
                                 const Job *job)
{
    Model *copy = hardened_copy(pool, model, NULL);
    for (int i = 0; i < model->info.constraint_count; i++) {
        if (!model->constraints[i].linear) {
            remove_side(copy, (Member){SLT_CONSTRAINT, SLT_LOWER, i, NAN});
            remove_side(copy, (Member){SLT_CONSTRAINT, SLT_UPPER, i, NAN});
        }
    }
    Term *terms = NEW(pool, Term, bounds.count);
    for (int k = 0; k < bounds.count; k++) {
        Member bound = bounds.items[k];
        terms[k] = (Term){bound.index, -side_sign(bound.side)};
        if (capped) {
            terms[k] = (Term){model_add_variable(copy, NULL, 0, ROOM_SOUGHT), 1};
            make_side_elastic(copy, model, bound, (Term){terms[k].variable, -1});
        }
    }
    model_set_objective(copy, NULL, SLT_MAXIMIZE,
                        function_of_terms(pool, 0, terms, bounds.count, NULL));
    return solve_model(pool, copy, job);
}

/* Strikes out the bounds that some feasible point leaves. */
static MemberList forced_bounds(Pool *pool, const Model *model, const Job *job)
{
    MemberList bounds = edge_bounds(pool, model);
    for (int before = 0; bounds.count != before && bounds.count > 0;) {
        const slt_answer *widest = &widest_room(pool, model, bounds, true, job)->shown;
        before = bounds.count;
        bounds.count = 0;
        for (int k = 0; widest->status == SLT_OPTIMAL && k < before; k++) {
            Member bound = bounds.items[k];
            if (-side_violation(model, bound, widest->x[bound.index]) <=
                job->settings.feasibility_tolerance) {
                bounds.items[bounds.count++] = bound;
            }
        }
    }
    return bounds;
}

static Certificate with_cuts_inside(Pool *pool, const Model *model, const Certificate *proof,
                                    MemberList forced, double depth)
{
    Certificate moved = certificate_copy(pool, model, proof);
    for (int i = 0; i < moved.cuts.count; i++) {
        double *point = (double *)moved.cuts.items[i].point; /* the copy's own */
        for (int k = 0; k < forced.count; k++) {
            Member bound = forced.items[k];
            double edge = member_limit(model, bound);
            point[bound.index] = edge - side_sign(bound.side) * fmax(depth, DEPTHS[1] * fabs(edge));
        }
    }
    return moved;
}

/* Gives the answer a proof of the reduced model's optimum for the whole model, if one is found. */
static bool lift_proof(Pool *pool, Answer *answer, const Model *model, const Answer *reduced,
                       MemberList forced, const Job *job)
{
    const Certificate *face = widest_room(pool, model, forced, false, job)->objective_proof;
    const double *x = reduced->shown.x;
    double sign = model_objective_sign(model), f = sign * reduced->shown.objective;
    double gap =
        allowed_gap_at(&(GapRule){pool, model, .tolerance = job->settings.tolerance}, x, f);
    for (int d = 0; face && d < LENGTH(DEPTHS); d++) {
        Certificate proof =
            with_cuts_inside(pool, model, reduced->objective_proof, forced, DEPTHS[d]);
        int first = proof.members.count;
        for (int k = 0; k < face->members.count; k++) {
            PUSH(pool, proof.members, face->members.items[k]);
        }
        for (int power = 0; pow(MULTIPLE_GROWTH, power) <= LARGEST_MULTIPLE; power++) {
            double bound = certificate_objective_bound(pool, model, &proof, false, 0, x);
            if (fabs(f - bound) <= gap) {
                answer->objective_proof = answer_keep(answer, model, &proof);
                answer->allowance = 0;
                answer->shown.bound = sign * fmin(bound, f);
                return true;
            }
            for (int k = first; k < proof.members.count; k++) {
                proof.members.items[k].multiplier *= MULTIPLE_GROWTH;
            }
        }
    }
    return false;
}

void solve_on_domain_edge(Answer *answer, const Model *model, const Job *job)
{
    Pool *pool = pool_new(answer->pool);
    slt_answer *shown = &answer->shown;
    MemberList forced = forced_bounds(pool, model, job);
    if (forced.count == 0) {
        pool_free(pool);
        return;
    }
    Model *face = model_derive(pool, model);
    for (int k = 0; k < forced.count; k++) {
        Variable *variable = &face->variables[forced.items[k].index];
        variable->lower = variable->upper = member_limit(model, forced.items[k]);
    }
    const Answer *reduced = solve_model(pool, face, job);
    shown->iterations += reduced->shown.iterations;
    shown->evaluations += reduced->shown.evaluations;
    bool solved = reduced->shown.status == SLT_OPTIMAL && reduced->objective_proof &&
                  !reduced->shown.marginal;
    bool proved = solved && lift_proof(pool, answer, model, reduced, forced, job);
    if (proved || (solved && !shown->x)) {
        answer_set_point(answer, model, reduced->shown.x);
        shown->status = proved ? SLT_OPTIMAL : SLT_LIMIT;
        shown->warning_count = 0;
        shown->duals = NULL;
        shown->marginal = false;
        answer->violation_proof = NULL;
        shown->least_violation = shown->least_violation_bound = 0;
    }
    if (shown->warning_count == 0 || !reduced->shown.x) {
        answer_warn(answer, "the constraints force '%s'%s to the edge of a function's domain, %s",
                    member_name(model, forced.items[0]),
                    forced.count > 1 ? pool_format(pool, " and %d more", forced.count - 1) : "",
                    proved   ? "so they have no finite prices"
                    : solved ? "where its slope is too steep for a proof"
                             : "and there it has no value");
    }
    pool_free(pool);
}
