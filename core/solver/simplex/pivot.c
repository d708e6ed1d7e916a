/* The parts of a pivot that the primal and dual methods share. */
#include "solver/simplex/state.h"

#include <math.h>

/* Partial pricing looks at the next few violators, and at more the more the rest of a pivot costs.
 * That cost is a running mean, in which a factorisation counts as a few pivots. */
static const double LEAST_PRICED = 20, PRICED_PER_WORK = 0.2;
static const double LATEST_WEIGHT = 0.05, COSTLIEST_PIVOT = 4;
/* The relative difference between a pivot's two computations that shows the factors to be spoilt.
 */
static const double PIVOT_DISAGREEMENT = 1e-7;
/* Smaller entries of the tableau's row are left over from cancellation. */
static const double NEGLIGIBLE = 1e-14;
/* Going through A by rows costs about this much more for each entry than by columns. */
enum { SCATTER_COST = 2 };

int price(Simplex *simplex)
{
    IntList *list = &simplex->violators;
    double latest = fmin(simplex->work - simplex->priced_at,
                         COSTLIEST_PIVOT * (simplex->pivot_work + LEAST_PRICED));
    simplex->pivot_work += LATEST_WEIGHT * (latest - simplex->pivot_work);
    int best = NONE, at = simplex->next_priced;
    int wanted = (int)fmin(LEAST_PRICED + PRICED_PER_WORK * simplex->pivot_work, list->count + 1);
    double merit = 0;
    for (int left = list->count; left > 0 && wanted > 0; left--) {
        at = at > 0 && at <= list->count ? at - 1 : list->count - 1;
        int j = list->items[at];
        if (simplex->violations[j] == 0) {
            simplex->listed[j] = false;
            list->items[at] = list->items[--list->count];
            /* The last may have been looked at already, but then it is not met again. */
            continue;
        }
        wanted--;
        simplex->work += 2;
        if (best == NONE || simplex->violations[j] > merit * simplex->weights[j]) {
            merit = simplex->violations[j] / simplex->weights[j];
            best = j;
        }
    }
    simplex->priced_at = simplex->work;
    simplex->next_priced = wanted > 0 ? 0 : at;
    return best == NONE && list->count > 0 ? price(simplex) : best;
}

void reset_weights(Simplex *simplex, bool dual)
{
    for (int j = 0; j < simplex->size; j++) {
        simplex->weights[j] = 1;
    }
    simplex->dual_weights = dual;
}

void add_column(const Simplex *simplex, SparseVector *vector, int variable, double factor)
{
    SparseMatrix matrix = simplex->matrix;
    for (int p = matrix.starts[variable]; p < matrix.starts[variable + 1]; p++) {
        sparse_vector_add(vector, matrix.indices[p], factor * matrix.values[p]);
    }
}

void compute_column(Simplex *simplex, int variable)
{
    sparse_vector_clear(&simplex->column);
    add_column(simplex, &simplex->column, variable, 1);
    lu_solve(simplex->lu, &simplex->column, true);
}

void compute_inverse_row(Simplex *simplex, int variable)
{
    sparse_vector_clear(&simplex->inverse_row);
    sparse_vector_set(&simplex->inverse_row, simplex->positions[variable], 1);
    lu_solve_transposed(simplex->lu, &simplex->inverse_row, true);
}

/* Keeps the entries of variables that can move, among all columns or among those listed. */
static void keep_movable(Simplex *simplex, bool all)
{
    SparseVector *row = &simplex->row;
    int count = all ? simplex->columns : row->count, kept = 0;
    for (int k = 0; k < count; k++) {
        int j = all ? k : row->indices[k];
        double value = row->values[j];
        int keep = (simplex->moves[j] != 0) & (fabs(value) > NEGLIGIBLE);
        row->values[j] = value * keep;
        row->indices[kept] = j;
        kept += keep;
    }
    row->count = kept;
    simplex->work += count;
}

void compute_row(Simplex *simplex)
{
    const SparseVector *inverse = &simplex->inverse_row;
    SparseVector *row = &simplex->row;
    SparseMatrix by_rows = simplex->form->matrix;
    int columns = simplex->columns;
    sparse_vector_clear(row);
    long entries = 0;
    for (int k = 0; k < inverse->count; k++) {
        entries += sparse_count(by_rows, columns + inverse->indices[k]);
    }
    bool dense = entries > columns / SCATTER_COST;
    for (int k = 0; k < inverse->count; k++) {
        int i = inverse->indices[k];
        int first = by_rows.starts[columns + i], end = by_rows.starts[columns + i + 1];
        double factor = inverse->values[i];
        for (int p = first; dense && p < end; p++) {
            row->values[by_rows.indices[p]] += factor * by_rows.values[p];
        }
        for (int p = first; !dense && p < end; p++) {
            sparse_vector_add(row, by_rows.indices[p], factor * by_rows.values[p]);
        }
    }
    keep_movable(simplex, dense);
    for (int k = 0; k < inverse->count; k++) {
        int i = inverse->indices[k];
        if (simplex->moves[columns + i]) {
            sparse_vector_set(row, columns + i, -inverse->values[i]);
        }
    }
    simplex->work += (double)entries + 4.0 * (inverse->count + row->count);
}

bool pivot_is_accurate(const Simplex *simplex, int entering, int leaving)
{
    double pivot = simplex->column.values[simplex->positions[leaving]];
    double error = fabs(pivot - sparse_dot(simplex->matrix, entering, simplex->inverse_row.values));
    /* Fresh factors cannot be bettered, so it is enough that the two are alike. */
    return error < (lu_update_count(simplex->lu) > 0 ? PIVOT_DISAGREEMENT : 0.1) * fabs(pivot);
}

const Breakpoint *harris_ratio_test(const Simplex *simplex, int count, double longest)
{
    const Breakpoint *points = simplex->breakpoints, *best = NULL;
    double limit = longest;
    for (int k = 0; k < count; k++) {
        if (points[k].slack + simplex->tolerance < limit * points[k].pivot) {
            limit = (points[k].slack + simplex->tolerance) / points[k].pivot;
        }
    }
    for (int k = 0; limit < longest && k < count; k++) {
        if (points[k].slack / points[k].pivot <= limit &&
            (!best || points[k].pivot > best->pivot)) {
            best = &points[k];
        }
    }
    return best;
}

void exchange(Simplex *simplex, int entering, int leaving, int leaving_moves)
{
    int position = simplex->positions[leaving];
    lu_update(simplex->lu, position, entering, simplex->column.values[position]);
    simplex->positions[entering] = position;
    simplex->positions[leaving] = NONE;
    simplex->moves[entering] = 0;
    simplex->moves[leaving] =
        simplex->lower[leaving] == simplex->upper[leaving] ? 0 : (unsigned char)leaving_moves;
    simplex->iterations++;
}

bool must_stop(Simplex *simplex)
{
    const SimplexOptions *options = &simplex->options;
    watch_charge(simplex->watch, simplex->work - simplex->charged);
    simplex->charged = simplex->work;
    return simplex->iterations >= options->iteration_limit ||
           (options->work_limit > 0 && simplex->work > options->work_limit) ||
           watch_stopped(simplex->watch, "solving");
}
