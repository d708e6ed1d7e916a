/* The program is kept here. GLPK's copy is a cache, which each solve brings up to date, and which
 * is built again after an abort. */
#include "solver/glpk/simplex.h"

#include "base/guard.h"
#include "solver/glpk/basis.h"
#include "solver/glpk/session.h"

#include <limits.h>
#include <math.h>

/* GLPK's scaling multiplies coefficients together, and aborts if that leaves the doubles. */
static const double SCALABLE_MAGNITUDE = 1e60;
/* The simplex method has no callback, but it prints its progress, and the session sees that. */
enum { PRINT_INTERVAL_MS = 20 };
/* The method takes a few iterations for each row and column. Far more means that it cycles. */
enum { CYCLING_ITERATIONS = 10000, CYCLING_ITERATIONS_EACH = 20 };

struct Simplex {
    Program program;
    IntList changed_rows, changed_columns;
    bool validated, scaled;
    glp_prob *problem;
    unsigned long generation;

    /* Of the latest solve. */
    Pool *results;
    SimplexOptions options;
    GlpkVector scratch;
    Solution solution;
};

static void delete_problem(void *argument)
{
    Simplex *simplex = argument;
    if (simplex->problem && simplex->generation == glpk_generation()) {
        glp_delete_prob(simplex->problem);
    }
    simplex->problem = NULL;
}

Simplex *simplex_new(Pool *pool, const Program *program)
{
    Simplex *simplex = NEW(pool, Simplex, 1);
    simplex->program = program_borrow(pool, program);
    glpk_hold(pool);
    pool_defer(pool, delete_problem, simplex);
    return simplex;
}

/* ---- Changes ---- */

static void require_index(int index, int count)
{
    if (index < 0 || index >= count) {
        fail(SLT_ERROR_SOLVER, "a subproblem has no row or column %d", index);
    }
}

void simplex_set_row_sides(Simplex *simplex, int row, double lower, double upper)
{
    require_index(row, simplex->program.rows.count);
    simplex->program.rows.items[row].lower = lower;
    simplex->program.rows.items[row].upper = upper;
    simplex->validated &= !isnan(lower) && !isnan(upper);
    PUSH(simplex->program.pool, simplex->changed_rows, row);
}

void simplex_set_bounds(Simplex *simplex, int column, double lower, double upper)
{
    require_index(column, simplex->program.columns.count);
    simplex->program.columns.items[column].lower = lower;
    simplex->program.columns.items[column].upper = upper;
    simplex->validated &= !isnan(lower) && !isnan(upper);
    PUSH(simplex->program.pool, simplex->changed_columns, column);
}

void simplex_set_cost(Simplex *simplex, int column, double cost)
{
    require_index(column, simplex->program.columns.count);
    simplex->program.columns.items[column].cost = cost;
    simplex->validated &= isfinite(cost) != 0;
    PUSH(simplex->program.pool, simplex->changed_columns, column);
}

/* ---- Inside the session ---- */

static bool is_scalable(const Program *program)
{
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        for (int k = 0; k < row.term_count; k++) {
            double size = fabs(row.terms[k].coefficient);
            if (size > SCALABLE_MAGNITUDE || (size > 0 && size < 1 / SCALABLE_MAGNITUDE)) {
                return false;
            }
        }
    }
    return true;
}

static void update_scaling(Simplex *simplex, bool fresh)
{
    bool wanted = !simplex->options.unscaled;
    if (wanted == simplex->scaled && !fresh) {
        return;
    }
    glp_unscale_prob(simplex->problem);
    if (wanted && is_scalable(&simplex->program)) {
        glp_scale_prob(simplex->problem, GLP_SF_AUTO);
    }
    simplex->scaled = wanted;
}

static void update_problem(Simplex *simplex)
{
    const Program *program = &simplex->program;
    bool fresh = !simplex->problem || simplex->generation != glpk_generation();
    if (fresh) {
        simplex->problem = glp_create_prob();
        simplex->generation = glpk_generation();
        load_program(simplex->problem, program, simplex->scratch);
    }
    glp_prob *problem = simplex->problem;
    for (int k = 0; k < simplex->changed_rows.count; k++) {
        int i = simplex->changed_rows.items[k];
        load_row_sides(problem, i, program->rows.items[i]);
    }
    for (int k = 0; k < simplex->changed_columns.count; k++) {
        int j = simplex->changed_columns.items[k];
        load_column(problem, j, program->columns.items[j]);
    }
    simplex->changed_rows.count = simplex->changed_columns.count = 0;
    update_scaling(simplex, fresh);
    if (fresh && !simplex->options.dual) {
        glp_adv_basis(problem, 0);
    }
}

static int iterations_left(const Simplex *simplex)
{
    long limit = simplex->options.iteration_limit;
    if (limit <= 0) {
        long size = (long)simplex->program.rows.count + simplex->program.columns.count;
        limit = CYCLING_ITERATIONS + CYCLING_ITERATIONS_EACH * size;
    }
    return (int)fmin(fmax((double)(limit - simplex->solution.iterations), 0), INT_MAX - 1);
}

