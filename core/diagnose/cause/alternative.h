/* What a repair held fixed, and the repair that does not. */
#ifndef DIAGNOSE_CAUSE_ALTERNATIVE_H
#define DIAGNOSE_CAUSE_ALTERNATIVE_H

#include "diagnose/context.h"

/* For the answer's repair, if it has one. The alternative takes as long as the repair did, so a
 * sizeable model gets it only if the caller is `patient`. */
void add_alternative_repair(const Diagnosis *diagnosis, bool patient);

#endif
