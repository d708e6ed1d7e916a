/* Drawing as SVG, on white, for slides and papers. */
#include "draw/surface.h"

#include "support/buffer.h"
#include "support/display.h"

#include <limits.h>
#include <stdlib.h>

static const double CELL_WIDTH = 10;
static const double CELL_HEIGHT = 20;
static const double FONT_SIZE = 15;
static const double TICK_LENGTH = 5;

struct Svg {
    Buffer text;
};

static void draw_stroke(void *target, const Path *path, Pen pen)
{
    Svg *svg = target;
    buffer_format(&svg->text, "<%s points=\"", is_fill(pen) ? "polygon" : "polyline");
    for (int i = 0; i < path->count; i++) {
        buffer_format(&svg->text, "%s%.1f,%.1f", i ? " " : "", path->items[i].x * CELL_WIDTH,
                      path->items[i].y * CELL_HEIGHT);
    }
    static const char *const STYLES[] = {
        [STROKE_NONE] = "stroke-width=\"0\"",
        [STROKE_SOLID] = "stroke-width=\"2\"",
        [STROKE_DASHED] = "stroke-width=\"1.5\" stroke-dasharray=\"7 5\"",
        [STROKE_DOTTED] = "stroke-width=\"1.2\" stroke-dasharray=\"1.5 4\"",
        [STROKE_LIGHT_FILL] = "fill-opacity=\"0.15\"",
        [STROKE_DENSE_FILL] = "fill-opacity=\"0.35\"",
    };
    buffer_format(&svg->text, "\" %s=\"#%06x\" %s/>\n", is_fill(pen) ? "fill" : "stroke",
                  ink_rgb(pen.ink), STYLES[pen.stroke]);
}

static void draw_mark(void *target, Vector at, Pen pen)
{
    static const struct {
        const char *outline; /* relative to the mark's middle */
        bool filled;
    } SHAPES[] = {
        [MARK_NONE] = {"", false},
        [MARK_DOT] = {"m-2 0a2 2 0 0 0 4 0a2 2 0 0 0-4 0z", true},
        [MARK_DISC] = {"m-4 0a4 4 0 0 0 8 0a4 4 0 0 0-8 0z", true},
        [MARK_RING] = {"m-5 0a5 5 0 0 0 10 0a5 5 0 0 0-10 0z", false},
        [MARK_DIAMOND] = {"m-6 0l6 6l6-6l-6-6z", true},
        [MARK_TRIANGLE] = {"m-5-3h10l-5 9z", false},
        [MARK_CROSS] = {"m-4-4l8 8m0-8l-8 8", false},
    };
    Svg *svg = target;
    buffer_format(&svg->text, "<path d=\"M%.1f %.1f%s\" stroke=\"#%06x\" stroke-width=\"1.5\"",
                  at.x * CELL_WIDTH, at.y * CELL_HEIGHT, SHAPES[pen.mark].outline,
                  ink_rgb(pen.ink));
    if (SHAPES[pen.mark].filled) {
        buffer_format(&svg->text, " fill=\"#%06x\"", ink_rgb(pen.ink));
    }
    buffer_add(&svg->text, "/>\n");
}

static void draw_text(void *target, Vector at, int most_columns, Align align, Ink ink,
                      const char *text)
{
    static const char *const ANCHORS[] = {"start", "middle", "end"};
    Svg *svg = target;
    if (most_columns <= 0) {
        return;
    }
    buffer_format(&svg->text, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" fill=\"#%06x\"%s>",
                  at.x * CELL_WIDTH, at.y * CELL_HEIGHT + FONT_SIZE / 3, ANCHORS[align],
                  ink_rgb(ink), ink_style(ink).bold ? " font-weight=\"bold\"" : "");
    buffer_add_as_markup(&svg->text, text, most_columns);
    buffer_add(&svg->text, "</text>\n");
}

static void draw_axes(void *target, Rect area)
{
    Svg *svg = target;
    buffer_format(&svg->text, "<path d=\"M%.1f %.1fv%.1fh%.1f\" stroke=\"#%06x\"/>\n",
                  area.x * CELL_WIDTH, area.y * CELL_HEIGHT, area.height * CELL_HEIGHT,
                  area.width * CELL_WIDTH, ink_rgb(INK_FAINT));
}

static void draw_tick(void *target, Rect area, bool on_left, double position)
{
    Svg *svg = target;
    buffer_format(&svg->text, "<path d=\"M%.1f %.1f%s%.1f\" stroke=\"#%06x\"/>\n",
                  (on_left ? area.x : position) * CELL_WIDTH,
                  (on_left ? position : area.y + area.height) * CELL_HEIGHT, on_left ? "h-" : "v",
                  TICK_LENGTH, ink_rgb(INK_FAINT));
}

Svg *svg_begin(Rect bounds, const char *title)
{
    Svg *svg = ALLOCATE(Svg, 1);
    double width = bounds.width * CELL_WIDTH;
    double height = bounds.height * CELL_HEIGHT;
    buffer_format(&svg->text,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                  "viewBox=\"0 0 %.0f %.0f\">\n<title>",
                  width, height, width, height);
    buffer_add_as_markup(&svg->text, title, INT_MAX);
    buffer_format(
        &svg->text,
        "</title>\n<rect width=\"%.0f\" height=\"%.0f\" fill=\"#ffffff\"/>\n"
        "<g fill=\"none\" fill-rule=\"evenodd\" stroke-linejoin=\"round\" font-size=\"%.0f\" "
        "font-family=\"DejaVu Sans, Helvetica, Arial, sans-serif\">\n",
        width, height, FONT_SIZE);
    return svg;
}

Surface svg_surface(Svg *svg)
{
    return (Surface){svg, true, draw_stroke, draw_mark, draw_text, draw_axes, draw_tick};
}

char *svg_finish(Svg *svg)
{
    buffer_add(&svg->text, "</g>\n</svg>\n");
    char *document = buffer_take(&svg->text);
    free(svg);
    return document;
}
