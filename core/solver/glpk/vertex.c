#include "solver/glpk/vertex.h"

#include "solver/glpk/load.h"
#include "solver/glpk/session.h"

/* The method takes a few iterations for each row and column. Far more means that it cycles. */
enum { ITERATIONS_EACH = 20, PRINT_INTERVAL_MS = 20 };

typedef struct VertexSearch {
    const Program *program;
    double tolerance;
    GlpkVector scratch;
    glp_prob *problem;
    unsigned long generation;
    double *x;
    bool found;
} VertexSearch;

static void find_vertex(void *argument)
{
    VertexSearch *search = argument;
    const Program *program = search->program;
    search->problem = glp_create_prob();
    search->generation = glpk_generation();
    load_program(search->problem, program, search->scratch);
    glp_scale_prob(search->problem, GLP_SF_AUTO);
    glp_smcp control;
    glp_init_smcp(&control);
    /* It has no callback, but the session asks the watch whenever it prints. */
    control.msg_lev = GLP_MSG_ON;
    control.out_frq = control.out_dly = PRINT_INTERVAL_MS;
    control.meth = GLP_DUALP;
    control.it_lim = ITERATIONS_EACH * (program->rows.count + program->columns.count);
    control.tol_bnd = control.tol_dj = search->tolerance;
    search->found =
        glpk_simplex(search->problem, &control) == 0 && glp_get_status(search->problem) == GLP_OPT;
    for (int j = 0; j < program->columns.count; j++) {
        search->x[j] = glp_get_col_prim(search->problem, j + 1);
    }
}

static void delete_problem(void *argument)
{
    const VertexSearch *search = argument;
    if (search->problem && search->generation == glpk_generation()) {
        glp_delete_prob(search->problem);
    }
}

double *glpk_vertex(Pool *pool, const Program *program, double tolerance, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    VertexSearch *search = NEW(scratch, VertexSearch, 1);
    *search = (VertexSearch){program, tolerance, glpk_vector_new(scratch, program),
                             .x = NEW(pool, double, program->columns.count)};
    glpk_hold(scratch);
    pool_defer(scratch, delete_problem, search);
    bool found = glpk_attempt(find_vertex, search, watch) == ATTEMPT_FINISHED && search->found;
    double *x = found ? search->x : NULL;
    pool_free(scratch);
    return x;
}
