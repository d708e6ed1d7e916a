/* The interior-point method's main loop and stopping rules. Iterates are checked against the
 * program as given, and the best is kept. */
#include "solver/interior/interior.h"

#include "solver/check.h"
#include "solver/interior/polish.h"
#include "solver/presolve/common_sums.h"
#include "solver/presolve/presolve.h"

#include <math.h>

/* It gives up after so many steps in a row that leave more than the share of the least so far. */
enum { MOST_ITERATIONS = 300, MOST_IDLE_STEPS = 25, MOST_IDLE_WITH_ANSWER = 3 };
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
enum { MOST_FAILED_RAYS = 4 };
/* Values of this size, where 1 is usual, have run off along an unbounded ray. */
static const double DIVERGED = 1e13;
/* Double-double takes over after some steps in a row that miss their accuracy by this factor,
 * unless a factorisation has more multiplications than this. */
static const double ROUGH_STEP = 10, MOST_DOUBLE_DOUBLE_WORK = 1e9;
enum { MOST_ROUGH_STEPS = 2 };
/* It makes a step six times as dear. Above this work, rough steps go on until some are idle too. */
static const double CHEAP_DOUBLE_DOUBLE_WORK = 2e7;
enum { IDLE_BEFORE_COSTLY = 3 };

static const struct {
    Depth depth;
    bool geometric;
} ATTEMPTS[INTERIOR_ATTEMPTS] = {{{1, 30}, true}, {{30, 3e3}, false}, {{1e3, 1e5}, true}};

typedef struct InteriorRun {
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
    int idle_steps, rough_steps, failed_rays;
} InteriorRun;

static double consider(InteriorRun *run, const double *point, Outcome outcome)
{
    Pool *pool = pool_new(run->pool);
    Solution solution =
        postsolve(pool, run->reduction, form_unscale(pool, run->path->form, point, outcome));
    double error = solution_error(pool, run->program, &solution, run->tolerance);
    if (error <= run->best_error && (outcome == OUTCOME_OPTIMAL || error <= 1)) {
        pool_free(run->best_pool);
        run->best_pool = pool;
        run->best = solution;
        run->best_error = error;
    } else {
        pool_free(pool);
    }
    return error;
}

static double consider_polished(InteriorRun *run)
{
    Pool *scratch = pool_new(run->pool);
    double *point = polish(scratch, run->path);
    double error = point ? consider(run, point, OUTCOME_OPTIMAL) : INFINITY;
    if (run->best_error >= DOUBTFUL_ERROR) {
        point = dual_refined_iterate(scratch, run->path);
        if (point) {
            consider(run, point, OUTCOME_OPTIMAL);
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
    const StandardForm *form = path->form;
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
static bool looks_infeasible(InteriorRun *run)
{
    static const double CUTS[] = {1e-3, 1e-6, 1e-9, 0};
    const Path *path = run->path;
    double *ray = path->bound_duals;
    const double *direction = path->step.point;
    if (!find_farkas_ray(path, direction, 0, ray)) {
        direction = path->at.point;
        if (!find_farkas_ray(path, direction, 0, ray)) {
            return false;
        }
    }
    for (int k = 0; k < LENGTH(CUTS) && run->best_error > 1; k++) {
        if (find_farkas_ray(path, direction, CUTS[k], ray)) {
            consider(run, ray, OUTCOME_INFEASIBLE);
        }
    }
    return true;
}

/* Keeps count of how the steps are going, and turns to double-double when they need it. */
static bool has_stalled(InteriorRun *run)
{
    const Path *path = run->path;
    bool answered = run->best_error <= 1;
    run->rough_steps = path->step_error > ROUGH_STEP ? run->rough_steps + 1 : 0;
    double most_work =
        run->idle_steps >= IDLE_BEFORE_COSTLY ? MOST_DOUBLE_DOUBLE_WORK : CHEAP_DOUBLE_DOUBLE_WORK;
    if (run->rough_steps >= MOST_ROUGH_STEPS && !answered &&
        kkt_use_double_double(path->kkt, most_work)) {
        run->least_merit = INFINITY;
    }
    double merit = path->progress.primal + path->progress.dual + path->progress.gap;
    if (merit < NO_PROGRESS * run->least_merit) {
        run->least_merit = merit;
        run->idle_steps = 0;
    } else {
        run->idle_steps++;
    }
    return run->idle_steps > (answered ? MOST_IDLE_WITH_ANSWER : MOST_IDLE_STEPS) ||
           largest(path->at.point, 0, path->form->columns) > DIVERGED;
}

static bool is_settled(InteriorRun *run, double distance)
{
    if (distance >= NEAR) {
        return looks_infeasible(run) &&
               (run->best_error <= 1 || ++run->failed_rays == MOST_FAILED_RAYS);
    }
    if (distance < run->polish_below) {
        run->polish_below = distance / POLISH_FACTOR;
        bool had_answer = run->best_error < DOUBTFUL_ERROR;
        double error = consider_polished(run);
        if (error <= FINE_POLISHED || (had_answer && error <= run->best_error)) {
            return true;
        }
    }
    return consider(run, run->path->at.point, OUTCOME_OPTIMAL) <= FINE_ITERATE;
}

static void follow(InteriorRun *run)
{
    Path *path = run->path;
    while (run->iterations < MOST_ITERATIONS && path_advance(path)) {
        run->iterations++;
        double distance = distance_left(path);
        if (is_settled(run, distance)) {
            return;
        }
        if (has_stalled(run) || distance < EXHAUSTED) {
            break;
        }
    }
    consider(run, path->at.point, OUTCOME_OPTIMAL);
    consider_polished(run);
}

/* NULL if there is no first iterate. On a large program each stage takes a while. */
static Path *start(const InteriorRun *run, InteriorOptions options, Watch *watch)
{
    Pool *pool = run->pool;
    if (watch_stopped(watch, "solving")) {
        return NULL;
    }
    Program shared = share_common_sums(pool, reduced_program(run->reduction));
    if (watch_stopped(watch, "solving")) {
        return NULL;
    }
    StandardForm *form = standard_form_new(pool, &shared, ATTEMPTS[options.attempt].geometric);
    KktSystem *kkt =
        watch_stopped(watch, "solving") ? NULL : kkt_new(pool, form, options.most_work, watch);
    if (kkt && options.attempt > 0) {
        kkt_use_double_double(kkt, MOST_DOUBLE_DOUBLE_WORK);
    }
    return kkt ? path_start(pool, form, kkt, ATTEMPTS[options.attempt].depth) : NULL;
}

Solution interior_solve(Pool *pool, const Program *program, InteriorOptions options, Watch *watch)
{
    if (watch_stopped(watch, "solving")) {
        return (Solution){.objective = NAN};
    }
    Pool *scratch = pool_new(pool);
    InteriorRun run = {
        .pool = scratch,
        .program = program,
        .reduction = presolve(scratch, program),
        .tolerance = options.feasibility_tolerance,
        .best.objective = NAN,
        .best_error = INFINITY,
        .least_merit = INFINITY,
        .polish_below = NEAR,
    };
    run.path = start(&run, options, watch);
    if (run.path) {
        follow(&run);
    }
    Solution solution = solution_copy(pool, program, run.best);
    solution.iterations = run.iterations;
    if (run.best_error > 1) {
        solution.outcome = OUTCOME_UNKNOWN;
    }
    pool_free(scratch);
    return solution;
}
