/* The one drawing interface, which goes to cells or to SVG. Positions are in character cells from
 * the top left corner, and a cell is twice as tall as it is wide. */
#ifndef DRAW_SURFACE_H
#define DRAW_SURFACE_H

#include "draw/geometry.h"
#include "draw/grid.h"

typedef enum Stroke {
    STROKE_NONE,
    STROKE_SOLID,
    STROKE_DASHED,
    STROKE_DOTTED,
    STROKE_LIGHT_FILL,
    STROKE_DENSE_FILL,
} Stroke;

typedef enum Mark {
    MARK_NONE,
    MARK_DOT,
    MARK_DISC,
    MARK_RING,
    MARK_DIAMOND,
    MARK_TRIANGLE,
    MARK_CROSS,
} Mark;

/* Things of different meaning differ in stroke or mark, and not in ink alone. */
typedef struct Pen {
    Ink ink;
    Stroke stroke;
    Mark mark; /* at every point of a path that has no stroke; with a stroke, in its legend key */
} Pen;

typedef struct Surface {
    void *target;
    bool continuous; /* it draws where it is told, not in the nearest cell */
                     /* A line, or a polygon for a fill. */
    void (*stroke)(void *target, const Path *path, Pen pen);
    void (*mark)(void *target, Vector at, Pen pen);
    /* `at` is on the middle of the text's line, at the end or the centre that `align` names. */
    void (*text)(void *target, Vector at, int most_columns, Align align, Ink ink, const char *text);
    /* Along the left and the bottom of an area. */
    void (*axes)(void *target, Rect area);
    void (*tick)(void *target, Rect area, bool on_left, double position);
} Surface;

static inline bool is_fill(Pen pen)
{
    return pen.stroke == STROKE_LIGHT_FILL || pen.stroke == STROKE_DENSE_FILL;
}

/* Braille dots, or slashes and dashes in an ASCII locale. */
Surface canvas_surface(Grid *grid);
uint32_t mark_glyph(Mark mark);

typedef struct Svg Svg;

Svg *svg_begin(Rect bounds, const char *title);
Surface svg_surface(Svg *svg);
/* Frees the drawing and returns the document, to free(). */
char *svg_finish(Svg *svg);

#endif
