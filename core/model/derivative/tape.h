/* Values and derivatives of one function. A tape is scratch space, so each run makes its own. */
#ifndef MODEL_DERIVATIVE_TAPE_H
#define MODEL_DERIVATIVE_TAPE_H

#include "model/expression/graph.h"

typedef struct Tape Tape;

/* Time and memory go with the function's size, not with the model's (oracles aside). */
Tape *tape_new(Pool *pool, const Function *function, int variable_count);
/* The same, for points within the model's hard bounds alone. The slope by a fixed variable counts
 * as 0, so p·log p has a subgradient where p is fixed at 0. */
Tape *tape_within(Pool *pool, const Function *function, const slt_model *model);
/* The variables that the function depends on, in order. */
const int *tape_support(const Tape *tape, int *count);
const Graph *tape_graph(const Tape *tape);

/* The value, or NAN if it is undefined or not finite there. */
double tape_value(Tape *tape, const double *x);
/* The value, and a subgradient (a supergradient if concave) with an entry for each variable of the
 * support. NAN if either is not finite. An oracle is called once. */
double tape_gradient(Tape *tape, const double *x, double *gradient);
/* Appends factor · Hessian at x as entries (first <= second, H_first,second), which may repeat.
 * A kink takes the active piece's. False, adding nothing, for an oracle, where it is not finite,
 * or if it has many millions more entries than the function has terms. */
bool tape_hessian(Tape *tape, const double *x, double factor, Pool *pool, ProductList *entries);
/* Turns such entries into the sorted and merged products of xᵀ·H·x / 2. */
void hessian_to_products(ProductList *entries);

/* A first-order bound on what rounding, of x too, does to the value at x. */
double tape_rounding(Tape *tape, const double *x);
/* The same with no further evaluation, straight after a tape_gradient() that had a value. */
double tape_last_rounding(const Tape *tape);
/* Likewise: for each entry of that subgradient, the sum of the magnitudes of its terms. */
void tape_last_sizes(Tape *tape, double *sizes);
/* Likewise: whether the chain rule is sure to have given a subgradient, if sign · function is
 * convex. It is not at a kink that bends the wrong way, as in -abs(x) for x >= 0, or where an `if`
 * changes branch. */
bool tape_last_is_regular(const Tape *tape, double sign);

#endif
