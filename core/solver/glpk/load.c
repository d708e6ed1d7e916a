#include "solver/glpk/load.h"

#include "base/guard.h"

#include <math.h>

GlpkVector glpk_vector_new(Pool *pool, const Program *program)
{
    int size = program->rows.count + program->columns.count + 1;
    return (GlpkVector){NEW(pool, int, size), NEW(pool, double, size), NEW(pool, double, size)};
}

Program program_borrow(Pool *pool, const Program *program)
{
    int columns = program->columns.count, rows = program->rows.count;
    return (Program){pool,
                     {COPY(pool, Column, program->columns.items, columns), columns, columns},
                     {COPY(pool, Row, program->rows.items, rows), rows, rows},
                     program->products};
}

static void require(bool sound, const char *what)
{
    if (!sound) {
        fail(SLT_ERROR_SOLVER, "a subproblem has %s", what);
    }
}

void program_validate(Pool *pool, const Program *program)
{
    static const char NOT_FINITE[] = "a number that is not finite";
    int count = program->columns.count;
    for (int j = 0; j < count; j++) {
        Column column = program->columns.items[j];
        require(!isnan(column.lower) && !isnan(column.upper) && isfinite(column.cost), NOT_FINITE);
    }
    int *last_row = NEW(pool, int, count);
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        require(!isnan(row.lower) && !isnan(row.upper), NOT_FINITE);
        for (int k = 0; k < row.term_count; k++) {
            int j = row.terms[k].variable;
            require(isfinite(row.terms[k].coefficient), NOT_FINITE);
            require(j >= 0 && j < count && last_row[j] != i + 1, "a repeated or unknown column");
            last_row[j] = i + 1;
        }
    }
    pool_release(last_row);
    for (int k = 0; k < program->products.count; k++) {
        require(isfinite(program->products.items[k].coefficient), NOT_FINITE);
    }
}

/* True if no number lies between them. */
static bool sides_cross(double lower, double upper)
{
    return lower > upper || lower == INFINITY || upper == -INFINITY;
}

bool program_crossed(const Program *program)
{
    for (int j = 0; j < program->columns.count; j++) {
        if (sides_cross(program->columns.items[j].lower, program->columns.items[j].upper)) {
            return true;
        }
    }
    for (int i = 0; i < program->rows.count; i++) {
        if (sides_cross(program->rows.items[i].lower, program->rows.items[i].upper)) {
            return true;
        }
    }
    return false;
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
