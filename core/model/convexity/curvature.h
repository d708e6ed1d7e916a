/* What the composition rules and the known patterns prove about one function. */
#ifndef MODEL_CONVEXITY_CURVATURE_H
#define MODEL_CONVEXITY_CURVATURE_H

#include "model/model.h"

/* Within the hard bounds and the function's domain. With a NULL model, within the domain alone. */
slt_curvature function_curvature(Pool *pool, const Model *model, const Function *function);
/* Whether that makes sign · function convex. */
bool curvature_suits(slt_curvature curvature, double sign);

/* Whether it is a convex root, such as sqrt(x^2 + y^2). */
bool expression_is_norm(Pool *pool, const Expression *expression);

#endif
