/* Choosing what part of the plane to show. The frame must hold the start, the centres, the edge of
 * some constraint, and of each one that the start violates. It then takes in what comes cheaply. */
#include "figure/slice.h"

#include "draw/rect.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_SECTIONS = 12,
    MOST_POINTS = 40, /* later steps fall near the centres */
    SEARCH_ROUNDS = 60,
    DOUBLINGS = 24,
    BISECTIONS = 12,
};

/* Each optional feature may widen the frame by this factor, and all together by its square. */
static const double CHEAP_GROWTH = 2.5;
/* The factor for showing all the bounds is larger, since such a frame never has to move. */
static const double GROWTH_TO_BOUNDS = 3.5;
static const double REACH = 1e4;
static const double BORDER = 1.12;
/* A frame below this share of its coordinates holds, in effect, a single point. */
static const double NEGLIGIBLE = 1e-6;

static const Vector COMPASS[] = {{1, 0},     {-1, 0},     {0, 1},      {0, -1},
                                 {0.7, 0.7}, {-0.7, 0.7}, {0.7, -0.7}, {-0.7, -0.7}};

typedef struct Framing {
    Slice *slice;
    int directions; /* of the compass, that lie in the slice */
    Vector start;
    Window needed;
    Vector nearest_edge; /* of any constraint, as seen from the start */
    Window bounds;       /* as far as they are finite */
    ARRAY(Window) wanted;
} Framing;

static Vector moved(Vector point, Vector direction, double distance)
{
    return (Vector){point.x + distance * direction.x, point.y + distance * direction.y};
}

static double span(Window window)
{
    return fmax(window_size(window).x, window_size(window).y);
}

static Window joined(Window window, Window other)
{
    window_include(&window, other.low);
    window_include(&window, other.high);
    return window;
}

static void want_point(Framing *framing, Vector point)
{
    APPEND(framing->wanted, (Window){point, point});
}

static double from_start(const Framing *framing, Vector point)
{
    return hypot(point.x - framing->start.x, point.y - framing->start.y);
}

static void note_edge(Framing *framing, Vector point)
{
    if (from_start(framing, point) < from_start(framing, framing->nearest_edge)) {
        framing->nearest_edge = point;
    }
}

/* A compass search, which ends at the first point inside the set. */
static Vector search_inside(const Framing *framing, const SliceFunction *section)
{
    Vector best = framing->start;
    double least = section_violation(framing->slice, section, best);
    double stride = 1;
    for (int round = 0; round < SEARCH_ROUNDS && least >= 0; round++) {
        Vector from = best;
        double before = least;
        for (int i = 0; i < framing->directions; i++) {
            Vector trial = moved(from, COMPASS[i], stride);
            double violation = section_violation(framing->slice, section, trial);
            if (violation < least) {
                least = violation;
                best = trial;
            }
        }
        stride *= least < before || isinf(least) ? 2 : 0.25;
    }
    return best;
}

static Vector boundary_between(Slice *slice, const SliceFunction *section, Vector inner,
                               Vector outer)
{
    for (int i = 0; i < BISECTIONS; i++) {
        Vector middle = vector_between(inner, outer, 0.5);
        *(section_violation(slice, section, middle) <= 0 ? &inner : &outer) = middle;
    }
    return inner;
}

/* Where rays from an inner point leave the set. */
static Window ray_ends(Framing *framing, const SliceFunction *section, Vector inner)
{
    Window ends = {inner, inner};
    for (int i = 0; i < framing->directions; i++) {
        for (int doubling = 0; doubling < DOUBLINGS; doubling++) {
            Vector outer = moved(inner, COMPASS[i], ldexp(1, doubling - 4));
            if (section_violation(framing->slice, section, outer) > 0) {
                Vector end = boundary_between(framing->slice, section, inner, outer);
                window_include(&ends, end);
                note_edge(framing, end);
                break;
            }
        }
    }
    return ends;
}

static void frame_curved(Framing *framing, const SliceFunction *section)
{
    Slice *slice = framing->slice;
    Vector inner = search_inside(framing, section);
    if (section_violation(slice, section, inner) > 0) {
        want_point(framing, inner);
        return;
    }
    if (section_violation(slice, section, framing->start) > 0) {
        window_include(&framing->needed, boundary_between(slice, section, inner, framing->start));
    }
    /* Rays from the middle of the first ends measure a set better than rays from near its edge. */
    Window extent = ray_ends(framing, section, inner);
    if (section_violation(slice, section, window_middle(extent)) <= 0) {
        extent = joined(extent, ray_ends(framing, section, window_middle(extent)));
    }
    APPEND(framing->wanted, slice_within_bounds(slice, extent));
}

