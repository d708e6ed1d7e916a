#include "diagnose/conflict/multipliers.h"

#include "certificate/lagrangian.h"

#include <math.h>

/* What the weighted rows and cuts leave on each variable, for its bounds to take up. */
static Sum *slopes_left(Pool *pool, const Model *model, const Certificate *certificate,
                        const double *near)
{
    Lagrangian lagrangian = lagrangian_new(pool, model, certificate, false, false, near);
    lagrangian_balance(&lagrangian);
    Sum *slopes = NEW(pool, Sum, model->info.variable_count);
    for (int i = 0; i < lagrangian.minorants.count; i++) {
        const Minorant *minorant = &lagrangian.minorants.items[i];
        combination_add(slopes, minorant->multiplier * minorant->sign, minorant->terms,
                        minorant->term_count);
    }
    return slopes;
}

double weigh_members(Pool *pool, const Model *model, const Certificate *certificate,
                     const double *near, Member *members, int count)
{
    double bound = certificate_violation_bound(pool, model, certificate, false, near);
    if (!(bound > 0 && bound < INFINITY)) {
        return 0;
    }
    Pool *scratch = pool_new(pool);
    const double *totals = side_multipliers(scratch, model, certificate);
    const Sum *slopes = slopes_left(scratch, model, certificate, near);
    double soft_total = 0;
    for (int k = 0; k < count; k++) {
        Member *member = &members[k];
        if (!isfinite(member_limit(model, *member))) {
            member->multiplier = 0;
        } else if (member->kind == SLT_BOUND) {
            member->multiplier =
                fmax(0, -side_sign(member->side) * (double)slopes[member->index].value);
        } else {
            member->multiplier = totals[2 * member->index + member->side];
            bool soft = constraint_is_soft(&model->constraints[member->index], false);
            soft_total += soft ? member->multiplier : 0;
        }
    }
    pool_free(scratch);
    return bound * soft_total;
}

void scale_multipliers(const Model *model, Conflict *conflict)
{
    slt_conflict *shown = &conflict->shown;
    double largest = 0;
    for (int k = 0; k < shown->member_count; k++) {
        Member member = shown->members[k];
        if (member.kind == SLT_CONSTRAINT && !model->constraints[member.index].linear) {
            largest = fmax(largest, member.multiplier);
        }
    }
    if (largest == 0) {
        return;
    }
    shown->excess /= largest;
    for (int k = 0; k < shown->member_count; k++) {
        shown->members[k].multiplier /= largest;
    }
    for (int k = 0; k < conflict->certificate.members.count; k++) {
        conflict->certificate.members.items[k].multiplier /= largest;
    }
    for (int k = 0; k < conflict->certificate.cuts.count; k++) {
        conflict->certificate.cuts.items[k].multiplier /= largest;
    }
}
