/* A repair: that it moves soft sides outwards by the stated total, and makes the model feasible. */
#include "certificate/answer.h"
#include "certificate/verify/audit.h"
#include "tolerances.h"

#include <math.h>
#include <string.h>

static slt_norm read_norm(const json_t *repair)
{
    for (slt_norm norm = SLT_NORM_L1; norm <= SLT_NORM_COUNT; norm++) {
        if (strcmp(read_word(repair, "norm"), slt_norm_name(norm)) == 0) {
            return norm;
        }
    }
    reject("the repair's \"norm\" must be \"l1\", \"l2\", \"linf\" or \"count\"");
}

/* Returns the size of the move. */
static double apply_change(const Audit *audit, Model *repaired, Member member, const json_t *change)
{
    double from = read_number(change, "from");
    double to = read_number(change, "to");
    if (from != member_limit(repaired, member)) {
        reject("%s is %.12g, not %.12g as the repair says", member_words(audit, member),
               member_limit(repaired, member), from);
    }
    if (!member_is_soft(audit->model, member, audit->equalities_softened)) {
        reject("the repair moves %s, which is hard", member_words(audit, member));
    }
    double move = side_sign(member.side) * (to - from);
    if (!(move > 0)) {
        reject("the repair does not loosen %s", member_words(audit, member));
    }
    model_set_limit(repaired, member, to);
    return move;
}

void check_repair(Audit *audit)
{
    const json_t *repair = read_object(audit->answer, "repair");
    if (!repair) {
        return;
    }
    const json_t *changes = read_array(repair, "changes");
    slt_norm norm = read_norm(repair);
    Model *repaired = model_derive(audit->pool, audit->model);
    double total = 0;
    for (size_t i = 0; i < json_array_size(changes); i++) {
        const json_t *change = json_array_get(changes, i);
        Member member = read_member(audit, change);
        double weight = member.kind == SLT_BOUND ? repaired->variables[member.index].weight
                                                 : repaired->constraints[member.index].weight;
        total =
            repair_total_with(total, norm, weight, apply_change(audit, repaired, member, change));
    }
    double stated = read_number(repair, "total");
    if (!(fabs(stated - total) <= REPAIR_AGREEMENT * total)) {
        reject("the repair's changes have the %s total %.9g, not %.9g", slt_norm_name(norm), total,
               stated);
    }
    const double *x = read_point(audit, audit->answer, "x");
    if (!x) {
        reject("the repair has no point x");
    }
    require_no_miss(
        audit, point_misses(audit->pool, repaired, x, audit->job.settings.feasibility_tolerance),
        " of the repaired model");
    require_objective(audit, audit->answer, x, point_check(audit->pool, repaired, x).objective);
    if (json_array_size(changes) > 0) {
        confirm(audit, "the repair, with the %s total %.9g, makes x feasible", slt_norm_name(norm),
                total);
        leave_open(audit, "that no repair has a smaller total, or a better objective");
    }
}
