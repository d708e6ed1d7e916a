/* The combined method: V. N. Kuzmenko and V. V. Boyko, "Using of convex programming combination
 * method" (2003), with that paper's equation numbers. Step k adds to X the solution of
 *
 *     (2)  minimise    weight·‖x - centre‖² + ξ1 + N·ξ2
 *          subject to  f's cuts <= ξ1,  φ's cuts <= ξ2,  ξ2 >= -ε,  x in M,
 *
 * with a weight of 1 in the paper. One of two rules then sets the penalty N and the margin ε.
 * Rule 2 may also solve
 *
 *     (5)  minimise ξ2  subject to  φ's cuts <= ξ2,  ξ2 >= -ε,  x in M,  giving x_low and ξ2_low.
 */
#include "method/classic/classic.h"

#include <float.h>
#include <math.h>

/* Where double precision ends: beside N·φ or beside φ, a number of size 1 or ε is lost. */
static const double LARGEST_PENALTY = 1 / DBL_EPSILON, SMALLEST_MARGIN = DBL_EPSILON;

/* Returns the test's outcome, and records the event if it holds. */
static bool test(slt_step *step, bool holds, slt_event event)
{
    step->events |= holds ? event : 0;
    return holds;
}

static void double_penalty(slt_step *step)
{
    if (!test(step, step->penalty >= LARGEST_PENALTY, SLT_EVENT_PENALTY_AT_LIMIT)) {
        step->next_penalty = 2 * step->penalty;
    }
}

/* Rule 1: a strictly feasible point is known. */
static void rule_1(slt_step *step, bool strictly_feasible)
{
    if (xi_exceeds(step->xi2, -step->margin)) {
        double_penalty(step);
    }
    if (strictly_feasible &&
        !test(step, step->margin <= SMALLEST_MARGIN, SLT_EVENT_MARGIN_AT_LIMIT)) {
        step->next_margin = step->margin / 2;
    }
}

/* Rule 2: nothing is known about feasibility. Returns the solution of (5), if it has one. */
static Trial rule_2(PointSet *points, Pool *scratch, slt_step *step, double phi, Watch *watch)
{
    Trial low = {0};
    if (test(step, phi < 0, SLT_EVENT_FIRST_FEASIBLE)) {
        step->next_margin = -phi / 2;
        step->next_rule = 1;
    } else if (xi_exceeds(step->xi2, -step->margin)) {
        low = solve_feasibility(points, scratch, step, watch); /* (5) */
        step->xi2_low = low.outcome == OUTCOME_OPTIMAL ? fmin(low.xi2, step->xi2) : NAN;
        if (test(step, xi_exceeds(step->xi2, step->xi2_low), SLT_EVENT_LOW_BELOW_STEP)) {
            double_penalty(step);
        }
        if (test(step, xi_exceeds(step->xi2_low, -step->margin), SLT_EVENT_LOW_ABOVE_MARGIN)) {
            step->next_margin = fmax(0, -step->xi2_low / 2);
        }
    }
    return low;
}

bool classic_step(PointSet *points, Pool *scratch, slt_step *step, Watch *watch)
{
    Subproblem proximal = {.bundle = points->bundle,
                           .centre = history_x(points->run, step->centre),
                           .weight = step->weight,
                           .penalty = step->penalty,
                           .floor = -step->margin};
    Trial trial = solve_with_all_cuts(scratch, proximal, watch), low = {0}; /* (2) */
    bool solved = trial.outcome == OUTCOME_OPTIMAL;
    if (!solved && watch_stopped(watch, "stepping")) {
        return false;
    }
    step->finished = !solved;
    step->xi1 = solved ? trial.xi1 : NAN;
    step->xi2 = solved ? trial.xi2 : NAN;
    Sample *next = point_set_sample(points, scratch, step, solved ? trial.x : proximal.centre);

    test(step, xi_exceeds(step->xi2, -step->margin), SLT_EVENT_MARGIN_MISSED);
    bool inside =
        test(step, next->phi < 0 && next->worst != NO_FUNCTION, SLT_EVENT_STRICTLY_FEASIBLE);
    if (step->rule == 1) {
        rule_1(step, inside);
    } else {
        low = rule_2(points, scratch, step, next->phi, watch);
    }
    if (low.outcome != OUTCOME_OPTIMAL && watch && watch->stopped) {
        return false;
    }
    bool raised = test(step, step->next_penalty > step->penalty, SLT_EVENT_PENALTY_RAISED);
    test(step, step->next_margin < step->margin, SLT_EVENT_MARGIN_SHRUNK);

    if (solved) {
        trial_keep_multipliers(&trial, points->bundle, true);
        step_note_trial(step, points->bundle, &trial, SLT_OF_STEP);
    }
    step->point = point_set_add(points, step, next, SLT_FROM_STEP);
    if (low.outcome == OUTCOME_OPTIMAL) {
        step_note_trial(step, points->bundle, &low, SLT_OF_LINEAR_PROGRAM);
        Sample *x_low = point_set_sample(points, scratch, step, low.x);
        step->low_point = point_set_add(points, step, x_low, SLT_FROM_LOW);
    }
    bool branched = points->run->steps.items[step->k - 1]->events & SLT_EVENT_BRANCHED;
    classic_choose_centre(points, step, !raised && step->next_margin == step->margin && !branched);
    offer_violation_bound(points, scratch, step, &low);
    offer_objective_bound(points, scratch, step, watch);
    return true;
}
