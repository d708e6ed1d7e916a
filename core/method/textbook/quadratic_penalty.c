/* The quadratic penalty method (R. Courant, 1943; A. V. Fiacco and G. P. McCormick, "Nonlinear
 * programming: sequential unconstrained minimization techniques", 1968). The next point minimises
 *
 *     f(x) + N·Σ max(0, f_j(x))²   over M,
 *
 * and N then grows tenfold. The points reach the feasible set only as N -> ∞, and 2N·max(0, f_j)
 * tends to the dual of side j. It assumes smooth functions and a feasible model. */
#include "method/textbook/textbook.h"

static Charge squared_violation(double violation, double penalty)
{
    if (violation <= 0) {
        return (Charge){0};
    }
    return (Charge){penalty * violation * violation, 2 * penalty * violation, 2 * penalty};
}

static Sample *penalty_step(Textbook *book, Pool *scratch, slt_step *step, Watch *watch)
{
    return minimise_with_charges(book, scratch, step, squared_violation, watch);
}

const TextbookMethod QUADRATIC_PENALTY = {penalty_step, .from_outside = true,
                                          .cuts_every_side = true, .unaided_steps = 10};
