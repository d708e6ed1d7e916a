/* The settings of a run, a solve or a diagnosis. */
#ifndef SLATER_SETTINGS_H
#define SLATER_SETTINGS_H

#include <slater/common.h>

typedef enum slt_method {
    SLT_AUTOMATIC, /* adaptive, except that slt_run_new() takes classic up to 20 variables */
    SLT_CLASSIC,
    SLT_ADAPTIVE,
    /* The textbook methods, to contrast with those two. */
    SLT_KELLEY,
    SLT_LEVEL,
    SLT_SUBGRADIENT,
    SLT_QUADRATIC_PENALTY,
    SLT_BARRIER,
} slt_method;

typedef enum slt_norm { SLT_NORM_L1, SLT_NORM_L2, SLT_NORM_LINF, SLT_NORM_COUNT } slt_norm;

/* What a call does about integer and semi-continuous variables, indicator rows and SOS sets. */
typedef enum slt_integers {
    SLT_RELAX_INTEGERS,
    /* Feasibility, conflicts and repairs respect them, while an optimum is the relaxation's. With
     * no time limit, the search gets a fixed amount of work, and may leave the question open. */
    SLT_RESPECT_INTEGERS,
    SLT_OPTIMISE_INTEGERS, /* the optimum respects them too, however long that takes */
} slt_integers;

/* "automatic", "classic", "adaptive", "kelley", "level", "subgradient", "quadratic-penalty",
 * "barrier"; "l1", "l2", "linf", "count". NULL past the last value. */
SLT_API const char *slt_method_name(slt_method method);
SLT_API const char *slt_norm_name(slt_norm norm);

/* Start from slt_default_settings(). Wherever settings are taken, NULL means the defaults. While a
 * tolerance has its default value, it also shrinks with the numbers that it is applied to. */
typedef struct slt_settings {
    size_t size;
    slt_method method;
    double penalty;               /* N_1 > 0 */
    double margin;                /* ε_1 > 0 */
    int step_limit;               /* 0: a limit that suits the method and the model */
    double time_limit;            /* seconds for one call */
    double tolerance;             /* on the objective's gap, relative to max(1, |f|) */
    double feasibility_tolerance; /* on violations, in the user's units */
    slt_norm norm;                /* of repairs */
    bool all_conflicts;           /* go on until the rest of the model is feasible */
    slt_progress_callback progress;
    void *progress_context;
    slt_integers integers;  /* a run always takes the relaxation */
    double integer_gap;     /* the relative gap that ends an integer search, if above `tolerance` */
    double proximal_weight; /* > 0: on ‖x - centre‖² in (2); it divides the subgradient step */
    /* The most threads for one call: 1 by default, and 0 for one on each core. Answers do not
     * depend on it, and oracles and `progress` are called from the caller's thread alone. */
    int threads;
} slt_settings;

/* Fills the first `size` bytes with the defaults. For bindings; C callers use the next one. */
SLT_API void slt_settings_init(slt_settings *settings, size_t size);

static inline slt_settings slt_default_settings(void)
{
    slt_settings settings;
    slt_settings_init(&settings, sizeof settings);
    return settings;
}

#endif
