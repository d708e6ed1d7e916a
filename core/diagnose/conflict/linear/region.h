/* Neighbourhoods in the graph that joins rows with a common variable. */
#ifndef DIAGNOSE_CONFLICT_LINEAR_REGION_H
#define DIAGNOSE_CONFLICT_LINEAR_REGION_H

#include "diagnose/conflict/linear/system.h"

typedef struct RegionSize {
    long entries; /* rows and nonzeros together */
    int columns;
} RegionSize;

/* The seeds, and live rows around them that add no more than `room`. Violated rows come first,
 * worst first, and the others by their distance. `violations` may be NULL. */
IntList grow_region(Pool *pool, const LinearSystem *system, IntList seeds, const double *violations,
                    RegionSize room);
/* The same from the constraints among some members, as a subsystem. */
Subsystem region_around(Pool *pool, const LinearSystem *system, MemberList members,
                        RegionSize room);

#endif
