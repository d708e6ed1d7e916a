#include "diagnose/conflict/irreducibility_witness.h"

#include "certificate/feasibility.h"
#include "method/solve.h"
#include "model/expression/structure.h"
#include "model/submodel.h"

#include <math.h>
#include <string.h>

/* How many variables may move at first, and the factor by which that grows after each failure. */
enum { FIRST_MOVING = 16, GROWTH = 3 };
/* The box of a quadratic program, in units of the start's largest entry or of the move needed. */
static const double BOX_FACTOR = 10, FARTHEST_REACH = 1e9;

bool rows_have_oracle(const Model *model)
{
    for (int i = 0; i < model->info.constraint_count; i++) {
        if (!model->constraints[i].linear && function_has_oracle(&model->bodies[i])) {
            return true;
        }
    }
    return false;
}

typedef struct Neighbourhood {
    bool *moving;
    int count, most;
} Neighbourhood;

/* Lets all of the row's variables move, if there is room for them. */
static void release_row(Neighbourhood *near, const Function *row)
{
    int added = 0;
    for (int k = 0; k < row->term_count; k++) {
        added += !near->moving[row->terms[k].variable];
    }
    if (near->count + added <= near->most) {
        near->count += added;
        for (int k = 0; k < row->term_count; k++) {
            near->moving[row->terms[k].variable] = true;
        }
    }
}

static bool touches(const Function *row, const bool *moving)
{
    for (int k = 0; k < row->term_count; k++) {
        if (moving[row->terms[k].variable]) {
            return true;
        }
    }
    return false;
}

/* Spreads along the linear rows, a layer at a time, until there is no room or nothing to add. */
static void spread(Pool *pool, Neighbourhood *near, const Model *rest)
{
    for (int before = 0; near->count > before;) {
        before = near->count;
        bool *reached = COPY(pool, bool, near->moving, rest->info.variable_count);
        for (int i = 0; i < rest->info.constraint_count; i++) {
            if (rest->constraints[i].linear && constraint_binds(&rest->constraints[i]) &&
                touches(&rest->bodies[i], reached)) {
                release_row(near, &rest->bodies[i]);
            }
        }
        pool_release(reached);
    }
}

/* The only nonlinear constraint, if it is quadratic, or else -1. */
static int lone_quadratic(Pool *pool, const Model *model)
{
    int lone = -1;
    for (int i = 0; i < model->info.constraint_count; i++) {
        if (!model->constraints[i].linear && constraint_binds(&model->constraints[i])) {
            if (lone >= 0) {
                return -1;
            }
            lone = i;
        }
    }
    Quadratic quadratic;
    return lone >= 0 && function_as_quadratic(pool, &model->bodies[lone], &quadratic) ? lone : -1;
}

/* Minimising its violation is one quadratic program, where cuts would need several. A box keeps
 * the point small enough for an absolute tolerance. */
static void minimise_violation(Model *model, int constraint, double reach)
{
    Constraint *row = &model->constraints[constraint];
    model_set_objective(model, NULL, isfinite(row->upper) ? SLT_MINIMIZE : SLT_MAXIMIZE,
                        model->bodies[constraint]);
    row->lower = -INFINITY;
    row->upper = INFINITY;
    double size = fmax(1, reach);
    for (int j = 0; j < model->info.variable_count; j++) {
        size = fmax(size, fabs(model->variables[j].start));
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        model->variables[j].lower = fmax(model->variables[j].lower, -BOX_FACTOR * size);
        model->variables[j].upper = fmin(model->variables[j].upper, BOX_FACTOR * size);
    }
}

static double *point_moving(Pool *pool, const Model *rest, const bool *moving, double reach,
                            const Job *job)
{
    int count = rest->info.variable_count;
    double *x = NEW(pool, double, count);
    for (int j = 0; j < count; j++) {
        x[j] = rest->variables[j].start;
    }
    Model *part = model_in_variables(pool, rest, moving, x);
    int lone = lone_quadratic(pool, part);
    if (lone >= 0) {
        minimise_violation(part, lone, reach);
    }
    const Answer *local = solve_model(pool, part, job);
    if (!local->shown.x) {
        return NULL;
    }
    for (int j = 0, next = 0; j < count; j++) {
        x[j] = moving[j] ? local->shown.x[next++] : x[j];
    }
    return point_is_feasible(pool, rest, x, job->settings.feasibility_tolerance) ? x : NULL;
}

double *irreducibility_witness(Pool *pool, const Model *model, const Model *rest, Member member,
                               double excess, const Job *job)
{
    bool is_bound = member.kind == SLT_BOUND;
    if ((!is_bound && !model->constraints[member.index].linear) || rows_have_oracle(rest)) {
        return NULL;
    }
    Function own = is_bound ? (Function){.term_count = 1, .terms = &(Term){member.index, 1}}
                            : model->bodies[member.index];
    int count = rest->info.variable_count;
    Neighbourhood near = {.moving = NEW(pool, bool, count)};
    /* Each unit of violating the member takes at most its multiplier off the excess. */
    double reach = member.multiplier > 0 ? fmin(excess / member.multiplier, FARTHEST_REACH) : 0;
    double *x = NULL;
    for (near.most = FIRST_MOVING; !x && GROWTH * near.most <= count; near.most *= GROWTH) {
        int before = near.count;
        release_row(&near, &own);
        spread(pool, &near, rest);
        x = near.count > before ? point_moving(pool, rest, near.moving, reach, job) : NULL;
    }
    if (!x && count > FIRST_MOVING && lone_quadratic(pool, rest) >= 0) {
        memset(near.moving, true, count * sizeof(bool));
        x = point_moving(pool, rest, near.moving, reach, job);
    }
    return x;
}
