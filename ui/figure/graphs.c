/* The picture of one variable: the graphs of f and φ, with their cuts beneath them. */
#include "figure/scene.h"

#include "trace/methods.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLES = 400 };

/* The graphs may leave the top of the frame in this share of its width on either side. */
static const double STEEP_EDGE = 0.1;
static const double BORDER = 1.1;
/* For the cuts, as a share of the graphs' height. */
static const double ROOM_BENEATH = 0.4;

/* The method minimises, so f is the negative of an objective that is maximised. */
static double f_of(const Scene *scene, double objective)
{
    return slt_model_about(scene->slice.model)->sense == SLT_MAXIMIZE ? -objective : objective;
}

static double f_at(Scene *scene, double x)
{
    Slice *slice = &scene->slice;
    return slice->objective.name
               ? f_of(scene, section_value(slice, &slice->objective, (Vector){x, 0}))
               : NAN;
}

static double largest_violation(Scene *scene, double x, bool hard)
{
    double largest = -INFINITY;
    for (int i = 0; i < scene->slice.sections.count; i++) {
        const SliceFunction *section = &scene->slice.sections.items[i];
        if (section->hard == hard) {
            largest = fmax(largest, section_violation(&scene->slice, section, (Vector){x, 0}));
        }
    }
    return largest;
}

static double phi_at(Scene *scene, double x)
{
    return largest_violation(scene, x, false);
}

/* Σ max(0, v)², or -Σ log(-v), over the soft sides' violations v. */
static double charges_at(Scene *scene, double x, bool barrier)
{
    double sum = 0;
    for (int i = 0; i < scene->slice.sections.count; i++) {
        const SliceFunction *side = &scene->slice.sections.items[i];
        double value = section_value(&scene->slice, side, (Vector){x, 0});
        const double violations[] = {side->lower - value, value - side->upper};
        for (int s = 0; s < COUNT_OF(violations) && !side->hard; s++) {
            double v = violations[s];
            sum += isinf(v) ? 0 : barrier ? -log(-v) : pow(fmax(v, 0), 2);
        }
    }
    return sum;
}

/* F: f with the method's penalty. The classic centre makes it least among the points, and the
 * newest point of a penalty or barrier method makes it least of all. */
static double penalised_at(Scene *scene, double x)
{
    const slt_step *step = scene->step;
    slt_method method = method_after(scene->run, step->k);
    double phi = phi_at(scene, x), f = f_at(scene, x);
    if (!isfinite(phi) || !method_has_penalty(method)) {
        return NAN;
    }
    return method == SLT_BARRIER ? f + charges_at(scene, x, true) / step->penalty
           : method == SLT_QUADRATIC_PENALTY
               ? f + step->penalty * charges_at(scene, x, false)
               : f + step->next_penalty * fmax(-step->next_margin, phi);
}

static Path graph(Scene *scene, double (*function)(Scene *, double), Window window)
{
    Path path = {0};
    for (int i = 0; i <= SAMPLES; i++) {
        double x = window_point(window, (double)i / SAMPLES, 0).x;
        APPEND(path, (Vector){x, function(scene, x)});
    }
    return path;
}

static void frame_heights(Scene *scene)
{
    Window *window = &scene->plot.window;
    Window inner = window_scaled(*window, 1 - 2 * STEEP_EDGE);
    Window heights = {{0, 0}, {0, 0}};
    Path graphs[] = {graph(scene, f_at, inner), graph(scene, phi_at, inner)};
    for (int i = 0; i < COUNT_OF(graphs); i++) {
        for (int j = 0; j < graphs[i].count; j++) {
            window_include(&heights, graphs[i].items[j]);
        }
        free(graphs[i].items);
    }
    double height = window_size(heights).y > 0 ? window_size(heights).y : 1;

    window->low.y = heights.low.y - ROOM_BENEATH * height;
    window->high.y = heights.low.y + BORDER * height;
}

