/* Up-looking sparse L·D·Lᵀ (Davis, 2005) in double-double arithmetic (Dekker, 1971). */
#include "linalg/double_double.h"

#include <math.h>

enum { ROWS_PER_WATCH = 16 };

/* The unevaluated sum of two doubles. */
typedef struct DoubleDouble {
    double high, low;
} DoubleDouble;

struct DoubleDoubleLdl {
    SparseMatrix upper;
    int size;
    const int *parents, *starts;
    int *ends, *indices;
    DoubleDouble *values, *inverse_pivots, *work;
    int *visited, *reach;
};

static inline DoubleDouble normalised(double high, double low)
{
    double sum = high + low;
    return (DoubleDouble){sum, low - (sum - high)};
}

static inline DoubleDouble times(DoubleDouble a, DoubleDouble b)
{
    double high = a.high * b.high;
    return (DoubleDouble){high, fma(a.high, b.high, -high) + (a.high * b.low + a.low * b.high)};
}

static inline DoubleDouble minus(DoubleDouble a, DoubleDouble b)
{
    double high = a.high - b.high, taken = high - a.high;
    return normalised(high, (a.high - (high - taken)) - (b.high + taken) + (a.low - b.low));
}

/* One Newton step from the double's inverse. */
static DoubleDouble inverse(DoubleDouble a)
{
    double guess = 1 / a.high;
    return normalised(guess,
                      guess * minus((DoubleDouble){1, 0}, times(a, (DoubleDouble){guess, 0})).high);
}

DoubleDoubleLdl *double_double_new(Pool *pool, const Elimination *elimination)
{
    int size = elimination->upper.size;
    const int *starts = elimination->starts;
    DoubleDoubleLdl *factor = NEW(pool, DoubleDoubleLdl, 1);
    *factor = (DoubleDoubleLdl){
        .size = size,
        .upper = elimination->upper,
        .parents = elimination->parents,
        .starts = starts,
        .ends = NEW(pool, int, size),
        .indices = NEW(pool, int, starts[size]),
        .values = NEW(pool, DoubleDouble, starts[size]),
        .inverse_pivots = NEW(pool, DoubleDouble, size),
        .work = NEW(pool, DoubleDouble, size),
        .visited = NEW(pool, int, size),
        .reach = NEW(pool, int, size),
    };
    return factor;
}

/* Row k of L has an entry for each ancestor of the matrix's entries. They go at the end of `reach`,
 * children before parents; returns where they begin. */
static int scatter_row(DoubleDoubleLdl *factor, SparseMatrix upper, int k)
{
    int first = factor->size;
    factor->visited[k] = k;
    for (int p = upper.starts[k] + 1; p < upper.starts[k + 1]; p++) {
        factor->work[upper.indices[p]] = (DoubleDouble){upper.values[p], 0};
        int length = 0;
        for (int j = upper.indices[p]; factor->visited[j] != k; j = factor->parents[j]) {
            factor->visited[j] = k;
            factor->reach[length++] = j;
        }
        while (length > 0) {
            factor->reach[--first] = factor->reach[--length];
        }
    }
    return first;
}

static void subtract_column(DoubleDoubleLdl *factor, int j, DoubleDouble multiple)
{
    for (int p = factor->starts[j]; p < factor->ends[j]; p++) {
        DoubleDouble *target = &factor->work[factor->indices[p]];
        *target = minus(*target, times(factor->values[p], multiple));
    }
}

bool double_double_factorise(DoubleDoubleLdl *factor, Watch *watch)
{
    SparseMatrix upper = factor->upper;
    for (int k = 0; k < factor->size; k++) {
        factor->work[k] = (DoubleDouble){0, 0};
        factor->ends[k] = factor->starts[k];
        double diagonal = upper.values[upper.starts[k]];
        DoubleDouble pivot = {diagonal, 0};
        for (int place = scatter_row(factor, upper, k); place < factor->size; place++) {
            int j = factor->reach[place];
            DoubleDouble entry = factor->work[j],
                         multiplier = times(entry, factor->inverse_pivots[j]);
            factor->work[j] = (DoubleDouble){0, 0};
            subtract_column(factor, j, entry);
            pivot = minus(pivot, times(multiplier, entry));
            factor->indices[factor->ends[j]] = k;
            factor->values[factor->ends[j]++] = multiplier;
        }
        if (!(pivot.high * diagonal > 0) ||
            (k % ROWS_PER_WATCH == 0 && watch_stopped(watch, "solving"))) {
            return false;
        }
        factor->inverse_pivots[k] = inverse(pivot);
    }
    return true;
}

void double_double_solve(DoubleDoubleLdl *factor, double *vector)
{
    DoubleDouble *work = factor->work;
    for (int j = 0; j < factor->size; j++) {
        work[j] = (DoubleDouble){vector[j], 0};
    }
    for (int j = 0; j < factor->size; j++) {
        subtract_column(factor, j, work[j]);
    }
    for (int j = factor->size - 1; j >= 0; j--) {
        DoubleDouble sum = times(work[j], factor->inverse_pivots[j]);
        for (int p = factor->starts[j]; p < factor->ends[j]; p++) {
            sum = minus(sum, times(factor->values[p], work[factor->indices[p]]));
        }
        work[j] = sum;
        vector[j] = sum.high + sum.low;
    }
}
