/* Searches along a line. An expression is cheap beside a subproblem, so the step is shortened or
 * lengthened at will; an oracle is not, and is called only at the step's end. */
#include "method/adaptive/state.h"

#include <math.h>

/* The share of the predicted gain that moves the centre. */
static const double ENOUGH_GAIN = 0.01;
/* A quadratic gives half the gain that its tangent predicts; more than this shows a flatter one. */
static const double FLATTER = 0.58;
/* Below this share of the precision the merit cannot judge a step, and the model is trusted. */
static const double TRIFLE = 1e-3;
enum { MOST_SHORTENINGS = 20, MOST_DOUBLINGS = 12 };

static double trifle(const Adaptive *adaptive)
{
    return merit_noise(adaptive) + TRIFLE * merit_precision(adaptive);
}

void search_further(const Adaptive *adaptive, Pool *scratch, const double *step, Search *search)
{
    const Problem *problem = adaptive->problem;
    double start = merit_value(adaptive, adaptive->centre);
    double outside = fmax(search->accepted->outside, TRIFLE * problem->tolerance);
    /* Out there the penalties are mere guesses, so no gain may be bought with violation. */
    double violation = fmax(search->accepted->phi, adaptive->merit.floor);
    for (int i = 0; i < MOST_DOUBLINGS; i++) {
        Sample *sample =
            sample_along(scratch, problem, adaptive->centre->x, step, 2 * search->length);
        double gain = start - merit_value(adaptive, sample);
        if (!(gain > search->gain + trifle(adaptive)) || sample->outside > outside ||
            (adaptive->aim == AIM_OBJECTIVE && sample->phi > violation)) {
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

static void search_back(const Adaptive *adaptive, Pool *scratch, const double *step, Search *search)
{
    double start = merit_value(adaptive, adaptive->centre), gain = search->trial_gain;
    for (int i = 0; i < MOST_SHORTENINGS && search->length * search->predicted > trifle(adaptive);
         i++) {
        /* The lowest point of the parabola with the predicted slope, within bounds. */
        double expected = search->length * search->predicted;
        search->length *= fmin(fmax(0.5 * expected / (expected - gain), 0.1), 0.5);
        Sample *sample =
            sample_along(scratch, adaptive->problem, adaptive->centre->x, step, search->length);
        gain = start - merit_value(adaptive, sample);
        if (gain >= ENOUGH_GAIN * search->length * search->predicted) {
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

Search search_line(const Adaptive *adaptive, Pool *scratch, const Trial *trial)
{
    Search search = {0};
    double start = merit_value(adaptive, adaptive->centre);
    search.predicted = fmax(start - (adaptive->aim == AIM_OBJECTIVE ? trial->xi1 : trial->xi2), 0);
    search.trial = sample_stepping_back(scratch, adaptive->problem, adaptive->centre->x, trial->x,
                                        &search.trial_length);
    search.length = search.trial_length;
    search.trial_gain = start - merit_value(adaptive, search.trial);
    double expected = search.length * search.predicted;
    bool cheap = !adaptive->problem->has_oracle;
    if (search.trial_gain >=
        (expected > trifle(adaptive) ? ENOUGH_GAIN * expected : -trifle(adaptive))) {
        search.accepted = search.trial;
        search.gain = search.trial_gain;
        if (cheap && search.length == 1 && expected > trifle(adaptive) &&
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
    for (int g = 1; g < problem->goals.count; g++) {
        double excess = centre->goals[g] + 2 * centre->noises[g];
        if (excess > 0) {
            length = fmax(length, excess / (centre->goals[g] - inside->goals[g]));
        }
    }
    double *way = NEW(scratch, double, problem->size);
    for (int j = 0; j < problem->size; j++) {
        way[j] = inside->x[j] - centre->x[j];
    }
    Sample *sample = length < 1 ? sample_along(scratch, problem, centre->x, way, length) : NULL;
    return sample && sample->defined ? sample : NULL;
}
