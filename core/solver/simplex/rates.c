/* One-sided shadow prices (Aucamp and Steinberg, 1982). On a cone every basis has the point 0, so
 * the dual method can answer a moved side, and the basis that it ends with is optimal again once
 * the side is back. */
#include "solver/simplex/state.h"

#include "linalg/sum.h"

#include <limits.h>
#include <math.h>

enum { MOST_PIVOTS = 500 };

static void move_sides(Simplex *simplex, int logical, double amount)
{
    simplex->lower[logical] += amount;
    simplex->upper[logical] += amount;
    if (simplex->positions[logical] != NONE) {
        set_violation(simplex, logical, primal_violation(simplex, logical));
        return;
    }
    simplex->x[logical] += amount;
    compute_column(simplex, logical);
    move_basics(simplex, &simplex->column, amount);
}

void simplex_begin_rates(Simplex *simplex, Watch *watch)
{
    begin_solve(simplex, (SimplexOptions){.tolerance = 1e-9}, watch);
    prepare_dual_pivots(simplex);
}

double simplex_side_rate(Simplex *simplex, int row, double direction)
{
    int logical = simplex->columns + row;
    simplex->options.iteration_limit = simplex->iterations + MOST_PIVOTS;
    simplex->stalled = INT_MIN; /* perturbed costs would show in the duals */
    move_sides(simplex, logical, direction);
    PivotResult result = dual_pivots(simplex);
    move_sides(simplex, logical, -direction);
    /* Pivots do not keep an equation's dual up to date, so it comes from the column of that move.
     */
    Sum sum = {0};
    for (int k = 0; simplex->positions[logical] == NONE && k < simplex->column.count; k++) {
        int i = simplex->column.indices[k];
        sum_add(&sum, -simplex->form->cost[simplex->basic[i]] * simplex->column.values[i]);
    }
    double dual = sum_cancels(sum, simplex->tolerance) ? 0 : (double)sum.value;
    return result == PIVOTS_FINISHED
               ? dual * simplex->form->objective_unit / simplex->form->units[logical]
           : result == PIVOTS_RAY ? direction * INFINITY
                                  : NAN;
}
