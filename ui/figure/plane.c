/* The picture of two variables, or of a slice along two. */
#include "figure/scene.h"

#include "draw/contour.h"
#include "support/buffer.h"
#include "support/numeral.h"
#include "trace/methods.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_BOUNDARIES = 12, LINES_A_LEVEL = 6, FINEST_LATTICE = 100, COARSEST_LATTICE = 12 };

/* Variables read in sampling one picture, at most: a few hundredths of a second. */
static const double SAMPLING_BUDGET = 1e7;
/* Sets are found in a window this much larger, so that its edges stay out of view. */
static const double OVERSCAN = 1.25;
/* As a share of the window: an equality is a strip this wide, not an empty set. */
static const double HAIRLINE = 1e-6;

static Window overscan(const Scene *scene)
{
    return window_scaled(scene->plot.window, OVERSCAN);
}

/* Where cuts and level curves are drawn. */
static Window within_bounds(const Scene *scene)
{
    return slice_within_bounds(&scene->slice, overscan(scene));
}

static Field new_lattice(const Scene *scene)
{
    const Slice *slice = &scene->slice;
    double functions = !slice->objective.fitted;
    double cost = 0;
    for (int i = 0; i < slice->sections.count; i++) {
        functions += !slice->sections.items[i].fitted;
        cost += !slice->sections.items[i].linear;
    }
    cost += 1 + functions * slt_model_about(slice->model)->variable_count;
    int finest = clamp(scene->plot.area.width, FINEST_LATTICE / 2, FINEST_LATTICE);
    int side = clamp((int)sqrt(SAMPLING_BUDGET / cost), COARSEST_LATTICE, finest);
    return field_new(overscan(scene), side, side, -INFINITY);
}

static void add_outlines(Scene *scene, const Field *field, double level, Pen pen,
                         const char *meaning, const char *label)
{
    Window room = pen.ink == INK_OBJECTIVE ? within_bounds(scene) : overscan(scene);
    Paths outlines = field_outlines(field, level);
    for (int i = 0; i < outlines.count; i++) {
        Paths parts = clip_line(&outlines.items[i], room);
        for (int j = 0; j < parts.count; j++) {
            int before = scene->plot.shapes.count;
            plot_add(&scene->plot, pen, parts.items[j], meaning, label);
            label = scene->plot.shapes.count > before ? NULL : label;
        }
        free(parts.items);
    }
    paths_free(&outlines);
}

static int compare_numbers(const void *first, const void *second)
{
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

static void add_level_curve(Scene *scene, const Field *field, double level, int digits)
{
    bool maximised = slt_model_about(scene->slice.model)->sense == SLT_MAXIMIZE;
    char *label = must_format("%s = %s", maximised ? "obj." : "f", numeral(level, digits).text);
    add_outlines(scene, field, level, (Pen){INK_OBJECTIVE, STROKE_DOTTED, MARK_NONE},
                 "level curves", scene->thumbnail ? NULL : label);
    free(label);
}

/* One curve through the centre, and others at round values that share the area evenly. */
static void add_level_curves(Scene *scene)
{

    Slice *slice = &scene->slice;
    Field field = new_lattice(scene);
    Window room = within_bounds(scene);
    double *seen = ALLOCATE(double, field_count(&field));
    int count = 0;
    for (int i = 0; i < field_count(&field); i++) {
        field.values[i] = section_value(slice, &slice->objective, field_point(&field, i));
        if (isfinite(field.values[i]) && window_holds(room, field_point(&field, i)) &&
            window_holds(scene->plot.window, field_point(&field, i))) {
            seen[count++] = field.values[i];
        }
    }
    qsort(seen, (size_t)count, sizeof *seen, compare_numbers);
    int curves = scene->thumbnail ? 0 : scene->plot.area.height / LINES_A_LEVEL;
    for (int i = 0; i < curves && count > 0; i++) {
        double level = seen[(2 * i + 1) * count / (2 * curves)];
        double gap = (seen[count / 2] - seen[0]) / larger(curves, 3);
        double unit = pow(10, floor(log10(gap)));
        if (fabs(level - slice->objective.value) > gap && gap > 0) {
            level = round(level / unit) * unit;
            add_level_curve(scene, &field, level, 6);
        }
    }
    add_level_curve(scene, &field, slice->objective.value, 4);
    free(seen);
    free(field.values);
}

/* Keeps what lies in M and, unless the level is infinite, where the linear part of φ <= level. */
static void clip_to_linear(const Scene *scene, Path *polygon, double level)
{
    const Slice *slice = &scene->slice;
    double hair = HAIRLINE * window_size(scene->plot.window).x;
    for (int i = 0; i < slice->sections.count && polygon->count > 0; i++) {
        const SliceFunction *section = &slice->sections.items[i];
        double allowed =
            (section->hard ? 0 : level) + hair * hypot(section->gradient.x, section->gradient.y);
        for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
            HalfPlane plane;
            if (section->linear && isfinite(allowed) &&
                section_side(slice, section, side, allowed, &plane)) {
                clip_polygon(polygon, plane);
            }
        }
    }
}

