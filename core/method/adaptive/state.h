/* What the parts of the adaptive method share. */
#ifndef METHOD_ADAPTIVE_STATE_H
#define METHOD_ADAPTIVE_STATE_H

#include "method/adaptive/adaptive.h"
#include "method/bundle/subproblem.h"

typedef enum Phase { PHASE_OBJECTIVE, PHASE_VIOLATION } Phase; /* see phase.c */

/* What a step from the centre minimises: f or φ, plus Σ penalties · the sides' excesses over their
 * targets. It is the paper's F with a penalty for each side, so no side's units matter. */
typedef struct Merit {
    double floor;      /* of ξ2 */
    double *shifts;    /* a side's target is ξ2 less its shift */
    double *penalties; /* N is their sum */
    double *sizes;     /* of each function: how much it changes when x changes by its scales */
    double *multipliers;
    double margin, largest_margin;
    bool relaxed; /* the targets are those of Q0 */
} Merit;

/* The quadratic part of (2). */
typedef struct Metric {
    double weight;
    int streak; /* of steps that went as well as predicted, or minus that of null steps */
    double *scales, *units;  /* of the variables: now, and the least */
    double *shares;          /* of each piece's Hessian */
    double secant_tolerance; /* a factor on the misfit that secant.c accepts; 1 at first */
    bool used_secants;
    bool newton;  /* the last step went well, so a smooth piece needs no cut but the centre's */
    bool *smooth; /* for each piece */
    bool exact;   /* f's first piece is a quadratic */
    FunctionList domain; /* affine functions that must stay positive */
    int boundary_steps;  /* in a row that the fraction to the boundary cut short */
} Metric;

typedef struct LineSearch {
    Sample *trial;    /* at the step's end, or as near as the functions are defined */
    Sample *accepted; /* the next centre, or NULL */
    Sample *rejected; /* the nearest point that was no good, or NULL */
    double trial_length, length;
    double predicted, trial_gain, gain;
} LineSearch;

/* Counts of steps since the phase began. */
typedef struct Progress {
    int steps;
    int converged;    /* that predicted no gain worth having, since the last real gain */
    int null_steps;   /* in a row that did not move the centre */
    int stalled;      /* since the centre's violation last halved */
    double violation; /* the centre's, when it last halved */
} Progress;

enum { MOST_CONVERGED = 12 }; /* after more converged steps than this, no step can help */

/* All that differs between the method for expressions and that for oracles. */
typedef struct Variant {
    bool searches_lines, scales_variables;
    int newton_chances; /* probes for a bound begin with this many converged steps */
    int stall_steps, stall_steps_per_variable; /* stalled, before feasibility is doubted */
    double margin_cost;                        /* the share of the precision that ε may cost */
    double zero_precision;          /* of φ near 0, as a share of the feasibility tolerance */
    double relaxation, slack_share; /* Q0's sides move by at most these shares of size and slack */
    double (*first_reach)(const Adaptive *adaptive); /* of a phase's first step, in scales */
    Trial (*refine)(Adaptive *adaptive, Pool *scratch, Subproblem subproblem, Trial plain,
                    Watch *watch); /* or NULL */
    void (*learn)(Adaptive *adaptive, Pool *scratch, const Trial *trial, const LineSearch *search);
} Variant;

extern const Variant SQP, PROXIMAL_BUNDLE;

struct Adaptive {
    slt_run *run;
    const Problem *problem;
    const Variant *variant;
    Bundle *bundle;
    bool second_phase; /* of a classic run */

    Phase phase;
    bool violation_settled;
    Progress progress;
    Sample *centre;
    int centre_point;
    Sample *least;   /* the least violating point since the start */
    Pool *discarded; /* the step's scratch, for samples that are neither any more */
    Merit merit;
    Metric metric;

    int patience; /* with idle cuts: it grows with each step that falls short of its model */
    int steps_past_verdict;
};

void move_centre(Adaptive *adaptive, Sample *sample, int point);

