/* Solving a formulation in units in which its numbers are near 1. A solver's tolerances are
 * absolute, so in the user's units it may overlook a whole row. */
#ifndef METHOD_DIRECT_SCALING_H
#define METHOD_DIRECT_SCALING_H

#include "certificate/feasibility.h"
#include "method/direct/formulation.h"

typedef struct Scaling {
    const Model *model;
    double *variables; /* their magnitudes */
    /* A row's or the objective's magnitude is that of its largest term, but at most these. */
    double *row_caps, objective_cap;
    double violation; /* about t0, or 0 if that is not known */
} Scaling;

Scaling scaling_new(Pool *pool, const Model *model);
/* Gives each missed row the size that it has at x, so that the next solve sees the miss. If
 * `with_variables`, its variables take their sizes there too. */
void scaling_magnify(Scaling *scaling, MissList misses, const double *x, bool with_variables);

/* The tolerance, and the widening of each constraint's sides, are shares of a row's magnitude. */
Solution solve_scaled(Pool *pool, const Formulation *formulation, const Scaling *scaling,
                      double tolerance, double widening, Watch *watch);

#endif
