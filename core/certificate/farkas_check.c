#include "certificate/farkas_check.h"

#include "certificate/exact/exact.h"

#include <math.h>

/* What the rounding of data and multipliers can leave, as a share of the terms that cancel. */
static const double ROUNDING = 1e-14;

/* Adds the bounds that the sum of the rows rests on. True if one that it needs is not there. */
static bool add_bounds(Pool *pool, const Model *model, MemberList *members)
{
    int count = model->info.variable_count;
    long double *slopes = NEW(pool, long double, count), *sizes = NEW(pool, long double, count);
    for (int i = 0; i < members->count; i++) {
        Member member = members->items[i];
        const Function *body = &model->bodies[member.index];
        for (int k = 0; k < body->term_count; k++) {
            long double term = (long double)member.multiplier * body->terms[k].coefficient;
            slopes[body->terms[k].variable] += side_sign(member.side) * term;
            sizes[body->terms[k].variable] += fabsl(term);
        }
    }
    bool missing = false;
    for (int j = 0; j < count; j++) {
        Member bound = {SLT_BOUND, slopes[j] > 0 ? SLT_LOWER : SLT_UPPER, j,
                        fabs((double)slopes[j])};
        if (bound.multiplier <= ROUNDING * sizes[j]) {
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

static ExactFinding judge(Pool *pool, const Model *model, MemberList members, Watch *watch)
{
    double excess;
    ExactFinding finding = exact_reduce(pool, model, &members, &excess, watch);
    if (finding != EXACT_NOT_PROVED) {
        return finding;
    }
    members = exact_mend(pool, model, members, watch);
    return members.count > 0 ? exact_reduce(pool, model, &members, &excess, watch) : finding;
}

bool proof_fails_exactly(Pool *pool, const Model *model, const Certificate *proof, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    MemberList members = {0};
    for (int i = 0; i < proof->members.count; i++) {
        if (proof->members.items[i].kind == SLT_CONSTRAINT) {
            PUSH(scratch, members, proof->members.items[i]);
        }
    }
    bool fails = members.count <= MOST_DOUBTED_MEMBERS && add_bounds(scratch, model, &members) &&
                 judge(scratch, model, members, watch) == EXACT_NOT_PROVED;
    pool_free(scratch);
    return fails;
}
