#include "method/as_written.h"

#include "base/text/text.h"
#include "certificate/feasibility.h"
#include "certificate/point.h"

#include <math.h>

void answer_as_written(Answer *answer, const Model *written, const ConvexForm *form,
                       const slt_settings *settings)
{
    slt_answer *shown = &answer->shown;
    if (form->rewritings.count == 0 || !shown->x) {
        return;
    }
    PointCheck check = point_check(answer->pool, written, shown->x);
    shown->max_violation = check.max_violation;
    if (shown->duals) {
        duals_as_written(answer->pool, written, form, shown->x, shown->duals);
    }
    if ((shown->status == SLT_OPTIMAL || shown->status == SLT_UNBOUNDED) &&
        !point_is_feasible(answer->pool, written, shown->x, settings->feasibility_tolerance)) {
        shown->status = SLT_LIMIT;
        answer_warn(answer, "the point satisfies the convex form of '%s', but %s",
                    member_name(written, check.worst),
                    check.defined ? "misses the row as it was written"
                                  : "the row as it was written has no value there");
    }
}

void answer_for_nearest(Answer *answer, const NearestConvex *nearest)
{
    if (nearest->count == 0) {
        return;
    }
    answer->shown.convexity_proved = false;
    answer_warn(
        answer,
        "the quadratic in '%s'%s misses convexity by no more than the rounding of its digits "
        "(up to %.2g in an entry), so this answer is for the nearest convex model, whose "
        "diagonal entries differ by at most %.2g",
        model_function_name(nearest->model, nearest->function),
        nearest->count > 1 ? pool_format(answer->pool, " (and %d more)", nearest->count - 1) : "",
        nearest->rounding, nearest->shift);
}
