/* The figures of a study by name, on a screen or for export. */
#ifndef FIGURE_FIGURE_H
#define FIGURE_FIGURE_H

#include "figure/picture.h"

typedef enum Figure {
    FIGURE_PICTURE,
    FIGURE_CHARTS, /* the next five together */
    FIGURE_PENALTY,
    FIGURE_MARGIN,
    FIGURE_PHI,
    FIGURE_OBJECTIVE_GAP,
    FIGURE_VIOLATION_GAP,
    FIGURE_COMPARE, /* the paths, and the gaps against steps */
    FIGURE_COMPARE_EVALUATIONS,
    FIGURE_COMPARE_CHARTS,
    FIGURE_SWEEP,
    FIGURE_COUNT,
} Figure;

/* "picture", "penalty", ...; ends with NULL. */
extern const char *const FIGURE_NAMES[];

/* The comparison needs a pinned run, and the sweep a sweep. */
void figure_draw(const Study *study, Figure figure, const Camera *camera, Surface surface,
                 Rect bounds);

/* The figure at the study's cursor, to free(); NULL if there is none. */
char *figure_svg_through(const Study *study, const char *name, const Camera *camera);
/* The same with the default view. */
char *figure_svg(const Study *study, const char *name);

#endif
