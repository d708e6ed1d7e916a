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
    bool thumbnail, comparing;
} Scene;

/* Each fills in the plot, whose window holds the frame that is wanted. */
void draw_graphs(Scene *scene, Rect bounds, bool framed);
void draw_plane(Scene *scene, Rect bounds);

void add_whole_points(Scene *scene);

/* Where the points of X go. */
typedef Vector (*Placing)(const Scene *scene, const slt_point *point);
void add_points(Scene *scene, Placing place);
/* The path of a run's centres up to step `last`, to free. It is empty if the run's model lacks the
 * picture's variables. With one variable, the height is f. */
Path centres_path(const Scene *scene, const Version *version, int last);
/* The paths of the runs in Compare; the current one's only while comparing. */
void add_compared_paths(Scene *scene);

typedef struct HeldCut {
    HalfPlane plane;
    int point;
    bool binds; /* in the step's subproblem */
} HeldCut;

enum { MOST_CUTS = 8 };

/* The cuts of f or of φ that bound in the step, and the newest that it left, as far as they vary in
 * the slice. Returns how many. */
int newest_cuts(const Scene *scene, bool of_objective, HeldCut cuts[MOST_CUTS]);

/* "cut 3" or "cut 3 binds", to free(); NULL for one that is not worth a label. */
char *cut_label(const Scene *scene, const HeldCut *cut);

#endif
