/* The paper's point set X: each point's cuts, and the centre, which is the earliest point with the
 * least F = f + N·max(-ε, φ). */
#include "method/classic/classic.h"

#include <math.h>

static bool has_cut(const Classic *classic, const double *x, int function)
{
    const Bundle *bundle = classic->bundle;
    for (int i = bundle->cuts.count - 1; i >= 0 && bundle->cuts.items[i].point == x; i--) {
        if (bundle->cuts.items[i].piece == function) {
            return true;
        }
    }
    return false;
}

void classic_take_point(Classic *classic, const Sample *sample, int point)
{
    slt_run *run = classic->run;
    bool usable = sample->defined && sample->outside <= run->problem->tolerance;
    PUSH(run->work, classic->values,
         (Values){usable ? sample->values[OBJECTIVE] : NAN, sample->phi});
    search_box_hold(classic, sample->x);
    if (!usable) {
        return;
    }
    /* A repeated point would only repeat its cuts. */
    int earlier = run->points.items[point]->repeat_of;
    if (earlier != NO_POINT && !isnan(classic->values.items[earlier].f)) {
        return;
    }
    history_check_cuts(run, classic->bundle, sample);
    int functions[] = {OBJECTIVE, sample->worst};
    for (int i = 0; i < LENGTH(functions); i++) {
        if (functions[i] != NO_FUNCTION && !has_cut(classic, history_x(run, point), functions[i])) {
            history_cut(run, classic->bundle, sample, point, functions[i]);
        }
    }
}

Sample *classic_sample(const Classic *classic, Pool *scratch, slt_step *step, const double *x)
{
    const Problem *problem = classic->bundle->problem;
    const double *centre = history_x(classic->run, step->centre);
    double length;
    Sample *sample = sample_stepping_back(scratch, problem, centre, x, &length);
    step->events |= length < 1 ? SLT_EVENT_STEPPED_BACK : 0;
    return sample->defined ? sample : sample_at(scratch, problem, centre);
}

int classic_add_point(Classic *classic, slt_step *step, const Sample *sample, slt_origin origin)
{
    step->events |= search_box_hold(classic, sample->x) ? SLT_EVENT_BOX_WIDENED : 0;
    int point = history_add_point(classic->run, classic->bundle->problem, sample, origin);
    classic_take_point(classic, sample, point);
    return point;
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

static double penalty_function(Values values, const slt_step *state)
{
    return values.f + state->next_penalty * fmax(-state->next_margin, values.phi);
}

void classic_choose_centre(const Classic *classic, slt_step *step, bool added_only)
{
    const Values *values = classic->values.items;
    double least = added_only ? penalty_function(values[step->centre], step) : INFINITY;
    for (int i = added_only ? step->point : 0; i < classic->values.count; i++) {
        if (penalty_function(values[i], step) < least) {
            least = penalty_function(values[i], step);
            step->next_centre = i;
        }
    }
}
