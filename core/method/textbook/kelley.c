/* Kelley's cutting-plane method (J. E. Kelley, "The cutting-plane method for solving convex
 * programs", 1960). The next point is the solution of the linear program
 *
 *     minimise ξ1  subject to  f's cuts <= ξ1,  φ's cuts <= 0,  x in M.
 *
 * It assumes that M is bounded and that the model is feasible. */
#include "method/textbook/textbook.h"

#include <math.h>

double kelley_gap(const Textbook *book, double lower)
{
    double gap = INFINITY;
    for (int i = 0; i < book->points->values.count; i++) {
        Values point = book->points->values.items[i];
        gap = isnan(point.f) ? gap : fmin(gap, fmax(point.f - lower, point.phi));
    }
    return gap;
}

/* Where M is unbounded the search box stands in for it, and widens once the model is all but solved
 * within it. */
static Trial solve_in_widening_box(Textbook *book, Pool *scratch, slt_step *step, Watch *watch)
{
    static const double ALL_BUT_SOLVED = 1e-3;
    Subproblem program = {
        .bundle = book->points->bundle,
        .centre = history_x(book->run, step->centre),
        .penalty = INFINITY,
    };
    for (;;) {
        Trial trial = solve_in_box(book->points, scratch, program, book->points->radius, watch);
        bool binds = trial.outcome == OUTCOME_OPTIMAL && search_box_binds(book->points, &trial);
        if (!binds || kelley_gap(book, trial.xi1) > ALL_BUT_SOLVED * fmax(1, fabs(trial.xi1))) {
            step->failed_assumption = binds ? SLT_ASSUMES_BOUNDED_SET : SLT_ASSUMPTIONS_HOLD;
            return trial;
        }
        if (!search_box_widen(book->points, step)) {
            step->failed_assumption = SLT_ASSUMES_MINIMUM;
            return (Trial){.outcome = OUTCOME_UNBOUNDED};
        }
    }
}

Trial kelley_solve(Textbook *book, Pool *scratch, slt_step *step, Watch *watch)
{
    Trial trial = solve_in_widening_box(book, scratch, step, watch);
    if (trial.outcome == OUTCOME_INFEASIBLE) {
        /* (5) widens the box, if that is all that was in the way. */
        Trial low = solve_feasibility(book->points, scratch, step, watch);
        if (low.outcome == OUTCOME_OPTIMAL && low.xi2 <= 0) {
            trial = solve_in_widening_box(book, scratch, step, watch);
        }
        if (trial.outcome == OUTCOME_INFEASIBLE && low.outcome == OUTCOME_OPTIMAL) {
            step->events |= SLT_EVENT_VIOLATION_ONLY;
            step->xi2_low = low.xi2;
            offer_violation_bound(book->points, scratch, step, &low);
            trial = low;
        }
    }
    if (trial.outcome == OUTCOME_OPTIMAL) {
        step->xi1 = trial.xi1;
        step->xi2 = trial.xi2;
        trial_keep_multipliers(&trial, book->points->bundle, true);
        step_note_trial(step, book->points->bundle, &trial, SLT_OF_LINEAR_PROGRAM);
    }
    return trial;
}

static Sample *kelley_step(Textbook *book, Pool *scratch, slt_step *step, Watch *watch)
{
    Trial trial = kelley_solve(book, scratch, step, watch);
    return trial.outcome == OUTCOME_OPTIMAL ? point_set_sample(book->points, scratch, step, trial.x)
                                            : NULL;
}

const TextbookMethod KELLEY = {kelley_step, .from_outside = true, .unaided_steps = 200};
