#include "diagnose/repair/feasibility_oracle.h"

#include "diagnose/conflict/discovery.h"
#include "diagnose/elastic.h"
#include "solver/check.h"

#include <math.h>

/* Work, as measured on the netlib models. The size of a model is its nonzeros and columns. */
static const double SOLVE_WORK = 2000;       /* of any solve from the start */
static const double SIZE_WORK = 2;           /* per unit of size in that, */
static const double DOUBLING_ROWS = 1000;    /* and as much again for every so many rows, */
static const double MOST_ROWS_COUNTED = 5e3; /* until an interior-point solver takes over */
static const double STEP_WORK = 10;          /* per unit of size in a step of the method */
static const double LOCAL_WORK = 0.5;        /* per unit of size in a local search for a conflict */
static const double RESTART_WORK = 0.2;      /* per unit of size in a solve from a basis */
static const double PIVOT_WORK = 0.005;      /* per unit of size in a pivot */

static double model_size(const Model *model)
{
    return (double)model->nonzero_count + model->info.variable_count + model->info.constraint_count;
}

static int *position_of(const Probe *probe, Member side)
{
    int offset = side.kind == SLT_BOUND ? probe->inquiry->model->info.constraint_count : 0;
    return &probe->positions[2 * (offset + side.index) + (int)side.side];
}

static bool learn(Probe *probe, const Member *members, int count)
{
    IntList soft = {0};
    for (int m = 0; m < count; m++) {
        if (*position_of(probe, members[m])) {
            PUSH(probe->pool, soft, *position_of(probe, members[m]) - 1);
        }
    }
    if (soft.count > 0) {
        PUSH(probe->pool, probe->conflicts, soft);
    }
    return soft.count > 0;
}

static void learn_conflicts(Probe *probe, const slt_answer *found)
{
    for (int c = 0; c < found->conflict_count; c++) {
        learn(probe, found->conflicts[c]->members, found->conflicts[c]->member_count);
    }
}

static void start_simplex(Probe *probe)
{
    const Model *model = probe->inquiry->model;
    for (int j = 0; j < model->info.variable_count; j++) {
        program_add_column(&probe->program, model->variables[j].lower, model->variables[j].upper,
                           0);
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        program_add_row(&probe->program, model->constraints[i].lower, model->constraints[i].upper,
                        model->bodies[i].terms, model->bodies[i].term_count);
    }
    probe->simplex = simplex_new(probe->pool, &probe->program);
}

Probe probe_start(const Inquiry *inquiry, Pool *pool, MemberList sides, double work)
{
    const Model *model = inquiry->model;
    int rows = model->info.constraint_count;
    Probe probe = {
        .inquiry = inquiry,
        .pool = pool,
        .sides = sides,
        .work = work,
        .positions = NEW(pool, int, 2 * (rows + model->info.variable_count)),
        .steps_charged = inquiry->answer->shown.iterations,
        .program.pool = pool,
    };
    for (int s = 0; s < sides.count; s++) {
        *position_of(&probe, sides.items[s]) = s + 1;
    }
    learn_conflicts(&probe, &inquiry->answer->shown);
    if (model_constraints_linear(model) && !model_is_large(model)) {
        start_simplex(&probe);
    }
    return probe;
}

void probe_charge(Probe *probe, int solves)
{
    const Model *model = probe->inquiry->model;
    long steps = probe->inquiry->answer->shown.iterations - probe->steps_charged;
    probe->steps_charged += steps;
    double size = model_size(model);
    double growth = 1 + fmin(model->info.constraint_count, MOST_ROWS_COUNTED) / DOUBLING_ROWS;
    probe->work -= solves * (SOLVE_WORK + SIZE_WORK * size * growth);
    probe->work -= model_constraints_linear(model) ? 0 : (double)steps * STEP_WORK * size;
}

