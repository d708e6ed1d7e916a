/* The adaptive method's step: solve (2) with a metric, move along its solution, add the points and
 * their cuts, and offer what they prove. It is sequential quadratic programming (sqp.c) for a model
 * of expressions, and a proximal bundle method (proximal_bundle.c) for one with an oracle.
 * phase.c has the states that the two share. */
#include "method/adaptive/state.h"
#include "method/run/bindings.h"

#include <float.h>
#include <math.h>

/* Steps this many times longer than the start's size may follow a ray; at the second figure the
 * points have run away. */
static const double RAY_REACH = 100, RUNAWAY = 1e20;
/* A cut from where the merit is this many predicted gains too high would only upset the solver. */
static const double LARGEST_CUT_RISE = 1e6;

/* Keeps the sample past this step, as the centre or the least violating point or both. */
static void keep_sample(Adaptive *adaptive, Sample **place, Sample *sample)
{
    Sample *old = *place;
    *place = sample;
    pool_adopt(adaptive->run->work, sample->pool);
    if (old && old != adaptive->centre && old != adaptive->least) {
        /* The step may still be looking at it. */
        pool_adopt(adaptive->discarded, old->pool);
    }
}

void move_centre(Adaptive *adaptive, Sample *sample, int point)
{
    keep_sample(adaptive, &adaptive->centre, sample);
    adaptive->centre_point = point;
    const double *x = history_x(adaptive->run, point);
    bool *present = NEW(sample->pool, bool, adaptive->problem->functions.count);
    for (int i = 0; i < adaptive->bundle->cuts.count; i++) {
        const Cut *cut = &adaptive->bundle->cuts.items[i];
        present[function_of_piece(adaptive->problem, cut->piece)] |= cut->point == x;
    }
    for (int g = 0; g < adaptive->problem->functions.count; g++) {
        if (!present[g]) {
            history_cut(adaptive->run, adaptive->bundle, sample, point, g);
        }
    }
    bundle_pass_multipliers(adaptive->bundle, x);
}

static int add_point(Adaptive *adaptive, Sample *sample, slt_origin origin)
{
    history_check_cuts(adaptive->run, adaptive->bundle, sample);
    int point = history_add_point(adaptive->run, adaptive->problem, sample, origin);
    if (adaptive->run->evidence->least.x == history_x(adaptive->run, point)) {
        keep_sample(adaptive, &adaptive->least, sample);
    }
    return point;
}

static void describe_state(const Adaptive *adaptive, slt_step *record)
{
    bool soft = adaptive->problem->functions.count > 1;
    record->next_rule = adaptive->run->evidence->slater_holds ? 1 : 2;
    record->next_centre = adaptive->centre_point;
    record->next_margin = soft ? adaptive->merit.margin : record->next_margin;
    record->next_penalty = soft ? fmax(merit_penalty(adaptive), DBL_MIN) : record->next_penalty;
}

Adaptive *adaptive_new(slt_run *run, Bundle *bundle, Sample *centre, double margin,
                       bool second_phase)
{
    const Problem *problem = bundle->problem;
    int count = problem->functions.count;
    Adaptive *adaptive = NEW(run->work, Adaptive, 1);
    *adaptive = (Adaptive){
        .run = run,
        .problem = problem,
        .bundle = bundle,
        .variant = problem->has_oracle ? &PROXIMAL_BUNDLE : &SQP,
        .second_phase = second_phase,
        .patience = 1,
        .merit = {.shifts = NEW(run->work, double, count),
                  .penalties = NEW(run->work, double, count),
                  .sizes = NEW(run->work, double, count),
                  .multipliers = NEW(run->work, double, count),
                  .largest_margin = margin},
    };
    move_centre(adaptive, centre, run->state.next_centre);
    const double *least = run->evidence->least.x;
    adaptive->least = least == history_x(run, adaptive->centre_point)
                          ? centre
                          : sample_at(run->work, problem, least);
    adaptive->least = adaptive->least->defined ? adaptive->least : centre;
    metric_new(adaptive);
    phase_enter(adaptive, second_phase ? PHASE_VIOLATION : PHASE_OBJECTIVE,
                run->state.next_penalty);
    if (!second_phase) {
        describe_state(adaptive, &run->state);
    }
    return adaptive;
}

