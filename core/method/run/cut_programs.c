/* How the programs over the cuts of X are solved, and the bounds that they prove. None of this is
 * in the paper, which takes M to be bounded and has no stopping rule. */
#include "method/bundle/proof.h"
#include "method/run/point_set.h"

#include <math.h>

/* The search box starts at this many times the start's size, and widens by the same factor. */
static const double BOX_GROWTH = 10, WIDEST_BOX = 1e15, BOX_ROUNDING = 1e-9;
/* With this proximal weight (2) is all but a linear program, whose duals bound f. */
static const double VANISHING_WEIGHT = 1e-13;

bool xi_exceeds(double a, double b)
{
    static const double XI_TOLERANCE = 1e-9;
    return a - b > XI_TOLERANCE * fmax(1, fabs(a));
}

/* Lazy constraints: solves with the cuts in recent use, then again with any others that the
 * solution violates. The solution is that of all the cuts, at a fraction of the cost. */
Trial solve_with_all_cuts(Pool *scratch, Subproblem subproblem, Watch *watch)
{
    enum { PATIENCE = 50, ADDED_AT_ONCE = 20 };
    const Problem *problem = subproblem.bundle->problem;
    subproblem.patience = PATIENCE;
    for (;;) {
        Trial trial = subproblem_solve(scratch, &subproblem, watch);
        int added = 0;
        for (int i = trial.cut_count - 1; trial.x && i >= 0 && added < ADDED_AT_ONCE; i--) {
            Cut *cut = &subproblem.bundle->cuts.items[i];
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

bool search_box_hold(PointSet *points, const double *x)
{
    const Problem *problem = points->bundle->problem;
    const double *start = history_x(points->run, 0);
    if (points->radius == 0) {
        points->radius = BOX_GROWTH * fmax(1, largest_entry(start, problem->size));
    }
    double before = points->radius;
    for (int j = 0; j < problem->size; j++) {
        bool open = isinf(x[j] > start[j] ? problem->upper[j] : problem->lower[j]);
        while (open && fabs(x[j] - start[j]) > points->radius * (1 + BOX_ROUNDING)) {
            points->radius *= BOX_GROWTH;
        }
    }
    return points->radius > before;
}

bool search_box_widen(PointSet *points, slt_step *step)
{
    static const double WIDEST_FOR_STEPS = 1e9; /* times the start's size */
    double start = largest_entry(history_x(points->run, 0), points->bundle->problem->size);
    if (points->radius >= WIDEST_FOR_STEPS * fmax(1, start)) {
        return false;
    }
    points->radius *= BOX_GROWTH;
    step->events |= SLT_EVENT_BOX_WIDENED;
    return true;
}

bool search_box_binds(const PointSet *points, const Trial *trial)
{
    const Problem *problem = points->bundle->problem;
    for (int j = 0; j < problem->size; j++) {
        double dual = trial->bound_duals[j];
        if (dual != 0 && isinf(dual > 0 ? problem->lower[j] : problem->upper[j])) {
            return true;
        }
    }
    return false;
}

Trial solve_in_box(const PointSet *points, Pool *scratch, Subproblem subproblem, double radius,
                   Watch *watch)
{
    const Problem *problem = points->bundle->problem;
    const double *start = history_x(points->run, 0);
    double *lower = NEW(scratch, double, problem->size),
           *upper = NEW(scratch, double, problem->size);
    for (int j = 0; j < problem->size; j++) {
        lower[j] = isinf(problem->lower[j]) ? start[j] - radius : problem->lower[j];
        upper[j] = isinf(problem->upper[j]) ? start[j] + radius : problem->upper[j];
    }
    subproblem.lower = lower;
    subproblem.upper = upper;
    return solve_with_all_cuts(scratch, subproblem, watch);
}

Trial solve_feasibility(PointSet *points, Pool *scratch, slt_step *step, Watch *watch)
{
    Subproblem low = {
        .bundle = points->bundle,
        .centre = history_x(points->run, step->centre),
        .ignores_objective = true,
        .penalty = 1,
        .floor = -step->margin,
    };
    for (double radius = points->radius;; radius *= BOX_GROWTH) {
        Trial trial = solve_in_box(points, scratch, low, radius, watch);
        if (trial.outcome != OUTCOME_OPTIMAL || radius >= WIDEST_BOX ||
            !xi_exceeds(trial.xi2, low.floor) || !search_box_binds(points, &trial)) {
            if (trial.outcome == OUTCOME_OPTIMAL || !watch_stopped(watch, "stepping")) {
                step->events |= radius > points->radius ? SLT_EVENT_BOX_WIDENED : 0;
                points->radius = radius;
            }
            return trial;
        }
    }
}

void offer_violation_bound(PointSet *points, Pool *scratch, const slt_step *step, const Trial *low)
{
    slt_run *run = points->run;
    Evidence *evidence = run->evidence;
    Move stay = {.to = history_x(run, step->next_centre)};
    if (low->outcome == OUTCOME_OPTIMAL && low->xi2 > evidence->violation.bound &&
        low->xi2 >= -run->problem->tolerance) {
        Certificate certificate = trial_certificate(scratch, low, points->bundle, false, stay);
        evidence_offer_violation(evidence, &certificate);
    }
}

void offer_objective_bound(PointSet *points, Pool *scratch, const slt_step *step, Watch *watch)
{
    slt_run *run = points->run;
    Evidence *evidence = run->evidence;
    Move stay = {.to = history_x(run, step->next_centre)};
    if (run->proofs_sought) {
        return;
    }
    Subproblem relaxation = {
        .bundle = points->bundle,
        .centre = stay.to,
        .penalty = INFINITY,
        .floor = evidence_allowance(evidence),
        .weight = VANISHING_WEIGHT,
    };
    Trial trial = subproblem_solve(scratch, &relaxation, watch);
    if (trial.outcome == OUTCOME_OPTIMAL) {
        Certificate certificate = trial_certificate(scratch, &trial, points->bundle, true, stay);
        evidence_offer_objective(evidence, &certificate);
    }
}
