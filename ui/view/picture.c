/* The Picture screen: the plane, a slice or the graphs, and the charts at full size. */
#include "view/cached_plot.h"

#include "figure/figure.h"
#include "support/buffer.h"
#include "trace/explanation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double ZOOM = 1.6;
static const double PAN = 0.2;
/* Relative to the coordinates: below this, rounding shows, and above it, nothing does. */
static const double SMALLEST_VIEW = 1e-10;
static const double LARGEST_VIEW = 1e30;

enum { ACROSS, UP };
enum { TALL = 28 };

typedef struct PictureState {
    CachedPlot picture;
    Figure figure;
    bool panned; /* away from the centre, which a zoom then leaves alone */
} PictureState;

static PictureState *state_of(Workbench *workbench)
{
    return workbench_state(workbench, &PICTURE_VIEW);
}

static void look_at(Workbench *workbench, Window window)
{
    PictureState *state = state_of(workbench);
    Vector middle = window_middle(window);
    double size = fmin(window_size(window).x, window_size(window).y);
    if (state->figure == FIGURE_PICTURE && size < LARGEST_VIEW &&
        size > SMALLEST_VIEW * fmax(SMALLEST_VIEW, hypot(middle.x, middle.y))) {
        workbench->camera.framed = true;
        /* The next key may come before the next drawing. */
        workbench->camera.window = state->picture.plot.window = window;
        workbench->epoch++;
    }
}

static void recentre(Workbench *workbench, int unused)
{
    (void)unused;
    const Plot *plot = &state_of(workbench)->picture.plot;
    look_at(workbench,
            window_around(plot_from_surface(plot, workbench->click), window_size(plot->window)));
    state_of(workbench)->panned = true;
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    PictureState *state = state_of(workbench);
    const Study *study = workbench->session->study;
    rect = rect_inset(rect, 1, 0);
    if (rect.height >= TALL) {
        Rect lines = cut_bottom(&rect, 3);
        cut_bottom(&rect, 1);
        char *summary = step_summary(study_now(study)->run, study_now(study)->cursor);
        grid_paragraph(grid, &lines, INK_PLAIN, summary);
        free(summary);
    }
    if (state->figure == FIGURE_PICTURE) {
        draw_cached_picture(&state->picture, workbench, grid, rect, LEGEND_BESIDE);
        workbench_on_click(workbench, state->picture.plot.area, recentre, 0);
    } else {
        figure_draw(study, state->figure, &workbench->camera, canvas_surface(grid), rect);
    }
}

/* Zooming in draws the view towards the centre, which is where the later steps happen. */
static void zoom(Workbench *workbench, int direction)
{
    const Plot *plot = &state_of(workbench)->picture.plot;
    Window window = window_scaled(plot->window, pow(ZOOM, -direction));
    for (int i = 0; i < plot->shapes.count && direction > 0; i++) {
        const Shape *shape = &plot->shapes.items[i];
        if (shape->pen.mark == MARK_DIAMOND && !state_of(workbench)->panned) {
            window = window_around(shape->path.items[0], window_size(window));
        }
    }
    look_at(workbench, window);
}

static void pan(Workbench *workbench, int key)
{
    if (state_of(workbench)->figure != FIGURE_PICTURE) {
        if (key == PRESS_LEFT || key == PRESS_RIGHT) {
            workbench_run(workbench, key == PRESS_LEFT ? "back" : "step");
        }
        return;
    }
    Window window = state_of(workbench)->picture.plot.window;
    Vector middle = window_point(window, 0.5 + PAN * ((key == PRESS_RIGHT) - (key == PRESS_LEFT)),
                                 0.5 + PAN * ((key == PRESS_UP) - (key == PRESS_DOWN)));
    look_at(workbench, window_around(middle, window_size(window)));
    state_of(workbench)->panned = true;
}

static void frame_anew(Workbench *workbench, int unused)
{
    (void)unused;
    state_of(workbench)->figure = FIGURE_PICTURE;
    state_of(workbench)->panned = false;
    workbench->camera.framed = false;
    workbench->epoch++;
}

static void next_figure(Workbench *workbench, int by)
{
    PictureState *state = state_of(workbench);
    state->figure = (Figure)(((int)state->figure + by + FIGURE_COMPARE) % FIGURE_COMPARE);
}

static void choose_variables(Workbench *workbench, int across, int up)
{
    workbench->camera.chosen = true;
    workbench->camera.variables[ACROSS] = across;
    workbench->camera.variables[UP] = up;
    frame_anew(workbench, 0);
}