/* What is tried, in turn, when a subproblem cannot be solved. */
typedef enum Fallback {
    NO_FALLBACK,
    HEAVIER_WEIGHT,
    ELASTIC_MARGIN,
    NO_CURVATURE,
    LAST_FALLBACK
} Fallback;

static Subproblem step_subproblem(const Adaptive *adaptive, Pool *scratch, Fallback fallback)
{
    Subproblem subproblem = phase_subproblem(adaptive);
    boundary_restrict(adaptive, scratch, &subproblem);
    if (fallback < NO_CURVATURE) {
        metric_curve(adaptive, scratch, &subproblem);
    }
    if (fallback >= ELASTIC_MARGIN && adaptive->phase == PHASE_OBJECTIVE) {
        subproblem.penalty = 2 * merit_penalty(adaptive);
    }
    return subproblem;
}

/* Cuts that all but contradict each other meet only very far off. */
static bool has_contradicting_cuts(const Adaptive *adaptive, const Trial *trial)
{
    static const double VERY_FAR = 1e3; /* in scales */
    double reach = 0;
    for (int j = 0; j < adaptive->problem->size; j++) {
        reach = fmax(reach, fabs(trial->step[j]) / adaptive->metric.scales[j]);
    }
    return reach > VERY_FAR && adaptive->centre->phi > 0 &&
           trial->xi1 > adaptive->centre->values[OBJECTIVE];
}

static Trial solve_step(Adaptive *adaptive, Pool *scratch, Watch *watch)
{
    static const double HEAVIER = 1e3, LIGHTEST_FALLBACK = 1e-6;
    for (Fallback fallback = NO_FALLBACK;;) {
        Subproblem subproblem = step_subproblem(adaptive, scratch, fallback);
        Trial trial = subproblem_solve(scratch, &subproblem, watch);
        if (trial.outcome == OUTCOME_OPTIMAL && may_doubt_feasibility(adaptive) &&
            has_contradicting_cuts(adaptive, &trial)) {
            trial = (Trial){.outcome = OUTCOME_UNKNOWN};
        }
        if (trial.outcome == OUTCOME_OPTIMAL && adaptive->variant->refine) {
            return adaptive->variant->refine(adaptive, scratch, subproblem, trial, watch);
        }
        if (trial.outcome == OUTCOME_OPTIMAL || fallback == LAST_FALLBACK ||
            watch_stopped(watch, "stepping")) {
            return trial;
        }
        if (may_doubt_feasibility(adaptive)) {
            if (trial.multipliers) {
                bound_offer(adaptive, scratch, &trial, NULL, subproblem.centre);
            }
            phase_enter(adaptive, PHASE_VIOLATION, 1);
        } else if (++fallback != ELASTIC_MARGIN) {
            adaptive->metric.weight =
                fmax(HEAVIER * adaptive->metric.weight, LIGHTEST_FALLBACK * merit_slope(adaptive));
        }
    }
}

/* At a point that did not become the centre: f, and each side that is violated there. */
static void cut_rejected(Adaptive *adaptive, const Sample *sample, int point, double level)
{
    for (int g = adaptive->phase == PHASE_VIOLATION; g < adaptive->problem->functions.count; g++) {
        if (g == OBJECTIVE || merit_side_missed(adaptive, sample, g, level)) {
            history_cut(adaptive->run, adaptive->bundle, sample, point, g);
        }
    }
}

