/* The line search on the merit: Armijo's test, backtracking by quadratic interpolation, and
 * doubling while the merit still falls. */
#include "method/adaptive/state.h"

#include <math.h>

/* The share of the predicted gain that moves the centre. */
static const double ARMIJO_SHARE = 0.01;
/* A quadratic gives half the gain that its tangent predicts; more than this shows a flatter one. */
static const double FLATTER = 0.58;
/* Below this share of the precision the merit cannot judge a step, and the model is trusted. */
static const double NEGLIGIBLE_SHARE = 1e-3;
enum { MOST_SHORTENINGS = 20, MOST_DOUBLINGS = 12 };

static double negligible_gain(const Adaptive *adaptive)
{
    return merit_noise(adaptive) + NEGLIGIBLE_SHARE * merit_precision(adaptive);
}

void search_further(const Adaptive *adaptive, Pool *scratch, const double *step, LineSearch *search)
{
    const Problem *problem = adaptive->problem;
    double start = merit_value(adaptive, adaptive->centre);
    double outside = fmax(search->accepted->outside, NEGLIGIBLE_SHARE * problem->tolerance);
    /* The penalties may be too small beyond the step, so the violation must not grow. */
    double violation = fmax(search->accepted->phi, adaptive->merit.floor);
    for (int i = 0; i < MOST_DOUBLINGS; i++) {
        Sample *sample =
            sample_along(scratch, problem, adaptive->centre->x, step, 2 * search->length);
        double gain = start - merit_value(adaptive, sample);
        if (!(gain > search->gain + negligible_gain(adaptive)) || sample->outside > outside ||
            (adaptive->phase == PHASE_OBJECTIVE && sample->phi > violation)) {
            sample_free(sample);
            return;
        }
        if (search->accepted != search->trial) {
            sample_free(search->accepted);
        }
        search->accepted = sample;
        search->gain = gain;
        search->length *= 2;
    }
}

static void search_back(const Adaptive *adaptive, Pool *scratch, const double *step,
                        LineSearch *search)
{
    double start = merit_value(adaptive, adaptive->centre), gain = search->trial_gain;
    for (int i = 0;
         i < MOST_SHORTENINGS && search->length * search->predicted > negligible_gain(adaptive);
         i++) {
        /* The lowest point of the parabola with the predicted slope, within bounds. */
        double expected = search->length * search->predicted;
        search->length *= fmin(fmax(0.5 * expected / (expected - gain), 0.1), 0.5);
        Sample *sample =
            sample_along(scratch, adaptive->problem, adaptive->centre->x, step, search->length);
        gain = start - merit_value(adaptive, sample);
        if (gain >= ARMIJO_SHARE * search->length * search->predicted) {
            search->accepted = sample;
            search->gain = gain;
            return;
        }
        if (sample->defined) {
            sample_free(search->rejected == search->trial ? NULL : search->rejected);
            search->rejected = sample;
        }
    }
}

LineSearch search_line(const Adaptive *adaptive, Pool *scratch, const Trial *trial)
{
    LineSearch search = {0};
    double start = merit_value(adaptive, adaptive->centre);
    search.predicted =
        fmax(start - (adaptive->phase == PHASE_OBJECTIVE ? trial->xi1 : trial->xi2), 0);
    search.trial = sample_stepping_back(scratch, adaptive->problem, adaptive->centre->x, trial->x,
                                        &search.trial_length);
    search.length = search.trial_length;
    search.trial_gain = start - merit_value(adaptive, search.trial);
    double expected = search.length * search.predicted;
    bool cheap = adaptive->variant->searches_lines;
    if (search.trial_gain >= (expected > negligible_gain(adaptive) ? ARMIJO_SHARE * expected
                                                                   : -negligible_gain(adaptive))) {
        search.accepted = search.trial;
        search.gain = search.trial_gain;
        if (cheap && search.length == 1 && expected > negligible_gain(adaptive) &&
            search.gain > FLATTER * expected) {
            search_further(adaptive, scratch, trial->step, &search);
        }
    } else if (search.trial->defined) {
        search.rejected = search.trial;
        if (cheap) {
            search_back(adaptive, scratch, trial->step, &search);
        }
    }
    return search;
}

Sample *search_inward(const Adaptive *adaptive, Pool *scratch)
{
    const Problem *problem = adaptive->problem;
    const Sample *centre = adaptive->centre, *inside = adaptive->least;
    if (centre->phi <= 0 || inside->phi >= 0) {
        return NULL;
    }
    double length = 0;
    for (int g = 1; g < problem->functions.count; g++) {
        double excess = centre->values[g] + 2 * centre->noises[g];
        if (excess > 0) {
            length = fmax(length, excess / (centre->values[g] - inside->values[g]));
        }
    }
    double *way = NEW(scratch, double, problem->size);
    for (int j = 0; j < problem->size; j++) {
        way[j] = inside->x[j] - centre->x[j];
    }
    Sample *sample = length < 1 ? sample_along(scratch, problem, centre->x, way, length) : NULL;
    return sample && sample->defined ? sample : NULL;
}
