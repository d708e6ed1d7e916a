/* The whole points of a model of two variables. */
#include "figure/scene.h"

#include <math.h>
#include <stdlib.h>

/* More marks than one in this many cells would hide the rest of the picture. */
enum { CELLS_A_POINT = 6, STEPS_ALONG_A_LINE = 120 };

typedef struct Values {
    double first, step;
    double count;
} Values;

/* The values of one axis: whole numbers, or close enough to make a line. */
static Values values_of(const slt_variable *variable, double low, double high)
{
    low = fmax(low, variable->lower);
    high = fmin(high, variable->upper);
    if (variable->integer) {
        return (Values){ceil(low), 1, floor(high) - ceil(low) + 1};
    }
    return (Values){low, (high - low) / STEPS_ALONG_A_LINE,
                    high >= low ? STEPS_ALONG_A_LINE + 1 : 0};
}

static bool is_allowed(const Scene *scene, Vector point)
{
    double x[2];
    x[scene->slice.variables[0]] = point.x;
    x[scene->slice.variables[1]] = point.y;
    slt_check *check = must(slt_check_point(scene->slice.model, x, NULL, NULL));
    bool allowed = check->integer_feasible;
    free(check);
    return allowed;
}

void add_whole_points(Scene *scene)
{
    const slt_model *model = scene->slice.model;
    const slt_variable *across = slt_model_variable(model, scene->slice.variables[0]);
    const slt_variable *up = slt_model_variable(model, scene->slice.variables[1]);
    if (slt_model_about(model)->variable_count != 2 || !(across->integer || up->integer) ||
        study_now(scene->study)->settings.integers == SLT_RELAX_INTEGERS) {
        return;
    }
    Window window = scene->plot.window;
    Values columns = values_of(across, window.low.x, window.high.x);
    Values rows = values_of(up, window.low.y, window.high.y);
    Rect area = scene->plot.area;
    bool both = across->integer && up->integer;
    if ((across->integer && columns.count > area.width / 2.0) ||
        (up->integer && rows.count > area.height) ||
        (both && columns.count * rows.count > (double)area.width * area.height / CELLS_A_POINT)) {
        APPEND(scene->plot.notes, must_copy("Zoom in to see the whole points."));
        return;
    }
    Path allowed = {0};
    Path others = {0};
    for (int i = 0; i < columns.count; i++) {
        for (int j = 0; j < rows.count; j++) {
            Vector point = {columns.first + i * columns.step, rows.first + j * rows.step};
            if (is_allowed(scene, point)) {
                APPEND(allowed, point);
            } else if (both) {
                APPEND(others, point);
            }
        }
    }
    plot_add(&scene->plot, (Pen){INK_FAINT, STROKE_NONE, MARK_CROSS}, others, "other whole points",
             NULL);
    plot_add(&scene->plot, (Pen){INK_GOOD, STROKE_NONE, MARK_RING}, allowed,
             both ? "feasible whole points" : "feasible with the integer", NULL);
}
