#include "model/convexity/semidefinite.h"

#include "base/guard.h"
#include "base/hash_table.h"

#include <limits.h>
#include <math.h>
#include <suitesparse/amd.h>
#include <suitesparse/ldl.h>

/* Shifts of the matrix, which is scaled to a unit diagonal. */
static const double ARITHMETIC_SHIFT = 1e-10;
static const double DATA_SHIFT = 1e-6;
static const double MODULUS_SHIFTS[] = {1e-3, 1e-8};
/* Multiplications in one factorisation: a few seconds, or a dense matrix of order 3,000. */
static const double WORK_LIMIT = 1e10;

/* Symmetric, by columns, with each column's diagonal entry first. */
typedef struct Matrix {
    Pool *pool;
    int order;
    IntList variables;
    DoubleList diagonal;   /* before scaling */
    ProductList couplings; /* off the diagonal, between positions, before scaling */
    int *starts, *rows;
    double *entries;
} Matrix;

/* P·A·Pᵀ = L·D·Lᵀ */
typedef struct Factors {
    int *permutation, *inverse, *starts, *parents, *counts, *rows;
    double *entries, *pivots;
    int pivot_count; /* the factorisation ends at a zero pivot */
} Factors;

static int position_of(Matrix *matrix, HashTable *positions, int variable)
{
    int position = hash_find(positions, (uint64_t)variable);
    if (position < 0) {
        position = matrix->order++;
        hash_set(positions, (uint64_t)variable, position);
        PUSH(matrix->pool, matrix->variables, variable);
        PUSH(matrix->pool, matrix->diagonal, 0);
    }
    return position;
}

static Matrix matrix_of(Pool *pool, Form form)
{
    Matrix matrix = {.pool = pool};
    HashTable positions = {.pool = pool};
    for (int k = 0; k < form.count; k++) {
        int i = position_of(&matrix, &positions, form.products[k].first);
        int j = position_of(&matrix, &positions, form.products[k].second);
        double coefficient = form.sign * form.products[k].coefficient;
        if (i == j) {
            // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the position is in the list
            matrix.diagonal.items[i] = coefficient;
        } else {
            PUSH(pool, matrix.couplings, (Product){i, j, coefficient / 2});
        }
    }
    return matrix;
}

/* A position whose diagonal entry is not positive, the lowest first; or -1. */
static int flat_position(const Matrix *matrix)
{
    const double *diagonal = matrix->diagonal.items;
    int lowest = -1;
    for (int i = 0; i < matrix->order; i++) {
        if (diagonal[i] <= 0 && (lowest < 0 || diagonal[i] < diagonal[lowest])) {
            lowest = i;
        }
    }
    return lowest;
}

/* For a positive diagonal. */
static void fill_scaled_columns(Matrix *matrix)
{
    int order = matrix->order;
    int *starts = matrix->starts = NEW(matrix->pool, int, order + 1);
    int *ends = NEW(matrix->pool, int, order);
    for (int k = 0; k < matrix->couplings.count; k++) {
        ends[matrix->couplings.items[k].first]++;
        ends[matrix->couplings.items[k].second]++;
    }
    for (int j = 0; j < order; j++) {
        starts[j + 1] = starts[j] + 1 + ends[j];
        ends[j] = starts[j] + 1;
    }
    matrix->rows = NEW(matrix->pool, int, starts[order]);
    matrix->entries = NEW(matrix->pool, double, starts[order]);
    for (int j = 0; j < order; j++) {
        matrix->rows[starts[j]] = j;
    }
    for (int k = 0; k < matrix->couplings.count; k++) {
        Product coupling = matrix->couplings.items[k];
        double entry = coupling.coefficient / sqrt(matrix->diagonal.items[coupling.first]) /
                       sqrt(matrix->diagonal.items[coupling.second]);
        matrix->rows[ends[coupling.first]] = coupling.second;
        matrix->entries[ends[coupling.first]++] = entry;
        matrix->rows[ends[coupling.second]] = coupling.first;
        matrix->entries[ends[coupling.second]++] = entry;
    }
}

/* False if the factors would be too much work. */
static bool plan_factors(const Matrix *matrix, Factors *factors)
{
    Pool *pool = matrix->pool;
    int order = matrix->order;
    *factors = (Factors){
        .permutation = NEW(pool, int, order),
        .inverse = NEW(pool, int, order),
        .starts = NEW(pool, int, order + 1),
        .parents = NEW(pool, int, order),
        .counts = NEW(pool, int, order),
        .pivots = NEW(pool, double, order),
    };
    double info[AMD_INFO];
    if (amd_order(order, matrix->starts, matrix->rows, factors->permutation, NULL, info) ==
        AMD_OUT_OF_MEMORY) {
        fail_out_of_memory();
    }
    if (info[AMD_NMULTSUBS_LDL] > WORK_LIMIT || info[AMD_LNZ] > INT_MAX / 2.0) {
        return false;
    }
    ldl_symbolic(order, matrix->starts, matrix->rows, factors->starts, factors->parents,
                 factors->counts, NEW(pool, int, order), factors->permutation, factors->inverse);
    factors->rows = NEW(pool, int, factors->starts[order]);
    factors->entries = NEW(pool, double, factors->starts[order]);
    return true;
}

/* Factorises the scaled matrix plus shift · I. Returns the first pivot that is not positive, or -1.
 */
static int factorise(Matrix *matrix, double shift, Factors *factors)
{
    int order = matrix->order;
    for (int j = 0; j < order; j++) {
        matrix->entries[matrix->starts[j]] = 1 + shift;
    }
    int *work = NEW(matrix->pool, int, 2 * (size_t)order);
    factors->pivot_count =
        ldl_numeric(order, matrix->starts, matrix->rows, matrix->entries, factors->starts,
                    factors->parents, factors->counts, factors->rows, factors->entries,
                    factors->pivots, NEW(matrix->pool, double, order), work, work + order,
                    factors->permutation, factors->inverse);
    for (int k = 0; k < order; k++) {
        if (!(factors->pivots[k] > 0)) {
            return k;
        }
    }
    return -1;
}

