/* When a value counts as the optimum. Every route, and `verify`, asks here. */
#ifndef CERTIFICATE_GAP_H
#define CERTIFICATE_GAP_H

#include "certificate/certificate.h"
#include "model/derivative/tape.h"

/* Start from {pool, model, tolerance}; the rest is made when it is first needed. */
typedef struct GapRule {
    Pool *pool;
    const Model *model;
    double tolerance;
    Tape *objective;
    const double *magnitudes;
} GapRule;

/* How far f, the objective's value at x, may lie from its bound. */
double allowed_gap_at(GapRule *rule, const double *x, double f);
/* The same where the value has no point: tolerance · max(1, |value|). */
double allowed_gap(double tolerance, double value);
/* How far a least violation may lie from its bound. */
double allowed_violation_gap(double tolerance, double feasibility_tolerance, double least);

/* What x has gained by its violations, at a proof's prices: Σ multiplier · violation. */
double gain_by_violation(Pool *pool, const Model *model, const Certificate *proof, const double *x);
/* Where curved sides only touch, a violation of δ lowers f by about √δ, and the prices have no
 * limit. There f may lie this far below its bound. */
double allowed_gain_at_touch(double tolerance, double allowed_gap);

#endif
