/* Several runs in one figure: their paths over one picture, beside their gaps. */
#ifndef FIGURE_COMPARED_H
#define FIGURE_COMPARED_H

#include "figure/figure.h"
#include "study/comparison.h"

/* Each place in a comparison has its own ink, stroke and mark. */
Pen compared_pen(int place);
/* One of the three figures of a comparison. An SVG gets a title and a legend; on a screen the table
 * of runs is the legend. */
void draw_comparison(const Study *study, Figure figure, const Camera *camera, Surface surface,
                     Rect bounds);

#endif
