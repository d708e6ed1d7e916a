#include "draw/labels.h"

#include <math.h>
#include <stdlib.h>

enum { LONGEST_LABEL = 24, CELLS_A_LETTER = 12 /* of the area, for the labels of curves */ };

/* What covering a cell costs. */
enum { FAINT_LINE = 1, LINE = 4, NEAR_TEXT = 8, FORBIDDEN = 1000 };
/* The cost of a label touching another shape, where it would seem to name that shape. */
enum { OTHER_ABOVE_OR_BELOW = 2, OTHER_AT_AN_END = 8 };

typedef struct Occupancy {
    Rect area;
    int *costs;
    int *passing; /* by cell: how many points of marks and plain lines lie in it */
    int letters_left;
} Occupancy;

typedef struct Choice {
    Rect place;
    double cost;
} Choice;

static int *cost_of(const Occupancy *occupancy, int x, int y)
{
    Rect area = occupancy->area;
    return rect_holds(area, x, y) ? &occupancy->costs[(y - area.y) * area.width + x - area.x]
                                  : NULL;
}

static void occupy(Occupancy *occupancy, int x, int y, int cost)
{
    int *cell = cost_of(occupancy, x, y);
    if (cell) {
        *cell = larger(*cell, cost);
    }
}

/* The points of a shape, with more between them where a line would otherwise skip cells. */
static Path trace(const Shape *shape)
{
    Path points = {0};
    for (int i = 0; i < shape->path.count; i++) {
        Vector from = shape->path.items[i];
        bool joined = shape->pen.stroke != STROKE_NONE && i + 1 < shape->path.count;
        Vector to = joined ? shape->path.items[i + 1] : from;
        int steps = 1 + (int)fmax(fabs(to.x - from.x), 2 * fabs(to.y - from.y));
        for (int step = 0; step < steps; step++) {
            APPEND(points, vector_between(from, to, (double)step / steps));
        }
    }
    return points;
}

/* Adds to the count of each cell that the shape passes through. */
static void count_shape(Occupancy *occupancy, const Shape *shape, int by)
{
    Path points =
        shape->pen.stroke == STROKE_DOTTED || is_fill(shape->pen) ? (Path){0} : trace(shape);
    for (int i = 0; i < points.count; i++) {
        const int *cell = cost_of(occupancy, (int)points.items[i].x, (int)points.items[i].y);
        if (cell) {
            occupancy->passing[cell - occupancy->costs] += by;
        }
    }
    free(points.items);
}

static bool is_passed(const Occupancy *occupancy, int x, int y)
{
    const int *cell = cost_of(occupancy, x, y);
    return cell && occupancy->passing[cell - occupancy->costs] > 0;
}

static int ambiguity(const Occupancy *occupancy, Rect place)
{
    int cost = OTHER_AT_AN_END * (is_passed(occupancy, place.x - 1, place.y) +
                                  is_passed(occupancy, place.x + place.width, place.y));
    for (int x = place.x; x < place.x + place.width; x++) {
        cost += OTHER_ABOVE_OR_BELOW *
                (is_passed(occupancy, x, place.y - 1) + is_passed(occupancy, x, place.y + 1));
    }
    return cost;
}

static void occupy_shape(Occupancy *occupancy, const Shape *shape)
{
    Stroke stroke = shape->pen.stroke;
    int cost = stroke == STROKE_NONE ? FORBIDDEN : stroke == STROKE_DOTTED ? FAINT_LINE : LINE;
    Path points = trace(shape);
    for (int i = 0; i < points.count; i++) {
        occupy(occupancy, (int)points.items[i].x, (int)points.items[i].y, cost);
    }
    free(points.items);
}

static void consider(const Occupancy *occupancy, const Shape *shape, Rect place, double cost,
                     Choice *best)
{
    cost += shape->pen.stroke == STROKE_NONE ? 0 : ambiguity(occupancy, place);
    for (int x = place.x; x < place.x + place.width; x++) {
        const int *cell = cost_of(occupancy, x, place.y);
        cost += cell ? *cell : FORBIDDEN;
    }
    if (cost < best->cost) {
        *best = (Choice){place, cost};
    }
}

static Choice best_place(const Occupancy *occupancy, const Shape *shape, int width)
{
    Choice best = {.cost = FORBIDDEN};
    Path points = trace(shape);
    for (int i = 0; i < points.count; i++) {
        int x = (int)points.items[i].x;
        int y = (int)points.items[i].y;
        /* Other things being equal, the middle of a curve is the clearest place. */
        double cost = fabs((i + 0.5) / points.count - 0.5);
        consider(occupancy, shape, (Rect){x + 1, y, width, 1}, cost, &best);
        consider(occupancy, shape, (Rect){x - width, y, width, 1}, cost, &best);
        consider(occupancy, shape, (Rect){x - width / 2, y - 1, width, 1}, cost + LINE, &best);
        consider(occupancy, shape, (Rect){x - width / 2, y + 1, width, 1}, cost + LINE, &best);
    }
    free(points.items);
    return best;
}

static void draw_label(Surface surface, Occupancy *occupancy, const Shape *shape)
{
    int width = smaller(text_width(shape->label), LONGEST_LABEL);
    occupancy->letters_left -= shape->pen.stroke == STROKE_NONE ? 0 : width;
    if (occupancy->letters_left < 0) {
        return;
    }
    count_shape(occupancy, shape, -1);
    Choice choice = best_place(occupancy, shape, width);
    count_shape(occupancy, shape, 1);
    if (choice.cost >= FORBIDDEN) {
        return;
    }
    Rect place = choice.place;
    Vector middle = {place.x + width / 2.0, place.y + 0.5};
    if (surface.continuous && shape->pen.stroke == STROKE_NONE) {
        /* Follow the mark within its cell, and keep clear of it. */
        Vector mark = shape->path.items[0];
        middle.x +=
            mark.x - floor(mark.x) - 0.5 + 0.4 * ((place.x > mark.x) - (place.x + width <= mark.x));
        middle.y += mark.y - floor(mark.y) - 0.5;
    }
    surface.text(surface.target, middle, width, ALIGN_CENTRE, shape->pen.ink, shape->label);
    /* A cell on either side keeps two numbers from reading as one. */
    for (int x = place.x - 1; x <= place.x + width; x++) {
        occupy(occupancy, x, place.y, FORBIDDEN);
        occupy(occupancy, x, place.y - 1, NEAR_TEXT);
        occupy(occupancy, x, place.y + 1, NEAR_TEXT);
    }
}

void draw_labels(Surface surface, Rect area, const Shape *shapes, int count)
{
    int cells = area.width * area.height;
    Occupancy occupancy = {area, ALLOCATE(int, cells), ALLOCATE(int, cells),
                           cells / CELLS_A_LETTER};
    for (int i = 0; i < count; i++) {
        if (!is_fill(shapes[i].pen)) {
            occupy_shape(&occupancy, &shapes[i]);
            count_shape(&occupancy, &shapes[i], 1);
        }
    }
    for (int i = count - 1; i >= 0; i--) {
        if (shapes[i].label) {
            draw_label(surface, &occupancy, &shapes[i]);
        }
    }
    free(occupancy.costs);
    free(occupancy.passing);
}
