/* Variables of nonlinear functions are fixed, which leaves a linear program. Its vertex moves few
 * sides. */
#include "diagnose/repair/sparsify.h"

#include "certificate/point.h"
#include "model/derivative/tape.h"
#include "model/elastic.h"
#include "model/submodel.h"

#include <math.h>

/* Past this many variables, only those of the moved sides take part; and if those are too many,
 * the repair stays as it is. */
enum { MOST_VARIABLES = 3000 };

static MemberList moved_sides(Pool *pool, Relaxation relaxation, const double *sizes)
{
    MemberList moved = {0};
    for (int s = 0; s < relaxation.sides.count; s++) {
        if (sizes[s] > 0) {
            PUSH(pool, moved, relaxation.sides.items[s]);
        }
    }
    return moved;
}

static void hold_curved_variables(Pool *pool, const Model *model, bool *free_to_move)
{
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        Function curved = {.curved = model_function(model, i)->curved};
        if (!curved.curved) {
            continue;
        }
        Pool *scratch = pool_new(pool);
        int count = 0;
        const int *support =
            tape_support(tape_new(scratch, &curved, model->info.variable_count), &count);
        for (int k = 0; k < count; k++) {
            free_to_move[support[k]] = false;
        }
        pool_free(scratch);
    }
}

/* Marks the model's variables that take part, and returns their number. */
static int choose_variables(Pool *pool, const Model *model, MemberList moved, bool *chosen)
{
    int count = model->info.variable_count;
    const bool *in_moved = variables_of_members(pool, model, moved.items, moved.count);
    for (int j = 0; j < count; j++) {
        chosen[j] = count <= MOST_VARIABLES || in_moved[j];
    }
    hold_curved_variables(pool, model, chosen);
    int chosen_count = 0;
    for (int j = 0; j < count; j++) {
        chosen_count += chosen[j];
    }
    return chosen_count;
}

static void hold_objective(Model *copy, const Model *model, const double *x)
{
    double value = point_check(copy->pool, model, x).objective;
    bool maximised = model->info.sense == SLT_MAXIMIZE;
    add_hard_row(copy, maximised ? value : -INFINITY, maximised ? INFINITY : value,
                 model->objective);
}

/* The program in the chosen variables and the moves, which minimises Σ weight · move. */
static Model *sparsifying_program(Pool *pool, const Model *model, Relaxation relaxation,
                                  const bool *chosen, double cap)
{
    Model *copy = hardened_copy(pool, model, NULL);
    if (relaxation.best && model->info.sense != SLT_NO_OBJECTIVE) {
        hold_objective(copy, model, relaxation.x);
    }
    Function total = add_elastic_variables(copy, model, relaxation.sides, cap);
    bool *kept = NEW(pool, bool, copy->info.variable_count);
    for (int j = 0; j < copy->info.variable_count; j++) {
        kept[j] = j >= model->info.variable_count || chosen[j];
    }
    Model *program = model_in_variables(pool, copy, kept, relaxation.x);
    Term *terms = COPY(pool, Term, total.terms, total.term_count);
    for (int s = 0; s < total.term_count; s++) {
        terms[s].variable += program->info.variable_count - copy->info.variable_count;
    }
    total.terms = terms;
    model_set_objective(program, "total", SLT_MINIMIZE, total);
    return hardened_copy(pool, program, NULL);
}

Relaxation sparsify_relaxation(const Diagnosis *diagnosis, Pool *pool, Relaxation relaxation,
                               slt_norm norm)
{
    const Model *model = diagnosis->model;
    Pool *scratch = pool_new(pool);
    const double *sizes = violations_at(scratch, model, relaxation.sides, relaxation.x);
    Relaxation moved = relaxation;
    moved.sides = moved_sides(scratch, relaxation, sizes);
    bool *chosen = NEW(scratch, bool, model->info.variable_count);
    int count = choose_variables(scratch, model, moved.sides, chosen);
    if (count > 0 && count <= MOST_VARIABLES &&
        !diagnosis_stopped(diagnosis, "tidying the repair")) {
        double cap = norm == SLT_NORM_LINF ? relaxation_norm(model, relaxation.sides, sizes, norm)
                                           : INFINITY;
        const Model *program = sparsifying_program(scratch, model, moved, chosen, cap);
        const slt_answer *solved = &diagnosis_solve(diagnosis, scratch, program)->shown;
        if (solved->status == SLT_OPTIMAL) {
            relaxation.x = COPY(pool, double, relaxation.x, model->info.variable_count);
            for (int j = 0, k = 0; j < model->info.variable_count; j++) {
                relaxation.x[j] = chosen[j] ? solved->x[k++] : relaxation.x[j];
            }
        }
    }
    pool_free(scratch);
    return relaxation;
}
