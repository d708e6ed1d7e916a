/* L·U with Markowitz's pivot rule and threshold pivoting (Suhl and Suhl, 1990). Column and row
 * singletons go first, as they need no arithmetic. In the kernel that is left, each pivot is large
 * for its column, and nearly minimises (row count − 1) · (column count − 1). */
#include "linalg/markowitz.h"

#include <math.h>
#include <string.h>

/* A pivot in the kernel is at least this share of the largest entry in its column. */
static const double THRESHOLD = 0.1;
/* Entries below this are left over from cancellation. */
static const double NEGLIGIBLE = 1e-15;
enum { LINES_SEARCHED = 4, NONE = -1 };

/* Doubly linked lists of the kernel's rows or columns, one for each count of entries. */
typedef struct Buckets {
    int *first, *next, *previous;
} Buckets;

/* Columns are numbered by their place among the candidates. */
typedef struct Eliminator {
    Pool *pool;
    SparseMatrix matrix;
    const int *candidates;
    int count, done;
    double least_pivot, work;
    LuFactors *factors;
    int *column_of; /* each row's pivot column, or NONE */
    bool *taken;    /* of each column */

    GrowingMatrix columns, rows; /* the kernel; only its columns have values */
    Buckets column_buckets, row_buckets;
    double *largest;     /* in each column; 0 if it is not known */
    double *multipliers; /* of the pivot at hand, by row; 0 elsewhere */
    int *visits, visit;
} Eliminator;

typedef struct Pivot {
    int row, column;
    double cost;
} Pivot;

static void record_pivot(Eliminator *state, int row, int column, double value)
{
    state->column_of[row] = column;
    state->taken[column] = true;
    state->factors->pivots[row] = value;
    state->factors->order[state->done++] = row;
}

/* ---- Singletons ---- */

/* Pivots on the column's entry in `row`, or with NONE on its only active one. */
static bool take_singleton(Eliminator *state, int column, int row)
{
    SparseMatrix matrix = state->matrix;
    int first = matrix.starts[state->candidates[column]];
    int end = matrix.starts[state->candidates[column] + 1], place = first;
    while (place < end && (row == NONE ? state->column_of[matrix.indices[place]] != NONE
                                       : matrix.indices[place] != row)) {
        place++;
    }
    if (place == end || !(fabs(matrix.values[place]) >= state->least_pivot)) {
        return false;
    }
    row = matrix.indices[place];
    if (end - first > 1) {
        growing_reserve(&state->factors->upper, column, end - first - 1);
    }
    for (int p = first; p < end; p++) {
        int i = matrix.indices[p];
        if (state->column_of[i] != NONE) {
            growing_add(&state->factors->upper, column, i, matrix.values[p]);
        } else if (i != row) {
            growing_add(&state->factors->lower, row, i, matrix.values[p] / matrix.values[place]);
        }
    }
    record_pivot(state, row, column, matrix.values[place]);
    return true;
}

/* The active entries by rows. */
static SparseMatrix active_rows(Eliminator *state)
{
    SparseMatrix matrix = state->matrix, rows = {.size = state->factors->size};
    while (sparse_pass(state->pool, &rows)) {
        for (int c = 0; c < state->count; c++) {
            int j = state->candidates[c];
            for (int p = matrix.starts[j]; !state->taken[c] && p < matrix.starts[j + 1]; p++) {
                if (state->column_of[matrix.indices[p]] == NONE) {
                    sparse_add(&rows, matrix.indices[p], c, 0);
                }
            }
        }
    }
    return rows;
}

static void take_column_singletons(Eliminator *state, SparseMatrix rows)
{
    int *counts = NEW(state->pool, int, state->count), *queue = NEW(state->pool, int, state->count);
    int waiting = 0;
    for (int p = 0; p < rows.starts[rows.size]; p++) {
        counts[rows.indices[p]]++;
    }
    for (int c = 0; c < state->count; c++) {
        if (counts[c] == 1) {
            queue[waiting++] = c;
        }
    }
    for (int head = 0; head < waiting; head++) {
        if (take_singleton(state, queue[head], NONE)) {
            int row = state->factors->order[state->done - 1];
            for (int p = rows.starts[row]; p < rows.starts[row + 1]; p++) {
                if (--counts[rows.indices[p]] == 1) {
                    queue[waiting++] = rows.indices[p];
                }
            }
        }
    }
}

static void take_row_singletons(Eliminator *state, SparseMatrix rows)
{
    int *counts = NEW(state->pool, int, rows.size), *queue = NEW(state->pool, int, rows.size);
    int waiting = 0;
    for (int i = 0; i < rows.size; i++) {
        counts[i] = state->column_of[i] == NONE ? sparse_count(rows, i) : 0;
        if (counts[i] == 1) {
            queue[waiting++] = i;
        }
    }
    const GrowingMatrix *lower = &state->factors->lower;
    for (int head = 0; head < waiting; head++) {
        int row = queue[head], place = rows.starts[row];
        while (counts[row] == 1 && state->taken[rows.indices[place]]) {
            place++;
        }
        if (counts[row] == 1 && take_singleton(state, rows.indices[place], row)) {
            Line line = lower->lines[row];
            for (int p = line.start; p < line.start + line.count; p++) {
                if (--counts[lower->indices[p]] == 1) {
                    queue[waiting++] = lower->indices[p];
                }
            }
        }
    }
}

