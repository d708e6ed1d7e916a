/* A model: variables, constraints and at most one objective. */
#ifndef SLATER_MODEL_H
#define SLATER_MODEL_H

#include <slater/common.h>

typedef struct slt_model slt_model;

/* A function is named by its constraint's index, or by this. */
enum { SLT_OBJECTIVE = -1 };

typedef enum slt_sense { SLT_NO_OBJECTIVE, SLT_MINIMIZE, SLT_MAXIMIZE } slt_sense;
typedef enum slt_mark { SLT_UNMARKED, SLT_HARD, SLT_SOFT } slt_mark;
typedef enum slt_side { SLT_LOWER, SLT_UPPER } slt_side;
typedef enum slt_curvature { SLT_AFFINE, SLT_CONVEX, SLT_CONCAVE, SLT_UNPROVED } slt_curvature;

/* Fixed. */
typedef struct slt_term {
    int variable;
    double coefficient;
} slt_term;

typedef struct slt_variable {
    const char *name;
    double lower, upper;
    double start;  /* 0 where none is given */
    double weight; /* of moving a soft bound in a repair */
    bool soft_bounds;
    bool integer; /* a call respects this only if its settings say so */
    /* Of a semi-continuous variable, which takes no value strictly between 0 and this; else 0.
     * Its bounds are those of the relaxation, and so take in 0. */
    double semi_threshold;
    bool hard_bounds; /* marked so by the user: no diagnosis doubts them */
} slt_variable;

typedef enum slt_logic {
    SLT_ALWAYS,
    SLT_INDICATOR, /* the row holds only where a binary variable has a given value */
    SLT_SOS1,      /* at most one of the body's variables is not 0 */
    SLT_SOS2,      /* at most two, which are neighbours in the order of their coefficients */
} slt_logic;

/* lower <= body <= upper. Constants that stood beside the body are moved into the sides. */
typedef struct slt_constraint {
    const char *name;
    double lower, upper; /* both infinite while the constraint is dropped */
    double weight;       /* of moving a side in a repair */
    slt_mark mark;
    bool linear;
    bool dropped;
    double dropped_lower, dropped_upper; /* the sides that `restore` brings back */
    /* The relaxation leaves out a row with logic, so its `lower` and `upper` are infinite. */
    slt_logic logic;
    int indicator; /* the variable */
    bool indicator_value;
    double logic_lower, logic_upper; /* an indicator row's sides; for a set, -infinity and 1 or 2 */
} slt_constraint;

typedef struct slt_model_info {
    const char *name;           /* the file's, as given to the reader */
    const char *objective_name; /* NULL without an objective */
    slt_sense sense;
    int variable_count, constraint_count;
    int warning_count;
    const char **warnings; /* from reading */
    /* What of the file is not convex and was left out, in words, or NULL. A conflict holds for the
     * file all the same; any other verdict is about the rest. */
    const char *left_out;
} slt_model_info;

SLT_API const slt_model_info *slt_model_about(const slt_model *model);
/* These two return NULL for an index out of range. */
SLT_API const slt_variable *slt_model_variable(const slt_model *model, int index);
SLT_API const slt_constraint *slt_model_constraint(const slt_model *model, int index);
/* Whether it has integer or semi-continuous variables, indicator rows or SOS sets. */
SLT_API bool slt_model_has_integers(const slt_model *model);
/* These two return -1 for an unknown name. */
SLT_API int slt_model_find_variable(const slt_model *model, const char *name);
SLT_API int slt_model_find_constraint(const slt_model *model, const char *name);
/* The linear part of a function, in order of variable. */
SLT_API const slt_term *slt_model_terms(const slt_model *model, int function, int *count);
/* What the composition rules prove about a function within the variables' bounds. */
SLT_API slt_curvature slt_model_curvature(const slt_model *model, int function);
/* Runs and edited models keep their model alive, so it can be freed at any time. */
SLT_API void slt_model_free(slt_model *model);

/* ---- Selecting by name ---- */

/* A pattern is a name, a family, or a glob in which * and ? are wild and brackets are plain. */
typedef enum slt_matching {
    SLT_MATCH_BEST, /* as edits do: the name, else ramp[t] for ramp, else the glob, else R1 for R */
    SLT_MATCH_ANY,  /* all of those together */
    SLT_MATCH_SEARCH, /* names that hold the text or match the glob, in either case */
} slt_matching;

/* Sets a flag for each variable and each constraint, and returns how many are true. A NULL array
 * leaves that kind out, and a NULL pattern selects all. */
SLT_API int slt_model_select(const slt_model *model, const char *pattern, slt_matching matching,
                             bool *variables, bool *constraints);
/* The length of a name's family: "flow" in "flow[3,a]", "flow(3_a)" or "flow_3". */
SLT_API size_t slt_family_length(const char *name);
/* The part of a constraint's name inside Pyomo's wrapping, "cap(a_1)" in "c_u_cap(a_1)_", or else
 * all of it. A pattern that matches no name as it stands is tried on these. */
SLT_API const char *slt_plain_name(const char *name, size_t *length);

/* ---- Building a model from a program. Finish it before its first use. ---- */

/* Stores the value at x and a subgradient (all zeros on entry), or returns false for
 * "undefined here". The function must be convex, or concave where it is maximised. */
typedef bool (*slt_oracle)(const double *x, double *value, double *subgradient, void *context);

SLT_API slt_model *slt_model_new(const char *name, slt_error *error);
/* Variables and constraints are numbered from 0 in the order of these calls. */
SLT_API bool slt_model_add_variable(slt_model *model, const char *name, double lower, double upper,
                                    double start, slt_error *error);
SLT_API bool slt_model_add_linear(slt_model *model, const char *name, double lower, double upper,
                                  const slt_term *terms, int count, slt_error *error);
/* oracle(x) <= upper */
SLT_API bool slt_model_add_oracle(slt_model *model, const char *name, slt_oracle oracle,
                                  void *context, double upper, slt_error *error);
SLT_API bool slt_model_set_objective(slt_model *model, const char *name, slt_sense sense,
                                     slt_oracle oracle, void *context, slt_error *error);

/* ---- Evaluation ---- */

typedef struct slt_evaluator slt_evaluator;

SLT_API slt_evaluator *slt_evaluator_new(const slt_model *model, slt_error *error);
/* The function's value at x, or NAN where it is undefined. */
SLT_API double slt_evaluate(slt_evaluator *evaluator, int function, const double *x);
SLT_API void slt_evaluator_free(slt_evaluator *evaluator);

#endif
