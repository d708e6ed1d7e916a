/* When to stop: the iterates are judged against the program as given, and the best is kept. */
#include "solver/interior/interior.h"

#include "solver/check.h"
#include "solver/interior/polish.h"
#include "solver/presolve/presolve.h"
#include "solver/presolve/twins.h"

#include <math.h>

/* It gives up after so many steps in a row that leave more than the share of the least so far. */
enum { MOST_ITERATIONS = 300, PATIENCE = 25, PATIENCE_WITH_ANSWER = 3 };
static const double NO_PROGRESS = 0.8;
/* Iterates are judged from the first distance on, and polished each time it has fallen by the
 * factor. Below the second, doubles have nothing more to give. */
static const double NEAR = 1e-7, EXHAUSTED = 1e-18, POLISH_FACTOR = 30;
/* Errors that further steps would not improve on in a way that matters. A polished point is much
 * the better answer, so a plain iterate must be far nearer. */
static const double FINE_POLISHED = 1e-3, FINE_ITERATE = 1e-7;
/* A direction is taken for a Farkas ray if it gains this many times what it leaves unbalanced, and
 * this share of its terms. After a few that fail their check, the search is left to others. */
static const double RAY_RATIO = 1e6, RAY_SHARE = 1e-9;
enum { MOST_SUSPICIONS = 4 };
/* Values of this size, where 1 is usual, have run off along an unbounded ray. */
static const double RUNAWAY = 1e13;
/* Twice the precision takes over after some steps in a row that miss their accuracy by this factor,
 * unless a factorisation has more multiplications than this. */
static const double ROUGH_STEP = 10, MOST_SHARP_WORK = 1e9;
enum { MOST_ROUGH_STEPS = 2 };
/* It makes a step six times as dear. Above this work, rough steps go on until some are idle too. */
static const double CHEAP_SHARP_WORK = 2e7;
enum { COSTLY_PATIENCE = 3 };

static const struct {
    Depth depth;
    bool geometric;
} ATTEMPTS[INTERIOR_ATTEMPTS] = {{{1, 30}, true}, {{30, 3e3}, false}, {{1e3, 1e5}, true}};

typedef struct Search {
    Pool *pool;
    const Program *program;
    const Reduction *reduction;
    double tolerance;
    Path *path;
    Pool *best_pool;
    Solution best;
    double best_error;
    long iterations;
    double least_merit, polish_below;
    int idle_steps, rough_steps, suspicions;
} Search;

static double consider(Search *search, const double *point, Outcome outcome)
{
    Pool *pool = pool_new(search->pool);
    Solution solution =
        postsolve(pool, search->reduction, form_unscale(pool, search->path->form, point, outcome));
    double error = solution_error(pool, search->program, &solution, search->tolerance);
    if (error <= search->best_error && (outcome == OUTCOME_OPTIMAL || error <= 1)) {
        pool_free(search->best_pool);
        search->best_pool = pool;
        search->best = solution;
        search->best_error = error;
    } else {
        pool_free(pool);
    }
    return error;
}

static double consider_polished(Search *search)
{
    Pool *scratch = pool_new(search->pool);
    double *point = polish(scratch, search->path);
    double error = point ? consider(search, point, OUTCOME_OPTIMAL) : INFINITY;
    if (search->best_error >= DOUBTFUL_ERROR) {
        point = rebalanced_iterate(scratch, search->path);
        if (point) {
            consider(search, point, OUTCOME_OPTIMAL);
        }
    }
    pool_free(scratch);
    return error;
}

static double distance_left(const Path *path)
{
    Progress progress = path->progress;
    double unit = fmin(1, 1 / path->form->objective_unit);
    double residual = fmax(progress.primal, progress.dual) / sqrt(path->form->size + 1);
    return fmax(residual, progress.gap / fmax(unit, fabs(progress.objective)));
}

static double largest(const double *values, int first, int end)
{
    double most = 0;
    for (int k = first; k < end; k++) {
        most = fabs(values[k]) > most ? fabs(values[k]) : most;
    }
    return most;
}

/* Sets `ray` to the duals in the direction, without those below a share of the largest. True if
 * they come near to proving that there is no feasible point. */
static bool find_farkas_ray(const Path *path, const double *direction, double cut, double *ray)
{
    const Form *form = path->form;
    double *product = path->right, most = largest(direction, form->columns, form->size);
    for (int k = 0; k < form->size; k++) {
        bool kept = k >= form->columns && fabs(direction[k]) > cut * most &&
                    isfinite(direction[k] < 0 ? form->lower[k] : form->upper[k]);
        ray[k] = kept ? direction[k] / most : 0;
    }
    form_multiply(form, ray, product);
    double excess = 0, size = 0, unbalanced = 0;
    for (int k = 0; k < form->size; k++) {
        double dual = k < form->columns ? product[k] : -ray[k];
        double limit = dual > 0 ? form->lower[k] : form->upper[k];
        if (isfinite(limit)) {
            excess += dual * limit;
            size += fabs(dual * limit);
        } else {
            unbalanced += fabs(dual) * (1 + fabs(path->at.values[k]));
        }
    }
    return excess > RAY_RATIO * unbalanced + RAY_SHARE * size;
}

