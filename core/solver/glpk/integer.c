#include "solver/glpk/integer.h"

#include "solver/glpk/load.h"
#include "solver/glpk/session.h"

#include <limits.h>
#include <math.h>

/* The work of a call, of a solve for each entry of the program, and of a pivot for each line. */
enum { CALL_WORK = 80000, SOLVE_WORK = 100, PIVOT_WORK = 40, LEAST_ENTRIES = 150 };
/* Gomory's cuts are unsafe where coefficients differ by more than this factor. */
static const double GOMORY_RANGE = 1e4;
/* The simplex method has no callback, but it prints its progress, and the session sees that. */
enum { PRINT_INTERVAL_MS = 20 };
/* GLPK's search for cliques cannot be stopped, and takes long on more entries than this. */
enum { CLIQUE_ENTRIES = 20000 };

typedef struct BranchAndCut {
    Program program;
    IntegerOptions options;
    bool plain; /* no cuts, scaling or pseudocosts */
    long node_limit;
    Watch *watch;
    GlpkVector scratch;
    double *start; /* counted from 1 */
    double entries, range, charged;
    long solves;
    glp_prob *problem;
    unsigned long generation;
    IntegerSolution solution;
    bool has_point;
} BranchAndCut;

static void count_work(BranchAndCut *search, glp_prob *problem)
{
    double lines = glp_get_num_rows(problem) + glp_get_num_cols(problem);
    double work = CALL_WORK +
                  SOLVE_WORK * (double)(search->solves + 4) * (search->entries + LEAST_ENTRIES) +
                  PIVOT_WORK * lines * glp_get_it_cnt(problem);
    watch_charge(search->plain ? NULL : search->watch, work - search->charged);
    search->charged = work;
}

static void read_point(BranchAndCut *search, glp_prob *problem)
{
    int status = glp_mip_status(problem);
    if ((status != GLP_OPT && status != GLP_FEAS) ||
        glp_mip_obj_val(problem) >= search->solution.objective) {
        return;
    }
    search->has_point = true;
    search->solution.objective = glp_mip_obj_val(problem);
    for (int j = 0; j < search->program.columns.count; j++) {
        double value = glp_mip_col_val(problem, j + 1);
        search->solution.x[j] = glp_get_col_kind(problem, j + 1) == GLP_CV ? value : round(value);
    }
}

static void on_node(glp_tree *tree, void *argument)
{
    BranchAndCut *search = argument;
    IntegerSolution *solution = &search->solution;
    glp_prob *problem = glp_ios_get_prob(tree);
    int reason = glp_ios_reason(tree);
    if (reason == GLP_IHEUR && search->start) {
        glp_ios_heur_sol(tree, search->start);
        search->start = NULL;
    }
    /* A stop while GLPK prints leaves no time to read the point. */
    read_point(search, problem);
    int nodes;
    glp_ios_tree_size(tree, NULL, NULL, &nodes);
    solution->nodes = nodes;
    search->solves += reason == GLP_IROWGEN || reason == GLP_IBRANCH;
    count_work(search, problem);
    int best = reason == GLP_ISELECT ? glp_ios_best_node(tree) : 0;
    if (best != 0) {
        solution->bound =
            fmax(solution->bound, fmin(glp_ios_node_bound(tree, best), solution->objective));
    }
    IntegerOptions options = search->options;
    bool goes_on = options.goes_on
                       ? options.goes_on(options.context, solution->objective, solution->bound)
                       : !watch_stopped(search->watch, "searching");
    if (!goes_on || (search->node_limit > 0 && nodes > search->node_limit)) {
        glp_ios_terminate(tree);
    }
}

/* True if the relaxation has an optimum to branch from. */
static bool solve_relaxation(BranchAndCut *search, glp_prob *problem)
{
    glp_smcp control;
    glp_init_smcp(&control);
    control.msg_lev = GLP_MSG_ON;
    control.out_frq = control.out_dly = PRINT_INTERVAL_MS;
    control.meth = GLP_DUALP;
    double lines = search->program.rows.count + search->program.columns.count + 1;
    double work = search->plain ? INFINITY : search->watch->work_limit - search->watch->work;
    control.it_lim = (int)fmin(fmax(work, 0) / (PIVOT_WORK * lines) + 1, INT_MAX - 1);
    bool ended = glpk_simplex(problem, &control) == 0;
    if (ended && glp_get_status(problem) != GLP_OPT && glp_get_status(problem) != GLP_NOFEAS) {
        control.meth = GLP_PRIMAL; /* only this tells an unbounded program from an infeasible one */
        ended = glpk_simplex(problem, &control) == 0;
    }
    int status = ended ? glp_get_status(problem) : GLP_UNDEF;
    search->solution.outcome = status == GLP_NOFEAS  ? OUTCOME_INFEASIBLE
                               : status == GLP_UNBND ? OUTCOME_UNBOUNDED
                                                     : OUTCOME_UNKNOWN;
    search->solution.bound = status == GLP_OPT ? glp_get_obj_val(problem) : -INFINITY;
    return status == GLP_OPT;
}

