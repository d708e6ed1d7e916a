/* The fraction-to-the-boundary rule of interior-point methods: a(x + d) >= τ·a(x) for each affine
 * function a that must stay positive for f and the soft sides to be defined. */
#include "method/adaptive/state.h"

#include <math.h>

/* τ at first, and when the steps keep ending there. Newton's method leaves an edge only slowly. */
static const double KEPT_SHARE = 0.1, LEAST_KEPT_SHARE = 0.01;

static double domain_value(const Function *function, const double *x)
{
    return (double)row_activity(function->terms, function->term_count, x).value +
           function->constant;
}

static double kept_share(const Metric *metric)
{
    return metric->boundary_steps > 1 ? LEAST_KEPT_SHARE : KEPT_SHARE;
}

/* The hard rows may force a variable onto the edge. So once it is as near as it may come, they take
 * it to be there (`resting`). */
static void restrict_variable(const Adaptive *adaptive, const Function *function, double *limit,
                              double *resting)
{
    Term term = function->terms[0];
    double side = term.coefficient > 0 ? 1 : -1, edge = -function->constant / term.coefficient;
    double distance = side * (adaptive->centre->x[term.variable] - edge);
    double nearest =
        edge_distance(adaptive->problem) * fmin(adaptive->metric.units[term.variable], 1);
    double kept = fmin(distance, fmax(kept_share(&adaptive->metric) * distance, nearest));
    *limit = side * fmax(side * *limit, side * edge + kept);
    if (distance <= 2 * edge_distance(adaptive->problem) && kept >= distance / 2) {
        *resting = fmin(fmax(edge, adaptive->problem->lower[term.variable]),
                        adaptive->problem->upper[term.variable]);
    }
}

void boundary_restrict(const Adaptive *adaptive, Pool *scratch, Subproblem *subproblem)
{
    const Problem *problem = adaptive->problem;
    const Metric *metric = &adaptive->metric;
    double *lower = COPY(scratch, double, problem->lower, problem->size);
    double *upper = COPY(scratch, double, problem->upper, problem->size);
    double *resting = COPY(scratch, double, adaptive->centre->x, problem->size);
    for (int i = 0; i < metric->domain.count; i++) {
        const Function *function = &metric->domain.items[i];
        double value = domain_value(function, adaptive->centre->x);
        int first = function->terms[0].variable;
        if (value > 0 && function->term_count > 1) {
            double least = kept_share(metric) * value - function->constant;
            PUSH(scratch, subproblem->domain_rows,
                 (Row){least, INFINITY, function->term_count, function->terms});
        } else if (value > 0) {
            restrict_variable(adaptive, function,
                              function->terms[0].coefficient > 0 ? &lower[first] : &upper[first],
                              &resting[first]);
        }
    }
    subproblem->lower = lower;
    subproblem->upper = upper;
    subproblem->resting = resting;
}

void boundary_adapt(Adaptive *adaptive, const LineSearch *search)
{
    Metric *metric = &adaptive->metric;
    bool reached = false;
    for (int i = 0; search->accepted && i < metric->domain.count && !reached; i++) {
        double before = domain_value(&metric->domain.items[i], adaptive->centre->x);
        reached = before > 0 && domain_value(&metric->domain.items[i], search->accepted->x) <=
                                    2 * kept_share(metric) * before;
    }
    metric->boundary_steps = reached ? metric->boundary_steps + 1 : 0;
}
