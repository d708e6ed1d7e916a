#include "method/classic/classic.h"

#include "method/bundle/proof.h"

#include <float.h>
#include <math.h>

/* ξ values closer than this, relative to max(1, |ξ|), are equal; or noise would double N for ever.
 */
static const double XI_TOLERANCE = 1e-9;
/* Where double precision ends: beside N·φ or beside φ, a number of size 1 or ε is lost. */
static const double LARGEST_PENALTY = 1 / DBL_EPSILON, SMALLEST_MARGIN = DBL_EPSILON;
/* The search box starts at this many times the start's size, and widens by the same factor. */
static const double BOX_GROWTH = 10, WIDEST_BOX = 1e15;
/* With this proximal weight (2) is all but a linear program, whose duals bound f. */
static const double VANISHING_WEIGHT = 1e-13;

/* f and φ at a point of X. f is NAN if the point cannot be the centre. */
typedef struct Values {
    double f, phi;
} Values;

struct Classic {
    slt_run *run;
    Bundle *bundle;
    LIST(Values) values;
    double radius; /* of the search box about x_1 */
};

Classic *classic_new(slt_run *run, Bundle *bundle)
{
    Classic *classic = NEW(run->work, Classic, 1);
    *classic = (Classic){.run = run, .bundle = bundle};
    return classic;
}

static bool has_cut(const Classic *classic, const double *x, int goal)
{
    const Bundle *bundle = classic->bundle;
    for (int i = bundle->cuts.count - 1; i >= 0 && bundle->cuts.items[i].point == x; i--) {
        if (bundle->cuts.items[i].piece == goal) {
            return true;
        }
    }
    return false;
}

/* Returns whether the box had to widen. */
static bool hold_in_box(Classic *classic, const double *x)
{
    const Problem *problem = classic->bundle->problem;
    const double *start = history_x(classic->run, 0);
    if (classic->radius == 0) {
        classic->radius = BOX_GROWTH * fmax(1, largest_entry(start, problem->size));
    }
    double before = classic->radius;
    for (int j = 0; j < problem->size; j++) {
        bool open = isinf(x[j] > start[j] ? problem->upper[j] : problem->lower[j]);
        while (open && fabs(x[j] - start[j]) > classic->radius * (1 + XI_TOLERANCE)) {
            classic->radius *= BOX_GROWTH;
        }
    }
    return classic->radius > before;
}

void classic_take_point(Classic *classic, const Sample *sample, int point)
{
    slt_run *run = classic->run;
    bool usable = sample->defined && sample->outside <= run->problem->tolerance;
    PUSH(run->work, classic->values,
         (Values){usable ? sample->goals[OBJECTIVE_GOAL] : NAN, sample->phi});
    hold_in_box(classic, sample->x);
    if (!usable) {
        return;
    }
    /* A repeated point would only repeat its cuts. */
    int earlier = run->points.items[point]->repeat_of;
    if (earlier != NO_POINT && !isnan(classic->values.items[earlier].f)) {
        return;
    }
    history_check_cuts(run, classic->bundle, sample);
    int goals[] = {OBJECTIVE_GOAL, sample->worst};
    for (int i = 0; i < LENGTH(goals); i++) {
        if (goals[i] != NO_GOAL && !has_cut(classic, history_x(run, point), goals[i])) {
            history_cut(run, classic->bundle, sample, point, goals[i]);
        }
    }
}

void classic_choose_rule(const Classic *classic, slt_step *state)
{
    double least = INFINITY;
    for (int i = 0; i < classic->values.count; i++) {
        least =
            isnan(classic->values.items[i].f) ? least : fmin(least, classic->values.items[i].phi);
    }
    bool was_first = state->next_rule == 1;
    state->next_rule = least < 0 ? 1 : 2;
    if (least < 0 && isfinite(least)) {
        state->next_margin = was_first ? fmin(state->next_margin, -least / 2) : -least / 2;
    } else if (was_first || state->next_margin == 0) {
        state->next_margin = classic->run->info.settings.margin;
    }
}

static double penalty_function(Values values, double penalty, double margin)
{
    return values.f + penalty * fmax(-margin, values.phi);
}

/* The best of `centre` and the points from `first` on. */
static int best_point(const Classic *classic, int centre, int first, double penalty, double margin)
{
    const Values *values = classic->values.items;
    double least =
        centre == NO_POINT ? INFINITY : penalty_function(values[centre], penalty, margin);
    for (int i = first; i < classic->values.count; i++) {
        double value = penalty_function(values[i], penalty, margin);
        if (value < least) {
            least = value;
            centre = i;
        }
    }
    return centre;
}

int classic_centre(const Classic *classic, double penalty, double margin)
{
    return best_point(classic, NO_POINT, 0, penalty, margin);
}

static bool exceeds(double larger, double smaller)
{
    return larger - smaller > XI_TOLERANCE * fmax(1, fabs(larger));
}

