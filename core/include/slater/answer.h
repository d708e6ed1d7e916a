/* Solving and diagnosing a model in one call, and the answers that this gives. */
#ifndef SLATER_ANSWER_H
#define SLATER_ANSWER_H

#include <slater/cause.h>
#include <slater/model.h>
#include <slater/settings.h>

typedef enum slt_status {
    SLT_LIMIT, /* nothing is proved yet */
    SLT_OPTIMAL,
    SLT_FEASIBLE, /* from slt_find_conflicts(), which ignores the objective */
    SLT_INFEASIBLE,
    SLT_UNBOUNDED,
    SLT_NONCONVEX,
} slt_status;

typedef enum slt_slater { SLT_SLATER_UNKNOWN, SLT_SLATER_HOLDS, SLT_SLATER_FAILS } slt_slater;

/* Fixed. One side of a constraint, or one bound of a variable. Multipliers apply to it in the form
 * body - upper <= 0 or lower - body <= 0. */
typedef struct slt_member {
    slt_kind kind;
    slt_side side;
    int index;         /* of the constraint or the variable */
    double multiplier; /* >= 0, or NAN where it has none */
} slt_member;

/* Fixed. A side whose body takes only multiples of `divisor` is as good as the side `to`. */
typedef struct slt_rounding {
    slt_member member;
    double divisor, to;
} slt_rounding;

/* Fixed. Two cases that cover every integer point. A variable (SLT_BOUND) is at most `below`, or at
 * least `above`. In an SOS set, only members of weight at most `below` may be other than 0, or only
 * those of weight at least `above`. */
typedef struct slt_split {
    slt_kind kind;
    int index;
    double below, above;
} slt_split;

/* A node in a tree of cases. It is split in two, or else is a leaf with an exact Farkas proof. */
typedef struct slt_case {
    struct slt_case *first, *second; /* NULL in a leaf */
    slt_split split;
    int member_count;
    slt_member *members; /* with multipliers */
    double *limits;      /* of the members, as the roundings and the cases above leave them */
    double excess;
} slt_case;

/* Fixed. A condition without which a function has no value, as a member of a conflict:
 * Σ terms >= lower, from the argument of a logarithm or a root. */
typedef struct slt_domain {
    int function;
    int term_count;
    const slt_term *terms;
    double lower;
    double multiplier;
} slt_domain;

typedef struct slt_conflict {
    int member_count;
    slt_member *members;
    bool irreducible; /* proved: without any one member the rest can hold */
    bool exact;       /* proved in rational arithmetic, not in floating point */
    double excess; /* > 0: at every point, the members' weighted violations sum to this or more */
    /* The members conflict only because of integers. Then they have no multipliers or excess, and
     * variables' types and binaries' ranges are taken as given. */
    bool integer;
    slt_case *cases; /* the proof of such a conflict; NULL if it rests on a solver's search */
    int rounding_count;
    slt_rounding *roundings; /* which hold in all cases */
    int domain_count;
    slt_domain *domains; /* further members, if the model is infeasible only for its domains */
} slt_conflict;

/* Fixed. */
typedef struct slt_change {
    slt_member member;
    double from, to;
} slt_change;

typedef struct slt_repair {
    slt_norm norm;
    double total;
    bool least; /* proved; false if the search was stopped first */
    int change_count;
    slt_change *changes;
    double objective; /* of the repaired model; NAN if it is unbounded or unknown */
    double *x;        /* a point of the repaired model, with that objective */
    /* What it held fixed, though the user had not marked it hard. */
    bool held_equalities, held_bounds;
    /* One that holds other things fixed, if it is much smaller or more sensible; else NULL. */
    struct slt_repair *alternative;
    bool any_point; /* x is not proved to have the best objective in the repaired model */
} slt_repair;

/* Why a function is not convex where it must be. */
typedef struct slt_witness {
    int function;
    slt_side side;          /* of a constraint: the lower side needs a concave body */
    double *first, *second; /* their midpoint breaks convexity; NULL for a nonlinear equality */
    double first_value, second_value, midpoint_value;
} slt_witness;

typedef enum slt_flaw {
    SLT_EMPTY_ROW,
    SLT_DUPLICATE_ROW, /* a multiple of row `other` */
    SLT_BADLY_SCALED_ROW,
    SLT_BADLY_SCALED_COLUMN,
} slt_flaw;

typedef struct slt_finding {
    slt_flaw flaw;
    int index, other;
    double smallest, largest; /* the magnitudes of a badly scaled row's or column's coefficients */
} slt_finding;

typedef enum slt_integer_status {
    SLT_INTEGER_RELAXED, /* the question was not asked, or the model has no integers */
    SLT_INTEGER_UNKNOWN, /* the search ended undecided */
    SLT_INTEGER_FEASIBLE,
    SLT_INTEGER_INFEASIBLE,
} slt_integer_status;

