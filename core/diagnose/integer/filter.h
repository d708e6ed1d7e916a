/* An irreducible set of sides and bounds with no integer point (an integer IIS). */
#ifndef DIAGNOSE_INTEGER_FILTER_H
#define DIAGNOSE_INTEGER_FILTER_H

#include "certificate/answer.h"
#include "solver/integer/work.h"

/* The rows have no integer point within the bounds. If the work runs out, the conflict is not
 * irreducible. It comes with a point for each member left out, but with no cases. */
Conflict *integer_iis(Pool *pool, const Model *model, IntList rows, const Job *job);

#endif
