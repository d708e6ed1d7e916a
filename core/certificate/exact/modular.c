/* The order of the pivots comes from a factorisation in floating point. Each equation is then
 * reduced by those before it. Pivots that are not 0 modulo a prime are not 0, so they prove the
 * columns independent. */
#include "certificate/exact/modular.h"

#include "base/heap.h"
#include "linalg/markowitz.h"

#include <math.h>

/* Any pivot will do, since its size has no bearing on the exact result. */
static const double LEAST_PIVOT = 1e-100;
/* The factors take 16 bytes an entry. */
enum { MOST_ENTRIES = 30000000, PRIME_BITS = 61, PRODUCTS_AT_ONCE = 32, ENTRY_WORK = 3 };

__extension__ typedef unsigned __int128 Wide;

typedef struct ModularTerm {
    int rank;
    Residue value;
} ModularTerm;

/* Its terms from `first` are L's, and from `middle` U's, up to the next pivot's `first`. */
typedef struct ModularPivot {
    int equation, unknown, first, middle;
    Residue inverse;
} ModularPivot;

struct ModularLu {
    int count;
    ModularPivot *pivots; /* and one more, for the unknown that is left out */
    LIST(ModularTerm) terms;
    Residue *work; /* by rank */
};

static Residue reduced(Wide value)
{
    value = (value & PRIME) + (value >> PRIME_BITS);
    Residue rest = (Residue)(value & PRIME) + (Residue)(value >> PRIME_BITS);
    return rest >= PRIME ? rest - PRIME : rest;
}

/* By Fermat's little theorem. */
static Residue inverse_of(Residue value)
{
    Residue result = 1;
    for (Residue power = PRIME - 2; value != 1 && power > 0; power /= 2) {
        result = power % 2 ? reduced((Wide)result * value) : result;
        value = reduced((Wide)value * value);
    }
    return result;
}

/* By columns, with each equation scaled to a largest entry of 1, and then the columns of -I. */
static SparseMatrix steering_matrix(Pool *pool, SparseMatrix equations, int unknowns)
{
    SparseMatrix columns = {.size = unknowns + equations.size};
    while (sparse_pass(pool, &columns)) {
        for (int i = 0; i < equations.size; i++) {
            double largest = 0;
            for (int p = equations.starts[i]; p < equations.starts[i + 1]; p++) {
                largest = fmax(largest, fabs(equations.values[p]));
            }
            for (int p = equations.starts[i]; p < equations.starts[i + 1]; p++) {
                sparse_add(&columns, equations.indices[p], i, equations.values[p] / largest);
            }
            sparse_add(&columns, unknowns + i, i, -1);
        }
    }
    return columns;
}

/* False unless every unknown but the one left out gets a pivot. */
static bool choose_pivots(Pool *pool, ModularLu *lu, SparseMatrix equations, int left_out)
{
    int size = equations.size, unknowns = lu->count + 1, found = 0;
    IntList candidates = {0};
    for (int j = 0; j < unknowns; j++) {
        if (j != left_out) {
            PUSH(pool, candidates, j);
        }
    }
    GrowingMatrix empty = {.pool = pool};
    LuFactors factors = {
        size, NEW(pool, int, size), NEW(pool, int, size), NEW(pool, double, size), empty, empty};
    markowitz_factorise(pool, steering_matrix(pool, equations, unknowns), candidates, LEAST_PIVOT,
                        &factors);
    for (int k = 0; k < size; k++) {
        int equation = factors.order[k];
        if (factors.basic[equation] < unknowns) {
            lu->pivots[found++] = (ModularPivot){equation, factors.basic[equation], .first = 0};
        }
    }
    return found == lu->count;
}

/* The equation at hand is in the factors' `work`. */
typedef struct Reducer {
    Pool *pool;
    ModularLu *lu;
    int rank;
    bool *listed;
    Heap earlier;  /* its ranks before its own */
    IntList later; /* and after */
} Reducer;

static inline void add_to_equation(Reducer *reducer, int rank, Wide amount)
{
    reducer->lu->work[rank] = reduced(reducer->lu->work[rank] + amount);
    if (reducer->listed[rank] || rank == reducer->rank) {
        return;
    }
    reducer->listed[rank] = true;
    if (rank < reducer->rank) {
        heap_push(&reducer->earlier, rank, rank);
    } else {
        PUSH(reducer->earlier.pool, reducer->later, rank);
    }
}

