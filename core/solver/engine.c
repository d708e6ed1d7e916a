/* Nothing foretells the simplex method's time, but the interior-point method's is known once its
 * pivots are ordered. So the dual simplex method goes first, for a share of that time; then the
 * interior-point method runs, with crossover. Time is counted as work, so every run is the same. */
#include "solver/engine.h"

#include "solver/check.h"
#include "solver/interior/interior.h"
#include "tolerances.h"

#include <math.h>

/* The interior-point method takes at least this much work for each nonzero, row and column. */
static const double LEAST_WORK_PER_NONZERO = 1000, LEAST_WORK_PER_LINE = 3500;
/* The simplex method's share of that method's work, and the least that it gets. Both are larger where
 * a vertex ray is wanted, for which that method would need several solves. */
static const struct {
    double share, least;
} SIMPLEX_TURNS[] = {[SIMPLEX_OR_INTERIOR] = {0.5, 1e8}, [SIMPLEX_OR_NOTHING] = {2, 2e9}};
/* Its multiple of that work, to finish after crossover or if that method fails. */
static const double SIMPLEX_PATIENCE = 8;

typedef struct Race {
    Pool *pool;
    const Program *program;
    Engines engines;
    Watch *watch;
    Interior *interior;
    double interior_work;
    bool interior_ran;
    Solution near;
} Race;

static double next_limit(void *context)
{
    Race *race = context;
    if (!race->interior) {
        InteriorOptions options = {DEFAULT_FEASIBILITY_TOLERANCE, .most_work = INFINITY};
        race->interior = interior_new(race->pool, race->program, options, race->watch);
        race->interior_work = race->interior ? interior_work(race->interior) : INFINITY;
        return SIMPLEX_TURNS[race->engines].share * race->interior_work;
    }
    if (race->interior_ran || race->engines == SIMPLEX_OR_NOTHING) {
        return 0;
    }
    race->interior_ran = true;
    race->near = interior_approach(race->interior);
    return race->near.outcome == OUTCOME_UNKNOWN ? SIMPLEX_PATIENCE * race->interior_work : 0;
}

Solution engine_solve(Pool *pool, const Program *program, Simplex *simplex, Engines engines,
                      double tolerance, Watch *watch)
{
    Race race = {pool_new(pool), program, engines, watch, .near.outcome = OUTCOME_UNKNOWN};
    double least = LEAST_WORK_PER_NONZERO * (double)program_nonzeros(program) +
                   LEAST_WORK_PER_LINE * ((double)program->rows.count + program->columns.count);
    SimplexOptions options = {
        .work_limit = fmax(SIMPLEX_TURNS[engines].share * least, SIMPLEX_TURNS[engines].least),
        .next_limit = next_limit,
        .context = &race,
        .tolerance = tolerance,
        .refined = true,
    };
    Solution solution = simplex_solve(simplex, options, watch);
    long iterations = solution.iterations + race.near.iterations;
    if (race.near.outcome == OUTCOME_INFEASIBLE) {
        solution = solution_copy(pool, program, race.near);
    } else if (race.near.outcome == OUTCOME_OPTIMAL) {
        simplex_cross_over(simplex, race.near, 0, watch);
        options.work_limit = simplex_work(simplex) + SIMPLEX_PATIENCE * race.interior_work;
        options.next_limit = NULL;
        solution = simplex_solve(simplex, options, watch);
        iterations += solution.iterations;
    }
    pool_free(race.pool);
    solution.iterations = iterations;
    return solution;
}
