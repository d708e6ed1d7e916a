/* Among the repairs that are as small and as good as a given one, a short one. */
#ifndef DIAGNOSE_REPAIR_SPARSIFY_H
#define DIAGNOSE_REPAIR_SPARSIFY_H

#include "diagnose/repair/feasibility_relaxation.h"

/* Takes back the moves that neither feasibility nor the objective needs, and gathers those that a
 * solver spread over many sides. For the norms l1, linf and count. */
Relaxation sparsify_relaxation(const Diagnosis *diagnosis, Pool *pool, Relaxation relaxation,
                               slt_norm norm);

#endif
