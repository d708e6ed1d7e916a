/* The method of Kuzmenko and Boyko, a step at a time, with its whole history. */
#ifndef SLATER_RUN_H
#define SLATER_RUN_H

#include <slater/answer.h>

typedef struct slt_run slt_run;

typedef enum slt_origin {
    SLT_FROM_START,
    SLT_FROM_STEP,         /* the solution of (2) */
    SLT_FROM_LOW,          /* x_low, the solution of (5) */
    SLT_FROM_SECOND_PHASE, /* the solution of (2) while minimising f over Q0 */
    SLT_FROM_SEARCH,       /* adaptive: a better point on the line of a step, or near its end */
} slt_origin;

/* A point of X. */
typedef struct slt_point {
    slt_origin origin;
    int step;         /* that added it */
    int repeat_of;    /* an earlier point that it repeats, or -1 */
    double objective; /* in the user's sense: f is its negative when maximising */
    double phi;       /* -INFINITY with no soft constraint */
    slt_member worst; /* the first soft side that attains φ; its index is -1 if there is none */
    double *x;
} slt_point;

/* constant + Σ terms lies below f, or below the violation of a soft side. */
typedef struct slt_cut {
    int function;
    slt_side side;
    int point;          /* where it was made */
    int added, retired; /* it is held after steps added <= k < retired; INT_MAX while in use */
    double constant;
    int term_count;
    slt_term *terms;
    slt_kind kind; /* SLT_BOUND for a soft bound: `function` is then its variable */
} slt_cut;

/* What a step found and did; a step's `events` is a union of these. */
typedef enum slt_event {
    SLT_EVENT_STRICTLY_FEASIBLE = 1 << 0, /* φ(x_{k+1}) < 0 */
    SLT_EVENT_FIRST_FEASIBLE = 1 << 1,    /* ... under rule 2, so rule 1 takes over */
    SLT_EVENT_MARGIN_MISSED = 1 << 2,     /* ξ2 > -ε_k */
    SLT_EVENT_LOW_BELOW_STEP = 1 << 3,    /* ξ2_low < ξ2 */
    SLT_EVENT_LOW_ABOVE_MARGIN = 1 << 4,  /* ξ2_low > -ε_k */
    SLT_EVENT_PENALTY_RAISED = 1 << 5,
    SLT_EVENT_MARGIN_SHRUNK = 1 << 6,
    SLT_EVENT_PENALTY_AT_LIMIT = 1 << 7, /* N would have doubled, but double precision ends here */
    SLT_EVENT_MARGIN_AT_LIMIT = 1 << 8,  /* the same for halving ε */
    SLT_EVENT_CENTRE_MOVED = 1 << 9,
    SLT_EVENT_STEPPED_BACK = 1 << 10, /* a function was undefined at the solution of (2) */
    SLT_EVENT_BOX_WIDENED = 1 << 11,
    SLT_EVENT_CUTS_RETIRED = 1 << 12,
    SLT_EVENT_SECOND_PHASE = 1 << 13, /* this step minimises f over Q0 */
    SLT_EVENT_VERDICT = 1 << 14,      /* the status changed with this step */
    SLT_EVENT_BRANCHED = 1 << 15,     /* the model or the settings were changed after this step */
    /* Adaptive: the step solved (5) with a proximal term in place of (2), to settle min φ first.
     * Its point is both `point` and `low_point`, and ξ2 = ξ2_low.
     * A textbook method: the step sought to lower φ, and ignored f. */
    SLT_EVENT_VIOLATION_ONLY = 1 << 16,
    SLT_EVENT_PROJECTED = 1 << 17, /* subgradient: the step left M, and was brought back */
} slt_event;

/* What a textbook method takes for granted. */
typedef enum slt_assumption {
    SLT_ASSUMPTIONS_HOLD,
    SLT_ASSUMES_BOUNDED_SET, /* M is bounded. The run goes on without, in a search box */
    SLT_ASSUMES_FEASIBILITY,
    SLT_ASSUMES_INTERIOR,
    SLT_ASSUMES_SMOOTHNESS,
    SLT_ASSUMES_MINIMUM, /* its subproblem has one */
} slt_assumption;

/* A clause on what failed and what to do; NULL for SLT_ASSUMPTIONS_HOLD and past the last value. */
SLT_API const char *slt_assumption_text(slt_assumption assumption);

typedef enum slt_subproblem {
    SLT_OF_STEP,           /* (2), or what another method solves in its place */
    SLT_OF_LINEAR_PROGRAM, /* (5), or Kelley's */
} slt_subproblem;

