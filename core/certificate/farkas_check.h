/* The exact Farkas check. A proof in doubles ignores a tiny residual on a variable with no bound.
 * If it is real, as between x + y >= 1 and x + 1.000000000001·y <= 0, a far point is feasible. */
#ifndef CERTIFICATE_FARKAS_CHECK_H
#define CERTIFICATE_FARKAS_CHECK_H

#include "base/watch.h"
#include "model/model.h"

#define NEARLY_PARALLEL_WARNING                                                                    \
    "the model is infeasible unless some variables become huge: constraints that conflict are "    \
    "parallel to eleven digits, but not exactly"

/* True if the sum of these linear rows leaves more than rounding on such a variable, and exact
 * arithmetic finds no conflict among them and their bounds. */
bool farkas_refuted(Pool *pool, const Model *model, MemberList rows, Watch *watch);
/* The IIS that exact arithmetic finds among them, or no members. Both calls use up the list. */
MemberList farkas_conflict(Pool *pool, const Model *model, MemberList rows, double *excess,
                           Watch *watch);

/* The same doubt arises for the other two verdicts, and each is a proof of infeasibility in turn.
 * Duals that bound a linear f are one of the rows with f <= `beyond`, a value past that bound. */
bool duals_refuted(Pool *pool, const Model *model, MemberList rows, double beyond);
/* A ray along which f's linear terms fall is one of the dual program. */
bool ray_refuted(Pool *pool, const Model *model, const double *ray);

#endif
