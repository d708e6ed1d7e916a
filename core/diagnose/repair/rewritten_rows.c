/* Moving the side of x·y >= 1 by a variable amount is no convex problem, and x² + y² <= t² + 1 is
 * not even a convex set. So such rows are first held fixed. Then those that stay convex may move in
 * the units of their convex form, and the smaller total as written wins. The others move only if
 * nothing else helps. */
#include "diagnose/repair/rewritten_rows.h"

#include "base/text/text.h"
#include "model/convexity/convex_form.h"
#include "model/elastic.h"

#include <math.h>

typedef enum Moving { MOVE_NONE, MOVE_THOSE_THAT_STAY_CONVEX, MOVE_ALL } Moving;

static Moving needed_to_move(const Rewriting *rewriting)
{
    return !rewriting_changes_units(rewriting) ? MOVE_NONE
           : rewriting->at_convexity_edge      ? MOVE_ALL
                                               : MOVE_THOSE_THAT_STAY_CONVEX;
}

static Model *with_rows_held(Pool *pool, const ConvexForm *form, Moving moving)
{
    Model *copy = model_derive(pool, form->model);
    for (int k = 0; k < form->rewritings.count; k++) {
        if (needed_to_move(&form->rewritings.items[k]) > moving) {
            copy->constraints[form->rewritings.items[k].function].mark = SLT_HARD;
        }
    }
    return copy;
}

static double total_as_written(const Diagnosis *diagnosis, Pool *pool, Relaxation relaxation)
{
    const Model *model = diagnosis->model;
    if (!relaxation.x) {
        return INFINITY;
    }
    double *sizes = violations_at(pool, model, relaxation.sides, relaxation.x);
    for (int s = 0; s < relaxation.sides.count; s++) {
        sizes[s] = sizes[s] > diagnosis->job.settings.feasibility_tolerance ? sizes[s] : 0;
    }
    return relaxation_norm(model, relaxation.sides, sizes, diagnosis->job.settings.norm);
}

Relaxation relax_convex_form(const Diagnosis *diagnosis, Pool *pool, bool equalities_softened,
                             Relax relax)
{
    ConvexForm form = convex_form(pool, diagnosis->model, diagnosis->job.watch);
    if (form.rewritings.count == 0) {
        return relax(diagnosis, pool, equalities_softened);
    }
    int counts[MOVE_ALL + 1] = {0};
    const char *names[MOVE_ALL + 1] = {0};
    for (int k = form.rewritings.count - 1; k >= 0; k--) {
        Moving moving = needed_to_move(&form.rewritings.items[k]);
        counts[moving]++;
        names[moving] = model_function_name(form.model, form.rewritings.items[k].function);
    }
    Diagnosis attempt = *diagnosis;
    Relaxation best = {0};
    bool cones_held = counts[MOVE_ALL] > 0;
    for (Moving moving = MOVE_NONE; moving <= MOVE_ALL; moving++) {
        if (moving > MOVE_NONE && (counts[moving] == 0 || (moving == MOVE_ALL && best.x))) {
            continue;
        }
        attempt.model = with_rows_held(pool, &form, moving);
        Relaxation found = relax(&attempt, pool, equalities_softened);
        cones_held = cones_held && moving < MOVE_ALL;
        if (!best.x ||
            total_as_written(diagnosis, pool, found) <
                (1 - diagnosis->job.settings.tolerance) * total_as_written(diagnosis, pool, best)) {
            best = found;
            best.best = best.best && moving == MOVE_NONE;
        }
    }
    best.least = best.least && counts[MOVE_THOSE_THAT_STAY_CONVEX] == 0 &&
                 (cones_held || counts[MOVE_ALL] == 0);
    if (best.x && cones_held) {
        answer_warn(diagnosis->answer,
                    "the repair holds '%s'%s fixed, since such a cone is no longer convex once its "
                    "side moves",
                    names[MOVE_ALL],
                    counts[MOVE_ALL] > 1 ? pool_format(pool, " and %d more", counts[MOVE_ALL] - 1)
                                         : "");
    }
    if (best.x && !cones_held && counts[MOVE_ALL] > 0) {
        answer_warn(diagnosis->answer, "no repair leaves the cones as they are; a cone whose side "
                                       "has moved is no longer convex");
    }
    return best;
}
