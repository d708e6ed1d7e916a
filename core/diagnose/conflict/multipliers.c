#include "diagnose/conflict/multipliers.h"

#include "certificate/lagrangian.h"

#include <math.h>

typedef struct SideTotal {
    double multiplier;
    int counted_part; /* from 1; every part carries the same total, so one stands for all */
} SideTotal;

/* Two for each constraint, by side. */
static SideTotal *side_totals(Pool *pool, const Model *model, const Certificate *certificate)
{
    SideTotal *totals = NEW(pool, SideTotal, 2 * model->info.constraint_count);
    for (int k = 0; k < certificate->members.count; k++) {
        Member member = certificate->members.items[k];
        if (member.kind == SLT_CONSTRAINT && member.multiplier > 0) {
            totals[2 * member.index + member.side].multiplier += member.multiplier;
        }
    }
    for (int k = 0; k < certificate->cuts.count; k++) {
        ProofCut cut = certificate->cuts.items[k];
        if (cut.function == SLT_OBJECTIVE || !(cut.multiplier > 0)) {
            continue;
        }
        SideTotal *total = &totals[2 * cut.function + cut.side];
        if (cut.part != WHOLE_FUNCTION && total->counted_part == 0) {
            total->counted_part = cut.part + 1;
        }
        if (cut.part == WHOLE_FUNCTION || cut.part + 1 == total->counted_part) {
            total->multiplier += cut.multiplier;
        }
    }
    return totals;
}

/* What the weighted rows and cuts leave on each variable, for its bounds to take up. */
static double *slopes_left(Pool *pool, const Model *model, const Certificate *certificate,
                           const double *near)
{
    Lagrangian lagrangian = lagrangian_new(pool, model, certificate, false, false, near);
    lagrangian_balance(&lagrangian);
    double *slopes = NEW(pool, double, model->info.variable_count);
    for (int i = 0; i < lagrangian.minorants.count; i++) {
        const Minorant *minorant = &lagrangian.minorants.items[i];
        for (int k = 0; k < minorant->term_count; k++) {
            slopes[minorant->terms[k].variable] +=
                minorant->multiplier * minorant->sign * minorant->terms[k].coefficient;
        }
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
    const SideTotal *totals = side_totals(scratch, model, certificate);
    const double *slopes = slopes_left(scratch, model, certificate, near);
    double soft_total = 0;
    for (int k = 0; k < count; k++) {
        Member *member = &members[k];
        if (!isfinite(member_limit(model, *member))) {
            member->multiplier = 0;
        } else if (member->kind == SLT_BOUND) {
            member->multiplier = fmax(0, -side_sign(member->side) * slopes[member->index]);
        } else {
            member->multiplier = totals[2 * member->index + member->side].multiplier;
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
