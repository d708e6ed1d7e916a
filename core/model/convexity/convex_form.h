/* Some functions are not convex, and yet give a convex problem: x² + y² <= t² with t >= 0 is the
 * cone ‖(x, y)‖ <= t, and 1/q is convex where a row says q >= 1. A model's convex form has the same
 * variables, rows, feasible set and objective values there, with such functions rewritten. Cuts,
 * multipliers and the least violation are those of the convex form. */
#ifndef MODEL_CONVEXITY_CONVEX_FORM_H
#define MODEL_CONVEXITY_CONVEX_FORM_H

#include "base/watch.h"
#include "model/convexity/implied_bounds.h"

typedef enum RewritingKind {
    REWRITING_NONE,
    /* These two keep the function's values. */
    REWRITING_DOMAIN,    /* it is left undefined where the linear rows allow no point */
    REWRITING_IDLE_SIDE, /* a side that always holds is dropped */
    /* These change the units of a row's violation. */
    REWRITING_CONE,
    REWRITING_ROOT,  /* of both sides, after clearing denominators */
    REWRITING_RATIO, /* multiplied by its denominator */
} RewritingKind;

typedef struct Rewriting {
    int function;
    RewritingKind kind;
    Function body;
    double lower, upper;
    MemberList premises;    /* the sides and bounds that make it equivalent */
    bool at_convexity_edge; /* with its side moved outwards, the row is no convex set */
} Rewriting;

typedef struct ConvexForm {
    const Model *model; /* the given one, if nothing is rewritten */
    LIST(Rewriting) rewritings;
    MemberList unproved; /* sides that neither the rules nor a rewriting prove, but for oracles' */
    bool proved;
} ConvexForm;

/* It borrows from the model. The objective counts as an upper side. */
ConvexForm convex_form(Pool *pool, const Model *model, Watch *watch);

static inline bool rewriting_changes_units(const Rewriting *rewriting)
{
    return rewriting->kind >= REWRITING_CONE;
}

/* Turns the duals of the form's rows at x into those of the rows as written, whose gradients are
 * parallel. One is NAN where its row has no gradient to carry it, as at a cone's apex. */
void duals_as_written(Pool *pool, const Model *written, const ConvexForm *form, const double *x,
                      double *duals);

/* ---- The rewritings. Each fills in the kind if it applies; the caller checks the curvature. ----
 */

typedef struct Rewriter {
    Pool *pool;
    const Model *model;
    ImpliedBounds *implied;
} Rewriter;

/* +1 or -1 if an affine function keeps that sign at all feasible points, else 0. */
int implied_sign(const Rewriter *rewriter, const Function *affine, MemberList *premises);
/* These take a row's violation, and give one that is at most 0 at the same feasible points. */
void rewrite_as_cone(const Rewriter *rewriter, const Function *violation, Rewriting *rewriting);
void rewrite_by_root(const Rewriter *rewriter, const Function *violation, Rewriting *rewriting);
void rewrite_ratio(const Rewriter *rewriter, const Function *violation, Rewriting *rewriting);

#endif