/* On an infeasible program the duals run off along a Farkas ray. */
static bool looks_infeasible(Search *search)
{
    static const double CUTS[] = {1e-3, 1e-6, 1e-9, 0};
    const Path *path = search->path;
    double *ray = path->pull;
    const double *direction = path->step.point;
    if (!find_farkas_ray(path, direction, 0, ray)) {
        direction = path->at.point;
        if (!find_farkas_ray(path, direction, 0, ray)) {
            return false;
        }
    }
    for (int k = 0; k < LENGTH(CUTS) && search->best_error > 1; k++) {
        if (find_farkas_ray(path, direction, CUTS[k], ray)) {
            consider(search, ray, OUTCOME_INFEASIBLE);
        }
    }
    return true;
}

/* Keeps count of how the steps are going, and turns to twice the precision when they need it. */
static bool has_stalled(Search *search)
{
    const Path *path = search->path;
    bool answered = search->best_error <= 1;
    search->rough_steps = path->step_error > ROUGH_STEP ? search->rough_steps + 1 : 0;
    double most_work = search->idle_steps >= COSTLY_PATIENCE ? MOST_SHARP_WORK : CHEAP_SHARP_WORK;
    if (search->rough_steps >= MOST_ROUGH_STEPS && !answered &&
        system_sharpen(path->system, most_work)) {
        search->least_merit = INFINITY;
    }
    double merit = path->progress.primal + path->progress.dual + path->progress.gap;
    if (merit < NO_PROGRESS * search->least_merit) {
        search->least_merit = merit;
        search->idle_steps = 0;
    } else {
        search->idle_steps++;
    }
    return search->idle_steps > (answered ? PATIENCE_WITH_ANSWER : PATIENCE) ||
           largest(path->at.point, 0, path->form->columns) > RUNAWAY;
}

static bool is_settled(Search *search, double distance)
{
    if (distance >= NEAR) {
        return looks_infeasible(search) &&
               (search->best_error <= 1 || ++search->suspicions == MOST_SUSPICIONS);
    }
    if (distance < search->polish_below) {
        search->polish_below = distance / POLISH_FACTOR;
        bool had_answer = search->best_error < DOUBTFUL_ERROR;
        double error = consider_polished(search);
        if (error <= FINE_POLISHED || (had_answer && error <= search->best_error)) {
            return true;
        }
    }
    return consider(search, search->path->at.point, OUTCOME_OPTIMAL) <= FINE_ITERATE;
}

static void follow(Search *search)
{
    Path *path = search->path;
    while (search->iterations < MOST_ITERATIONS && path_advance(path)) {
        search->iterations++;
        double distance = distance_left(path);
        if (is_settled(search, distance)) {
            return;
        }
        if (has_stalled(search) || distance < EXHAUSTED) {
            break;
        }
    }
    consider(search, path->at.point, OUTCOME_OPTIMAL);
    consider_polished(search);
}

/* NULL if there is no first iterate. On a large program each stage takes a while. */
static Path *start(const Search *search, InteriorOptions options, Watch *watch)
{
    Pool *pool = search->pool;
    if (watch_stopped(watch, "solving")) {
        return NULL;
    }
    Program shared = share_twin_rows(pool, reduced_program(search->reduction));
    if (watch_stopped(watch, "solving")) {
        return NULL;
    }
    Form *form = form_new(pool, &shared, ATTEMPTS[options.attempt].geometric);
    System *system =
        watch_stopped(watch, "solving") ? NULL : system_new(pool, form, options.most_work, watch);
    if (system && options.attempt > 0) {
        system_sharpen(system, MOST_SHARP_WORK);
    }
    return system ? path_start(pool, form, system, ATTEMPTS[options.attempt].depth) : NULL;
}

Solution interior_solve(Pool *pool, const Program *program, InteriorOptions options, Watch *watch)
{
    if (watch_stopped(watch, "solving")) {
        return (Solution){.objective = NAN};
    }
    Pool *scratch = pool_new(pool);
    Search search = {
        .pool = scratch,
        .program = program,
        .reduction = presolve(scratch, program),
        .tolerance = options.feasibility_tolerance,
        .best.objective = NAN,
        .best_error = INFINITY,
        .least_merit = INFINITY,
        .polish_below = NEAR,
    };
    search.path = start(&search, options, watch);
    if (search.path) {
        follow(&search);
    }
    Solution solution = solution_copy(pool, program, search.best);
    solution.iterations = search.iterations;
    if (search.best_error > 1) {
        solution.outcome = OUTCOME_UNKNOWN;
    }
    pool_free(scratch);
    return solution;
}
