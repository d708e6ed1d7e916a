/* Nothing foretells the simplex method's time, but the interior-point method's is known once its
 * pivots are ordered. So the dual simplex method goes first, for a share of that time; then the
 * interior-point method runs, with crossover. Time is counted as work, so every run is the same. */
#include "solver/engine.h"

#include "base/tasks.h"
#include "solver/check.h"
#include "solver/interior/interior.h"
#include "tolerances.h"

#include <math.h>

/* The interior-point method takes at least this much work for each nonzero, row and column. */
static const double LEAST_WORK_PER_NONZERO = 1000, LEAST_WORK_PER_LINE = 3500;
/* The simplex method's share of that method's work, and the least that it gets. Both are larger
 * where a vertex ray is wanted, for which that method would need several solves. */
static const struct {
    double share, least;
} SIMPLEX_TURNS[] = {[SIMPLEX_OR_INTERIOR] = {0.1, 1e8}, [SIMPLEX_OR_NOTHING] = {1, 2e9}};
/* Its pivots go with the rows, so with this many columns a row it gets a full share. */
static const double WIDE_PROGRAM = 10;
/* The part of its least share that it takes before the pivots are ordered. */
static const double FIRST_SHARE = 0.5;
/* Its multiple of that work, to finish after crossover or if that method fails. */
static const double SIMPLEX_PATIENCE = 8;

typedef struct Race {
    Simplex *simplex;
    SimplexOptions options;
    Solution solution; /* the simplex method's latest */
    long iterations;
    Interior *interior;
    atomic_bool turn_ended;
} Race;

/* True if it has come to an end. */
static bool run_simplex(Race *race, double work_limit, Watch *watch)
{
    race->options.work_limit = work_limit;
    race->solution = simplex_solve(race->simplex, race->options, watch);
    race->options.resume = true;
    race->iterations += race->solution.iterations;
    return race->solution.outcome != OUTCOME_UNKNOWN || watch_stopped(watch, "solving");
}

/* A spare thread takes the interior-point method's first steps during the simplex method's turn.
 * They are the steps that it would take afterwards, so only the time changes. */
static void take_turn(void *context, int index, Pool *pool, Watch *watch)
{
    (void)pool;
    Race *race = context;
    if (index == 0) {
        run_simplex(race, race->options.work_limit, watch);
        race->turn_ended = true;
    }
    while (!race->turn_ended && interior_step(race->interior, watch)) {
    }
}

static void run_race(Pool *pool, const Program *program, Race *race, Engines engines, Watch *watch)
{
    InteriorOptions options = {DEFAULT_FEASIBILITY_TOLERANCE, .most_work = INFINITY};
    race->interior = interior_new(pool, program, options, watch);
    if (!race->interior) {
        run_simplex(race, 0, watch);
        return;
    }
    double work = interior_work(race->interior);
    bool wide = program->columns.count >= WIDE_PROGRAM * program->rows.count;
    race->options.work_limit = (wide ? 1 : SIMPLEX_TURNS[engines].share) * work;
    /* Steps taken ahead would use up a limit on the watch's work at a different place. */
    bool ahead = engines == SIMPLEX_OR_INTERIOR && watch && isinf(watch->work_limit);
    run_tasks(pool, watch, "solving", ahead ? 2 : 1, take_turn, race);
    if (race->solution.outcome != OUTCOME_UNKNOWN || engines == SIMPLEX_OR_NOTHING) {
        return;
    }
    Solution near = interior_approach(race->interior, watch);
    race->iterations += near.iterations;
    if (near.outcome == OUTCOME_INFEASIBLE) {
        race->solution = near;
        return;
    }
    if (near.outcome == OUTCOME_OPTIMAL) {
        simplex_cross_over(race->simplex, near, 0, watch);
    }
    run_simplex(race, simplex_work(race->simplex) + SIMPLEX_PATIENCE * work, watch);
}

Solution engine_solve(Pool *pool, const Program *program, Simplex *simplex, Engines engines,
                      double tolerance, Watch *watch)
{
    Race race = {simplex, {.tolerance = tolerance, .refined = true}, .iterations = 0};
    double least = LEAST_WORK_PER_NONZERO * (double)program_nonzeros(program) +
                   LEAST_WORK_PER_LINE * ((double)program->rows.count + program->columns.count);
    if (!run_simplex(
            &race,
            fmax(FIRST_SHARE * SIMPLEX_TURNS[engines].share * least, SIMPLEX_TURNS[engines].least),
            watch)) {
        Pool *scratch = pool_new(pool);
        run_race(scratch, program, &race, engines, watch);
        race.solution = solution_copy(pool, program, race.solution);
        pool_free(scratch);
    }
    race.solution.iterations = race.iterations;
    return race.solution;
}
