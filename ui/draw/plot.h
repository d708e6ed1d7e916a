/* A plot: shapes in the user's coordinates, with axes and a legend, ready for any surface.
 * Set its description, lay it out, and then add the shapes, lowest first. */
#ifndef DRAW_PLOT_H
#define DRAW_PLOT_H

#include "draw/axis.h"
#include "draw/surface.h"

/* LEGEND_HIDDEN is for a full plot whose legend stands elsewhere. */
typedef enum Legend { LEGEND_NONE, LEGEND_HIDDEN, LEGEND_ABOVE, LEGEND_BESIDE } Legend;

typedef struct Shape {
    Pen pen;
    Path path;
    char *label; /* written beside it where there is room, or NULL */
} Shape;

typedef struct LegendEntry {
    Pen pen;
    char *meaning;
} LegendEntry;

typedef struct Plot {
    char *title, *x_name; /* the title names the vertical axis; both are the plot's to free */
    Scale x_scale, y_scale;
    bool proportional; /* a unit is as long across as it is up */
    Legend legend;
    Window window;

    Rect bounds, area; /* of the whole, and of the part within the axes */
    ARRAY(Shape) shapes;
    ARRAY(LegendEntry) entries;
    Strings notes; /* under a legend that stands beside the plot */
    char *notice;  /* shown in place of a plot that has nothing to show, or NULL */
} Plot;

/* Sets the area, and widens the window if the proportions need it. */
void plot_lay_out(Plot *plot, Rect bounds);
/* Takes over the path. Its meaning joins the legend if it is on show. Both texts may be NULL. */
void plot_add(Plot *plot, Pen pen, Path path, const char *meaning, const char *label);
void plot_add_point(Plot *plot, Pen pen, Vector point, const char *meaning, const char *label);
void plot_draw(const Plot *plot, Surface surface);
void plot_free(Plot *plot);
void plot_draw_and_free(Plot plot, Surface surface);
/* Draws a pen's key and its meaning from the left of a line, and cuts what that took off it. Curves
 * of one stroke must differ without colour too. So the key has the pen's mark, or the one letter
 * that labels the curve if the meaning starts with that: "f: objective". */
void draw_legend_entry(Surface surface, Rect *line, Pen pen, const char *meaning);

/* From the user's coordinates to a surface's, and back. */
Vector plot_to_surface(const Plot *plot, Vector point);
Vector plot_from_surface(const Plot *plot, Vector place);

#endif
