/* Intervals that hold the values of a function's nodes. Their ends are not rounded outwards. */
#ifndef MODEL_EXPRESSION_RANGE_H
#define MODEL_EXPRESSION_RANGE_H

#include "model/expression/graph.h"
#include "model/model.h"

typedef struct Range {
    double low, high;
} Range;

Range range_add(Range a, Range b);
Range range_scale(Range a, double factor);
Range range_multiply(Range a, Range b);
Range range_power(Range base, double exponent);
/* Of an operator of one operand, over the part of `a` where it is defined. */
Range range_unary(Operator op, Range a);
/* 1 if it is never negative, else -1 if it is never positive, else 0. */
int range_sign(Range a);

/* A variable's hard bounds. With a NULL model every variable is free. */
Range variable_range(const Model *model, int variable);
/* Each node's range over a convex set that holds every point within the hard bounds where the
 * function is defined. */
Range *graph_ranges(Pool *pool, const Graph *graph, const Model *model);

/* Whether the node has a value only where its first operand is at least 0. */
bool needs_positive_operand(const Graph *graph, int index);
/* For each node, whether the function needs its value at every point, whatever an `if` chooses. */
bool *graph_unconditional(Pool *pool, const Graph *graph);

#endif
