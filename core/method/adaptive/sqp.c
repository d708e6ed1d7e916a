/* Sequential quadratic programming with an exact l1 penalty as the merit (Han 1977, Powell 1978),
 * for a model of expressions. The Lagrangian's Hessian is the metric, and the proximal term only
 * regularises it. Evaluations are cheap beside a subproblem, so each step has a line search. */
#include "method/adaptive/state.h"

#include <math.h>

/* The first step may be about this many scales long in each variable. */
static const double FIRST_REACH = 10;
/* The weight stops falling when the proximal term is below this share of the predicted gain. */
static const double HARMLESS_SHARE = 1e-5;
/* Cuts point different ways if their sum is shorter than this share of their lengths. */
static const double KINK_AGREEMENT = 0.95;

static double first_reach(const Adaptive *adaptive)
{
    return FIRST_REACH * sqrt(fmax(adaptive->problem->size, 1));
}

/* Where the active cuts of a piece point different ways, the step rests on a kink. The cuts
 * describe that; the Hessian beside it, as beside a norm's apex, would only hold the step fast. */
static void drop_shares_at_kinks(Adaptive *adaptive, Pool *scratch, const Trial *trial)
{
    const Problem *problem = adaptive->problem;
    TermList *sums = NEW(scratch, TermList, problem->pieces.count);
    double *lengths = NEW(scratch, double, problem->pieces.count);
    for (int i = 0; i < trial->cut_count; i++) {
        const Cut *cut = &adaptive->bundle->cuts.items[i];
        bool own_term =
            first_piece_of(problem, function_of_piece(problem, cut->piece)) != cut->piece;
        if (trial->multipliers[i] > 0 && cut->point && own_term &&
            !adaptive->metric.smooth[cut->piece]) {
            lengths[cut->piece] +=
                trial->multipliers[i] * terms_length(adaptive, cut->terms.items, cut->terms.count);
            for (int t = 0; t < cut->terms.count; t++) {
                Term term = cut->terms.items[t];
                PUSH(scratch, sums[cut->piece],
                     (Term){term.variable, trial->multipliers[i] * term.coefficient});
            }
        }
    }
    for (int p = 0; p < problem->pieces.count; p++) {
        if (lengths[p] > 0) {
            Function sum = function_of_terms(scratch, 0, sums[p].items, sums[p].count, NULL);
            adaptive->metric.shares[p] *=
                terms_length(adaptive, sum.terms, sum.term_count) < KINK_AGREEMENT * lengths[p] ? 0
                                                                                                : 1;
        }
    }
}

/* A short step raises the weight. Full ones lower it tenfold, then ever faster. */
static double weight_factor(Metric *metric, const LineSearch *search, double proximal)
{
    if (!search->accepted || search->length < 0.25) {
        metric->streak = 0;
        return fmin(fmax(0.5 / search->length, 1), 100);
    }
    if (search->length < 1 || proximal < HARMLESS_SHARE * search->predicted) {
        metric->streak = 0;
        return 1;
    }
    metric->streak++;
    return pow(10, -fmin(metric->streak, 3)) /
           (proximal > 0.1 * search->predicted ? search->length : 1);
}

static void learn(Adaptive *adaptive, Pool *scratch, const Trial *trial, const LineSearch *search)
{
    drop_shares_at_kinks(adaptive, scratch, trial);
    double proximal = 2 * adaptive->metric.weight * metric_square(adaptive, trial->step);
    metric_reweigh(adaptive, search, weight_factor(&adaptive->metric, search, proximal), 1);
}

const Variant SQP = {
    .searches_lines = true,
    .scales_variables = true,
    .newton_chances = 3,
    .stall_steps = 6,
    .margin_cost = 0.01, /* Newton steps land so exactly that little is needed */
    .zero_precision = 0.01,
    .relaxation = 1e-10,
    .slack_share = 0.5,
    .first_reach = first_reach,
    .learn = learn,
};
