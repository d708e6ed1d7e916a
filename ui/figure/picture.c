#include "figure/scene.h"

#include "figure/compared.h"
#include "support/numeral.h"
#include "trace/methods.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
    MOST_POINTS = 400,
    NUMBERED_POINTS = 10,
    LINES_A_CUT = 5,      /* more cuts than this would hide the rest */
    CUTS_SEARCHED = 2000, /* in a large model, few cuts hold the slice's variables */
};

Pen point_pen(const slt_run *run, const slt_step *step, int point)
{
    if (point == step->next_centre) {
        return (Pen){INK_CENTRE, .mark = MARK_DIAMOND};
    }
    if (point == step->point) {
        return (Pen){INK_STRONG, .mark = MARK_DISC};
    }
    const slt_point *own = slt_run_point(run, point);
    slt_method method = slt_run_record(run, own->step)->method;
    bool low = own->origin == SLT_FROM_LOW && method != SLT_SUBGRADIENT && method != SLT_BARRIER;
    return low ? (Pen){INK_MARGIN, .mark = MARK_TRIANGLE} : (Pen){INK_PLAIN, .mark = MARK_DOT};
}

static void add_point(Scene *scene, Placing place, int index, bool numbered)
{
    static const char *const MEANINGS[] = {
        [MARK_DOT] = "points of X",
        [MARK_DISC] = "newest point",
        [MARK_DIAMOND] = "centre",
        [MARK_TRIANGLE] = "from the LP (5)",
    };
    Pen pen = point_pen(scene->run, scene->step, index);
    Vector at = place(scene, slt_run_point(scene->run, index));
    bool has_centre = method_has_rules(method_after(scene->run, scene->step->k));
    plot_add_point(&scene->plot, pen, at,
                   MEANINGS[pen.mark == MARK_DIAMOND && !has_centre ? MARK_DISC : pen.mark],
                   numbered ? count_numeral(index + 1).text : NULL);
    if (pen.mark == MARK_DISC && !window_holds(scene->plot.window, at)) {
        APPEND(scene->plot.notes, must_format("Point %d is out of view.", index + 1));
    }
}

void add_points(Scene *scene, Placing place)
{
    const slt_step *step = scene->step;
    if (!(scene->layers & LAYER_POINTS) || step->point_count == 0) {
        return;
    }
    if (step->k > 0 && step->point != step->next_centre && !scene->thumbnail &&
        scene->slice.variables[1] >= 0) {
        plot_add(&scene->plot, (Pen){INK_STRONG, STROKE_DOTTED, MARK_DISC},
                 path_of(place(scene, slt_run_point(scene->run, step->centre)),
                         place(scene, slt_run_point(scene->run, step->point))),
                 "this step", NULL);
    }
    int numbered = scene->thumbnail ? NUMBERED_POINTS / 2 : NUMBERED_POINTS;
    for (int i = larger(0, step->point_count - MOST_POINTS); i < step->point_count; i++) {
        if (i != step->point && i != step->next_centre &&
            slt_run_point(scene->run, i)->repeat_of < 0) {
            add_point(scene, place, i, i == 0 || (step->point_count <= numbered));
        }
    }
    if (step->point >= 0 && step->point != step->next_centre) {
        add_point(scene, place, step->point, true);
    }
    if (step->next_centre >= 0) {
        add_point(scene, place, step->next_centre, true);
    }
}

Path centres_path(const Scene *scene, const Version *version, int last)
{
    Path path = {0};
    int variables[2] = {-1, -1};
    for (int axis = 0; axis < 2 && scene->slice.variables[axis] >= 0; axis++) {
        const char *name =
            slt_model_variable(scene->slice.model, scene->slice.variables[axis])->name;
        variables[axis] = slt_model_find_variable(version->model, name);
        if (variables[axis] < 0) {
            return path;
        }
    }
    double sign = slt_model_about(version->model)->sense == SLT_MAXIMIZE ? -1 : 1;
    for (int k = 0, before = -1; k <= smaller(last, version->cursor); k++) {
        int centre = slt_run_record(version->run, k)->next_centre;
        if (centre != before && centre >= 0) {
            const slt_point *point = slt_run_point(version->run, centre);
            APPEND(path,
                   (Vector){point->x[variables[0]],
                            variables[1] < 0 ? sign * point->objective : point->x[variables[1]]});
        }
        before = centre;
    }
    return path;
}

/* Going back along the timeline takes all the runs back together. */
static int compared_step(const Scene *scene)
{
    return scene->step->k < slt_run_about(scene->run)->step_count ? scene->step->k : INT_MAX;
}

void add_compared_paths(Scene *scene)
{
    enum { MARKED_POINTS = 12 };
    Comparison comparison = study_comparison(scene->study);
    for (int i = 0; i < comparison.count; i++) {
        const ComparedRun *run = &comparison.runs[i];
        if (scene->thumbnail || (run->current && !scene->comparing)) {
            continue;
        }
        Pen pen = compared_pen(i);
        Path path = centres_path(scene, run->version,
                                 scene->comparing ? compared_step(scene) : INT_MAX),
             marks = {0};
        for (int p = 1; p < path.count; p++) {
            if (p <= MARKED_POINTS || p + 1 == path.count) {
                APPEND(marks, path.items[p]);
            }
        }
        plot_add(&scene->plot, pen, path, run->name, NULL);
        plot_add(&scene->plot, (Pen){pen.ink, .mark = pen.mark}, marks, NULL, NULL);
    }
    const slt_point *start = slt_run_point(scene->run, 0);
    if (scene->comparing && start) {
        Path first = centres_path(scene, study_now(scene->study), 0);
        plot_add(&scene->plot, (Pen){INK_STRONG, .mark = MARK_DOT}, first, NULL, "start");
    }
}

