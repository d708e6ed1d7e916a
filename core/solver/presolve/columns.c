/* The rules that start from a column: dual fixing, dominated columns, slack columns, and the
 * substitution of free and implied free columns, singletons first of all. */
#include "solver/presolve/workspace.h"

#include <math.h>

/* A longer row is measured once a round, not again after each change. */
enum { SHORT_ROW = 50 };
/* Longer columns are not substituted, and others only if that adds at most so many entries. */
enum { LONGEST_SUBSTITUTED = 30, MOST_FILL = 3 };
/* A pivot is at least this share of the largest entry in its row, or in its column if it has
 * others. */
static const double LEAST_PIVOT_SHARE = 1e-2, LEAST_SINGLETON_SHARE = 1e-6;
/* A reduced cost has a sure sign from this share of its terms on. */
static const double SURE_SIGN = 1e-9;

/* Whether no row is in the way of moving the column down (`end` 0) or up (1). */
static bool is_unlocked(const Reduction *work, int column, int end)
{
    FOR_NONZEROS (entry, work, column, IN_COLUMN) {
        const PresolveLine *row = &work->lines[entry->line[IN_ROW]];
        if (isfinite((entry->value > 0) == end ? row->upper : row->lower)) {
            return false;
        }
    }
    return true;
}

/* The rows count on the column at its bound `end`, and with none they cannot bind. Postsolve starts
 * it from its other bound. */
static void absorb_rows(Reduction *work, int index, int end)
{
    const PresolveLine *column = &work->lines[index];
    double bound = end == 1 ? column->upper : column->lower,
           start = end == 1 ? column->lower : column->upper;
    start = isfinite(start) ? start : 0;
    FOR_NONZEROS (entry, work, index, IN_COLUMN) {
        int row = entry->line[IN_ROW];
        if (isfinite(bound) && work->lines[row].count > SHORT_ROW) {
            start = bound; /* to save a long row for each of its columns would take too long */
            break;
        }
        record_step(work, STEP_ABSORB, row, index, entry->value);
        if (isinf(bound)) {
            remove_line(work, row);
        }
    }
    fix_column(work, index, isfinite(bound) ? bound : start);
    work->steps.items[work->steps.count - 1].lower = start;
}

/* Dual fixing: a column goes as far as it can in a direction that costs nothing and harms no row.
 * With no cost, it goes only as far as its rows turn out to need. */
static bool fix_unlocked(Reduction *work, int index)
{
    const PresolveLine *column = &work->lines[index];
    int near_end = fabs(column->upper) < fabs(column->lower);
    for (int k = 0; k < 2; k++) {
        int end = near_end ^ k;
        double bound = end == 1 ? column->upper : column->lower;
        if ((end == 1 ? column->cost > 0 : column->cost < 0) || !is_unlocked(work, index, end)) {
            continue;
        }
        if (column->cost == 0 && (end != near_end || isinf(bound))) {
            absorb_rows(work, index, end);
            return true;
        }
        if (isfinite(bound)) {
            fix_column(work, index, bound);
            return true;
        }
    }
    return false;
}

/* Whether the entry's row, with the other columns' bounds, keeps its column within its bound. */
static bool implies_bound(Reduction *work, const Nonzero *entry, int end)
{
    int index = entry->line[IN_ROW];
    const PresolveLine *row = &work->lines[index], *column = &work->lines[entry->line[IN_COLUMN]];
    int row_end = (entry->value > 0) == end;
    double side = row_end == 1 ? row->upper : row->lower;
    if (isinf(side) || (row->stale && row->count > SHORT_ROW)) {
        return false;
    }
    const ActivityRange *range =
        row->stale ? measure_activity(work, index) : &work->activities[index - work->columns];
    double own = entry->value * (end == 1 ? column->lower : column->upper);
    if (range->infinite[!row_end] > (isinf(own) ? 1 : 0)) {
        return false;
    }
    /* Taking a large term back out of the sum leaves its rounding behind. */
    double rest = range->finite[!row_end] - (isinf(own) ? 0 : own);
    double doubt = isinf(own) || own == 0 ? 0 : PRESOLVE_ROUNDING * fabs(own / entry->value);
    double implied = (side - rest) / entry->value;
    return end == 1 ? implied + doubt <= column->upper : implied - doubt >= column->lower;
}

static bool is_implied(Reduction *work, int column, int end)
{
    if (isinf(end == 1 ? work->lines[column].upper : work->lines[column].lower)) {
        return true;
    }
    FOR_NONZEROS (entry, work, column, IN_COLUMN) {
        if (implies_bound(work, entry, end)) {
            return true;
        }
    }
    return false;
}

static bool is_large_in(const Reduction *work, const Nonzero *pivot, Axis axis, double share)
{
    FOR_NONZEROS (entry, work, pivot->line[axis], axis) {
        if (fabs(pivot->value) < share * fabs(entry->value)) {
            return false;
        }
    }
    return true;
}

