/* What the parts of the adaptive method share. */
#ifndef METHOD_ADAPTIVE_STATE_H
#define METHOD_ADAPTIVE_STATE_H

#include "method/adaptive/adaptive.h"
#include "method/bundle/subproblem.h"

/* Cuts only relax a convex model. So while (2) can meet its margin with some N the aim is f; when
 * it cannot, or the violation stops falling, min φ is settled first, by (5) with a proximal term.
 */
typedef enum Aim { AIM_OBJECTIVE, AIM_VIOLATION } Aim;

/* What a step from the centre minimises: the aim, plus Σ penalties · the sides' excesses over their
 * targets. It is the paper's F with a penalty for each side, so no side's units matter. */
typedef struct Merit {
    double floor;      /* of ξ2 */
    double *shifts;    /* a side's target is ξ2 less its shift */
    double *penalties; /* N is their sum */
    double *sizes;     /* of each goal: how much it changes when x changes by its scales */
    double *multipliers;
    double margin, largest_margin;
    bool relaxed; /* the targets are those of Q0 */
} Merit;

/* The quadratic part of (2). */
typedef struct Metric {
    double weight;
    int streak; /* of steps that went as well as predicted, or minus that of null steps */
    double *scales, *units; /* of the variables: now, and the least */
    double *shares;         /* of each piece's Hessian */
    double trust;           /* in the curvature that an oracle's cuts suggest; 1 at first */
    bool bent;              /* the step used such curvature */
    bool newton;  /* the last step went well, so a smooth piece needs no cut but the centre's */
    bool *smooth; /* for each piece */
    bool exact;   /* f's first piece is a quadratic */
    FunctionList domain; /* affine functions that must stay positive */
    int fenced;          /* steps in a row that ended at a fence of the domain */
} Metric;

struct Adaptive {
    slt_run *run;
    const Problem *problem;
    Bundle *bundle;
    bool second_phase; /* of a classic run */

    Aim aim;
    bool violation_settled;
    Sample *centre;
    int centre_point;
    Sample *least;   /* the least violating point since the start */
    Pool *discarded; /* the step's scratch, for samples that are neither any more */
    Merit merit;
    Metric metric;

    /* Counts of steps under the present aim. */
    int steps;
    int converged;    /* that predicted no gain worth having, since the last real gain */
    int fruitless;    /* in a row that did not move the centre */
    int stalled;      /* since the centre's violation last halved */
    int shortened;    /* that fell short of the model, which shows that old cuts are of use */
    int polished;     /* since the verdict */
    double violation; /* the centre's, when it last halved */
};

/* ---- merit.c ---- */

void merit_begin(Adaptive *adaptive, double penalty);
/* Whether the aim is f, over a set in which no point has φ < 0. */
bool merit_over_q0(const Adaptive *adaptive);
/* Sets the sizes and the targets for the next step. */
void merit_aim(Adaptive *adaptive);
void merit_take_multipliers(Adaptive *adaptive, Pool *scratch, const Trial *trial);
double merit_value(const Adaptive *adaptive, const Sample *sample);
double merit_noise(const Adaptive *adaptive);
double merit_penalty(const Adaptive *adaptive);
/* The gain in the merit that is no longer worth having. */
double merit_precision(const Adaptive *adaptive);
/* The size of what is minimised. */
double merit_force(const Adaptive *adaptive);
bool merit_side_missed(const Adaptive *adaptive, const Sample *sample, int goal, double level);

/* ---- search.c ---- */

typedef struct Search {
    Sample *trial;    /* at the step's end, or as near as the functions are defined */
    Sample *accepted; /* the next centre, or NULL */
    Sample *rejected; /* the nearest point that was no good, or NULL */
    double trial_length, length;
    double predicted, trial_gain, gain;
} Search;

Search search_line(const Adaptive *adaptive, Pool *scratch, const Trial *trial);
/* Goes on beyond the accepted point for as long as the merit falls. */
void search_further(const Adaptive *adaptive, Pool *scratch, const double *step, Search *search);
/* The first point from the centre toward a strictly feasible one that must be feasible; or NULL. */
Sample *search_inward(const Adaptive *adaptive, Pool *scratch);

/* ---- metric.c ---- */

void metric_new(Adaptive *adaptive);
void metric_rescale(Adaptive *adaptive);
void metric_begin(Adaptive *adaptive);
void metric_curve(const Adaptive *adaptive, Pool *scratch, Subproblem *subproblem);
/* Learns from a step, before the centre moves. */
void metric_adapt(Adaptive *adaptive, Pool *scratch, const Trial *trial, const Search *search);
/* The length of a gradient, in the scales. */
double terms_length(const Adaptive *adaptive, const Term *terms, int count);

/* ---- weight.c ---- */

void weight_begin(Adaptive *adaptive);
void weight_adapt(Adaptive *adaptive, const Trial *trial, const Search *search);

/* ---- fence.c ---- */

void fence_subproblem(const Adaptive *adaptive, Pool *scratch, Subproblem *subproblem);
void fence_adapt(Adaptive *adaptive, const Search *search);

/* ---- secant.c ---- */

/* Solves the subproblem again with the curvature that the oracles' cuts suggest, if they do. */
Trial secant_refine(Adaptive *adaptive, Pool *scratch, Subproblem subproblem, Trial plain,
                    Watch *watch);
/* Trusts that curvature more or less, by how the step turned out. */
void secant_review(Adaptive *adaptive, const Search *search);

/* ---- bound.c ---- */

/* The subproblem of the present aim, without curvature or fences. */
Subproblem aimed_subproblem(const Adaptive *adaptive);
/* Offers the trial's multipliers as a proof, with the cuts at `from` moved to `to`. */
void bound_offer(Adaptive *adaptive, Pool *scratch, const Trial *trial, const double *from,
                 const double *to);
/* Whether the proved bound on the aim is close enough to the centre's value. */
bool bound_suffices(const Adaptive *adaptive);
/* Cuts about the centre until the cuts alone bound the aim. Returns a better point if it meets
 * one, or else NULL. */
Sample *bound_by_probing(Adaptive *adaptive, Pool *scratch, Watch *watch);

#endif
