/* The central path of a standard form. No iterate needs to be feasible. */
#ifndef SOLVER_INTERIOR_PATH_H
#define SOLVER_INTERIOR_PATH_H

#include "solver/interior/kkt.h"

/* A finite bound: sign · (value[index] − limit) = slack > 0, with a multiplier > 0. */
typedef struct Side {
    int index;
    double sign, limit;
} Side;

/* A point, or a step between points. */
typedef struct Iterate {
    double *point;  /* (x, −y) */
    double *values; /* (x, s) */
    double *slacks, *multipliers;
} Iterate;

/* How far an iterate is from a solution, in the form's units. */
typedef struct Progress {
    double primal, dual; /* the lengths of the residuals */
    double gap;          /* Σ slack · multiplier */
    double objective;
} Progress;

typedef struct Path {
    StandardForm *form;
    KktSystem *kkt;
    double step_error; /* of the last step's equations, as a multiple of what was wanted */
    int side_count;
    Side *sides;
    Iterate at, step, trial;
    Progress progress;
    double *dual_residual, *row_residual, *side_residual;
    double *barrier; /* Σ multiplier / slack, for each column and row */
    double *weights, *targets, *bound_duals, *right;
} Path;

/* How far inside the first iterate lies, as multiples of what the data suggest. Too near the
 * boundary the steps are short; too far inside, unbounded optimal faces cost accuracy. */
typedef struct Depth {
    double primal, dual;
} Depth;

/* A path at its first iterate; NULL if that cannot be found. It rescales the form to suit. */
Path *path_start(Pool *pool, StandardForm *form, KktSystem *kkt, Depth depth);
/* Works out the residuals and the progress at the current iterate. */
void path_measure(Path *path);
/* False if there is no step, as the factorisation failed or the watch has stopped. */
bool path_advance(Path *path);

#endif
