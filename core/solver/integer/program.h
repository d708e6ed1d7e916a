/* A mixed-integer linear program, as the engines in this folder take it. Semi-continuous variables
 * and SOS sets have become indicator rows on binaries of their own. */
#ifndef SOLVER_INTEGER_PROGRAM_H
#define SOLVER_INTEGER_PROGRAM_H

#include "model/program.h"
#include "solver/integer/work.h"

/* Each column j has two bounds: number 2j on x, and number 2j + 1 on -x. Both are lower bounds, so
 * one rule serves for either. A row's condition is such a number: x >= 1, or -x >= 0. */
enum { UNCONDITIONAL = -1, NO_ORIGIN = -1 };

static inline double condition_value(int condition)
{
    return condition & 1 ? 0 : 1;
}

typedef struct IntegerProgram {
    Program relaxation; /* with conditional rows as if they held */
    LIST(bool) integer; /* for each column */
    IntList conditions; /* for each row */
    IntList origins;    /* for each row, the constraint or the parent program's row behind it */
    double tolerance;   /* on a row's violation */
} IntegerProgram;

typedef struct IntegerResult {
    Outcome outcome; /* OUTCOME_OPTIMAL means feasible if there are no costs */
    double *x;       /* the best integer point, or NULL */
    double objective, bound;
    IntList core; /* of an infeasible one: rows that have no point within the bounds */
} IntegerResult;

/* The linear rows, with their sides rounded (round_side()), and no costs. Its first columns are the
 * model's variables. */
IntegerProgram integer_program_of(Pool *pool, const Model *model, double tolerance);
int integer_program_add_row(IntegerProgram *program, Row row, int condition, int origin);
/* These rows and their columns alone, with no costs. */
IntegerProgram integer_subprogram(Pool *pool, const IntegerProgram *program, IntList rows);
/* Nonzeros, rows and columns. */
double program_size(const Program *program);
bool row_applies(const IntegerProgram *program, int row, const double *x);

/* Up to `count` rows, in breadth-first order from the seeds through the columns that they share. */
IntList nearest_rows(Pool *pool, const Program *program, IntList seeds, int count);
/* program_solve(), with its work counted. */
Solution counted_solve(Pool *pool, const Program *program, double tolerance, Watch *watch);
/* The rows that a Farkas ray uses; all of them if there is no ray. */
IntList rows_of_ray(Pool *pool, const Program *program, const Solution *solution);

#endif
