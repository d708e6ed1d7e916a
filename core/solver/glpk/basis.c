/* GLPK numbers its variables from 1: the rows' values first, then the columns. */
#include "solver/glpk/basis.h"

#include <math.h>

void basis_read_point(glp_prob *problem, Solution *solution)
{
    for (int j = glp_get_num_cols(problem); j > 0; j--) {
        solution->x[j - 1] = glp_get_col_prim(problem, j);
    }
    solution->objective = glp_get_obj_val(problem);
}

void basis_read_duals(glp_prob *problem, Solution *solution)
{
    for (int i = glp_get_num_rows(problem); i > 0; i--) {
        solution->row_duals[i - 1] = glp_get_row_dual(problem, i);
    }
    for (int j = glp_get_num_cols(problem); j > 0; j--) {
        solution->column_duals[j - 1] = glp_get_col_dual(problem, j);
    }
}

/* The variable at which the method gave up, if it is basic or not as wanted; else 0. */
static int ray_variable(glp_prob *problem, bool basic)
{
    int rows = glp_get_num_rows(problem), k = glp_get_unbnd_ray(problem);
    if (k == 0 || (!glp_bf_exists(problem) && glp_factorize(problem) != 0)) {
        return 0;
    }
    int status = k <= rows ? glp_get_row_stat(problem, k) : glp_get_col_stat(problem, k - rows);
    return (status == GLP_BS) == basic ? k : 0;
}

/* A multiplier on a side that is not there was below GLPK's pivot tolerance. */
static double on_finite_side(double multiplier, double lower, double upper)
{
    return isfinite(multiplier > 0 ? lower : upper) ? multiplier : 0;
}

static void set_multiplier(const Program *program, Solution *solution, int k, double multiplier)
{
    if (k <= program->rows.count) {
        Row row = program->rows.items[k - 1];
        solution->row_duals[k - 1] = on_finite_side(multiplier, row.lower, row.upper);
    } else {
        int j = k - program->rows.count - 1;
        Column column = program->columns.items[j];
        solution->column_duals[j] = on_finite_side(multiplier, column.lower, column.upper);
    }
}

/* The tableau's row x_k − Σ a_j·x_j = 0 cannot hold within the bounds. */
bool basis_read_farkas_ray(glp_prob *problem, const Program *program, GlpkVector scratch,
                           Solution *solution)
{
    int rows = program->rows.count, k = ray_variable(problem, true);
    if (k == 0) {
        return false;
    }
    bool below = k <= rows
                     ? glp_get_row_prim(problem, k) < glp_get_row_lb(problem, k)
                     : glp_get_col_prim(problem, k - rows) < glp_get_col_lb(problem, k - rows);
    double sign = below ? 1 : -1;
    set_multiplier(program, solution, k, sign);
    for (int t = glp_eval_tab_row(problem, k, scratch.indices, scratch.values); t > 0; t--) {
        set_multiplier(program, solution, scratch.indices[t], -sign * scratch.values[t]);
    }
    return true;
}

/* The tableau's column says how the basic variables follow x_k. */
bool basis_read_unbounded_ray(glp_prob *problem, GlpkVector scratch, Solution *solution)
{
    int rows = glp_get_num_rows(problem), k = ray_variable(problem, false);
    if (k == 0) {
        return false;
    }
    double reduced_cost =
        k <= rows ? glp_get_row_dual(problem, k) : glp_get_col_dual(problem, k - rows);
    double sign = reduced_cost < 0 ? 1 : -1;
    if (k > rows) {
        solution->ray[k - rows - 1] = sign;
    }
    for (int t = glp_eval_tab_col(problem, k, scratch.indices, scratch.values); t > 0; t--) {
        if (scratch.indices[t] > rows) {
            solution->ray[scratch.indices[t] - rows - 1] = sign * scratch.values[t];
        }
    }
    return true;
}

/* ---- Refinement. The basis matrix B has columns of (I | −A). ---- */

/* A value that is far below the corrections is made of their rounding alone. */
static double corrected(double value, double correction, double largest_correction)
{
    static const double NEGLIGIBLE = 1e-9;
    return fabs(value + correction) <= NEGLIGIBLE * largest_correction ? 0 : value + correction;
}

static double largest_correction(const double *corrections, int count)
{
    double largest = 0;
    for (int p = 1; p <= count; p++) {
        largest = fmax(largest, fabs(corrections[p]));
    }
    return largest;
}

/* A row that is not basic keeps its value in a point. In a ray it has 0, unless it is the one that
 * enters. */
static void refine_values(glp_prob *problem, const Program *program, double *work, double *values,
                          bool is_ray)
{
    int rows = program->rows.count;
    for (int i = 0; i < rows; i++) {
        Row row = program->rows.items[i];
        long double miss = is_ray ? 0 : -glp_get_row_prim(problem, i + 1);
        for (int k = 0; k < row.term_count; k++) {
            miss += (long double)row.terms[k].coefficient * values[row.terms[k].variable];
        }
        bool loose = glp_get_row_stat(problem, i + 1) == GLP_BS ||
                     (is_ray && glp_get_unbnd_ray(problem) == i + 1);
        work[i + 1] = loose ? 0 : (double)miss;
    }
    glp_ftran(problem, work);
    double largest = largest_correction(work, rows);
    for (int p = 1; p <= rows; p++) {
        int j = glp_get_bhead(problem, p) - rows - 1;
        if (j >= 0) {
            values[j] = corrected(values[j], work[p], largest);
        }
    }
}

static void refine_duals(glp_prob *problem, const Program *program, GlpkVector scratch,
                         Solution *solution)
{
    int rows = program->rows.count;
    double *y = solution->row_duals, *work = scratch.spare;
    for (int p = 1; p <= rows; p++) {
        int j = glp_get_bhead(problem, p) - rows - 1;
        long double miss = 0;
        if (j >= 0) {
            miss = solution->column_duals[j];
            miss -= solution->outcome == OUTCOME_OPTIMAL ? program->columns.items[j].cost : 0;
            for (int t = glp_get_mat_col(problem, j + 1, scratch.indices, scratch.values); t > 0;
                 t--) {
                miss += (long double)scratch.values[t] * y[scratch.indices[t] - 1];
            }
        }
        work[p] = (double)miss;
    }
    glp_btran(problem, work);
    double largest = largest_correction(work, rows);
    for (int i = 0; i < rows; i++) {
        if (glp_get_row_stat(problem, i + 1) != GLP_BS) {
            y[i] = corrected(y[i], work[i + 1], largest);
        }
    }
}

void basis_refine(glp_prob *problem, const Program *program, GlpkVector scratch, Solution *solution)
{
    if (program->rows.count == 0 || (!glp_bf_exists(problem) && glp_factorize(problem) != 0)) {
        return;
    }
    if (solution->outcome != OUTCOME_INFEASIBLE) {
        refine_values(problem, program, scratch.spare, solution->x, false);
    }
    if (solution->outcome == OUTCOME_UNBOUNDED) {
        refine_values(problem, program, scratch.spare, solution->ray, true);
    } else if (solution->outcome != OUTCOME_UNKNOWN && solution->row_duals) {
        refine_duals(problem, program, scratch, solution);
    }
}
