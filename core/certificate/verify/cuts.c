/* A cut lies below its function only where that is convex. */
#include "certificate/verify/audit.h"
#include "model/convexity/convexity.h"
#include "model/derivative/tape.h"
#include "model/expression/range.h"
#include "model/expression/structure.h"

#include <math.h>
#include <string.h>

/* Operations for the search for a witness against one side. */
static const double SAMPLING_WORK = 1e5;

static bool is_proved_convex(Audit *audit, const Model *bounds, int function, slt_side side)
{
    return curvature_suits(
        function_curvature(audit->pool, bounds, model_function(audit->model, function)),
        convex_sign(audit->model, function, side));
}

void require_convex(Audit *audit, const Model *model, int function, slt_side side)
{
    if (is_proved_convex(audit, model, function, side)) {
        return;
    }
    const char *name = model_function_name(audit->model, function);
    if (strcmp(read_word(audit->answer, "convexity"), "proved") == 0) {
        reject("the answer says that convexity is proved, but the rules do not prove it for '%s'",
               name);
    }
    audit->assumed_count++;
    if (function_has_oracle(model_function(model, function))) {
        return;
    }
    Pool *scratch = pool_new(audit->pool);
    if (witness_search(scratch, witness_points(scratch, model), function, side, SAMPLING_WORK,
                       audit->job.watch)) {
        reject("the proof needs '%s' to be convex, and it is not", name);
    }
    pool_free(scratch);
}

/* What is known of the cuts of one side. */
typedef struct CutSide {
    Tape *tape;
    bool outside_part, outside_model; /* of the hard bounds, for some cut's point */
} CutSide;

static bool is_outside(const Audit *audit, const Model *model, const Tape *tape,
                       const double *point)
{
    int count;
    const int *support = tape_support(tape, &count);
    for (int i = 0; i < count; i++) {
        Range range = variable_range(model, support[i]);
        double value = point[support[i]];
        if (fmax(range.low - value, value - range.high) >
            audit->job.settings.feasibility_tolerance * fmax(1, fabs(value))) {
            return true;
        }
    }
    return false;
}

static void require_valid_side(Audit *audit, const Model *part, const ProofCut *cut, CutSide known)
{
    if (!known.outside_part && part != audit->model &&
        is_proved_convex(audit, part, cut->function, cut->side)) {
        return;
    }
    if (!known.outside_model || !known.outside_part) {
        require_convex(audit, known.outside_model ? part : audit->model, cut->function, cut->side);
    } else if (!is_proved_convex(audit, NULL, cut->function, cut->side)) {
        reject("a cut of '%s' is made outside the bounds, where it is not known to be convex",
               model_function_name(audit->model, cut->function));
    }
}

void require_valid_cuts(Audit *audit, const Model *part, const Certificate *certificate)
{
    const Model *model = audit->model;
    Pool *scratch = pool_new(audit->pool);
    CutSide(*sides)[2] = pool_alloc(scratch, model->info.constraint_count + 1, sizeof *sides);
    for (int i = 0; i < certificate->cuts.count; i++) {
        const ProofCut *cut = &certificate->cuts.items[i];
        CutSide *known = &sides[cut->function + 1][cut->side];
        if (!known->tape) {
            known->tape =
                tape_new(scratch, model_function(model, cut->function), model->info.variable_count);
        }
        known->outside_part |= is_outside(audit, part, known->tape, cut->point);
        known->outside_model |= is_outside(audit, model, known->tape, cut->point);
    }
    for (int i = 0; i < certificate->cuts.count; i++) {
        const ProofCut *cut = &certificate->cuts.items[i];
        CutSide *known = &sides[cut->function + 1][cut->side];
        if (known->tape) {
            watch_check(audit->job.watch, "verifying");
            require_valid_side(audit, part, cut, *known);
            known->tape = NULL;
        }
    }
    pool_free(scratch);
}
