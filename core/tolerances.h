/* Every number that decides a verdict. A constant that only steers a search stays beside its
 * algorithm, since what the search finds must still pass the tests in certificate/.
 *
 * The size of a sum is the sum of its terms' magnitudes (linalg/sum.h). */
#ifndef TOLERANCES_H
#define TOLERANCES_H

#include <float.h>

/* ---- Points and gaps ---- */

/* The defaults of --feas-tol and --tol. A violation moves the objective, so it is the smaller. */
static const double DEFAULT_FEASIBILITY_TOLERANCE = 1e-7;
static const double DEFAULT_GAP_TOLERANCE = 1e-6;
/* By default a violation must also be this small beside the side and the terms that make it up, and
 * a proof whose excess is a larger share of its terms shows a miss, however small. */
static const double RELATIVE_VIOLATION = 1e-6;
/* What a solver may leave on a variable, as a share of the row that determines it. */
static const double SOLVER_NOISE = 1e-12;
/* By default a point may exceed a small least violation by the first share of it, and the least
 * violation its bound by the second. */
static const double LEAST_VIOLATION_SHARE = 1e-4, LEAST_VIOLATION_GAP = 1e-3;
/* A variable at a bound of 0 counts in the objective's size with this share of its magnitude. */
static const double IDLE_EXTENT = 1e-5;
/* A solver stops inside the default gap, so that its answer survives the check on the model. */
static const double SOLVER_GAP_TOLERANCE = 8e-7;
/* A solver's point is off by a few last places, so a row may miss by this many times its rounding
 * error, DBL_EPSILON · size. Without the cap, a far enough point would satisfy any rows. */
static const double ROUNDING_ALLOWANCE = 4;
static const double ROUNDING_ALLOWANCE_CAP = 1e-5;
/* A point that misses a hard side by δ can seem to satisfy a soft one by many times δ. It shows
 * that the Slater condition holds only if its margin is this many times δ. */
static const double SLATER_MARGIN_RATIO = 1e3;
/* The share of the gap by which a least violating point's violation may exceed the least. */
static const double LEAST_VIOLATION_SLACK = 0.1;

/* Where an integer optimum is near 0, a bound this share of the cost below it still closes the gap.
 */
static const double SMALLEST_INTEGER_GAP = 1e-9;

/* ---- Does Σ y·a cancel? Shares of the sum's size, in rising order ---- */

/* What rounding the data and the multipliers to doubles can leave. A proof of infeasibility that
 * leaves more on a variable with no bound is checked again in rationals. */
static const double ROUNDING_RESIDUAL = 1e-14;
/* The sum of a Farkas ray's sides must exceed this, which rounding cannot explain. */
static const double SURE_EXCESS = 1e-13;
/* What exact multipliers leave once they are rounded and stated, in a sum of thousands. */
static const double STATED_RESIDUAL = 1e-12;
/* The most that a proof may leave where no bound takes it up, and that a slope along a ray may
 * have the wrong sign by. The proof is exact for coefficients that differ by this share. */
static const double CANCELLATION_TOLERANCE = 1e-11;
/* A solver's answer may leave this much, since multiplier clean-up often removes it. */
static const double SOLVER_RESIDUAL = 1e-9;
/* A candidate IIS may leave this much, since its multipliers are found again in rationals. */
static const double CANDIDATE_RESIDUAL = 1e-6;

/* The check in rationals costs too much for a proof with more rows than this. */
enum { MOST_RECHECKED_MEMBERS = 200 };
/* The objective's cuts are rescaled to a total multiplier of 1, if they are this near it. */
static const double MULTIPLIER_TOTAL_TOLERANCE = 1e-4;

/* ---- Convexity ---- */

/* Coefficients that should cancel, or be in proportion, do so to this share of their size. */
static const double COEFFICIENT_TOLERANCE = 1e-13;
/* Rounding in a sum of exponents such as 1/3 + 1/3 + 1/3. */
static const double EXPONENT_TOLERANCE = 1e-12;
/* How far below 0 an eigenvalue of a matrix with a unit diagonal may be, for its convexity to be
 * proved, and to be assumed. */
static const double SEMIDEFINITE_TOLERANCE = 1e-10;
static const double NEARLY_SEMIDEFINITE_TOLERANCE = 1e-6;
/* The pieces of an `if` meet, and their slopes agree, to this share. */
static const double BREAKPOINT_TOLERANCE = 1e-12;
/* A quadratic's coefficients count as rounded data if it has this many variables, most of them have
 * this many digits, and no diagonal entry need move by more than this share of the largest. */
enum { FEWEST_ROUNDED_VARIABLES = 3, FEWEST_ROUNDED_DIGITS = 2 };
static const double LARGEST_ROUNDING_SHIFT = 1e-2;
/* A witness must beat the bound on rounding by this factor, and this share of its values: the bound
 * is of first order, and sees only one side of a kink. */
static const double WITNESS_ROUNDINGS = 1e3;
static const double WITNESS_EXCESS = 1e-9;

/* ---- How near a stated number must be to the one that `verify` works out ---- */

/* The same sums, perhaps by another release or another maths library. */
static const double VALUE_AGREEMENT = 1e-9;
/* A share of the objective's size, for an answer that was stored under the absolute gap. */
static const double RELEASED_GAP_TOLERANCE = 1e-3;
/* Duals may hold tiny entries that the proof leaves out. */
static const double DUAL_AGREEMENT = 1e-6;
/* A repair's new sides may be rounded outwards to fewer digits than its total was found with. */
static const double REPAIR_AGREEMENT = 1e-5;
/* A nonlinear member's multiplier, against the total of its cuts'. */
static const double CUT_TOTAL_AGREEMENT = 1e-3;
/* A side that is called tight may have a room of this many roots of the feasibility tolerance: that
 * is how far a point can slide along curved sides that touch. */
static const double TIGHT_ROOM = 4;
/* A share of the gap: a bound's rounding depends on the point that it is worked out about. */
static const double BOUND_AGREEMENT = 0.1;

#endif
