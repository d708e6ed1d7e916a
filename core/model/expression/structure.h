/* What a method can use of a function: its quadratic form, its max-type parts, and its domain. */
#ifndef MODEL_EXPRESSION_STRUCTURE_H
#define MODEL_EXPRESSION_STRUCTURE_H

#include "model/model.h"

/* constant + Σ terms + Σ products, sorted and merged, with first <= second. */
typedef struct Quadratic {
    double constant;
    TermList terms;
    ProductList products;
} Quadratic;

/* Multiplies the function out. False if it is no polynomial of degree 2 or less, or if the result
 * would be far larger than the function. */
bool function_as_quadratic(Pool *pool, const Function *function, Quadratic *quadratic);

/* Drops the products that hard bounds make affine by fixing a variable. Returns the new count. */
int products_without_fixed(const Model *model, ProductList *products);

/* The largest of its pieces. */
typedef struct Part {
    int piece_count;
    Function *pieces;
} Part;

typedef struct Split {
    int part_count;
    Part *parts;
} Split;

/* sign · function as a sum of parts, each piece of which is convex if the whole is. Every `max` and
 * `abs` that is a term of it with a positive weight (or `min`, with a negative one) and pieces
 * proved convex is a part, with those nested in it opened. So is, as one piece, every other term
 * that is proved convex and holds a kink, unless it is the only nonlinear term. The rest, with the
 * affine terms, is part 0, of one piece; if that is not proved convex, the whole is part 0. Stored
 * answers name parts and pieces by their numbers, so this order is frozen. */
Split function_split(Pool *pool, const Model *model, const Function *function, double sign);

/* Functions that must be positive inside the function's domain: the arguments of logarithms, roots,
 * fractional powers and divisions. Those that the bounds already keep positive are left out. */
typedef LIST(Function) FunctionList;
FunctionList function_domain(Pool *pool, const Model *model, const Function *function);

bool function_has_oracle(const Function *function);
bool model_has_oracle(const Model *model);

#endif
