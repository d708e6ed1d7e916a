/* Presolve for branch and cut: a plain integer program that GLPK can be trusted with. */
#ifndef SOLVER_INTEGER_TIGHTEN_H
#define SOLVER_INTEGER_TIGHTEN_H

#include "solver/integer/program.h"

typedef struct Tightened {
    bool infeasible;
    Program program; /* with the same columns */
    int undecided;   /* an integer column on which a row that was left out depends, or -1 */
} Tightened;

/* A relaxation of the program within these bounds, for points that cost at most `cutoff`. It leaves
 * out indicator rows for which no big M is known, and rows whose big M is too large to be safe. */
Tightened tighten_program(Pool *pool, const IntegerProgram *program, const Column *columns,
                          double cutoff, Watch *watch);

/* The program's columns with bounds that keep some optimal point. A column that costs nothing to
 * lower need go no higher than where every row that holds it up is met, whatever the others are.
 * This gives most big Ms a bound. */
Column *dominant_bounds(Pool *pool, const IntegerProgram *program);

#endif
