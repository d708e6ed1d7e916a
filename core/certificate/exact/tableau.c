/* Sparse Gauss-Jordan elimination in rationals, with Markowitz's threshold rule for the pivots. */
#include "certificate/exact/tableau.h"

#include "base/heap.h"

#include <math.h>

/* A pivot's term is at least this share of the largest in its equation. */
static const double PIVOT_THRESHOLD = 1e-3;
/* A size of 0 counts as this share of the largest: above rounding noise, and below the rest. */
static const double NOMINAL_SHARE = 1e-9;

enum {
    WORK_BETWEEN_LOOKS = 20000,
    /* GMP ends the process when memory runs out. This keeps its numbers to about 500 MB. */
    MOST_WORK = 500000000,
    WORK_OF_A_NEW_LIMB = 8,
    /* Whole numbers save the divisions that fractions need, but then every entry of the changed
     * equation is rescaled. That pays for a pivot equation of comparable length. */
    SHORTEST_FOR_WHOLE = 4,
    LENGTH_RATIO_FOR_WHOLE = 4,
};

enum { FACTOR, PRODUCT, SCRATCH_COUNT };

static void clear_entries(void *resource)
{
    Tableau *tableau = resource;
    for (int i = 0; i < tableau->entries.count; i++) {
        mpq_clear(tableau->entries.items[i].value);
    }
}

static TableauEntry *entry_at(const Tableau *tableau, int entry)
{
    return &tableau->entries.items[entry];
}

static TableauLine *line_of(const Tableau *tableau, int entry, Axis axis)
{
    return &tableau->lines[axis][entry_at(tableau, entry)->line[axis]];
}

static void link_entry(Tableau *tableau, int entry, Axis axis)
{
    TableauLine *line = line_of(tableau, entry, axis);
    entry_at(tableau, entry)->previous[axis] = NO_ENTRY;
    entry_at(tableau, entry)->next[axis] = line->first;
    if (line->first != NO_ENTRY) {
        entry_at(tableau, line->first)->previous[axis] = entry;
    }
    line->first = entry;
    line->count++;
}

static void unlink_entry(Tableau *tableau, int entry, Axis axis)
{
    TableauLine *line = line_of(tableau, entry, axis);
    int next = entry_at(tableau, entry)->next[axis];
    int previous = entry_at(tableau, entry)->previous[axis];
    *(previous == NO_ENTRY ? &line->first : &entry_at(tableau, previous)->next[axis]) = next;
    if (next != NO_ENTRY) {
        entry_at(tableau, next)->previous[axis] = previous;
    }
    line->count--;
}

/* Its value is zero. This may move all entries. */
static int insert_entry(Tableau *tableau, int equation, int unknown)
{
    int entry = tableau->spare;
    if (entry == NO_ENTRY) {
        entry = tableau->entries.count;
        PUSH(tableau->pool, tableau->entries, (TableauEntry){0});
        mpq_init(entry_at(tableau, entry)->value);
    } else {
        tableau->spare = entry_at(tableau, entry)->next[EQUATION];
        mpq_set_ui(entry_at(tableau, entry)->value, 0, 1);
    }
    entry_at(tableau, entry)->line[EQUATION] = equation;
    entry_at(tableau, entry)->line[UNKNOWN] = unknown;
    link_entry(tableau, entry, EQUATION);
    link_entry(tableau, entry, UNKNOWN);
    return entry;
}

static void delete_entry(Tableau *tableau, int entry)
{
    unlink_entry(tableau, entry, EQUATION);
    unlink_entry(tableau, entry, UNKNOWN);
    entry_at(tableau, entry)->next[EQUATION] = tableau->spare;
    tableau->spare = entry;
}

static int find_or_insert(Tableau *tableau, int equation, int unknown)
{
    const int wanted[2] = {equation, unknown};
    Axis along = tableau->lines[EQUATION][equation].count < tableau->lines[UNKNOWN][unknown].count
                     ? EQUATION
                     : UNKNOWN;
    FOR_ENTRIES(entry, tableau, along, wanted[along])
    {
        if (entry_at(tableau, entry)->line[!along] == wanted[!along]) {
            return entry;
        }
    }
    return insert_entry(tableau, equation, unknown);
}

