#include "solver/solve.h"

#include "model/elastic.h"
#include "solver/auxiliary.h"
#include "solver/check.h"
#include "solver/glpk/load.h"
#include "solver/glpk/simplex.h"
#include "solver/interior/interior.h"

#include <math.h>

/* The simplex method's time goes with rows × nonzeros. Up to this it takes about a second, and its
 * answer is a vertex, which is easier to read. */
static const double MEDIUM_PROGRAM = 1e8;
/* Up to this every solver is quick, so all are tried before a doubtful answer is taken. */
static const double SMALL_PROGRAM = 2e7;
/* Where a factorisation costs this many times that product, the simplex method goes first too. */
static const double DENSE_FACTORS = 3;

/* Each try goes on from the basis of the one before, so it should be short. */
enum { POLISHING_ITERATIONS = 1000 };
static const SimplexOptions SIMPLEX_TRIES[] = {
    {.dual = false},
    {.tolerance = 1e-10},
    {.dual = true, .tolerance = 1e-10, .unscaled = true},
    {.tolerance = 1e-12},
};

/* An answer that uses more than this share of what its check allows is polished. */
static const double ROUGH_ERROR = 1e-3;
/* On the rows of the program that finds a ray, which are homogeneous. */
static const double RAY_TOLERANCE = 1e-12;

typedef struct Task {
    Pool *pool;
    const Program *program;
    double tolerance;
    Watch *watch;
    Solution result; /* the answer, or else the point that is nearest to being feasible */
    double error;    /* of the answer */
    long iterations;
} Task;

static double simplex_work(const Program *program)
{
    double entries = program->columns.count;
    for (int i = 0; i < program->rows.count; i++) {
        entries += program->rows.items[i].term_count;
    }
    return entries * program->rows.count;
}

static double violation(const Task *task, const double *x)
{
    return x ? fmax(program_violation(task->program, x), task->tolerance) : INFINITY;
}

static bool is_answered(const Task *task)
{
    return task->result.outcome != OUTCOME_UNKNOWN;
}

/* Takes a solver's word if its evidence is the best so far. True if there is no more to do. */
static bool offer(Task *task, Solution solution)
{
    task->iterations += solution.iterations;
    double error = solution_error(task->pool, task->program, &solution, task->tolerance);
    if (error <= (task->result.outcome == solution.outcome ? task->error : 1)) {
        task->error = error;
        task->result = solution_copy(task->pool, task->program, solution);
    } else if (!is_answered(task) &&
               violation(task, solution.x) < violation(task, task->result.x)) {
        Solution point = {.objective = solution.objective, .x = solution.x};
        task->result = solution_copy(task->pool, task->program, point);
    }

    double enough = simplex_work(task->program) <= SMALL_PROGRAM ? DOUBTFUL_ERROR : INFINITY;
    return (is_answered(task) && task->error < enough) || watch_stopped(task->watch, "solving");
}

static Solution run_simplex(const Task *task, Simplex *simplex, int try)
{
    SimplexOptions options = SIMPLEX_TRIES[try];
    options.refined = true;
    options.iteration_limit = try == 0 ? 0 : POLISHING_ITERATIONS + task->program->rows.count;
    return simplex_solve(simplex, options, task->watch);
}

static bool try_simplex(Task *task, int tries)
{
    Pool *scratch = pool_new(task->pool);
    Simplex *simplex = simplex_new(scratch, task->program);
    bool done = false;
    for (int k = 0; !done && k < tries; k++) {
        done = offer(task, run_simplex(task, simplex, k));
        /* GLPK stops at a basis that is just within its tolerance, though one beyond doubt is near.
         */
        if (done && k == 0 && task->result.outcome == OUTCOME_OPTIMAL &&
            task->error > ROUGH_ERROR) {
            offer(task, run_simplex(task, simplex, 1));
        }
    }
    pool_free(scratch);
    return done;
}

static bool try_interior(Task *task, int attempt, double most_work)
{
    InteriorOptions options = {task->tolerance, attempt, most_work};
    return offer(task, interior_solve(task->pool, task->program, options, task->watch));
}

static bool is_linear(const Task *task)
{
    return task->program->products.count == 0;
}

/* How many of the simplex method's tries come before the interior-point method. */
static int early_tries(const Task *task)
{
    double work = simplex_work(task->program);
    return work <= SMALL_PROGRAM ? LENGTH(SIMPLEX_TRIES) : work <= MEDIUM_PROGRAM ? 2 : 0;
}

static bool try_first_choice(Task *task)
{
    if (is_linear(task) && early_tries(task) > 0 && try_simplex(task, early_tries(task))) {
        return true;
    }
    double most_work = DENSE_FACTORS * fmax(simplex_work(task->program), MEDIUM_PROGRAM);
    return try_interior(task, 0, is_linear(task) ? most_work : INFINITY);
}

static bool try_the_rest(Task *task)
{
    for (int attempt = 1; attempt < INTERIOR_ATTEMPTS; attempt++) {
        if (try_interior(task, attempt, INFINITY)) {
            return true;
        }
    }
    return is_linear(task) && early_tries(task) < LENGTH(SIMPLEX_TRIES) &&
           try_simplex(task, LENGTH(SIMPLEX_TRIES));
}

static Solution solve_auxiliary(const Task *task, Program program, double tolerance)
{
    Task inner = {task->pool, &program, tolerance, task->watch, .iterations = 0};
    if (!try_first_choice(&inner)) {
        try_the_rest(&inner);
    }
    inner.result.iterations = inner.iterations;
    return inner.result;
}

/* Settles feasibility first, and then looks for a ray from a feasible point. */
static bool try_to_show_no_optimum(Task *task)
{
    const Program *program = task->program;
    Solution elastic =
        solve_auxiliary(task, elastic_program(task->pool, program, NULL), task->tolerance);
    elastic.outcome = OUTCOME_INFEASIBLE;
    if (offer(task, elastic)) {
        return true;
    }
    Solution recession =
        solve_auxiliary(task, recession_program(task->pool, program), RAY_TOLERANCE);
    return offer(task, (Solution){.outcome = recession.x ? OUTCOME_UNBOUNDED : OUTCOME_UNKNOWN,
                                  .x = elastic.x,
                                  .ray = recession.x,
                                  .iterations = recession.iterations});
}

Solution program_solve(Pool *pool, const Program *program, double feasibility_tolerance,
                       Watch *watch)
{
    program_validate(pool, program);
    if (program_crossed(program)) {
        return (Solution){.outcome = OUTCOME_INFEASIBLE, .objective = NAN};
    }
    Task task = {pool_new(pool), program, feasibility_tolerance, watch, .result.objective = NAN};
    if (!try_first_choice(&task) && (is_answered(&task) || !try_to_show_no_optimum(&task))) {
        try_the_rest(&task);
    }
    Solution solution = solution_copy(pool, program, task.result);
    solution.iterations = task.iterations;
    pool_free(task.pool);
    return solution;
}
