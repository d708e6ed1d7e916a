/* Forrest and Tomlin's update (1972):  B⁻¹ = U⁻¹·R_k ⋯ R_1·L⁻¹,  where each R changes one row.
 * Solves exploit hypersparsity (Hall and McKinnon, 2005): a bit for each pivot says whether its
 * entry can be other than 0, and a bit for each word of those whether it has any set. The same bits
 * pick out the R that meet the vector, so a solve need not grow with the number of updates. */
#include "linalg/lu.h"

#include "linalg/markowitz.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

static const double NEGLIGIBLE = 1e-14;
/* From this density on, it is quicker to look at every pivot than to keep the bits. */
static const double DENSE = 0.15;
/* The weight of the latest solve in a vector's density. */
static const double DENSITY_WEIGHT = 0.1;
/* What a factorisation costs for each row and entry, in visits of a solve. */
static const double FACTORISATION_WORK = 12;
/* The updates between factorisations: at most so many, or this share of the rows. */
enum { MOST_UPDATES = 2000, UPDATED_SHARE = 4, WORD = 64, GONE = -1 };
/* A vector meets few of the R if it is this many times shorter than their list. */
enum { FEW_ETAS = 4 };
/* A visit that keeps the bits, in plain visits. */
enum { MARKED_WORK = 2 };

/* The order of the pivots in L or in U. An update moves one of U's to the end, and leaves GONE. */
typedef struct PivotOrder {
    int count;
    int *pivots, *ranks;
} PivotOrder;

/* A set of ranks: a bit for each, and a bit for each word of them that is not 0. */
typedef struct Marks {
    uint64_t *ranks, *words;
} Marks;

struct Lu {
    Pool *pool;
    SparseMatrix matrix;
    LuFactors factors;
    GrowingMatrix lower_rows, upper_rows;
    PivotOrder lower_order, upper_order;
    Marks marks; /* all 0 between solves */

    GrowingMatrix etas; /* line k is the row of R_k */
    int eta_count, most_updates, *eta_rows;
    GrowingMatrix eta_readers;           /* their transpose */
    double *eta_sums;                    /* all 0 between solves */
    int *last_writers, *earlier_writers; /* linked lists of the R that change each row */
    SparseVector spike, eta;             /* packed: value k belongs to index k */

    double *work, factorisation_work, update_work;
    long added; /* entries, by the updates */
};

SparseVector sparse_vector_new(Pool *pool, int size)
{
    return (SparseVector){.indices = NEW(pool, int, size + 1), .values = NEW(pool, double, size)};
}

void sparse_vector_clear(SparseVector *vector)
{
    for (int k = 0; k < vector->count; k++) {
        vector->values[vector->indices[k]] = 0;
    }
    vector->count = 0;
}

Lu *lu_new(Pool *pool, SparseMatrix matrix, int rows, int *basic, double *work)
{
    GrowingMatrix empty = {.pool = pool};
    int most_updates = (int)fmin(rows + WORD, fmax(MOST_UPDATES, (double)rows / UPDATED_SHARE));
    Lu *lu = NEW(pool, Lu, 1);
    *lu = (Lu){
        .pool = pool,
        .matrix = matrix,
        .factors = {rows, basic, NEW(pool, int, rows), NEW(pool, double, rows), empty, empty},
        .lower_rows = empty,
        .upper_rows = empty,
        .upper_order = {rows, NEW(pool, int, rows + most_updates), NEW(pool, int, rows)},
        .marks = {NEW(pool, uint64_t, (rows + most_updates) / WORD + 1),
                  NEW(pool, uint64_t, (rows + most_updates) / (WORD * WORD) + 1)},
        .etas = empty,
        .eta_readers = empty,
        .eta_sums = NEW(pool, double, most_updates),
        .last_writers = NEW(pool, int, rows),
        .earlier_writers = NEW(pool, int, most_updates),
        .most_updates = most_updates,
        .eta_rows = NEW(pool, int, most_updates),
        .spike = sparse_vector_new(pool, rows),
        .eta = sparse_vector_new(pool, rows),
        .work = work,
    };
    lu->lower_order = (PivotOrder){rows, lu->factors.order, NEW(pool, int, rows)};
    return lu;
}

