/* The basis, and the values and reduced costs that it determines. */
#include "solver/simplex/state.h"

#include <math.h>
#include <string.h>

/* A scaled bound beyond this most likely stands for "no limit". */
static const double FAR_BOUND = 1e9;
/* A basis with a smaller pivot counts as singular; one from another program does so sooner. */
static const double LEAST_PIVOT = 1e-11, LEAST_CHOSEN_PIVOT = 1e-7;
/* A value this far below the largest correction is made of the corrections' rounding alone. */
static const double CORRECTION_NOISE = 1e-9;
/* What it costs to compute the values and reduced costs afresh, for each variable and entry. */
static const double RECOMPUTING_WORK = 3;

bool is_near(double bound)
{
    return fabs(bound) < FAR_BOUND;
}

void place_variable(Simplex *simplex, int variable, int moves)
{
    double lower = simplex->lower[variable], upper = simplex->upper[variable];
    if (lower == upper) {
        moves = 0;
    } else if (!(moves == RISES && isfinite(lower)) && !(moves == FALLS && isfinite(upper))) {
        bool far = !is_near(lower) && !is_near(upper) && lower < 0 && upper > 0;
        moves = far ? EITHER_WAY : fabs(lower) <= fabs(upper) ? RISES : FALLS;
    }
    simplex->moves[variable] = (unsigned char)moves;
    simplex->x[variable] = moves == EITHER_WAY ? 0 : moves == FALLS ? upper : lower;
}

void choose_basis(Simplex *simplex, IntList candidates, double least_pivot, bool in_place)
{
    int *before = COPY(simplex->pool, int, simplex->basic, simplex->rows);
    lu_factorise(simplex->lu, candidates, least_pivot);
    for (int i = 0; i < simplex->rows; i++) {
        simplex->positions[before[i]] = NONE;
    }
    for (int i = 0; i < simplex->rows; i++) {
        simplex->positions[simplex->basic[i]] = i;
        simplex->moves[simplex->basic[i]] = 0;
    }
    for (int i = 0; i < simplex->rows; i++) {
        int j = before[i];
        if (simplex->positions[j] == NONE) {
            double x = simplex->x[j];
            place_variable(simplex, j, 0);
            simplex->x[j] = in_place ? x : simplex->x[j];
        }
    }
    pool_release(before);
    simplex->factorised = true;
}

void refactorise(Simplex *simplex, bool in_place)
{
    IntList basis = {simplex->basic, simplex->rows, simplex->rows};
    choose_basis(simplex, basis, LEAST_PIVOT, in_place);
}

void simplex_set_basis(Simplex *simplex, const BasisStatus *basis)
{
    IntList candidates = {0};
    for (int j = 0; j < simplex->size; j++) {
        if (basis[j] == BASIC) {
            PUSH(simplex->pool, candidates, j);
        }
    }
    choose_basis(simplex, candidates, LEAST_CHOSEN_PIVOT, false);
    pool_release(candidates.items);
    for (int j = 0; j < simplex->size; j++) {
        if (simplex->positions[j] == NONE) {
            simplex->moves[j] = basis[j] == AT_LOWER ? RISES : basis[j] == AT_UPPER ? FALLS : 0;
        }
    }
    simplex->dual_weights = false;
    simplex->warm = true;
}

void simplex_get_basis(const Simplex *simplex, BasisStatus *basis)
{
    for (int j = 0; j < simplex->size; j++) {
        int moves = simplex->moves[j];
        /* A fixed variable rests on the side that its reduced cost presses on. */
        bool upper = moves == 0 ? simplex->reduced_costs[j] < 0 : moves == FALLS;
        basis[j] = simplex->positions[j] != NONE ? BASIC
                   : moves == EITHER_WAY         ? NONBASIC
                   : upper                       ? AT_UPPER
                                                 : AT_LOWER;
    }
}

static double entry_count(const Simplex *simplex)
{
    return (double)simplex->size + simplex->matrix.starts[simplex->size];
}

bool factors_are_stale(const Simplex *simplex)
{
    return !simplex->factorised ||
           lu_is_stale(simplex->lu, RECOMPUTING_WORK * entry_count(simplex));
}

