/* Lower bounds by interval arithmetic (Moore), from the signs and ranges of expressions. They stand
 * in where cuts give no bound. */
#include "certificate/lagrangian.h"
#include "model/expression/structure.h"

#include <float.h>

/* A cut is flat if its slope, with and without its multiplier, and its height above the interval
 * bound are this small. */
static const double FLAT = 1e-4;

double interval_lower_bound(const Lagrangian *lagrangian, const Graph *graph, double sign)
{
    enum { MOST_ROUNDINGS_PER_EDGE = 2 };
    const Range *ranges = graph_ranges(lagrangian->pool, graph, lagrangian->model);
    double lower_bound = range_scale(ranges[graph->node_count - 1], sign).low;
    double size = 0;
    for (int e = 0; e < graph->edge_count; e++) {
        Range range = ranges[graph->operands[e]];
        double least = fmin(fabs(range.low), fabs(range.high));
        size += isfinite(least) ? fabs(graph->weights[e]) * least : 0;
    }
    return isfinite(lower_bound) ? lower_bound - MOST_ROUNDINGS_PER_EDGE * DBL_EPSILON * size
                                 : -INFINITY;
}

/* Whether it touches a dual infeasible variable, and has only slight slopes in those. */
static bool is_nearly_flat(const Lagrangian *lagrangian, const Minorant *cut,
                           const Residual *residuals)
{
    bool touches = false;
    for (int k = 0; k < cut->term_count; k++) {
        Term term = cut->terms[k];
        if (residual_is_dual_infeasible(&residuals[term.variable],
                                        lagrangian_box(lagrangian, term.variable))) {
            if (fmax(1, cut->multiplier) * fabs(term.coefficient) > FLAT) {
                return false;
            }
            touches = true;
        }
    }
    return touches;
}

static bool replace_by_interval_bound(const Lagrangian *lagrangian, Minorant *cut)
{
    CutFunction *source = cut->source;
    Function curved = {.curved = source->function->curved};
    if (!source->curved_tape) {
        source->curved_tape = tape_within(lagrangian->pool, &curved, lagrangian->model);
        source->lower_bound =
            interval_lower_bound(lagrangian, tape_graph(source->curved_tape), source->sign);
    }
    if (!isfinite(source->lower_bound) ||
        !(source->sign * tape_value(source->curved_tape, cut->point) - source->lower_bound <=
          FLAT)) {
        return false;
    }
    Minorant flat = affine_minorant(lagrangian, source->function, source->sign, cut->limit);
    cut->value = flat.value + source->lower_bound;
    cut->rounding = flat.rounding;
    cut->term_count = flat.term_count;
    cut->terms = flat.terms;
    cut->point = NULL;
    cut->source = NULL;
    return true;
}

bool lagrangian_use_interval_bounds(Lagrangian *lagrangian, const Residual *residuals)
{
    bool changed = false;
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        Minorant *cut = &lagrangian->minorants.items[i];
        if (cut->source && !function_has_oracle(cut->source->function) &&
            is_nearly_flat(lagrangian, cut, residuals)) {
            changed |= replace_by_interval_bound(lagrangian, cut);
        }
    }
    return changed;
}