static void add_closed(Scene *scene, Pen pen, const Path *polygon, const char *meaning,
                       const char *label)
{
    Path loop = {0};
    for (int i = 0; i <= polygon->count && polygon->count > 0; i++) {
        APPEND(loop, polygon->items[i % polygon->count]);
    }
    plot_add(&scene->plot, pen, loop, meaning, label);
}

/* {x in M: φ(x) <= level}, where `curved` is the largest violation of a nonlinear constraint. */
static Paths region(const Scene *scene, const Field *curved, double level)
{
    Paths parts = field_outlines(curved, level);
    for (int i = 0; i < parts.count; i++) {
        clip_to_linear(scene, &parts.items[i], level);
    }
    return parts;
}

/* One polygon, which goes out to each part and back: a part within another is then a hole. */
static Path join_parts(const Paths *parts)
{
    Path whole = {0};
    for (int i = 0; i < parts->count; i++) {
        const Path *part = &parts->items[i];
        for (int j = 0; j <= part->count && part->count > 0; j++) {
            APPEND(whole, part->items[j % part->count]);
        }
        if (whole.count > 0) {
            Vector home = whole.items[0];
            APPEND(whole, home);
        }
    }
    return whole;
}

static void add_region(Scene *scene, Paths parts, Pen pen, const char *meaning)
{
    if (is_fill(pen)) {
        plot_add(&scene->plot, pen, join_parts(&parts), meaning, NULL);
    } else {
        for (int i = 0; i < parts.count; i++) {
            add_closed(scene, pen, &parts.items[i], meaning, NULL);
        }
    }
    paths_free(&parts);
}

static void sample_violation(Scene *scene, const SliceFunction *section, Field *field)
{
    for (int i = 0; i < field_count(field); i++) {
        field->values[i] = fmax(field->values[i],
                                section_violation(&scene->slice, section, field_point(field, i)));
    }
}

static void add_boundary(Scene *scene, const SliceFunction *section)
{
    Pen pen = {section->hard ? INK_HARD : INK_CONSTRAINT, STROKE_SOLID, MARK_NONE};
    const char *meaning = section->hard ? "M: hard limits" : "constraints";
    if (!section->linear) {
        Field field = new_lattice(scene);
        sample_violation(scene, section, &field);
        add_outlines(scene, &field, 0, pen, meaning, section->name);
        free(field.values);
        return;
    }
    slt_side last = section->lower == section->upper ? SLT_LOWER : SLT_UPPER;
    for (slt_side side = SLT_LOWER; side <= last; side++) {
        HalfPlane plane;
        if (section_side(&scene->slice, section, side, 0, &plane)) {
            plot_add(&scene->plot, pen, half_plane_edge(plane, overscan(scene)), meaning,
                     section->name);
        }
    }
}

static void add_boundaries(Scene *scene)
{
    if (scene->layers & LAYER_HARD) {
        /* Where the bounds are all there is to M, its outline covers theirs. */
        Path hard = window_polygon(within_bounds(scene));
        add_closed(scene, (Pen){INK_FAINT, STROKE_SOLID, MARK_NONE}, &hard, NULL, NULL);
        clip_to_linear(scene, &hard, INFINITY);
        add_closed(scene, (Pen){INK_HARD, STROKE_SOLID, MARK_NONE}, &hard, "M: hard limits", "M");
        free(hard.items);
    }
    Buffer unseen = {0};
    for (int i = smaller(scene->slice.sections.count, MOST_BOUNDARIES) - 1; i >= 0; i--) {
        const SliceFunction *section = &scene->slice.sections.items[i];
        if (section->hard ? !section->bound && (scene->layers & LAYER_HARD)
                          : (scene->layers & LAYER_CONSTRAINTS)) {
            int before = scene->plot.shapes.count;
            add_boundary(scene, section);
            if (scene->plot.shapes.count == before &&
                section_violation(&scene->slice, section, window_middle(scene->plot.window)) > 0) {
                buffer_format(&unseen, "%s %s",
                              unseen.length ? "," : "Violated all over this view:", section->name);
            }
        }
    }
    if (unseen.length > 0) {
        APPEND(scene->plot.notes, buffer_take(&unseen));
    }
}

