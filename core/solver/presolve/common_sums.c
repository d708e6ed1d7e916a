#include "solver/presolve/common_sums.h"

#include "linalg/levels.h"
#include "linalg/parallel_rows.h"

#include <math.h>

/* Shorter sums are eliminated early, and do no harm. */
enum { FEWEST_SHARED_TERMS = 3 };

/* Slack columns: those in one row, not counting long ones such as a budget, or in very many. */
static bool *find_slacks(Pool *pool, const Program *program)
{
    double dense = dense_degree((double)program->columns.count + program->rows.count);
    int *counts = NEW(pool, int, program->columns.count);
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        for (int k = 0; k < row.term_count; k++) {
            counts[row.terms[k].variable] += row.term_count < dense;
        }
    }

    bool *slacks = NEW(pool, bool, program->columns.count);
    for (int j = 0; j < program->columns.count; j++) {
        slacks[j] = counts[j] <= 1 || counts[j] > dense;
    }
    return slacks;
}

/* The row's terms on slack columns, or on the others, with room for one more. */
static Term *select_terms(Pool *pool, Row row, const bool *slacks, bool wanted, int *count)
{
    Term *terms = NEW(pool, Term, row.term_count + 1);
    *count = 0;
    for (int k = 0; k < row.term_count; k++) {
        if (slacks[row.terms[k].variable] == wanted) {
            terms[(*count)++] = row.terms[k];
        }
    }
    return terms;
}

static void substitute(Program *program, int index, const bool *slacks, Term shared)
{
    Row *row = &program->rows.items[index];
    int count;
    Term *terms = select_terms(program->pool, *row, slacks, true, &count);
    terms[count] = shared;
    *row = (Row){row->lower, row->upper, count + 1, terms};
}

Program share_common_sums(Pool *pool, const Program *program, Watch *watch)
{
    Program shared = program_borrow(pool, program);
    Pool *scratch = pool_new(pool);
    int rows = program->rows.count;
    const bool *slacks = find_slacks(scratch, program);
    ParallelRows seen = {.places.pool = scratch};
    Term **sums = NEW(scratch, Term *, rows);
    int *columns = NEW(scratch, int, rows); /* that stands for each row's sum; 0 until it has one */
    for (int i = 0; i < rows && !watch_stopped_at(watch, i, "solving"); i++) {
        int count;
        if (program->rows.items[i].term_count < FEWEST_SHARED_TERMS) {
            continue;
        }
        sums[i] = select_terms(scratch, program->rows.items[i], slacks, false, &count);
        int first = count < FEWEST_SHARED_TERMS ? i : parallel_rows_find(&seen, sums[i], count, i);
        if (first == i) {
            continue;
        }
        if (columns[first] == 0) {
            columns[first] = program_add_column(&shared, -INFINITY, INFINITY, 0);
            sums[first][count] = (Term){columns[first], -1};
            program_add_row(&shared, 0, 0, COPY(pool, Term, sums[first], count + 1), count + 1);
            substitute(&shared, first, slacks, (Term){columns[first], 1});
        }
        substitute(&shared, i, slacks,
                   (Term){columns[first], sums[i][0].coefficient / sums[first][0].coefficient});
    }
    pool_free(scratch);
    return shared;
}