typedef enum slt_binding_kind {
    SLT_BINDING_CUT,
    SLT_BINDING_SOFT, /* f or a soft side itself */
    SLT_BINDING_HARD, /* a side of M */
    SLT_BINDING_BOX,  /* a limit that the method has put on a variable */
} slt_binding_kind;

/* Fixed. Something that has a positive multiplier in one of a step's subproblems. The subgradient
 * method lists the cut that it follows, with the factor on its slope. */
typedef struct slt_binding {
    slt_binding_kind kind;
    slt_subproblem subproblem;
    slt_member member; /* with the multiplier; for f its index is SLT_OBJECTIVE */
    int cut;           /* or -1 */
    double value; /* a bound's limit; a side's violation under a penalty or a barrier; or NAN */
} slt_binding;

enum { SLT_MOST_BINDINGS = 50 }; /* a record lists no more */

/* The facts of step k, and the state that it left. Record 0 is the state before any step.
 * Points are named by their index in X. */
typedef struct slt_step {
    int k;
    int rule; /* 1 or 2 */
    unsigned events;
    double penalty, margin; /* N_k and ε_k, as used */
    double weight;          /* of the proximal term: as set, but for the adaptive method */
    int centre;             /* as used */
    int point, low_point;   /* x_{k+1}; x_low or -1 */
    double xi1, xi2, xi2_low;

    int next_rule, next_centre;
    double next_penalty, next_margin;
    int point_count, repeat_count; /* |X|, and how many of these repeat an earlier point */
    int cut_count;                 /* cuts made so far, retired ones included */

    slt_status status; /* the verdict so far */
    slt_slater slater;
    double objective_low, objective_high; /* proved bounds on the value of (4), or infinities */
    double violation_low, violation_high; /* proved bounds on t0 */
    bool finished; /* both pairs are within the tolerance, or no step can help */

    slt_method method; /* that took the step */
    int evaluations;   /* of the model by the steps so far, without the search for evidence */
    int binding_count; /* -1 if they were not stored, or the model has lost one of them since */
    slt_binding *bindings;
    slt_assumption failed_assumption;
    double level;       /* the level method's target for f's cuts */
    double step_length; /* of the subgradient method */
    int inner_steps; /* Newton steps of the penalty or barrier method; ξ1 is their least value */
} slt_step;

typedef struct slt_run_info {
    /* Where programs built against 0.1.0 read `settings`, which has room to grow only at the end.
     */
    unsigned char reserved[offsetof(slt_settings, progress_context) + sizeof(void *)];
    int step_count;
    /* False if no step can be taken: the hard constraints have no common point, the model is
     * nonconvex, or no point is known where all functions are defined. X may then be empty. */
    bool can_step;
    bool equalities_softened;
    slt_settings settings; /* with the method and the step limit resolved; it stays last */
} slt_run_info;

SLT_API slt_run *slt_run_new(const slt_model *model, const slt_settings *settings,
                             slt_error *error);
/* Takes one step, also past a verdict. After an error or an interruption the run is as before. */
SLT_API bool slt_run_step(slt_run *run, slt_error *error);
/* The answer as it stands after the last step. */
SLT_API slt_answer *slt_run_answer(const slt_run *run, slt_error *error);
SLT_API void slt_run_free(slt_run *run);

SLT_API const slt_run_info *slt_run_about(const slt_run *run);
/* These three return NULL for an index out of range. */
SLT_API const slt_step *slt_run_record(const slt_run *run, int k);
SLT_API const slt_point *slt_run_point(const slt_run *run, int index);
SLT_API const slt_cut *slt_run_cut(const slt_run *run, int index);

/* What changes at a branch. Zero is every field's default, and means "as it was". */
typedef struct slt_branch {
    size_t size;
    const slt_model *model;       /* variables and constraints are matched by name */
    const slt_settings *settings; /* its penalty and margin are N_1 and ε_1, and have no effect */
    double penalty, margin;       /* N and ε for the next step */
    bool add_start;               /* the model's start joins X and is the next centre */
} slt_branch;

/* A new run with the steps 0..k of this one, which goes on under the changes. It keeps the points
 * and the cuts that still hold, and proves its verdict anew. */
SLT_API slt_run *slt_run_branch(const slt_run *run, int k, const slt_branch *changes,
                                slt_error *error);

/* A run's settings, steps, points and cuts as JSON, and the run again from that and its model. */
SLT_API char *slt_run_json(const slt_run *run, slt_error *error);
SLT_API slt_run *slt_run_from_json(const slt_model *model, const char *json,
                                   slt_progress_callback progress, void *progress_context,
                                   slt_error *error);

#endif
