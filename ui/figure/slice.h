/* A model's functions on the plane through a point along two of its variables. */
#ifndef FIGURE_SLICE_H
#define FIGURE_SLICE_H

#include "draw/geometry.h"
#include "study/study.h"

/* A function on the plane, with its sides. */
typedef struct SliceFunction {
    const char *name;
    int function;
    double lower, upper;
    bool hard, bound, linear;
    /* Where `fitted`: value + gradient·d + xx·dx² + xy·dx·dy + yy·dy², with d from the origin. */
    bool fitted;
    double value, xx, xy, yy;
    Vector gradient;
} SliceFunction;

typedef struct Slice {
    const slt_model *model;
    slt_evaluator *evaluator;
    int variables[2]; /* the second is -1 in a model of one variable */
    double *x;
    Vector origin;
    SliceFunction objective;
    ARRAY(SliceFunction)
    sections; /* the constraints and bounds that vary on it, most violated first */
} Slice;

/* Through the centre at the study's cursor, or through the start where there is no centre. */
Slice slice_new(const Study *study, int across, int up);
void slice_free(Slice *slice);

/* A point of the whole space, seen along the other variables. */
Vector slice_project(const Slice *slice, const double *x);
/* Where the cut is at most 0. */
HalfPlane slice_cut(const Slice *slice, const slt_cut *cut);

/* NAN where it is undefined. */
double section_value(Slice *slice, const SliceFunction *section, Vector point);
/* Negative inside, and infinite where the function is undefined. */
double section_violation(Slice *slice, const SliceFunction *section, Vector point);
/* For a linear section: where the violation of one side is at most `level`. False if it has no
 * such side. */
bool section_side(const Slice *slice, const SliceFunction *section, slt_side side, double level,
                  HalfPlane *plane);

/* The part of the window within the hard bounds. A fixed variable is left its whole width. */
Window slice_within_bounds(const Slice *slice, Window window);
/* A window that shows the points up to the cursor, and as much of the sets as goes with them. */
Window automatic_frame(Slice *slice, const Study *study);

#endif
