/* The adaptive method's N and ε: the exact l1 penalty function f + Σ N_j·max(0, f_j + ε_j) as the
 * merit, with each N_j set from its side's multiplier. */
#include "method/adaptive/state.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A penalty must exceed its multiplier; one far above it would refuse good Newton steps. */
static const double PENALTY_FACTOR = 1.5;
/* A side with no multiplier keeps this share of a typical one, so that no step ignores it. */
static const double IDLE_PENALTY = 0.02;
/* In the first steps, penalties fall by this factor a step, or at once to this many times what is
 * needed. Later they fall slowly, since a merit that keeps changing lets the steps cycle. */
enum { EARLY_STEPS = 15 };
static const double PENALTY_DECAY = 0.5, PENALTY_SURPLUS = 30, LATE_DECAY = 0.8;
/* The largest margin, relative to its side's size. */
static const double WIDEST_MARGIN = 1e-5;
/* A target lies this many rounding errors from its limit. */
static const double NOISE_ROOM = 4;

static int function_count(const Adaptive *adaptive)
{
    return adaptive->problem->functions.count;
}

void merit_begin(Adaptive *adaptive, double penalty)
{
    adaptive->merit.relaxed = false;
    for (int g = 1; g < function_count(adaptive); g++) {
        adaptive->merit.penalties[g] = penalty / (function_count(adaptive) - 1);
        adaptive->merit.multipliers[g] = 0;
    }
}

static void measure_sizes(Adaptive *adaptive)
{
    const Problem *problem = adaptive->problem;
    const Sample *centre = adaptive->centre;
    TermList terms = {0};
    for (int g = 0; g < function_count(adaptive); g++) {
        const ProblemFunction *function = &problem->functions.items[g];
        terms.count = 0;
        for (int s = function->first_summand; s < function->first_summand + function->summand_count;
             s++) {
            sample_piece_terms(centre->pool, problem, centre, sample_top_piece(problem, centre, s),
                               &terms);
        }
        double size = fmax(terms_length(adaptive, terms.items, terms.count),
                           g == OBJECTIVE ? 0 : fabs(centre->values[g]));
        adaptive->merit.sizes[g] = size > 0 && isfinite(size) ? size : 1;
    }
    pool_release(terms.items);
}

/* Σ multipliers · values, over the soft sides. */
static double weighted_sum(const Adaptive *adaptive, const double *values)
{
    double sum = 0;
    for (int g = 1; g < function_count(adaptive); g++) {
        sum += adaptive->merit.multipliers[g] * values[g];
    }
    return sum;
}

double merit_slope(const Adaptive *adaptive)
{
    int function = adaptive->phase == PHASE_OBJECTIVE ? OBJECTIVE : adaptive->centre->worst;
    double held = weighted_sum(adaptive, adaptive->merit.sizes);
    return adaptive->phase == PHASE_VIOLATION && held > 0 ? held : adaptive->merit.sizes[function];
}

double merit_precision(const Adaptive *adaptive)
{
    const slt_settings *settings = &adaptive->run->info.settings;
    const Sample *centre = adaptive->centre;
    if (adaptive->phase == PHASE_OBJECTIVE) {
        const Evidence *evidence = adaptive->run->evidence;
        double gap = evidence_gap(evidence, history_x(adaptive->run, adaptive->centre_point),
                                  centre->values[OBJECTIVE]);
        return 0.5 * evidence->gap_share * (gap > DBL_MIN ? gap : settings->tolerance);
    }
    /* Near φ = 0 it must tell whether Slater holds, whatever the sides' units. */
    double near_zero = fmin(adaptive->variant->zero_precision * settings->feasibility_tolerance,
                            adaptive->variant->relaxation * merit_slope(adaptive));
    return fmax(fmax(0.05 * settings->tolerance * fabs(adaptive->least->phi), near_zero),
                2 * NOISE_ROOM * weighted_sum(adaptive, centre->noises));
}

/* Just far enough inside that the points end up strictly feasible. */
static void set_margins(Adaptive *adaptive)
{
    Merit *merit = &adaptive->merit;
    double cost = adaptive->variant->margin_cost;
    double slope = fmax(weighted_sum(adaptive, merit->sizes), merit_slope(adaptive));
    double share = fmin(cost * merit_precision(adaptive) / slope, WIDEST_MARGIN);
    bool inside = adaptive->least->phi < 0 && adaptive->phase == PHASE_OBJECTIVE;
    merit->margin = merit->largest_margin;
    for (int g = 1; g < function_count(adaptive); g++) {
        double margin = fmin(share * merit->sizes[g], merit->largest_margin);
        margin = fmax(margin, NOISE_ROOM * adaptive->centre->noises[g]);
        merit->shifts[g] = inside ? fmin(margin, -adaptive->least->values[g] / 2) : margin;
        merit->margin = fmin(merit->margin, merit->shifts[g]);
    }
}

