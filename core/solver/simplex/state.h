/* What the primal and dual simplex methods and crossover share. They work on the standard form
 *
 *     minimise c·x   subject to   [A −I]·x = 0,   lower <= x <= upper,
 *
 * whose variables are the columns and then the rows' values, the logicals. */
#ifndef SOLVER_SIMPLEX_STATE_H
#define SOLVER_SIMPLEX_STATE_H

#include "base/random.h"
#include "linalg/lu.h"
#include "solver/simplex/simplex.h"
#include "solver/standard_form.h"

enum { NONE = -1 };

/* The ways in which a variable can move. A basic one has neither, and nor has a fixed one. */
enum { RISES = 1, FALLS = 2, EITHER_WAY = RISES | FALLS };

/* How a run of pivots ended. */
typedef enum PivotResult {
    PIVOTS_GO_ON,
    PIVOTS_FINISHED, /* at an optimum for the working costs and bounds */
    PIVOTS_RAY, /* of `ray_variable`: a Farkas ray in the dual method, unbounded in the primal */
    PIVOTS_STOPPED, /* by a limit, the watch or numerical trouble */
} PivotResult;

/* A variable that limits the step in a ratio test. */
typedef struct Breakpoint {
    int index;
    double slack, pivot; /* the step is slack / pivot, with pivot > 0 */
} Breakpoint;

struct Simplex {
    Pool *pool;
    StandardForm *form; /* with the true costs and bounds */
    int columns, rows, size;
    SparseMatrix matrix; /* [A −I] by columns; the form has A by rows */

    double *cost, *lower, *upper; /* the working ones, which may be shifted or perturbed */
    double *x, *reduced_costs;    /* a logical's reduced cost is its row's dual */
    int *basic, *positions;       /* the basis, and each variable's place in it or NONE */
    unsigned char *moves;
    Lu *lu;
    bool factorised; /* the factors belong to the basis */
    bool paused;     /* in the dual method's phase 2, with its shifts in place */
    bool warm;       /* the basis is from an optimum or a ray, of this program or one like it */

    /* Pricing picks the largest violation² / weight: of a bound in the dual method, and of a
     * reduced cost's sign in the primal. All that violate are listed, and some that no longer do.
     */
    double *violations, *weights;
    IntList violators;
    bool *listed;
    int next_priced;
    double pivot_work, priced_at; /* a running mean without pricing, and `work` after the last */
    bool dual_weights;            /* the weights are the dual method's */

    SparseVector column;      /* B⁻¹·a of the entering variable */
    SparseVector inverse_row; /* B⁻ᵀ·e of the leaving one */
    SparseVector row;         /* that times the matrix, on the variables that can move */
    SparseVector spare;
    Breakpoint *breakpoints;

    /* Of the solve at hand. */
    Pool *results;
    SimplexOptions options;
    Watch *watch;
    Random random;
    double tolerance;
    double work, charged; /* in all solves, and the part that the watch has been told of */
    long iterations;
    int stalled; /* degenerate pivots in a row */
    int ray_variable;
    double ray_sign;
};

/* ---- basis.c ---- */

/* Whether a bound is near enough for a variable to rest on it without loss of accuracy. */
bool is_near(double bound);
/* Makes a variable nonbasic, on the bound from which it can move as asked if that is finite. */
void place_variable(Simplex *simplex, int variable, int moves);
/* Takes the basis from the candidates. Those that are left out go to a bound, unless `in_place`. */
void choose_basis(Simplex *simplex, IntList candidates, double least_pivot, bool in_place);
void refactorise(Simplex *simplex, bool in_place);
bool factors_are_stale(const Simplex *simplex);
/* The basic variables from the others, and the reduced costs from the working costs. With `refine`
 * they are then corrected for their residuals, which are summed in extended precision. */
