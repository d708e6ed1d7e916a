#include "core/diagnose/repair_checks.h"

#include "certificate/point.h"
#include "model/elastic.h"

#include <math.h>

slt_answer *repair_of(Pool *pool, const Model *model, slt_norm norm)
{
    slt_settings settings = slt_default_settings();
    settings.norm = norm;
    return keep_answer(pool, slt_find_repair(model, &settings, &(slt_error){0}));
}

slt_answer *solution_of(Pool *pool, const Model *model)
{
    return keep_answer(pool, slt_solve(model, NULL, &(slt_error){0}));
}

Model *repaired_model(Pool *pool, const Model *model, const slt_repair *repair, double share)
{
    Model *mended = model_derive(pool, model);
    for (int k = 0; k < repair->change_count; k++) {
        const slt_change *change = &repair->changes[k];
        model_set_limit(mended, change->member,
                        change->to + (1 - share) * (change->from - change->to));
    }
    return mended;
}

double total_in(const Model *model, const slt_repair *repair, slt_norm norm)
{
    double totals[SLT_NORM_COUNT + 1] = {0};
    for (int k = 0; k < repair->change_count; k++) {
        double weight = side_weight(model, repair->changes[k].member);
        double move = fabs(repair->changes[k].to - repair->changes[k].from);
        totals[SLT_NORM_L1] += weight * move;
        totals[SLT_NORM_L2] += weight * move * move;
        totals[SLT_NORM_LINF] = fmax(totals[SLT_NORM_LINF], weight * move);
        totals[SLT_NORM_COUNT] += weight;
    }
    return totals[norm];
}

void assert_repaired(Pool *pool, const Model *model, const slt_answer *answer)
{
    const slt_repair *repair = answer->repair;
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_true(answer->conflict_count > 0 || answer->least_violation_bound > 0);
    assert_non_null(repair);
    assert_true(repair->change_count > 0);
    for (int k = 0; k < repair->change_count; k++) {
        const slt_change *change = &repair->changes[k];
        assert_true(member_is_soft(model, change->member, answer->equalities_softened));
        assert_true(change->from == member_limit(model, change->member));
        assert_true(side_sign(change->member.side) * (change->to - change->from) > 0);
    }
    assert_near(repair->total, total_in(model, repair, repair->norm), 1e-12 * repair->total);

    const Model *mended = repaired_model(pool, model, repair, 1);
    assert_true(point_check(pool, mended, repair->x).sure_violation <= 1e-7);
    const slt_answer *solved = solution_of(pool, mended);
    assert_int_equal(solved->status, isnan(repair->objective) ? SLT_UNBOUNDED : SLT_OPTIMAL);
    assert_false(solved->marginal);
    if (solved->status == SLT_OPTIMAL) {
        assert_near(repair->objective, solved->objective, 2e-6 * fmax(1, fabs(solved->objective)));
    }
}

bool stop_in_time(const slt_progress *progress, void *context)
{
    (void)progress;
    return (*(int *)context)-- > 0;
}
