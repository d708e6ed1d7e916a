/* From values of the integer columns to a whole point, by solving for the continuous ones. */
#ifndef SOLVER_INTEGER_COMPLETE_H
#define SOLVER_INTEGER_COMPLETE_H

#include "solver/integer/program.h"

typedef struct Completion {
    Outcome outcome;
    double *x; /* NULL unless it satisfies the program */
    double objective;
    /* If it is infeasible: the rows that show it, and the Benders cut  Σ terms <= limit  on the
     * integer columns that they add up to. */
    IntList rows;
    TermList terms;
    double limit;
} Completion;

/* The integers are moved into the sides first, so that no tolerance applies to a big M. */
Completion complete_point(Pool *pool, const IntegerProgram *program, const double *values,
                          Watch *watch);

#endif