/* Q0 has no interior, so its sides are relaxed, by far less than the tolerance. */
static void set_relaxations(Adaptive *adaptive)
{
    Merit *merit = &adaptive->merit;
    const Evidence *evidence = adaptive->run->evidence;
    double allowance = evidence_allowance(evidence), slack = evidence_slack(evidence);
    merit->margin = 0;
    merit->relaxed = true;
    merit->floor = allowance;
    for (int g = 1; g < function_count(adaptive); g++) {
        double needed = fmax(adaptive->least->values[g] - allowance, 0);
        double room = fmin(adaptive->variant->relaxation * merit->sizes[g],
                           adaptive->variant->slack_share * slack);
        room = adaptive->problem->functions.items[g].linear
                   ? 0
                   : fmin(room, fmax(slack - needed, 0) / 2);
        merit->shifts[g] = -(needed + fmax(room, adaptive->centre->noises[g] / 2));
    }
}

void merit_set_targets(Adaptive *adaptive)
{
    measure_sizes(adaptive);
    Merit *merit = &adaptive->merit;

    if (!phase_is_over_q0(adaptive)) {
        merit->floor = adaptive->phase == PHASE_VIOLATION ? -merit->largest_margin : 0;
        set_margins(adaptive);
    } else if (!merit->relaxed) {
        /* Only once: f is so sensitive to these that moving them would keep it from settling. */
        set_relaxations(adaptive);
    }
}

void merit_take_multipliers(Adaptive *adaptive, Pool *scratch, const Trial *trial)
{
    Merit *merit = &adaptive->merit;
    const double *totals = trial_function_multipliers(scratch, trial, adaptive->bundle);
    int active = 0;
    for (int g = 1; g < function_count(adaptive); g++) {
        merit->multipliers[g] = totals[g];
        active += totals[g] > 0;
    }
    /* While the centre stays, the merit must not flatten, or null steps could go round for ever. */
    bool early = adaptive->progress.steps < EARLY_STEPS;
    double decay = adaptive->progress.null_steps > 0 ? 1 : early ? PENALTY_DECAY : LATE_DECAY;
    double idle = IDLE_PENALTY * merit_slope(adaptive) / sqrt(fmax(active, 1));
    for (int g = 1; g < function_count(adaptive); g++) {
        double needed = fmax(PENALTY_FACTOR * totals[g], idle / merit->sizes[g]);
        double kept = decay * merit->penalties[g];
        merit->penalties[g] = fmax(needed, early ? fmin(kept, PENALTY_SURPLUS * needed) : kept);
    }
}

bool merit_side_missed(const Adaptive *adaptive, const Sample *sample, int function, double level)
{
    return sample->values[function] + adaptive->merit.shifts[function] > level;
}

typedef struct Height {
    double value, penalty;
} Height;

static int higher_first(const void *a, const void *b)
{
    const Height *first = a, *second = b;
    return first->value != second->value
               ? (first->value < second->value) - (first->value > second->value)
               : (first->penalty < second->penalty) - (first->penalty > second->penalty);
}

/* The level t with the least t + Σ penalties · max(0, side - t). With large penalties it is φ. */
static double best_level(const Adaptive *adaptive, const Sample *sample)
{
    const Merit *merit = &adaptive->merit;
    Height *heights = NEW(sample->pool, Height, function_count(adaptive));
    int count = 0;
    for (int g = 1; g < function_count(adaptive); g++) {
        if (merit_side_missed(adaptive, sample, g, merit->floor)) {
            heights[count++] = (Height){sample->values[g] + merit->shifts[g], merit->penalties[g]};
        }
    }
    qsort(heights, (size_t)count, sizeof *heights, higher_first);
    double level = merit->floor, total = 0;
    for (int i = 0; i < count && total < 1; i++) {
        total += heights[i].penalty;
        level = total < 1 ? level : heights[i].value;
    }
    pool_release(heights);
    return level;
}

double merit_value(const Adaptive *adaptive, const Sample *sample)
{
    const Merit *merit = &adaptive->merit;
    if (!sample->defined) {
        return INFINITY;
    }
    bool objective = adaptive->phase == PHASE_OBJECTIVE;
    double level = objective ? merit->floor : best_level(adaptive, sample), excess = 0;
    for (int g = 1; g < function_count(adaptive); g++) {
        excess += merit->penalties[g] * fmax(sample->values[g] + merit->shifts[g] - level, 0);
    }
    return (objective ? sample->values[OBJECTIVE] : level) + excess;
}

double merit_noise(const Adaptive *adaptive)
{
    const double *noises = adaptive->centre->noises;
    return NOISE_ROOM * ((adaptive->phase == PHASE_OBJECTIVE ? noises[OBJECTIVE] : 0) +
                         weighted_sum(adaptive, noises));
}

double merit_penalty(const Adaptive *adaptive)
{
    double sum = 0;
    for (int g = 1; g < function_count(adaptive); g++) {
        sum += adaptive->merit.penalties[g];
    }
    return sum;
}
