/* The adaptive method's lower bounds. Near a smooth optimum the multipliers of (2) prove one as
 * they are. Elsewhere the cuts must surround the centre, and probes make those that are missing. */
#include "method/adaptive/state.h"

#include "method/bundle/proof.h"

#include <math.h>

/* A proximal weight, in units of the precision, that makes (2) all but a linear program. */
static const double VANISHING_WEIGHT = 1e-8;
/* In the same units: the cuts' fall at a probe's first try, and the merit's largest rise there. */
static const double PROBE_FALL = 4, PROBE_RISE = 0.4;
/* Surrounding takes a few probes a variable; with more variables than this it is out of reach. */
enum { PROBES_PER_VARIABLE = 3, SPARE_PROBES = 10, MOST_SURROUNDED = 250, WEIGHT_RETRIES = 3 };
enum { PROBE_TRIES = 30 };

Subproblem phase_subproblem(const Adaptive *adaptive)
{
    return (Subproblem){
        .bundle = adaptive->bundle,
        .centre = history_x(adaptive->run, adaptive->centre_point),
        .ignores_objective = adaptive->phase == PHASE_VIOLATION,
        .penalty = adaptive->phase == PHASE_VIOLATION ? 1 : INFINITY,
        .floor = adaptive->merit.floor,
        .precision = merit_precision(adaptive),
        .shifts = adaptive->merit.shifts,
        .weight = adaptive->metric.weight,
        .scales = adaptive->metric.scales,
    };
}

void bound_offer(Adaptive *adaptive, Pool *scratch, const Trial *trial, const double *from,
                 const double *to)
{
    bool objective = adaptive->phase == PHASE_OBJECTIVE && trial->outcome == OUTCOME_OPTIMAL;
    Certificate certificate =
        trial_certificate(scratch, trial, adaptive->bundle, objective, (Move){from, to});
    if (objective) {
        evidence_offer_objective(adaptive->run->evidence, &certificate);
    } else {
        evidence_offer_violation(adaptive->run->evidence, &certificate);
    }
}

bool bound_suffices(const Adaptive *adaptive)
{
    const Evidence *evidence = adaptive->run->evidence;
    double gap = adaptive->phase == PHASE_OBJECTIVE
                     ? adaptive->centre->values[OBJECTIVE] - evidence->objective.bound
                     : fmin(merit_value(adaptive, adaptive->centre), evidence->least.phi) -
                           evidence->violation.bound;
    return gap <= 1.5 * merit_precision(adaptive);
}

static Subproblem relaxation(const Adaptive *adaptive)
{
    Subproblem subproblem = phase_subproblem(adaptive);
    subproblem.weight = fmin(subproblem.weight, VANISHING_WEIGHT * merit_precision(adaptive));
    return subproblem;
}

void adaptive_offer_last_bound(Adaptive *adaptive, Watch *watch)
{
    Pool *scratch = pool_new(adaptive->run->work);
    Subproblem subproblem = relaxation(adaptive);
    Trial trial = subproblem_solve(scratch, &subproblem, watch);
    if (trial.multipliers) {
        bound_offer(adaptive, scratch, &trial, NULL, subproblem.centre);
    }
    pool_free(scratch);
}

/* A point along the step where the merit has risen by a fraction of the precision, so that its cuts
 * block the step and are nearly exact at the centre. Or a point that is clearly better. */
static Sample *find_rise(const Adaptive *adaptive, Pool *scratch, const double *step,
                         double *length)
{
    double start = merit_value(adaptive, adaptive->centre);
    double most = PROBE_RISE * merit_precision(adaptive) + merit_noise(adaptive);
    double low = 0, high = INFINITY;
    for (int i = 1;; i++) {
        Sample *sample =
            sample_along(scratch, adaptive->problem, adaptive->centre->x, step, *length);
        double rise = merit_value(adaptive, sample) - start;
        bool far = rise > most, near = rise < most / 20 && rise > -most && *length < 1;
        if (!(far || near) || i == PROBE_TRIES ||
            (sample->defined && !adaptive->variant->searches_lines)) {
            return sample;
        }
        sample_free(sample);
        *(far ? &high : &low) = *length;
        *length = isinf(high) ? fmin(8 * low, 1) : low == 0 ? high / 8 : sqrt(low * high);
    }
}

/* Cuts at a point on the way to the relaxation's solution. Returns it if it is clearly better. */
static Sample *probe(Adaptive *adaptive, Pool *scratch, const Trial *trial, double length)
{
    const Problem *problem = adaptive->problem;
    slt_run *run = adaptive->run;
    Sample *sample = find_rise(adaptive, scratch, trial->step, &length);
    double gain = merit_value(adaptive, adaptive->centre) - merit_value(adaptive, sample);
    if (gain >= PROBE_RISE * merit_precision(adaptive) + merit_noise(adaptive)) {
        LineSearch search = {.accepted = sample, .length = length, .gain = gain};
        search_further(adaptive, scratch, trial->step, &search);
        return search.accepted;
    }
    if (sample->defined) {
        history_check_cuts(run, adaptive->bundle, sample);
        const double *point = COPY(run->work, double, sample->x, problem->size);
        for (int g = adaptive->phase == PHASE_VIOLATION; g < problem->functions.count; g++) {
            if (g == OBJECTIVE || adaptive->merit.multipliers[g] > 0 ||
                merit_side_missed(adaptive, sample, g, trial->xi2)) {
                bundle_cut(adaptive->bundle, sample, point, g, NOT_SHOWN);
            }
        }
    }
    return NULL;
}

Sample *bound_by_probing(Adaptive *adaptive, Pool *scratch, Watch *watch)
{
    int size = adaptive->problem->size, retries = 0;
    int count =
        size <= MOST_SURROUNDED ? PROBES_PER_VARIABLE * size + SPARE_PROBES : WEIGHT_RETRIES;

    Subproblem subproblem = relaxation(adaptive);
    double start = merit_value(adaptive, adaptive->centre);
    for (int i = 0; i < count && retries <= WEIGHT_RETRIES; i++) {
        Pool *round = pool_new(scratch);
        Trial trial = subproblem_solve(round, &subproblem, watch);
        if (trial.outcome != OUTCOME_OPTIMAL) {
            subproblem.weight *= 1e3;
            retries++;
            continue;
        }
        trial_keep_multipliers(&trial, adaptive->bundle, false);
        double fall = start - (adaptive->phase == PHASE_OBJECTIVE ? trial.xi1 : trial.xi2);
        if (fall <= 1.5 * merit_precision(adaptive)) {
            bound_offer(adaptive, round, &trial, NULL, subproblem.centre);
            if (bound_suffices(adaptive)) {
                break;
            }
            /* Then the weight was what kept the fall small. */
            subproblem.weight *= 1e-4;
            retries++;
        }
        Sample *better = probe(adaptive, round, &trial,
                               fmin(1, PROBE_FALL * merit_precision(adaptive) / fabs(fall)));
        if (better) {
            return better;
        }
        pool_free(round);
    }
    return NULL;
}