/* ---- The kernel ---- */

static Buckets buckets_new(Pool *pool, int lines, int longest)
{
    Buckets buckets = {NEW(pool, int, longest + 1), NEW(pool, int, lines), NEW(pool, int, lines)};
    memset(buckets.first, NONE, (longest + 1) * sizeof(int));
    return buckets;
}

static void enlist(Buckets buckets, int line, int count)
{
    int next = buckets.next[line] = buckets.first[count];
    buckets.previous[line] = NONE;
    buckets.first[count] = line;
    if (next != NONE) {
        buckets.previous[next] = line;
    }
}

static void delist(Buckets buckets, int line, int count)
{
    int next = buckets.next[line], previous = buckets.previous[line];
    *(previous == NONE ? &buckets.first[count] : &buckets.next[previous]) = next;
    if (next != NONE) {
        buckets.previous[next] = previous;
    }
}

static void load_kernel(Eliminator *state, SparseMatrix rows)
{
    SparseMatrix matrix = state->matrix;
    int size = rows.size, longest = size > state->count ? size : state->count;
    state->columns = state->rows = (GrowingMatrix){.pool = state->pool};
    growing_clear(&state->columns, state->count);
    growing_clear(&state->rows, size);
    state->column_buckets = buckets_new(state->pool, state->count, longest);
    state->row_buckets = buckets_new(state->pool, size, longest);
    state->largest = NEW(state->pool, double, state->count);
    state->multipliers = NEW(state->pool, double, size);
    state->visits = NEW(state->pool, int, size);
    for (int c = 0; c < state->count; c++) {
        int j = state->candidates[c];
        if (state->taken[c]) {
            continue;
        }
        for (int p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) {
            int i = matrix.indices[p];
            bool active = state->column_of[i] == NONE;
            growing_add(active ? &state->columns : &state->factors->upper, c, i, matrix.values[p]);
            if (active) {
                growing_add(&state->rows, i, c, 0);
            }
        }
        enlist(state->column_buckets, c, state->columns.lines[c].count);
    }
    for (int i = 0; i < size; i++) {
        if (state->column_of[i] == NONE) {
            enlist(state->row_buckets, i, state->rows.lines[i].count);
        }
    }
}

static double least_pivot_in(Eliminator *state, int column)
{
    Line line = state->columns.lines[column];
    double largest = state->largest[column];
    for (int p = line.start; state->largest[column] == 0 && p < line.start + line.count; p++) {
        double size = fabs(state->columns.values[p]);
        largest = size > largest ? size : largest;
    }
    state->largest[column] = largest;
    return THRESHOLD * largest > state->least_pivot ? THRESHOLD * largest : state->least_pivot;
}

static void search_column(Eliminator *state, int column, Pivot *best)
{
    Line line = state->columns.lines[column];
    double least = least_pivot_in(state, column);
    for (int p = line.start; p < line.start + line.count; p++) {
        int row = state->columns.indices[p];
        double cost = (line.count - 1.0) * (state->rows.lines[row].count - 1);
        if (cost < best->cost && fabs(state->columns.values[p]) >= least) {
            *best = (Pivot){row, column, cost};
        }
    }
}

static void search_row(Eliminator *state, int row, Pivot *best)
{
    Line line = state->rows.lines[row];
    for (int p = line.start; p < line.start + line.count; p++) {
        int column = state->rows.indices[p];
        double cost = (line.count - 1.0) * (state->columns.lines[column].count - 1);
        if (cost < best->cost &&
            fabs(state->columns.values[growing_find(&state->columns, column, row)]) >=
                least_pivot_in(state, column)) {
            *best = (Pivot){row, column, cost};
        }
    }
}

/* The row is NONE for a column with no usable entry, and the column too when nothing is left. */
static Pivot find_pivot(Eliminator *state)
{
    Pivot best = {NONE, NONE, INFINITY};
    Buckets columns = state->column_buckets, rows = state->row_buckets;
    int searched = 0;
    for (int count = 1; count <= state->factors->size - state->done; count++) {
        double floor = (count - 1.0) * (count - 1);
        for (int c = columns.first[count]; c != NONE; c = columns.next[c]) {
            search_column(state, c, &best);
            if (best.row == NONE) {
                return (Pivot){NONE, c, 0};
            }
            if (best.cost <= floor || ++searched >= LINES_SEARCHED) {
                return best;
            }
        }
        for (int i = rows.first[count]; i != NONE; i = rows.next[i]) {
            search_row(state, i, &best);
            if (best.row != NONE && (best.cost <= floor || ++searched >= LINES_SEARCHED)) {
                return best;
            }
        }
    }
    return best;
}

