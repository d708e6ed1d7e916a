/* A noisy-channel model, as in spelling correction. That v is a slip for an intended u has the
 * likelihood ratio
 *
 *     P(u) · P(v typed | u meant) / P(v).
 *
 * P is a mixture over the groups of siblings. In a group, a value repeats a sibling's, or with the
 * Good-Turing probability is new; then it comes from a kernel density on the logarithms. */
#include "diagnose/cause/likelihood.h"

#include "base/text/number.h"

#include <math.h>

/* Values this near in the logarithm count as one, which turns densities into probabilities. */
static const double RESOLUTION = 0.01;
static const double LEAST_BANDWIDTH = 0.15, LONE_BANDWIDTH = 0.7, SLIP_BANDWIDTH = 1.5;
/* Numbers in general: many are 0 or ±1, and the rest spread widely around 10. */
static const double ZERO_SHARE = 0.25, UNIT_SHARE = 0.15, NEGATIVE_SHARE = 0.25;
static const double GENERAL_CENTRE = 2.3, GENERAL_BANDWIDTH = 3.5;
/* Added to the count of values seen once, so that a new value is never impossible. */
static const double NOVELTY_PRIOR = 0.2;
static const double KINSHIP_WEIGHTS[] = {
    [SAME_AXIS] = 1, [SAME_FAMILY] = 0.1, [SAME_SHAPE] = 0.3, [SAME_ROW] = 0.2};

/* P(v typed | u meant), with u = factor · v. */
static const struct {
    double factor, chance;
} SCALINGS[] = {{-1, 0.1},   {10, 0.08},   {0.1, 0.08}, {1e3, 0.08}, {1e-3, 0.08},
                {100, 0.03}, {0.01, 0.03}, {1e6, 0.01}, {1e-6, 0.01}};
static const double ZERO_CHANCE = 0.1, SENSE_CHANCE = 0.1, OTHER_CHANCE = 0.2;

/* Student's t with three degrees of freedom, whose tails forgive an odd sibling. */
static double kernel(double distance, double bandwidth)
{
    double tail = 1 + distance * distance / (3 * bandwidth * bandwidth);
    return RESOLUTION * 2 / (M_PI * sqrt(3) * bandwidth * tail * tail);
}

static double general_spread(double value)
{
    return (1 - ZERO_SHARE - 2 * UNIT_SHARE) * (value < 0 ? NEGATIVE_SHARE : 1 - NEGATIVE_SHARE) *
           kernel(log(fabs(value)) - GENERAL_CENTRE, GENERAL_BANDWIDTH);
}

static double general_likelihood(double value)
{
    return value == 0 ? ZERO_SHARE : fabs(value) == 1 ? UNIT_SHARE : general_spread(value);
}

/* Equal, but for the rounding of a product. */
static bool same_value(double first, double second)
{
    return fabs(first - second) <= 1e-9 * fabs(second);
}

static GroupDensity group_density(const SiblingGroup *group)
{
    GroupDensity density = {0};
    double total = 0;
    for (int k = 0; k < group->count; k++) {
        density.logarithms[k] = group->items[k].value != 0 ? log(fabs(group->items[k].value)) : 0;
        total += density.shares[k] = 1.0 / (4 + k); /* nearer siblings count for more */
    }
    double singletons = 0, distinct = 0, agreement = 0, gaps = 0, gap_count = 0;
    for (int k = 0; k < group->count; k++) {
        double value = group->items[k].value;
        int repeats = 0;
        double gap = INFINITY;
        for (int m = 0; m < group->count; m++) {
            if (same_value(group->items[m].value, value)) {
                repeats++;
            } else if (value != 0 && group->items[m].value != 0) {
                gap = fmin(gap, fabs(density.logarithms[m] - density.logarithms[k]));
            }
        }
        density.shares[k] /= total;
        singletons += repeats == 1;
        distinct += 1.0 / repeats;
        agreement += (repeats - 1.0) / (group->count * group->count);
        gaps += isfinite(gap) ? fmin(gap, LONE_BANDWIDTH) / repeats : 0;
        gap_count += isfinite(gap) ? 1.0 / repeats : 0;
    }
    density.novelty = (singletons + NOVELTY_PRIOR) / (group->count + 1 + NOVELTY_PRIOR);
    density.stray = 1 / (distinct + 2);
    density.bandwidth = fmax(LEAST_BANDWIDTH, (2 * gaps + LONE_BANDWIDTH) / (gap_count + 1));
    /* A group counts for more the better its members predict each other. */
    density.weight = KINSHIP_WEIGHTS[group->kinship] * group->count / (group->count + 1.0) *
                     sqrt(agreement + density.novelty * kernel(0, density.bandwidth));
    return density;
}

