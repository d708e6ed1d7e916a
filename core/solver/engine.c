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
typedef struct Turn {
    double share, least;
} Turn;
static const Turn SIMPLEX_TURNS[] = {[SIMPLEX_OR_INTERIOR] = {0.1, 1e8},
                                     [VERTEX_OR_NOTHING] = {0.2, 3e8},
                                     [QUICK_SIMPLEX] = {0.1, 1e8},
                                     [LONG_SIMPLEX] = {1, 1e9},
                                     [WARM_SIMPLEX] = {0.5, 3e8}};
/* Its pivots go with the rows, so with this many columns a row it gets a full share. */
static const double WIDE_PROGRAM = 10;
/* The part of its least share that it takes before the ordering of that method's pivots begins. */
static const double FIRST_SHARE = 0.25;
/* The part of that method's least work that may go to the blocks of a staircase. */
static const double BLOCKS_SHARE = 0.5;
/* The interior-point method's factors take much memory, so it does not start before the simplex
 * method has used this part of its share. */
static const double HEAD_START = 0.25;
/* Its multiple of that work, to finish after crossover or if that method fails. */
static const double SIMPLEX_PATIENCE = 8;

typedef struct Race {
    Pool *pool;
    const Program *program;
    Simplex *simplex;
    SimplexOptions options;
    Solution solution; /* the simplex method's latest */
    long iterations;
    Interior *interior;
    double interior_work; /* of steps taken ahead, which the watch has not been told of */
    atomic_bool turn_ended, won;
} Race;

static bool is_wide(const Program *program)
{
    return program->columns.count >= WIDE_PROGRAM * program->rows.count;
}

/* True if it has come to an end. */
static bool run_simplex(Race *race, double work_limit, Watch *watch)
{
    race->options.work_limit = work_limit;
    race->solution = simplex_solve(race->simplex, race->options, watch);
    race->options.resume = true;
    race->iterations += race->solution.iterations;
    return race->solution.outcome != OUTCOME_UNKNOWN || watch_stopped(watch, "solving");
}

/* A spare thread orders the pivots, or takes the first steps, during the simplex method's turn.
 * That would come afterwards in any case, so only the time changes. */
static void take_turn(void *context, int index, Pool *pool, Watch *watch)
{
    Race *race = context;
    if (index == 0) {
        race->won = run_simplex(race, race->options.work_limit, watch);
        race->turn_ended = true;
        return;
    }
    Watch before = *watch;
    watch->work_limit = INFINITY;
    watch->unwanted = &race->won;
    if (race->interior) {
        while (!race->turn_ended && interior_step(race->interior, watch)) {
        }
    } else {
        InteriorOptions options = {DEFAULT_FEASIBILITY_TOLERANCE, .most_work = INFINITY};
        race->interior = interior_new(pool, race->program, options, watch);
    }
    race->interior_work += watch->work - before.work;
    watch->work = before.work;
    watch->work_limit = before.work_limit;
    watch->unwanted = before.unwanted;
}

/* As run_simplex(). */
static bool run_both(Race *race, double work_limit, Watch *watch)
{
    race->options.work_limit = work_limit;
    race->turn_ended = false;
    run_tasks(race->pool, watch, "solving", 2, take_turn, race);
    return race->won;
}

/* After the pivots are ordered. */
static void finish_race(Race *race, Engines engines, Watch *watch)
{
    double work = interior_work(race->interior);
    double share = (is_wide(race->program) ? 1 : SIMPLEX_TURNS[engines].share) * work;
    if (engines >= QUICK_SIMPLEX) {
        run_simplex(race, share, watch);
        return;
    }
    if (run_simplex(race, HEAD_START * share, watch) || run_both(race, share, watch)) {
        return;
    }
    watch_charge(watch, race->interior_work);
    Solution near = interior_approach(race->interior, watch);
    if (watch_stopped(watch, "solving")) {
        return;
    }
    race->iterations += near.iterations;
    if (near.outcome == OUTCOME_INFEASIBLE && engines == VERTEX_OR_NOTHING) {
        Turn turn = SIMPLEX_TURNS[LONG_SIMPLEX];
        run_simplex(race, fmax(turn.share * work, turn.least), watch);
        return;
    }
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
    Race race = {NULL, program, simplex, {.tolerance = tolerance, .refined = true}, .won = false};
    double least = LEAST_WORK_PER_NONZERO * (double)program_nonzeros(program) +
                   LEAST_WORK_PER_LINE * ((double)program->rows.count + program->columns.count);
    double turn = fmax(SIMPLEX_TURNS[engines].share * least, SIMPLEX_TURNS[engines].least);
    Effort blocks = engines == WARM_SIMPLEX
                        ? (Effort){0}
                        : simplex_start_from_blocks(simplex, BLOCKS_SHARE * least, watch);
    race.iterations = blocks.iterations;
    /* Joining the blocks seldom takes longer than solving them did. */
    double first = fmax(FIRST_SHARE * turn, is_wide(program) ? least : 0) + blocks.work;
    if (!run_simplex(&race, first, watch)) {
        race.pool = pool_new(pool);
        if (!run_both(&race, first + (1 - FIRST_SHARE) * turn, watch)) {
            if (race.interior) {
                finish_race(&race, engines, watch);
            } else {
                run_simplex(&race, 0, watch);
            }
        }
        race.solution = solution_copy(pool, program, race.solution);
        pool_free(race.pool);
    }
    race.solution.iterations = race.iterations;
    return race.solution;
}
