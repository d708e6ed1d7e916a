/* The inside of a tape: a forward sweep gives values and partials, a backward sweep adjoints. */
#ifndef MODEL_DERIVATIVE_SWEEP_H
#define MODEL_DERIVATIVE_SWEEP_H

#include "model/derivative/tape.h"
#include "model/expression/range.h"

struct Tape {
    Pool *pool;
    Graph graph;
    bool has_oracle;
    double *values;   /* of the nodes */
    double *adjoints; /* the root's derivative by each node */
    double *partials; /* for each edge, the node's derivative by that operand */
    double *gathered; /* one node's operand values */
    /* Made when a root's argument is first 0 or less: 1 for a norm, -1 for none, 0 if not asked. */
    signed char *norms;
    const Model *bounds; /* or NULL */
    /* Made when a partial is first not finite; the ranges only if there are bounds. */
    bool *infinite_slope;
    const Range *ranges;
};

static inline bool tape_holds_fixed(const Tape *tape, int node)
{
    return tape->ranges && tape->ranges[node].low == tape->ranges[node].high;
}

/* Fills the values, partials and adjoints, and returns what tape_gradient() does. A NULL x is the
 * origin. */
double tape_sweep(Tape *tape, const double *x);
/* After tape_sweep(): what tape_hessian() does, but false if it would give more entries than
 * `extra` beyond a small multiple of the function's size. */
bool tape_second_sweep(Tape *tape, double factor, double extra, Pool *pool, ProductList *entries);

#endif