static slt_origin step_origin(const Adaptive *adaptive, slt_step *record)
{
    bool over_q0 = phase_is_over_q0(adaptive);
    record->events |= over_q0 || adaptive->second_phase ? SLT_EVENT_SECOND_PHASE : 0;
    if (adaptive->phase == PHASE_VIOLATION) {
        record->events |= SLT_EVENT_VIOLATION_ONLY;
        return SLT_FROM_LOW;
    }
    return over_q0 ? SLT_FROM_SECOND_PHASE : SLT_FROM_STEP;
}

static void take_points(Adaptive *adaptive, const Trial *trial, const LineSearch *search,
                        slt_step *record)
{
    Sample *first = search->trial->defined ? search->trial : adaptive->centre;
    record->events |= search->trial_length < 1 ? SLT_EVENT_STEPPED_BACK : 0;
    record->events |=
        first->phi < 0 && first->worst != NO_FUNCTION ? SLT_EVENT_STRICTLY_FEASIBLE : 0;
    record->point = add_point(adaptive, first, step_origin(adaptive, record));
    bool moderate = search->trial_gain > -LARGEST_CUT_RISE * search->predicted;
    if (search->rejected && (moderate || search->rejected == first)) {
        cut_rejected(adaptive, first, record->point, trial->xi2);
    }
    /* A very short step has met a kink, and the cut just beyond it is the one to have. */
    if (search->rejected && search->rejected != first &&
        (!search->accepted || search->length < 0.05)) {
        cut_rejected(adaptive, search->rejected,
                     add_point(adaptive, search->rejected, SLT_FROM_SEARCH), trial->xi2);
    }
    if (search->accepted) {
        move_centre(adaptive, search->accepted,
                    search->accepted == first
                        ? record->point
                        : add_point(adaptive, search->accepted, SLT_FROM_SEARCH));
    }
}

/* If all active cuts are of smooth pieces, those at the step's end prove more than the centre's. */
static bool rests_on_smooth_pieces(const Adaptive *adaptive, const Trial *trial)
{
    for (int i = 0; i < trial->cut_count; i++) {
        const Cut *cut = &adaptive->bundle->cuts.items[i];
        if (trial->multipliers[i] > 0 && cut->point && !adaptive->metric.smooth[cut->piece]) {
            return false;
        }
    }
    return true;
}

/* Whether a bound must come from cuts on all sides, since Newton steps will not prove one. */
static bool relies_on_cuts(const Adaptive *adaptive)
{
    return adaptive->progress.converged >= adaptive->variant->newton_chances;
}

/* Offers what the step shows: a bound, a feasible point nearby, or cuts for a bound. */
static void gather_evidence(Adaptive *adaptive, Pool *scratch, const Trial *trial,
                            const LineSearch *search, const slt_step *record, Watch *watch)
{
    slt_run *run = adaptive->run;
    bool near = search->predicted <= 30 * merit_precision(adaptive);
    if (has_verdict(adaptive) && !adaptive_is_polishing(adaptive)) {
        return;
    }
    if ((near || run->shown) && !(near && bound_suffices(adaptive))) {
        const double *from = history_x(run, record->centre), *to = history_x(run, record->point);
        bound_offer(adaptive, scratch, trial, from, to);
        if (near && !bound_suffices(adaptive) && !rests_on_smooth_pieces(adaptive, trial)) {
            bound_offer(adaptive, scratch, trial, NULL, to);
        }
    }
    if (search->predicted > merit_precision(adaptive) ||
        adaptive->progress.converged > MOST_CONVERGED) {
        return;
    }
    if (!bound_suffices(adaptive) && relies_on_cuts(adaptive)) {
        Sample *better = bound_by_probing(adaptive, scratch, watch);
        if (better) {
            double gain = merit_value(adaptive, adaptive->centre) - merit_value(adaptive, better);
            adaptive->progress.converged =
                gain > merit_precision(adaptive) ? 0 : adaptive->progress.converged;
            adaptive->metric.weight /= 10;
            move_centre(adaptive, better, add_point(adaptive, better, SLT_FROM_SEARCH));
        }
    }
    Sample *inward = adaptive->phase == PHASE_OBJECTIVE && adaptive->progress.converged > 1 &&
                             !has_verdict(adaptive)
                         ? search_inward(adaptive, scratch)
                         : NULL;
    if (inward) {
        add_point(adaptive, inward, SLT_FROM_SEARCH);
    }
}

