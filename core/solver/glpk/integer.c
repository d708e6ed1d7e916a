#include "solver/glpk/integer.h"

#include "solver/glpk/load.h"
#include "solver/glpk/session.h"

#include <math.h>

typedef struct Search {
    Program program;
    long node_limit;
    Watch *watch;
    GlpkVector scratch;
    Solution solution;
    bool has_point;
} Search;

static void on_node(glp_tree *tree, void *argument)
{
    Search *search = argument;
    int nodes;
    glp_ios_tree_size(tree, NULL, NULL, &nodes);
    search->solution.iterations = nodes;
    if ((search->node_limit > 0 && nodes > search->node_limit) ||
        watch_stopped(search->watch, "searching")) {
        glp_ios_terminate(tree);
    }
}

/* True if the relaxation has an optimum to branch from. */
static bool solve_relaxation(glp_prob *problem, Solution *solution)
{
    glp_smcp control;
    glp_init_smcp(&control);
    control.msg_lev = GLP_MSG_OFF;
    control.meth = GLP_DUALP;
    if (glp_simplex(problem, &control) != 0) {
        return false;
    }
    if (glp_get_status(problem) == GLP_NOFEAS) {
        solution->outcome = OUTCOME_INFEASIBLE;
    }
    return glp_get_status(problem) == GLP_OPT;
}

static void branch(glp_prob *problem, Search *search)
{
    glp_iocp control;
    glp_init_iocp(&control);
    control.msg_lev = GLP_MSG_OFF;
    control.cb_func = on_node;
    control.cb_info = search;
    bool ended = glp_intopt(problem, &control) == 0;
    int status = glp_mip_status(problem);
    Solution *solution = &search->solution;
    if (ended && (status == GLP_OPT || status == GLP_NOFEAS)) {
        solution->outcome = status == GLP_OPT ? OUTCOME_OPTIMAL : OUTCOME_INFEASIBLE;
    }
    search->has_point = status == GLP_OPT || status == GLP_FEAS;
    solution->objective = glp_mip_obj_val(problem);
    for (int j = 0; j < search->program.columns.count; j++) {
        solution->x[j] = round(glp_mip_col_val(problem, j + 1));
    }
}

static void search_in_session(void *argument)
{
    Search *search = argument;
    glp_prob *problem = glp_create_prob();
    load_program(problem, &search->program, search->scratch);
    for (int j = 1; j <= search->program.columns.count; j++) {
        glp_set_col_kind(problem, j, GLP_IV);
    }
    if (solve_relaxation(problem, &search->solution)) {
        branch(problem, search);
    }

    glp_delete_prob(problem);
}

Solution integer_solve(Pool *pool, const Program *program, long node_limit, Watch *watch)
{
    int count = program->columns.count;
    Pool *scratch = pool_new(pool);
    program_validate(scratch, program);
    Search search = {program_borrow(scratch, program), node_limit, watch,
                     glpk_vector_new(scratch, program), .solution.x = NEW(pool, double, count)};
    /* GLPK refuses an integer column with a fractional bound. */
    Column *columns = search.program.columns.items;
    for (int j = 0; j < count; j++) {
        columns[j].lower = ceil(columns[j].lower);
        columns[j].upper = floor(columns[j].upper);
    }

    if (program_crossed(&search.program)) {
        search.solution.outcome = OUTCOME_INFEASIBLE;
    } else {
        glpk_attempt(search_in_session, &search, NULL);
    }
    if (!search.has_point) {
        search.solution.x = NULL;
        search.solution.objective = NAN;
    }
    pool_free(scratch);
    return search.solution;
}