/* The stretch where M holds and φ <= level, as a band along the axis. */
static void add_band(Scene *scene, double level, Stroke fill, const char *meaning)
{
    Window window = scene->plot.window;
    Window band = window_empty();
    for (int i = 0; i <= SAMPLES + 1; i++) {
        double x = window_point(window, (double)i / SAMPLES, 0).x;
        if (i <= SAMPLES && largest_violation(scene, x, true) <= 0 && phi_at(scene, x) <= level) {
            window_include(&band, (Vector){x, window.low.y});
            window_include(&band,
                           (Vector){x, window_point(window, 0, 1.0 / scene->plot.area.height).y});
        } else if (band.low.x <= band.high.x) {
            Path outline = window_polygon(band);
            APPEND(outline, band.low);
            plot_add(&scene->plot, (Pen){INK_FEASIBLE, fill, 0}, window_polygon(band), meaning,
                     NULL);
            plot_add(&scene->plot, (Pen){INK_FEASIBLE, STROKE_SOLID, 0}, outline, NULL, NULL);
            band = window_empty();
        }
    }
}

static void add_straight(Scene *scene, HalfPlane edge, Pen pen, const char *meaning,
                         const char *label)
{
    plot_add(&scene->plot, pen, half_plane_edge(edge, scene->plot.window), meaning, label);
}

static void add_cuts(Scene *scene, bool of_objective, Pen pen, const char *meaning)
{
    HeldCut cuts[MOST_CUTS];
    for (int i = newest_cuts(scene, of_objective, cuts) - 1; i >= 0; i--) {
        HalfPlane beneath = {{cuts[i].plane.normal.x, -1}, cuts[i].plane.offset};
        char *label = cuts[i].binds ? cut_label(scene, &cuts[i]) : NULL;
        add_straight(scene, beneath, pen, meaning, label);
        free(label);
    }
}

static void add_hard_limits(Scene *scene)
{
    for (int i = 0; i < scene->slice.sections.count; i++) {
        const SliceFunction *section = &scene->slice.sections.items[i];
        for (slt_side side = SLT_LOWER; side <= SLT_UPPER && section->hard; side++) {
            HalfPlane plane;
            if (section_side(&scene->slice, section, side, 0, &plane)) {
                add_straight(scene, plane, (Pen){INK_FAINT, STROKE_SOLID, 0}, "M: hard limits",
                             "M");
            }
        }
    }
}

static Vector place_on_graph(const Scene *scene, const slt_point *point)
{
    double height = scene->slice.objective.name ? f_of(scene, point->objective) : point->phi;
    return (Vector){point->x[0], isfinite(height) ? height : 0};
}

void draw_graphs(Scene *scene, Rect bounds, bool framed)
{
    Plot *plot = &scene->plot;
    if (!framed) {
        frame_heights(scene);
    }
    bool has_phi = phi_at(scene, scene->slice.origin.x) > -INFINITY;
    plot->title = scene->thumbnail ? NULL : must_copy(has_phi ? "f and φ" : "f");
    plot_lay_out(plot, bounds);
    add_straight(scene, (HalfPlane){{0, 1}, 0}, (Pen){INK_FAINT, STROKE_SOLID, 0}, NULL, NULL);

    if (scene->layers & LAYER_HARD) {
        add_hard_limits(scene);
    }
    add_cuts(scene, true, (Pen){INK_MARGIN, STROKE_DASHED, 0}, "cuts of f");
    add_cuts(scene, false, (Pen){INK_CUT, STROKE_DOTTED, 0}, "cuts of φ");
    if ((scene->layers & LAYER_FEASIBLE) && has_phi) {
        add_band(scene, 0, STROKE_LIGHT_FILL, "feasible set");
        if (scene->step->next_margin > 0 && !scene->comparing) {
            add_band(scene, -scene->step->next_margin, STROKE_DENSE_FILL, "φ ≤ −ε");
        }
    }
    if ((scene->layers & LAYER_PATH) && !scene->thumbnail) {
        plot_add(plot, (Pen){INK_CENTRE, STROKE_SOLID, 0}, graph(scene, penalised_at, plot->window),
                 "F: f and penalty", "F");
    }
    if (scene->layers & LAYER_CONSTRAINTS) {
        plot_add(plot, (Pen){INK_CONSTRAINT, STROKE_SOLID, 0}, graph(scene, phi_at, plot->window),
                 "φ: violation", "φ");
    }
    if (scene->layers & LAYER_OBJECTIVE) {
        plot_add(plot, (Pen){INK_PLAIN, STROKE_SOLID, 0}, graph(scene, f_at, plot->window),
                 f_of(scene, 1) > 0 ? "f: objective" : "f: −objective", "f");
    }
    if (scene->comparing) {
        add_compared_paths(scene);
    }
    add_points(scene, place_on_graph);
}