void lu_factorise(Lu *lu, IntList candidates, double least_pivot)
{
    LuFactors *factors = &lu->factors;
    double work = markowitz_factorise(lu->pool, lu->matrix, candidates, least_pivot, factors);
    growing_transpose(&factors->lower, factors->size, &lu->lower_rows);
    growing_transpose(&factors->upper, factors->size, &lu->upper_rows);
    growing_clear(&lu->etas, lu->most_updates);
    growing_clear(&lu->eta_readers, factors->size);
    memset(lu->last_writers, GONE, factors->size * sizeof(int));
    for (int k = 0; k < factors->size; k++) {
        int row = lu->upper_order.pivots[k] = factors->order[k];
        lu->upper_order.ranks[row] = lu->lower_order.ranks[row] = k;
    }
    lu->upper_order.count = factors->size;
    lu->eta_count = 0;
    lu->added = 0;
    lu->update_work = 0;
    lu->factorisation_work =
        work +
        FACTORISATION_WORK * ((double)factors->size + lu->lower_rows.used + lu->upper_rows.used);
    *lu->work += lu->factorisation_work;
}

/* ---- Solves ---- */

typedef struct Triangle {
    const GrowingMatrix *matrix;
    const PivotOrder *order;
    const double *pivots; /* NULL for L */
    bool backwards;
} Triangle;

static inline void mark(Marks marks, unsigned rank)
{
    marks.ranks[rank / WORD] |= (uint64_t)1 << rank % WORD;
    marks.words[rank / (WORD * WORD)] |= (uint64_t)1 << rank / WORD % WORD;
}

static inline int next_bit(uint64_t word, bool backwards)
{
    return backwards ? WORD - 1 - __builtin_clzll(word) : __builtin_ctzll(word);
}

/* Where a pass over the marks stands. Marks may be added ahead of it. */
typedef struct MarkCursor {
    int group, groups_left;
    bool backwards;
} MarkCursor;

static inline MarkCursor first_mark(int count, bool backwards)
{
    int groups = count / (WORD * WORD) + 1;
    return (MarkCursor){backwards ? groups - 1 : 0, groups, backwards};
}

/* Clears the next mark, and returns its rank; GONE at the end. */
static inline int take_mark(Marks marks, MarkCursor *cursor)
{
    while (!marks.words[cursor->group]) {
        if (--cursor->groups_left == 0) {
            return GONE;
        }
        cursor->group += cursor->backwards ? -1 : 1;
    }
    int place = next_bit(marks.words[cursor->group], cursor->backwards);
    int word = cursor->group * WORD + place, bit = next_bit(marks.ranks[word], cursor->backwards);
    marks.ranks[word] ^= (uint64_t)1 << bit;
    marks.words[cursor->group] ^= (uint64_t)(marks.ranks[word] == 0) << place;
    return word * WORD + bit;
}

/* Finishes one entry, and takes its line from the others. Returns that line's length. */
__attribute__((always_inline)) static inline int
substitute(Triangle triangle, int row, SparseVector *vector, const Marks *marks)
{
    double *values = vector->values, value = values[row];
    if (fabs(value) <= NEGLIGIBLE) {
        values[row] = 0;
        return 0;
    }
    if (triangle.pivots) {
        value = values[row] = value / triangle.pivots[row];
    }
    vector->indices[vector->count++] = row;
    Line line = triangle.matrix->lines[row];
    const int *indices = triangle.matrix->indices, *ranks = triangle.order->ranks;
    const double *entries = triangle.matrix->values;
    for (int p = line.start; p < line.start + line.count; p++) {
        values[indices[p]] -= value * entries[p];
        if (marks) {
            mark(*marks, ranks[indices[p]]);
        }
    }
    return line.count + 2;
}

/* Unless it is `dense`, entries that the vector does not list have been marked. */
__attribute__((always_inline)) static inline void solve_triangle(Lu *lu, Triangle triangle,
                                                                 SparseVector *vector, bool dense)
{
    const int *pivots = triangle.order->pivots;
    int count = triangle.order->count;
    MarkCursor cursor = first_mark(count, triangle.backwards);
    long work = dense ? count : cursor.groups_left;
    Marks marks = lu->marks;
    for (int k = 0; !dense && k < vector->count; k++) {
        mark(marks, triangle.order->ranks[vector->indices[k]]);
    }
    vector->count = 0;
    for (int k = 0; dense && k < count; k++) {
        int row = pivots[triangle.backwards ? count - 1 - k : k];
        if (row != GONE && vector->values[row] != 0) {
            work += substitute(triangle, row, vector, NULL);
        }
    }
    for (int rank; !dense && (rank = take_mark(marks, &cursor)) != GONE;) {
        work += (long)MARKED_WORK * substitute(triangle, pivots[rank], vector, &marks);
    }
    *lu->work += (double)work;
}