/* ---- phase.c ---- */

void phase_enter(Adaptive *adaptive, Phase phase, double penalty);
void phase_count_step(Adaptive *adaptive, const LineSearch *search);
/* Changes the phase if that is due. Returns false if no step can help. */
bool phase_advance(Adaptive *adaptive);
bool phase_is_over_q0(const Adaptive *adaptive);
bool may_doubt_feasibility(const Adaptive *adaptive);
bool violation_is_known(const Adaptive *adaptive);
bool has_verdict(const Adaptive *adaptive);

/* ---- merit.c ---- */

void merit_begin(Adaptive *adaptive, double penalty);
/* Sets the sizes and the targets for the next step. */
void merit_set_targets(Adaptive *adaptive);
void merit_take_multipliers(Adaptive *adaptive, Pool *scratch, const Trial *trial);
double merit_value(const Adaptive *adaptive, const Sample *sample);
double merit_noise(const Adaptive *adaptive);
double merit_penalty(const Adaptive *adaptive);
/* The gain in the merit that is no longer worth having. */
double merit_precision(const Adaptive *adaptive);
/* The length of the gradient of what is minimised, in the scales. */
double merit_slope(const Adaptive *adaptive);
bool merit_side_missed(const Adaptive *adaptive, const Sample *sample, int function, double level);

/* ---- line_search.c ---- */

LineSearch search_line(const Adaptive *adaptive, Pool *scratch, const Trial *trial);
/* Goes on beyond the accepted point for as long as the merit falls. */
void search_further(const Adaptive *adaptive, Pool *scratch, const double *step,
                    LineSearch *search);
/* The first point from the centre toward a strictly feasible one that must be feasible; or NULL. */
Sample *search_inward(const Adaptive *adaptive, Pool *scratch);

/* ---- metric.c ---- */

void metric_new(Adaptive *adaptive);
void metric_rescale(Adaptive *adaptive);
void metric_begin(Adaptive *adaptive);
void metric_curve(const Adaptive *adaptive, Pool *scratch, Subproblem *subproblem);
/* Learns from a step, before the centre moves. */
void metric_adapt(Adaptive *adaptive, Pool *scratch, const Trial *trial, const LineSearch *search);
/* Multiplies the proximal weight, within limits. `extent` is the size of x in the scales. */
void metric_reweigh(Adaptive *adaptive, const LineSearch *search, double factor, double extent);
/* Σ (step_j / scale_j)² */
double metric_square(const Adaptive *adaptive, const double *step);
/* The length of a gradient, in the scales. */
double terms_length(const Adaptive *adaptive, const Term *terms, int count);

/* ---- fraction_to_boundary.c ---- */

void boundary_restrict(const Adaptive *adaptive, Pool *scratch, Subproblem *subproblem);
void boundary_adapt(Adaptive *adaptive, const LineSearch *search);

/* ---- secant.c ---- */

/* Solves the subproblem again with the curvature that the oracles' cuts suggest, if they do. */
Trial secant_refine(Adaptive *adaptive, Pool *scratch, Subproblem subproblem, Trial plain,
                    Watch *watch);
/* Adjusts the tolerance of the fit, by how the step turned out. */
void secant_review(Adaptive *adaptive, const LineSearch *search);

/* ---- bound.c ---- */

/* The subproblem of the present phase, without curvature or the fraction to the boundary. */
Subproblem phase_subproblem(const Adaptive *adaptive);
/* Offers the trial's multipliers as a proof, with the cuts at `from` moved to `to`. */
void bound_offer(Adaptive *adaptive, Pool *scratch, const Trial *trial, const double *from,
                 const double *to);
/* Whether the proved bound on f or φ is close enough to the centre's value. */
bool bound_suffices(const Adaptive *adaptive);
/* Cuts about the centre until the cuts alone give the bound. Returns a better point if it meets
 * one, or else NULL. */
Sample *bound_by_probing(Adaptive *adaptive, Pool *scratch, Watch *watch);

#endif