static bool is_diagonally_dominant(const Matrix *matrix)
{
    double *excess = COPY(matrix->pool, double, matrix->diagonal.items, matrix->order);
    for (int k = 0; k < matrix->couplings.count; k++) {
        Product coupling = matrix->couplings.items[k];
        if ((excess[coupling.first] -= fabs(coupling.coefficient)) < 0 ||
            (excess[coupling.second] -= fabs(coupling.coefficient)) < 0) {
            return false;
        }
    }
    return true;
}

bool form_is_semidefinite(Pool *pool, Form form)
{
    Matrix matrix = matrix_of(pool_new(pool), form);
    bool semidefinite = flat_position(&matrix) < 0;
    if (semidefinite && !is_diagonally_dominant(&matrix)) {
        fill_scaled_columns(&matrix);
        Factors factors;
        semidefinite =
            plan_factors(&matrix, &factors) && factorise(&matrix, ARITHMETIC_SHIFT, &factors) < 0;
    }
    pool_free(matrix.pool);
    return semidefinite;
}

/* From a diagonal entry that is negative, or 0 beside an entry that is not. */
static void flat_direction(Pool *pool, const Matrix *matrix, int flat, TermList *direction)
{
    PUSH(pool, *direction, (Term){matrix->variables.items[flat], 1});
    for (int k = 0; matrix->diagonal.items[flat] == 0 && k < matrix->couplings.count; k++) {
        Product coupling = matrix->couplings.items[k];
        if (coupling.first == flat || coupling.second == flat) {
            int other = coupling.first + coupling.second - flat;
            double curvature = fmax(matrix->diagonal.items[other], fabs(coupling.coefficient));
            PUSH(pool, *direction,
                 (Term){matrix->variables.items[other], -coupling.coefficient / curvature});
            return;
        }
    }
}

/* The v with Lᵀ·v = e_k, for which vᵀ·A·v is pivot k. */
static void pivot_direction(Pool *pool, const Matrix *matrix, const Factors *factors, int pivot,
                            TermList *direction)
{
    double *v = NEW(matrix->pool, double, matrix->order);
    v[pivot] = 1;
    for (int j = pivot; j >= 0; j--) {
        for (int p = factors->starts[j];
             j < pivot && p < factors->starts[j] + factors->counts[j] && factors->rows[p] <= pivot;
             p++) {
            v[j] -= factors->entries[p] * v[factors->rows[p]];
        }
        int position = factors->permutation[j];
        if (v[j] != 0) {
            PUSH(pool, *direction,
                 (Term){matrix->variables.items[position],
                        v[j] / sqrt(matrix->diagonal.items[position])});
        }
    }
}

bool form_is_nearly_semidefinite(Pool *pool, Form form, TermList *direction)
{
    Matrix matrix = matrix_of(pool_new(pool), form);
    int flat = flat_position(&matrix);
    bool semidefinite = flat < 0 && matrix.couplings.count == 0;
    if (flat >= 0) {
        flat_direction(pool, &matrix, flat, direction);
    } else if (!semidefinite) {
        fill_scaled_columns(&matrix);
        Factors factors;
        if (plan_factors(&matrix, &factors)) {
            int pivot = factorise(&matrix, DATA_SHIFT, &factors);
            semidefinite = pivot < 0;
            if (!semidefinite) {
                pivot_direction(pool, &matrix, &factors, pivot, direction);
            }
        }
    }
    pool_free(matrix.pool);
    return semidefinite;
}

/* Raises `shares` to the shift in each independent block that stays definite without it. The blocks
 * are the trees of the elimination forest. */
static void try_shift(Matrix *matrix, double shift, Factors *factors, double *shares)
{
    factorise(matrix, -shift, factors);
    int order = matrix->order;
    bool *spoilt = NEW(matrix->pool, bool, order);
    for (int k = 0; k < order; k++) {
        spoilt[k] = spoilt[k] || k >= factors->pivot_count || !(factors->pivots[k] > 0);
        if (spoilt[k] && factors->parents[k] >= 0) {
            spoilt[factors->parents[k]] = true;
        }
    }
    for (int k = order - 1; k >= 0; k--) {
        spoilt[k] = factors->parents[k] >= 0 ? spoilt[factors->parents[k]] : spoilt[k];
        double *share = &shares[factors->permutation[k]];
        *share = spoilt[k] ? *share : fmax(*share, shift);
    }
}

TermList form_moduli(Pool *pool, Form form)
{
    TermList moduli = {0};
    Matrix matrix = matrix_of(pool_new(pool), form);
    if (flat_position(&matrix) < 0) {
        fill_scaled_columns(&matrix);
        double *shares = NEW(matrix.pool, double, matrix.order); /* of the diagonal */
        Factors factors;
        if (matrix.couplings.count > 0 && plan_factors(&matrix, &factors)) {
            for (int i = 0; i < LENGTH(MODULUS_SHIFTS); i++) {
                try_shift(&matrix, MODULUS_SHIFTS[i], &factors, shares);
            }
        }
        for (int j = 0; j < matrix.order; j++) {
            double share = matrix.starts[j + 1] - matrix.starts[j] == 1 ? 1 : shares[j];
            if (share > 0) {
                PUSH(pool, moduli,
                     (Term){matrix.variables.items[j], share * matrix.diagonal.items[j]});
            }
        }
    }
    pool_free(matrix.pool);
    return moduli;
}
