/* Approximate minimum degree (SuiteSparse's CAMD), which puts dense rows and columns last. On a
 * long, regular model, such as a year of hours, its ties can cost a hundredfold. So costly factors
 * also try nested dissection, with breadth-first levels as separators. */
#include "linalg/ordering.h"

#include "base/guard.h"
#include "linalg/levels.h"

#include <suitesparse/camd.h>

/* Multiplications for each entry, from which a second ordering is worth its time. */
static const double COSTLY = 1000;
/* A part with fewer levels is not cut. */
enum { FEWEST_LEVELS = 16 };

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
    Levels levels = levels_of(pool, triangle);
    int count = levels.count;
    int *widths = NEW(pool, int, count), *stages = NEW(pool, int, count);
    for (int k = 0; k < triangle.size; k++) {
        if (levels.of_node[k] >= 0) {
            widths[levels.of_node[k]]++;
        }
    }
    int last = dissect(widths, 0, count, stages);
    for (int k = 0; k < triangle.size; k++) {
        levels.of_node[k] = levels.of_node[k] >= 0 ? stages[levels.of_node[k]] : last;
    }
    return last > 0 ? levels.of_node : NULL;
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