void compute_values(Simplex *simplex, bool refine);
void compute_reduced_costs(Simplex *simplex, bool refine);
/* By how much a variable is above (> 0) or below (< 0) its working bounds, and by how much its
 * reduced cost has the wrong sign. Both are 0 within the tolerance. */
static inline double primal_violation(const Simplex *simplex, int j)
{
    double above = simplex->x[j] - simplex->upper[j], below = simplex->x[j] - simplex->lower[j];
    return above > simplex->tolerance ? above : below < -simplex->tolerance ? below : 0;
}
static inline double dual_violation(const Simplex *simplex, int j)
{
    double cost = simplex->reduced_costs[j];
    int wanted = cost < -simplex->tolerance ? RISES : cost > simplex->tolerance ? FALLS : 0;
    return simplex->moves[j] & wanted ? cost : 0;
}

/* ---- pivot.c ---- */

/* A fixed variable never comes back into the basis, so it is the better one to leave. */
static const double FIXED_PRIORITY = 100;

static inline void set_violation(Simplex *simplex, int j, double violation)
{
    bool fixed = simplex->lower[j] == simplex->upper[j];
    simplex->violations[j] = violation * violation * (fixed ? FIXED_PRIORITY : 1);
    if (violation != 0 && !simplex->listed[j]) {
        simplex->listed[j] = true;
        simplex->violators.items[simplex->violators.count++] = j;
    }
}
/* The variable to pivot on, or NONE. */
int price(Simplex *simplex);
void reset_weights(Simplex *simplex, bool dual);
/* vector += factor · the variable's column */
void add_column(const Simplex *simplex, SparseVector *vector, int variable, double factor);
/* These set `column`, `inverse_row` and, from that, `row`. */
void compute_column(Simplex *simplex, int variable);
void compute_inverse_row(Simplex *simplex, int variable);
void compute_row(Simplex *simplex);
/* Whether `column` and `row` agree on the pivot, as they do while the factors are accurate. */
bool pivot_is_accurate(const Simplex *simplex, int entering, int leaving);
/* Harris's ratio test (1973): the largest pivot among the steps that break no limit by more than
 * the tolerance. NULL if a step of `longest` breaks none. */
const Breakpoint *harris_ratio_test(const Simplex *simplex, int count, double longest);
/* Swaps the variables, after `column` and `inverse_row`. No value changes. */
void exchange(Simplex *simplex, int entering, int leaving, int leaving_moves);
bool must_stop(Simplex *simplex);

/* ---- dual.c ---- */

/* Lists the nonbasic variables whose reduced costs reach 0 as `sign` · row is taken from them. */
int dual_breakpoints(Simplex *simplex, double sign, double least_pivot);
/* reduced costs −= step · row, where the row has 1 for the leaving variable. */
void take_dual_step(Simplex *simplex, int leaving, double step);
/* From any basis. It flips bounds and shifts costs as it needs, and a `cold` one gets a phase 1. */
PivotResult dual_simplex(Simplex *simplex, bool cold);
/* Moves the basic variables by −step · change, and notes their violations. */
void move_basics(Simplex *simplex, const SparseVector *change, double step);
/* Makes the basis dual feasible, by flips and shifts, and sets the violations. */
void prepare_dual_pivots(Simplex *simplex);
/* From a dual feasible basis whose violations are set. */
PivotResult dual_pivots(Simplex *simplex);

/* ---- primal.c ---- */

/* Lists the basic variables that reach a bound as the entering one moves by `sign`. */
int primal_breakpoints(Simplex *simplex, double sign, double least_pivot);
void take_primal_step(Simplex *simplex, int entering, double step);
/* From a primal feasible basis. It shifts bounds as it needs. */
PivotResult primal_simplex(Simplex *simplex);

/* ---- simplex.c ---- */

void begin_solve(Simplex *simplex, SimplexOptions options, Watch *watch);
/* Goes back to the true costs and bounds. */
void remove_shifts(Simplex *simplex);

#endif
