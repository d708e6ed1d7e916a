#include "diagnose/conflict/linear/farkas_solve.h"

#include "linalg/sum.h"
#include "model/elastic.h"
#include "solver/check.h"
#include "solver/engine.h"
#include "solver/presolve/presolve.h"
#include "solver/solve.h"

#include <math.h>

/* A row of this many terms, such as a cap over a year, is the likely cause of a wide conflict. */
enum { COUPLING_ROW = 100 };
/* It is minimised if it has this share of the variables, in a system with so many nonzeros. */
static const double CAP_SHARE = 0.05;
enum { LEAST_CAPPED_NONZEROS = 10000 };
/* For this many rounds, the rows with this share of a ray's largest weight turn elastic. */
enum { GUIDED_ROUNDS = 2 };
static const double HEAVY_SHARE = 0.1;

/* The subsystem's point, with the variables that no row touches as near to 0 as they can be. */
static double *full_point(Pool *pool, const LinearSystem *system, const Subsystem *part,
                          const double *x)
{
    double *point = NEW(pool, double, system->column_count);
    for (int j = 0; j < part->columns.count; j++) {
        point[part->columns.items[j]] = x[j];
    }
    for (int j = 0; j < system->column_count; j++) {
        point[j] = fmin(fmax(point[j], system->columns[j].lower), system->columns[j].upper);
    }
    return point;
}

/* With no costs every pivot is a tie, and a large basis soon fills in. The model's own costs lead
 * to the sparse bases that its optimum has. Those that could make it unbounded are left out. */
static void guide_by_costs(Pool *pool, const Model *model, Subsystem *part)
{
    double *costs = NEW(pool, double, model->info.variable_count);
    for (int k = 0; k < model->objective.term_count; k++) {
        Term term = model->objective.terms[k];
        costs[term.variable] = model_objective_sign(model) * term.coefficient;
    }
    for (int j = 0; j < part->columns.count; j++) {
        Column *column = &part->program.columns.items[j];
        double cost = costs[part->columns.items[j]];
        column->cost = isfinite(cost > 0 ? column->lower : column->upper) ? cost : 0;
    }
}

/* Unchecked. */
static Solution solve_presolved(Pool *pool, const Program *program, Engines engines,
                                double tolerance, Watch *watch)
{
    /* A second, tighter try does without the reductions that change coefficients. */
    const Reduction *reduction =
        presolve(pool, program, tolerance > 0 ? PRESOLVE_BASIC : PRESOLVE_FULL, watch);
    const Program *reduced = reduced_program(reduction);
    return postsolve(
        pool, reduction,
        engine_solve(pool, reduced, simplex_new(pool, reduced), engines, tolerance, watch));
}

double *solve_for_farkas_ray(Pool *pool, const LinearSystem *system, double tolerance,
                             Candidates *candidates)
{
    Pool *scratch = pool_new(pool);
    Subsystem part = subsystem_of(scratch, system, live_rows(scratch, system));
    if (!suits_simplex(system->row_count, system->nonzeros)) {
        guide_by_costs(scratch, system->model, &part);
    }
    Solution solution =
        solve_presolved(scratch, &part.program, LONG_SIMPLEX, tolerance, system->watch);
    double *x = NULL;
    if (solution.outcome == OUTCOME_OPTIMAL) {
        x = full_point(pool, system, &part, solution.x);
    } else if (solution.outcome == OUTCOME_INFEASIBLE) {
        candidates_offer_duals(candidates, system, &part, solution.row_duals);
    }
    pool_free(scratch);
    return x;
}

/* The longest row with one side, if it takes in much of a sizeable system; else -1. */
static int find_cap(const LinearSystem *system)
{
    int cap = -1;
    double longest = fmax(COUPLING_ROW, CAP_SHARE * system->column_count);
    for (int i = 0; system->nonzeros >= LEAST_CAPPED_NONZEROS && i < system->row_count; i++) {
        const Row *row = &system->rows[i];
        if (isfinite(row->lower) != isfinite(row->upper) && row->term_count > longest) {
            cap = i;
            longest = row->term_count;
        }
    }
    return cap;
}

/* A long row fills every basis that it is in, and holds presolve back. As the objective it does
 * neither: min a·x > b over the other rows proves a·x <= b impossible, by the optimum's duals. */
