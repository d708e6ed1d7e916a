/* Bound propagation with a trail, so that each bound can be explained and taken back. */
#ifndef SOLVER_INTEGER_PROPAGATE_H
#define SOLVER_INTEGER_PROPAGATE_H

#include "linalg/sparse.h"
#include "solver/integer/program.h"

/* One side of a row: Σ a·y <= limit, where each a > 0 and a term's variable is a bound's number. */
typedef struct Inequality {
    const Term *terms;
    int count;
    int row, condition;
    double limit;
} Inequality;

typedef enum Cause { BY_DECISION, BY_INEQUALITY, BY_BROKEN_INEQUALITY, BY_CLAUSE } Cause;

/* y[bound] >= value. BY_BROKEN_INEQUALITY denies the condition of one that cannot hold. */
typedef struct Deduction {
    double value;
    int bound;
    int previous; /* the place on the trail of this bound's deduction before, or -1 */
    int level;    /* the number of decisions up to here */
    Cause cause;
    int reason; /* the inequality or the clause */
} Deduction;

typedef struct Propagator {
    Pool *pool;
    const IntegerProgram *program;
    Watch *watch;
    LIST(Inequality) inequalities;
    SparseMatrix uses; /* for each bound, the inequalities that it tightens */
    double *initial, *least;
    int *latest; /* for each bound, the place of its last deduction, or -1 */
    LIST(Deduction) trail;
    int level;
    IntList queue;
    int queue_start;
    bool *queued;
} Propagator;

/* `columns` gives the bounds to start from, which must not cross. */
Propagator *propagator_new(Pool *pool, const IntegerProgram *program, const Column *columns,
                           Watch *watch);
void deduce(Propagator *propagator, int bound, double value, Cause cause, int reason);
/* Takes inequalities from the queue until one deduces something, or there are no more. Returns one
 * that cannot hold, or -1. */
int propagate_step(Propagator *propagator);
bool propagation_is_done(const Propagator *propagator);
/* Undoes all deductions past this level. */
void backtrack(Propagator *propagator, int level);

/* Appends the place of the earliest deduction of y[bound] >= value, unless that held at the start.
 */
void explain_bound(const Propagator *propagator, int bound, double value, IntList *places);
/* Appends the places of deductions that break the inequality, or that gave the one at `place`. Of
 * those on one bound it takes the earliest that will do. */
void explain_conflict(const Propagator *propagator, const Inequality *inequality, IntList *places);
void explain_deduction(const Propagator *propagator, int place, IntList *places);

#endif
