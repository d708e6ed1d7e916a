/* The logarithmic barrier method (K. R. Frisch, 1955; A. V. Fiacco and G. P. McCormick, "Nonlinear
 * programming: sequential unconstrained minimization techniques", 1968). The next point minimises
 *
 *     f(x) - (1/N)·Σ log(-f_j(x))   over M,
 *
 * and N then grows tenfold. These points form the central path: -1/(N·f_j) is a dual of side j, and
 * with m sides f is within m/N of the optimum. It assumes smooth functions, and a strictly feasible
 * point to start from. */
#include "method/textbook/textbook.h"

#include <math.h>

static Charge logarithm_of_slack(double violation, double penalty)
{
    if (violation >= 0) {
        return (Charge){.value = INFINITY};
    }
    double slack = -violation;
    return (Charge){-log(slack) / penalty, 1 / (penalty * slack), 1 / (penalty * slack * slack)};
}

static Sample *barrier_step(Textbook *book, Pool *scratch, slt_step *step, Watch *watch)
{
    if (book->current->phi < 0) {
        return minimise_with_charges(book, scratch, step, logarithm_of_slack, watch);
    }
    const Sample *inside = textbook_interior(book, watch);
    step->events |= SLT_EVENT_VIOLATION_ONLY;
    step->failed_assumption = inside ? SLT_ASSUMPTIONS_HOLD : SLT_ASSUMES_INTERIOR;
    return inside ? sample_at(scratch, book->run->problem, inside->x) : NULL;
}

const TextbookMethod BARRIER = {barrier_step, .needs_interior = true, .cuts_every_side = true,
                                .unaided_steps = 10};
