/* For programs that model: sparse arrays, changes by index, and checking a point. */
#ifndef SLATER_MODELLING_H
#define SLATER_MODELLING_H

#include <slater/answer.h>

typedef enum slt_layout { SLT_BY_COLUMNS, SLT_BY_ROWS, SLT_TRIPLETS } slt_layout;

/* Fixed. A sparse matrix, indexed from 0; all zeros is an empty one. Repeated entries add up.
 * SLT_BY_COLUMNS (CSC): `columns` has the start of each column, and then the end of the last.
 * SLT_BY_ROWS (CSR): `rows` has those of the rows. */
typedef struct slt_matrix {
    slt_layout layout;
    int count; /* of entries */
    const int *rows, *columns;
    const double *values;
} slt_matrix;

/* Optimise ½ x'Px + costs'x + constant, subject to lower <= x <= upper and, for each row i,
 * row_lower[i] <= A[i] x + ½ x'Q[i]x <= row_upper[i].
 *
 * Start from `{.size = sizeof(slt_arrays)}`. Any array may be NULL, which means no limits, zeros or
 * default names. A limit of size 1e20 or more is infinite. Give one triangle of P and of Q[i]. */
typedef struct slt_arrays {
    size_t size;
    const char *name;
    int variable_count, constraint_count;

    slt_sense sense; /* if left out, an objective that is given is minimised */
    const double *costs;
    double constant;
    slt_matrix quadratic; /* P */

    slt_matrix matrix; /* A */
    const double *row_lower, *row_upper;
    const slt_matrix *row_quadratics; /* Q, one for each row */

    const double *lower, *upper, *start;
    const bool *integer;

    const char *objective_name;
    const char *const *variable_names, *const *constraint_names; /* x[0] and c[0] by default */
} slt_arrays;

/* The arrays are copied. */
SLT_API slt_model *slt_model_from_arrays(const slt_arrays *arrays, slt_error *error);

typedef enum slt_operation {
    SLT_SET_LOWER,
    SLT_SET_UPPER,
    SLT_SET_WEIGHT,
    SLT_MAKE_HARD, /* from here on the value is not used */
    SLT_MAKE_SOFT,
    SLT_DROP, /* these two are for constraints */
    SLT_RESTORE,
} slt_operation;

/* Fixed. */
typedef struct slt_update {
    slt_operation operation;
    slt_kind kind;
    int index; /* of the constraint, or for SLT_BOUND of the variable */
    double value;
} slt_update;

/* These two give a new model, of any origin, and leave the given one as it is. */
SLT_API slt_model *slt_model_update(const slt_model *model, const slt_update *updates, int count,
                                    slt_error *error);
SLT_API slt_model *slt_apply_repair(const slt_model *model, const slt_repair *repair,
                                    slt_error *error);

/* One model of all the answer's conflicts, with a row for each domain that takes part. */
SLT_API slt_model *slt_conflicts_model(const slt_model *model, const slt_answer *answer,
                                       slt_error *error);

/* A slack is the distance to the nearer side: negative if that is violated, INFINITY with no sides,
 * and -INFINITY where the function is undefined. Integers count if the settings respect them. */
typedef struct slt_check {
    bool feasible;         /* every side and bound holds to the feasibility tolerance */
    bool integer_feasible; /* and so do integers, semi-continuous bounds, indicators and SOS sets */
    double objective, max_violation;
    double *activities;   /* of each constraint's body; NAN where it is undefined */
    double *slacks;       /* of each constraint */
    double *bound_slacks; /* of each variable */
} slt_check;

/* The result is one block, to free(). */
SLT_API slt_check *slt_check_point(const slt_model *model, const double *x,
                                   const slt_settings *settings, slt_error *error);

#endif
