/* A model while an LP or MPS file is read: its entries come in any order, and are sorted into rows
 * at the end. A row is a constraint's index or SLT_OBJECTIVE. */
#ifndef IO_DRAFT_H
#define IO_DRAFT_H

#include "base/text/source.h"
#include "base/watch.h"
#include "io/values.h"
#include "io/word.h"
#include "model/places.h"

/* Solvers disagree on how to state an objective's constant, and some cannot read a row with two
 * sides. So our writers say both with columns that begin with this, and reading folds them back. */
#define AUXILIARY_PREFIX "slater~"
/* Some solvers need an objective and a row. Where there is none, we write an empty one of this
 * name. */
#define PLACEHOLDER_NAME AUXILIARY_PREFIX "none"

typedef LIST(Word) WordList;

bool is_auxiliary_name(const char *name);

typedef struct MatrixEntry {
    int row, column;
    double value;
} MatrixEntry;

typedef struct RowProduct {
    int row;
    Product product;
} RowProduct;

/* What a file has said of a column, as bits. */
enum { GIVEN_LOWER = 1, GIVEN_UPPER = 2, SEMI_CONTINUOUS = 4, BINARY = 8 };

/* Something that deserves one warning, however often it occurs. */
typedef struct Tally {
    int count;
    Word first;
} Tally;

typedef struct DraftIndicator {
    int row, column;
    bool value;
} DraftIndicator;

typedef struct DraftSet {
    Word name;        /* may be empty */
    int type;         /* 1 or 2; 0 for a kind that is left out */
    int row;          /* -1 unless the file wrote the set as a row */
    TermList members; /* with their weights */
} DraftSet;

typedef struct Draft {
    Pool *pool;
    const Source *source;
    Model *model;
    Watch *watch;
    unsigned ticks;
    LIST(MatrixEntry) entries;
    LIST(RowProduct) products;
    LIST(unsigned char) column_flags;
    bool warn_of_repeats, has_auxiliaries;
    const char *objective_name;
    slt_sense sense;
    double constant;
    LIST(DraftIndicator) indicators;
    LIST(DraftSet) sets;
    Places *places;
    const char *counted; /* the place up to which lines have been counted, */
    int line;            /* and its line */
} Draft;

Draft draft_new(Pool *pool, const Source *source, Watch *watch);
/* A guess at the size, which spares the lists their moves. Columns are taken to be as many as rows.
 */
void draft_expect(Draft *draft, int rows, int entries);
/* Call it for every line or term: it checks now and then whether to stop. */
void draft_tick(Draft *draft);

/* -1 if there is none. */
int draft_find_column(const Draft *draft, Word name);
/* Finds it, or adds it with the bounds 0 and infinity. */
int draft_column(Draft *draft, Word name);
/* An empty name leaves the row for the reader to name. */
int draft_add_row(Draft *draft, Word name, double lower, double upper);
void draft_add_entry(Draft *draft, const char *at, int row, int column, double value);
void draft_add_product(Draft *draft, int row, int first, int second, double value);

/* Notes where the file declares a row, or gives its sides. */
void draft_place_row(Draft *draft, const char *at, int row);
void draft_place_side(Draft *draft, const char *at, int row, slt_side side);

void draft_set_bound(Draft *draft, const char *at, int column, slt_side side, double value);

/* The type is a word such as S1. */
void draft_add_set(Draft *draft, Word name, Word type);
/* To the latest set. A NAN weight keeps the file's order. */
void draft_add_set_member(Draft *draft, int column, double weight);

void tally_add(Tally *tally, Word culprit);
/* Warns "file:line: 'first' (and 3 more) remark", if there is anything in the tally. */
void draft_report(const Draft *draft, const Tally *tally, const char *remark);
/* Of `count` objectives the draft has the first by priority, whose weight may turn its sense. */
void draft_rank_objective(Draft *draft, int count, double weight);

bool draft_has_objective_terms(const Draft *draft);
Model *draft_finish(Draft *draft);

#endif
