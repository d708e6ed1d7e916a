#include "solver/glpk/load.h"

#include <math.h>

GlpkVector glpk_vector_new(Pool *pool, const Program *program)
{
    int size = program->rows.count + program->columns.count + 1;
    return (GlpkVector){NEW(pool, int, size), NEW(pool, double, size), NEW(pool, double, size)};
}

static int bound_type(double lower, double upper)
{
    if (isinf(lower)) {
        return isinf(upper) ? GLP_FR : GLP_UP;
    }
    if (isinf(upper)) {
        return GLP_LO;
    }
    return lower == upper ? GLP_FX : GLP_DB;
}

void load_row_sides(glp_prob *problem, int index, Row row)
{
    glp_set_row_bnds(problem, index + 1, bound_type(row.lower, row.upper), row.lower, row.upper);
}

static void load_row_terms(glp_prob *problem, int index, Row row, GlpkVector scratch)
{
    for (int k = 0; k < row.term_count; k++) {
        scratch.indices[k + 1] = row.terms[k].variable + 1;
        scratch.values[k + 1] = row.terms[k].coefficient;
    }
    glp_set_mat_row(problem, index + 1, row.term_count, scratch.indices, scratch.values);
}

void load_column(glp_prob *problem, int index, Column column)
{
    glp_set_col_bnds(problem, index + 1, bound_type(column.lower, column.upper), column.lower,
                     column.upper);
    glp_set_obj_coef(problem, index + 1, column.cost);
}

void load_program(glp_prob *problem, const Program *program, GlpkVector scratch)
{
    if (program->columns.count > 0) {
        glp_add_cols(problem, program->columns.count);
    }
    if (program->rows.count > 0) {
        glp_add_rows(problem, program->rows.count);
    }
    for (int j = 0; j < program->columns.count; j++) {
        load_column(problem, j, program->columns.items[j]);
    }
    for (int i = 0; i < program->rows.count; i++) {
        load_row_sides(problem, i, program->rows.items[i]);
        load_row_terms(problem, i, program->rows.items[i], scratch);
    }
}
