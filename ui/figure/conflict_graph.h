/* A conflict as a bipartite graph of its constraints and their variables, by family if many. */
#ifndef FIGURE_CONFLICT_GRAPH_H
#define FIGURE_CONFLICT_GRAPH_H

#include "draw/surface.h"

#include <slater/slater.h>

typedef struct GraphNode {
    char *label;
    bool marked; /* a background constraint, or a variable with a bound in the conflict */
} GraphNode;
typedef ARRAY(GraphNode) GraphNodes;

typedef struct GraphEdge {
    int row, column;         /* nodes */
    bool positive, negative; /* both for a nonlinear term */
} GraphEdge;

typedef struct ConflictGraph {
    GraphNodes rows, columns;
    ARRAY(GraphEdge) edges;
} ConflictGraph;

ConflictGraph conflict_graph(const slt_model *model, const slt_conflict *conflict);
void conflict_graph_free(ConflictGraph *graph);
/* The lines that it needs. */
int conflict_graph_height(const ConflictGraph *graph);
void conflict_graph_draw(const ConflictGraph *graph, Surface surface, Rect bounds);

#endif
