/* A linear or convex quadratic program, as every solver takes it, and its solution. */
#ifndef MODEL_PROGRAM_H
#define MODEL_PROGRAM_H

#include "model/model.h"

typedef struct Column {
    double lower, upper, cost;
} Column;

/* The terms are borrowed, and name each column at most once. */
typedef struct Row {
    double lower, upper;
    int term_count;
    const Term *terms;
} Row;

/* minimise Σ cost·x + Σ products  subject to the rows and the columns' bounds.
 * Start from `{.pool = pool}`. It may be empty, and sides may cross. */
typedef struct Program {
    Pool *pool;
    LIST(Column) columns;
    LIST(Row) rows;
    ProductList products;
    bool any_optimum; /* a linear program's optimum need not be a vertex */
} Program;

int program_add_column(Program *program, double lower, double upper, double cost);
int program_add_row(Program *program, double lower, double upper, const Term *terms, int count);
/* The model's bounds and the linear parts of its constraints, in its order, with no costs. */
Program program_of_model(Pool *pool, const Model *model);
/* A copy whose columns and rows can be changed. It borrows the terms and the products. */
Program program_borrow(Pool *pool, const Program *program);
/* Fails with SLT_ERROR_SOLVER on a NaN, an infinite cost or coefficient, or a bad index. */
void program_validate(Pool *pool, const Program *program);
/* Whether no number lies between the sides; and whether that is so of some row or column. */
bool sides_cross(double lower, double upper);
bool program_crossed(const Program *program);
long program_nonzeros(const Program *program);

/* Of a column or a row in a simplex basis. One that is just NONBASIC rests where the solver likes.
 */
typedef enum BasisStatus { BASIC, NONBASIC, AT_LOWER, AT_UPPER } BasisStatus;

typedef enum Outcome {
    OUTCOME_UNKNOWN, /* stopped, or the numbers gave way */
    OUTCOME_OPTIMAL,
    OUTCOME_INFEASIBLE,
    OUTCOME_UNBOUNDED,
} Outcome;

/* A dual is the objective's change per unit of the active side: >= 0 at a lower side, <= 0 at an
 * upper. For an infeasible program the duals are a Farkas ray with the same signs, or NULL. */
typedef struct Solution {
    Outcome outcome;
    double objective;
    double *x; /* the last point, or NULL; feasible if the program is unbounded */
    double *row_duals, *column_duals;
    double *ray; /* of an unbounded program */
    long iterations;
} Solution;

#endif
