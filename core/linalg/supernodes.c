/* Left-looking supernodal L·D·Lᵀ (Ng and Peyton, 1993). A panel is a supernode, a run of L's
 * columns with the same rows. It is stored by rows, so that all the work is inner products. */
#include "linalg/supernodes.h"

#include "base/tasks.h"

#include <math.h>
#include <string.h>

/* A panel's rows must stay in the cache while they are multiplied with each other. */
enum { WIDEST_PANEL = 48, TILE_ROWS = 4, TILE_COLUMNS = 8 };
/* The share of a panel's values that may be zeros. */
static const double ZERO_SHARE = 0.15;
/* From this many multiplications on, a panel's updates are shared among threads, by its rows. */
static const double SHARED_WORK = 4e6;
static const double WORK_PER_WATCH = 1e6, PANEL_WORK = 100;

typedef double Pair __attribute__((vector_size(2 * sizeof(double))));
typedef double Quad __attribute__((vector_size(4 * sizeof(double))));

typedef struct Panel {
    int first, width, height; /* its first rows are its own columns */
    int *rows;
    double *values;
    int next_row;         /* the first that has not yet updated a later panel */
    int waiting, sibling; /* the list of panels whose next update is to this one; -1 ends it */
} Panel;

struct Supernodes {
    const Elimination *elimination;
    int count;
    Panel *panels;
    int *owners;     /* each column's panel */
    double **places; /* of the matrix's entries among the values */
    double *pivots;
    Pool *pool;
    Panel *target; /* the panel at hand, whose rows are cut into `parts` */
    int parts;
    int *positions; /* of rows within the panel at hand */
};

/* ---- The shape ---- */

/* A column joins its child's panel while that adds few zeros (Ashcraft and Grimes, 1989). */
static void find_panels(Supernodes *factor)
{
    const int *starts = factor->elimination->starts;
    Panel *panel = NULL;
    double zeros = 0;
    for (int j = 0; j < factor->elimination->upper.size; j++) {
        int height = 1 + starts[j + 1] - starts[j];
        zeros += panel ? (double)panel->width * (panel->width + height - panel->height) : 0;
        if (!panel || factor->elimination->parents[j - 1] != j || panel->width == WIDEST_PANEL ||
            zeros > ZERO_SHARE * (panel->width + 1) * (panel->width + height)) {
            panel = &factor->panels[factor->count++];
            *panel = (Panel){.first = j};
            zeros = 0;
        }
        panel->height = panel->width++ + height;
        factor->owners[j] = factor->count - 1;
    }
}

static void place_panels(Pool *pool, Supernodes *factor)
{
    size_t heights = 0, value_count = 0;
    for (int s = 0; s < factor->count; s++) {
        heights += factor->panels[s].height;
        value_count += (size_t)factor->panels[s].height * factor->panels[s].width;
    }
    int *rows = NEW(pool, int, heights);
    double *values = NEW(pool, double, value_count);
    for (int s = 0; s < factor->count; s++) {
        Panel *panel = &factor->panels[s];
        panel->rows = rows;
        panel->values = values;
        rows += panel->height;
        values += (size_t)panel->height * panel->width;
    }
}

static double *row_of(const Panel *panel, int position)
{
    return panel->values + (size_t)position * panel->width;
}

/* Row k of L meets the panels on the paths from the matrix's entries up the tree to k. */
static void list_rows(Supernodes *factor, Watch *watch)
{
    SparseMatrix upper = factor->elimination->upper;
    for (int k = 0; k < upper.size; k++) {
        watch_stopped_at(watch, k, "solving");
        for (int p = upper.starts[k]; p < upper.starts[k + 1]; p++) {
            int j = upper.indices[p];
            Panel *home = &factor->panels[factor->owners[j]], *panel = home;
            while (panel->next_row == 0 || panel->rows[panel->next_row - 1] != k) {
                panel->rows[panel->next_row++] = k;
                int last = panel->first + panel->width - 1;
                panel = last < k
                            ? &factor->panels[factor->owners[factor->elimination->parents[last]]]
                            : panel;
            }
            factor->places[p] = row_of(home, home->next_row - 1) + (j - home->first);
        }
    }
}

Supernodes *supernodes_new(Pool *pool, const Elimination *elimination, Watch *watch)
{
    int size = elimination->upper.size;
    Supernodes *factor = NEW(pool, Supernodes, 1);
    *factor = (Supernodes){
        .pool = pool,
        .elimination = elimination,
        .panels = NEW(pool, Panel, size),
        .owners = NEW(pool, int, size),
        .places = NEW(pool, double *, elimination->upper.starts[size]),
        .pivots = NEW(pool, double, size),
        .positions = NEW(pool, int, size),
    };
    find_panels(factor);
    place_panels(pool, factor);
    list_rows(factor, watch);
    return factor;
}