Model *probe_model(const Probe *probe, IntList set)
{
    Model *rest = rigid_copy(probe->pool, probe->inquiry->model, NULL);
    for (int k = 0; k < set.count; k++) {
        remove_side(rest, probe->sides.items[set.items[k]]);
    }
    return rest;
}

static void set_sides(Probe *probe, IntList set, bool present)
{
    for (int k = 0; k < set.count; k++) {
        Member side = probe->sides.items[set.items[k]];
        double limit =
            present ? member_limit(probe->inquiry->model, side) : side_sign(side.side) * INFINITY;
        if (side.kind == SLT_BOUND) {
            Column *column = &probe->program.columns.items[side.index];
            *(side.side == SLT_UPPER ? &column->upper : &column->lower) = limit;
            simplex_set_bounds(probe->simplex, side.index, column->lower, column->upper);
        } else {
            Row *row = &probe->program.rows.items[side.index];
            *(side.side == SLT_UPPER ? &row->upper : &row->lower) = limit;
            simplex_set_row_sides(probe->simplex, side.index, row->lower, row->upper);
        }
    }
}

/* A ray's members cannot hold together, and at a basis they are seldom more than a conflict. */
static bool learn_ray(Probe *probe, Pool *pool, Solution ray)
{
    const Model *model = probe->inquiry->model;
    int rows = model->info.constraint_count;
    MemberList members = {0};
    double excess = 0;
    for (int k = 0; k < rows + model->info.variable_count; k++) {
        double dual = k < rows ? ray.row_duals[k] : ray.column_duals[k - rows];
        if (dual != 0) {
            Member member = {k < rows ? SLT_CONSTRAINT : SLT_BOUND,
                             dual > 0 ? SLT_LOWER : SLT_UPPER, k < rows ? k : k - rows, fabs(dual)};
            PUSH(pool, members, member);
            excess += dual * member_limit(model, member);
        }
    }
    return misses_decisively(members.items, members.count, excess,
                             probe->inquiry->job.settings.feasibility_tolerance) &&
           learn(probe, members.items, members.count);
}

/* True if the simplex method, going on from its last basis, settles the question. */
static bool ask_simplex(Probe *probe, IntList set, double **x)
{
    const Inquiry *inquiry = probe->inquiry;
    Pool *scratch = pool_new(probe->pool);
    set_sides(probe, set, false);
    Solution solution = simplex_solve(
        probe->simplex, (SimplexOptions){.dual = true, .refined = true}, inquiry->job.watch);
    probe->work -=
        (RESTART_WORK + PIVOT_WORK * (double)solution.iterations) * model_size(inquiry->model) +
        RESTART_WORK * SOLVE_WORK;
    bool settled = solution_error(scratch, &probe->program, &solution,
                                  inquiry->job.settings.feasibility_tolerance) <= 1;
    if (settled && solution.outcome == OUTCOME_OPTIMAL) {
        *x = COPY(probe->pool, double, solution.x, probe->program.columns.count);
    } else if (settled) {
        settled = learn_ray(probe, scratch, solution);
    }
    set_sides(probe, set, true);
    pool_free(scratch);
    return settled;
}

double *probe_point(Probe *probe, IntList set, bool all)
{
    double *x = NULL;
    if (probe->simplex && ask_simplex(probe, set, &x)) {
        return x;
    }
    Model *rest = probe_model(probe, set);
    const slt_answer *found =
        &inquiry_conflicts(probe->inquiry, rest->pool, rest, all && !model_constraints_linear(rest))
             ->shown;
    if (found->status == SLT_FEASIBLE) {
        x = COPY(probe->pool, double, found->x, rest->info.variable_count);
    } else if (found->status == SLT_INFEASIBLE) {
        learn_conflicts(probe, found);
    }
    if (found->status == SLT_INFEASIBLE && model_is_large(rest) && model_constraints_linear(rest)) {
        probe->work -= LOCAL_WORK * model_size(rest);
    } else {
        probe_charge(probe, found->conflict_count + 1);
    }
    pool_free(rest->pool);
    return x;
}
