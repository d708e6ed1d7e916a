#include "solver/auxiliary.h"

#include <math.h>

/* Q·d = 0 */
static void add_flatness(Program *recession, const Program *program)
{
    Pool *pool = recession->pool;
    TermList *rows = NEW(pool, TermList, program->columns.count);
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        PUSH(pool, rows[product.first], (Term){product.second, product.coefficient});
        PUSH(pool, rows[product.second], (Term){product.first, product.coefficient});
    }
    for (int j = 0; j < program->columns.count; j++) {
        if (rows[j].count > 0) {
            Function row = function_of_terms(pool, 0, rows[j].items, rows[j].count, NULL);
            program_add_row(recession, 0, 0, row.terms, row.term_count);
        }
    }
}

Program recession_program(Pool *pool, const Program *program)
{
    Program recession = {.pool = pool};
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        program_add_column(&recession, isfinite(column.lower) ? 0 : -1,
                           isfinite(column.upper) ? 0 : 1, column.cost);
    }
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        program_add_row(&recession, isfinite(row.lower) ? 0 : -INFINITY,
                        isfinite(row.upper) ? 0 : INFINITY, row.terms, row.term_count);
    }
    add_flatness(&recession, program);
    return recession;
}
