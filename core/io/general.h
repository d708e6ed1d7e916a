/* Gurobi's general constraints, result = f(operands), from LP and MPS files. */
#ifndef IO_GENERAL_H
#define IO_GENERAL_H

#include "io/draft.h"

typedef struct GeneralConstraint {
    Word name; /* may be empty */
    Word function;
    Word order; /* of a norm */
    Word result;
    WordList operands;
    /* MAX and MIN: constants. PWL: each point's x and y. POLY and POW: each term's coefficient and
     * exponent. EXPA and LOG_a: the base. */
    DoubleList numbers;
} GeneralConstraint;
typedef LIST(GeneralConstraint) GeneralList;

/* Appends their convex parts to the finished model as rows, and warns of the rest. */
void add_general_constraints(Draft *draft, GeneralList constraints);

#endif
