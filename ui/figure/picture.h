/* The Picture: the model's sets and the method's points and cuts, at the study's cursor. */
#ifndef FIGURE_PICTURE_H
#define FIGURE_PICTURE_H

#include "draw/plot.h"
#include "study/study.h"

typedef enum Layer {
    LAYER_HARD = 1 << 0,
    LAYER_CONSTRAINTS = 1 << 1,
    LAYER_FEASIBLE = 1 << 2,
    LAYER_OBJECTIVE = 1 << 3,
    LAYER_CUTS = 1 << 4,
    LAYER_POINTS = 1 << 5,
    LAYER_PATH = 1 << 6,
} Layer;

/* All zeros is the default view. */
typedef struct Camera {
    bool chosen; /* the variables are the user's choice */
    int variables[2];
    bool framed; /* and the window */
    Window window;
    unsigned hidden; /* layers */
    bool comparing;  /* it shows the paths of the runs in Compare, and its frame holds them */
} Camera;

/* Without a legend it is a thumbnail, with less detail and no title. */
Plot picture_plot(const Study *study, const Camera *camera, Rect bounds, Legend legend);
/* The variables across and up, or -1 where the model has too few. */
void picture_variables(const Study *study, const Camera *camera, int variables[2]);

Pen point_pen(const slt_run *run, const slt_step *step, int point);

#endif