/* Takes the pivot row's entry out of a column, and that multiple of L's column from it. */
static void update_column(Eliminator *state, int column, int row)
{
    GrowingMatrix *columns = &state->columns;
    const GrowingMatrix *lower = &state->factors->lower;
    delist(state->column_buckets, column, columns->lines[column].count);
    double entry = growing_remove(columns, column, row);
    Line own = columns->lines[column], pivot = lower->lines[row];
    if (fabs(entry) > NEGLIGIBLE) {
        growing_add(&state->factors->upper, column, row, entry);
        int visit = ++state->visit;
        for (int p = own.start; p < own.start + own.count; p++) {
            columns->values[p] -= entry * state->multipliers[columns->indices[p]];
            state->visits[columns->indices[p]] = visit;
        }
        for (int p = pivot.start; p < pivot.start + pivot.count; p++) {
            if (state->visits[lower->indices[p]] != visit) {
                growing_add(columns, column, lower->indices[p], -entry * lower->values[p]);
                growing_add(&state->rows, lower->indices[p], column, 0);
            }
        }
    }
    state->work += 2 * own.count + pivot.count;
    state->largest[column] = 0;
    enlist(state->column_buckets, column, columns->lines[column].count);
}

static void eliminate(Eliminator *state, Pivot pivot)
{
    GrowingMatrix *columns = &state->columns, *rows = &state->rows;
    Line line = columns->lines[pivot.column];
    delist(state->column_buckets, pivot.column, line.count);
    for (int p = line.start; p < line.start + line.count; p++) {
        int i = columns->indices[p];
        delist(state->row_buckets, i, rows->lines[i].count);
        growing_remove(rows, i, pivot.column);
    }
    if (pivot.row != NONE) {
        double value = growing_remove(columns, pivot.column, pivot.row);
        line.count--;
        record_pivot(state, pivot.row, pivot.column, value);
        for (int p = line.start; p < line.start + line.count; p++) {
            double multiplier = columns->values[p] / value;
            if (fabs(multiplier) > NEGLIGIBLE) {
                state->multipliers[columns->indices[p]] = multiplier;
                growing_add(&state->factors->lower, pivot.row, columns->indices[p], multiplier);
            }
        }
        for (int k = 0; k < rows->lines[pivot.row].count; k++) {
            update_column(state, rows->indices[rows->lines[pivot.row].start + k], pivot.row);
        }
    }
    for (int p = line.start; p < line.start + line.count; p++) {
        int i = columns->indices[p];
        state->multipliers[i] = 0;
        enlist(state->row_buckets, i, rows->lines[i].count);
    }
}

/* Numbers the columns by their pivots' rows, and gives the other rows their columns of -I. */
static void finish(Eliminator *state)
{
    LuFactors *factors = state->factors;
    const Line *lines = COPY(state->pool, Line, factors->upper.lines, state->count);
    for (int i = 0; i < factors->size; i++) {
        int column = state->column_of[i];
        if (column == NONE) {
            factors->order[state->done++] = i;
            factors->pivots[i] = -1;
        }
        factors->basic[i] =
            column == NONE ? state->matrix.size - factors->size + i : state->candidates[column];
        factors->upper.lines[i] = column == NONE ? (Line){0} : lines[column];
    }
}

double markowitz_factorise(Pool *pool, SparseMatrix matrix, IntList candidates, double least_pivot,
                           LuFactors *factors)
{
    Pool *scratch = pool_new(pool);
    int size = factors->size;
    Eliminator state = {
        .pool = scratch,
        .matrix = matrix,
        .candidates = COPY(scratch, int, candidates.items, candidates.count),
        .count = candidates.count,
        .least_pivot = least_pivot,
        .factors = factors,
        .column_of = NEW(scratch, int, size),
        .taken = NEW(scratch, bool, candidates.count),
    };
    memset(state.column_of, NONE, size * sizeof(int));
    growing_clear(&factors->lower, size);
    growing_clear(&factors->upper, size > state.count ? size : state.count);
    for (int c = 0; c < state.count; c++) {
        if (state.candidates[c] >= matrix.size - size) {
            record_pivot(&state, state.candidates[c] - (matrix.size - size), c, -1);
        }
    }
    SparseMatrix rows = active_rows(&state);
    take_column_singletons(&state, rows);
    take_row_singletons(&state, rows);
    if (state.done < size && state.done < state.count) {
        load_kernel(&state, rows);
        for (Pivot pivot; (pivot = find_pivot(&state)).column != NONE;) {
            eliminate(&state, pivot);
        }
    }
    finish(&state);
    pool_free(scratch);
    return state.work;
}
