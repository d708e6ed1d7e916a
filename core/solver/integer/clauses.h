/* Learnt clauses over bounds, with two watched literals, and the rows that each was derived from.
 */
#ifndef SOLVER_INTEGER_CLAUSES_H
#define SOLVER_INTEGER_CLAUSES_H

#include "solver/integer/propagate.h"

/* y[bound] >= value, of an integer column. */
typedef struct Literal {
    int bound;
    double value;
} Literal;
typedef LIST(Literal) LiteralList;

/* What a clause was derived from. */
typedef enum PremiseKind { FROM_ROW, FROM_CLAUSE, FROM_ROOT_DEDUCTION, PREMISE_KINDS } PremiseKind;

static inline int premise(PremiseKind kind, int index)
{
    return index * PREMISE_KINDS + (int)kind;
}

typedef struct Clause {
    Literal *literals; /* the first two are watched; NULL once it is forgotten */
    int count;
    int levels; /* how many decision levels it spanned; few make a useful clause */
    int *premises;
    int premise_count;
} Clause;

typedef struct Clauses {
    Propagator *propagator;
    LIST(Clause) all;
    IntList *watchers; /* for each bound, the clauses that watch a literal which it can falsify */
    int next_place;    /* on the trail, of the first deduction that they have not seen */
    int live_count;
    long premise_count;
} Clauses;

Clauses clauses_new(Propagator *propagator);
/* All its literals are false but the first, which is then deduced. The second is the latest. */
void clauses_learn(Clauses *clauses, LiteralList literals, IntList premises);
/* Returns a clause whose literals are all false, or -1. */
int clauses_propagate(Clauses *clauses);
/* Drops the less useful half. It is for level 0. */
void clauses_forget(Clauses *clauses);

/* Appends the places of the deductions that falsify its literals, but for one on `skipped`. */
void explain_clause(const Clauses *clauses, int index, int skipped, IntList *places);
/* Appends the places behind the deduction at `place`, and returns its reason as a premise. */
int explain(const Clauses *clauses, int place, IntList *places);
/* The rows behind these premises. */
IntList rows_behind(Pool *pool, const Clauses *clauses, IntList premises);

#endif
