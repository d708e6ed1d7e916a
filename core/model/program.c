#include "model/program.h"

#include "base/guard.h"

#include <math.h>

int program_add_column(Program *program, double lower, double upper, double cost)
{
    PUSH(program->pool, program->columns, (Column){lower, upper, cost});
    return program->columns.count - 1;
}

int program_add_row(Program *program, double lower, double upper, const Term *terms, int count)
{
    PUSH(program->pool, program->rows, (Row){lower, upper, count, terms});
    return program->rows.count - 1;
}

Program program_of_model(Pool *pool, const Model *model)
{
    Program program = {.pool = pool};
    for (int j = 0; j < model->info.variable_count; j++) {
        program_add_column(&program, model->variables[j].lower, model->variables[j].upper, 0);
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        program_add_row(&program, model->constraints[i].lower, model->constraints[i].upper,
                        model->bodies[i].terms, model->bodies[i].term_count);
    }
    return program;
}

long program_nonzeros(const Program *program)
{
    long count = 0;
    for (int i = 0; i < program->rows.count; i++) {
        count += program->rows.items[i].term_count;
    }
    return count;
}

Program program_borrow(Pool *pool, const Program *program)
{
    int columns = program->columns.count, rows = program->rows.count;
    return (Program){pool,
                     {COPY(pool, Column, program->columns.items, columns), columns, columns},
                     {COPY(pool, Row, program->rows.items, rows), rows, rows},
                     program->products,
                     program->any_optimum};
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

bool sides_cross(double lower, double upper)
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
