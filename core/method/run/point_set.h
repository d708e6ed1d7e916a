/* The point set X with its cuts, and the programs over those cuts. The classic and the textbook
 * methods work on it; the adaptive method keeps cuts in its own way. */
#ifndef METHOD_RUN_POINT_SET_H
#define METHOD_RUN_POINT_SET_H

#include "method/run/bindings.h"

/* f and φ at a point of X. f is NAN if the point cannot be the centre. */
typedef struct Values {
    double f, phi;
} Values;

typedef struct PointSet {
    slt_run *run;
    Bundle *bundle;       /* of the run's problem, whose functions are not split */
    bool cuts_every_side; /* or else the first that attains φ */
    LIST(Values) values;
    double radius; /* of the search box about x_1, which bounds what M leaves unbounded */
} PointSet;

/* Each point of X is passed here, in order. It gets the cuts that the bundle lacks. */
void point_set_take(PointSet *points, const Sample *sample, int point);
/* The sample at x, or on the way back to the centre if a function is undefined there. */
Sample *point_set_sample(const PointSet *points, Pool *scratch, slt_step *step, const double *x);
int point_set_add(PointSet *points, slt_step *step, const Sample *sample, slt_origin origin);

/* ---- cut_programs.c ---- */

/* a > b, by more than the rounding error of a value of ξ. Without that, noise doubles N for ever.
 */
bool xi_exceeds(double a, double b);
Trial solve_with_all_cuts(Pool *scratch, Subproblem subproblem, Watch *watch);
Trial solve_in_box(const PointSet *points, Pool *scratch, Subproblem subproblem, double radius,
                   Watch *watch);
/* (5) within the search box, which widens for as long as it keeps ξ2_low up. */
Trial solve_feasibility(PointSet *points, Pool *scratch, slt_step *step, Watch *watch);

/* Widens the search box until it holds x. Returns whether it had to. */
bool search_box_hold(PointSet *points, const double *x);
/* Widens it once. False if it is too wide for a linear program to be solved well. */
bool search_box_widen(PointSet *points, slt_step *step);
bool search_box_binds(const PointSet *points, const Trial *trial);

/* The duals of (5) prove a lower bound on φ. */
void offer_violation_bound(PointSet *points, Pool *scratch, const slt_step *step, const Trial *low);
/* Those of the linear program "minimise f's cuts subject to φ's" prove one on f. */
void offer_objective_bound(PointSet *points, Pool *scratch, const slt_step *step, Watch *watch);

#endif
