/* What the pictures of one variable and of two have in common. */
#ifndef FIGURE_SCENE_H
#define FIGURE_SCENE_H

#include "figure/picture.h"
#include "figure/slice.h"

typedef struct Scene {
    const Study *study;
    const slt_run *run;
    const slt_step *step;
    Slice slice;
    Plot plot;
    unsigned layers;
    bool thumbnail;
} Scene;

/* Each fills in the plot, whose window holds the frame that is wanted. */
void draw_graphs(Scene *scene, Rect bounds, bool framed);
void draw_plane(Scene *scene, Rect bounds);

void add_whole_points(Scene *scene);

/* Where the points of X go. */
typedef Vector (*Placing)(const Scene *scene, const slt_point *point);
void add_points(Scene *scene, Placing place);

typedef struct HeldCut {
    HalfPlane plane;
    int point;
} HeldCut;

enum { MOST_CUTS = 8 };

/* The newest cuts of f or of φ that the step left and that vary in the slice; returns how many. */
int newest_cuts(const Scene *scene, bool of_objective, HeldCut cuts[MOST_CUTS]);

#endif