/* ---- The numbers ---- */

static inline Pair pair_at(const double *values)
{
    Pair pair;
    memcpy(&pair, values, sizeof pair);
    return pair;
}

static inline double inner(const double *first, const double *second, int count)
{
    Pair sums = {0, 0};
    for (int k = 0; k + 1 < count; k += 2) {
        sums += pair_at(first + k) * pair_at(second + k);
    }
    return sums[0] + sums[1] + (count % 2 ? first[count - 1] * second[count - 1] : 0);
}

/* Each entry is summed in the order of k, whatever the tile and the width of the machine's vectors.
 * So the factors are the same on every machine and with any number of threads. */
__attribute__((always_inline)) static inline void
multiply_tile(const double *const rows[TILE_ROWS], const double *scaled, int width,
              double products[TILE_ROWS][TILE_COLUMNS])
{
    Quad sums[TILE_ROWS][2] = {0};
    for (int k = 0; k < width; k++) {
        Quad left, right;
        memcpy(&left, scaled + k * WIDEST_PANEL, sizeof left);
        memcpy(&right, scaled + k * WIDEST_PANEL + TILE_COLUMNS / 2, sizeof right);
#pragma GCC unroll 4
        for (int h = 0; h < TILE_ROWS; h++) {
            sums[h][0] += rows[h][k] * left;
            sums[h][1] += rows[h][k] * right;
        }
    }
    memcpy(products, sums, sizeof sums);
}

/* How many of the source's next rows are the target's columns. */
static int shared_columns(const Panel *source, const Panel *target)
{
    int end = source->next_row;
    while (end < source->height && source->rows[end] < target->first + target->width) {
        end++;
    }
    return end - source->next_row;
}

/* Takes L·D·Lᵀ of the source's rows `first` to `end` - 1 from the target. Entries above the
 * target's diagonal get values too, which are never read. */
__attribute__((always_inline)) static inline void update(const Supernodes *factor,
                                                         const Panel *source, int first, int end)
{
    const Panel *target = factor->target;
    int width = source->width, count = shared_columns(source, target), columns[WIDEST_PANEL];
    double scaled[WIDEST_PANEL * WIDEST_PANEL];
    for (int c = 0; c < count || c % TILE_COLUMNS != 0; c++) {
        int r = source->next_row + (c < count ? c : 0);
        columns[c] = source->rows[r] - target->first;
        for (int k = 0; k < width; k++) {
            scaled[k * WIDEST_PANEL + c] = row_of(source, r)[k] * factor->pivots[source->first + k];
        }
    }
    for (int r = first; r < end; r += TILE_ROWS) {
        int height = end - r < TILE_ROWS ? end - r : TILE_ROWS;
        const double *rows[TILE_ROWS];
        for (int h = 0; h < TILE_ROWS; h++) {
            rows[h] = row_of(source, h < height ? r + h : r);
        }
        for (int tiled = 0; tiled < count; tiled += TILE_COLUMNS) {
            double products[TILE_ROWS][TILE_COLUMNS];
            multiply_tile(rows, scaled + tiled, width, products);
            int length = count - tiled < TILE_COLUMNS ? count - tiled : TILE_COLUMNS;
            bool adjacent = length == TILE_COLUMNS &&
                            columns[tiled + length - 1] - columns[tiled] == length - 1;
            for (int h = 0; h < height; h++) {
                double *into = row_of(target, factor->positions[source->rows[r + h]]);
                for (int c = 0; adjacent && c < TILE_COLUMNS; c++) {
                    into[columns[tiled] + c] -= products[h][c];
                }
                for (int c = 0; !adjacent && c < length; c++) {
                    into[columns[tiled + c]] -= products[h][c];
                }
            }
        }
    }
}

