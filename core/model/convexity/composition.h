/* The rules that prove a node convex or concave. They work from the root down, since a pattern
 * often holds for a whole whose parts are neither. */
#ifndef MODEL_CONVEXITY_COMPOSITION_H
#define MODEL_CONVEXITY_COMPOSITION_H

#include "base/hash_table.h"
#include "model/expression/range.h"

/* A union of these. */
typedef unsigned Shape;
enum { SHAPE_UNKNOWN = 0, SHAPE_CONVEX = 1, SHAPE_CONCAVE = 2, SHAPE_AFFINE = 3 };

typedef struct Analysis {
    Pool *pool;
    const Model *model; /* or NULL */
    Graph graph;
    const Range *ranges;
    HashTable shapes;
    /* -1, or a node y: shapes are then in terms of the quotients (affine)/y, for y·g(x/y). */
    int divisor;
    double fuel; /* steps that patterns may still take; shared nodes could make them endless */
    struct Separation *separation; /* made by separable_shape() */
} Analysis;

Analysis analysis_new(Pool *pool, const Model *model, const Function *function);
Shape shape_of(Analysis *analysis, int node);

/* ---- Shared by the rules ---- */

static inline int degree_of(const Analysis *analysis, int node)
{
    return analysis->graph.nodes[node].degree;
}

Shape shape_times(Shape shape, double factor);
/* The shape of |node|. */
Shape magnitude_shape(Analysis *analysis, int node);
bool spend(Analysis *analysis, int steps);
bool is_constant(const Analysis *analysis, int node);

/* The node as constant + Σ coefficient · node, with nested sums opened and repeats merged. A
 * Term's `variable` is a node here. False if the fuel runs out. */
bool open_sum(Analysis *analysis, int node, double *constant, TermList *summands);

/* |node| as a multiple of Π |node|^coefficient, with repeats merged. */
typedef struct Monomial {
    TermList factors;
    int sign; /* of the node, or 0 if it is not known */
} Monomial;
Monomial open_product(Analysis *analysis, int node);

/* These return SHAPE_UNKNOWN where their pattern does not hold. */
Shape monomial_shape(Analysis *analysis, int node);
Shape logarithm_shape(Analysis *analysis, int argument);
/* For a sum or a single product: quadratic terms together, and entropies. */
Shape collective_shape(Analysis *analysis, int node);
Shape perspective_shape(Analysis *analysis, int node);
Shape fraction_shape(Analysis *analysis, int node);
Shape separable_shape(Analysis *analysis, int node);
/* Whether a polynomial of degree 2 is a sum of squares. */
bool is_sum_of_squares(Analysis *analysis, int node);

#endif
