/* Functions that second-order cones can represent: sums of Euclidean norms and of squares. */
#ifndef MODEL_EXPRESSION_NORM_SUM_H
#define MODEL_EXPRESSION_NORM_SUM_H

#include "model/expression/structure.h"

/* ‖entries‖, or ‖entries‖² if it is `squared`. The entries are affine. */
typedef struct NormTerm {
    FunctionList entries;
    bool squared;
} NormTerm;

/* affine + remainder + Σ terms: the norms in the order written, then all the quadratic terms as
 * one. */
typedef struct NormSum {
    Function affine;
    LIST(NormTerm) terms;
    int entry_count;
    Function quadratic; /* as written: the squared term plus the remainder */
    Function remainder; /* affine */
} NormSum;

/* False unless sign · function has that form. Stored answers give a number for each entry, so the
 * entries and their order are frozen. */
bool function_as_norm_sum(Pool *pool, const Function *function, double sign, NormSum *sum);

#endif
