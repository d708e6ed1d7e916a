/* The least repair that leaves a model an integer point. */
#ifndef DIAGNOSE_INTEGER_REPAIR_H
#define DIAGNOSE_INTEGER_REPAIR_H

#include "diagnose/context.h"

/* add_repair(), but with an integer point if the answer's verdict respects integers. A repair of
 * the relaxation stays where it leaves one. */
void add_repair_with_integers(const Diagnosis *diagnosis);

#endif
