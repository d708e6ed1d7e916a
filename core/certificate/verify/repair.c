/* A repair: that it moves soft sides outwards by the stated total and makes the model feasible, and
 * as far as the answer shows it, that no repair does with less. */
#include "certificate/answer.h"
#include "certificate/gap.h"
#include "certificate/verify/audit.h"
#include "certificate/verify/integer.h"
#include "model/elastic.h"
#include "model/integer.h"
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
    if (from != integer_limit(repaired, member)) {
        reject("%s is %.12g, not %.12g as the repair says", member_words(audit, member),
               integer_limit(repaired, member), from);
    }
    if (!member_is_soft(audit->model, member, audit->equalities_softened) ||
        (member.kind == SLT_CONSTRAINT &&
         constraint_is_sos(&repaired->constraints[member.index]))) {
        reject("the repair moves %s, which is hard", member_words(audit, member));
    }
    double move = side_sign(member.side) * (to - from);
    if (!(move > 0)) {
        reject("the repair does not loosen %s", member_words(audit, member));
    }
    set_integer_limit(repaired, member, to);
    return move;
}

/* The total of the moves that x itself needs, given room for its tolerance. */
static double total_needed(Audit *audit, const Model *repaired, const double *x, slt_norm norm)
{
    const Model *model = audit->model;
    MemberList sides = read_members(audit, read_object(audit->answer, "repair"), "changes");
    const double *values = side_values(audit->pool, model, sides, x);
    double total = 0;
    for (int s = 0; s < sides.count; s++) {
        Member side = sides.items[s];
        double from = member_limit(model, side), move = fabs(member_limit(repaired, side) - from);
        double room = tolerance_beside(audit->job.settings.feasibility_tolerance, move) +
                      VALUE_AGREEMENT * fabs(from);
        double needed = fmin(side_violation(model, side, values[s]) + room, move);
        total =
            needed > 0 ? repair_total_with(total, norm, side_weight(model, side), needed) : total;
    }
    return total;
}

/* Moves d that end a conflict have Σ y·d >= excess. Hölder's inequality turns that into a least
 * total. It is 0 if a soft member is `taken` by an earlier conflict, since totals add only apart.
 */
static double total_for_conflict(Audit *audit, const json_t *conflict, slt_norm norm, bool *taken)
{
    const Model *model = audit->model;
    MemberList members = read_members(audit, conflict, "members");
    double excess = read_number(conflict, "excess"), price = 0, lightest = INFINITY;
    bool apart = true;
    for (int k = 0; k < members.count; k++) {
        Member member = members.items[k];
        if (member_is_soft(model, member, audit->equalities_softened) && member.multiplier > 0) {
            double weight = side_weight(model, member), rate = member.multiplier / weight;
            price = norm == SLT_NORM_L1
                        ? fmax(price, rate)
                        : price + rate * (norm == SLT_NORM_L2 ? member.multiplier : 1);
            lightest = fmin(lightest, weight);
            bool *mark = &taken[2 * ((member.kind == SLT_BOUND ? model->info.constraint_count : 0) +
                                     member.index) +
                                member.side];
            apart = apart && (!*mark || norm == SLT_NORM_LINF);
            *mark = true;
        }
    }
    if (!apart || !(price > 0 && excess > 0)) {
        return 0;
    }
    return norm == SLT_NORM_COUNT ? lightest : excess * (norm == SLT_NORM_L2 ? excess : 1) / price;
}

/* What the exact conflicts, which have been checked, prove of every repair's total. */
static double total_proved(Audit *audit, slt_norm norm)
{
    const Model *model = audit->model;
    const json_t *conflicts = read_array(audit->answer, "conflicts");
    bool *taken =
        NEW(audit->pool, bool, 2 * (model->info.constraint_count + model->info.variable_count));
    double total = 0;
    for (size_t i = 0; i < json_array_size(conflicts); i++) {
        const json_t *conflict = json_array_get(conflicts, i);
        if (strcmp(read_word(conflict, "proof"), "exact") == 0 &&
            !read_truth(conflict, "integer")) {
            double own = total_for_conflict(audit, conflict, norm, taken);
            total = norm == SLT_NORM_LINF ? fmax(total, own) : total + own;
        }
    }
    return total;
}

static void check_least_total(Audit *audit, const Model *repaired, const double *x, slt_norm norm,
                              double total)
{
    double tolerance = audit->job.settings.tolerance;
    double gap = tolerance == DEFAULT_GAP_TOLERANCE
                     ? LEAST_VIOLATION_GAP * total
                     : fmax(LEAST_VIOLATION_GAP * total, allowed_gap(tolerance, total));
    double needed = total_needed(audit, repaired, x, norm), proved = total_proved(audit, norm);
    if (needed < total - gap) {
        reject("the repair is called least, but x needs only the total %.9g", needed);
    }
    if (total <= proved * (1 + REPAIR_AGREEMENT)) {
        confirm(audit, "the conflicts prove that no repair has a smaller total");
    } else if (proved > 0) {
        leave_open(audit, "that no repair has a smaller total; the conflicts prove at least %.9g",
                   proved);
    } else {
        leave_open(audit, "that no repair has a smaller total");
    }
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
        total = repair_total_with(total, norm, side_weight(repaired, member),
                                  apply_change(audit, repaired, member, change));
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
    bool integer = claims_no_integer_point(audit);
    if (integer) {
        require_integer_point(audit, repaired, x, " in the repaired model");
    }
    require_objective(audit, audit->answer, x, point_check(audit->pool, repaired, x).objective);
    if (json_array_size(changes) > 0) {
        confirm(audit, "the repair, with the %s total %.9g, makes x feasible", slt_norm_name(norm),
                total);
        if (integer) {
            leave_open(audit, "that no repair with an integer point has a smaller total");
        } else if (read_truth(repair, "least")) {
            check_least_total(audit, repaired, x, norm, total);
        }
        leave_open(audit, "that no repair with this total has a better objective");
    }
}
