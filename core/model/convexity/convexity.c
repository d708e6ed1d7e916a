#include "model/convexity/convexity.h"

#include <math.h>

/* Operations for all the sampling of one model: about a tenth of a second. */
static const double SAMPLING_WORK = 3e7;

/* A nonlinear equality is its own witness. It names a side that curves the wrong way. */
static slt_witness *equality_witness(Pool *pool, const Model *model, const MemberList *unproved)
{
    for (int k = 0; k < unproved->count; k++) {
        Member side = unproved->items[k];
        if (side.index != SLT_OBJECTIVE &&
            model->constraints[side.index].lower == model->constraints[side.index].upper) {
            return COPY(pool, slt_witness,
                        (&(slt_witness){side.index, side.side, NULL, NULL, NAN, NAN, NAN}), 1);
        }
    }
    return NULL;
}

Convexity model_convexity(Pool *pool, const Model *model, Watch *watch)
{
    ConvexForm form = convex_form(pool, model, watch);
    const MemberList *unproved = &form.unproved;
    Convexity convexity = {form.proved, equality_witness(pool, model, unproved), form};
    Pool *scratch = pool_new(pool);
    WitnessPoints *points = unproved->count > 0 ? witness_points(scratch, model) : NULL;
    for (int k = 0; k < unproved->count && !convexity.witness; k++) {
        convexity.witness =
            witness_search(pool, points, unproved->items[k].index, unproved->items[k].side,
                           SAMPLING_WORK / unproved->count, watch);
    }
    pool_free(scratch);
    return convexity;
}
