/* Problem (4) for a model with linear constraints, whose conflicts and repair are known. */
#ifndef DIAGNOSE_LEAST_VIOLATION_H
#define DIAGNOSE_LEAST_VIOLATION_H

#include "diagnose/context.h"

/* Adds t0 and its point to the diagnosis's answer. `job` has the method that the user chose. */
void add_least_violation(const Diagnosis *diagnosis, const Job *job);

#endif
