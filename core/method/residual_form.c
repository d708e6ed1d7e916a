#include "method/residual_form.h"

#include "certificate/feasibility.h"
#include "certificate/gap.h"
#include "method/solve.h"
#include "model/squares.h"

#include <math.h>
#include <string.h>

/* The new variables and rows come after the model's own, in the order of the squares. */
static Model *residual_form(Pool *pool, const Model *model, const Squares *squares)
{
    Model *form = model_derive(pool, model);
    pool = form->pool;
    ProductList products = {0};
    for (int k = 0; k < squares->list.count; k++) {
        Function body = squares->list.items[k].residual;
        int r = model_add_variable(form, NULL, -INFINITY, INFINITY);
        Term *terms = NEW(pool, Term, body.term_count + 1);
        memcpy(terms, body.terms, body.term_count * sizeof *terms);
        terms[body.term_count++] = (Term){r, -1};
        body.terms = terms;
        int row = model_add_constraint(form, NULL, 0, 0, body);
        form->constraints[row].mark = SLT_HARD;
        PUSH(pool, products,
             (Product){r, r, model_objective_sign(model) * squares->list.items[k].weight});
    }
    const Expression *parts[] = {expression_quadratic(pool, products.items, products.count),
                                 squares->rest.curved};
    Function objective = squares->rest;
    objective.curved =
        function_of_expression(pool, expression_sum(pool, 0, parts, NULL, parts[1] ? 2 : 1)).curved;
    model_set_objective(form, model_function_name(model, SLT_OBJECTIVE), model->info.sense,
                        objective);
    return form;
}

/* The multipliers of the new rows give the squares' tangents, and the rest carries over. */
static Certificate proof_for_model(Pool *pool, const Model *model, const Squares *squares,
                                   const Certificate *found)
{
    Certificate proof = {.cuts = found->cuts, .directions = found->directions};
    for (int k = 0; k < squares->list.count; k++) {
        PUSH(pool, proof.residuals, 0);
    }
    for (int i = 0; i < found->members.count; i++) {
        Member member = found->members.items[i];
        int k = member.index - model->info.constraint_count;
        if (member.kind == SLT_CONSTRAINT && k >= 0) {
            proof.residuals.items[k] +=
                side_sign(member.side) * member.multiplier / (2 * squares->list.items[k].weight);
        } else if (member.kind == SLT_CONSTRAINT) {
            PUSH(pool, proof.members, member);
        }
    }
    return proof;
}

/* Makes the form's optimal answer one about the model. False if it does not hold there. */
static bool restate(Pool *pool, Answer *answer, const Model *model, const Squares *squares,
                    const slt_settings *settings)
{
    slt_answer *shown = &answer->shown;
    Certificate proof = proof_for_model(pool, model, squares, answer->objective_proof);
    answer_set_point(answer, model, shown->x);
    double sign = model_objective_sign(model), f = sign * shown->objective;
    double bound = certificate_objective_bound(pool, model, &proof, false, 0, shown->x);
    double allowed =
        allowed_gap_at(&(GapRule){pool, model, .tolerance = settings->tolerance}, shown->x, f);
    answer->objective_proof = answer_keep(answer, model, &proof);
    answer->violation_proof = NULL;
    shown->bound = sign * fmin(bound, f);
    return fabs(f - bound) <= allowed &&
           gain_by_violation(pool, model, &proof, shown->x) <= allowed &&
           point_is_feasible(pool, model, shown->x, settings->feasibility_tolerance);
}

Answer *solve_with_residuals(Pool *pool, const Model *model, const Job *job)
{
    Pool *scratch = pool_new(pool);
    Squares squares = function_squares(scratch, &model->objective, model_objective_sign(model));
    Answer *answer = squares.list.count > 0
                         ? solve_model(scratch, residual_form(scratch, model, &squares), job)
                         : NULL;
    bool proved = answer && answer->shown.status == SLT_OPTIMAL && !answer->shown.marginal &&
                  !answer->shown.equalities_softened &&
                  restate(scratch, answer, model, &squares, &job->settings);
    if (proved) {
        pool_adopt(pool, answer->pool);
    }
    pool_free(scratch);
    return proved ? answer : NULL;
}
