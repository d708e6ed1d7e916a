/* Neighbourhoods in the graph that joins rows with a common variable. */
#ifndef DIAGNOSE_CONFLICT_LINEAR_REGION_H
#define DIAGNOSE_CONFLICT_LINEAR_REGION_H

#include "diagnose/conflict/linear/system.h"

typedef struct Extent {
    long entries; /* rows and nonzeros together */
    int columns;
} Extent;

/* The seeds, and live rows around them that add no more than `room`. Rows with a positive `stress`
 * come first, by that, and the others by their distance. Stress may be NULL. */
IntList grow_region(Pool *pool, const System *system, IntList seeds, const double *stress,
                    Extent room);
/* The same from the constraints among some members, as a subsystem. */
Subsystem region_around(Pool *pool, const System *system, MemberList members, Extent room);

#endif