static void frame_straight(Framing *framing, const SliceFunction *section)
{
    for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
        HalfPlane plane;
        if (section_side(framing->slice, section, side, 0, &plane)) {
            Vector normal = plane.normal;
            double excess =
                normal.x * framing->start.x + normal.y * framing->start.y + plane.offset;
            Vector foot = moved(framing->start, normal,
                                -excess / (normal.x * normal.x + normal.y * normal.y));
            want_point(framing, foot);
            if (section->bound) {
                window_include(&framing->bounds, foot);
            } else {
                note_edge(framing, foot);
            }
            if (excess > 0) {
                window_include(&framing->needed, foot);
            }
        }
    }
}

static void frame_points(Framing *framing, const Version *now)
{
    for (int k = 0; k <= now->cursor; k++) {
        const slt_step *step = slt_run_record(now->run, k);
        const slt_point *centre = slt_run_point(now->run, step->next_centre);
        const slt_point *point = slt_run_point(now->run, step->point);
        if (centre) {
            window_include(&framing->needed, slice_project(framing->slice, centre->x));
        }
        if (point && k < MOST_POINTS) {
            want_point(framing, slice_project(framing->slice, point->x));
        }
    }
}

/* Where the objective alone is best, if the search finds it within reach. */
static void frame_objective(Framing *framing)
{
    /* An objective that reaches this level is treated as unbounded. */
    SliceFunction goal = framing->slice->objective;
    bool maximised = slt_model_about(framing->slice->model)->sense == SLT_MAXIMIZE;
    double far = REACH * (1 + fabs(goal.value));
    goal.lower = maximised ? goal.value + far : -INFINITY;
    goal.upper = maximised ? INFINITY : goal.value - far;
    Vector best = search_inside(framing, &goal);
    if (section_violation(framing->slice, &goal, best) > 0 && from_start(framing, best) < REACH) {
        want_point(framing, best);
    }
}

static bool is_negligible(Window window)
{
    Vector middle = window_middle(window);
    return !(span(window) > NEGLIGIBLE * fmax(NEGLIGIBLE, fmax(fabs(middle.x), fabs(middle.y))));
}

static Window take_cheapest(Framing *framing)
{
    Window frame = framing->needed;
    double limit = INFINITY;
    while (framing->wanted.count > 0) {
        Window *wanted = framing->wanted.items;
        int best = 0;
        for (int i = 1; i < framing->wanted.count; i++) {
            best = span(joined(frame, wanted[i])) < span(joined(frame, wanted[best])) ? i : best;
        }
        Window wider = joined(frame, wanted[best]);
        wanted[best] = wanted[--framing->wanted.count];
        if (!is_negligible(frame)) {
            /* A start that just misses a set must not shrink the picture to that gap. */
            double size = fmax(span(frame), fmin(1, span(wider) / CHEAP_GROWTH));
            limit = fmin(limit, CHEAP_GROWTH * CHEAP_GROWTH * size);
            if (span(wider) > fmin(limit, CHEAP_GROWTH * size)) {
                break;
            }
        }
        frame = wider;
    }
    return frame;
}

Window automatic_frame(Slice *slice, const Study *study)
{
    const Version *now = study_now(study);
    const slt_point *first = slt_run_point(now->run, 0);
    /* With more variables the sets move with the centre, and the start is off the plane. */
    bool whole = slt_model_about(now->model)->variable_count <= 2;
    Framing framing = {
        .slice = slice,
        .nearest_edge = {INFINITY, INFINITY},
        .directions = slice->variables[1] < 0 ? 2 : COUNT_OF(COMPASS),
        .start = whole && first ? slice_project(slice, first->x) : slice->origin,
    };
    framing.needed = framing.bounds = (Window){framing.start, framing.start};
    frame_points(&framing, now);
    for (int i = 0; i < smaller(slice->sections.count, MOST_SECTIONS); i++) {
        const SliceFunction *section = &slice->sections.items[i];
        (section->linear ? frame_straight : frame_curved)(&framing, section);
    }
    if (whole && slice->objective.name && slice->sections.count == 0) {
        frame_objective(&framing);
    }
    window_include(&framing.needed, framing.nearest_edge);
    Window frame = take_cheapest(&framing);
    free(framing.wanted.items);
    if (span(joined(frame, framing.bounds)) <= GROWTH_TO_BOUNDS * span(frame)) {
        frame = joined(frame, framing.bounds);
    }

    Vector middle = window_middle(frame);
    if (is_negligible(frame)) {
        double size = fmax(4, fmax(fabs(middle.x), fabs(middle.y)));
        return window_around(middle, (Vector){size, size});
    }
    Vector size = window_size(frame);
    double least = span(frame) / 4;
    frame = window_around(middle, (Vector){fmax(size.x, least), fmax(size.y, least)});
    if (!first) {
        /* With no points yet, show a wider area. */
        frame = joined(frame, slice_within_bounds(slice, window_scaled(frame, CHEAP_GROWTH)));
    }
    return window_scaled(frame, BORDER);
}
