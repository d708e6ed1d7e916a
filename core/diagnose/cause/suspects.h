/* The numbers whose change alone mends an infeasible model, likeliest mistake first. */
#ifndef DIAGNOSE_CAUSE_SUSPECTS_H
#define DIAGNOSE_CAUSE_SUSPECTS_H

#include "diagnose/context.h"

/* It needs the answer's conflicts. A point in the answer spares it solves of a large model. */
void add_suspects(const Diagnosis *diagnosis);

#endif
