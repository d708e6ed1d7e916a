/* Sparse homogeneous equations Σ value · unknown = 0 in rationals, under Gauss-Jordan pivots. */
#ifndef CERTIFICATE_EXACT_TABLEAU_H
#define CERTIFICATE_EXACT_TABLEAU_H

#include "base/watch.h"
#include "certificate/exact/rational.h"
#include "linalg/sparse.h"

#include <float.h>

/* An unknown of this size is basic only in an equation that holds no other. */
#define SIZE_TO_STAY_FREE DBL_MIN

typedef enum Axis { EQUATION, UNKNOWN } Axis;
enum { NO_ENTRY = -1 };

/* A nonzero, linked into its equation's list and its unknown's. */
typedef struct TableauEntry {
    int line[2], next[2], previous[2];
    mpq_t value;
} TableauEntry;

typedef struct TableauLine {
    int first, count;
    int pivot; /* the entry of an equation's basic unknown, from either side, or NO_ENTRY */
} TableauLine;

typedef struct Tableau {
    Pool *pool;
    Watch *watch;
    TableauLine *lines[2];
    int line_count[2];
    LIST(TableauEntry) entries;
    int spare; /* the first entry that is free for reuse */
    mpq_ptr scratch;
    long work, next_look, most_work; /* in limbs, GMP's words */
    long most_forward_work;          /* before the back substitution */
    bool stopped;                    /* by the watch, or at the limit of work */
} Tableau;

/* The body must not change the line. */
#define FOR_ENTRIES(entry, tableau, axis, index)                                                   \
    for (int(entry) = (tableau)->lines[axis][index].first; (entry) != NO_ENTRY;                    \
         (entry) = (tableau)->entries.items[entry].next[axis])

/* The equations are the matrix's lines, whose values count as decimals and are not zero. */
Tableau *tableau_new(Pool *pool, SparseMatrix equations, int unknown_count, Watch *watch);

/* Counts the work that gave a number, which is more if it takes up new memory. */
void tableau_charge(Tableau *tableau, mpq_srcptr result, bool is_new);

/* Gives each equation that is not redundant a basic unknown, which no other equation holds. The
 * unknowns' expected sizes steer the choice, so that small errors in the free ones stay small in
 * the basic ones. One of size 0 comes after those with a size. False if it was stopped. */
bool tableau_reduce(Tableau *tableau, const double *sizes);
/* The basic entry of the equation that holds `entry`. */
const TableauEntry *tableau_basic(const Tableau *tableau, int entry);
/* How fast that basic unknown falls as the entry's own unknown rises. Its sign is exact. */
double tableau_fall_rate(const Tableau *tableau, int entry);
/* Makes the entry's unknown basic in its equation, in place of the one that was. */
void tableau_exchange(Tableau *tableau, int entry);
/* Fixes an unknown that is not basic at zero. */
void tableau_remove(Tableau *tableau, int unknown);

#endif