static void watch_for_rays(Adaptive *adaptive, const Trial *trial, const LineSearch *search)
{
    Evidence *evidence = adaptive->run->evidence;
    int size = adaptive->problem->size;
    double start = fmax(1, largest_entry(history_x(adaptive->run, 0), size));
    if (adaptive->phase == PHASE_OBJECTIVE && search->accepted && !evidence->objective.pool &&
        search->length * largest_entry(trial->step, size) > RAY_REACH * start) {
        evidence_offer_ray(evidence, trial->step);
        evidence->appears_unbounded =
            !evidence->ray && largest_entry(adaptive->centre->x, size) > RUNAWAY * start;
    }
}

/* The steps for which an idle cut is kept. */
static int patience(const Adaptive *adaptive)
{
    int ample = 2 * adaptive->problem->size + 20;
    return relies_on_cuts(adaptive) || adaptive->patience > ample ? ample : adaptive->patience;
}

static void describe_trial(const Adaptive *adaptive, const Trial *trial, slt_step *record)
{
    step_note_trial(record, adaptive->bundle, trial, SLT_OF_STEP);
    record->weight = adaptive->metric.weight;
    record->xi1 = trial->xi1;
    record->xi2 = trial->xi2 - adaptive->merit.margin;
    record->xi2_low = adaptive->phase == PHASE_VIOLATION ? record->xi2 : NAN;
    record->events |= trial->xi2 > fmax(adaptive->merit.floor, 0) ? SLT_EVENT_MARGIN_MISSED : 0;
}

bool adaptive_step(Adaptive *adaptive, Pool *scratch, slt_step *record, Watch *watch)
{
    adaptive->discarded = scratch;
    if (adaptive->second_phase && !adaptive->violation_settled && violation_is_known(adaptive)) {
        phase_advance(adaptive);
    }
    Trial trial = solve_step(adaptive, scratch, watch);
    if (trial.outcome != OUTCOME_OPTIMAL) {
        if (watch_stopped(watch, "stepping")) {
            return false;
        }
        record->point = add_point(adaptive, adaptive->centre, step_origin(adaptive, record));
        adaptive->progress.converged = MOST_CONVERGED + 1;
    } else {
        describe_trial(adaptive, &trial, record);
        trial_keep_multipliers(&trial, adaptive->bundle, true);
        merit_take_multipliers(adaptive, scratch, &trial);
        LineSearch search = search_line(adaptive, scratch, &trial);
        metric_adapt(adaptive, scratch, &trial, &search);
        adaptive->variant->learn(adaptive, scratch, &trial, &search);
        take_points(adaptive, &trial, &search, record);
        adaptive->patience += search.rejected != NULL;
        phase_count_step(adaptive, &search);
        gather_evidence(adaptive, scratch, &trial, &search, record, watch);
        watch_for_rays(adaptive, &trial, &search);
    }
    record->low_point = adaptive->phase == PHASE_VIOLATION ? record->point : NO_POINT;
    if (history_retire(adaptive->run, adaptive->bundle, patience(adaptive),
                       adaptive->centre_point)) {
        record->events |= SLT_EVENT_CUTS_RETIRED;
    }
    record->finished = !phase_advance(adaptive);
    describe_state(adaptive, record);
    record->events |= record->next_rule < record->rule ? SLT_EVENT_FIRST_FEASIBLE : 0;
    record->events |= record->next_penalty > record->penalty ? SLT_EVENT_PENALTY_RAISED : 0;
    record->events |= record->next_margin < record->margin ? SLT_EVENT_MARGIN_SHRUNK : 0;
    return true;
}