static void pack(const SparseVector *vector, SparseVector *packed)
{
    packed->count = vector->count;
    for (int k = 0; k < vector->count; k++) {
        packed->indices[k] = vector->indices[k];
        packed->values[k] = vector->values[vector->indices[k]];
    }
}

static double expected_count(const Lu *lu, const SparseVector *vector)
{
    double usual = vector->density * lu->factors.size;
    return usual > vector->count ? usual : vector->count;
}

static bool is_dense(const Lu *lu, const SparseVector *vector)
{
    return expected_count(lu, vector) > DENSE * lu->factors.size;
}

static void note_density(Lu *lu, SparseVector *vector)
{
    double density = vector->count / (lu->factors.size + 1.0);
    vector->density += DENSITY_WEIGHT * (density - vector->density);
    lu->update_work += density * (double)lu->added;
}

static void note_eta_work(Lu *lu, long work)
{
    *lu->work += (double)work;
    lu->update_work += (double)work;
}

static void apply_all_etas(Lu *lu, SparseVector *vector)
{
    const GrowingMatrix *etas = &lu->etas;
    for (int k = 0; k < lu->eta_count; k++) {
        Line line = etas->lines[k];
        double sum = 0;
        for (int p = line.start; p < line.start + line.count; p++) {
            sum += etas->values[p] * vector->values[etas->indices[p]];
        }
        if (sum != 0) {
            sparse_vector_add(vector, lu->eta_rows[k], -sum);
        }
    }
    note_eta_work(lu, etas->used + lu->eta_count);
}

/* Adds a change of the vector's entry `row` to the sums of the R after `done`, and marks them. */
static inline int add_to_eta_sums(Lu *lu, int row, double change, int done)
{
    const GrowingMatrix *readers = &lu->eta_readers;
    Line line = readers->lines[row];
    int p = line.start + line.count - 1;
    for (; p >= line.start && readers->indices[p] > done; p--) {
        lu->eta_sums[readers->indices[p]] += change * readers->values[p];
        mark(lu->marks, readers->indices[p]);
    }
    return line.start + line.count - p;
}

static void apply_etas_met(Lu *lu, SparseVector *vector)
{
    long work = 0;
    for (int k = 0; k < vector->count; k++) {
        work += add_to_eta_sums(lu, vector->indices[k], vector->values[vector->indices[k]], GONE);
    }
    MarkCursor cursor = first_mark(lu->eta_count, false);
    for (int k; (k = take_mark(lu->marks, &cursor)) != GONE; work++) {
        double sum = lu->eta_sums[k];
        lu->eta_sums[k] = 0;
        if (fabs(sum) > NEGLIGIBLE) {
            sparse_vector_add(vector, lu->eta_rows[k], -sum);
            work += add_to_eta_sums(lu, lu->eta_rows[k], -sum, k);
        }
    }
    note_eta_work(lu, MARKED_WORK * work);
}

static inline int apply_transposed_eta(const Lu *lu, int k, SparseVector *vector)
{
    const GrowingMatrix *etas = &lu->etas;
    double value = vector->values[lu->eta_rows[k]];
    if (fabs(value) <= NEGLIGIBLE) {
        return 1;
    }
    Line line = etas->lines[k];
    for (int p = line.start; p < line.start + line.count; p++) {
        sparse_vector_add(vector, etas->indices[p], -value * etas->values[p]);
    }
    return 1 + line.count;
}

static void apply_transposed_etas(Lu *lu, SparseVector *vector)
{
    long work = 0;
    bool all = FEW_ETAS * expected_count(lu, vector) >= lu->eta_count;
    for (int k = lu->eta_count - 1; all && k >= 0; k--) {
        work += apply_transposed_eta(lu, k, vector);
    }
    MarkCursor cursor = first_mark(lu->eta_count, true);
    for (int k = lu->eta_count, seen = 0; !all;) {
        for (; seen < vector->count; seen++) {
            int writer = lu->last_writers[vector->indices[seen]];
            for (; writer != GONE; writer = lu->earlier_writers[writer], work += MARKED_WORK) {
                if (writer < k) {
                    mark(lu->marks, writer);
                }
            }
        }
        if ((k = take_mark(lu->marks, &cursor)) == GONE) {
            break;
        }
        work += apply_transposed_eta(lu, k, vector);
    }
    note_eta_work(lu, work);
}

