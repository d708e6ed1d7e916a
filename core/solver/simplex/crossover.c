/* Crossover (Megiddo, 1991; Bixby and Saltzman, 1994). An interior-point method ends in the middle
 * of the optimal faces. The variables with no reduced cost give a first basis. Then each basic
 * variable's reduced cost is pushed to 0, and each nonbasic variable to a bound, with a pivot where
 * another gets in the way. The point and the duals stay complementary throughout. */
#include "solver/simplex/state.h"

#include <math.h>

/* Any pivot is as good as another here, so small ones are passed over. */
static const double LEAST_BASIS_PIVOT = 1e-3, LEAST_PUSH_PIVOT = 1e-5;
/* A longer column would make the choice of a first basis take quadratic time. A push brings it in.
 */
enum { LONGEST_CANDIDATE = 2000 };
/* A variable this near a bound is on it. */
static const double ON_BOUND = 1e-9;

static void load_point(Simplex *simplex, Solution near)
{
    const StandardForm *form = simplex->form;
    double *y = simplex->reduced_costs + simplex->columns;
    for (int j = 0; j < simplex->columns; j++) {
        simplex->x[j] = near.x[j] / form->units[j];
    }
    for (int i = 0, k = simplex->columns; i < simplex->rows; i++, k++) {
        simplex->x[k] = sparse_dot(form->matrix, k, simplex->x);
        y[i] = near.row_duals[i] * form->units[k] / form->objective_unit;
    }
    for (int j = 0; j < simplex->columns; j++) {
        simplex->reduced_costs[j] = form->cost[j] - sparse_dot(simplex->matrix, j, y);
    }
}

/* The ways in which the variable can move from where it is. */
static int moves_in_place(const Simplex *simplex, int j)
{
    return (simplex->x[j] < simplex->upper[j] ? RISES : 0) |
           (simplex->x[j] > simplex->lower[j] ? FALLS : 0);
}

/* Of a variable's distance from its bound and its reduced cost, the smaller becomes 0. */
static void make_complementary(Simplex *simplex, int j)
{
    double *x = &simplex->x[j], *cost = &simplex->reduced_costs[j];
    double above = *x - simplex->lower[j], below = simplex->upper[j] - *x;
    if (simplex->lower[j] == simplex->upper[j]) {
        *x = simplex->lower[j];
    } else if (above <= below && above <= fmax(*cost, ON_BOUND)) {
        *x = simplex->lower[j];
        *cost = fmax(*cost, 0);
    } else if (below <= fmax(-*cost, ON_BOUND)) {
        *x = simplex->upper[j];
        *cost = fmin(*cost, 0);
    } else {
        *cost = 0;
    }
    *cost = fabs(*cost) > ON_BOUND ? *cost : 0;
}

static void note_moves(Simplex *simplex)
{
    for (int j = 0; j < simplex->size; j++) {
        simplex->moves[j] =
            simplex->positions[j] == NONE ? (unsigned char)moves_in_place(simplex, j) : 0;
    }
}

/* False if the factors are in doubt. */
static bool try_exchange(Simplex *simplex, int entering, int leaving)
{
    simplex->factorised = pivot_is_accurate(simplex, entering, leaving);
    if (simplex->factorised) {
        exchange(simplex, entering, leaving, moves_in_place(simplex, leaving));
    }
    return simplex->factorised;
}

static void push_dual(Simplex *simplex, int j)
{
    double cost = simplex->reduced_costs[j], sign = copysign(1, cost);
    compute_inverse_row(simplex, j);
    compute_row(simplex);
    int count = dual_breakpoints(simplex, sign, LEAST_PUSH_PIVOT);
    const Breakpoint *blocking = harris_ratio_test(simplex, count, fabs(cost));
    if (!blocking) {
        take_dual_step(simplex, j, cost);
        return;
    }
    compute_column(simplex, blocking->index);
    if (try_exchange(simplex, blocking->index, j)) {
        take_dual_step(simplex, j, sign * fmax(blocking->slack, 0) / blocking->pivot);
        simplex->reduced_costs[blocking->index] = 0;
    }
}

/* Towards the bound that is nearer to 0, so that nothing is built or bought that is not needed. */
static void push_primal(Simplex *simplex, int j)
{
    double from = simplex->x[j];
    place_variable(simplex, j, 0);
    double target = simplex->x[j], sign = copysign(1, target - from);
    if (target == from) {
        return;
    }
    simplex->x[j] = from;
    compute_column(simplex, j);
    int count = primal_breakpoints(simplex, sign, LEAST_PUSH_PIVOT);
    const Breakpoint *blocking = harris_ratio_test(simplex, count, fabs(target - from));
    if (!blocking) {
        take_primal_step(simplex, j, target - from);
        simplex->x[j] = target;
        return;
    }
    int leaving = blocking->index;
    bool falls = sign * simplex->column.values[simplex->positions[leaving]] > 0;
    take_primal_step(simplex, j, sign * fmax(blocking->slack, 0) / blocking->pivot);
    simplex->x[leaving] = falls ? simplex->lower[leaving] : simplex->upper[leaving];
    compute_inverse_row(simplex, leaving);
    if (!try_exchange(simplex, j, leaving)) {
        simplex->moves[j] = EITHER_WAY;
    }
}

static bool needs_push(const Simplex *simplex, int j, bool dual)
{
    return dual ? simplex->positions[j] != NONE && simplex->reduced_costs[j] != 0
                : simplex->moves[j] == EITHER_WAY;
}

static bool push_all(Simplex *simplex, bool dual)
{
    /* A push that finds the factors spoilt is made once more, with fresh ones. */
    for (int j = 0, again = NONE; j < simplex->size; j++) {
        if (!needs_push(simplex, j, dual)) {
            continue;
        }
        if (must_stop(simplex)) {
            return false;
        }
        if (factors_are_stale(simplex)) {
            refactorise(simplex, true);
            note_moves(simplex);
        }
        if (needs_push(simplex, j, dual)) {
            (dual ? push_dual : push_primal)(simplex, j);
        }
        if (!simplex->factorised && again != j) {
            again = j--;
        }
    }
    return true;
}

bool simplex_cross_over(Simplex *simplex, Solution near, double work_limit, Watch *watch)
{
    begin_solve(simplex, (SimplexOptions){.work_limit = work_limit, .tolerance = ON_BOUND}, watch);
    remove_shifts(simplex);
    load_point(simplex, near);
    IntList candidates = {0};
    for (int j = 0; j < simplex->size; j++) {
        make_complementary(simplex, j);
        if (moves_in_place(simplex, j) != 0 && simplex->reduced_costs[j] == 0 &&
            sparse_count(simplex->matrix, j) <= LONGEST_CANDIDATE) {
            PUSH(simplex->results, candidates, j);
        }
    }
    choose_basis(simplex, candidates, LEAST_BASIS_PIVOT, true);
    note_moves(simplex);
    reset_weights(simplex, true);
    simplex->warm = true;
    return push_all(simplex, true) && push_all(simplex, false);
}
