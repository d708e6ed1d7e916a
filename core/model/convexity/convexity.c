#include "model/convexity/convexity.h"

#include "model/expression/structure.h"

#include <math.h>

/* Operations for all the sampling of one model: about a tenth of a second. */
static const double SAMPLING_WORK = 3e7;

/* Adds the function's sides that the rules do not prove. The objective counts as an upper side. */
static void add_unproved_sides(Pool *pool, const Model *model, int function,
                               slt_curvature curvature, MemberList *unproved)
{
    for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
        Member member = {SLT_CONSTRAINT, side, function, NAN};
        bool present =
            function == SLT_OBJECTIVE ? side == SLT_UPPER : isfinite(member_limit(model, member));
        if (present && !curvature_suits(curvature, convex_sign(model, function, side))) {
            PUSH(pool, *unproved, member);
        }
    }
}

bool sides_are_proved(Pool *pool, const Model *model, int function)
{
    const Function *body = model_function(model, function);
    if (function_has_oracle(body)) {
        return false;
    }
    MemberList unproved = {0};
    add_unproved_sides(pool, model, function, function_curvature(pool, model, body), &unproved);
    return unproved.count == 0;
}

Convexity model_convexity(Pool *pool, const Model *model, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Convexity convexity = {.proved = true};
    MemberList unproved = {0};
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count && !convexity.witness; i++) {
        const Function *function = model_function(model, i);
        const Constraint *row = i == SLT_OBJECTIVE ? NULL : &model->constraints[i];
        if (!function->curved || (row && !constraint_binds(row))) {
            continue;
        }
        if (function_has_oracle(function) || watch_stopped(watch, "testing convexity")) {
            convexity.proved = false;
            continue;
        }
        slt_curvature curvature = function_curvature(scratch, model, function);
        if (row && row->lower == row->upper && curvature != SLT_AFFINE) {
            slt_side side = curvature == SLT_CONCAVE ? SLT_UPPER : SLT_LOWER;
            convexity.witness =
                COPY(pool, slt_witness, (&(slt_witness){i, side, NULL, NULL, NAN, NAN, NAN}), 1);
        }
        add_unproved_sides(scratch, model, i, curvature, &unproved);
    }
    convexity.proved = convexity.proved && unproved.count == 0;
    WitnessPoints *points = unproved.count > 0 ? witness_points(scratch, model) : NULL;
    for (int k = 0; k < unproved.count && !convexity.witness; k++) {
        convexity.witness =
            witness_search(pool, points, unproved.items[k].index, unproved.items[k].side,
                           SAMPLING_WORK / unproved.count, watch);
    }
    pool_free(scratch);
    return convexity;
}