/* Read only. Values are in the user's sense and units; an array that does not apply is NULL. */
typedef struct slt_answer {
    slt_status status;
    slt_method
        method;       /* SLT_AUTOMATIC if the model went straight to a linear or quadratic solver */
    bool interrupted; /* by the time limit or the progress callback */
    bool convexity_proved;
    bool marginal;            /* infeasible, but by less than the feasibility tolerance */
    bool equalities_softened; /* the hard constraints alone had no common point */

    double *x; /* the optimum, or the best of the least violating points */
    double objective, bound;
    double max_violation;         /* at x */
    double least_violation;       /* t0 */
    double least_violation_bound; /* proved: t0 is at least this */
    double *duals;                /* the objective's change per unit of each constraint's side */
    double *ray;                  /* from x, along which the objective improves without end */
    slt_witness *witness;

    slt_slater slater;
    double slater_margin; /* -min φ; infinite if there is no largest */
    double *slater_point;
    int tight_count;
    slt_member *tight; /* soft sides that are tight at every feasible point */

    int conflict_count;
    slt_conflict **conflicts;
    slt_repair *repair;
    int finding_count;
    slt_finding **findings;
    int warning_count;
    const char **warnings; /* the model's own are not repeated here */

    long iterations, evaluations;
    double seconds;

    slt_integer_status integer_status;
    double *integer_x;        /* an integer point, if that status is feasible */
    double integer_objective; /* at that point */
    bool integer_optimised;   /* `status`, x, `objective` and `bound` are not the relaxation's */

    int suspect_count; /* from slt_diagnose(): the likeliest mistakes, best first */
    slt_suspect **suspects;
    slt_blame *blame; /* from slt_find_blame() */

    /* At an optimum, unless an oracle is in the model: the objective's change per unit of each
     * variable's bound, which is 0 for one between its bounds. */
    double *reduced_costs;
    /* With linear constraints and a linear or quadratic objective: its change per unit of each
     * constraint's side, as that side falls and as it rises. Where they differ, the dual lies
     * between them and holds in one direction at most. Infinite if that move leaves no feasible
     * point. The effort is bounded, the largest duals go first, and the rest have NAN. */
    double *rates_down, *rates_up;
} slt_answer;

/* A time limit or a cancelling callback is no error: these return the best answer so far. */
SLT_API slt_answer *slt_solve(const slt_model *model, const slt_settings *settings,
                              slt_error *error);
/* slt_solve() of each model, side by side on `threads` unless one has an oracle, and without
 * reduced costs and rates. The time limit is for all together. After an error it stores no answers.
 */
SLT_API bool slt_solve_all(const slt_model *const *models, int count, const slt_settings *settings,
                           slt_answer **answers, slt_error *error);
SLT_API slt_answer *slt_find_conflicts(const slt_model *model, const slt_settings *settings,
                                       slt_error *error);
/* The status is the given model's; x and the objective are the repaired model's. */
SLT_API slt_answer *slt_find_repair(const slt_model *model, const slt_settings *settings,
                                    slt_error *error);
/* The solve, then the Slater analysis or the conflicts and a repair, then the findings. */
SLT_API slt_answer *slt_diagnose(const slt_model *model, const slt_settings *settings,
                                 slt_error *error);
/* Finds which differences from an earlier, feasible model to undo, and stores that in `answer`,
 * which is slt_diagnose()'s or slt_find_conflicts()'s for `model`. Parts are matched by name. */
SLT_API const slt_blame *slt_find_blame(const slt_model *model, const slt_model *earlier,
                                        slt_answer *answer, const slt_settings *settings,
                                        slt_error *error);
SLT_API void slt_answer_free(slt_answer *answer);

/* "optimal", "infeasible", ...: the word that JSON answers use. */
SLT_API const char *slt_status_name(slt_status status);

/* A model of the conflict's members alone, without its domains. */
SLT_API slt_model *slt_conflict_model(const slt_model *model, const slt_conflict *conflict,
                                      slt_error *error);

/* The answer with its evidence, as one JSON object. */
SLT_API char *slt_answer_json(const slt_model *model, const slt_answer *answer, slt_error *error);
/* The answer as an AMPL .sol file, for a model that was read from an .nl file. */
SLT_API char *slt_answer_sol(const slt_model *model, const slt_answer *answer, slt_error *error);

/* Checks the evidence in a JSON answer against the model, without solving, to the settings'
 * tolerances. Sets `accepted` and returns what was checked or what is wrong, a line each.
 * NULL means an error, such as text that is no answer. */
SLT_API char *slt_verify(const slt_model *model, const char *json, const slt_settings *settings,
                         bool *accepted, slt_error *error);

#endif
