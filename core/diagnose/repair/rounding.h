/* Rounding a repair: from a point to changes with short decimals that make the model feasible. */
#ifndef DIAGNOSE_REPAIR_ROUNDING_H
#define DIAGNOSE_REPAIR_ROUNDING_H

#include "diagnose/repair/feasibility_relaxation.h"

/* The repair is in the answer's pool. */
slt_repair *round_repair(const Diagnosis *diagnosis, Pool *pool, Relaxation relaxation,
                         slt_norm norm);

#endif
