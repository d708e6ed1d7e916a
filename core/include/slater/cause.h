/* Why a model is infeasible: the numbers that look mistyped, and the changes since it worked. */
#ifndef SLATER_CAUSE_H
#define SLATER_CAUSE_H

#include <slater/model.h>

typedef enum slt_kind { SLT_CONSTRAINT, SLT_BOUND } slt_kind;

typedef enum slt_part {
    SLT_PART_SIDE,
    SLT_PART_BOUND,
    SLT_PART_COEFFICIENT,
    SLT_PART_SENSE, /* `side` turns into its opposite; an equality loses it */
    /* Only in blame. */
    SLT_PART_FORMULA, /* a nonlinear body */
    SLT_PART_TYPE,    /* a variable has become integer */
    SLT_PART_ADDED,   /* a constraint or variable that the earlier model lacks */
    SLT_PART_REMOVED, /* a variable that only the earlier model has */
} slt_part;

typedef enum slt_slip {
    SLT_SLIP_NONE,    /* the change would do, but nothing suggests a mistake */
    SLT_SLIP_OUTLIER, /* unlike its siblings */
    SLT_SLIP_FACTOR,  /* from / to is a power of ten */
    SLT_SLIP_SIGN,
    SLT_SLIP_ZERO, /* a number or a term is missing */
    SLT_SLIP_SENSE,
} slt_slip;

/* What a change was checked to do. */
typedef enum slt_effect {
    SLT_MENDS_MODEL,
    SLT_MENDS_RELAXATION, /* whether there is then an integer point was not settled */
    SLT_MENDS_CONFLICT,   /* the rows of `conflict` then hold; the whole model may not */
} slt_effect;

/* Fixed. The file is NULL and the line 0 where they are not known. */
typedef struct slt_source {
    const char *file;
    int line;
} slt_source;

/* Fixed. The suspect's number in another constraint or variable of its kind. A sense is 1 for <=,
 * -1 for >= and 0 for =. */
typedef struct slt_sibling {
    int index;
    double value;
} slt_sibling;

/* One change to a model, from the value that it has to a better one. */
typedef struct slt_suspect {
    slt_part what;
    slt_kind kind;
    int index; /* of the constraint or variable; -1 if it was removed */
    const char *name;
    slt_side side;
    bool equality; /* both sides are `from`, and move together */
    int variable;  /* of a coefficient, or -1 */
    double from, to;
    double limit; /* the nearest value to `from` that has the effect too, or NAN */

    slt_slip slip;
    bool stands_out; /* the data suggests a mistake here. That is a guess; the effect is not */
    slt_effect effect;
    int conflict;       /* the index of one that it takes part in, or -1 */
    const char *reason; /* a clause, such as "its siblings have 60 to 75" */

    int also_count; /* the rest of a series that changes with it */
    slt_sibling *also;
    int sibling_count; /* what it was compared with, and itself, in the model's order */
    slt_sibling *siblings;

    slt_source source;
    const char *parameter; /* of an .slt model, such as "demand[4]", or NULL */
    slt_source parameter_source;
    double parameter_from, parameter_to; /* the second is NAN if no value gives `to` */
    const char *statements;              /* that make the change, for slt_model_edit() */

    int also_variable_count; /* whose coefficients in the same row are `from` too, and change with
                                it */
    int *also_variables;
} slt_suspect;

/* A comparison with an earlier version of the model. */
typedef struct slt_blame {
    const char *earlier;     /* its name */
    bool earlier_infeasible; /* proved; nothing is blamed then */
    int difference_count;
    bool irreducible; /* proved: with any one change left out, the model stays infeasible */
    int change_count;
    slt_suspect **changes;  /* together they mend the model; each `to` is the earlier value */
    const char *statements; /* that make them all */
} slt_blame;

/* "side", "bound", ...; "none", "outlier", ...; "model", "relaxation", "conflict": the words that
 * JSON answers use. NULL past the last value. */
SLT_API const char *slt_part_name(slt_part part);
SLT_API const char *slt_slip_name(slt_slip slip);
SLT_API const char *slt_effect_name(slt_effect effect);

/* Where a side or bound was written, or else its constraint or variable. */
SLT_API slt_source slt_model_source(const slt_model *model, slt_kind kind, int index,
                                    slt_side side);

#endif
