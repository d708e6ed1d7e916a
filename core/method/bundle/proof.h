/* From a subproblem's multipliers to a certificate. */
#ifndef METHOD_BUNDLE_PROOF_H
#define METHOD_BUNDLE_PROOF_H

#include "certificate/certificate.h"
#include "method/bundle/subproblem.h"

/* Cuts made at `from` are replaced by those at `to`. After a Newton step from one to the other,
 * the same multipliers then cancel to second order. */
typedef struct Move {
    const double *from, *to;
} Move;

/* The certificate borrows its points. Affine pieces are cut at `move.to`, which is not NULL. */
Certificate trial_certificate(Pool *pool, const Trial *trial, const Bundle *bundle,
                              bool with_objective, Move move);

#endif
