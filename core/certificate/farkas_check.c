#include "certificate/farkas_check.h"

#include "certificate/exact/equations.h"
#include "certificate/exact/exact.h"
#include "linalg/sum.h"
#include "model/submodel.h"
#include "tolerances.h"

/* Adds the bounds that the sum of the rows rests on. True if one that it needs is not there. */
static bool add_bounds(Pool *pool, const Model *model, MemberList *members)
{
    int count = model->info.variable_count;
    Sum *sums = NEW(pool, Sum, count);
    for (int i = 0; i < members->count; i++) {
        Member member = members->items[i];
        const Function *body = &model->bodies[member.index];
        combination_add(sums, side_sign(member.side) * member.multiplier, body->terms,
                        body->term_count);
    }
    bool missing = false;
    for (int j = 0; j < count; j++) {
        Member bound = {SLT_BOUND, sums[j].value > 0 ? SLT_LOWER : SLT_UPPER, j,
                        fabs((double)sums[j].value)};
        if (sum_cancels(sums[j], ROUNDING_RESIDUAL)) {
            continue;
        }
        if (isfinite(member_limit(model, bound))) {
            PUSH(pool, *members, bound);
        } else {
            missing = true;
        }
    }
    return missing;
}

static ExactFinding reduce(Pool *pool, const Model *model, MemberList *members, double *excess,
                           Watch *watch)
{
    ExactFinding finding = exact_reduce(pool, model, members, excess, watch);
    return finding == EXACT_NOT_PROVED ? exact_dual_simplex(pool, model, members, excess, watch)
                                       : finding;
}

bool farkas_refuted(Pool *pool, const Model *model, MemberList rows, Watch *watch)
{
    double excess;
    return rows.count <= MOST_RECHECKED_MEMBERS && add_bounds(pool, model, &rows) &&
           reduce(pool, model, &rows, &excess, watch) == EXACT_NOT_PROVED;
}

MemberList farkas_conflict(Pool *pool, const Model *model, MemberList rows, double *excess,
                           Watch *watch)
{
    add_bounds(pool, model, &rows);
    return rows.count > 0 && reduce(pool, model, &rows, excess, watch) == EXACT_IRREDUCIBLE
               ? rows
               : (MemberList){0};
}

bool duals_refuted(Pool *pool, const Model *model, MemberList rows, double beyond)
{
    if (model->info.constraint_count + model->info.variable_count > MOST_RECHECKED_MEMBERS) {
        return false;
    }
    Model *capped = model_derive(pool, model);
    double sign = model_objective_sign(model), excess;
    int cap = model_add_constraint(capped, NULL, sign < 0 ? -beyond : -INFINITY,
                                   sign < 0 ? INFINITY : beyond, model->objective);
    PUSH(pool, rows, (Member){SLT_CONSTRAINT, sign < 0 ? SLT_LOWER : SLT_UPPER, cap, 1});
    if (!add_bounds(pool, capped, &rows) ||
        exact_reduce(pool, capped, &rows, &excess, NULL) != EXACT_NOT_PROVED) {
        return false;
    }
    /* The exact optimum may be a pivot away, so every other side may enter. */
    MemberList all = model_members(pool, model);
    for (int k = 0, given = rows.count; k < all.count; k++) {
        Member other = all.items[k];
        bool known = !member_is_linear(model, other);
        for (int i = 0; i < given; i++) {
            Member own = rows.items[i];
            known = known ||
                    (own.kind == other.kind && own.index == other.index && own.side == other.side);
        }
        if (!known) {
            PUSH(pool, rows, (Member){other.kind, other.side, other.index, 0});
        }
    }
    return exact_dual_simplex(pool, capped, &rows, &excess, NULL) == EXACT_NOT_PROVED;
}

/* The dual has a variable v for each linear row, with the sign that the row's sides allow, and for
 * each entry of the ray the constraint  aᵀv <= c  or  aᵀv >= c. */
bool ray_refuted(Pool *pool, const Model *model, const double *ray)
{
    int count = model->info.variable_count, moving = 0;
    for (int j = 0; j < count; j++) {
        moving += ray[j] != 0;
    }
    double sign = model_objective_sign(model);
    const Function *objective = &model->objective;
    if (moving > MOST_RECHECKED_MEMBERS ||
        !(sign * row_activity(objective->terms, objective->term_count, ray).value < 0)) {
        return false;
    }
    Model *dual = model_new(pool, "dual");
    TermList *columns = NEW(pool, TermList, count);
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *row = &model->constraints[i];
        if (!row->linear || !constraint_binds(row)) {
            continue;
        }
        int v = model_add_variable(dual, NULL, row->upper == INFINITY ? 0 : -INFINITY,
                                   row->lower == -INFINITY ? 0 : INFINITY);
        for (int k = 0; k < model->bodies[i].term_count; k++) {
            Term term = model->bodies[i].terms[k];
            if (ray[term.variable] != 0) {
                PUSH(pool, columns[term.variable], (Term){v, term.coefficient});
            }
        }
    }
    Sum *costs = NEW(pool, Sum, count);
    combination_add(costs, sign, objective->terms, objective->term_count);
    MemberList members = {0};
    for (int j = 0; j < count; j++) {
        if (ray[j] != 0) {
            double cost = (double)costs[j].value;
            int row = model_add_constraint(
                dual, NULL, ray[j] > 0 ? -INFINITY : cost, ray[j] > 0 ? cost : INFINITY,
                (Function){.term_count = columns[j].count, .terms = columns[j].items});
            PUSH(pool, members,
                 (Member){SLT_CONSTRAINT, ray[j] > 0 ? SLT_UPPER : SLT_LOWER, row, fabs(ray[j])});
        }
    }
    return farkas_refuted(pool, dual, members, NULL);
}
