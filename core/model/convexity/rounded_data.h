/* A covariance matrix of low rank is semidefinite only until its entries are rounded. */
#ifndef MODEL_CONVEXITY_ROUNDED_DATA_H
#define MODEL_CONVEXITY_ROUNDED_DATA_H

#include "model/model.h"

typedef struct NearestConvex {
    const Model *model; /* the given one, if no quadratic is that near to convex */
    int count;          /* of the functions that were changed */
    /* Of the one that moved the most. */
    int function;
    double shift;    /* the largest change of a diagonal entry */
    double rounding; /* half a unit in the last digit of that entry */
} NearestConvex;

/* Changes each quadratic whose eigenvalues of the wrong sign are within the rounding of its digits.
 * It borrows from the model. */
NearestConvex nearest_convex_model(Pool *pool, const Model *model);

#endif
