#include "diagnose/conflict/linear/farkas_solve.h"

#include "solver/auxiliary.h"
#include "solver/check.h"
#include "solver/glpk/simplex.h"
#include "solver/solve.h"

#include <math.h>

/* A row of this many terms, such as a cap over a year, is the likely cause of a wide conflict. */
enum { COUPLING_ROW = 100 };
/* For this many rounds, the rows with this share of a ray's largest weight yield next. */
enum { GUIDED_ROUNDS = 2 };
static const double HEAVY_SHARE = 0.1;

/* The subsystem's point, with the variables that no row touches as near to 0 as they can be. */
static double *full_point(Pool *pool, const System *system, const Subsystem *part, const double *x)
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

double *solve_for_ray(Pool *pool, const System *system, double tolerance, Candidates *candidates)
{
    Pool *scratch = pool_new(pool);
    Subsystem part = subsystem_of(scratch, system, live_rows(scratch, system));
    SimplexOptions options = {.dual = true, .tolerance = tolerance, .refined = true};
    Solution solution = simplex_solve(simplex_new(scratch, &part.program), options, system->watch);
    double *x = NULL;
    if (solution.outcome == OUTCOME_OPTIMAL) {
        x = full_point(pool, system, &part, solution.x);
    } else if (solution.outcome == OUTCOME_INFEASIBLE) {
        candidates_offer_duals(candidates, system, &part, solution.row_duals);
    }
    pool_free(scratch);
    return x;
}

/* The least sum of scaled violations of the yielding rows, with the others held. */
static Solution solve_yielding(Pool *pool, const System *system, const Subsystem *part,
                               const bool *yields, double tolerance)
{
    Program program = elastic_program(pool, &part->program);
    double least_scale = INFINITY;
    for (int i = 0; i < part->rows.count; i++) {
        least_scale =
            fmin(least_scale, yields[i] ? system->row_scales[part->rows.items[i]] : INFINITY);
    }
    for (int i = 0; i < part->rows.count; i++) {
        Row row = program.rows.items[i];
        double cost = system->row_scales[part->rows.items[i]] / least_scale;
        for (int k = part->program.rows.items[i].term_count; k < row.term_count; k++) {
            program.columns.items[row.terms[k].variable] =
                yields[i] ? (Column){0, INFINITY, cost} : (Column){0};
        }
    }
    return program_solve(pool, &program, tolerance, system->watch);
}

/* Lets the rows yield that weigh most in a ray, or all of them if there is none. */
static void widen_yielding(const System *system, const Subsystem *part, const double *ray,
                           bool *yields)
{
    double largest = 0;
    for (int i = 0; ray && i < part->rows.count; i++) {
        largest = fmax(largest, fabs(ray[i]) / system->row_scales[part->rows.items[i]]);
    }
    for (int i = 0; i < part->rows.count; i++) {
        yields[i] |=
            !ray || fabs(ray[i]) >= HEAVY_SHARE * largest * system->row_scales[part->rows.items[i]];
    }
}

/* An interior-point method's ray takes in every member that it can, while the duals of an optimum
 * leave out those that are slack. So some rows yield, to make an optimum. They are few at first,
 * since a row that yields escapes the solver's presolve. */
double *solve_elastic(Pool *pool, const System *system, Candidates *candidates)
{
    Pool *scratch = pool_new(pool);
    Subsystem part = subsystem_of(scratch, system, live_rows(scratch, system));
    bool *yields = NEW(scratch, bool, part.rows.count);
    for (int i = 0; i < part.rows.count; i++) {
        yields[i] = part.program.rows.items[i].term_count >= COUPLING_ROW;
    }
    double *x = NULL;
    bool settled = false;
    bool all_yield = false;
    for (int round = 1; !settled; round++) {
        Pool *attempt = pool_new(scratch);
        Solution solution = solve_yielding(attempt, system, &part, yields, candidates->tolerance);
        if (solution.x && program_violation(&part.program, solution.x) <= candidates->tolerance) {
            x = full_point(pool, system, &part, solution.x);
        } else if (solution.outcome == OUTCOME_OPTIMAL) {
            settled = candidates_offer_duals(candidates, system, &part, solution.row_duals) != NULL;
        }
        settled |= x || all_yield || watch_stopped(system->watch, SEARCH_STAGE);
        all_yield = solution.outcome != OUTCOME_INFEASIBLE || round > GUIDED_ROUNDS;
        widen_yielding(system, &part, all_yield ? NULL : solution.row_duals, yields);
        pool_free(attempt);
    }
    pool_free(scratch);
    return x;
}
