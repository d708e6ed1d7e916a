/* Multipliers that prove a bound. Verdicts and `verify` judge them by the same arithmetic, which
 * uses the model alone and no solver. */
#ifndef CERTIFICATE_CERTIFICATE_H
#define CERTIFICATE_CERTIFICATE_H

#include "base/watch.h"
#include "model/model.h"

enum { WHOLE_FUNCTION = -1 };

/* The linearisation at a point of f, of a nonlinear side's violation, or of one piece of either
 * (function_split). The checker works it out from the point. */
typedef struct ProofCut {
    int function;
    slt_side side;
    /* WHOLE_FUNCTION, or the piece's numbers. A whole function with a piece of 0 or more is a sum
     * of norms, whose dual vectors begin at that place in the certificate's directions. */
    int part, piece;
    const double *point;
    double multiplier;
} ProofCut;

/* Every part of a function must carry the same total multiplier, whole cuts included; for a
 * nonlinear objective that total is 1. An affine objective needs no cut. Members are sides of
 * linear rows. Bounds need not be listed: the checker takes the best use of them. */
typedef struct Certificate {
    MemberList members;
    LIST(ProofCut) cuts;
    /* If there are any, one ρ for each of f's squares (model/squares.h), which lies above its
     * tangent: u² >= 2ρ·u - ρ². Cuts of f are then of the rest. */
    DoubleList residuals;
    DoubleList
        directions; /* a number for each entry of such a function (model/expression/norm_sum.h) */
} Certificate;

/* What the multipliers leave on a variable that has no bound on that side must be rounding noise
 * beside the terms that cancelled there, or be held by the curvature of a quadratic. Noise is
 * charged at the size of `near`, a point of interest (or NULL). Otherwise these functions return
 * -INFINITY. The rounding of the sums is taken off the bound. Cuts are trusted to come from points
 * within the hard bounds, and each cut of an oracle calls it once. */

/* A lower bound on f (the objective, negated if maximised) over the points of M that violate no
 * soft side by more than `allowance`. */
double certificate_objective_bound(Pool *pool, const Model *model, const Certificate *certificate,
                                   bool equalities_softened, double allowance, const double *near);

typedef struct ViolationBound {
    /* A lower bound on φ over M: the excess of the sum over the total multiplier of the soft sides.
     * Above 0 it proves infeasibility, and INFINITY means that M itself is empty. */
    double value;
    double share; /* the excess, as a share of the sides and terms that make it up */
    bool refuted; /* it was above 0 in floating point, but failed the exact Farkas check */
} ViolationBound;

ViolationBound certificate_check_violation(Pool *pool, const Model *model,
                                           const Certificate *certificate, bool equalities_softened,
                                           const double *near, Watch *watch);
/* Whether it shows a miss that counts: one above a tolerance that the user gives; or by default one
 * that is more than rounding, and either above the tolerance or not small beside its terms. */
bool violation_is_clear(ViolationBound bound, double feasibility_tolerance);
/* Its value alone. */
double certificate_violation_bound(Pool *pool, const Model *model, const Certificate *certificate,
                                   bool equalities_softened, const double *near);

/* The members that count: finite sides of linear rows, with a positive multiplier. */
MemberList certificate_rows(Pool *pool, const Model *model, const Certificate *certificate);
/* Whether it has a cut of a constraint. */
bool certificate_has_curved_sides(const Certificate *certificate);
/* The total multiplier of each constraint's sides, at 2 · index + side. */
double *side_multipliers(Pool *pool, const Model *model, const Certificate *certificate);
/* The constraints' duals (see slt_answer) that the multipliers of a bound on f stand for. */
double *duals_of_certificate(Pool *pool, const Model *model, const Certificate *certificate);

/* Cuts that share a point still do in the copy. */
Certificate certificate_copy(Pool *pool, const Model *model, const Certificate *certificate);

#endif
