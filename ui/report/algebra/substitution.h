/* A linear conflict with its defining rows substituted away, so that it reads as a few steps. */
#ifndef REPORT_SUBSTITUTION_H
#define REPORT_SUBSTITUTION_H

#include "report/report.h"

typedef struct Substitution {
    Members definitions; /* of the given model: the rows that were substituted */
    slt_model *model;    /* the other rows as they are then, under their names; or NULL */
    Members members;     /* of that model, with their multipliers unchanged */
} Substitution;

Substitution substitute_definitions(const slt_model *model, const slt_member *members, int count);
void substitution_free(Substitution *substitution);

#endif