/* Solves with the cuts in recent use, then again with any others that the solution breaks. The
 * solution is that of all the cuts, at a fraction of the cost. */
static Trial solve_with_all_cuts(const Classic *classic, Pool *scratch, Subproblem subproblem,
                                 Watch *watch)
{
    enum { PATIENCE = 50, WOKEN_AT_ONCE = 20 };
    const Problem *problem = classic->bundle->problem;
    subproblem.patience = PATIENCE;
    for (;;) {
        Trial trial = subproblem_solve(scratch, &subproblem, watch);
        int woken = 0;
        for (int i = trial.cut_count - 1; trial.x && i >= 0 && woken < WOKEN_AT_ONCE; i--) {
            Cut *cut = &classic->bundle->cuts.items[i];
            double noise, xi = cut->piece == OBJECTIVE_GOAL ? trial.xi1 : trial.xi2;
            if (cut->idle > PATIENCE &&
                cut_value(cut, trial.x, &noise) + problem->goals.items[cut->piece].offset - noise >
                    xi + rounding_error(fabs(xi))) {
                cut->idle = 0;
                woken++;
            }
        }
        if (woken == 0) {
            return trial;
        }
    }
}

static bool box_binds(const Subproblem *low, const Trial *trial)
{
    const Problem *problem = low->bundle->problem;
    for (int j = 0; j < problem->size; j++) {
        double dual = trial->bound_duals[j];
        if (dual != 0 && isinf(dual > 0 ? problem->lower[j] : problem->upper[j])) {
            return exceeds(trial->xi2, low->floor);
        }
    }
    return false;
}

/* (5) within the search box, which widens for as long as it keeps ξ2_low up. */
static Trial solve_low(const Classic *classic, Pool *scratch, const slt_step *record,
                       double *radius, Watch *watch)
{
    const Problem *problem = classic->bundle->problem;
    const double *start = history_x(classic->run, 0);
    double *lower = NEW(scratch, double, problem->size),
           *upper = NEW(scratch, double, problem->size);
    Subproblem low = {
        .bundle = classic->bundle,
        .centre = history_x(classic->run, record->centre),
        .ignores_objective = true,
        .penalty = 1,
        .floor = -record->margin,
        .lower = lower,
        .upper = upper,
    };
    for (;; *radius *= BOX_GROWTH) {
        for (int j = 0; j < problem->size; j++) {
            lower[j] = isinf(problem->lower[j]) ? start[j] - *radius : problem->lower[j];
            upper[j] = isinf(problem->upper[j]) ? start[j] + *radius : problem->upper[j];
        }
        Trial trial = solve_with_all_cuts(classic, scratch, low, watch);
        if (trial.outcome != OUTCOME_OPTIMAL || *radius >= WIDEST_BOX || !box_binds(&low, &trial)) {
            return trial;
        }
    }
}

/* The sample at x, or on the way back to the centre if a function is undefined there. */
static Sample *sample_of(const Classic *classic, Pool *scratch, slt_step *record, const double *x)
{
    const Problem *problem = classic->bundle->problem;
    const double *centre = history_x(classic->run, record->centre);
    double length;
    Sample *sample = sample_stepping_back(scratch, problem, centre, x, &length);
    record->events |= length < 1 ? SLT_EVENT_STEPPED_BACK : 0;
    return sample->defined ? sample : sample_at(scratch, problem, centre);
}

static int add_point(Classic *classic, slt_step *record, const Sample *sample, slt_origin origin)
{
    record->events |= hold_in_box(classic, sample->x) ? SLT_EVENT_BOX_WIDENED : 0;
    int point = history_add_point(classic->run, classic->bundle->problem, sample, origin);
    classic_take_point(classic, sample, point);
    return point;
}

static void double_penalty(slt_step *record)
{
    bool room = record->penalty < LARGEST_PENALTY;
    record->next_penalty = room ? 2 * record->penalty : record->penalty;
    record->events |= room ? SLT_EVENT_PENALTY_RAISED : SLT_EVENT_PENALTY_AT_LIMIT;
}

static void set_margin(slt_step *record, double margin)
{
    record->next_margin = margin;
    record->events |= margin < record->margin ? SLT_EVENT_MARGIN_SHRUNK : 0;
}

static void apply_first_rule(slt_step *record)
{
    if (record->events & SLT_EVENT_MARGIN_MISSED) {
        double_penalty(record);
    }
    if (!(record->events & SLT_EVENT_STRICTLY_FEASIBLE)) {
        return;
    }
    if (record->margin > SMALLEST_MARGIN) {
        set_margin(record, record->margin / 2);
    } else {
        record->events |= SLT_EVENT_MARGIN_AT_LIMIT;
    }
}

