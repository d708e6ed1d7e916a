/* A picture that is made again only when the study, the camera or its place has changed. */
#ifndef VIEW_CACHED_PLOT_H
#define VIEW_CACHED_PLOT_H

#include "view/view.h"

typedef struct CachedPlot {
    Plot plot;
    unsigned epoch;
} CachedPlot;

/* Code that changes the camera must increment the workbench's epoch. */
static inline void draw_cached_picture(CachedPlot *kept, const Workbench *workbench, Grid *grid,
                                       Rect rect, Legend legend)
{
    Rect old = kept->plot.bounds;
    if (kept->epoch != workbench->epoch || old.x != rect.x || old.y != rect.y ||
        old.width != rect.width || old.height != rect.height) {
        plot_free(&kept->plot);
        kept->plot = picture_plot(workbench->session->study, &workbench->camera, rect, legend);
        kept->epoch = workbench->epoch;
    }
    plot_draw(&kept->plot, canvas_surface(grid));
}

#endif
