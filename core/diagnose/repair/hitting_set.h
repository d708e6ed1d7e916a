/* The repair that moves the fewest sides: the lightest set that meets every conflict. */
#ifndef DIAGNOSE_REPAIR_HITTING_SET_H
#define DIAGNOSE_REPAIR_HITTING_SET_H

#include "diagnose/repair/feasibility_relaxation.h"

/* Improves on `start`, any repair of the soft sides. */
Relaxation fewest_changes(const Diagnosis *diagnosis, Pool *pool, Relaxation start);

#endif
