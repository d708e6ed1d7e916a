/* When a point counts as feasible. Every route, and `verify`, asks here. */
#ifndef CERTIFICATE_FEASIBILITY_H
#define CERTIFICATE_FEASIBILITY_H

#include "model/model.h"

/* False for the default, which also holds each violation against the size of its row. */
bool feasibility_is_absolute(double tolerance);

typedef struct Miss {
    Member member;
    double violation; /* INFINITY if the row is undefined */
    double size;      /* of the side and the terms that make the violation up */
} Miss;
typedef LIST(Miss) MissList;

/* The sides and bounds that x violates by more than counts as none. */
MissList point_misses(Pool *pool, const Model *model, const double *x, double tolerance);
/* Whether there are none. The objective may be undefined there. */
bool point_is_feasible(Pool *pool, const Model *model, const double *x, double tolerance);
/* Whether there are none but of soft sides. */
bool point_keeps_hard_sides(Pool *pool, const Model *model, const double *x, double tolerance,
                            bool equalities_softened);

/* For each side, the share of the tolerance that counts as none there, where nothing tells what is
 * significant: its size at x and at the variables' magnitudes, but at most 1. */
double *tolerance_shares(Pool *pool, const Model *model, MemberList sides, const double *x,
                         double tolerance);
/* The absolute tolerance for the violations of a model whose least violation is about this. */
double tolerance_beside(double tolerance, double least_violation);

#endif
