/* A certificate with cuts, read as a multiplier for each member. */
#ifndef DIAGNOSE_CONFLICT_MULTIPLIERS_H
#define DIAGNOSE_CONFLICT_MULTIPLIERS_H

#include "certificate/answer.h"

/* The excess that the certificate proves for a model whose bounds are hard, or else 0. With a proof
 * it sets the members' multipliers. `near` is the point that the certificate came with. */
double weigh_members(Pool *pool, const Model *model, const Certificate *certificate,
                     const double *near, Member *members, int count);
/* Scales a conflict and its certificate so that the largest multiplier of a nonlinear member is 1.
 */
void scale_multipliers(const Model *model, Conflict *conflict);

#endif
