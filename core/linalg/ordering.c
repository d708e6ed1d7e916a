/* Approximate minimum degree (SuiteSparse's CAMD), which puts dense rows and columns last. On a
 * long, regular model, such as a year of hours, its ties can cost a hundredfold. So costly factors
 * also try nested dissection, with breadth-first levels as separators (George and Liu, 1978). */
#include "linalg/ordering.h"

#include "base/guard.h"

#include <math.h>
#include <suitesparse/camd.h>

/* Multiplications for each entry, from which a second ordering is worth its time. */
static const double COSTLY = 1000;
/* A part with fewer levels is not cut. */
enum { FEWEST_LEVELS = 16 };
enum { UNSEEN = -1, SET_ASIDE = -2 };

typedef struct Levels {
    SparseMatrix graph;
    int *level; /* of each node */
    int *queue;
} Levels;

static Ordering minimum_degree(Pool *pool, SparseMatrix triangle, const int *stages)
{
    int *order = NEW(pool, int, triangle.size);
    double report[CAMD_INFO];
    if (camd_order(triangle.size, triangle.starts, triangle.indices, order, NULL, report, stages) <
        CAMD_OK) {
        fail_out_of_memory();
    }
    return (Ordering){order, report[CAMD_LNZ], report[CAMD_NMULTSUBS_LDL]};
}

static Levels levels_new(Pool *pool, SparseMatrix triangle)
{
    int size = triangle.size;
    Levels levels = {{.size = size}, NEW(pool, int, size), NEW(pool, int, size)};
    while (sparse_pass(pool, &levels.graph)) {
        for (int k = 0; k < size; k++) {
            for (int p = triangle.starts[k]; p < triangle.starts[k + 1]; p++) {
                sparse_add(&levels.graph, k, triangle.indices[p], 0);
                sparse_add(&levels.graph, triangle.indices[p], k, 0);
            }
        }
    }
    double dense = CAMD_DEFAULT_DENSE * sqrt(size);
    for (int k = 0; k < size; k++) {
        levels.level[k] = sparse_count(levels.graph, k) > dense ? SET_ASIDE : UNSEEN;
    }
    return levels;
}

/* Numbers the root's component by distance, from `first` up. Returns its size. */
static int breadth_first(Levels *levels, int root, int first)
{
    int count = 1;
    levels->queue[0] = root;
    levels->level[root] = first;
    for (int head = 0; head < count; head++) {
        int node = levels->queue[head];
        for (int p = levels->graph.starts[node]; p < levels->graph.starts[node + 1]; p++) {
            int next = levels->graph.indices[p];
            if (levels->level[next] == UNSEEN) {
                levels->level[next] = levels->level[node] + 1;
                levels->queue[count++] = next;
            }
        }
    }
    return count;
}

/* Each component is numbered from its far end, so that the levels are many and narrow. Any one of
 * them separates those before it from those after. Returns how many there are. */
static int number_levels(Levels *levels)
{
    int total = 0;
    for (int k = 0; k < levels->graph.size; k++) {
        if (levels->level[k] == UNSEEN) {
            int count = breadth_first(levels, k, 0);
            for (int place = 0; place < count; place++) {
                levels->level[levels->queue[place]] = UNSEEN;
            }
            breadth_first(levels, levels->queue[count - 1], total);
            total = levels->level[levels->queue[count - 1]] + 1;
        }
    }
    return total;
}

/* Cuts at the narrowest level of the middle third. Returns the stage of that cut, which comes after
 * those of both halves. */
static int dissect(const int *widths, int first, int end, int *stages)
{
    int third = (end - first) / 3, cut = first + third;
    if (end - first < FEWEST_LEVELS) {
        return 0;
    }
    for (int level = cut; level < end - third; level++) {
        cut = widths[level] < widths[cut] ? level : cut;
    }
    int before = dissect(widths, first, cut, stages), after = dissect(widths, cut + 1, end, stages);
    return stages[cut] = 1 + (before > after ? before : after);
}

/* When each node is to be eliminated; NULL if the model is too compact to cut. */
static int *stages_by_dissection(Pool *pool, SparseMatrix triangle)
{
    Levels levels = levels_new(pool, triangle);
    int count = number_levels(&levels);
    int *widths = NEW(pool, int, count), *stages = NEW(pool, int, count);
    for (int k = 0; k < triangle.size; k++) {
        if (levels.level[k] >= 0) {
            widths[levels.level[k]]++;
        }
    }
    int last = dissect(widths, 0, count, stages);
    for (int k = 0; k < triangle.size; k++) {
        levels.level[k] = levels.level[k] >= 0 ? stages[levels.level[k]] : last;
    }
    return last > 0 ? levels.level : NULL;
}

Ordering choose_ordering(Pool *pool, SparseMatrix triangle, Watch *watch)
{
    Ordering best = minimum_degree(pool, triangle, NULL);
    if (best.multiplications > COSTLY * triangle.starts[triangle.size] &&
        !watch_stopped(watch, "solving")) {
        Pool *scratch = pool_new(pool);
        const int *stages = stages_by_dissection(scratch, triangle);
        Ordering cut = stages && !watch_stopped(watch, "solving")
                           ? minimum_degree(pool, triangle, stages)
                           : best;
        best = cut.multiplications < best.multiplications ? cut : best;
        pool_free(scratch);
    }
    return best;
}