Tableau *tableau_new(Pool *pool, SparseMatrix equations, int unknown_count, Watch *watch)
{
    Tableau *tableau = NEW(pool, Tableau, 1);
    *tableau = (Tableau){
        .pool = pool,
        .watch = watch,
        .line_count = {equations.size, unknown_count},
        .spare = NO_ENTRY,
        .most_work = MOST_WORK,
        .most_forward_work = MOST_WORK,
        .scratch = rationals_new(pool, SCRATCH_COUNT),
    };
    for (Axis axis = EQUATION; axis <= UNKNOWN; axis++) {
        tableau->lines[axis] = NEW(pool, TableauLine, tableau->line_count[axis]);
        for (int i = 0; i < tableau->line_count[axis]; i++) {
            tableau->lines[axis][i] = (TableauLine){.first = NO_ENTRY, .pivot = NO_ENTRY};
        }
    }
    pool_defer(pool, clear_entries, tableau);
    for (int i = 0; i < equations.size; i++) {
        for (int p = equations.starts[i]; p < equations.starts[i + 1]; p++) {
            int entry = insert_entry(tableau, i, equations.indices[p]);
            rational_set_decimal(entry_at(tableau, entry)->value, equations.values[p]);
        }
    }
    return tableau;
}

void tableau_charge(Tableau *tableau, mpq_srcptr result, bool is_new)
{
    tableau->work += rational_limbs(result) * (is_new ? WORK_OF_A_NEW_LIMB : 1);
    if (tableau->work >= tableau->next_look) {
        tableau->next_look = tableau->work + WORK_BETWEEN_LOOKS;
        tableau->stopped = tableau->work > tableau->most_work ||
                           watch_stopped(tableau->watch, "proving a conflict");
    }
}

