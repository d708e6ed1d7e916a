/* A cone program as the method sees it, scaled so that its numbers are near 1:
 *
 *     minimise c·x + x·Px/2   subject to   Ax - h = s,   s in K
 *
 * K is a product of blocks. Each side and bound is a block of its own, and s = 0 in an equality. */
#ifndef SOLVER_CONIC_CONIC_FORM_H
#define SOLVER_CONIC_CONIC_FORM_H

#include "solver/conic/conic.h"
#include "solver/standard_form.h"

typedef struct Block {
    int first, size; /* of its rows, which all have the same pattern */
    bool equality;
} Block;

typedef struct ConicForm {
    /* [P Aᵀ; A 0], the cost and the units. A unit is negative where an upper side was negated. */
    StandardForm standard;
    int rows;
    double *limits; /* h */
    LIST(Block) blocks;
    int *origins; /* each row's in the program, or -1 for a bound */
} ConicForm;

ConicForm conic_form_new(Pool *pool, const Program *program, ConeList cones);
/* The program's point and its rows' duals. */
Solution conic_form_unscale(Pool *pool, const ConicForm *form, const Program *program,
                            const double *x, const double *z);

#endif
