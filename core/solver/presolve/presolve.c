/* Rounds of the rules, each over the rows and columns that have changed, until they find little. */
#include "solver/presolve/workspace.h"

#include <math.h>

/* A round reads all the lines, so it ends the search if it removes less than this share of them. */
static const double WORTHWHILE_SHARE = 5e-4;
enum { MOST_ROUNDS = 40, MOST_SWEEPS = 3 };

static void load(Reduction *work)
{
    const Program *program = work->original;
    for (int j = 0; j < work->columns; j++) {
        Column column = program->columns.items[j];
        work->lines[j] =
            (PresolveLine){column.lower, column.upper, column.cost, .first = END, .changed = true};
    }
    for (int k = 0; k < program->products.count; k++) {
        work->lines[program->products.items[k].first].curved = true;
        work->lines[program->products.items[k].second].curved = true;
    }
    /* Room that is not used is never touched, and so costs no memory. */
    RESERVE(work->scratch, work->nonzeros, 2 * program_nonzeros(program));
    RESERVE(work->pool, work->steps, work->size);
    for (int i = work->columns; i < work->size; i++) {
        watch_stopped_at(work->watch, i, "solving");
        Row row = program->rows.items[i - work->columns];
        work->lines[i] =
            (PresolveLine){row.lower, row.upper, .first = END, .changed = true, .stale = true};
        for (int k = row.term_count - 1; k >= 0; k--) {
            if (row.terms[k].coefficient != 0) {
                add_nonzero(work, i, row.terms[k].variable, row.terms[k].coefficient);
            }
        }
    }
    for (int j = 0; j < work->columns; j++) {
        if (work->lines[j].lower == work->lines[j].upper) {
            fix_column(work, j, work->lines[j].lower);
        }
    }
}

static void apply_rule(Reduction *work, void (*rule)(Reduction *, int), int first, int end)
{
    for (int k = first;
         k < end && work->contradiction == END && !watch_stopped_at(work->watch, k, "solving");
         k++) {
        if (work->lines[k].changed && !work->lines[k].gone) {
            work->lines[k].changed = false;
            rule(work, k);
        }
    }
}

/* Once for all the changes of a column's bounds in a round, since a long column can have many. */
static void pass_on_bounds(Reduction *work)
{
    for (int j = 0; j < work->columns; j++) {
        if (work->lines[j].stale) {
            work->lines[j].stale = false;
            FOR_NONZEROS (entry, work, j, IN_COLUMN) {
                PresolveLine *row = &work->lines[entry->line[IN_ROW]];
                row->changed = row->stale = true;
            }
        }
    }
}

static bool goes_on(Reduction *work)
{
    bool worthwhile = (double)work->changes > WORTHWHILE_SHARE * work->size;
    work->changes = 0;
    return worthwhile && work->contradiction == END && !watch_stopped(work->watch, "solving");
}

static void reduce(Reduction *work)
{
    bool full = work->level == PRESOLVE_FULL;
    int rounds = 0, sweeps = 0;
    do {
        do {
            apply_rule(work, reduce_row, work->columns, work->size);
            pass_on_bounds(work);
            apply_rule(work, reduce_column, 0, full ? work->columns : 0);
        } while (goes_on(work) && ++rounds < MOST_ROUNDS);
        if (work->contradiction == END) {
            merge_parallel_rows(work);
        }
        if (work->contradiction == END && full) {
            fix_dominated_columns(work);
        }
    } while (goes_on(work) && full && ++sweeps < MOST_SWEEPS);
    /* The interior-point method takes no free rows, which the last round may have made. */
    for (int i = work->columns; i < work->size; i++) {
        const PresolveLine *row = &work->lines[i];
        if (!row->gone && (work->contradiction != END ? i != work->contradiction
                                                      : isinf(row->lower) && isinf(row->upper))) {
            remove_line(work, i);
        }
    }
}

/* `places` has each column's number in the reduced program, or END. */
static void keep_products(Reduction *work, const int *places)
{
    Program *reduced = &work->reduced;
    for (int k = 0; k < work->original->products.count; k++) {
        Product product = work->original->products.items[k];
        int first = places[product.first], second = places[product.second];
        if (first != END && second != END) {
            PUSH(work->pool, reduced->products, (Product){first, second, product.coefficient});
        } else if (first != END || second != END) {
            double fixed = work->lines[first == END ? product.first : product.second].lower;
            reduced->columns.items[first == END ? second : first].cost +=
                product.coefficient * fixed;
        }
    }
}

static void build_reduced(Reduction *work)
{
    int *places = NEW(work->scratch, int, work->columns);
    size_t total = 0;
    for (int j = 0; j < work->columns; j++) {
        const PresolveLine *column = &work->lines[j];
        places[j] = END;
        if (!column->gone) {
            places[j] =
                program_add_column(&work->reduced, column->lower, column->upper, column->cost);
            PUSH(work->pool, work->kept, j);
            total += column->count;
        }
    }
    keep_products(work, places);
    Term *terms = NEW(work->pool, Term, total);
    for (int i = work->columns; i < work->size; i++) {
        watch_stopped_at(work->watch, i, "solving");
        if (!work->lines[i].gone) {
            int count = sorted_terms(work, i, terms);
            for (int k = 0; k < count; k++) {
                terms[k].variable = places[terms[k].variable];
            }
            program_add_row(&work->reduced, work->lines[i].lower, work->lines[i].upper, terms,
                            count);
            PUSH(work->pool, work->kept, i);
            terms += count;
        }
    }
}

Reduction *presolve(Pool *pool, const Program *program, PresolveLevel level, Watch *watch)
{
    Reduction *work = NEW(pool, Reduction, 1);
    int size = program->columns.count + program->rows.count;
    *work = (Reduction){
        .pool = pool,
        .scratch = pool_new(pool),
        .original = program,
        .level = level,
        .watch = watch,
        .columns = program->columns.count,
        .size = size,
        .lines = NEW(pool, PresolveLine, size),
        .contradiction = END,
        .reduced.pool = pool,
    };
    work->activities = NEW(work->scratch, ActivityRange, program->rows.count);
    load(work);
    reduce(work);
    build_reduced(work);
    pool_free(work->scratch);
    return work;
}

const Program *reduced_program(const Reduction *reduction)
{
    return &reduction->reduced;
}
