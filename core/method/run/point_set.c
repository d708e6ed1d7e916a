#include "method/run/point_set.h"

#include <math.h>

static bool has_cut(const PointSet *points, const double *x, int function)
{
    const Bundle *bundle = points->bundle;
    for (int i = bundle->cuts.count - 1; i >= 0 && bundle->cuts.items[i].point == x; i--) {
        if (bundle->cuts.items[i].piece == function) {
            return true;
        }
    }
    return false;
}

void point_set_take(PointSet *points, const Sample *sample, int point)
{
    slt_run *run = points->run;
    bool usable = sample->defined && sample->outside <= run->problem->tolerance;
    PUSH(run->work, points->values,
         (Values){usable ? sample->values[OBJECTIVE] : NAN, sample->phi});
    search_box_hold(points, sample->x);
    if (!usable) {
        return;
    }
    /* A repeated point would only repeat its cuts. */
    int earlier = run->points.items[point]->repeat_of;
    if (earlier != NO_POINT && !isnan(points->values.items[earlier].f)) {
        return;
    }
    history_check_cuts(run, points->bundle, sample);
    for (int g = 0; g < run->problem->functions.count; g++) {
        bool wanted = g == OBJECTIVE || g == sample->worst || points->cuts_every_side;
        if (wanted && !has_cut(points, history_x(run, point), g)) {
            history_cut(run, points->bundle, sample, point, g);
        }
    }
}

Sample *point_set_sample(const PointSet *points, Pool *scratch, slt_step *step, const double *x)
{
    const Problem *problem = points->bundle->problem;
    const double *centre = history_x(points->run, step->centre);
    double length;
    Sample *sample = sample_stepping_back(scratch, problem, centre, x, &length);
    step->events |= length < 1 ? SLT_EVENT_STEPPED_BACK : 0;
    return sample->defined ? sample : sample_at(scratch, problem, centre);
}

int point_set_add(PointSet *points, slt_step *step, const Sample *sample, slt_origin origin)
{
    step->events |= search_box_hold(points, sample->x) ? SLT_EVENT_BOX_WIDENED : 0;
    int point = history_add_point(points->run, points->bundle->problem, sample, origin);
    point_set_take(points, sample, point);
    return point;
}
