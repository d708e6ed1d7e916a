/* The rules that prove a node convex or concave. They work from the root down, since a pattern
 * often holds for a whole whose parts are neither. */
#ifndef MODEL_CONVEXITY_COMPOSITION_H
#define MODEL_CONVEXITY_COMPOSITION_H

#include "base/hash_table.h"
#include "model/expression/range.h"

/* A set of bits: an affine function is both convex and concave. */
typedef unsigned Curvature;
enum { UNPROVED = 0, CONVEX = 1, CONCAVE = 2, AFFINE = 3 };

typedef struct Prover {
    Pool *pool;
    const Model *model; /* or NULL */
    Graph graph;
    const Range *ranges;
    HashTable curvatures;
    /* -1, or a node y: curvatures are then in terms of the quotients (affine)/y, for y·g(x/y). */
    int divisor;
    bool without_tapes; /* set when a tape is asking, as the rule for pieces would ask it back */
    double work_left;   /* for the patterns, which could take exponential time on shared nodes */
    struct Univariate *univariate; /* made by separable_curvature() */
} Prover;

Prover prover_new(Pool *pool, const Model *model, const Function *function);
Curvature curvature_of(Prover *prover, int node);

static inline int degree_of(const Prover *prover, int node)
{
    return prover->graph.nodes[node].degree;
}

Curvature curvature_times(Curvature curvature, double factor);
/* The curvature of |node|. */
Curvature magnitude_curvature(Prover *prover, int node);
/* False once the work is used up. */
bool charge_work(Prover *prover, int steps);
bool is_constant(const Prover *prover, int node);

/* The node as constant + Σ coefficient · node, with nested sums flattened and repeats merged. A
 * Term's `variable` is a node here. False if the work is used up. */
bool flatten_sum(Prover *prover, int node, double *constant, TermList *summands);

/* |node| as |scale| · Π |node|^coefficient, with repeats merged. */
typedef struct Monomial {
    TermList factors;
    double scale;
    int sign; /* of the node, or 0 if it is not known */
} Monomial;
Monomial flatten_product(Prover *prover, int node);

/* These return UNPROVED where their pattern does not hold. */
Curvature monomial_curvature(Prover *prover, int node);
Curvature logarithm_curvature(Prover *prover, int argument);
/* For a sum or a single product: quadratic terms together, and entropies. */
Curvature sum_pattern_curvature(Prover *prover, int node);
Curvature perspective_curvature(Prover *prover, int node);
Curvature fraction_curvature(Prover *prover, int node);
Curvature separable_curvature(Prover *prover, int node);
Curvature piecewise_curvature(Prover *prover, int node);
/* Whether a polynomial of degree 2 is a sum of squares. */
bool is_sum_of_squares(Prover *prover, int node);

#endif
