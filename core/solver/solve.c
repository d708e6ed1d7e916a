/* The order in which the solvers are tried. The first has the presolved program. Whatever answers,
 * its evidence is checked against the program as given, and the others follow only if that fails.
 */
#include "solver/solve.h"

#include "model/elastic.h"
#include "solver/auxiliary.h"
#include "solver/check.h"
#include "solver/engine.h"
#include "solver/interior/interior.h"
#include "solver/presolve/presolve.h"

#include <math.h>

/* Up to this many rows × nonzeros every solver is quick. */
static const double SMALL_PROGRAM = 2e7;

/* The simplex method's tolerances. Each try goes on from the basis of the one before, so it should
 * be short. */
static const double SIMPLEX_TOLERANCES[] = {0, 1e-10, 1e-12};
enum { POLISHING_ITERATIONS = 1000 };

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

static bool is_small(const Dispatch *dispatch)
{
    const Program *program = dispatch->program;
    return (double)(program_nonzeros(program) + program->columns.count) * program->rows.count <=
           SMALL_PROGRAM;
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
    double enough = is_small(dispatch) ? DOUBTFUL_ERROR : INFINITY;
    return (is_answered(dispatch) && dispatch->error < enough) ||
           watch_stopped(dispatch->watch, "solving");
}

/* A simplex of the program, or of its reduction if that is not NULL. */
typedef struct SimplexRun {
    Pool *pool;
    const Reduction *reduction;
    Simplex *simplex;
    Solution last; /* of the program itself */
} SimplexRun;

static bool offer_vertex(Dispatch *dispatch, SimplexRun *run, Solution vertex)
{
    run->last = run->reduction ? postsolve(run->pool, run->reduction, vertex) : vertex;
    return offer(dispatch, run->last);
}

/* Offers a first answer, and goes on with tighter tolerances while it is not beyond doubt. */
static bool polish_vertex(Dispatch *dispatch, SimplexRun *run, Solution vertex)
{
    bool done = offer_vertex(dispatch, run, vertex);
    for (int k = 1; k < LENGTH(SIMPLEX_TOLERANCES) && vertex.outcome != OUTCOME_UNKNOWN; k++) {
        if (done &&
            (k > 1 || vertex.outcome != OUTCOME_OPTIMAL || dispatch->error <= ROUGH_ERROR)) {
            break;
        }
        SimplexOptions options = {.iteration_limit =
                                      POLISHING_ITERATIONS + dispatch->program->rows.count,
                                  .tolerance = SIMPLEX_TOLERANCES[k],
                                  .refined = true};
        vertex = simplex_solve(run->simplex, options, dispatch->watch);
        done = offer_vertex(dispatch, run, vertex) || done;
    }
    return done;
}

/* On the program as given: from an optimum that has failed its check, or else from the start. */
static bool try_simplex(Dispatch *dispatch, const Solution *near)
{
    SimplexRun run = {pool_new(dispatch->pool), NULL, .last.objective = NAN};
    run.simplex = simplex_new(run.pool, dispatch->program);
    if (near) {
        simplex_cross_over(run.simplex, *near, 0, dispatch->watch);
    }
    SimplexOptions options = {.refined = true};
    bool done = polish_vertex(dispatch, &run, simplex_solve(run.simplex, options, dispatch->watch));
    pool_free(run.pool);
    return done;
}

static Solution by_interior(const Dispatch *dispatch, Pool *pool, const Program *program,
                            int attempt)
{
    InteriorOptions options = {dispatch->tolerance, attempt, .most_work = INFINITY};
    return interior_solve(pool, program, options, dispatch->watch);
}

static bool try_interior(Dispatch *dispatch, int attempt)
{
    return offer(dispatch, by_interior(dispatch, dispatch->pool, dispatch->program, attempt));
}

static bool is_linear(const Dispatch *dispatch)
{
    return dispatch->program->products.count == 0;
}

static bool try_presolved(Dispatch *dispatch)
{
    Pool *pool = pool_new(dispatch->pool);
    const Reduction *reduction = presolve(pool, dispatch->program, PRESOLVE_FULL, dispatch->watch);
    const Program *reduced = reduced_program(reduction);
    bool done = false, interior = reduced->products.count > 0;
    if (!interior) {
        bool any = dispatch->program->any_optimum;
        SimplexRun run = {pool_new(pool), reduction, NULL, .last.objective = NAN};
        run.simplex = simplex_new(run.pool, reduced);
        Solution first =
            engine_solve(run.pool, reduced, run.simplex, any ? QUICK_SIMPLEX : SIMPLEX_OR_INTERIOR,
                         0, dispatch->watch);
        interior = any && first.outcome == OUTCOME_UNKNOWN;
        done = polish_vertex(dispatch, &run, first);
        /* Postsolve can leave noise in the duals, which a basis of the program itself is free of.
         */
        if ((!done || dispatch->error >= DOUBTFUL_ERROR) && run.last.outcome == OUTCOME_OPTIMAL &&
            is_linear(dispatch)) {
            done = try_simplex(dispatch, &run.last) || done;
        }
        pool_free(run.pool);
    }
    if (interior && !done) {
        done = offer(dispatch, postsolve(pool, reduction, by_interior(dispatch, pool, reduced, 0)));
    }
    pool_free(pool);
    return done;
}

static bool try_first_choice(Dispatch *dispatch)
{
    return try_presolved(dispatch) ||
           (is_linear(dispatch) && is_small(dispatch) && try_simplex(dispatch, NULL)) ||
           try_interior(dispatch, 0);
}

static bool try_the_rest(Dispatch *dispatch)
{
    for (int attempt = 1; attempt < INTERIOR_ATTEMPTS; attempt++) {
        if (try_interior(dispatch, attempt)) {
            return true;
        }
    }
    return is_linear(dispatch) && !is_small(dispatch) && try_simplex(dispatch, NULL);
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

Solution program_solve_from(Pool *pool, const Program *program, BasisStatus *basis, double work,
                            double feasibility_tolerance, Watch *watch)
{
    Solution solution = {.objective = NAN};
    if (program_crossed(program) || watch_stopped(watch, "solving")) {
        return solution;
    }
    Dispatch dispatch = {pool_new(pool), program, feasibility_tolerance, watch,
                         .result.objective = NAN};
    SimplexRun run = {dispatch.pool, NULL, simplex_new(dispatch.pool, program),
                      .last.objective = NAN};
    simplex_set_basis(run.simplex, basis);
    double outer_limit = watch_limit_work(watch, work);
    Solution first = engine_solve(run.pool, program, run.simplex, WARM_SIMPLEX, 0, watch);
    watch_lift_limit(watch, outer_limit);
    polish_vertex(&dispatch, &run, first);
    if (is_answered(&dispatch) && dispatch.error < DOUBTFUL_ERROR) {
        solution = solution_copy(pool, program, dispatch.result);
        simplex_get_basis(run.simplex, basis);
    }
    solution.iterations = dispatch.iterations;
    pool_free(dispatch.pool);
    return solution;
}

BasisStatus *basis_of_optimum(Pool *pool, const Program *program, Solution optimum, double work,
                              Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Simplex *simplex = simplex_new(scratch, program);
    BasisStatus *basis = NULL;
    if (simplex_cross_over(simplex, optimum, work, watch)) {
        basis = NEW(pool, BasisStatus, program->columns.count + program->rows.count);
        simplex_get_basis(simplex, basis);
    }
    pool_free(scratch);
    return basis;
}
