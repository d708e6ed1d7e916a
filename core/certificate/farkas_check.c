#include "certificate/farkas_check.h"

#include "certificate/exact/exact.h"
#include "linalg/sum.h"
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
