/* A run inside the library, and how the methods write its history. */
#ifndef METHOD_RUN_HISTORY_H
#define METHOD_RUN_HISTORY_H

#include "base/watch.h"
#include "method/bundle/bundle.h"
#include "method/run/verdict.h"
#include "model/convexity/convex_form.h"
#include "model/convexity/rounded_data.h"

enum { NO_POINT = -1 };

struct slt_run {
    Pool *pool;
    const Model *given;    /* the caller's model */
    NearestConvex nearest; /* to that */
    ConvexForm form;       /* of the nearest */
    const Model *model;    /* the form, with a cache for its oracles */
    slt_run_info info;
    bool shown; /* someone may look at each step, so cuts and early bounds are kept for them */
    bool convexity_proved;
    const char *obstacle; /* why no step can be taken, where the verdict does not say */
    long evaluations;
    double seconds;

    /* Pointers, so that what a caller holds stays in place. */
    LIST(slt_step *) steps;
    LIST(slt_point *) points;
    LIST(slt_cut *) cuts;
    IntList distinct; /* the points that repeat no other */
    int now;          /* the step that new points and cuts belong to */

    /* The rest follows from the history, and is worked out again if an error leaves it stale. */
    Pool *work;
    bool stale;
    slt_step state; /* its next_ fields are what the next step starts from */
    Evidence *evidence;
    Problem *problem;
    struct PointSet *point_set; /* NULL under the adaptive method */
    struct Textbook *textbook;
    struct Adaptive *adaptive;
    bool proofs_sought; /* see seek_proofs() */
    Certificate *found_proof;
};

const double *history_x(const slt_run *run, int point);
/* The point whose own array this is. */
int history_find(const slt_run *run, const double *x);
/* Appends a copy, with its own bindings. */
void history_add_record(slt_run *run, slt_step record);
/* Appends the sample to X, offers it as evidence, and returns its index. */
int history_add_point(slt_run *run, const Problem *problem, const Sample *sample,
                      slt_origin origin);
/* Sets what the point shows of the sample's values. */
void point_describe(slt_point *point, const Problem *problem, const Sample *sample);
/* Cuts a function at a point of X, in the bundle and on show. */
void history_cut(slt_run *run, Bundle *bundle, const Sample *sample, int point, int function);
/* Returns whether any cut was retired. */
bool history_retire(slt_run *run, Bundle *bundle, int patience, int centre);
/* Where convexity is only assumed, holds the bundle's cuts against the sample's values. */
void history_check_cuts(slt_run *run, const Bundle *bundle, const Sample *sample);

#endif
