/* SuiteSparse's LDL (Davis, 2005) finds the pattern of L, and its values unless they are costly
 * (supernodes.c) or ill-conditioned (double_double.c). */
#include "linalg/ldl.h"

#include "linalg/double_double.h"
#include "linalg/ordering.h"
#include "linalg/supernodes.h"

#include <limits.h>
#include <suitesparse/ldl.h>

/* Multiplications that SuiteSparse's LDL does in some hundredths of a second. */
static const double QUICK_WORK = 2e7;
/* Measured: the work of a multiplication; of an entry of L in a factorisation and in a solve; and
 * of a pivot, in entries. */
static const double MULTIPLICATION_WORK = 0.15, ENTRY_WORK = 5, SOLVE_WORK = 1.5, PIVOT_WORK = 6;
/* The watch is charged for a factorisation and the solves that usually follow. */
enum { USUAL_SOLVES = 6, DOUBLE_DOUBLE_COST = 6 };

struct Ldl {
    Pool *pool;
    SparseMatrix triangle;
    Ordering ordering;
    Elimination elimination;
    int *places; /* of the triangle's entries, in the elimination's matrix */
    double *work;
    int *flags, *pattern; /* SuiteSparse's scratch */

    /* The first of these three that is there holds the factors. */
    DoubleDoubleLdl *double_double;
    Supernodes *supernodes;
    LdlFactors plain;
};

static SparseMatrix permute(Ldl *ldl)
{
    SparseMatrix given = ldl->triangle, upper = {.size = given.size};
    int *ranks = ldl->flags;
    for (int k = 0; k < given.size; k++) {
        ranks[ldl->ordering.order[k]] = k;
    }
    while (sparse_pass(ldl->pool, &upper)) {
        for (int k = 0; k < given.size; k++) {
            sparse_add(&upper, k, k, 0);
        }
        for (int k = 0; k < given.size; k++) {
            for (int p = given.starts[k]; p < given.starts[k + 1]; p++) {
                int other = ranks[given.indices[p]], column = ranks[k] > other ? ranks[k] : other;
                ldl->places[p] = sparse_add(&upper, column, ranks[k] + other - column, 0);
            }
        }
    }
    return upper;
}

Ldl *ldl_new(Pool *pool, SparseMatrix triangle, double most_work, Watch *watch)
{
    int size = triangle.size;
    Ordering ordering = choose_ordering(pool, triangle, watch);
    if (ordering.multiplications > most_work || ordering.entries > INT_MAX ||
        watch_stopped(watch, "solving")) {
        return NULL;
    }
    Ldl *ldl = NEW(pool, Ldl, 1);
    *ldl = (Ldl){
        .pool = pool,
        .triangle = triangle,
        .ordering = ordering,
        .places = NEW(pool, int, triangle.starts[size]),
        .work = NEW(pool, double, size),
        .flags = NEW(pool, int, size),
    };
    Elimination *tree = &ldl->elimination;
    *tree = (Elimination){permute(ldl), NEW(pool, int, size), NEW(pool, int, size + 1)};
    ldl->plain = (LdlFactors){ordering.order, tree->parents, .counts = NEW(pool, int, size)};
    ldl_symbolic(size, tree->upper.starts, tree->upper.indices, tree->starts, tree->parents,
                 ldl->plain.counts, ldl->flags, NULL, NULL);
    return watch_stopped(watch, "solving") ? NULL : ldl;
}

double ldl_work(const Ldl *ldl, int solves)
{
    double size = ldl->ordering.entries + PIVOT_WORK * ldl->triangle.size;
    return MULTIPLICATION_WORK * ldl->ordering.multiplications +
           (ENTRY_WORK + SOLVE_WORK * solves) * size;
}

bool ldl_use_double_double(Ldl *ldl, double most_work)
{
    if (ldl->double_double || ldl->ordering.multiplications > most_work) {
        return false;
    }
    ldl->double_double = double_double_new(ldl->pool, &ldl->elimination);
    return true;
}

static SparseMatrix load_values(Ldl *ldl, const double *diagonal)
{
    SparseMatrix upper = ldl->elimination.upper;
    for (int p = 0; p < ldl->triangle.starts[upper.size]; p++) {
        upper.values[ldl->places[p]] = ldl->triangle.values[p];
    }
    for (int k = 0; k < upper.size; k++) {
        upper.values[upper.starts[k]] = diagonal[ldl->ordering.order[k]];
    }
    return upper;
}

LdlFactors ldl_factors(Ldl *ldl, const double *diagonal)
{
    SparseMatrix upper = load_values(ldl, diagonal);
    LdlFactors *plain = &ldl->plain;
    int size = upper.size, *starts = ldl->elimination.starts;
    if (!plain->pivots) {
        plain->lower = (SparseMatrix){size, starts, NEW(ldl->pool, int, starts[size]),
                                      NEW(ldl->pool, double, starts[size])};
        plain->pivots = NEW(ldl->pool, double, size);
        ldl->pattern = NEW(ldl->pool, int, size);
    }
    plain->pivot_count =
        ldl_numeric(size, upper.starts, upper.indices, upper.values, starts, plain->parents,
                    plain->counts, plain->lower.indices, plain->lower.values, plain->pivots,
                    ldl->work, ldl->pattern, ldl->flags, NULL, NULL);
    return *plain;
}

bool ldl_factorise(Ldl *ldl, const double *diagonal, Watch *watch)
{
    watch_charge(watch,
                 ldl_work(ldl, USUAL_SOLVES) * (ldl->double_double ? DOUBLE_DOUBLE_COST : 1));
    if (ldl->double_double) {
        load_values(ldl, diagonal);
        return double_double_factorise(ldl->double_double, watch);
    }
    if (ldl->ordering.multiplications > QUICK_WORK) {
        if (!ldl->supernodes) {
            ldl->supernodes = supernodes_new(ldl->pool, &ldl->elimination, watch);
        }
        load_values(ldl, diagonal);
        return supernodes_factorise(ldl->supernodes, watch);
    }
    LdlFactors plain = ldl_factors(ldl, diagonal);
    bool sound = plain.pivot_count == plain.lower.size;
    for (int k = 0; sound && k < plain.pivot_count; k++) {
        sound = plain.pivots[k] * diagonal[plain.order[k]] > 0;
    }
    return sound;
}

void ldl_solve(Ldl *ldl, const double *right, double *solution)
{
    int size = ldl->triangle.size;
    SparseMatrix lower = ldl->plain.lower;
    for (int k = 0; k < size; k++) {
        ldl->work[k] = right[ldl->ordering.order[k]];
    }
    if (ldl->double_double) {
        double_double_solve(ldl->double_double, ldl->work);
    } else if (ldl->supernodes) {
        supernodes_solve(ldl->supernodes, ldl->work);
    } else {
        ldl_lsolve(size, ldl->work, lower.starts, lower.indices, lower.values);
        ldl_dsolve(size, ldl->work, ldl->plain.pivots);
        ldl_ltsolve(size, ldl->work, lower.starts, lower.indices, lower.values);
    }
    for (int k = 0; k < size; k++) {
        solution[ldl->ordering.order[k]] = ldl->work[k];
    }
}
