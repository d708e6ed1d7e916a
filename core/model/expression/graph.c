/* Topological order by depth-first search, with common subexpressions found by hash consing. */
#include "model/expression/graph.h"

#include "base/hash_table.h"

#include <math.h>
#include <string.h>

/* While the graph is built, the k-th variable met (from 0) is the operand -1 - k. */
typedef struct Edge {
    int operand;
    double weight;
} Edge;

typedef struct Builder {
    Pool *pool;
    int variable_count;
    HashTable by_address, by_content, by_variable;
    TermList variables; /* the k-th met has the coefficient k + 1 */
    LIST(Node) nodes;
    LIST(Edge) edges;
    LIST(Edge) pending; /* a stack: the operands of the nodes that are being built */
} Builder;

static int visit(Builder *builder, const Expression *expression);

static void push_edge(Builder *builder, int operand, double weight)
{
    PUSH(builder->pool, builder->pending, (Edge){operand, weight});
}

static int visit_variable(Builder *builder, int variable)
{
    int number = hash_find(&builder->by_variable, (uint64_t)variable);
    if (number < 0) {
        number = builder->variables.count;
        hash_set(&builder->by_variable, (uint64_t)variable, number);
        PUSH(builder->pool, builder->variables, (Term){variable, number + 1});
    }
    return -1 - number;
}

static bool same_node(const Builder *builder, const Node *old, const Node *node, const Edge *edges)
{
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the node is in the list
    if (old->op != node->op || old->op == OP_ORACLE || old->count != node->count ||
        old->number != node->number) {
        return false;
    }
    for (int i = 0; i < node->count; i++) {
        Edge edge = builder->edges.items[old->first + i];
        if (edge.operand != edges[i].operand || edge.weight != edges[i].weight) {
            return false;
        }
    }
    return true;
}

/* Takes the pending edges from `base` on as the node's. */
static int append_node(Builder *builder, Node node, int base)
{
    node.first = builder->edges.count;
    node.count = builder->pending.count - base;
    for (int i = base; i < builder->pending.count; i++) {
        PUSH(builder->pool, builder->edges, builder->pending.items[i]);
    }
    builder->pending.count = base;
    PUSH(builder->pool, builder->nodes, node);
    return builder->nodes.count - 1;
}

/* The same, unless an equal node is there. */
static int intern_node(Builder *builder, Node node, int base)
{
    node.count = builder->pending.count - base;
    const Edge *edges = node.count > 0 ? builder->pending.items + base : NULL;
    uint64_t hash = hash_number((uint64_t)node.op, node.number);
    for (int i = 0; i < node.count; i++) {
        hash = hash_number(hash_mix(hash, (uint64_t)edges[i].operand), edges[i].weight);
    }
    int index = hash_find(&builder->by_content, hash);
    if (index >= 0 && same_node(builder, &builder->nodes.items[index], &node, edges)) {
        builder->pending.count = base;
        return index;
    }
    index = append_node(builder, node, base);
    hash_set(&builder->by_content, hash, index);
    return index;
}

/* Pushes the exponents if the logarithm's argument is a positive sum of exponentials. */
static bool push_exponents(Builder *builder, const Expression *argument, double *constant)
{
    if (argument->op != OP_SUM) {
        return false;
    }
    Function sum = function_of_expression(builder->pool, argument);
    if (sum.term_count > 0 || sum.constant < 0 || !sum.curved) {
        return false;
    }
    Summands summands = function_summands(&sum);
    for (int i = 0; i < summands.count; i++) {
        if (summands.operands[i]->op != OP_EXP || summands.weights[i] < 0) {
            return false;
        }
    }
    for (int i = 0; i < summands.count; i++) {
        push_edge(builder, visit(builder, summands.operands[i]->operands[0]), summands.weights[i]);
    }
    *constant = sum.constant;
    return true;
}

