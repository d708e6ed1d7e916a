/* How (2) and (5) are solved, and the bounds that their cuts prove. None of this is in the paper,
 * which takes M to be bounded and has no stopping rule. */
#include "method/bundle/proof.h"
#include "method/classic/classic.h"

#include <math.h>

/* The search box starts at this many times the start's size, and widens by the same factor. */
static const double BOX_GROWTH = 10, WIDEST_BOX = 1e15, BOX_ROUNDING = 1e-9;
/* With this proximal weight (2) is all but a linear program, whose duals bound f. */
static const double VANISHING_WEIGHT = 1e-13;

/* Lazy constraints: solves with the cuts in recent use, then again with any others that the
 * solution violates. The solution is that of all the cuts, at a fraction of the cost. */
static Trial solve_with_all_cuts(const Classic *classic, Pool *scratch, Subproblem subproblem,
                                 Watch *watch)
{
    enum { PATIENCE = 50, ADDED_AT_ONCE = 20 };
    const Problem *problem = classic->bundle->problem;
    subproblem.patience = PATIENCE;
    for (;;) {
        Trial trial = subproblem_solve(scratch, &subproblem, watch);
        int added = 0;
        for (int i = trial.cut_count - 1; trial.x && i >= 0 && added < ADDED_AT_ONCE; i--) {
            Cut *cut = &classic->bundle->cuts.items[i];
            double noise, xi = cut->piece == OBJECTIVE ? trial.xi1 : trial.xi2;
            if (cut->idle > PATIENCE && cut_value(cut, trial.x, &noise) +
                                                problem->functions.items[cut->piece].offset -
                                                noise >
                                            xi + rounding_error(fabs(xi))) {
                cut->idle = 0;
                added++;
            }
        }
        if (added == 0) {
            return trial;
        }
    }
}

Trial solve_proximal(const Classic *classic, Pool *scratch, const slt_step *step, Watch *watch)
{
    Subproblem subproblem = {
        .bundle = classic->bundle,
        .centre = history_x(classic->run, step->centre),
        .penalty = step->penalty,
        .floor = -step->margin,
        .weight = step->weight,
    };
    return solve_with_all_cuts(classic, scratch, subproblem, watch);
}

bool search_box_hold(Classic *classic, const double *x)
{
    const Problem *problem = classic->bundle->problem;
    const double *start = history_x(classic->run, 0);
    if (classic->radius == 0) {
        classic->radius = BOX_GROWTH * fmax(1, largest_entry(start, problem->size));
    }
    double before = classic->radius;
    for (int j = 0; j < problem->size; j++) {
        bool open = isinf(x[j] > start[j] ? problem->upper[j] : problem->lower[j]);
        while (open && fabs(x[j] - start[j]) > classic->radius * (1 + BOX_ROUNDING)) {
            classic->radius *= BOX_GROWTH;
        }
    }
    return classic->radius > before;
}

static bool box_binds(const Subproblem *low, const Trial *trial)
{
    const Problem *problem = low->bundle->problem;
    for (int j = 0; j < problem->size; j++) {
        double dual = trial->bound_duals[j];
        if (dual != 0 && isinf(dual > 0 ? problem->lower[j] : problem->upper[j])) {
            return xi_exceeds(trial->xi2, low->floor);
        }
    }
    return false;
}

/* (5) within the search box, which widens for as long as it keeps ξ2_low up. */
Trial solve_feasibility(Classic *classic, Pool *scratch, slt_step *step, Watch *watch)
{
    const Problem *problem = classic->bundle->problem;
    const double *start = history_x(classic->run, 0);
    double *lower = NEW(scratch, double, problem->size),
           *upper = NEW(scratch, double, problem->size);
    Subproblem low = {
        .bundle = classic->bundle,
        .centre = history_x(classic->run, step->centre),
        .ignores_objective = true,
        .penalty = 1,
        .floor = -step->margin,
        .lower = lower,
        .upper = upper,
    };
    for (double radius = classic->radius;; radius *= BOX_GROWTH) {
        for (int j = 0; j < problem->size; j++) {
            lower[j] = isinf(problem->lower[j]) ? start[j] - radius : problem->lower[j];
            upper[j] = isinf(problem->upper[j]) ? start[j] + radius : problem->upper[j];
        }
        Trial trial = solve_with_all_cuts(classic, scratch, low, watch);
        if (trial.outcome != OUTCOME_OPTIMAL || radius >= WIDEST_BOX || !box_binds(&low, &trial)) {
            if (trial.outcome == OUTCOME_OPTIMAL || !watch_stopped(watch, "stepping")) {
                step->events |= radius > classic->radius ? SLT_EVENT_BOX_WIDENED : 0;
                classic->radius = radius;
            }
            return trial;
        }
    }
}

/* The duals of (5) prove a lower bound on φ. Those of the linear program "minimise f's cuts subject
 * to φ's" prove one on f. */
void classic_offer_bounds(Classic *classic, Pool *scratch, const slt_step *step, const Trial *low,
                          Watch *watch)
{
    slt_run *run = classic->run;
    Evidence *evidence = run->evidence;
    Move stay = {.to = history_x(run, step->next_centre)};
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
