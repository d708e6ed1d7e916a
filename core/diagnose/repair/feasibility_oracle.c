#include "diagnose/repair/feasibility_oracle.h"

#include "diagnose/conflict/iis.h"
#include "model/elastic.h"
#include "solver/check.h"

#include <math.h>

/* Work, as measured on the netlib models. The size of a model is its nonzeros and columns. */
static const double SOLVE_WORK = 2000; /* of any solve from the start */
static const double SIZE_WORK = 2;     /* per unit of size in that, */
static const double DOUBLING_ROWS =
    1000; /* and as much again for every so many rows, up to SIMPLEX_LIMIT */
static const double STEP_WORK = 10;     /* per unit of size in a step of the method */
static const double LOCAL_WORK = 0.5;   /* per unit of size in a local search for a conflict */
static const double RESTART_WORK = 0.2; /* per unit of size in a solve from a basis */
static const double PIVOT_WORK = 0.005; /* per unit of size in a pivot */

static double model_size(const Model *model)
{
    return (double)model->nonzero_count + model->info.variable_count + model->info.constraint_count;
}

static int *position_of(const FeasibilityOracle *oracle, Member side)
{
    int offset = side.kind == SLT_BOUND ? oracle->diagnosis->model->info.constraint_count : 0;
    return &oracle->positions[2 * (offset + side.index) + (int)side.side];
}

static bool learn(FeasibilityOracle *oracle, const Member *members, int count)
{
    IntList soft = {0};
    for (int m = 0; m < count; m++) {
        if (*position_of(oracle, members[m])) {
            PUSH(oracle->pool, soft, *position_of(oracle, members[m]) - 1);
        }
    }
    if (soft.count > 0) {
        PUSH(oracle->pool, oracle->conflicts, soft);
    }
    return soft.count > 0;
}

static void learn_conflicts(FeasibilityOracle *oracle, const slt_answer *found)
{
    for (int c = 0; c < found->conflict_count; c++) {
        learn(oracle, found->conflicts[c]->members, found->conflicts[c]->member_count);
    }
}

FeasibilityOracle feasibility_oracle_start(const Diagnosis *diagnosis, Pool *pool, MemberList sides,
                                           double work)
{
    const Model *model = diagnosis->model;
    int rows = model->info.constraint_count;
    FeasibilityOracle oracle = {
        .diagnosis = diagnosis,
        .pool = pool,
        .sides = sides,
        .work = work,
        .positions = NEW(pool, int, 2 * (rows + model->info.variable_count)),
        .steps_charged = diagnosis->answer->shown.iterations,
    };
    for (int s = 0; s < sides.count; s++) {
        *position_of(&oracle, sides.items[s]) = s + 1;
    }
    learn_conflicts(&oracle, &diagnosis->answer->shown);
    if (model_constraints_linear(model) && !model_is_large(model)) {
        oracle.program = program_of_model(pool, model);
        oracle.simplex = simplex_new(pool, &oracle.program);
    }
    return oracle;
}

void feasibility_oracle_charge(FeasibilityOracle *oracle, int solves)
{
    const Model *model = oracle->diagnosis->model;
    long steps = oracle->diagnosis->answer->shown.iterations - oracle->steps_charged;
    oracle->steps_charged += steps;
    double size = model_size(model);
    double growth = 1 + fmin(model->info.constraint_count, SIMPLEX_LIMIT / size) / DOUBLING_ROWS;
    oracle->work -= solves * (SOLVE_WORK + SIZE_WORK * size * growth);
    oracle->work -= model_constraints_linear(model) ? 0 : (double)steps * STEP_WORK * size;
}

Model *model_without_sides(const FeasibilityOracle *oracle, IntList set)
{
    Model *rest = hardened_copy(oracle->pool, oracle->diagnosis->model, NULL);
    for (int k = 0; k < set.count; k++) {
        remove_side(rest, oracle->sides.items[set.items[k]]);
    }
    return rest;
}

static void set_sides(FeasibilityOracle *oracle, IntList set, bool present)
{
    for (int k = 0; k < set.count; k++) {
        Member side = oracle->sides.items[set.items[k]];
        double limit = present ? member_limit(oracle->diagnosis->model, side)
                               : side_sign(side.side) * INFINITY;
        if (side.kind == SLT_BOUND) {
            Column *column = &oracle->program.columns.items[side.index];
            *(side.side == SLT_UPPER ? &column->upper : &column->lower) = limit;
            simplex_set_bounds(oracle->simplex, side.index, column->lower, column->upper);
        } else {
            Row *row = &oracle->program.rows.items[side.index];
            *(side.side == SLT_UPPER ? &row->upper : &row->lower) = limit;
            simplex_set_row_sides(oracle->simplex, side.index, row->lower, row->upper);
        }
    }
}

/* A ray's members cannot hold together, and at a basis they are seldom more than a conflict. */
static bool learn_ray(FeasibilityOracle *oracle, Pool *pool, Solution ray)
{
    const Model *model = oracle->diagnosis->model;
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
                             oracle->diagnosis->job.settings.feasibility_tolerance) &&
           learn(oracle, members.items, members.count);
}

/* True if the simplex method, going on from its last basis, settles the question. */
static bool ask_simplex(FeasibilityOracle *oracle, IntList set, double **x)
{
    const Diagnosis *diagnosis = oracle->diagnosis;
    Pool *scratch = pool_new(oracle->pool);
    set_sides(oracle, set, false);
    Solution solution =
        simplex_solve(oracle->simplex, (SimplexOptions){.refined = true}, diagnosis->job.watch);
    oracle->work -=
        (RESTART_WORK + PIVOT_WORK * (double)solution.iterations) * model_size(diagnosis->model) +
        RESTART_WORK * SOLVE_WORK;
    bool settled = solution_error(scratch, &oracle->program, &solution,
                                  diagnosis->job.settings.feasibility_tolerance) <= 1;
    if (settled && solution.outcome == OUTCOME_OPTIMAL) {
        *x = COPY(oracle->pool, double, solution.x, oracle->program.columns.count);
    } else if (settled) {
        settled = learn_ray(oracle, scratch, solution);
    }
    set_sides(oracle, set, true);
    pool_free(scratch);
    return settled;
}

double *feasible_point_without(FeasibilityOracle *oracle, IntList set, bool all)
{
    double *x = NULL;
    if (oracle->simplex && ask_simplex(oracle, set, &x)) {
        return x;
    }
    Model *rest = model_without_sides(oracle, set);
    const slt_answer *found = &diagnosis_conflicts(oracle->diagnosis, rest->pool, rest,
                                                   all && !model_constraints_linear(rest))
                                   ->shown;
    if (found->status == SLT_FEASIBLE) {
        x = COPY(oracle->pool, double, found->x, rest->info.variable_count);
    } else if (found->status == SLT_INFEASIBLE) {
        learn_conflicts(oracle, found);
    }
    if (found->status == SLT_INFEASIBLE && model_is_large(rest) && model_constraints_linear(rest)) {
        oracle->work -= LOCAL_WORK * model_size(rest);
    } else {
        feasibility_oracle_charge(oracle, found->conflict_count + 1);
    }
    pool_free(rest->pool);
    return x;
}