/* `low` is the solution of (5), if the rule called for it and GLPK found it. */
static void apply_second_rule(slt_step *record, double phi, const Trial *low)
{
    if (phi < 0) {
        record->events |= SLT_EVENT_FIRST_FEASIBLE;
        record->next_rule = 1;
        set_margin(record, -phi / 2);
    } else if (low->outcome == OUTCOME_OPTIMAL) {
        record->xi2_low = fmin(low->xi2, record->xi2);
        if (exceeds(record->xi2, record->xi2_low)) {
            record->events |= SLT_EVENT_LOW_BELOW_STEP;
            double_penalty(record);
        }
        if (exceeds(record->xi2_low, -record->margin)) {
            record->events |= SLT_EVENT_LOW_ABOVE_MARGIN;
            set_margin(record, fmax(0, -record->xi2_low / 2));
        }
    }
}

/* The bounds that the cuts of X give: on φ from (5), and on f from its like. */
static void offer_bounds(Classic *classic, Pool *scratch, const slt_step *record, const Trial *low,
                         Watch *watch)
{
    slt_run *run = classic->run;
    Evidence *evidence = run->evidence;
    Move stay = {.to = history_x(run, record->next_centre)};
    if (low->outcome == OUTCOME_OPTIMAL && low->xi2 > evidence->violation.bound &&
        low->xi2 >= -run->problem->tolerance) {
        Certificate certificate = trial_certificate(scratch, low, classic->bundle, false, stay);
        evidence_offer_violation(evidence, &certificate);
    }
    if (run->proofs_sought) {
        return;
    }
    Subproblem relaxation = {
        .bundle = classic->bundle,
        .centre = stay.to,
        .penalty = INFINITY,
        .floor = evidence_allowance(evidence),
        .weight = VANISHING_WEIGHT,
    };
    Trial trial = subproblem_solve(scratch, &relaxation, watch);
    if (trial.outcome == OUTCOME_OPTIMAL) {
        Certificate certificate = trial_certificate(scratch, &trial, classic->bundle, true, stay);
        evidence_offer_objective(evidence, &certificate);
    }
}

static void choose_centre(const Classic *classic, slt_step *record)
{
    /* While F stays the same, only the new points can better the centre. */
    const slt_step *before = classic->run->steps.items[record->k - 1];
    bool same = record->next_penalty == record->penalty && record->next_margin == record->margin &&
                !(before->events & SLT_EVENT_BRANCHED);
    record->next_centre =
        best_point(classic, same ? record->centre : NO_POINT, same ? record->point : 0,
                   record->next_penalty, record->next_margin);
    if (record->next_centre == NO_POINT) {
        record->next_centre = record->centre;
    }
}

bool classic_step(Classic *classic, Pool *scratch, slt_step *record, Watch *watch)
{
    Subproblem subproblem = {
        .bundle = classic->bundle,
        .centre = history_x(classic->run, record->centre),
        .penalty = record->penalty,
        .floor = -record->margin,
        .weight = 1,
    };
    Trial trial = solve_with_all_cuts(classic, scratch, subproblem, watch), low = {0};
    if (trial.outcome != OUTCOME_OPTIMAL && watch_stopped(watch, "stepping")) {
        return false;
    }
    bool solved = trial.outcome == OUTCOME_OPTIMAL;
    Sample *sample = sample_of(classic, scratch, record, solved ? trial.x : subproblem.centre);
    record->weight = 1;
    record->finished = !solved;
    record->xi1 = solved ? trial.xi1 : NAN;
    record->xi2 = solved ? trial.xi2 : NAN;
    record->events |= exceeds(record->xi2, -record->margin) ? SLT_EVENT_MARGIN_MISSED : 0;
    record->events |= sample->phi < 0 && sample->worst != NO_GOAL ? SLT_EVENT_STRICTLY_FEASIBLE : 0;
    if (record->rule == 2 && sample->phi >= 0 && (record->events & SLT_EVENT_MARGIN_MISSED)) {
        double radius = classic->radius;
        low = solve_low(classic, scratch, record, &radius, watch);
        if (low.outcome != OUTCOME_OPTIMAL && watch_stopped(watch, "stepping")) {
            return false;
        }
        record->events |= radius > classic->radius ? SLT_EVENT_BOX_WIDENED : 0;
        classic->radius = radius;
    }
    if (solved) {
        trial_remember(&trial, classic->bundle, true);
    }
    record->point = add_point(classic, record, sample, SLT_FROM_STEP);
    if (low.outcome == OUTCOME_OPTIMAL) {
        record->low_point =
            add_point(classic, record, sample_of(classic, scratch, record, low.x), SLT_FROM_LOW);
    }
    if (record->rule == 1) {
        apply_first_rule(record);
    } else {
        apply_second_rule(record, sample->phi, &low);
    }
    choose_centre(classic, record);
    offer_bounds(classic, scratch, record, &low, watch);
    return true;
}