void lu_solve(Lu *lu, SparseVector *vector, bool for_update)
{
    solve_triangle(lu, (Triangle){&lu->factors.lower, &lu->lower_order, NULL, false}, vector,
                   vector->count > DENSE * lu->factors.size);
    if (is_dense(lu, vector)) {
        apply_all_etas(lu, vector);
    } else {
        apply_etas_met(lu, vector);
    }
    if (for_update) {
        pack(vector, &lu->spike);
    }
    solve_triangle(lu, (Triangle){&lu->factors.upper, &lu->upper_order, lu->factors.pivots, true},
                   vector, is_dense(lu, vector));
    note_density(lu, vector);
}

void lu_solve_transposed(Lu *lu, SparseVector *vector, bool for_update)
{
    solve_triangle(lu, (Triangle){&lu->upper_rows, &lu->upper_order, lu->factors.pivots, false},
                   vector, vector->count > DENSE * lu->factors.size);
    if (for_update) {
        pack(vector, &lu->eta);
    }
    apply_transposed_etas(lu, vector);
    solve_triangle(lu, (Triangle){&lu->lower_rows, &lu->lower_order, NULL, true}, vector,
                   is_dense(lu, vector));
    note_density(lu, vector);
}

/* ---- Updates ---- */

/* Empties a line, and takes its entries out of the transposed copy. */
static void remove_line(Lu *lu, GrowingMatrix *matrix, GrowingMatrix *transposed, int index)
{
    Line line = matrix->lines[index];
    for (int p = line.start; p < line.start + line.count; p++) {
        *lu->work += transposed->lines[matrix->indices[p]].count / 2.0;
        growing_remove(transposed, matrix->indices[p], index);
    }
    matrix->lines[index].count = 0;
}

/* The spike R·L⁻¹·a becomes U's last column, and a new R clears the rest of its pivot's row. */
void lu_update(Lu *lu, int row, int column, double pivot)
{
    LuFactors *factors = &lu->factors;
    remove_line(lu, &factors->upper, &lu->upper_rows, row);
    remove_line(lu, &lu->upper_rows, &factors->upper, row);
    growing_reserve(&factors->upper, row, lu->spike.count);
    for (int k = 0; k < lu->spike.count; k++) {
        int i = lu->spike.indices[k];
        if (i != row && fabs(lu->spike.values[k]) > NEGLIGIBLE) {
            growing_add(&factors->upper, row, i, lu->spike.values[k]);
            growing_add(&lu->upper_rows, i, row, lu->spike.values[k]);
        }
    }
    growing_reserve(&lu->etas, lu->eta_count, lu->eta.count - 1);
    for (int k = 0; k < lu->eta.count; k++) {
        if (lu->eta.indices[k] != row) {
            double value = -lu->eta.values[k] * factors->pivots[row];
            growing_add(&lu->etas, lu->eta_count, lu->eta.indices[k], value);
            growing_add(&lu->eta_readers, lu->eta.indices[k], lu->eta_count, value);
        }
    }
    lu->earlier_writers[lu->eta_count] = lu->last_writers[row];
    lu->last_writers[row] = lu->eta_count;
    lu->eta_rows[lu->eta_count++] = row;
    lu->added += lu->spike.count + lu->eta.count;
    *lu->work += 4.0 * (lu->spike.count + lu->eta.count);
    factors->pivots[row] *= pivot;
    factors->basic[row] = column;
    PivotOrder *order = &lu->upper_order;
    order->pivots[order->ranks[row]] = GONE;
    order->ranks[row] = order->count;
    order->pivots[order->count++] = row;
}

int lu_update_count(const Lu *lu)
{
    return lu->eta_count;
}

bool lu_is_stale(const Lu *lu, double other_work)
{
    return lu->eta_count == lu->most_updates ||
           lu->update_work > lu->factorisation_work + other_work;
}
