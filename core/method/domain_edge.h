/* Models whose linear rows force variables onto the edge of a function's domain, as p = 0 in
 * p·log p. No feasible point has a gradient there, so no method can start. */
#ifndef METHOD_DOMAIN_EDGE_H
#define METHOD_DOMAIN_EDGE_H

#include "base/job.h"
#include "certificate/answer.h"

/* Tries to turn an answer with the status `limit` into an optimal one. */
void solve_on_domain_edge(Answer *answer, const Model *model, const Job *job);

#endif
