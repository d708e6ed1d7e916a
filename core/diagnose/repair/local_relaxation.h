/* The least relaxation of the rows around a large model's conflicts is a lower bound on the whole
 * model's. If the whole is feasible within that bound, it is the least. */
#ifndef DIAGNOSE_REPAIR_LOCAL_RELAXATION_H
#define DIAGNOSE_REPAIR_LOCAL_RELAXATION_H

#include "diagnose/repair/feasibility_relaxation.h"

/* Both start from the conflicts in the diagnosis's answer. */

/* The answer to (4), or NULL if it cannot be had this way. */
Answer *solve_locally(const Diagnosis *diagnosis, Pool *pool);
/* The least and best moves in the norm l1, l2 or linf; no x if they cannot be had this way. */
Relaxation local_relaxation(const Diagnosis *diagnosis, Pool *pool, bool equalities_softened,
                            slt_norm norm);

#endif