static void next_variable(Workbench *workbench, int key)
{
    int count = slt_model_about(study_now(workbench->session->study)->model)->variable_count;
    int variables[2];
    picture_variables(workbench->session->study, &workbench->camera, variables);
    if (count <= 2) {
        workbench_say(workbench, false, "The picture shows all the variables already.");
        return;
    }
    int axis = key == 'x' || key == 'X' ? ACROSS : UP;
    do {
        variables[axis] = (variables[axis] + (key == 'x' || key == 'y' ? 1 : count - 1)) % count;
    } while (variables[ACROSS] == variables[UP]);
    choose_variables(workbench, variables[ACROSS], variables[UP]);
}

static void slice_along(Workbench *workbench, const char *names)
{
    const slt_model *model = study_now(workbench->session->study)->model;
    char *words = must_copy(names);
    char *rest = NULL;
    int found[2] = {-1, -1};
    for (int axis = ACROSS; axis <= UP; axis++) {
        const char *name = strtok_r(axis == ACROSS ? words : NULL, " ", &rest);
        found[axis] = name ? slt_model_find_variable(model, name) : -1;
    }
    free(words);
    if (found[ACROSS] < 0 || found[UP] < 0 || found[ACROSS] == found[UP]) {
        workbench_say(workbench, true,
                      "Name two of the model's variables, with a space between them.");
    } else {
        choose_variables(workbench, found[ACROSS], found[UP]);
    }
}

static const struct {
    Layer layer;
    const char *key_and_name;
} LAYERS[] = {
    {LAYER_HARD, "M hard limits"},   {LAYER_CONSTRAINTS, "B constraints"},
    {LAYER_FEASIBLE, "F feasible"},  {LAYER_OBJECTIVE, "L objective"},
    {LAYER_CUTS, "K cuts"},          {LAYER_POINTS, "O points"},
    {LAYER_PATH, "T centre's path"},
};

static void toggle_layer(Workbench *workbench, int layer)
{
    workbench->camera.hidden ^= (unsigned)layer;
    workbench->epoch++;
    Buffer list = {0};
    for (int i = 0; i < COUNT_OF(LAYERS); i++) {
        buffer_format(&list, "[%c] %-17s%s", workbench->camera.hidden & LAYERS[i].layer ? ' ' : 'x',
                      LAYERS[i].key_and_name, i == 2 || i == 5 ? "\n" : "");
    }
    workbench_say(workbench, false, list.bytes);
    free(list.bytes);
}

static void export_figure(Workbench *workbench, int unused)
{
    (void)unused;
    offer_export(workbench, state_of(workbench)->figure);
}

static void release(void *state)
{
    plot_free(&((PictureState *)state)->picture.plot);
}

static const Binding BINDINGS[] = {
    {'+', '=', "+/-", "zoom", "zoom in on the centre, or out; so does the wheel", zoom, 1, NULL},
    {'-', '_', .act = zoom, .value = -1},
    {PRESS_LEFT, 0, "Arrows", NULL, "pan; so does a click", pan, PRESS_LEFT, NULL},
    {PRESS_RIGHT, .act = pan, .value = PRESS_RIGHT},
    {PRESS_UP, .act = pan, .value = PRESS_UP},
    {PRESS_DOWN, .act = pan, .value = PRESS_DOWN},
    {'0', PRESS_ESCAPE, "0 Esc", NULL, "back to the automatic frame", .act = frame_anew},
    {'c', 0, "c C", "charts", "all the charts, then each at full size", next_figure, 1, NULL},
    {'C', .act = next_figure, .value = -1},
    {'l', 0, "l", "layers", "list the layers, with their keys", toggle_layer, 0, NULL},
    {'E', 0, "E", NULL, "export what is on show as SVG", .act = export_figure},
    {'M', 0, "M B F L", NULL, "hide or show M, the constraints, the feasible set, the objective",
     toggle_layer, LAYER_HARD, NULL},
    {'B', .act = toggle_layer, .value = LAYER_CONSTRAINTS},
    {'F', .act = toggle_layer, .value = LAYER_FEASIBLE},
    {'L', .act = toggle_layer, .value = LAYER_OBJECTIVE},
    {'K', 0, "K O T", NULL, "hide or show the cuts, the points, the centre's path", toggle_layer,
     LAYER_CUTS, NULL},
    {'O', .act = toggle_layer, .value = LAYER_POINTS},
    {'T', .act = toggle_layer, .value = LAYER_PATH},
    {'x', 0, "x X y Y", NULL, "slice along the next or previous variable; / takes two names",
     next_variable, 'x', NULL},
    {'X', .act = next_variable, .value = 'X'},
    {'y', .act = next_variable, .value = 'y'},
    {'Y', .act = next_variable, .value = 'Y'},
    {0},
};

const View PICTURE_VIEW = {
    .name = "Picture",
    .state_size = sizeof(PictureState),
    .has_timeline = true,
    .bindings = BINDINGS,
    .draw = draw,
    .wheel = zoom,
    .search_label = "slice along: ",
    .search = slice_along,
    .release = release,
};
