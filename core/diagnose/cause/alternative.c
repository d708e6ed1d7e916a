/* By default a repair holds bounds and equalities fixed, though those hold data too: a capacity, a
 * demand. The alternative lets them move, except at 0, where they state a sign or a balance. */
#include "diagnose/cause/alternative.h"

#include "diagnose/repair/repair.h"
#include "model/elastic.h"
#include "model/submodel.h"

#include <math.h>

/* An alternative is much smaller at this share of the total. */
static const double MUCH_SMALLER = 2.0 / 3;

/* Whether only the default keeps it from moving. */
static bool is_held(const Model *model, Member member)
{
    return !member_is_soft(model, member, false) && !member_is_marked_hard(model, member);
}

static bool may_move(const Model *model, Member member, bool equalities_move)
{
    return is_held(model, member) && member_limit(model, member) != 0 &&
           (member.kind == SLT_BOUND || equalities_move);
}

static void note_what_is_held(Pool *pool, const Model *model, bool softened, slt_repair *repair)
{
    MemberList members = model_members(pool, model);
    for (int m = 0; m < members.count; m++) {
        bool held = is_held(model, members.items[m]);
        repair->held_bounds |= held && members.items[m].kind == SLT_BOUND;
        repair->held_equalities |= held && members.items[m].kind == SLT_CONSTRAINT && !softened;
    }
}

/* The least that a repair of the conflicts can total in the norm l1, by their multipliers. It is
 * infinite if no held member takes part, since the alternative is then no better. */
static double least_total(const Diagnosis *diagnosis, bool equalities_move)
{
    const Model *model = diagnosis->model;
    const slt_answer *shown = &diagnosis->answer->shown;
    double total = 0;
    bool takes_part = false;
    for (int c = 0; c < shown->conflict_count; c++) {
        const slt_conflict *conflict = shown->conflicts[c];
        double least = INFINITY;
        for (int m = 0; m < conflict->member_count; m++) {
            Member member = conflict->members[m];
            bool freed = may_move(model, member, equalities_move);
            takes_part |= freed;
            if (freed || member_is_soft(model, member, false)) {
                least = fmin(least, member.multiplier > 0 ? side_weight(model, member) *
                                                                conflict->excess / member.multiplier
                                                          : 0);
            }
        }
        /* Conflicts may share a bound, whose one move serves them all. */
        total = fmax(total, least);
    }
    return takes_part ? total : INFINITY;
}

static Model *with_data_soft(Pool *pool, const Model *model, bool equalities_move)
{
    Model *copy = model_derive(pool, model);
    MemberList members = model_members(pool, model);
    for (int m = 0; m < members.count; m++) {
        Member member = members.items[m];
        bool moves = may_move(model, member, equalities_move);
        if (member.kind == SLT_BOUND) {
            /* An integer variable's bounds are mostly its type, as a binary's are. */
            copy->variables[member.index].soft_bounds |=
                moves && !model->variables[member.index].integer;
        } else if (is_held(model, member)) {
            copy->constraints[member.index].mark = moves ? SLT_SOFT : SLT_HARD;
        }
    }
    for (int m = 0; m < members.count; m++) {
        Member member = members.items[m];
        if (member.kind == SLT_BOUND && is_held(model, member) &&
            member_is_soft(copy, member, false) && member_limit(model, member) == 0) {
            Function itself = function_of_terms(copy->pool, 0, &(Term){member.index, 1}, 1, NULL);
            add_hard_row(copy, member.side == SLT_LOWER ? 0 : -INFINITY,
                         member.side == SLT_UPPER ? 0 : INFINITY, itself);
            remove_side(copy, member);
        }
    }
    return copy;
}

static slt_repair *repair_with_data_soft(const Diagnosis *diagnosis, Pool *pool,
                                         bool equalities_move)
{
    const slt_answer *shown = &diagnosis->answer->shown;
    Answer *other = answer_new(diagnosis->answer->pool);
    other->shown.status = SLT_INFEASIBLE;
    other->shown.integer_status = shown->integer_status;
    for (int c = 0; c < shown->conflict_count; c++) {
        answer_add_conflict(other, (Conflict *)shown->conflicts[c]);
    }
    Diagnosis second = *diagnosis;
    second.model = with_data_soft(pool, diagnosis->model, equalities_move);
    second.answer = other;
    add_repair(&second);
    return other->shown.repair;
}

void add_alternative_repair(const Diagnosis *diagnosis, bool patient)
{
    const Model *model = diagnosis->model;
    const slt_answer *shown = &diagnosis->answer->shown;
    slt_repair *repair = shown->repair;
    if (!repair || repair->change_count == 0) {
        return;
    }
    Pool *pool = pool_new(diagnosis->answer->pool);
    note_what_is_held(pool, model, shown->equalities_softened, repair);
    /* A repair that had to break equalities is seldom the one wanted, whatever its size. */
    bool equalities_move = !shown->equalities_softened;
    double wanted = equalities_move ? MUCH_SMALLER * repair->total : INFINITY;
    double least = least_total(diagnosis, equalities_move);
    if ((patient || !model_is_sizeable(model)) &&
        least < (repair->norm == SLT_NORM_L1 ? wanted : INFINITY) &&
        (repair->norm != SLT_NORM_COUNT || repair->change_count > 1 || !equalities_move)) {
        slt_repair *other = repair_with_data_soft(diagnosis, pool, equalities_move);
        if (other && other->change_count > 0 && other->total <= wanted) {
            other->held_equalities = !equalities_move;
            repair->alternative = other;
        }
    }
    pool_free(pool);
}
