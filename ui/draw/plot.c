#include "draw/plot.h"

#include "draw/labels.h"
#include "support/display.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLE_WIDTH = 3,   /* of a pen's sample in the legend */
    LEAST_GUTTER = 5,   /* for the labels on the left, so that plots in a stack line up */
    ROOMY_HEIGHT = 14,  /* from here the labels below have a line of their own */
    COLUMNS_A_TICK = 9, /* at least */
};

/* The window's edges lie this far inside the area, in cells: in the middle of the outer dots. */
static const Vector EDGE = {0.25, 0.125};

static bool is_roomy(const Plot *plot)
{
    return plot->bounds.height >= ROOMY_HEIGHT;
}

static int legend_width(const Plot *plot)
{
    return plot->legend == LEGEND_BESIDE ? clamp(plot->bounds.width / 4, 22, 28) : 0;
}

static Ticks left_ticks(const Plot *plot)
{
    int most = is_roomy(plot) ? plot->area.height / 3 + 1 : (plot->area.height + 1) / 2;
    return axis_ticks(plot->y_scale, plot->window.low.y, plot->window.high.y, most);
}

static int widest_label(Ticks ticks)
{
    int widest = 0;
    for (int i = 0; i < ticks.count; i++) {
        widest = larger(widest, (int)strlen(ticks.items[i].label.text));
    }
    free(ticks.items);
    return widest;
}

static Window in_proportion(Window window, Rect area)
{
    Vector size = window_size(window);
    double across = fmax(1, area.width - 2 * EDGE.x);
    double up = fmax(1, 2 * (area.height - 2 * EDGE.y));
    double unit = fmax(size.x / across, size.y / up);
    return window_around(window_middle(window), (Vector){unit * across, unit * up});
}

void plot_lay_out(Plot *plot, Rect bounds)
{
    plot->bounds = bounds;
    cut_right(&bounds, legend_width(plot));
    cut_top(&bounds, plot->title != NULL);
    cut_bottom(&bounds, is_roomy(plot) ? 2 : 1);
    Window wanted = plot->window;
    /* The tick labels and the window depend on each other, so iterate until they agree. */
    for (int gutter = 0, needed = plot->proportional ? 2 : LEAST_GUTTER; gutter < needed;) {
        gutter = needed;
        plot->area = bounds;
        cut_left(&plot->area, gutter + 1);
        plot->window = plot->proportional ? in_proportion(wanted, plot->area) : wanted;
        needed = widest_label(left_ticks(plot));
    }
}

Vector plot_to_surface(const Plot *plot, Vector point)
{
    Vector size = window_size(plot->window);
    Rect area = plot->area;
    return (Vector){
        area.x + EDGE.x + (point.x - plot->window.low.x) / size.x * (area.width - 2 * EDGE.x),
        area.y + EDGE.y + (plot->window.high.y - point.y) / size.y * (area.height - 2 * EDGE.y),
    };
}

Vector plot_from_surface(const Plot *plot, Vector place)
{
    Rect area = plot->area;
    return window_point(plot->window, (place.x - area.x - EDGE.x) / (area.width - 2 * EDGE.x),
                        1 - (place.y - area.y - EDGE.y) / (area.height - 2 * EDGE.y));
}

static void add_entry(Plot *plot, Pen pen, const char *meaning)
{
    for (int i = 0; i < plot->entries.count; i++) {
        if (strcmp(plot->entries.items[i].meaning, meaning) == 0) {
            return;
        }
    }
    APPEND(plot->entries, (LegendEntry){pen, must_copy(meaning)});
}

/* Takes over the path. */
static Paths visible_parts(Path path, Pen pen, Window window)
{
    Paths parts = {0};
    if (pen.stroke == STROKE_NONE) {
        int kept = 0;
        for (int i = 0; i < path.count; i++) {
            if (window_holds(window, path.items[i])) {
                path.items[kept++] = path.items[i];
            }
        }
        path.count = kept;
    } else if (is_fill(pen)) {
        clip_polygon_to(&path, window);
    } else {
        parts = clip_line(&path, window);
        path.count = 0;
    }
    if (path.count > 0) {
        APPEND(parts, path);
    } else {
        free(path.items);
    }
    return parts;
}

