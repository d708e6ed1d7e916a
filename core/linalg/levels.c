#include "linalg/levels.h"

#include <math.h>
#include <suitesparse/camd.h>

enum { UNSEEN = -1 };

double dense_degree(double nodes)
{
    return CAMD_DEFAULT_DENSE * sqrt(nodes);
}

static SparseMatrix both_triangles(Pool *pool, SparseMatrix triangle)
{
    SparseMatrix graph = {.size = triangle.size};
    while (sparse_pass(pool, &graph)) {
        for (int k = 0; k < triangle.size; k++) {
            for (int p = triangle.starts[k]; p < triangle.starts[k + 1]; p++) {
                sparse_add(&graph, k, triangle.indices[p], 0);
                sparse_add(&graph, triangle.indices[p], k, 0);
            }
        }
    }
    return graph;
}

/* Numbers the root's component by distance, from `first` up. Returns its size. */
static int breadth_first(SparseMatrix graph, int root, int first, int *level, int *queue)
{
    int count = 1;
    queue[0] = root;
    level[root] = first;
    for (int head = 0; head < count; head++) {
        int node = queue[head];
        for (int p = graph.starts[node]; p < graph.starts[node + 1]; p++) {
            int next = graph.indices[p];
            if (level[next] == UNSEEN) {
                level[next] = level[node] + 1;
                queue[count++] = next;
            }
        }
    }
    return count;
}

/* Each component is numbered from its far end, so that the levels are many and narrow. */
Levels levels_of(Pool *pool, SparseMatrix triangle)
{
    int size = triangle.size, *level = NEW(pool, int, size), total = 0;
    Pool *scratch = pool_new(pool);
    SparseMatrix graph = both_triangles(scratch, triangle);
    int *queue = NEW(scratch, int, size);
    double dense = dense_degree(size);
    for (int k = 0; k < size; k++) {
        level[k] = sparse_count(graph, k) > dense ? DENSE_NODE : UNSEEN;
    }
    for (int k = 0; k < size; k++) {
        if (level[k] == UNSEEN) {
            int count = breadth_first(graph, k, 0, level, queue);
            for (int place = 0; place < count; place++) {
                level[queue[place]] = UNSEEN;
            }
            breadth_first(graph, queue[count - 1], total, level, queue);
            total = level[queue[count - 1]] + 1;
        }
    }
    pool_free(scratch);
    return (Levels){total, level};
}