static void branch(BranchAndCut *search, glp_prob *problem)
{
    glp_iocp control;
    glp_init_iocp(&control);
    control.msg_lev = GLP_MSG_OFF;
    control.cb_func = on_node;
    control.cb_info = search;
    if (!search->plain) {
        control.br_tech = GLP_BR_PCH;
        control.mir_cuts = control.cov_cuts = GLP_ON;
        control.gmi_cuts = search->range <= GOMORY_RANGE;
        control.clq_cuts = search->entries <= CLIQUE_ENTRIES;
        control.tol_int = fmax(fmin(control.tol_int, 1e-2 / search->range), 1e-9);
    }
    bool ended = glp_intopt(problem, &control) == 0;
    read_point(search, problem);
    int status = glp_mip_status(problem);
    if (ended && (status == GLP_OPT || status == GLP_NOFEAS)) {
        search->solution.outcome = status == GLP_OPT ? OUTCOME_OPTIMAL : OUTCOME_INFEASIBLE;
    }
}

static void search_in_session(void *argument)
{
    BranchAndCut *search = argument;
    glp_prob *problem = search->problem = glp_create_prob();
    search->generation = glpk_generation();
    load_program(problem, &search->program, search->scratch);
    for (int j = 0; j < search->program.columns.count; j++) {
        if (!search->options.integer || search->options.integer[j]) {
            glp_set_col_kind(problem, j + 1, GLP_IV);
        }
    }
    if (!search->plain && search->range > GOMORY_RANGE && search->range < 1e60) {
        glp_scale_prob(problem, GLP_SF_GM | GLP_SF_EQ | GLP_SF_2N);
    }
    if (solve_relaxation(search, problem)) {
        branch(search, problem);
    }
    count_work(search, problem);
}

static void delete_problem(void *argument)
{
    BranchAndCut *search = argument;
    if (search->problem && search->generation == glpk_generation()) {
        glp_delete_prob(search->problem);
    }
}

static void measure(BranchAndCut *search)
{
    double smallest = 1;
    double largest = 1;
    search->entries = search->program.rows.count + search->program.columns.count;
    for (int i = 0; i < search->program.rows.count; i++) {
        Row row = search->program.rows.items[i];
        search->entries += row.term_count;
        for (int k = 0; k < row.term_count; k++) {
            smallest = fmin(smallest, fabs(row.terms[k].coefficient));
            largest = fmax(largest, fabs(row.terms[k].coefficient));
        }
    }
    search->range = largest / smallest;
}

static IntegerSolution run(Pool *pool, const Program *program, BranchAndCut settings)
{
    int count = program->columns.count;
    Pool *scratch = pool_new(pool);
    BranchAndCut *search = COPY(scratch, BranchAndCut, &settings, 1);
    program_validate(scratch, program);
    search->program = program_borrow(scratch, program);
    search->scratch = glpk_vector_new(scratch, program);
    search->solution = (IntegerSolution){.x = NEW(pool, double, count), INFINITY, -INFINITY};
    search->start = settings.options.start ? NEW(scratch, double, count + 1) : NULL;
    Column *columns = search->program.columns.items;
    for (int j = 0; j < count; j++) {
        /* GLPK refuses an integer column with a fractional bound. */
        if (!settings.options.integer || settings.options.integer[j]) {
            columns[j].lower = ceil(columns[j].lower);
            columns[j].upper = floor(columns[j].upper);
        }
        if (search->start) {
            search->start[j + 1] = settings.options.start[j];
        }
    }
    measure(search);
    if (program_crossed(&search->program)) {
        search->solution.outcome = OUTCOME_INFEASIBLE;
    } else {
        glpk_hold(scratch);
        pool_defer(scratch, delete_problem, search);
        glpk_attempt(search_in_session, search, settings.plain ? NULL : settings.watch);
    }
    IntegerSolution solution = search->solution;
    if (solution.outcome == OUTCOME_OPTIMAL || solution.outcome == OUTCOME_INFEASIBLE) {
        solution.bound = solution.objective;
    }
    solution.x = search->has_point ? solution.x : NULL;
    pool_free(scratch);
    return solution;
}

IntegerSolution mixed_integer_solve(Pool *pool, const Program *program, IntegerOptions options,
                                    Watch *watch)
{
    return run(pool, program, (BranchAndCut){.options = options, .watch = watch});
}

Solution integer_solve(Pool *pool, const Program *program, long node_limit, Watch *watch)
{
    IntegerSolution found =
        run(pool, program, (BranchAndCut){.plain = true, .node_limit = node_limit, .watch = watch});
    return (Solution){found.outcome, found.x ? found.objective : NAN, found.x,
                      .iterations = found.nodes};
}
