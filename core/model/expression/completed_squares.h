/* A quadratic as a sum and difference of squares. */
#ifndef MODEL_EXPRESSION_COMPLETED_SQUARES_H
#define MODEL_EXPRESSION_COMPLETED_SQUARES_H

#include "model/expression/structure.h"

/* Σ positive² - Σ negative² + rest, all of which are affine. */
typedef struct CompletedSquares {
    FunctionList positive, negative;
    Function rest;
} CompletedSquares;

/* Affine factors stay as they were written, unless `multiply_out` is set. False if the function is
 * no quadratic, or couples too many variables. */
bool complete_squares(Pool *pool, const Function *function, bool multiply_out,
                      CompletedSquares *squares);

#endif
