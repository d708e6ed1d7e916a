/* The classic method's rule at a start, and its centre: the earliest point of X with the least
 * F = f + N·max(-ε, φ). */
#include "method/classic/classic.h"

#include <math.h>

void classic_choose_rule(const PointSet *points, slt_step *state)
{
    double least = INFINITY;
    for (int i = 0; i < points->values.count; i++) {
        least = isnan(points->values.items[i].f) ? least : fmin(least, points->values.items[i].phi);
    }
    bool was_first = state->next_rule == 1;
    state->next_rule = least < 0 ? 1 : 2;
    if (least < 0 && isfinite(least)) {
        state->next_margin = was_first ? fmin(state->next_margin, -least / 2) : -least / 2;
    } else if (was_first || state->next_margin == 0) {
        state->next_margin = points->run->info.settings.margin;
    }
}

static double penalty_function(Values values, const slt_step *state)
{
    return values.f + state->next_penalty * fmax(-state->next_margin, values.phi);
}

void classic_choose_centre(const PointSet *points, slt_step *step, bool added_only)
{
    const Values *values = points->values.items;
    double least = added_only ? penalty_function(values[step->centre], step) : INFINITY;
    for (int i = added_only ? step->point : 0; i < points->values.count; i++) {
        if (penalty_function(values[i], step) < least) {
            least = penalty_function(values[i], step);
            step->next_centre = i;
        }
    }
}