Density density_of(Siblings siblings)
{
    Density density = {.siblings = siblings};
    double total = 0;
    for (int g = 0; g < siblings.count; g++) {
        density.groups[g] = group_density(&siblings.groups[g]);
        total += density.groups[g].weight;
    }
    for (int g = 0; g < siblings.count; g++) {
        density.groups[g].weight /= total;
    }
    return density;
}

/* `general` is the value's likelihood with no siblings. */
static double group_likelihood(const Density *density, int g, double value, double general)
{
    const SiblingGroup *group = &density->siblings.groups[g];
    const GroupDensity *own = &density->groups[g];
    double logarithm = value != 0 ? log(fabs(value)) : 0;
    double repeated = 0, near = 0;
    for (int k = 0; k < group->count; k++) {
        double sibling = group->items[k].value;
        repeated += same_value(value, sibling) ? own->shares[k] : 0;
        near += own->shares[k] * (sibling == 0 ? general
                                  : value * sibling > 0
                                      ? kernel(logarithm - own->logarithms[k], own->bandwidth)
                                      : 0);
    }
    return (1 - own->novelty) * repeated +
           own->novelty * ((1 - own->stray) * near + own->stray * general);
}

static double mixture(const Density *density, double value, double general)
{
    double total = density->siblings.count == 0 ? general : 0;
    for (int g = 0; g < density->siblings.count; g++) {
        total += density->groups[g].weight * group_likelihood(density, g, value, general);
    }
    return total;
}

double likelihood(const Density *density, double value)
{
    return mixture(density, value, general_likelihood(value));
}

/* That 1 is a common number is no reason to think that a 1000 was meant to be 1. */
static double likelihood_as_meant(const Density *density, double value)
{
    return mixture(density, value, value != 0 ? general_spread(value) : 0);
}

/* The share of the siblings whose values lie in a range, and are neither 0 nor `value`. */
static double share_within(const Density *density, double value, double lowest, double highest)
{
    double share = 0;
    for (int g = 0; g < density->siblings.count; g++) {
        for (int k = 0; k < density->siblings.groups[g].count; k++) {
            double sibling = density->siblings.groups[g].items[k].value;
            bool within = sibling >= lowest && sibling <= highest && !same_value(sibling, value);
            share += within ? density->groups[g].weight * density->groups[g].shares[k] : 0;
        }
    }
    return share;
}

/* P(v typed | u meant) for a slip of no particular kind. */
static double other_slip_chance(double value, double meant)
{
    return OTHER_CHANCE *
           (value * meant > 0 ? kernel(log(value / meant), SLIP_BANDWIDTH) : general_spread(value));
}

double scaling_chance(double factor)
{
    int k = 0;
    while (k + 1 < LENGTH(SCALINGS) && SCALINGS[k].factor != factor) {
        k++;
    }
    return SCALINGS[k].chance;
}

double guess_evidence(const Density *density, Guess guess, double value)
{
    double slipped =
        guess.slip == SLT_SLIP_SENSE ? SENSE_CHANCE * likelihood(density, guess.to)
        : guess.slip == SLT_SLIP_ZERO
            ? ZERO_CHANCE * share_within(density, 0, -INFINITY, INFINITY)
            : scaling_chance(guess.factor) * likelihood_as_meant(density, value * guess.factor);
    return log(slipped / likelihood(density, value));
}

