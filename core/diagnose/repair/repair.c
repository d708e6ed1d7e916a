#include "diagnose/repair/repair.h"

#include "diagnose/conflict/conflict.h"
#include "diagnose/conflict/iis.h"
#include "diagnose/repair/hitting_set.h"
#include "diagnose/repair/local_relaxation.h"
#include "diagnose/repair/rewritten_rows.h"
#include "diagnose/repair/rounding.h"
#include "diagnose/repair/sparsify.h"
#include "model/elastic.h"

/* A conflict counts as more than a near miss if it is this many tolerances deep. */
enum { CLEAR_MISS = 10 };

static bool is_hard_conflict(const Diagnosis *diagnosis, const slt_conflict *conflict,
                             bool softened)
{
    for (int m = 0; m < conflict->member_count; m++) {
        if (member_is_soft(diagnosis->model, conflict->members[m], softened)) {
            return false;
        }
    }
    return misses_decisively(conflict->members, conflict->member_count, conflict->excess,
                             CLEAR_MISS * diagnosis->job.settings.feasibility_tolerance);
}

static bool has_hard_conflict(const Diagnosis *diagnosis, bool softened)
{
    const slt_answer *shown = &diagnosis->answer->shown;
    for (int c = 0; c < shown->conflict_count; c++) {
        if (is_hard_conflict(diagnosis, shown->conflicts[c], softened)) {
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
static void show_hard_conflict(const Diagnosis *diagnosis, Pool *pool)
{
    Answer *answer = diagnosis->answer;
    const slt_answer *found =
        &find_hard_conflict(answer->pool, diagnosis->model, &diagnosis->job)->shown;
    if (found->conflict_count == 0) {
        return;
    }
    int count = answer->shown.conflict_count;
    slt_conflict **earlier = COPY(pool, slt_conflict *, answer->shown.conflicts, count);
    answer->shown.conflict_count = 0;
    answer_add_conflict(answer, (Conflict *)found->conflicts[0]);
    for (int c = 0; c < count; c++) {
        if (!share_a_constraint(pool, diagnosis->model, found->conflicts[0], earlier[c])) {
            answer_add_conflict(answer, (Conflict *)earlier[c]);
        }
    }
}

/* The least moves of the soft sides in the norm l1, l2 or linf, with the best objective if asked.
 */
static Relaxation relax_soft_sides(const Diagnosis *diagnosis, Pool *pool, bool softened,
                                   slt_norm norm, bool best)
{
    const Model *model = diagnosis->model;
    MemberList sides = soft_sides(pool, model, softened);
    if (sides.count == 0 || has_hard_conflict(diagnosis, softened)) {
        return (Relaxation){.impossible = true};
    }
    Relaxation relaxation = local_relaxation(diagnosis, pool, softened, norm);
    if (relaxation.x || relaxation.impossible) {
        return relaxation;
    }
    relaxation = least_relaxation(diagnosis, pool, model, sides, norm);
    if (!relaxation.x || !best) {
        return relaxation;
    }
    const double *sizes = violations_at(pool, model, relaxation.sides, relaxation.x);
    return best_relaxation(diagnosis, pool, relaxation,
                           budget_for(model, relaxation.sides, sizes, norm));
}

static Relaxation relax_in_chosen_norm(const Diagnosis *diagnosis, Pool *pool, bool softened)
{
    slt_norm norm = diagnosis->job.settings.norm;
    if (norm == SLT_NORM_L2) {
        /* The squares are strictly convex, so there is one least repair and nothing to choose. */
        return relax_soft_sides(diagnosis, pool, softened, norm, false);
    }
    bool count = norm == SLT_NORM_COUNT;
    Relaxation relaxation =
        relax_soft_sides(diagnosis, pool, softened, count ? SLT_NORM_L1 : norm, !count);
    if (relaxation.x && count) {
        relaxation = sparsify_relaxation(diagnosis, pool, relaxation, SLT_NORM_L1);
        relaxation.sides = soft_sides(pool, diagnosis->model, softened);
        relaxation = fewest_changes(diagnosis, pool, relaxation);
    }
    return relaxation.x ? sparsify_relaxation(diagnosis, pool, relaxation, norm) : relaxation;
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

void add_repair(const Diagnosis *diagnosis)
{
    slt_answer *shown = &diagnosis->answer->shown;
    if (diagnosis_stopped(diagnosis, "repairing")) {
        return;
    }
    Pool *pool = pool_new(diagnosis->answer->pool);
    Relaxation relaxation =
        relax_convex_form(diagnosis, pool, shown->equalities_softened, relax_in_chosen_norm);
    if (relaxation.impossible && !shown->equalities_softened &&
        has_unmarked_equality(diagnosis->model)) {
        shown->equalities_softened = true;
        relaxation = relax_convex_form(diagnosis, pool, true, relax_in_chosen_norm);
    }
    if (relaxation.x) {
        shown->repair = round_repair(diagnosis, pool, relaxation, diagnosis->job.settings.norm);
    } else if (relaxation.impossible) {
        if (!has_hard_conflict(diagnosis, true)) {
            show_hard_conflict(diagnosis, pool);
        }
        answer_warn(diagnosis->answer,
                    "there is no repair: the hard constraints and bounds conflict "
                    "among themselves, so mark one of them soft");
    } else if (!diagnosis_stopped(diagnosis, "repairing")) {
        answer_warn(diagnosis->answer, "no repair was found: the solver could not settle the least "
                                       "total, perhaps because the model is badly scaled");
    }
    pool_free(pool);
}
