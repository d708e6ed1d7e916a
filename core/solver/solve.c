#include "solver/solve.h"

#include "model/elastic.h"
#include "solver/auxiliary.h"
#include "solver/check.h"
#include "solver/glpk/load.h"
#include "solver/glpk/simplex.h"
#include "solver/interior/interior.h"

#include <math.h>

/* Where a factorisation costs this many times rows × nonzeros, the simplex method goes first. */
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

typedef struct Dispatch {
    Pool *pool;
    const Program *program;
    double tolerance;
    Watch *watch;
    Solution result; /* the answer, or else the point that is nearest to being feasible */
    double error;    /* of the answer */
    long iterations;
} Dispatch;

static double simplex_work(const Program *program)
{
    double entries = program->columns.count;
    for (int i = 0; i < program->rows.count; i++) {
        entries += program->rows.items[i].term_count;
    }
    return entries * program->rows.count;
}

static double violation(const Dispatch *dispatch, const double *x)
{
    return x ? fmax(program_violation(dispatch->program, x), dispatch->tolerance) : INFINITY;
}

static bool is_answered(const Dispatch *dispatch)
{
    return dispatch->result.outcome != OUTCOME_UNKNOWN;
}

/* Takes a solver's word if its evidence is the best so far. True if there is no more to do. */
static bool offer(Dispatch *dispatch, Solution solution)
{
    dispatch->iterations += solution.iterations;
    double error =
        solution_error(dispatch->pool, dispatch->program, &solution, dispatch->tolerance);
    if (error <= (dispatch->result.outcome == solution.outcome ? dispatch->error : 1)) {
        dispatch->error = error;
        dispatch->result = solution_copy(dispatch->pool, dispatch->program, solution);
    } else if (!is_answered(dispatch) &&
               violation(dispatch, solution.x) < violation(dispatch, dispatch->result.x)) {
        Solution point = {.objective = solution.objective, .x = solution.x};
        dispatch->result = solution_copy(dispatch->pool, dispatch->program, point);
    }
    /* Where every solver is quick, all are tried before a doubtful answer is taken. */
    double enough = simplex_work(dispatch->program) <= SIMPLEX_QUICK ? DOUBTFUL_ERROR : INFINITY;
    return (is_answered(dispatch) && dispatch->error < enough) ||
           watch_stopped(dispatch->watch, "solving");
}

static Solution run_simplex(const Dispatch *dispatch, Simplex *simplex, int try)
{
    SimplexOptions options = SIMPLEX_TRIES[try];
    options.refined = true;
    options.iteration_limit = try == 0 ? 0 : POLISHING_ITERATIONS + dispatch->program->rows.count;
    return simplex_solve(simplex, options, dispatch->watch);
}

static bool try_simplex(Dispatch *dispatch, int tries)
{
    Pool *scratch = pool_new(dispatch->pool);
    Simplex *simplex = simplex_new(scratch, dispatch->program);
    bool done = false;
    for (int k = 0; !done && k < tries; k++) {
        done = offer(dispatch, run_simplex(dispatch, simplex, k));
        /* GLPK stops at a basis that is just within its tolerance, though one beyond doubt is near.
         */
        if (done && k == 0 && dispatch->result.outcome == OUTCOME_OPTIMAL &&
            dispatch->error > ROUGH_ERROR) {
            offer(dispatch, run_simplex(dispatch, simplex, 1));
        }
    }
    pool_free(scratch);
    return done;
}

static bool try_interior(Dispatch *dispatch, int attempt, double most_work)
{
    InteriorOptions options = {dispatch->tolerance, attempt, most_work};
    return offer(dispatch,
                 interior_solve(dispatch->pool, dispatch->program, options, dispatch->watch));
}

static bool is_linear(const Dispatch *dispatch)
{
    return dispatch->program->products.count == 0;
}

/* How many of the simplex method's tries come before the interior-point method. */
static int early_tries(const Dispatch *dispatch)
{
    double work = simplex_work(dispatch->program);
    return work <= SIMPLEX_QUICK ? LENGTH(SIMPLEX_TRIES) : work <= SIMPLEX_MODERATE ? 2 : 0;
}

static bool try_first_choice(Dispatch *dispatch)
{
    if (is_linear(dispatch) && early_tries(dispatch) > 0 &&
        try_simplex(dispatch, early_tries(dispatch))) {
        return true;
    }
    double most_work = DENSE_FACTORS * fmax(simplex_work(dispatch->program), SIMPLEX_MODERATE);
    return try_interior(dispatch, 0, is_linear(dispatch) ? most_work : INFINITY);
}

static bool try_the_rest(Dispatch *dispatch)
{
    for (int attempt = 1; attempt < INTERIOR_ATTEMPTS; attempt++) {
        if (try_interior(dispatch, attempt, INFINITY)) {
            return true;
        }
    }
    return is_linear(dispatch) && early_tries(dispatch) < LENGTH(SIMPLEX_TRIES) &&
           try_simplex(dispatch, LENGTH(SIMPLEX_TRIES));
}

static Solution solve_auxiliary(const Dispatch *dispatch, Program program, double tolerance)
{
    Dispatch inner = {dispatch->pool, &program, tolerance, dispatch->watch, .iterations = 0};
    if (!try_first_choice(&inner)) {
        try_the_rest(&inner);
    }
    inner.result.iterations = inner.iterations;
    return inner.result;
}

/* Settles feasibility first, and then looks for a ray from a feasible point. */
static bool try_to_show_no_optimum(Dispatch *dispatch)
{
    const Program *program = dispatch->program;
    Solution elastic = solve_auxiliary(dispatch, elastic_program(dispatch->pool, program, NULL),
                                       dispatch->tolerance);
    elastic.outcome = OUTCOME_INFEASIBLE;
    if (offer(dispatch, elastic)) {
        return true;
    }
    Solution recession =
        solve_auxiliary(dispatch, recession_program(dispatch->pool, program), RAY_TOLERANCE);
    return offer(dispatch, (Solution){.outcome = recession.x ? OUTCOME_UNBOUNDED : OUTCOME_UNKNOWN,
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
    Dispatch dispatch = {pool_new(pool), program, feasibility_tolerance, watch,
                         .result.objective = NAN};
    if (!try_first_choice(&dispatch) &&
        (is_answered(&dispatch) || !try_to_show_no_optimum(&dispatch))) {
        try_the_rest(&dispatch);
    }
    Solution solution = solution_copy(pool, program, dispatch.result);
    solution.iterations = dispatch.iterations;
    pool_free(dispatch.pool);
    return solution;
}