double evidence_of_any_slip(const Density *density, double value)
{
    return log(other_slip_chance(1, 1) / likelihood(density, value));
}

/* The likeliest of the siblings' values in a range, other than `value`; its index is -1 if none. */
static slt_sibling likeliest_sibling(const Density *density, double value, double lowest,
                                     double highest)
{
    slt_sibling best = {-1, NAN};
    double most = 0;
    for (int g = 0; g < density->siblings.count; g++) {
        const SiblingGroup *group = &density->siblings.groups[g];
        for (int k = 0; k < group->count; k++) {
            slt_sibling sibling = group->items[k];
            if (sibling.value < lowest || sibling.value > highest || sibling.value == best.value ||
                same_value(sibling.value, value)) {
                continue;
            }
            double own = likelihood_as_meant(density, sibling.value);
            if (own > most) {
                most = own;
                best =
                    (slt_sibling){group->kinship == SAME_ROW ? -1 : sibling.index, sibling.value};
            }
        }
    }
    return best;
}

/* Takes the likeliest sibling's value, and in case that falls short, likely ones further out. */
static void guess_from_siblings(const Density *density, double value, double lowest, double highest,
                                Guesses *guesses)
{
    enum { TRIES = 3 };
    for (int k = 0; k < TRIES; k++) {
        slt_sibling sibling = likeliest_sibling(density, value, lowest, highest);
        if (isnan(sibling.value)) {
            return;
        }
        double slipped = share_within(density, value, lowest, highest) *
                         (value == 0 ? ZERO_CHANCE : other_slip_chance(value, sibling.value));
        guesses->items[guesses->count++] =
            (Guess){value == 0 ? SLT_SLIP_ZERO : SLT_SLIP_OUTLIER, sibling.value, NAN,
                    sibling.index, log(slipped / likelihood(density, value))};
        if (sibling.value > value) {
            lowest = nextafter(sibling.value, INFINITY);
        } else {
            highest = nextafter(sibling.value, -INFINITY);
        }
    }
}

Guesses guess_values(const Density *density, slt_part what, double value, double lowest,
                     double highest)
{
    Guesses guesses = {0};
    for (int sense = -1; what == SLT_PART_SENSE && sense <= 1; sense += 2) {
        Guess guess = {SLT_SLIP_SENSE, sense, NAN, -1, 0};
        guess.evidence = guess_evidence(density, guess, value);
        if (sense >= lowest && sense <= highest) {
            guesses.items[guesses.count++] = guess;
        }
    }
    if (what == SLT_PART_SENSE) {
        return guesses;
    }
    for (int k = 0; value != 0 && k < LENGTH(SCALINGS); k++) {
        double factor = SCALINGS[k].factor;
        Guess guess = {factor < 0 ? SLT_SLIP_SIGN : SLT_SLIP_FACTOR, scaled_value(value, factor),
                       factor, -1, 0};
        if (isfinite(guess.to) && guess.to >= lowest && guess.to <= highest) {
            guess.evidence = guess_evidence(density, guess, value);
            guesses.items[guesses.count++] = guess;
        }
    }
    guess_from_siblings(density, value, lowest, highest, &guesses);
    return guesses;
}

double scaled_value(double value, double factor)
{
    double product = value * factor;
    return shortest_between(product * (1 - 1e-15), product * (1 + 1e-15)).value;
}

const SiblingGroup *most_telling_group(const Density *density, double from, double to)
{
    const SiblingGroup *best = NULL;
    double most = 0;
    for (int g = 0; g < density->siblings.count; g++) {
        double odds = density->groups[g].weight *
                      group_likelihood(density, g, to, general_likelihood(to)) /
                      group_likelihood(density, g, from, general_likelihood(from));
        /* A reader follows an axis more easily than the family's nearest members. */
        bool plainer = density->siblings.groups[g].kinship != SAME_FAMILY || most < 1;
        if (!best || (odds > most && plainer)) {
            best = &density->siblings.groups[g];
            most = odds;
        }
    }
    return best;
}
