/* In a large model, the rows around its conflicts usually decide how far it misses. They give a
 * lower bound at no cost, and if the whole model can meet that bound, one solve has done it all. */
#ifndef DIAGNOSE_REPAIR_LOCAL_RELAXATION_H
#define DIAGNOSE_REPAIR_LOCAL_RELAXATION_H

#include "diagnose/repair/feasibility_relaxation.h"

/* Both start from the conflicts in the inquiry's answer. */

/* The answer to (4), or NULL if it cannot be had this way. */
Answer *solve_from_nearby(const Inquiry *inquiry, Pool *pool);
/* The least and best moves in the norm l1, l2 or linf; no x if they cannot be had this way. */
Moves moves_from_nearby(const Inquiry *inquiry, Pool *pool, bool equalities_softened,
                        slt_norm norm);

#endif