/* Solves for all of `spare`, scaled so that nothing is dropped for being small beside 1. Returns
 * the largest entry of the solution. */
static double solve_spare(Simplex *simplex, bool transposed)
{
    SparseVector *vector = &simplex->spare;
    double largest = 0, density = vector->density;
    vector->count = 0;
    for (int i = 0; i < simplex->rows; i++) {
        if (vector->values[i] != 0) {
            vector->indices[vector->count++] = i;
            largest = fabs(vector->values[i]) > largest ? fabs(vector->values[i]) : largest;
        }
    }
    double unit = power_of_two(fmin(largest, 1) * CORRECTION_NOISE);
    for (int k = 0; k < vector->count; k++) {
        vector->values[vector->indices[k]] /= unit;
    }
    (transposed ? lu_solve_transposed : lu_solve)(simplex->lu, vector, false);
    largest = 0;
    for (int k = 0; k < vector->count; k++) {
        double size = fabs(vector->values[vector->indices[k]] *= unit);
        largest = size > largest ? size : largest;
    }
    vector->density = density;
    simplex->work += entry_count(simplex);
    return largest;
}

static double corrected(double value, double correction, double largest_correction)
{
    return fabs(value + correction) <= CORRECTION_NOISE * largest_correction ? 0
                                                                             : value + correction;
}

static long double extended_dot(SparseMatrix matrix, int line, const double *vector)
{
    long double sum = 0;
    for (int p = matrix.starts[line]; p < matrix.starts[line + 1]; p++) {
        sum += (long double)matrix.values[p] * vector[matrix.indices[p]];
    }
    return sum;
}

void compute_values(Simplex *simplex, bool refine)
{
    SparseMatrix matrix = simplex->matrix;
    double *x = simplex->x, *right = simplex->spare.values;
    sparse_vector_clear(&simplex->spare);
    for (int j = 0; j < simplex->size; j++) {
        if (x[j] != 0 && simplex->positions[j] == NONE) {
            for (int p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) {
                right[matrix.indices[p]] -= matrix.values[p] * x[j];
            }
        }
    }
    solve_spare(simplex, false);
    for (int i = 0; i < simplex->rows; i++) {
        x[simplex->basic[i]] = right[i];
    }
    if (!refine) {
        return;
    }
    for (int i = 0, k = simplex->columns; i < simplex->rows; i++, k++) {
        right[i] = (double)(x[k] - extended_dot(simplex->form->matrix, k, x));
        if (simplex->positions[k] != NONE) {
            x[k] -= right[i];
            right[i] = 0;
        }
    }
    double largest = solve_spare(simplex, false);
    for (int i = 0; i < simplex->rows; i++) {
        x[simplex->basic[i]] = corrected(x[simplex->basic[i]], right[i], largest);
    }
}

void compute_reduced_costs(Simplex *simplex, bool refine)
{
    SparseMatrix matrix = simplex->matrix;
    /* The logicals' places hold the duals y until the end. */
    double *right = simplex->spare.values, *y = simplex->reduced_costs + simplex->columns;
    const double *cost = simplex->cost;
    for (int i = 0; i < simplex->rows; i++) {
        right[i] = cost[simplex->basic[i]];
    }
    solve_spare(simplex, true);
    for (int i = 0, k = simplex->columns; i < simplex->rows; i++, k++) {
        y[i] = simplex->positions[k] == NONE ? right[i] : -cost[k];
    }
    if (refine) {
        for (int i = 0; i < simplex->rows; i++) {
            int j = simplex->basic[i];
            right[i] = (double)(cost[j] - extended_dot(matrix, j, y));
        }
        double largest = solve_spare(simplex, true);
        for (int i = 0, k = simplex->columns; i < simplex->rows; i++, k++) {
            y[i] = simplex->positions[k] == NONE ? corrected(y[i], right[i], largest) : y[i];
        }
    }
    for (int j = 0; j < simplex->columns; j++) {
        simplex->reduced_costs[j] =
            simplex->positions[j] == NONE ? cost[j] - sparse_dot(matrix, j, y) : 0;
    }
    for (int k = simplex->columns; k < simplex->size; k++) {
        simplex->reduced_costs[k] += cost[k];
    }
}
