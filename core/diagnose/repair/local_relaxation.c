#include "diagnose/repair/local_relaxation.h"

#include "diagnose/conflict/linear/region.h"
#include "diagnose/elastic.h"
#include "method/solve.h"
#include "model/submodel.h"

#include <limits.h>
#include <math.h>

/* Rows and nonzeros taken around the conflicts: as many as the simplex method solves at once. */
enum { NEARBY_ENTRIES = 4000 };
/* A part must be this many times smaller than the model to be worth the detour. */
enum { LEAST_SAVING = 4 };

typedef struct Nearby {
    Model *model;        /* NULL if the conflicts are not local */
    int *rows, *columns; /* their numbers in the whole model */
} Nearby;

static IntList conflict_rows(Pool *pool, const slt_answer *shown)
{
    IntList rows = {0};
    for (int c = 0; c < shown->conflict_count; c++) {
        for (int m = 0; m < shown->conflicts[c]->member_count; m++) {
            if (shown->conflicts[c]->members[m].kind == SLT_CONSTRAINT) {
                PUSH(pool, rows, shown->conflicts[c]->members[m].index);
            }
        }
    }
    return rows;
}

static Nearby nearby_part(const Inquiry *inquiry, Pool *pool)
{
    const Model *model = inquiry->model;
    Nearby nearby = {NULL, NEW(pool, int, model->info.constraint_count),
                     NEW(pool, int, model->info.variable_count)};
    IntList seeds = conflict_rows(pool, &inquiry->answer->shown);
    if (seeds.count == 0 || !model_is_large(model) || !model_constraints_linear(model)) {
        return nearby;
    }
    Pool *scratch = pool_new(pool);
    IntList region = grow_region(scratch, system_of_model(scratch, model, inquiry->job.watch),
                                 seeds, NULL, (Extent){NEARBY_ENTRIES, INT_MAX});
    bool *has_row = NEW(scratch, bool, model->info.constraint_count);
    bool *has_column = NEW(scratch, bool, model->info.variable_count);
    long nonzeros = 0;
    for (int k = 0; k < region.count; k++) {
        const Function *body = &model->bodies[region.items[k]];
        has_row[region.items[k]] = true;
        nonzeros += body->term_count;
        for (int t = 0; t < body->term_count; t++) {
            has_column[body->terms[t].variable] = true;
        }
    }
    Model *part = model_without_objective(scratch, model);
    for (int i = 0, kept = 0; i < model->info.constraint_count; i++) {
        if (has_row[i]) {
            nearby.rows[kept++] = i;
        } else {
            part->constraints[i].lower = -INFINITY;
            part->constraints[i].upper = INFINITY;
        }
    }
    for (int j = 0, kept = 0; j < model->info.variable_count; j++) {
        if (has_column[j]) {
            nearby.columns[kept++] = j;
        }
    }
    if (nonzeros <= model->nonzero_count / LEAST_SAVING) {
        nearby.model = model_in_variables(pool, part, has_column, NULL);
    }
    pool_free(scratch);
    return nearby;
}

static Member in_whole(const Nearby *nearby, Member member)
{
    member.index = (member.kind == SLT_BOUND ? nearby->columns : nearby->rows)[member.index];
    return member;
}

/* Turns the optimum of the widened model into an answer about the model itself. The multipliers
 * prove the same bound there, with the widening as their allowance. */
static void adopt_violation(Answer *answer, const Model *model, const Nearby *nearby,
                            const Answer *part)
{
    slt_answer *shown = &answer->shown;
    Certificate *proof = NEW(answer->pool, Certificate, 1);
    for (int m = 0; m < part->violation_proof->members.count; m++) {
        PUSH(answer->pool, proof->members,
             in_whole(nearby, part->violation_proof->members.items[m]));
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

Answer *solve_from_nearby(const Inquiry *inquiry, Pool *pool)
{
    const Model *model = inquiry->model;
    Pool *scratch = pool_new(pool);
    Nearby nearby = nearby_part(inquiry, scratch);
    const Answer *part = nearby.model ? inquiry_solve(inquiry, scratch, nearby.model) : NULL;
    Answer *answer = NULL;
    if (part && part->shown.status == SLT_INFEASIBLE && isfinite(part->shown.least_violation)) {
        Model *widened = rigid_copy(scratch, model, NULL);
        MemberList sides = soft_sides(scratch, model, part->shown.equalities_softened);
        for (int s = 0; s < sides.count; s++) {
            widen_side(widened, sides.items[s], part->shown.least_violation);
        }
        Answer *whole = solve_model(scratch, widened, &inquiry->job);
        if (whole->shown.status == SLT_OPTIMAL && !whole->shown.marginal) {
            answer = whole;
            adopt_violation(answer, model, &nearby, part);
            pool_adopt(pool, answer->pool);
        }
    }
    pool_free(scratch);
    return answer;
}

Moves moves_from_nearby(const Inquiry *inquiry, Pool *pool, bool equalities_softened, slt_norm norm)
{
    Nearby nearby = nearby_part(inquiry, pool);
    if (!nearby.model) {
        return (Moves){0};
    }
    MemberList sides = soft_sides(pool, nearby.model, equalities_softened);
    Moves part = least_moves(inquiry, pool, nearby.model, sides, norm);
    if (!part.x || !part.least) {
        return (Moves){.impossible = part.impossible};
    }
    sides = part.sides;
    const double *sizes = moves_at(pool, nearby.model, sides, part.x);
    for (int s = 0; s < sides.count; s++) {
        sides.items[s] = in_whole(&nearby, sides.items[s]);
    }
    Allowance allowance = allowance_for(inquiry->model, sides, sizes, norm);
    /* In the other norms the moves nearby use up the total, so no side elsewhere can move. */
    if (norm == SLT_NORM_LINF) {
        sides = soft_sides(pool, inquiry->model, equalities_softened);
    }
    return best_moves(inquiry, pool, (Moves){.sides = sides, .least = true}, allowance);
}
