/* Problem (4) for a large model whose nonlinear functions are sums of norms and squares. Cuts are
 * slow on those, so it goes to the interior-point method for second-order cones. */
#ifndef METHOD_DIRECT_CONE_ROUTE_H
#define METHOD_DIRECT_CONE_ROUTE_H

#include "base/job.h"
#include "certificate/answer.h"

/* NULL if the model is not of that kind, or if no optimum or least violation is proved. */
Answer *solve_by_cones(Pool *pool, const Model *model, const Job *job);

#endif
