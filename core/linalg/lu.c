/* Forrest and Tomlin's update (1972):  B⁻¹ = U⁻¹·R_k ⋯ R_1·L⁻¹,  where each R changes one row.
 * Solves exploit hypersparsity (Hall and McKinnon, 2005): a bit for each pivot says whether its
 * entry can be other than 0, and a bit for each word of those whether it has any set. */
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
enum { MOST_UPDATES = 2000, WORD = 64, GONE = -1 };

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
    SparseVector spike, eta; /* packed: value k belongs to index k */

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
    int most_updates = rows < MOST_UPDATES ? rows + WORD : MOST_UPDATES;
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
    int count = triangle.order->count, groups = count / (WORD * WORD) + 1;
    long work = dense ? count : groups;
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
    for (int k = 0; !dense && k < groups; k++) {
        int group = triangle.backwards ? groups - 1 - k : k;
        while (marks.words[group]) {
            int word = group * WORD + next_bit(marks.words[group], triangle.backwards);
            while (marks.ranks[word]) {
                int bit = next_bit(marks.ranks[word], triangle.backwards);
                marks.ranks[word] ^= (uint64_t)1 << bit;
                work += 2L * substitute(triangle, pivots[word * WORD + bit], vector, &marks);
            }
            marks.words[group] ^= (uint64_t)1 << word % WORD;
        }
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

static bool is_dense(const Lu *lu, const SparseVector *vector)
{
    return vector->density > DENSE || vector->count > DENSE * lu->factors.size;
}

static void note_density(Lu *lu, SparseVector *vector)
{
    double density = vector->count / (lu->factors.size + 1.0);
    vector->density += DENSITY_WEIGHT * (density - vector->density);
    lu->update_work += density * (double)lu->added + lu->eta_count;
}

void lu_solve(Lu *lu, SparseVector *vector, bool for_update)
{
    solve_triangle(lu, (Triangle){&lu->factors.lower, &lu->lower_order, NULL, false}, vector,
                   vector->count > DENSE * lu->factors.size);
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
    *lu->work += etas->used + lu->eta_count;
    lu->update_work += etas->used;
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
    const GrowingMatrix *etas = &lu->etas;
    for (int k = lu->eta_count - 1; k >= 0; k--) {
        double value = vector->values[lu->eta_rows[k]];
        if (fabs(value) > NEGLIGIBLE) {
            Line line = etas->lines[k];
            for (int p = line.start; p < line.start + line.count; p++) {
                sparse_vector_add(vector, etas->indices[p], -value * etas->values[p]);
            }
            *lu->work += line.count;
        }
    }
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
            growing_add(&lu->etas, lu->eta_count, lu->eta.indices[k],
                        -lu->eta.values[k] * factors->pivots[row]);
        }
    }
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
