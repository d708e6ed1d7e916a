/* From a point to a list of changes that people can read, and that makes the model solve. */
#ifndef DIAGNOSE_REPAIR_ROUNDING_H
#define DIAGNOSE_REPAIR_ROUNDING_H

#include "diagnose/repair/feasibility_relaxation.h"

/* The repair is in the answer's pool. */
slt_repair *mend(const Inquiry *inquiry, Pool *pool, Moves moves, slt_norm norm);

#endif
