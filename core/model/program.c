#include "model/program.h"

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
