/* The method of Kuzmenko and Boyko, to the letter. */
#ifndef METHOD_CLASSIC_CLASSIC_H
#define METHOD_CLASSIC_CLASSIC_H

#include "method/bundle/subproblem.h"
#include "method/run/history.h"

/* f and φ at a point of X. f is NAN if the point cannot be the centre. */
typedef struct Values {
    double f, phi;
} Values;

typedef struct Classic {
    slt_run *run;
    Bundle *bundle; /* of the run's problem, whose functions are not split */
    LIST(Values) values;
    double radius; /* of the search box about x_1 */
} Classic;

/* The record holds the state that the step starts from. False, with nothing changed, if stopped. */
bool classic_step(Classic *classic, Pool *scratch, slt_step *step, Watch *watch);
/* a > b, by more than the rounding error of a value of ξ. Without that, noise doubles N for ever.
 */
bool xi_exceeds(double a, double b);

/* ---- points.c ---- */

/* Each point of X is passed here, in order. It gets the cuts that the bundle lacks. */
void classic_take_point(Classic *classic, const Sample *sample, int point);
/* The sample at x, or on the way back to the centre if a function is undefined there. */
Sample *classic_sample(const Classic *classic, Pool *scratch, slt_step *step, const double *x);
int classic_add_point(Classic *classic, slt_step *step, const Sample *sample, slt_origin origin);
/* Sets the rule and ε as at a start, where the points' values call for that. */
void classic_choose_rule(const Classic *classic, slt_step *state);
/* Sets the next centre. With `added_only`, only the step's own points can replace the present. */
void classic_choose_centre(const Classic *classic, slt_step *step, bool added_only);

/* ---- subproblems.c ---- */

Trial solve_proximal(const Classic *classic, Pool *scratch, const slt_step *step, Watch *watch);
Trial solve_feasibility(Classic *classic, Pool *scratch, slt_step *step, Watch *watch);
/* Widens the search box until it holds x. Returns whether it had to. */
bool search_box_hold(Classic *classic, const double *x);
void classic_offer_bounds(Classic *classic, Pool *scratch, const slt_step *step, const Trial *low,
                          Watch *watch);

#endif
