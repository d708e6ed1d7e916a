/* How much room a feasible model has: the Slater margin, or the sides that leave it none. */
#ifndef DIAGNOSE_SLATER_H
#define DIAGNOSE_SLATER_H

#include "diagnose/context.h"

/* The diagnosis's answer has a feasible point. */
void add_slater_analysis(const Diagnosis *diagnosis);

#endif