/* False if the method did not come to an end. */
static bool run_method(Simplex *simplex, int method)
{
    glp_smcp control;
    glp_init_smcp(&control);
    control.msg_lev = GLP_MSG_ON;
    control.out_frq = control.out_dly = PRINT_INTERVAL_MS;
    control.meth = method;
    control.it_lim = iterations_left(simplex);
    if (simplex->options.tolerance > 0 && simplex->options.tolerance < 1) {
        control.tol_bnd = control.tol_dj = simplex->options.tolerance;
    }
    glp_set_it_cnt(simplex->problem, 0);
    int code = glp_simplex(simplex->problem, &control);
    if (code == GLP_EBADB || code == GLP_ESING || code == GLP_ECOND || code == GLP_EFAIL) {
        glp_std_basis(simplex->problem);
        control.meth = method == GLP_DUALP ? GLP_PRIMAL : GLP_DUALP;
        code = glp_simplex(simplex->problem, &control);
    }
    simplex->solution.iterations += glp_get_it_cnt(simplex->problem);
    return code == 0;
}

/* With no costs every basis is dual feasible, so the dual method ends at a row that shows why. */
static bool run_without_costs(Simplex *simplex)
{
    const Program *program = &simplex->program;
    for (int j = 0; j < program->columns.count; j++) {
        glp_set_obj_coef(simplex->problem, j + 1, 0);
    }
    bool ended = run_method(simplex, GLP_DUALP);
    for (int j = 0; j < program->columns.count; j++) {
        glp_set_obj_coef(simplex->problem, j + 1, program->columns.items[j].cost);
    }
    return ended && glp_get_prim_stat(simplex->problem) == GLP_NOFEAS;
}

static bool read_farkas_ray(Simplex *simplex)
{
    return basis_read_farkas_ray(simplex->problem, &simplex->program, simplex->scratch,
                                 &simplex->solution);
}

static Outcome read_outcome(Simplex *simplex)
{
    Solution *solution = &simplex->solution;
    switch (glp_get_status(simplex->problem)) {
    case GLP_OPT:
        basis_read_duals(simplex->problem, solution);
        return OUTCOME_OPTIMAL;
    case GLP_NOFEAS:
        if (!read_farkas_ray(simplex) &&
            !(run_without_costs(simplex) && read_farkas_ray(simplex))) {
            solution->row_duals = solution->column_duals = NULL;
        }
        return OUTCOME_INFEASIBLE;
    case GLP_UNBND:
        return basis_read_unbounded_ray(simplex->problem, simplex->scratch, solution)
                   ? OUTCOME_UNBOUNDED
                   : OUTCOME_UNKNOWN;
    default:
        return OUTCOME_UNKNOWN;
    }
}

static void solve_in_session(void *argument)
{
    Simplex *simplex = argument;
    update_problem(simplex);
    bool ended = run_method(simplex, simplex->options.dual ? GLP_DUALP : GLP_PRIMAL);
    int status = glp_get_status(simplex->problem);
    if (ended && status != GLP_OPT && status != GLP_NOFEAS &&
        glp_get_unbnd_ray(simplex->problem) == 0) {
        /* With no dual feasible basis, only the primal method finds a point and a ray. */
        ended = run_method(simplex, GLP_PRIMAL);
    }
    basis_read_point(simplex->problem, &simplex->solution);
    simplex->solution.outcome = ended ? read_outcome(simplex) : OUTCOME_UNKNOWN;
    if (simplex->options.refined) {
        basis_refine(simplex->problem, &simplex->program, simplex->scratch, &simplex->solution);
    }
}

Solution simplex_solve(Simplex *simplex, SimplexOptions options, Watch *watch)
{
    const Program *program = &simplex->program;
    pool_free(simplex->results);
    simplex->results = NULL;
    Pool *pool = simplex->results = pool_new(program->pool);
    if (!simplex->validated) {
        program_validate(pool, program);
        simplex->validated = true;
    }
    if (program_crossed(program)) {
        return (Solution){.outcome = OUTCOME_INFEASIBLE, .objective = NAN};
    }
    if (watch_stopped(watch, "solving")) {
        return (Solution){.objective = NAN};
    }
    simplex->options = options;
    simplex->scratch = glpk_vector_new(pool, program);
    simplex->solution = (Solution){
        .x = NEW(pool, double, program->columns.count),
        .row_duals = NEW(pool, double, program->rows.count),
        .column_duals = NEW(pool, double, program->columns.count),
        .ray = NEW(pool, double, program->columns.count),
    };
    if (glpk_attempt(solve_in_session, simplex, watch) != ATTEMPT_FINISHED) {
        delete_problem(simplex);
        return (Solution){.objective = NAN, .iterations = simplex->solution.iterations};
    }
    Solution solution = simplex->solution;
    if (solution.outcome != OUTCOME_UNBOUNDED) {
        solution.ray = NULL;
    }
    if (solution.outcome == OUTCOME_UNKNOWN || solution.outcome == OUTCOME_UNBOUNDED) {
        solution.row_duals = solution.column_duals = NULL;
    }
    return solution;
}
