#include "diagnose/repair/repair.h"

#include "diagnose/elastic.h"
#include "diagnose/repair/hitting_set.h"
#include "diagnose/repair/local_relaxation.h"
#include "diagnose/repair/rounding.h"
#include "diagnose/repair/sparsify.h"

/* A conflict counts as more than a near miss if it is this many tolerances deep. */
enum { CLEAR_MISS = 10 };

static bool is_hard_conflict(const Inquiry *inquiry, const slt_conflict *conflict, bool softened)
{
    double multipliers = 0;
    for (int m = 0; m < conflict->member_count; m++) {
        if (side_is_soft(inquiry->model, conflict->members[m], softened)) {
            return false;
        }
        multipliers += conflict->members[m].multiplier;
    }
    return conflict->excess >
           CLEAR_MISS * multipliers * inquiry->job.settings.feasibility_tolerance;
}

static bool has_hard_conflict(const Inquiry *inquiry, bool softened)
{
    const slt_answer *shown = &inquiry->answer->shown;
    for (int c = 0; c < shown->conflict_count; c++) {
        if (is_hard_conflict(inquiry, shown->conflicts[c], softened)) {
            return true;
        }
    }
    return false;
}

static bool share_a_constraint(Pool *pool, const Model *model, const slt_conflict *first,
                               const slt_conflict *second)
{
    bool *in_first = NEW(pool, bool, model->info.constraint_count);
    for (int m = 0; m < first->member_count; m++) {
        if (first->members[m].kind == SLT_CONSTRAINT) {
            in_first[first->members[m].index] = true;
        }
    }
    bool shared = false;
    for (int m = 0; m < second->member_count; m++) {
        shared = shared ||
                 (second->members[m].kind == SLT_CONSTRAINT && in_first[second->members[m].index]);
    }
    pool_release(in_first);
    return shared;
}

/* Puts a conflict of hard members first, keeping those that are separate from it. */
static void show_hard_conflict(const Inquiry *inquiry, Pool *pool)
{
    Answer *answer = inquiry->answer;
    Model *hard = rigid_copy(pool, inquiry->model, NULL);
    MemberList soft = soft_sides(pool, inquiry->model, true);
    for (int s = 0; s < soft.count; s++) {
        remove_side(hard, soft.items[s]);
    }
    const slt_answer *found = &inquiry_conflicts(inquiry, answer->pool, hard, false)->shown;
    if (found->conflict_count == 0) {
        return;
    }
    int count = answer->shown.conflict_count;
    slt_conflict **earlier = COPY(pool, slt_conflict *, answer->shown.conflicts, count);
    answer->shown.conflict_count = 0;
    answer_add_conflict(answer, (Conflict *)found->conflicts[0]);
    for (int c = 0; c < count; c++) {
        if (!share_a_constraint(pool, inquiry->model, found->conflicts[0], earlier[c])) {
            answer_add_conflict(answer, (Conflict *)earlier[c]);
        }
    }
}

/* The least moves of the soft sides in the norm l1, l2 or linf, with the best objective if asked.
 */
static Moves soft_moves(const Inquiry *inquiry, Pool *pool, bool softened, slt_norm norm, bool best)
{
    const Model *model = inquiry->model;
    MemberList sides = soft_sides(pool, model, softened);
    if (sides.count == 0 || has_hard_conflict(inquiry, softened)) {
        return (Moves){.impossible = true};
    }
    Moves moves = moves_from_nearby(inquiry, pool, softened, norm);
    if (moves.x || moves.impossible) {
        return moves;
    }
    moves = least_moves(inquiry, pool, model, sides, norm);
    if (!moves.x || !best) {
        return moves;
    }
    const double *sizes = moves_at(pool, model, moves.sides, moves.x);
    return best_moves(inquiry, pool, moves, allowance_for(model, moves.sides, sizes, norm));
}

static Moves chosen_moves(const Inquiry *inquiry, Pool *pool, bool softened)
{
    slt_norm norm = inquiry->job.settings.norm;
    if (norm == SLT_NORM_L2) {
        /* The squares are strictly convex, so there is one least repair and nothing to choose. */
        return soft_moves(inquiry, pool, softened, norm, false);
    }
    bool count = norm == SLT_NORM_COUNT;
    Moves moves = soft_moves(inquiry, pool, softened, count ? SLT_NORM_L1 : norm, !count);
    if (moves.x && count) {
        moves = tidy_moves(inquiry, pool, moves, SLT_NORM_L1);
        moves.sides = soft_sides(pool, inquiry->model, softened);
        moves = fewest_moves(inquiry, pool, moves);
    }
    return moves.x ? tidy_moves(inquiry, pool, moves, norm) : moves;
}

static bool has_unmarked_equality(const Model *model)
{
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *row = &model->constraints[i];
        if (constraint_is_soft(row, true) != constraint_is_soft(row, false)) {
            return true;
        }
    }
    return false;
}

void add_repair(const Inquiry *inquiry)
{
    slt_answer *shown = &inquiry->answer->shown;
    if (inquiry_stopped(inquiry, "repairing")) {
        return;
    }
    Pool *pool = pool_new(inquiry->answer->pool);
    Moves moves = chosen_moves(inquiry, pool, shown->equalities_softened);
    if (moves.impossible && !shown->equalities_softened && has_unmarked_equality(inquiry->model)) {
        shown->equalities_softened = true;
        moves = chosen_moves(inquiry, pool, true);
    }
    if (moves.x) {
        shown->repair = mend(inquiry, pool, moves, inquiry->job.settings.norm);
    } else if (moves.impossible) {
        if (!has_hard_conflict(inquiry, true)) {
            show_hard_conflict(inquiry, pool);
        }
        answer_warn(inquiry->answer, "there is no repair: the hard constraints and bounds conflict "
                                     "among themselves, so mark one of them soft");
    } else if (!inquiry_stopped(inquiry, "repairing")) {
        answer_warn(inquiry->answer, "no repair was found: the solver could not settle the least "
                                     "total, perhaps because the model is badly scaled");
    }
    pool_free(pool);
}
