#include "diagnose/integer/repair.h"

#include "certificate/point.h"
#include "diagnose/integer/moves.h"
#include "diagnose/integer/verdict.h"
#include "diagnose/repair/feasibility_relaxation.h"
#include "diagnose/repair/repair.h"
#include "method/integer_search.h"
#include "model/integer.h"

/* The work for the best objective of the repaired model, which matters less than the repair. */
static const double OBJECTIVE_WORK = USUAL_WORK / 8;

static IntegerResult search_within(Pool *pool, const Model *model, IntegerGoal goal, const Job *job,
                                   double work)
{
    double limit = work_cap_by_default(job, work);
    IntegerResult result = integer_search(pool, model, goal, job);
    watch_lift_limit(job->watch, limit);
    return result;
}

/* Gives the repair the best integer point that comes cheaply, starting from x. */
static void set_point(const Diagnosis *diagnosis, Pool *pool, slt_repair *repair, const double *x)
{
    bool unbounded = false;
    const Model *model = diagnosis->model;
    if (model->info.sense != SLT_NO_OBJECTIVE) {
        Model *repaired = model_with_changes(pool, model, repair->changes, repair->change_count);
        double limit = work_cap(diagnosis->job.watch, OBJECTIVE_WORK);
        IntegerResult best =
            integer_search(pool, repaired, (IntegerGoal){true, false, x}, &diagnosis->job);
        watch_lift_limit(diagnosis->job.watch, limit);
        x = best.x ? best.x : x;
        unbounded = best.outcome == OUTCOME_UNBOUNDED;
        if (best.outcome != OUTCOME_OPTIMAL) {
            answer_warn(diagnosis->answer, "%s",
                        unbounded
                            ? "the repaired model is unbounded"
                            : "the repaired model holds at the point given, but its objective "
                              "there is not proved to be the best");
        }
    }
    repair->x = COPY(diagnosis->answer->pool, double, x, model->info.variable_count);
    repair->objective = unbounded ? NAN : point_check(pool, model, x).objective;
}

static slt_repair *public_repair(const Diagnosis *diagnosis, Pool *pool, IntegerRepair found)
{
    Pool *lasting = diagnosis->answer->pool;
    slt_norm norm = diagnosis->job.settings.norm;
    MemberList sides = {0};
    double *sizes = NEW(pool, double, found.changes.count);
    for (int k = 0; k < found.changes.count; k++) {
        PUSH(pool, sides, found.changes.items[k].member);
        sizes[k] = fabs(found.changes.items[k].to - found.changes.items[k].from);
    }
    slt_repair *repair = NEW(lasting, slt_repair, 1);
    *repair = (slt_repair){norm,
                           relaxation_norm(diagnosis->model, sides, sizes, norm),
                           found.least,
                           found.changes.count,
                           COPY(lasting, slt_change, found.changes.items, found.changes.count),
                           .objective = NAN};
    set_point(diagnosis, pool, repair, found.x);
    return repair;
}

static bool is_hard(const Model *model, Member member)
{
    return !member_is_soft(model, member, true) ||
           (member.kind == SLT_CONSTRAINT && constraint_is_sos(&model->constraints[member.index]));
}

/* Puts a conflict of hard members in the place of the others, unless the first is one. */
static void show_hard_conflict(const Diagnosis *diagnosis, Pool *pool)
{
    const Model *model = diagnosis->model;
    Answer *answer = diagnosis->answer;
    bool shown = answer->shown.conflict_count > 0;
    for (int m = 0; shown && m < answer->shown.conflicts[0]->member_count; m++) {
        shown = is_hard(model, answer->shown.conflicts[0]->members[m]);
    }
    MemberList all = {0};
    MemberList hard = {0};
    for (int i = 0; i < model->info.constraint_count; i++) {
        add_integer_members(pool, &all, model, SLT_CONSTRAINT, i);
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        add_integer_members(pool, &all, model, SLT_BOUND, j);
    }
    for (int m = 0; m < all.count; m++) {
        if (is_hard(model, all.items[m])) {
            PUSH(pool, hard, all.items[m]);
        }
    }
    Model *part = integer_model_of_members(pool, model, hard.items, hard.count);
    IntegerResult result =
        shown ? (IntegerResult){0}
              : search_within(pool, part, (IntegerGoal){0}, &diagnosis->job, USUAL_WORK);
    if (result.outcome == OUTCOME_INFEASIBLE) {
        answer->shown.conflict_count = 0;
        answer_add_conflict(answer,
                            proved_integer_conflict(answer, part, result.core, &diagnosis->job));
    }
    answer_warn(answer, "there is no repair: the hard constraints and bounds have no integer "
                        "point, so mark one of them soft");
}

static IntegerRepair find_moves(const Diagnosis *diagnosis, Pool *pool, const double *hint)
{
    slt_answer *shown = &diagnosis->answer->shown;
    ConflictList conflicts = {0};
    for (int c = 0; c < shown->conflict_count; c++) {
        PUSH(pool, conflicts,
             (MemberList){shown->conflicts[c]->members, shown->conflicts[c]->member_count, 0});
    }
    IntegerRepair found = least_integer_repair(pool, diagnosis->model, shown->equalities_softened,
                                               conflicts, hint, &diagnosis->job);
    if (found.impossible && !shown->equalities_softened) {
        found =
            least_integer_repair(pool, diagnosis->model, true, conflicts, hint, &diagnosis->job);
        shown->equalities_softened = found.x != NULL;
        if (found.x) { /* these were about other soft sides */
            shown->x = shown->duals = NULL;
            shown->objective = shown->bound = shown->max_violation = NAN;
            shown->least_violation = shown->least_violation_bound = NAN;
            diagnosis->answer->objective_proof = diagnosis->answer->violation_proof = NULL;
        }
    }
    return found;
}

static void add_integer_repair(const Diagnosis *diagnosis)
{
    slt_answer *shown = &diagnosis->answer->shown;
    Pool *pool = pool_new(diagnosis->answer->pool);
    slt_repair *relaxed = shown->repair;
    IntegerResult tested = {0};
    if (relaxed) {
        Model *repaired =
            model_with_changes(pool, diagnosis->model, relaxed->changes, relaxed->change_count);
        tested = search_within(pool, repaired, (IntegerGoal){.hint = relaxed->x}, &diagnosis->job,
                               USUAL_WORK / 4);
    }
    if (relaxed && tested.x) {
        set_point(diagnosis, pool, relaxed, tested.x);
        pool_free(pool);
        return;
    }
    IntegerRepair found = find_moves(diagnosis, pool, relaxed ? relaxed->x : NULL);
    shown->repair = found.x ? public_repair(diagnosis, pool, found) : NULL;
    if (found.impossible) {
        show_hard_conflict(diagnosis, pool);
    } else if (!found.x && !diagnosis_stopped(diagnosis, "repairing")) {
        answer_warn(diagnosis->answer,
                    "no repair with an integer point was found; --time-limit allows "
                    "the search longer, and --relax repairs the relaxation");
    }
    pool_free(pool);
}

void add_repair_with_integers(const Diagnosis *diagnosis)
{
    const slt_answer *shown = &diagnosis->answer->shown;
    bool relaxation_conflicts = shown->conflict_count == 0 || !shown->conflicts[0]->integer;
    if (relaxation_conflicts) {
        add_repair(diagnosis);
    }
    if (shown->integer_status == SLT_INTEGER_INFEASIBLE &&
        (shown->repair || !relaxation_conflicts)) {
        add_integer_repair(diagnosis);
    }
}
