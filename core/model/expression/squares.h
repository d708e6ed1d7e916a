/* Quadratics as sums and differences of squares, and functions as sums of norms and squares. */
#ifndef MODEL_EXPRESSION_SQUARES_H
#define MODEL_EXPRESSION_SQUARES_H

#include "model/expression/structure.h"

/* Σ positive² - Σ negative² + rest, all of which are affine. */
typedef struct Squares {
    FunctionList positive, negative;
    Function rest;
} Squares;

/* Affine factors stay as they were written, unless `multiply_out` is set. False if the function is
 * no quadratic, or couples too many variables. */
bool function_as_squares(Pool *pool, const Function *function, bool multiply_out, Squares *squares);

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