/* The source's first row that lies at or after a position in the target. */
static int first_row_from(const Supernodes *factor, const Panel *source, long position)
{
    int low = source->next_row, high = source->height;
    while (position < factor->target->height && position > 0 && low < high) {
        int middle = (low + high) / 2;
        if (factor->positions[source->rows[middle]] < position) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return position > 0 ? high : low;
}

__attribute__((always_inline)) static inline void update_part(const Supernodes *factor, int part)
{
    long height = factor->target->height;
    for (int index = factor->target->waiting; index >= 0; index = factor->panels[index].sibling) {
        const Panel *source = &factor->panels[index];
        int first = first_row_from(factor, source, height * part / factor->parts);
        int end = first_row_from(factor, source, height * (part + 1) / factor->parts);
        if (first < end) {
            update(factor, source, first, end);
        }
    }
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void update_part_by_avx2(const Supernodes *factor, int part)
{
    update_part(factor, part);
}
#endif

static void update_task(void *factor, int part, Pool *pool, Watch *watch)
{
    (void)pool, (void)watch;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        update_part_by_avx2(factor, part);
        return;
    }
#endif
    update_part(factor, part);
}

/* Puts the panel on the list of the one that holds its next row. */
static void pass_on(Supernodes *factor, int index)
{
    Panel *panel = &factor->panels[index];
    if (panel->next_row < panel->height) {
        Panel *target = &factor->panels[factor->owners[panel->rows[panel->next_row]]];
        panel->sibling = target->waiting;
        target->waiting = index;
    }
}

/* Returns the multiplications that it took. */
static double gather_updates(Supernodes *factor, Panel *target, Watch *watch)
{
    double work = 0;
    for (int r = 0; r < target->height; r++) {
        factor->positions[target->rows[r]] = r;
    }
    for (int index = target->waiting; index >= 0; index = factor->panels[index].sibling) {
        const Panel *source = &factor->panels[index];
        work += (double)shared_columns(source, target) * (source->height - source->next_row) *
                source->width;
    }
    factor->target = target;
    factor->parts = watch ? (int)fmin(1 + work / SHARED_WORK, watch->threads) : 1;
    if (factor->parts > 1) {
        Pool *scratch = pool_new(factor->pool);
        run_tasks(scratch, watch, "solving", factor->parts, update_task, factor);
        pool_free(scratch);
    } else {
        update_task(factor, 0, NULL, watch);
    }
    for (int index = target->waiting, next; index >= 0; index = next) {
        Panel *source = &factor->panels[index];
        next = source->sibling;
        source->next_row += shared_columns(source, target);
        pass_on(factor, index);
    }
    return work;
}

static bool factorise_panel(Supernodes *factor, Panel *panel)
{
    SparseMatrix upper = factor->elimination->upper;
    double *pivots = factor->pivots + panel->first;
    for (int j = 0; j < panel->width; j++) {
        double scaled[WIDEST_PANEL], *own = row_of(panel, j);
        for (int k = 0; k < j; k++) {
            scaled[k] = own[k] * pivots[k];
        }
        pivots[j] = own[j] - inner(own, scaled, j);
        if (!(pivots[j] * upper.values[upper.starts[panel->first + j]] > 0)) {
            return false;
        }
        double inverse = 1 / pivots[j];
        for (int r = j + 1; r < panel->height; r++) {
            double *row = row_of(panel, r);
            row[j] = (row[j] - inner(row, scaled, j)) * inverse;
        }
    }
    return true;
}

bool supernodes_factorise(Supernodes *factor, Watch *watch)
{
    SparseMatrix upper = factor->elimination->upper;
    for (int s = 0; s < factor->count; s++) {
        Panel *panel = &factor->panels[s];
        memset(panel->values, 0, (size_t)panel->height * panel->width * sizeof *panel->values);
        panel->waiting = -1;
        if (watch_stopped_at(watch, s, "solving")) {
            return false;
        }
    }
    for (int p = 0; p < upper.starts[upper.size]; p++) {
        *factor->places[p] = upper.values[p];
    }
    double work = 0;
    for (int s = 0; s < factor->count; s++) {
        Panel *panel = &factor->panels[s];
        work += gather_updates(factor, panel, watch) + PANEL_WORK;
        if (!factorise_panel(factor, panel) ||
            (work > WORK_PER_WATCH && watch_stopped(watch, "solving"))) {
            return false;
        }
        work = work > WORK_PER_WATCH ? 0 : work;
        panel->next_row = panel->width;
        pass_on(factor, s);
    }
    return true;
}

static inline void subtract_multiple(double *target, double factor, const double *row, int count)
{
    for (int k = 0; k + 1 < count; k += 2) {
        Pair pair = pair_at(target + k) - factor * pair_at(row + k);
        memcpy(target + k, &pair, sizeof pair);
    }
    if (count % 2) {
        target[count - 1] -= factor * row[count - 1];
    }
}

void supernodes_solve(const Supernodes *factor, double *vector)
{
    for (int s = 0; s < factor->count; s++) {
        const Panel *panel = &factor->panels[s];
        for (int r = 1; r < panel->height; r++) {
            vector[panel->rows[r]] -=
                inner(row_of(panel, r), vector + panel->first, r < panel->width ? r : panel->width);
        }
    }
    for (int j = 0; j < factor->elimination->upper.size; j++) {
        vector[j] /= factor->pivots[j];
    }
    for (int s = factor->count - 1; s >= 0; s--) {
        const Panel *panel = &factor->panels[s];
        for (int r = panel->height - 1; r > 0; r--) {
            subtract_multiple(vector + panel->first, vector[panel->rows[r]], row_of(panel, r),
                              r < panel->width ? r : panel->width);
        }
    }
}
