/* The level method (C. Lemaréchal, A. Nemirovskii and Yu. Nesterov, "New variants of bundle
 * methods", 1995). Kelley's linear program gives a lower bound ξ1, and with it the gap
 * Δ = min over X of max(f - ξ1, φ). The next point is the solution of
 *
 *     minimise ‖x - x_k‖²  subject to  f's cuts <= ξ1 + λ·Δ,  φ's cuts <= 0,  x in M.
 *
 * Its assumptions are Kelley's. */
#include "method/textbook/textbook.h"

#include <math.h>

static const double LAMBDA = 0.5;

static Sample *level_step(Textbook *book, Pool *scratch, slt_step *step, Watch *watch)
{
    Trial lowest = kelley_solve(book, scratch, step, watch);
    if (lowest.outcome != OUTCOME_OPTIMAL) {
        return NULL;
    }
    if (step->events & SLT_EVENT_VIOLATION_ONLY) {
        return point_set_sample(book->points, scratch, step, lowest.x);
    }
    step->level = lowest.xi1 + LAMBDA * fmax(kelley_gap(book, lowest.xi1), 0);
    Subproblem projection = {
        .bundle = book->points->bundle,
        .centre = history_x(book->run, step->centre),
        .level = &step->level,
        .penalty = INFINITY,
        .weight = 1,
    };
    Trial nearest = solve_with_all_cuts(scratch, projection, watch);
    if (nearest.outcome != OUTCOME_OPTIMAL) {
        /* Rounding has emptied the level set, in which Kelley's point must lie. */
        return point_set_sample(book->points, scratch, step, lowest.x);
    }
    trial_keep_multipliers(&nearest, book->points->bundle, false);
    step_note_trial(step, book->points->bundle, &nearest, SLT_OF_STEP);
    return point_set_sample(book->points, scratch, step, nearest.x);
}

const TextbookMethod LEVEL = {level_step, .from_outside = true, .unaided_steps = 200};