static void add_cuts(Scene *scene)
{
    HeldCut cuts[MOST_CUTS];
    for (int i = newest_cuts(scene, false, cuts) - 1; i >= 0; i--) {
        char *label = cut_label(scene, &cuts[i]);
        plot_add(&scene->plot, (Pen){INK_CUT, STROKE_DASHED, MARK_NONE},
                 half_plane_edge(cuts[i].plane, within_bounds(scene)), "where cuts are 0", label);
        free(label);
    }
}

static Vector place_on_plane(const Scene *scene, const slt_point *point)
{
    return slice_project(&scene->slice, point->x);
}

static void add_model(Scene *scene)
{
    const Slice *slice = &scene->slice;
    Field curved = new_lattice(scene);
    bool any_soft = false;
    for (int i = 0; i < slice->sections.count; i++) {
        any_soft |= !slice->sections.items[i].hard;
        if (!slice->sections.items[i].linear && (scene->layers & LAYER_FEASIBLE)) {
            sample_violation(scene, &slice->sections.items[i], &curved);
        }
    }
    /* In a slice, constraints that do not hold its variables may still be violated. */
    bool whole = slt_model_about(slice->model)->variable_count == 2;
    bool shaded = (scene->layers & LAYER_FEASIBLE) && slice->sections.count > 0;
    if (shaded) {
        add_region(scene, region(scene, &curved, 0), (Pen){INK_FEASIBLE, STROKE_LIGHT_FILL, 0},
                   whole ? "feasible set" : "these rows hold");
    }
    if (shaded && any_soft && scene->step->next_margin > 0 && !scene->comparing) {
        add_region(scene, region(scene, &curved, -scene->step->next_margin),
                   (Pen){INK_FEASIBLE, STROKE_DENSE_FILL, 0}, whole ? "φ ≤ −ε" : "… by ε or more");
    }
    if ((scene->layers & LAYER_OBJECTIVE) && slice->objective.name) {
        add_level_curves(scene);
    }
    add_cuts(scene);
    add_boundaries(scene);
    if (shaded && any_soft) {
        /* The outline also shows a set that has no interior. */
        add_region(scene, region(scene, &curved, 0), (Pen){INK_FEASIBLE, STROKE_SOLID, 0}, NULL);
    }
    free(curved.values);
}

static void describe_slice(Scene *scene)
{
    const Slice *slice = &scene->slice;
    const slt_model_info *about = slt_model_about(slice->model);
    int rows = 0;
    for (int i = 0; i < slice->sections.count; i++) {
        rows += !slice->sections.items[i].bound;
    }
    if (about->variable_count > 2) {
        APPEND(scene->plot.notes,
               must_format("A slice through the centre, with %s of %s rows.",
                           count_numeral(rows).text, count_numeral(about->constraint_count).text));
    }
    if (rows > MOST_BOUNDARIES) {
        APPEND(scene->plot.notes, must_copy("Only the most violated rows have a line."));
    }
}

void draw_plane(Scene *scene, Rect bounds)
{
    Plot *plot = &scene->plot;
    plot->proportional = true;
    if (!scene->thumbnail) {
        plot->title =
            must_copy(slt_model_variable(scene->slice.model, scene->slice.variables[1])->name);
    }
    plot_lay_out(plot, bounds);
    describe_slice(scene);

    add_model(scene);
    if (scene->layers & LAYER_FEASIBLE) {
        add_whole_points(scene);
    }
    if ((scene->layers & LAYER_PATH) || scene->comparing) {
        add_compared_paths(scene);
    }
    if (scene->layers & LAYER_PATH) {
        bool has_centre = method_has_rules(method_after(scene->run, scene->step->k));
        plot_add(plot, (Pen){INK_CENTRE, STROKE_SOLID, MARK_DIAMOND},
                 centres_path(scene, study_now(scene->study), scene->step->k),
                 has_centre ? "centre's path" : "path", NULL);
    }
    add_points(scene, place_on_plane);
}
