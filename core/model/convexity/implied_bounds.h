/* Textbook models often write a bound as a constraint, as in "c: x >= 1", and may be convex only
 * where it holds. The method meets constraints from outside, so it needs them as bounds. */
#ifndef MODEL_CONVEXITY_IMPLIED_BOUNDS_H
#define MODEL_CONVEXITY_IMPLIED_BOUNDS_H

#include "model/model.h"

/* The rows in one variable that would prove the model convex if they were bounds, or none. */
IntList rows_needed_as_bounds(Pool *pool, const Model *model);

#endif
