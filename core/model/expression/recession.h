/* How a function behaves far along a ray. */
#ifndef MODEL_EXPRESSION_RECESSION_H
#define MODEL_EXPRESSION_RECESSION_H

#include "model/expression/expression.h"

/* The limit of function(x + t·ray) / t as t grows, which may be infinite. It is exactly 0 if its
 * terms cancel but for rounding, and NAN if the expressions do not settle it or the ray leaves the
 * function's domain. */
double limiting_slope(Pool *pool, const Function *function, int variable_count, const double *x,
                      const double *ray);

/* The limit of function(x + t·ray), or NAN. It is infinite for log t too, whose slope tends to 0.
 */
double limiting_value(Pool *pool, const Function *function, int variable_count, const double *x,
                      const double *ray);

#endif
