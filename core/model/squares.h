/* A function as a weighted sum of squared residuals, plus the rest. Multiplying the squares out
 * would square their condition number. */
#ifndef MODEL_SQUARES_H
#define MODEL_SQUARES_H

#include "model/expression/expression.h"

typedef struct Square {
    double weight;     /* in sign · function, where it is positive */
    Function residual; /* affine, in two variables or more */
} Square;

typedef struct Squares {
    LIST(Square) list; /* in the order written, which stored answers rely on */
    Function rest;     /* of the function itself, without the sign */
} Squares;

/* Takes the terms w·u^2 and w·u·u. There are none unless the rest is proved convex alone, with that
 * sign. */
Squares function_squares(Pool *pool, const Function *function, double sign);

#endif