void plot_add(Plot *plot, Pen pen, Path path, const char *meaning, const char *label)
{
    Paths parts = visible_parts(path, pen, plot->window);
    for (int i = 0; i < parts.count; i++) {
        APPEND(plot->shapes,
               (Shape){pen, parts.items[i], label && i == 0 ? must_copy(label) : NULL});
    }
    if (meaning && parts.count > 0) {
        add_entry(plot, pen, meaning);
    }
    free(parts.items);
}

void plot_add_point(Plot *plot, Pen pen, Vector point, const char *meaning, const char *label)
{
    Path path = {0};
    APPEND(path, point);
    plot_add(plot, pen, path, meaning, label);
}

/* Writes from the left of a line, and cuts what that took off it. */
static void write_on(Surface surface, Rect *line, Ink ink, const char *text)
{
    Rect place = cut_left(line, text_width(text));
    if (place.height > 0) {
        surface.text(surface.target, (Vector){place.x, place.y + 0.5}, place.width, ALIGN_LEFT, ink,
                     text);
    }
}

static void draw_left_ticks(const Plot *plot, Surface surface)
{
    Ticks ticks = left_ticks(plot);
    double last_row = -1;
    for (int i = 0; i < ticks.count; i++) {
        double y = plot_to_surface(plot, (Vector){0, ticks.items[i].position}).y;
        if (floor(y) != last_row) {
            surface.tick(surface.target, plot->area, true, y);
            surface.text(surface.target, (Vector){plot->area.x - 1, y},
                         plot->area.x - 1 - plot->bounds.x, ALIGN_RIGHT, INK_FAINT,
                         ticks.items[i].label.text);
        }
        last_row = floor(y);
    }
    free(ticks.items);
}

static void draw_bottom_ticks(const Plot *plot, Surface surface)
{
    Rect area = plot->area;
    double y = area.y + area.height + (surface.continuous ? 0.75 : is_roomy(plot) ? 1.5 : 0.5);
    int name_width = smaller(text_width(plot->x_name), area.width / 2);
    double end = area.x + area.width;

    double low = plot->window.low.x;
    double high = plot->window.high.x;
    int widest = widest_label(axis_ticks(plot->x_scale, low, high, area.width / COLUMNS_A_TICK));
    Ticks ticks =
        axis_ticks(plot->x_scale, low, high, area.width / larger(widest + 3, COLUMNS_A_TICK) + 1);
    double free_from = plot->bounds.x;
    for (int i = 0; i < ticks.count; i++) {
        const char *label = ticks.items[i].label.text;
        int width = (int)strlen(label);
        double x = plot_to_surface(plot, (Vector){ticks.items[i].position, 0}).x;
        surface.tick(surface.target, area, false, x);
        if (x - width / 2.0 >= free_from && x + width / 2.0 < end - name_width - 0.5) {
            surface.text(surface.target, (Vector){x, y}, width, ALIGN_CENTRE, INK_FAINT, label);
            free_from = x + width / 2.0 + 1;
        }
    }
    surface.text(surface.target, (Vector){end, y}, name_width, ALIGN_RIGHT, INK_STRONG,
                 plot->x_name);
    free(ticks.items);
}

void draw_legend_entry(Surface surface, Rect *line, Pen pen, const char *meaning)
{
    Rect place = cut_left(line, SAMPLE_WIDTH);
    cut_left(line, 1);
    Window sample = {{place.x + EDGE.x, place.y + 0.1},
                     {place.x + place.width - EDGE.x, place.y + 0.9}};
    if (pen.stroke != STROKE_NONE) {
        Path path = is_fill(pen)
                        ? window_polygon(sample)
                        : path_of(window_point(sample, 0, 0.5), window_point(sample, 1, 0.5));
        surface.stroke(surface.target, &path, pen);
        free(path.items);
    }
    const char *after = meaning;
    next_code_point(&after);
    if (pen.mark != MARK_NONE) {
        surface.mark(surface.target, window_middle(sample), pen);
    } else if (*meaning && *after == ':' && !surface.continuous) {
        char *letter = must(strndup(meaning, (size_t)(after - meaning)));
        surface.text(surface.target, window_middle(sample), SAMPLE_WIDTH, ALIGN_CENTRE, pen.ink,
                     letter);
        free(letter);
    }
    write_on(surface, line, INK_PLAIN, meaning);
}

