#include "diagnose/repair/local_relaxation.h"

#include "certificate/feasibility.h"
#include "diagnose/conflict/linear/region.h"
#include "model/elastic.h"
#include "model/submodel.h"

#include <limits.h>
#include <math.h>

/* Rows and nonzeros taken around the conflicts: as many as the simplex method solves at once. */
enum { LOCAL_ENTRIES = 4000 };
/* A part must be this many times smaller than the model to be worth the detour. */
enum { LEAST_SAVING = 4 };

typedef struct LocalModel {
    Model *model;        /* NULL if the conflicts are not local */
    int *rows, *columns; /* their numbers in the whole model */
} LocalModel;

static LocalModel local_model(const Diagnosis *diagnosis, Pool *pool)
{
    const Model *model = diagnosis->model;
    LocalModel local = {NULL, NEW(pool, int, model->info.constraint_count),
                        NEW(pool, int, model->info.variable_count)};
    const slt_answer *shown = &diagnosis->answer->shown;
    if (shown->conflict_count == 0 || !model_is_large(model) || !model_constraints_linear(model)) {
        return local;
    }
    Pool *scratch = pool_new(pool);
    MemberList members = {0};
    for (int c = 0; c < shown->conflict_count; c++) {
        for (int m = 0; m < shown->conflicts[c]->member_count; m++) {
            PUSH(scratch, members, shown->conflicts[c]->members[m]);
        }
    }
    Subsystem region = region_around(scratch, system_of_model(scratch, model, diagnosis->job.watch),
                                     members, (RegionSize){LOCAL_ENTRIES, INT_MAX});
    bool *has_row = NEW(scratch, bool, model->info.constraint_count);
    bool *has_column = NEW(scratch, bool, model->info.variable_count);
    long nonzeros = 0;
    for (int k = 0; k < region.rows.count; k++) {
        has_row[region.rows.items[k]] = true;
        nonzeros += region.program.rows.items[k].term_count;
    }
    for (int k = 0; k < region.columns.count; k++) {
        has_column[region.columns.items[k]] = true;
    }
    for (int i = 0, kept = 0; i < model->info.constraint_count; i++) {
        if (has_row[i]) {
            local.rows[kept++] = i;
        }
    }
    for (int j = 0, kept = 0; j < model->info.variable_count; j++) {
        if (has_column[j]) {
            local.columns[kept++] = j;
        }
    }
    if (region.rows.count > 0 && nonzeros <= model->nonzero_count / LEAST_SAVING) {
        local.model = model_part(pool, model, has_row, has_column, NULL);
    }
    pool_free(scratch);
    return local;
}

static Member in_whole(const LocalModel *local, Member member)
{
    member.index = (member.kind == SLT_BOUND ? local->columns : local->rows)[member.index];
    return member;
}

/* Turns the optimum of the widened model into an answer about the model itself. The multipliers
 * prove the same bound there, with the widening as their allowance. */
static void adopt_violation(Answer *answer, const Model *model, const LocalModel *local,
                            const Answer *part)
{
    slt_answer *shown = &answer->shown;
    Certificate *proof = NEW(answer->pool, Certificate, 1);
    for (int m = 0; m < part->violation_proof->members.count; m++) {
        PUSH(answer->pool, proof->members,
             in_whole(local, part->violation_proof->members.items[m]));
    }
    answer_set_point(answer, model, shown->x);
    answer->violation_proof = proof;
    answer->allowance = part->shown.least_violation;
    shown->status = SLT_INFEASIBLE;
    shown->slater = SLT_SLATER_FAILS;
    shown->equalities_softened = part->shown.equalities_softened;
    shown->least_violation = part->shown.least_violation;
    shown->least_violation_bound = part->shown.least_violation_bound;
}