static Window frame_with_paths(const Scene *scene, Window frame)
{
    static const double BORDER = 1.08;
    Comparison comparison = study_comparison(scene->study);
    for (int i = 0; i < comparison.count; i++) {
        Path path = centres_path(scene, comparison.runs[i].version, INT_MAX);
        for (int p = 0; p < path.count; p++) {
            window_include(&frame, path.items[p]);
        }
        free(path.items);
    }
    return window_scaled(frame, BORDER);
}

static int hold_cut(const Scene *scene, const slt_cut *cut, bool binds, HeldCut *cuts, int count)
{
    HeldCut held = {slice_cut(&scene->slice, cut), cut->point, binds};
    bool wanted = count < MOST_CUTS && (held.plane.normal.x != 0 || held.plane.normal.y != 0);
    for (int i = 0; i < count; i++) {
        wanted = wanted && !(cuts[i].binds && cuts[i].point == held.point);
    }
    if (wanted) {
        cuts[count++] = held;
    }
    return count;
}

int newest_cuts(const Scene *scene, bool of_objective, HeldCut cuts[MOST_CUTS])
{
    const slt_step *step = scene->step;
    if (!(scene->layers & LAYER_CUTS)) {
        return 0;
    }
    int count = 0;
    for (int i = 0; i < step->binding_count && !scene->thumbnail; i++) {
        const slt_cut *cut = slt_run_cut(scene->run, step->bindings[i].cut);
        if (cut && (cut->function == SLT_OBJECTIVE) == of_objective &&
            step->method != SLT_SUBGRADIENT) {
            count = hold_cut(scene, cut, true, cuts, count);
        }
    }
    int most =
        larger(count + 1, scene->plot.area.height / LINES_A_CUT + (scene->slice.variables[1] < 0));
    for (int i = step->cut_count - 1;
         i >= larger(0, step->cut_count - CUTS_SEARCHED) && count < most; i--) {
        const slt_cut *cut = slt_run_cut(scene->run, i);
        if ((cut->function == SLT_OBJECTIVE) == of_objective && cut->retired > step->k) {
            count = hold_cut(scene, cut, false, cuts, count);
        }
    }
    return count;
}

char *cut_label(const Scene *scene, const HeldCut *cut)
{
    bool newest = slt_run_point(scene->run, cut->point) &&
                  slt_run_point(scene->run, cut->point)->step == scene->step->k;
    return scene->thumbnail || !(cut->binds || newest)
               ? NULL
               : must_format("cut %d%s", cut->point + 1, cut->binds ? " binds" : "");
}

/* The first two variables of the first constraint that needed a cut: that is where the trouble is.
 */
static void telling_variables(const Version *now, int variables[2])
{
    const slt_cut *cut = NULL;
    for (int i = 0; (cut = slt_run_cut(now->run, i)) && cut->added == 0; i++) {
        if (cut->function != SLT_OBJECTIVE && cut->term_count >= 2) {
            variables[0] = cut->terms[0].variable;
            variables[1] = cut->terms[1].variable;
            return;
        }
    }
    const slt_point *start = slt_run_point(now->run, 0);
    int count = 0;
    if (start && start->worst.index >= 0 && start->worst.kind == SLT_CONSTRAINT) {
        const slt_term *terms = slt_model_terms(now->model, start->worst.index, &count);
        for (int axis = 0; axis < 2 && count >= 2; axis++) {
            variables[axis] = terms[axis].variable;
        }
    }
}

void picture_variables(const Study *study, const Camera *camera, int variables[2])
{
    const Version *now = study_now(study);
    int count = slt_model_about(now->model)->variable_count;
    bool chosen = camera->chosen && larger(camera->variables[0], camera->variables[1]) < count;
    for (int axis = 0; axis < 2; axis++) {
        variables[axis] = chosen ? camera->variables[axis] : axis < count ? axis : -1;
    }
    if (!chosen && count > 2) {
        telling_variables(now, variables);
    }
}

Plot picture_plot(const Study *study, const Camera *camera, Rect bounds, Legend legend)
{
    int variables[2];
    picture_variables(study, camera, variables);
    if (variables[0] < 0) {
        Plot empty = {.notice = must_copy("no variables")};
        plot_lay_out(&empty, bounds);
        return empty;
    }
    Scene scene = {
        .study = study,
        .run = study_now(study)->run,
        .step = study_step(study),
        .slice = slice_new(study, variables[0], variables[1]),
        .plot = {.legend = legend},
        .layers = ~camera->hidden,
        .thumbnail = legend == LEGEND_NONE,
        .comparing = camera->comparing,
    };
    scene.plot.x_name = must_copy(slt_model_variable(scene.slice.model, variables[0])->name);
    scene.plot.window = camera->framed ? camera->window : automatic_frame(&scene.slice, study);
    if (camera->comparing && !camera->framed) {
        scene.plot.window = frame_with_paths(&scene, scene.plot.window);
    }
    if (variables[1] < 0) {
        draw_graphs(&scene, bounds, camera->framed);
    } else {
        draw_plane(&scene, bounds);
    }
    slice_free(&scene.slice);
    return scene.plot;
}