static Residue take_entry(Reducer *reducer, int rank)
{
    Residue value = reducer->lu->work[rank];
    reducer->lu->work[rank] = 0;
    reducer->listed[rank] = false;
    return value;
}

/* The terms are stored negated, so that solves only add. Returns the entries that it visited. */
static long reduce_equation(Reducer *reducer)
{
    ModularLu *lu = reducer->lu;
    ModularPivot *own = &lu->pivots[reducer->rank];
    long visited = 1;
    while (reducer->earlier.count > 0) {
        int rank = heap_pop(&reducer->earlier).index;
        const ModularPivot *source = &lu->pivots[rank];
        Residue factor = reduced((Wide)take_entry(reducer, rank) * source->inverse);
        if (factor == 0) {
            continue;
        }
        for (int p = source->middle; p < source[1].first; p++) {
            ModularTerm term = lu->terms.items[p];
            add_to_equation(reducer, term.rank, (Wide)factor * term.value);
        }
        visited += source[1].first - source->middle;
        PUSH(reducer->pool, lu->terms, (ModularTerm){rank, PRIME - factor});
    }
    own->middle = lu->terms.count;
    for (int k = 0; k < reducer->later.count; k++) {
        Residue value = take_entry(reducer, reducer->later.items[k]);
        if (value != 0) {
            PUSH(reducer->pool, lu->terms, (ModularTerm){reducer->later.items[k], PRIME - value});
        }
    }
    reducer->later.count = 0;
    own[1].first = lu->terms.count;
    own->inverse = inverse_of(take_entry(reducer, reducer->rank));
    return visited;
}

ModularLu *modular_factorise(Pool *pool, SparseMatrix equations, const Residue *residues,
                             int unknowns, int left_out, Watch *watch)
{
    ModularLu *lu = NEW(pool, ModularLu, 1);
    *lu = (ModularLu){unknowns - 1, NEW(pool, ModularPivot, unknowns),
                      .work = NEW(pool, Residue, unknowns)};
    Pool *scratch = pool_new(pool);
    bool sound = choose_pivots(scratch, lu, equations, left_out);
    int *ranks = NEW(scratch, int, unknowns);
    lu->pivots[lu->count].unknown = left_out;
    for (int k = 0; sound && k < unknowns; k++) {
        ranks[lu->pivots[k].unknown] = k;
    }
    Reducer reducer = {pool, lu, .listed = NEW(scratch, bool, unknowns), .earlier.pool = scratch};
    for (; sound && reducer.rank < lu->count; reducer.rank++) {
        const ModularPivot *pivot = &lu->pivots[reducer.rank];
        for (int p = equations.starts[pivot->equation]; p < equations.starts[pivot->equation + 1];
             p++) {
            add_to_equation(&reducer, ranks[equations.indices[p]], residues[p]);
        }
        watch_charge(watch, ENTRY_WORK * (double)reduce_equation(&reducer));
        sound = pivot->inverse != 0 && lu->terms.count < MOST_ENTRIES &&
                !watch_stopped(watch, "proving a conflict");
    }
    pool_free(scratch);
    return sound ? lu : NULL;
}

static inline Residue plus_terms(const ModularLu *lu, Residue start, int first, int end)
{
    Wide sum = start;
    for (int p = first; p < end; p++) {
        sum += (Wide)lu->terms.items[p].value * lu->work[lu->terms.items[p].rank];
        sum = p % PRODUCTS_AT_ONCE == 0 ? reduced(sum) : sum;
    }
    return reduced(sum);
}

void modular_solve(const ModularLu *lu, const Residue *right, Residue given, Residue *solution)
{
    solution[lu->pivots[lu->count].unknown] = lu->work[lu->count] = given;
    for (int k = 0; k < lu->count; k++) {
        const ModularPivot *pivot = &lu->pivots[k];
        lu->work[k] = plus_terms(lu, right[pivot->equation], pivot->first, pivot->middle);
    }
    for (int k = lu->count - 1; k >= 0; k--) {
        const ModularPivot *pivot = &lu->pivots[k];
        Residue rest = plus_terms(lu, lu->work[k], pivot->middle, pivot[1].first);
        solution[pivot->unknown] = lu->work[k] = reduced((Wide)rest * pivot->inverse);
    }
}

long modular_size(const ModularLu *lu)
{
    return (long)lu->count + lu->terms.count;
}