/* The repair's point, with the variables around the conflicts solved for anew; or NULL. */
static Answer *from_repaired_point(const Diagnosis *diagnosis, const LocalModel *local,
                                   const Model *widened)
{
    const slt_repair *repair = diagnosis->answer->shown.repair;
    if (!repair) {
        return NULL;
    }
    Pool *pool = widened->pool;
    bool *free_to_move = NEW(pool, bool, widened->info.variable_count);
    for (int j = 0; j < local->model->info.variable_count; j++) {
        free_to_move[local->columns[j]] = true;
    }
    bool *moves = NEW(pool, bool, widened->info.constraint_count);
    for (int i = 0; i < widened->info.constraint_count; i++) {
        for (int k = 0; k < widened->bodies[i].term_count; k++) {
            moves[i] = moves[i] || free_to_move[widened->bodies[i].terms[k].variable];
        }
    }
    const Answer *part =
        diagnosis_solve(diagnosis, pool, model_part(pool, widened, moves, free_to_move, repair->x));
    if (part->shown.status != SLT_OPTIMAL) {
        return NULL;
    }
    Answer *whole = answer_new(pool);
    double *x = whole->shown.x = COPY(whole->pool, double, repair->x, widened->info.variable_count);
    for (int j = 0; j < local->model->info.variable_count; j++) {
        x[local->columns[j]] = part->shown.x[j];
    }
    return point_is_feasible(pool, widened, x, diagnosis->job.settings.feasibility_tolerance)
               ? whole
               : NULL;
}

/* The best point of the widened model, or any if choosing takes too long; NULL if it has none. */
static Answer *point_of_widened(const Diagnosis *diagnosis, const LocalModel *local,
                                const Model *widened)
{
    Pool *pool = widened->pool;
    Answer *whole = diagnosis_break_tie(diagnosis, pool, widened);
    if (!whole) {
        Answer *patched = from_repaired_point(diagnosis, local, widened);
        if (patched) {
            return patched;
        }
        whole = diagnosis_solve(diagnosis, pool, model_without_objective(pool, widened));
        whole->objective_proof = NULL;
        whole->shown.duals = NULL;
        whole->shown.bound = NAN;
    }
    return whole->shown.status == SLT_OPTIMAL && !whole->shown.marginal ? whole : NULL;
}

Answer *solve_locally(const Diagnosis *diagnosis, Pool *pool)
{
    const Model *model = diagnosis->model;
    Pool *scratch = pool_new(pool);
    LocalModel local = local_model(diagnosis, scratch);
    const Answer *part = local.model ? diagnosis_solve(diagnosis, scratch, local.model) : NULL;
    Answer *answer = NULL;
    if (part && part->shown.status == SLT_INFEASIBLE && isfinite(part->shown.least_violation)) {
        Model *widened = hardened_copy(scratch, model, NULL);
        MemberList sides = soft_sides(scratch, model, part->shown.equalities_softened);
        for (int s = 0; s < sides.count; s++) {
            widen_side(widened, sides.items[s], part->shown.least_violation);
        }
        answer = point_of_widened(diagnosis, &local, widened);
        if (answer) {
            adopt_violation(answer, model, &local, part);
            pool_adopt(pool, answer->pool);
        }
    }
    pool_free(scratch);
    return answer;
}

Relaxation local_relaxation(const Diagnosis *diagnosis, Pool *pool, bool equalities_softened,
                            slt_norm norm)
{
    LocalModel local = local_model(diagnosis, pool);
    if (!local.model) {
        return (Relaxation){0};
    }
    MemberList sides = soft_sides(pool, local.model, equalities_softened);
    Relaxation part = least_relaxation(diagnosis, pool, local.model, sides, norm);
    if (!part.x || !part.least) {
        return (Relaxation){.impossible = part.impossible};
    }
    sides = part.sides;
    const double *sizes = violations_at(pool, local.model, sides, part.x);
    for (int s = 0; s < sides.count; s++) {
        sides.items[s] = in_whole(&local, sides.items[s]);
    }
    Budget budget = budget_for(diagnosis->model, sides, sizes, norm);
    /* In the other norms the moves nearby use up the total, so no side elsewhere can move. */
    if (norm == SLT_NORM_LINF) {
        sides = soft_sides(pool, diagnosis->model, equalities_softened);
    }
    return best_relaxation(diagnosis, pool, (Relaxation){.sides = sides, .least = true}, budget);
}