static void draw_legend_beside(const Plot *plot, Surface surface)
{
    Rect rest = plot->bounds;
    Rect column = cut_right(&rest, legend_width(plot) - 2);
    cut_top(&column, column.height > plot->entries.count);
    for (int i = plot->entries.count - 1; i >= 0 && column.height > 0; i--) {
        Rect line = cut_top(&column, 1);
        draw_legend_entry(surface, &line, plot->entries.items[i].pen,
                          plot->entries.items[i].meaning);
    }
    for (int i = 0; i < plot->notes.count; i++) {
        Strings lines = display_wrap(plot->notes.items[i], column.width);
        if (lines.count < column.height) {
            cut_top(&column, 1);
            for (int j = 0; j < lines.count; j++) {
                Rect line = cut_top(&column, 1);
                write_on(surface, &line, INK_FAINT, lines.items[j]);
            }
        }
        strings_free(&lines);
    }
}

static void draw_heading(const Plot *plot, Surface surface)
{
    Rect rest = plot->bounds;
    Rect line = cut_top(&rest, 1);
    /* In an SVG the top tick's label reaches above the area, so the title stands a little higher.
     */
    Rect title = cut_left(&line, text_width(plot->title));
    surface.text(surface.target, (Vector){title.x, title.y + (surface.continuous ? 0.15 : 0.5)},
                 title.width, ALIGN_LEFT, INK_STRONG, plot->title);
    for (int i = 0; i < plot->entries.count && plot->legend == LEGEND_ABOVE; i++) {
        cut_left(&line, 2);
        if (line.width > SAMPLE_WIDTH + text_width(plot->entries.items[i].meaning)) {
            draw_legend_entry(surface, &line, plot->entries.items[i].pen,
                              plot->entries.items[i].meaning);
        }
    }
}

static void draw_shapes(const Plot *plot, Surface surface)
{
    Shape *placed = ALLOCATE(Shape, plot->shapes.count);
    for (int i = 0; i < plot->shapes.count; i++) {
        const Shape *shape = &plot->shapes.items[i];
        placed[i] = (Shape){.pen = shape->pen, .label = shape->label};
        for (int j = 0; j < shape->path.count; j++) {
            Vector place = plot_to_surface(plot, shape->path.items[j]);
            APPEND(placed[i].path, place);
            if (shape->pen.stroke == STROKE_NONE) {
                surface.mark(surface.target, place, shape->pen);
            }
        }
        if (shape->pen.stroke != STROKE_NONE) {
            surface.stroke(surface.target, &placed[i].path, shape->pen);
        }
    }
    draw_labels(surface, plot->area, placed, plot->shapes.count);
    for (int i = 0; i < plot->shapes.count; i++) {
        free(placed[i].path.items);
    }
    free(placed);
}

void plot_draw(const Plot *plot, Surface surface)
{
    Rect area = plot->area;
    if (area.width < 2 || area.height < 1) {
        return;
    }
    if (plot->title) {
        draw_heading(plot, surface);
    }
    surface.axes(surface.target, area);
    if (plot->notice) {
        Vector middle = {area.x + area.width / 2.0, area.y + area.height / 2.0};
        surface.text(surface.target, middle, area.width, ALIGN_CENTRE, INK_FAINT, plot->notice);
        return;
    }
    draw_left_ticks(plot, surface);
    draw_bottom_ticks(plot, surface);
    draw_shapes(plot, surface);
    if (plot->legend == LEGEND_BESIDE) {
        draw_legend_beside(plot, surface);
    }
}

void plot_free(Plot *plot)
{
    for (int i = 0; i < plot->shapes.count; i++) {
        free(plot->shapes.items[i].path.items);
        free(plot->shapes.items[i].label);
    }
    for (int i = 0; i < plot->entries.count; i++) {
        free(plot->entries.items[i].meaning);
    }
    free(plot->shapes.items);
    free(plot->entries.items);
    strings_free(&plot->notes);
    free(plot->title);
    free(plot->x_name);
    free(plot->notice);
    *plot = (Plot){0};
}

void plot_draw_and_free(Plot plot, Surface surface)
{
    plot_draw(&plot, surface);
    plot_free(&plot);
}
