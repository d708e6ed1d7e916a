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

/* Crossover starts from the first distance, or from the second if the steps stall. */
static const double CROSSOVER_DISTANCE = 1e-8, LONGEST_CROSSOVER = 1e-5;
enum { USUAL_ITERATIONS = 40, USUAL_SOLVES = 6 };

static const struct {
    Depth depth;
    bool geometric;
} ATTEMPTS[INTERIOR_ATTEMPTS] = {{{1, 30}, true}, {{30, 3e3}, false}, {{1e3, 1e5}, true}};

struct Interior {
    Pool *pool;
    const Program *program;
    const Reduction *reduction;
    InteriorOptions options;
    StandardForm *form;
    KktSystem *kkt;
    Path *path;
    Pool *best_pool;
    Solution best;
    double best_error;
    long iterations;
    double *nearest, least_distance; /* the iterate that crossover is to start from */
    bool ended;
    double least_merit, polish_below;
    int idle_steps, rough_steps, failed_rays;
};

static double consider(Interior *run, const double *point, Outcome outcome)
{
    Pool *pool = pool_new(run->pool);
    Solution solution =
        postsolve(pool, run->reduction, form_unscale(pool, run->path->form, point, outcome));
    double error =
        solution_error(pool, run->program, &solution, run->options.feasibility_tolerance);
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

static double consider_polished(Interior *run)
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
static bool looks_infeasible(Interior *run)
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
static bool has_stalled(Interior *run, bool answered)
{
    const Path *path = run->path;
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

static bool is_settled(Interior *run, double distance)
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

static void follow(Interior *run)
{
    Path *path = run->path;
    while (run->iterations < MOST_ITERATIONS && path_advance(path)) {
        run->iterations++;
        double distance = distance_left(path);
        if (is_settled(run, distance)) {
            return;
        }
        if (has_stalled(run, run->best_error <= 1) || distance < EXHAUSTED) {
            break;
        }
    }
    bool stopped = kkt_stopped(run->kkt);
    if (!stopped || !run->options.nothing_on_stop) {
        consider(run, path->at.point, OUTCOME_OPTIMAL);
    }
    if (!stopped) {
        consider_polished(run);
    }
}

/* On a large program each stage takes a while. */
Interior *interior_new(Pool *pool, const Program *program, InteriorOptions options, Watch *watch)
{
    if (watch_stopped(watch, "solving")) {
        return NULL;
    }
    Interior *run = NEW(pool, Interior, 1);
    *run = (Interior){
        .pool = pool,
        .program = program,
        .reduction = presolve(pool, program, PRESOLVE_BASIC, watch),
        .options = options,
        .best.objective = NAN,
        .best_error = INFINITY,
        .least_merit = INFINITY,
        .polish_below = NEAR,
    };
    Program shared = share_common_sums(pool, reduced_program(run->reduction), watch);
    if (watch_stopped(watch, "solving")) {
        return NULL;
    }
    run->form = standard_form_new(pool, &shared, ATTEMPTS[options.attempt].geometric, watch);
    if (!watch_stopped(watch, "solving")) {
        run->kkt = kkt_new(pool, run->form, options.most_work, watch);
    }
    return run->kkt ? run : NULL;
}

double interior_work(const Interior *run)
{
    return USUAL_ITERATIONS * kkt_work(run->kkt, USUAL_SOLVES);
}

static bool start(Interior *run)
{
    if (run->options.attempt > 0) {
        kkt_use_double_double(run->kkt, MOST_DOUBLE_DOUBLE_WORK);
    }
    run->path = path_start(run->pool, run->form, run->kkt, ATTEMPTS[run->options.attempt].depth);
    return run->path != NULL;
}

bool interior_step(Interior *run, Watch *watch)
{
    kkt_set_watch(run->kkt, watch);
    run->ended = run->ended || (!run->path && !start(run)) || run->iterations == MOST_ITERATIONS ||
                 !path_advance(run->path);
    if (run->ended) {
        return false;
    }
    run->iterations++;
    double distance = distance_left(run->path);
    if (distance < (run->nearest ? run->least_distance : LONGEST_CROSSOVER)) {
        run->least_distance = distance;
        pool_release(run->nearest);
        run->nearest = COPY(run->pool, double, run->path->at.point, run->form->size);
    }
    run->ended = distance <= CROSSOVER_DISTANCE || (!run->nearest && is_settled(run, distance)) ||
                 has_stalled(run, run->nearest != NULL);
    return !run->ended;
}

Solution interior_approach(Interior *run, Watch *watch)
{
    while (interior_step(run, watch)) {
    }
    const double *nearest = run->nearest;
    Solution solution = run->best_error <= 1 ? run->best : (Solution){.objective = NAN};
    if (nearest) {
        solution = postsolve(run->pool, run->reduction,
                             form_unscale(run->pool, run->form, nearest, OUTCOME_OPTIMAL));
    }
    solution.iterations = run->iterations;
    return solution;
}

Solution interior_solve(Pool *pool, const Program *program, InteriorOptions options, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Interior *run = interior_new(scratch, program, options, watch);
    Solution solution = {.objective = NAN};
    if (run && start(run)) {
        follow(run);
        solution = solution_copy(pool, program, run->best);
        solution.iterations = run->iterations;
        solution.outcome = run->best_error > 1 ? OUTCOME_UNKNOWN : solution.outcome;
    }
    pool_free(scratch);
    return solution;
}
