/* A model's linear constraints and bounds, as the search for a conflict reads them. */
#ifndef DIAGNOSE_CONFLICT_LINEAR_SYSTEM_H
#define DIAGNOSE_CONFLICT_LINEAR_SYSTEM_H

#include "base/watch.h"
#include "diagnose/conflict/iis.h"
#include "linalg/sparse.h"
#include "model/program.h"

typedef struct LinearSystem {
    const Model *model;
    Watch *watch;
    /* Numbered as in the model. A row that is nonlinear or out of the search has no finite side. */
    Row *rows;
    Column *columns;
    int row_count, column_count;
    long nonzeros;
    SparseMatrix by_column;
    /* Each row of row_scales[i] · a_ij · column_scales[j] has length 1. */
    double *row_scales, *column_scales;
    double unit; /* of the sides and bounds, in the model's units */
    /* Scratch: all zeros between uses, so that local work takes no time for the rest. */
    int *row_marks, *column_marks;
} LinearSystem;

LinearSystem *system_of_model(Pool *pool, const Model *model, Watch *watch);
/* Iterative refinement: the system in the variables (x' - x) / unit, where `unit` is the largest
 * violation at x, measured exactly. NULL if x is feasible. */
LinearSystem *system_refined(Pool *pool, const LinearSystem *system, const double *x);

bool row_is_live(const Row *row);
/* The system's own side or bound, which is infinite for a member that is out of the search. */
double *system_limit(const LinearSystem *system, Member member);
void system_drop(LinearSystem *system, Member member);

/* Some of the rows, with the columns that they touch. */
typedef struct Subsystem {
    Program program;
    IntList rows, columns; /* their numbers in the system */
} Subsystem;

Subsystem subsystem_of(Pool *pool, const LinearSystem *system, IntList rows);
IntList live_rows(Pool *pool, const LinearSystem *system);

#endif
