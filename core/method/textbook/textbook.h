/* The textbook methods, for contrast with the classic one. They share its point set X, its records
 * and its evidence. Each moves from the newest point, which the records call the centre. */
#ifndef METHOD_TEXTBOOK_TEXTBOOK_H
#define METHOD_TEXTBOOK_TEXTBOOK_H

#include "method/run/point_set.h"

typedef struct Textbook Textbook;

typedef struct TextbookMethod {
    /* Fills in the record's facts and returns the next point. NULL if there is none: an assumption
     * has failed, a solver has given up or the watch has stopped. */
    Sample *(*step)(Textbook *book, Pool *scratch, slt_step *step, Watch *watch);
    bool from_outside;    /* its points are infeasible until the limit */
    bool needs_interior;  /* it assumes the Slater condition */
    bool cuts_every_side; /* each point is cut for all soft sides, not just the most violated */
    int unaided_steps;    /* after these, an adaptive run is asked for the bounds */
} TextbookMethod;

extern const TextbookMethod KELLEY, LEVEL, SUBGRADIENT, QUADRATIC_PENALTY, BARRIER;

struct Textbook {
    const TextbookMethod *method;
    slt_run *run;
    PointSet *points;
    Sample *current;
    bool interior_sought;
    Sample *interior; /* a point with φ < 0, or NULL */
};

/* NULL for the classic and the adaptive method. */
const TextbookMethod *textbook_method(slt_method method);
/* It goes on from run->state, and takes over the sample of that state's centre. */
Textbook *textbook_new(slt_run *run, PointSet *points, Sample *centre, Watch *watch);
/* The record holds the state that the step starts from. False, with nothing changed, if stopped. */
bool textbook_step(Textbook *book, Pool *scratch, slt_step *step, Watch *watch);
/* Phase I: a strictly feasible point, or NULL if none is found. It is sought once. */
Sample *textbook_interior(Textbook *book, Watch *watch);

/* ---- kelley.c ---- */

/* Kelley's linear program. If the cuts contradict each other, it solves (5) instead, and the step
 * gets SLT_EVENT_VIOLATION_ONLY. */
Trial kelley_solve(Textbook *book, Pool *scratch, slt_step *step, Watch *watch);
/* min over X of max(f - lower, φ): 0 just when a point is feasible and meets the lower bound. */
double kelley_gap(const Textbook *book, double lower);

/* ---- newton.c ---- */

/* A function ψ of one soft side's violation, with its first two derivatives. */
typedef struct Charge {
    double value, slope, curvature;
} Charge;
typedef Charge ChargeFunction(double violation, double penalty);

/* Minimises f + Σ ψ(f_j) over M from the current point, and makes N ten times as large. */
Sample *minimise_with_charges(Textbook *book, Pool *scratch, slt_step *step, ChargeFunction *psi,
                              Watch *watch);

#endif