static int visit(Builder *builder, const Expression *expression)
{
    if (expression->op == OP_VARIABLE) {
        return visit_variable(builder, expression->variable);
    }
    int index = hash_find(&builder->by_address, (uintptr_t)expression);
    if (index >= 0) {
        return index;
    }
    int base = builder->pending.count;
    Node node = {.op = (int)expression->op,
                 .degree = expression->degree,
                 .number = expression->number,
                 .source = expression};
    if (node.op == OP_QUADRATIC) {
        for (int i = 0; i < expression->count; i++) {
            Product product = expression->products[i];
            push_edge(builder, visit_variable(builder, product.first), product.coefficient);
            push_edge(builder, visit_variable(builder, product.second), product.coefficient);
        }
    } else if (node.op == OP_ORACLE) {
        for (int j = 0; j < builder->variable_count; j++) {
            push_edge(builder, visit_variable(builder, j), 1);
        }
    } else if (node.op == OP_LOG &&
               push_exponents(builder, expression->operands[0], &node.number)) {
        node.op = OP_LOG_SUM_EXP;
    } else {
        for (int i = 0; i < expression->count; i++) {
            push_edge(builder, visit(builder, expression->operands[i]),
                      node.op == OP_SUM ? expression->weights[i] : 1);
        }
    }
    index = intern_node(builder, node, base);
    hash_set(&builder->by_address, (uintptr_t)expression, index);
    return index;
}

/* Puts the variables first, in order. */
static Graph finish(Pool *pool, Builder *builder)
{
    int offset = terms_merge(builder->variables.items, builder->variables.count);
    int *variables = NEW(pool, int, offset);
    int *places = NEW(builder->pool, int, offset + 1);
    Node *nodes = NEW(pool, Node, offset + builder->nodes.count);
    for (int j = 0; j < offset; j++) {
        nodes[j] = (Node){.op = OP_VARIABLE, .degree = 1};
        variables[j] = builder->variables.items[j].variable;
        places[(int)builder->variables.items[j].coefficient] = j;
    }
    memcpy(nodes + offset, builder->nodes.items, (size_t)builder->nodes.count * sizeof *nodes);
    int edge_count = builder->edges.count;
    int *operands = NEW(pool, int, edge_count);
    double *weights = NEW(pool, double, edge_count);
    for (int e = 0; e < edge_count; e++) {
        int operand = builder->edges.items[e].operand;
        operands[e] = operand >= 0 ? offset + operand : places[-operand];
        weights[e] = builder->edges.items[e].weight;
    }
    return (Graph){offset,   variables, offset + builder->nodes.count, nodes, edge_count,
                   operands, weights};
}

Graph graph_new(Pool *pool, const Function *function, int variable_count)
{
    Pool *scratch = pool_new(pool);
    Builder builder = {
        .pool = scratch,
        .variable_count = variable_count,
        .by_address = {.pool = scratch},
        .by_content = {.pool = scratch},
        .by_variable = {.pool = scratch},
    };
    for (int i = 0; i < function->term_count; i++) {
        Term term = function->terms[i];
        push_edge(&builder, visit_variable(&builder, term.variable), term.coefficient);
    }
    if (function->curved) {
        push_edge(&builder, visit(&builder, function->curved), 1);
    }
    int degree = function->curved && function->curved->degree > 0 ? function->curved->degree
                                                                  : function->term_count > 0;
    append_node(&builder, (Node){.op = OP_SUM, .degree = degree, .number = function->constant}, 0);
    Graph graph = finish(pool, &builder);
    pool_free(scratch);
    return graph;
}

double graph_exponent(const Graph *graph, int node)
{
    if (graph->nodes[node].op != OP_POWER) {
        return graph->nodes[node].op == OP_SQRT ? 0.5 : NAN;
    }
    const Node *exponent = &graph->nodes[graph_operand(graph, node, 1)];
    return exponent->op == OP_CONSTANT ? exponent->number : NAN;
}

const Expression *graph_expression(Pool *pool, const Graph *graph, int node)
{
    return node < graph->variable_count ? expression_variable(pool, graph->variables[node])
                                        : graph->nodes[node].source;
}
