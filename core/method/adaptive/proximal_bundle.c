/* The proximal bundle method (Kiwiel, "Proximity control in bundle methods for convex
 * nondifferentiable minimization", 1990), for a model with an oracle. An oracle is dear and gives
 * no Hessian, so it is called only at a step's end: a serious step if the merit falls, else a null
 * one. */
#include "method/adaptive/state.h"

#include <math.h>

/* The first step is as long as the geometric mean of 1 and the start's norm. */
static double first_reach(const Adaptive *adaptive)
{
    return pow(fmax(1, metric_square(adaptive, adaptive->centre->x)), 0.25);
}

/* Kiwiel's proximity control, from the parabola through the two values and the predicted slope. */
static double weight_factor(Metric *metric, const LineSearch *search)
{
    double ratio = search->predicted > 0 ? search->trial_gain / search->predicted : 1;
    double fitted = 2 * (1 - ratio);
    if (search->trial_length < 1) {
        metric->streak = 0;
        return 1 / search->trial_length;
    }
    if (search->accepted) {
        metric->streak = metric->streak > 0 ? metric->streak + 1 : 1;
        return ratio > 0.5 ? fmax(fitted, 0.1) : metric->streak > 3 ? 0.5 : 1;
    }
    metric->streak = metric->streak < 0 ? metric->streak - 1 : -1;
    if (metric->streak < -3 && ratio < -10) {
        metric->streak = 0;
        return fmin(fitted, 10);
    }
    return 1;
}

static void learn(Adaptive *adaptive, Pool *scratch, const Trial *trial, const LineSearch *search)
{
    (void)scratch, (void)trial;
    secant_review(adaptive, search);
    metric_reweigh(adaptive, search, weight_factor(&adaptive->metric, search),
                   fmax(largest_entry(adaptive->centre->x, adaptive->problem->size), 1));
}

const Variant PROXIMAL_BUNDLE = {
    .stall_steps = 18,
    .stall_steps_per_variable = 2, /* cuts learn one direction a step */
    .margin_cost = 0.3,            /* cuts approach from outside, and need room */
    .zero_precision = 0.2,
    .relaxation = INFINITY,
    .slack_share = 0.25,
    .first_reach = first_reach,
    .refine = secant_refine,
    .learn = learn,
};
