/* A function laid out in arrays for passes over it: operands before their users, and equal
 * subexpressions as one node. */
#ifndef MODEL_EXPRESSION_GRAPH_H
#define MODEL_EXPRESSION_GRAPH_H

#include "model/expression/expression.h"

/* log(number + Σ weights[i] · exp(operands[i])), with weights above 0 and a number of at least 0.
 * As one node it has a composition rule, and does not overflow. */
enum { OP_LOG_SUM_EXP = OP_CEIL + 1 };

/* A node's operands are the edges first..first+count-1. A quadratic has two for each product, both
 * with its coefficient as their weight; an oracle has one for each variable. */
typedef struct Node {
    int op; /* an Operator, or OP_LOG_SUM_EXP */
    int first, count;
    int degree;
    double number;
    const Expression *source; /* NULL for a variable and for the root */
} Node;

typedef struct Graph {
    int variable_count; /* the first nodes are the variables, in order */
    const int *variables;
    int node_count; /* the last node is the root, a sum */
    const Node *nodes;
    int edge_count;
    const int *operands;
    const double *weights;
} Graph;

/* An oracle depends on the variables below `variable_count`. */
Graph graph_new(Pool *pool, const Function *function, int variable_count);

static inline int graph_operand(const Graph *graph, int node, int position)
{
    return graph->operands[graph->nodes[node].first + position];
}

/* For any node but the root. */
const Expression *graph_expression(Pool *pool, const Graph *graph, int node);

/* Whether the node is weight · operand. */
static inline bool node_is_multiple(const Node *node)
{
    return node->op == OP_SUM && node->count == 1 && node->number == 0;
}

/* The p of a node base^p or sqrt(base); NAN for other nodes, and if p is not a constant. */
double graph_exponent(const Graph *graph, int node);

#endif
