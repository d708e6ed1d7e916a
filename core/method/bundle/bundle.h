/* The cuts that the subproblems hold. */
#ifndef METHOD_BUNDLE_BUNDLE_H
#define METHOD_BUNDLE_BUNDLE_H

#include "method/bundle/sample.h"

enum { NOT_SHOWN = -1 };

/* value + Σ terms · (x - point) lies below a piece. */
typedef struct Cut {
    int piece;
    const double *point; /* borrowed; NULL, for the origin, if the cut is the piece itself */
    double value;
    TermList terms;
    int shown;         /* the index of the run's cut that stands for it, or NOT_SHOWN */
    int idle;          /* steps since it was made or had a multiplier */
    double multiplier; /* in the last subproblem */
} Cut;

typedef struct Bundle {
    Pool *pool;
    const Problem *problem;
    bool holds_affine; /* every affine piece is here for good, so it needs no cuts */
    LIST(Cut) cuts;
    /* The last subproblem's, to start the next from. */
    double *row_duals, *bound_duals;
} Bundle;

Bundle *bundle_new(Pool *pool, const Problem *problem, bool holds_affine);
/* Cuts the function's pieces at the sample. `point` is a copy of its x that outlives the cuts. */
void bundle_cut(Bundle *bundle, const Sample *sample, const double *point, int function, int shown);
/* Guesses that the cuts at a new centre will take over their pieces' multipliers. */
void bundle_pass_multipliers(Bundle *bundle, const double *centre);
/* Removes the cuts that were idle for longer than `patience`, except those made at `centre`.
 * Appends to `unshown` each of the run's cuts that no longer stands for any. */
void bundle_retire(Bundle *bundle, int patience, const double *centre, Pool *pool,
                   IntList *unshown);

/* The cut's value at x, and the rounding error to expect in that. */
double cut_value(const Cut *cut, const double *x, double *noise);
/* A cut that lies well above its piece's value at the sample, which convexity forbids; or NULL. */
const Cut *bundle_contradiction(const Bundle *bundle, const Sample *sample);

#endif
