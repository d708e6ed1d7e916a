/* The least repair of a model that is known to be infeasible. */
#ifndef DIAGNOSE_REPAIR_REPAIR_H
#define DIAGNOSE_REPAIR_REPAIR_H

#include "diagnose/context.h"

/* Adds the repair to the diagnosis's answer, and settles `equalities_softened`. If the hard
 * constraints conflict among themselves, such a conflict is put first instead. */
void add_repair(const Diagnosis *diagnosis);

#endif
