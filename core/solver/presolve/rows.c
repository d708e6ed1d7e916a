/* The rules that start from a row: free, redundant, forcing, singleton and parallel rows, and
 * doubleton equations. */
#include "linalg/parallel_rows.h"
#include "solver/presolve/workspace.h"

#include <math.h>

/* A doubleton's pivot is at least this share of its other coefficient. */
static const double LEAST_PIVOT_SHARE = 1e-3;
/* A row that misses by this share of its terms cannot hold, whatever a solver's tolerance. */
static const double CLEAR_MISS = 1e-4;

/* The row's side `end` can only just be met, with every column at a bound. */
static void force_columns(Reduction *work, int row, int end)
{
    record_step(work, STEP_FORCE, row, END, end == 1 ? -1 : 1);
    SavedTerms terms = work->steps.items[work->steps.count - 1].row_terms;
    remove_line(work, row);
    for (int k = terms.first; k < terms.first + terms.count; k++) {
        Term term = work->saved.items[k];
        const PresolveLine *column = &work->lines[term.variable];
        fix_column(work, term.variable,
                   (term.coefficient > 0) == end ? column->lower : column->upper);
    }
}

/* Compares each side with the row's range. False if that has settled the row. */
static bool compare_with_activity(Reduction *work, int index)
{
    PresolveLine *row = &work->lines[index];
    const ActivityRange *range = measure_activity(work, index);
    for (int end = 0; end < 2; end++) {
        double sign = end == 1 ? 1 : -1, *side = end == 1 ? &row->upper : &row->lower;
        if (isinf(*side)) {
            continue;
        }
        double room = sign * (*side - range->finite[!end]), size = range->size[!end];
        double rounding = row->rounding + PRESOLVE_ROUNDING * size;
        if (range->infinite[!end] == 0 && room <= rounding) {
            if (room >= -rounding) {
                force_columns(work, index, end);
            } else if (work->level == PRESOLVE_FULL && room < -rounding - CLEAR_MISS * (1 + size)) {
                work->contradiction = index;
            }
            return false;
        }
        /* An equation keeps both sides, so that it can still eliminate a column. */
        if (range->infinite[end] == 0 && sign * (*side - range->finite[end]) >= 0 &&
            row->lower < row->upper) {
            *side = sign * INFINITY;
        }
    }
    return true;
}

static bool can_eliminate(const Reduction *work, const Nonzero *entry, const Nonzero *other)
{
    return !work->lines[entry->line[IN_COLUMN]].curved &&
           fabs(entry->value) >= LEAST_PIVOT_SHARE * fabs(other->value);
}

/* Eliminates the shorter column, which leaves a singleton row. */
static void reduce_doubleton(Reduction *work, int row)
{
    const Nonzero *first = nonzero_at(work, work->lines[row].first);
    const Nonzero *second = nonzero_at(work, first->next[IN_ROW]);
    bool shorter =
        work->lines[first->line[IN_COLUMN]].count <= work->lines[second->line[IN_COLUMN]].count;
    if (can_eliminate(work, first, second) && (shorter || !can_eliminate(work, second, first))) {
        substitute_column(work, first);
    } else if (can_eliminate(work, second, first)) {
        substitute_column(work, second);
    }
}

static bool merge_singleton(Reduction *work, int row)
{
    const Nonzero *entry = nonzero_at(work, work->lines[row].first);
    int column = entry->line[IN_COLUMN];
    if (!merge_row(work, row, column, entry->value)) {
        return false;
    }
    if (work->lines[column].lower == work->lines[column].upper) {
        fix_column(work, column, work->lines[column].lower);
    }
    return true;
}

static bool is_free(const PresolveLine *row)
{
    return row->lower == -INFINITY && row->upper == INFINITY;
}

void reduce_row(Reduction *work, int index)
{
    PresolveLine *row = &work->lines[index];
    bool full = work->level == PRESOLVE_FULL;
    if (full && row->count == 2 && row->lower == row->upper && compare_with_activity(work, index)) {
        reduce_doubleton(work, index);
    }
    if (row->gone || (row->count == 1 && !is_free(row) && merge_singleton(work, index))) {
        return;
    }
    if (!is_free(row) && (full || row->count == 0) && !compare_with_activity(work, index)) {
        return;
    }
    if (is_free(row)) {
        remove_line(work, index);
        return;
    }
    FOR_NONZEROS (entry, work, index, IN_ROW) {
        work->lines[entry->line[IN_COLUMN]].changed = true;
    }
}

void merge_parallel_rows(Reduction *work)
{
    Pool *pool = pool_new(work->scratch);
    ParallelRows seen = {.places.pool = pool};
    size_t total = 0, rows = 0;
    for (int i = work->columns; i < work->size; i++) {
        total += work->lines[i].count;
        rows += work->lines[i].count > 1;
    }
    hash_reserve(&seen.places, rows);
    Term *terms = NEW(pool, Term, total);
    double *leading = NEW(pool, double, work->size);
    for (int i = work->columns; i < work->size && !watch_stopped_at(work->watch, i, "solving");
         i++) {
        int count = sorted_terms(work, i, terms);
        int first = count > 1 ? parallel_rows_find(&seen, terms, count, i) : i;
        leading[i] = count > 0 ? terms[0].coefficient : 0;
        if (first != i) {
            merge_row(work, i, first, leading[i] / leading[first]);
        }
        terms += count;
    }
    pool_free(pool);
}
