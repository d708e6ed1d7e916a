/* Whether a model is convex: a proof, a witness against, or neither. */
#ifndef MODEL_CONVEXITY_CONVEXITY_H
#define MODEL_CONVEXITY_CONVEXITY_H

#include "model/convexity/convex_form.h"
#include "model/convexity/curvature.h"
#include "model/convexity/witness.h"

typedef struct Convexity {
    bool proved;          /* an oracle is assumed convex, and counts as unproved */
    slt_witness *witness; /* not NULL if the model is nonconvex */
    ConvexForm form;
} Convexity;

/* Tries the rules and the rewritings on the objective and each binding side, then seeded sampling
 * on those that remain. It never calls an oracle. */
Convexity model_convexity(Pool *pool, const Model *model, Watch *watch);

#endif
