/* A program in the course of presolve, with the steps that postsolve has to undo. Its columns and
 * rows are both lines: column j is line j, and row i is line `columns` + i. */
#ifndef SOLVER_PRESOLVE_WORKSPACE_H
#define SOLVER_PRESOLVE_WORKSPACE_H

#include "solver/presolve/presolve.h"

#include <float.h>

/* The error of a sum or a ratio, as a share of the magnitudes that went into it. */
static const double PRESOLVE_ROUNDING = 8 * DBL_EPSILON;

enum { END = -1 };
typedef enum Axis { IN_COLUMN, IN_ROW } Axis;

/* An entry of the matrix, in the linked lists of its column and of its row. */
typedef struct Nonzero {
    int line[2], next[2], previous[2];
    double value;
} Nonzero;

typedef struct PresolveLine {
    double lower, upper;
    double cost;     /* of a column */
    double rounding; /* of a row's sides, from what was moved into them */
    int first, count;
    bool gone;
    bool changed; /* since the rules last looked at it */
    bool curved;  /* a column in a product, which only its bounds can fix */
    bool stale;   /* a row's activity, or a column's rows, have yet to follow a change */
} PresolveLine;

/* The least ([0]) and the greatest ([1]) value of a row within its columns' bounds. */
typedef struct ActivityRange {
    double finite[2], size[2]; /* the sum of the finite terms, and of their magnitudes */
    int infinite[2];
} ActivityRange;

typedef enum StepKind {
    STEP_FIX,   /* `column` was fixed at `lower` */
    STEP_MERGE, /* `row` was `factor` times the line `column`, and gave it the `moved` limits */
    STEP_FORCE, /* `row` held its columns at their bounds, by its side of sign `factor` */
    STEP_SUBSTITUTE, /* `column`, with `factor` in `row`, was taken out by means of that row */
    STEP_ABSORB,     /* `column` can move for free until `row` holds */
} StepKind;

/* A stretch of the workspace's `saved` terms. */
typedef struct SavedTerms {
    int first, count;
} SavedTerms;

/* It keeps its lines as they were at the time, each without its entry in the other. */
typedef struct PresolveStep {
    StepKind kind;
    int row, column;
    bool moved[2];
    double factor, cost, lower, upper, row_lower, row_upper;
    SavedTerms row_terms, column_terms;
} PresolveStep;

struct Reduction {
    Pool *pool, *scratch;
    const Program *original;
    PresolveLevel level;
    Watch *watch;
    int columns, size;
    PresolveLine *lines;
    LIST(Nonzero) nonzeros;    /* in the scratch pool, as are the */
    ActivityRange *activities; /* ranges, by row */
    int contradiction;         /* a row that cannot hold, or END */
    long changes;

    LIST(PresolveStep) steps;
    TermList saved;
    Program reduced;
    IntList kept; /* the line of each reduced column, and then of each reduced row */
};

#define FOR_NONZEROS(entry, work, index, axis)                                                     \
    for (const Nonzero *(entry) = nonzero_at(work, (work)->lines[index].first); (entry);           \
         (entry) = nonzero_at(work, (entry)->next[axis]))

static inline const Nonzero *nonzero_at(const Reduction *work, int place)
{
    return place == END ? NULL : &work->nonzeros.items[place];
}

/* ---- workspace.c: the changes that the rules are made of ---- */

void add_nonzero(Reduction *work, int row, int column, double value);
/* Takes out a row or a column as it is, with nothing to undo. */
void remove_line(Reduction *work, int line);
void fix_column(Reduction *work, int column, double value);
/* Records a step with the limits and the cost of its lines; either may be END. */
void record_step(Reduction *work, StepKind kind, int row, int column, double factor);
/* Moves the limits of a row that is `factor` times another line into that line. False, changing
 * nothing, if they contradict each other. */
bool merge_row(Reduction *work, int row, int line, double factor);
/* Eliminates the column from the other rows and the costs by means of an equation. What is left of
 * that row keeps the column within its bounds. A column with no cost and no other row may have an
 * inequality too. */
void substitute_column(Reduction *work, const Nonzero *pivot);
/* Works a row's range out afresh. */
const ActivityRange *measure_activity(Reduction *work, int row);

/* ---- The rules ---- */

void reduce_row(Reduction *work, int index);
void merge_parallel_rows(Reduction *work);
void reduce_column(Reduction *work, int index);
void fix_dominated_columns(Reduction *work);
/* The row's terms, in the order of their columns. Returns their number. */
int sorted_terms(const Reduction *work, int row, Term *terms);

#endif
