/* Repairs of a model that is solved in a convex form. */
#ifndef DIAGNOSE_REPAIR_REWRITTEN_ROWS_H
#define DIAGNOSE_REPAIR_REWRITTEN_ROWS_H

#include "diagnose/repair/feasibility_relaxation.h"

typedef Relaxation (*Relax)(const Diagnosis *diagnosis, Pool *pool, bool equalities_softened);

/* Applies `relax` to the model's convex form. The sides of the result are to be moved to where its
 * point puts them in the model as written. */
Relaxation relax_convex_form(const Diagnosis *diagnosis, Pool *pool, bool equalities_softened,
                             Relax relax);

#endif