static void substitute_free(Reduction *work, const Nonzero *pivot)
{
    int row = pivot->line[IN_ROW];
    work->lines[pivot->line[IN_COLUMN]].lower = -INFINITY;
    work->lines[pivot->line[IN_COLUMN]].upper = INFINITY;
    substitute_column(work, pivot);
    remove_line(work, row);
}

/* With no cost, a singleton is its row's slack. With one, and no bound in its way, it moves until
 * the row is an equation. */
static void reduce_singleton(Reduction *work, int index)
{
    const PresolveLine *column = &work->lines[index];
    const Nonzero *entry = nonzero_at(work, column->first);
    PresolveLine *row = &work->lines[entry->line[IN_ROW]];
    /* Each step saves the row, so a long one gives up only one column in a round. */
    if (row->stale && row->count > SHORT_ROW) {
        return;
    }
    if (column->cost == 0) {
        substitute_column(work, entry);
        return;
    }
    double side = (entry->value > 0) == (column->cost < 0) ? row->upper : row->lower;
    if (isfinite(side) && is_implied(work, index, 0) && is_implied(work, index, 1) &&
        is_large_in(work, entry, IN_ROW, LEAST_SINGLETON_SHARE)) {
        row->lower = row->upper = side;
        substitute_free(work, entry);
    }
}

/* The equation that eliminates the column with the least fill, or NULL. */
static const Nonzero *best_equation(const Reduction *work, int column)
{
    const Nonzero *best = NULL;
    long length = work->lines[column].count, least = MOST_FILL + 1;
    FOR_NONZEROS (entry, work, column, IN_COLUMN) {
        const PresolveLine *row = &work->lines[entry->line[IN_ROW]];
        long fill = (length - 1) * (row->count - 1) - (length + row->count - 1);
        if (row->lower == row->upper && fill < least && row->count <= SHORT_ROW &&
            (is_large_in(work, entry, IN_COLUMN, LEAST_PIVOT_SHARE) ||
             is_large_in(work, entry, IN_ROW, LEAST_PIVOT_SHARE))) {
            best = entry;
            least = fill;
        }
    }
    return best;
}

void reduce_column(Reduction *work, int index)
{
    const PresolveLine *column = &work->lines[index];
    if (column->curved || fix_unlocked(work, index)) {
        return;
    }
    if (column->count == 1) {
        reduce_singleton(work, index);
    } else if (column->count <= LONGEST_SUBSTITUTED) {
        const Nonzero *pivot = best_equation(work, index);
        if (pivot && is_implied(work, index, 0) && is_implied(work, index, 1)) {
            substitute_free(work, pivot);
        }
    }
}

/* ---- Dominated columns ---- */

typedef struct DualRange {
    double end[2];
} DualRange;

/* A row's dual has the sign of its sides, and a singleton with no upper bound has a·y <= cost. */
static DualRange *bound_duals(Pool *pool, const Reduction *work)
{
    DualRange *duals = NEW(pool, DualRange, work->size);
    for (int i = work->columns; i < work->size; i++) {
        duals[i] = (DualRange){{isinf(work->lines[i].upper) ? 0 : -INFINITY,
                                isinf(work->lines[i].lower) ? 0 : INFINITY}};
    }
    for (int j = 0; j < work->columns; j++) {
        const PresolveLine *column = &work->lines[j];
        if (column->count != 1 || column->curved) {
            continue;
        }
        const Nonzero *entry = nonzero_at(work, column->first);
        double *ends = duals[entry->line[IN_ROW]].end, limit = column->cost / entry->value;
        if (isinf(entry->value > 0 ? column->upper : column->lower)) {
            ends[1] = fmin(ends[1], limit);
        }
        if (isinf(entry->value > 0 ? column->lower : column->upper)) {
            ends[0] = fmax(ends[0], limit);
        }
    }
    return duals;
}

/* A column whose reduced cost has one sign for all such duals stays at that bound. */
void fix_dominated_columns(Reduction *work)
{
    DualRange *duals = bound_duals(work->scratch, work);
    for (int j = 0; j < work->columns; j++) {
        const PresolveLine *column = &work->lines[j];
        for (int end = 0; end < 2 && !column->gone && !column->curved; end++) {
            double sign = end == 0 ? 1 : -1, bound = end == 0 ? column->lower : column->upper;
            double least = sign * column->cost, size = fabs(least);
            for (const Nonzero *entry = isfinite(bound) ? nonzero_at(work, column->first) : NULL;
                 entry && isfinite(least); entry = nonzero_at(work, entry->next[IN_COLUMN])) {
                const double *ends = duals[entry->line[IN_ROW]].end;
                double term = ends[0] > ends[1]
                                  ? INFINITY
                                  : sign * entry->value * ends[sign * entry->value > 0];
                least -= term;
                size += fabs(term);
            }
            if (isfinite(bound) && least > SURE_SIGN * size) {
                fix_column(work, j, bound);
            }
        }
    }
    pool_release(duals);
}