static void clear_denominators(Tableau *tableau, int equation)
{
    mpz_ptr multiple = mpq_numref(&tableau->scratch[PRODUCT]);
    mpz_set_ui(multiple, 1);
    FOR_ENTRIES(entry, tableau, EQUATION, equation)
    {
        mpz_srcptr denominator = mpq_denref(entry_at(tableau, entry)->value);
        if (mpz_cmp_ui(denominator, 1) != 0) {
            mpz_lcm(multiple, multiple, denominator);
        }
    }
    if (mpz_cmp_ui(multiple, 1) == 0) {
        return;
    }
    FOR_ENTRIES(entry, tableau, EQUATION, equation)
    {
        mpq_ptr value = entry_at(tableau, entry)->value;
        mpz_divexact(mpq_denref(value), multiple, mpq_denref(value));
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
}

static void cancel_common_factor(Tableau *tableau, int equation)
{
    mpz_ptr divisor = mpq_numref(&tableau->scratch[PRODUCT]);
    mpz_set_ui(divisor, 0);
    FOR_ENTRIES(entry, tableau, EQUATION, equation)
    {
        mpz_gcd(divisor, divisor, mpq_numref(entry_at(tableau, entry)->value));
        if (mpz_cmp_ui(divisor, 1) == 0) {
            return;
        }
    }
    FOR_ENTRIES(entry, tableau, EQUATION, equation)
    {
        mpz_ptr numerator = mpq_numref(entry_at(tableau, entry)->value);
        mpz_divexact(numerator, numerator, divisor);
    }
}

/* Subtracts the multiple of the pivot's equation that cancels `target`, in the same unknown. */
static void eliminate(Tableau *tableau, int target, int pivot)
{
    int changed = entry_at(tableau, target)->line[EQUATION];
    int source = entry_at(tableau, pivot)->line[EQUATION];
    int length = tableau->lines[EQUATION][source].count;
    bool whole = length >= SHORTEST_FOR_WHOLE &&
                 LENGTH_RATIO_FOR_WHOLE * length >= tableau->lines[EQUATION][changed].count;
    if (whole) {
        clear_denominators(tableau, source);
        clear_denominators(tableau, changed);
    }
    mpq_ptr factor = &tableau->scratch[FACTOR];
    mpq_ptr product = &tableau->scratch[PRODUCT];
    mpq_div(factor, entry_at(tableau, target)->value, entry_at(tableau, pivot)->value);
    delete_entry(tableau, target);
    if (whole && mpz_cmp_ui(mpq_denref(factor), 1) != 0) {
        FOR_ENTRIES(entry, tableau, EQUATION, changed)
        {
            mpz_ptr numerator = mpq_numref(entry_at(tableau, entry)->value);
            mpz_mul(numerator, numerator, mpq_denref(factor));
        }
    }
    FOR_ENTRIES(entry, tableau, EQUATION, source)
    {
        if (entry == pivot) {
            continue;
        }
        int sum = find_or_insert(tableau, changed, entry_at(tableau, entry)->line[UNKNOWN]);
        mpq_ptr value = entry_at(tableau, sum)->value;
        mpq_srcptr term = entry_at(tableau, entry)->value;
        bool is_new = mpq_sgn(value) == 0;
        if (whole) {
            mpz_submul(mpq_numref(value), mpq_numref(factor), mpq_numref(term));
        } else {
            mpq_mul(product, factor, term);
            mpq_sub(value, value, product);
        }
        tableau_charge(tableau, value, is_new);
        if (mpq_sgn(value) == 0) {
            delete_entry(tableau, sum);
        }
    }
    if (whole) {
        cancel_common_factor(tableau, changed);
    }
}

static void set_pivot(Tableau *tableau, int entry)
{
    line_of(tableau, entry, EQUATION)->pivot = entry;
    line_of(tableau, entry, UNKNOWN)->pivot = entry;
}

/* Takes the pivot's unknown out of every other equation. */
static void clear_unknown(Tableau *tableau, int pivot)
{
    for (int entry = line_of(tableau, pivot, UNKNOWN)->first, next;
         entry != NO_ENTRY && !tableau->stopped; entry = next) {
        next = entry_at(tableau, entry)->next[UNKNOWN];
        if (entry != pivot) {
            eliminate(tableau, entry, pivot);
        }
    }
}

const TableauEntry *tableau_basic(const Tableau *tableau, int entry)
{
    return entry_at(tableau, line_of(tableau, entry, EQUATION)->pivot);
}

double tableau_fall_rate(const Tableau *tableau, int entry)
{
    return rational_quotient(entry_at(tableau, entry)->value, tableau_basic(tableau, entry)->value);
}

void tableau_exchange(Tableau *tableau, int entry)
{
    line_of(tableau, line_of(tableau, entry, EQUATION)->pivot, UNKNOWN)->pivot = NO_ENTRY;
    set_pivot(tableau, entry);
    clear_unknown(tableau, entry);
}

void tableau_remove(Tableau *tableau, int unknown)
{
    while (tableau->lines[UNKNOWN][unknown].first != NO_ENTRY) {
        delete_entry(tableau, tableau->lines[UNKNOWN][unknown].first);
    }
}

/* The forward pass. An equation that has its pivot leaves the unknowns' lists, so that these count
 * only the equations still to do. */
typedef struct Reduction {
    Tableau *tableau;
    const double *sizes;
    double nominal_size; /* for a size of 0 */
    Heap shortest;       /* equations by length; stale items are skipped */
    /* Unknowns that one equation held when they were listed. Taking the earliest first leaves the
     * rows' multipliers free rather than the bounds', and their dependences are the short ones. */
    IntList singletons;
    int next_singleton;
    IntList pivots, changed;
} Reduction;

static double term_size(const Reduction *reduction, int entry, int unit)
{
    const TableauEntry *term = entry_at(reduction->tableau, entry);
    double size = reduction->sizes[term->line[UNKNOWN]];
    return fabs(rational_quotient(term->value, entry_at(reduction->tableau, unit)->value)) *
           (size > 0 ? size : reduction->nominal_size);
}

/* Markowitz's rule with a threshold: of the terms that are not small, the rarest unknown's. */
static int best_pivot(const Reduction *reduction, int equation)
{
    const Tableau *tableau = reduction->tableau;
    int unit = tableau->lines[EQUATION][equation].first;
    double largest = 0;
    FOR_ENTRIES(entry, tableau, EQUATION, equation)
    {
        largest = fmax(largest, term_size(reduction, entry, unit));
    }
    int best = NO_ENTRY;
    FOR_ENTRIES(entry, tableau, EQUATION, equation)
    {
        bool rarer = best == NO_ENTRY || line_of(tableau, entry, UNKNOWN)->count <
                                             line_of(tableau, best, UNKNOWN)->count;
        if (rarer && term_size(reduction, entry, unit) >= PIVOT_THRESHOLD * largest) {
            best = entry;
        }
    }
    return best;
}

/* An unknown that one equation holds, as a bound's multiplier is, costs no arithmetic, and
 * passes its error on to no other. */
static int next_pivot(Reduction *reduction)
{
    const Tableau *tableau = reduction->tableau;
    while (reduction->next_singleton < reduction->singletons.count) {
        int unknown = reduction->singletons.items[reduction->next_singleton++];
        const TableauLine *line = &tableau->lines[UNKNOWN][unknown];
        if (line->count == 1 && line->pivot == NO_ENTRY &&
            reduction->sizes[unknown] > SIZE_TO_STAY_FREE) {
            return line->first;
        }
    }
    while (reduction->shortest.count > 0) {
        HeapItem item = heap_pop(&reduction->shortest);
        const TableauLine *line = &tableau->lines[EQUATION][item.index];
        if (line->pivot == NO_ENTRY && line->count > 0 && line->count == item.key) {
            return best_pivot(reduction, item.index);
        }
    }
    return NO_ENTRY;
}

static void pivot_forward(Reduction *reduction, int pivot)
{
    Tableau *tableau = reduction->tableau;
    Pool *pool = tableau->pool;
    reduction->changed.count = 0;
    FOR_ENTRIES(entry, tableau, UNKNOWN, entry_at(tableau, pivot)->line[UNKNOWN])
    {
        PUSH(pool, reduction->changed, entry_at(tableau, entry)->line[EQUATION]);
    }
    set_pivot(tableau, pivot);
    PUSH(pool, reduction->pivots, pivot);
    clear_unknown(tableau, pivot);
    for (int i = 0; i < reduction->changed.count; i++) {
        int equation = reduction->changed.items[i];
        if (tableau->lines[EQUATION][equation].pivot == NO_ENTRY) {
            heap_push(&reduction->shortest, tableau->lines[EQUATION][equation].count, equation);
        }
    }
    FOR_ENTRIES(entry, tableau, EQUATION, entry_at(tableau, pivot)->line[EQUATION])
    {
        unlink_entry(tableau, entry, UNKNOWN);
        if (line_of(tableau, entry, UNKNOWN)->count == 1) {
            PUSH(pool, reduction->singletons, entry_at(tableau, entry)->line[UNKNOWN]);
        }
    }
}

bool tableau_reduce(Tableau *tableau, const double *sizes)
{
    Reduction reduction = {.tableau = tableau, .sizes = sizes, .shortest.pool = tableau->pool};
    for (int i = 0; i < tableau->line_count[EQUATION]; i++) {
        heap_push(&reduction.shortest, tableau->lines[EQUATION][i].count, i);
    }
    for (int i = 0; i < tableau->line_count[UNKNOWN]; i++) {
        reduction.nominal_size = fmax(reduction.nominal_size, NOMINAL_SHARE * sizes[i]);
        if (tableau->lines[UNKNOWN][i].count == 1) {
            PUSH(tableau->pool, reduction.singletons, i);
        }
    }
    for (int pivot; !tableau->stopped && (pivot = next_pivot(&reduction)) != NO_ENTRY;) {
        pivot_forward(&reduction, pivot);
        tableau->stopped |= tableau->work > tableau->most_forward_work;
    }
    const IntList *pivots = &reduction.pivots;
    for (int i = 0; i < pivots->count; i++) {
        FOR_ENTRIES(entry, tableau, EQUATION, entry_at(tableau, pivots->items[i])->line[EQUATION])
        {
            link_entry(tableau, entry, UNKNOWN);
        }
    }
    for (int i = pivots->count - 1; i >= 0; i--) {
        clear_unknown(tableau, pivots->items[i]);
    }
    return !tableau->stopped;
}
