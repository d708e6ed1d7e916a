/* SuiteSparse's LDL finds the shape of L, and its values unless they are costly or ill-conditioned.
 */
#include "solver/interior/factor.h"

#include "linalg/double_double.h"
#include "linalg/supernodes.h"
#include "solver/interior/ordering.h"

#include <limits.h>
#include <suitesparse/ldl.h>

/* Multiplications that LDL does in some hundredths of a second. */
static const double QUICK_WORK = 2e7;

struct Factor {
    Pool *pool;
    const Form *form;
    Ordering ordering;
    Elimination elimination;
    int *places; /* in the elimination's matrix, of the form's entries */
    double *work;

    /* The first of these three that is there holds the factors. */
    WideFactor *wide;
    Supernodes *supernodes;
    SparseMatrix lower;
    double *pivots;
    int *counts, *flags, *pattern; /* LDL's scratch */
};

static SparseMatrix matrix_new(Pool *pool, int *starts, int size)
{
    return (SparseMatrix){size, starts, NEW(pool, int, starts[size]),
                          NEW(pool, double, starts[size])};
}

static int larger(int first, int second)
{
    return first > second ? first : second;
}

static SparseMatrix permute(Factor *factor)
{
    const Form *form = factor->form;
    int size = form->size, *starts = NEW(factor->pool, int, size + 1);
    int *ranks = factor->flags, *next = factor->counts;
    for (int k = 0; k < size; k++) {
        ranks[factor->ordering.order[k]] = k;
    }
    for (int k = 0; k < size; k++) {
        for (int p = form->starts[k]; p < form->starts[k + 1]; p++) {
            starts[1 + larger(ranks[k], ranks[form->indices[p]])]++;
        }
    }
    for (int k = 0; k < size; k++) {
        starts[k + 1] += starts[k] + 1;
        next[k] = starts[k] + 1;
    }
    SparseMatrix upper = matrix_new(factor->pool, starts, size);
    for (int k = 0; k < size; k++) {
        upper.indices[starts[k]] = k;
        for (int p = form->starts[k]; p < form->starts[k + 1]; p++) {
            int other = ranks[form->indices[p]], column = larger(ranks[k], other);
            factor->places[p] = next[column]++;
            upper.indices[factor->places[p]] = ranks[k] + other - column;
        }
    }
    return upper;
}

Factor *factor_new(Pool *pool, const Form *form, double most_work, Watch *watch)
{
    int size = form->size;
    Ordering ordering = choose_ordering(pool, form, watch);
    if (ordering.multiplications > most_work || ordering.entries > INT_MAX ||
        watch_stopped(watch, "solving")) {
        return NULL;
    }
    Factor *factor = NEW(pool, Factor, 1);
    *factor = (Factor){
        .pool = pool,
        .form = form,
        .ordering = ordering,
        .places = NEW(pool, int, form->starts[size]),
        .work = NEW(pool, double, size),
        .counts = NEW(pool, int, size),
        .flags = NEW(pool, int, size),
    };
    Elimination *shape = &factor->elimination;
    *shape = (Elimination){permute(factor), NEW(pool, int, size), NEW(pool, int, size + 1)};
    ldl_symbolic(size, shape->upper.starts, shape->upper.indices, shape->starts, shape->parents,
                 factor->counts, factor->flags, NULL, NULL);
    if (watch_stopped(watch, "solving")) {
        return NULL;
    }
    if (ordering.multiplications > QUICK_WORK) {
        factor->supernodes = supernodes_new(pool, shape);
    } else {
        factor->lower = matrix_new(pool, shape->starts, size);
        factor->pivots = NEW(pool, double, size);
        factor->pattern = NEW(pool, int, size);
    }
    return factor;
}

bool factor_widen(Factor *factor, double most_work)
{
    if (factor->wide || factor->ordering.multiplications > most_work) {
        return false;
    }
    factor->wide = wide_new(factor->pool, &factor->elimination);
    return true;
}

static bool compute_by_ldl(Factor *factor)
{
    SparseMatrix upper = factor->elimination.upper, lower = factor->lower;
    bool sound = ldl_numeric(upper.size, upper.starts, upper.indices, upper.values, lower.starts,
                             factor->elimination.parents, factor->counts, lower.indices,
                             lower.values, factor->pivots, factor->work, factor->pattern,
                             factor->flags, NULL, NULL) == upper.size;
    for (int k = 0; sound && k < upper.size; k++) {
        sound = factor->pivots[k] * upper.values[upper.starts[k]] > 0;
    }
    return sound;
}

bool factor_compute(Factor *factor, const double *diagonal, Watch *watch)
{
    const Form *form = factor->form;
    SparseMatrix upper = factor->elimination.upper;
    for (int p = 0; p < form->starts[form->size]; p++) {
        upper.values[factor->places[p]] = form->values[p];
    }
    for (int k = 0; k < form->size; k++) {
        upper.values[upper.starts[k]] = diagonal[factor->ordering.order[k]];
    }
    if (factor->wide) {
        return wide_compute(factor->wide, watch);
    }
    return factor->supernodes ? supernodes_compute(factor->supernodes, watch)
                              : compute_by_ldl(factor);
}

void factor_solve(Factor *factor, const double *right, double *solution)
{
    int size = factor->form->size;
    SparseMatrix lower = factor->lower;
    for (int k = 0; k < size; k++) {
        factor->work[k] = right[factor->ordering.order[k]];
    }
    if (factor->wide) {
        wide_solve(factor->wide, factor->work);
    } else if (factor->supernodes) {
        supernodes_solve(factor->supernodes, factor->work);
    } else {
        ldl_lsolve(size, factor->work, lower.starts, lower.indices, lower.values);
        ldl_dsolve(size, factor->work, factor->pivots);
        ldl_ltsolve(size, factor->work, lower.starts, lower.indices, lower.values);
    }
    for (int k = 0; k < size; k++) {
        solution[factor->ordering.order[k]] = factor->work[k];
    }
}