CapSolve minimise_cap(Pool *pool, const LinearSystem *system, Candidates *candidates)
{
    CapSolve result = {0};
    int cap = find_cap(system), place = 0;
    if (cap < 0) {
        return result;
    }
    Subsystem part = result.part = subsystem_of(pool, system, live_rows(pool, system));
    while (part.rows.items[place] != cap) {
        place++;
    }
    Row row = part.program.rows.items[place];
    double sign = isfinite(row.upper) ? 1 : -1, start = system->watch->work;
    for (int k = 0; k < row.term_count; k++) {
        part.program.columns.items[row.terms[k].variable].cost = sign * row.terms[k].coefficient;
    }
    part.program.rows.items[place] = (Row){.lower = -INFINITY, .upper = INFINITY};
    Pool *scratch = pool_new(pool);
    Solution solution =
        solve_presolved(scratch, &part.program, VERTEX_OR_NOTHING, 0, system->watch);
    result.work = system->watch->work - start;
    result.tried = solution.outcome != OUTCOME_UNBOUNDED;
    if (solution.outcome == OUTCOME_INFEASIBLE) {
        candidates_offer_duals(candidates, system, &part, solution.row_duals);
    } else if (solution.outcome == OUTCOME_OPTIMAL) {
        result.optimum = solution_copy(pool, &part.program, solution);
        double miss = activity_violation(row_activity(row.terms, row.term_count, solution.x),
                                         row.lower, row.upper);
        solution.row_duals[place] = -sign;
        result.exceeded =
            miss > 0 && candidates_offer_duals(candidates, system, &part, solution.row_duals);
        result.x =
            miss <= candidates->tolerance ? full_point(pool, system, &part, solution.x) : NULL;
        result.tried = result.exceeded || result.x;
    }
    pool_free(scratch);
    return result;
}

/* The least sum of scaled violations of the elastic rows, with the others held. */
static Solution solve_partly_elastic(Pool *pool, const LinearSystem *system, const Subsystem *part,
                                     const bool *elastic, double tolerance)
{
    double least_scale = INFINITY;
    for (int i = 0; i < part->rows.count; i++) {
        least_scale =
            fmin(least_scale, elastic[i] ? system->row_scales[part->rows.items[i]] : INFINITY);
    }
    double *costs = NEW(pool, double, part->rows.count);
    for (int i = 0; i < part->rows.count; i++) {
        costs[i] = elastic[i] ? system->row_scales[part->rows.items[i]] / least_scale : 0;
    }
    Program program = elastic_program(pool, &part->program, costs);
    return program_solve(pool, &program, tolerance, system->watch);
}

/* Makes the rows elastic that weigh most in a ray, or all of them if there is none. */
static void add_elastic_rows(const LinearSystem *system, const Subsystem *part, const double *ray,
                             bool *elastic)
{
    double largest = 0;
    for (int i = 0; ray && i < part->rows.count; i++) {
        largest = fmax(largest, fabs(ray[i]) / system->row_scales[part->rows.items[i]]);
    }
    for (int i = 0; i < part->rows.count; i++) {
        elastic[i] |=
            !ray || fabs(ray[i]) >= HEAVY_SHARE * largest * system->row_scales[part->rows.items[i]];
    }
}

/* An interior-point method's ray takes in every member that it can, while the duals of an optimum
 * leave out those that are slack. So some rows turn elastic, to make an optimum. They are few at
 * first, since an elastic row escapes the solver's presolve. */
double *solve_elastic(Pool *pool, const LinearSystem *system, Candidates *candidates)
{
    Pool *scratch = pool_new(pool);
    Subsystem part = subsystem_of(scratch, system, live_rows(scratch, system));
    bool *elastic = NEW(scratch, bool, part.rows.count);
    for (int i = 0; i < part.rows.count; i++) {
        elastic[i] = part.program.rows.items[i].term_count >= COUPLING_ROW;
    }
    double *x = NULL;
    bool settled = false;
    bool all_elastic = false;
    for (int round = 1; !settled; round++) {
        Pool *attempt = pool_new(scratch);
        Solution solution =
            solve_partly_elastic(attempt, system, &part, elastic, candidates->tolerance);
        if (solution.x && program_violation(&part.program, solution.x) <= candidates->tolerance) {
            x = full_point(pool, system, &part, solution.x);
        } else if (solution.outcome == OUTCOME_OPTIMAL) {
            settled = candidates_offer_duals(candidates, system, &part, solution.row_duals) != NULL;
        }
        settled |= x || all_elastic || watch_stopped(system->watch, SEARCH_STAGE);
        all_elastic = solution.outcome != OUTCOME_INFEASIBLE || round > GUIDED_ROUNDS;
        add_elastic_rows(system, &part, all_elastic ? NULL : solution.row_duals, elastic);
        pool_free(attempt);
    }
    pool_free(scratch);
    return x;
}
