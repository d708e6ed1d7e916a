/* A is positive definite if and only if every pivot of A = L·D·Lᵀ is positive. */
#include "model/convexity/semidefinite.h"

#include "base/hash_table.h"
#include "linalg/ldl.h"
#include "tolerances.h"

#include <math.h>

/* Shifts of the matrix, which is scaled to a unit diagonal. */
static const double MODULUS_SHIFTS[] = {1e-3, 1e-8};
/* Multiplications in one factorisation: a few seconds, or a dense matrix of order 3,000. */
static const double WORK_LIMIT = 1e10;

/* The form's symmetric matrix, over the variables that occur in it. */
typedef struct Matrix {
    Pool *pool;
    int order;
    IntList variables;
    DoubleList diagonal;   /* before scaling */
    ProductList couplings; /* off the diagonal, between positions, before scaling */
    Ldl *ldl;
    LdlFactors factors;
} Matrix;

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

static Matrix matrix_of(Pool *pool, QuadraticForm form)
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

/* Scales a matrix with a positive diagonal. False if its factors would be too much work. */
static bool plan_factors(Matrix *matrix)
{
    const double *diagonal = matrix->diagonal.items;
    SparseMatrix triangle = {.size = matrix->order};
    while (sparse_pass(matrix->pool, &triangle)) {
        for (int k = 0; k < matrix->couplings.count; k++) {
            Product entry = matrix->couplings.items[k];
            sparse_add(&triangle, entry.second, entry.first,
                       entry.coefficient / sqrt(diagonal[entry.first]) /
                           sqrt(diagonal[entry.second]));
        }
    }
    matrix->ldl = ldl_new(matrix->pool, triangle, WORK_LIMIT, NULL);
    return matrix->ldl != NULL;
}

/* Factorises the scaled matrix plus shift · I. Returns its first pivot that is not positive, or -1.
 */
static int factorise(Matrix *matrix, double shift)
{
    double *diagonal = NEW(matrix->pool, double, matrix->order);
    for (int j = 0; j < matrix->order; j++) {
        diagonal[j] = 1 + shift;
    }
    matrix->factors = ldl_factors(matrix->ldl, diagonal);
    for (int k = 0; k < matrix->order; k++) {
        if (!(matrix->factors.pivots[k] > 0)) {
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

bool form_is_semidefinite(Pool *pool, QuadraticForm form)
{
    Matrix matrix = matrix_of(pool_new(pool), form);
    bool semidefinite = flat_position(&matrix) < 0;
    if (semidefinite && !is_diagonally_dominant(&matrix)) {
        semidefinite = plan_factors(&matrix) && factorise(&matrix, SEMIDEFINITE_TOLERANCE) < 0;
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
static void pivot_direction(Pool *pool, const Matrix *matrix, int pivot, TermList *direction)
{
    const LdlFactors *factors = &matrix->factors;
    SparseMatrix lower = factors->lower;
    double *v = NEW(matrix->pool, double, matrix->order);
    v[pivot] = 1;
    for (int j = pivot; j >= 0; j--) {
        for (int p = lower.starts[j];
             j < pivot && p < lower.starts[j] + factors->counts[j] && lower.indices[p] <= pivot;
             p++) {
            v[j] -= lower.values[p] * v[lower.indices[p]];
        }
        int position = factors->order[j];
        if (v[j] != 0) {
            PUSH(pool, *direction,
                 (Term){matrix->variables.items[position],
                        v[j] / sqrt(matrix->diagonal.items[position])});
        }
    }
}

bool form_is_nearly_semidefinite(Pool *pool, QuadraticForm form, TermList *direction)
{
    Matrix matrix = matrix_of(pool_new(pool), form);
    int flat = flat_position(&matrix);
    bool semidefinite = flat < 0 && matrix.couplings.count == 0;
    if (flat >= 0) {
        flat_direction(pool, &matrix, flat, direction);
    } else if (!semidefinite && plan_factors(&matrix)) {
        int pivot = factorise(&matrix, NEARLY_SEMIDEFINITE_TOLERANCE);
        semidefinite = pivot < 0;
        if (!semidefinite) {
            pivot_direction(pool, &matrix, pivot, direction);
        }
    }
    pool_free(matrix.pool);
    return semidefinite;
}

/* Raises `shares` to the shift in each independent block that stays definite without it. The blocks
 * are the trees of the elimination forest. */
static void try_shift(Matrix *matrix, double shift, double *shares)
{
    factorise(matrix, -shift);
    const LdlFactors *factors = &matrix->factors;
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
        double *share = &shares[factors->order[k]];
        *share = spoilt[k] ? *share : fmax(*share, shift);
    }
}

TermList form_moduli(Pool *pool, QuadraticForm form)
{
    TermList moduli = {0};
    Matrix matrix = matrix_of(pool_new(pool), form);
    if (flat_position(&matrix) < 0) {
        double *shares = NEW(matrix.pool, double, matrix.order); /* of the diagonal */
        bool *coupled = NEW(matrix.pool, bool, matrix.order);
        for (int k = 0; k < matrix.couplings.count; k++) {
            coupled[matrix.couplings.items[k].first] = true;
            coupled[matrix.couplings.items[k].second] = true;
        }
        if (matrix.couplings.count > 0 && plan_factors(&matrix)) {
            for (int i = 0; i < LENGTH(MODULUS_SHIFTS); i++) {
                try_shift(&matrix, MODULUS_SHIFTS[i], shares);
            }
        }
        for (int j = 0; j < matrix.order; j++) {
            double share = coupled[j] ? shares[j] : 1;
            if (share > 0) {
                PUSH(pool, moduli,
                     (Term){matrix.variables.items[j], share * matrix.diagonal.items[j]});
            }
        }
    }
    pool_free(matrix.pool);
    return moduli;
}
