/* Bounds from the signs and ranges of expressions, where cuts give none. */
#include "certificate/lagrangian.h"
#include "model/expression/structure.h"

#include <float.h>
#include <math.h>

/* A cut is on the flat if its slope, and its height above the floor, are this small. The slope
 * must be so with its multiplier too. */
static const double FLAT = 1e-4;

double range_floor(const Lagrangian *lagrangian, const Graph *graph, double sign)
{
    enum { MOST_ROUNDINGS_PER_EDGE = 2 };
    const Range *ranges = graph_ranges(lagrangian->pool, graph, lagrangian->model);
    double floor = range_scale(ranges[graph->node_count - 1], sign).low;
    double size = 0;
    for (int e = 0; e < graph->edge_count; e++) {
        Range range = ranges[graph->operands[e]];
        double least = fmin(fabs(range.low), fabs(range.high));
        size += isfinite(least) ? fabs(graph->weights[e]) * least : 0;
    }
    return isfinite(floor) ? floor - MOST_ROUNDINGS_PER_EDGE * DBL_EPSILON * size : -INFINITY;
}

/* Whether some of its slopes escape, and all of those are slight. */
static bool escapes_slightly(const Lagrangian *lagrangian, const Minorant *cut,
                             const Residual *residuals)
{
    bool escapes = false;
    for (int k = 0; k < cut->term_count; k++) {
        Term term = cut->terms[k];
        if (residual_escapes(&residuals[term.variable],
                             lagrangian_box(lagrangian, term.variable))) {
            if (fmax(1, cut->multiplier) * fabs(term.coefficient) > FLAT) {
                return false;
            }
            escapes = true;
        }
    }
    return escapes;
}

static bool flatten_cut(const Lagrangian *lagrangian, Minorant *cut)
{
    Bowl *bowl = cut->bowl;
    Function curved = {.curved = bowl->function->curved};
    if (!bowl->curved_tape) {
        bowl->curved_tape = tape_within(lagrangian->pool, &curved, lagrangian->model);
        bowl->floor = range_floor(lagrangian, tape_graph(bowl->curved_tape), bowl->sign);
    }
    if (!isfinite(bowl->floor) ||
        !(bowl->sign * tape_value(bowl->curved_tape, cut->point) - bowl->floor <= FLAT)) {
        return false;
    }
    Minorant flat = affine_minorant(lagrangian, bowl->function, bowl->sign, cut->limit);
    cut->value = flat.value + bowl->floor;
    cut->rounding = flat.rounding;
    cut->term_count = flat.term_count;
    cut->terms = flat.terms;
    cut->point = NULL;
    cut->bowl = NULL;
    return true;
}

bool lagrangian_flatten(Lagrangian *lagrangian, const Residual *residuals)
{
    bool changed = false;
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        Minorant *cut = &lagrangian->minorants.items[i];
        if (cut->bowl && !function_has_oracle(cut->bowl->function) &&
            escapes_slightly(lagrangian, cut, residuals)) {
            changed |= flatten_cut(lagrangian, cut);
        }
    }
    return changed;
}
