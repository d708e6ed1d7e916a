/* The Run screen: X growing, N and ε, the bounds closing in, and why the step did what it did. */
#include "view/activity.h"
#include "view/cached_plot.h"

#include "draw/widgets.h"
#include "figure/charts.h"
#include "trace/explanation.h"
#include "trace/methods.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SHOWN_VARIABLES = 3, WIDE = 120, TALL = 34, NARROW = 70 };
enum {
    NUMBER,
    ORIGIN,
    FIRST_VARIABLE,
    F = FIRST_VARIABLE + SHOWN_VARIABLES,
    PHI,
    PENALISED,
    WORST
};

typedef struct RunState {
    CachedPlot picture;
    ActivityTable activities;
    unsigned activities_epoch;
    Scroll scroll;
    unsigned epoch;
    int followed; /* the row that the list follows until the user picks another */
} RunState;

static RunState *state_of(Workbench *workbench)
{
    return workbench_state(workbench, &RUN_VIEW);
}

static void draw_point(Grid *grid, const Rect *cells, int row, void *context)
{
    const Study *study = context;
    const Version *now = study_now(study);
    const slt_model_info *about = slt_model_about(now->model);
    const slt_step *step = study_step(study);
    const slt_point *point = slt_run_point(now->run, row);
    Pen pen = point_pen(now->run, step, row);
    Ink ink = pen.mark == MARK_DIAMOND ? pen.ink : point->repeat_of >= 0 ? INK_FAINT : INK_PLAIN;

    Rect number = cells[NUMBER];
    grid_fill(grid, cut_left(&number, pen.mark != MARK_DOT), pen.ink, mark_glyph(pen.mark));
    grid_print_right(grid, &number, ink, "%d", row + 1);
    grid_text(grid, cells[ORIGIN], ALIGN_LEFT, ink, point_origin(now->run, point));
    for (int i = 0; i < smaller(about->variable_count, SHOWN_VARIABLES); i++) {
        draw_number(grid, cells[FIRST_VARIABLE + i], ink, point->x[i]);
    }
    double f = about->sense == SLT_MAXIMIZE ? -point->objective : point->objective;
    draw_number(grid, cells[F], ink, point->objective);
    if (!(point->phi == -INFINITY)) {
        draw_number(grid, cells[PHI], ink == INK_PLAIN && point->phi <= 0 ? INK_GOOD : ink,
                    point->phi);
        f += step->next_penalty * fmax(-step->next_margin, point->phi);
    }
    draw_number(grid, cells[PENALISED], ink, f);

    Rect note = cells[WORST];
    cut_left(&note, 1);
    if (point->repeat_of >= 0) {
        grid_print(grid, &note, INK_FAINT, "repeats %d", point->repeat_of + 1);
    } else if (point->worst.index >= 0) {
        grid_print(grid, &note, INK_FAINT, "%s",
                   point->worst.kind == SLT_BOUND
                       ? slt_model_variable(now->model, point->worst.index)->name
                       : slt_model_constraint(now->model, point->worst.index)->name);
    }
}

static void draw_points(Workbench *workbench, Grid *grid, Rect rect)
{
    RunState *state = state_of(workbench);
    const Study *study = workbench->session->study;
    const slt_model *model = study_now(study)->model;
    const slt_step *step = study_step(study);
    if (state->epoch != workbench->epoch) {
        state->epoch = workbench->epoch;
        state->scroll.selected = state->followed = larger(0, step->point_count - 1);
    }
    bool picked = state->scroll.selected != state->followed;
    state->followed = picked ? -1 : state->followed;
    workbench->chosen_point = picked ? state->scroll.selected : -1;

    bool has_centre = method_has_rules(method_after(study_now(study)->run, step->k));
    char *title = step->point_count == 0 ? must_copy("X is empty")
                  : !has_centre
                      ? must_copy("X, the points so far")
                      : must_format("X, with point %d as the centre", step->next_centre + 1);
    Table table = {
        .columns =
            {
                [NUMBER] = {"i", 1 + text_width(count_numeral(step->point_count).text),
                            .align = ALIGN_RIGHT},
                [ORIGIN] = {"from", 8, .align = ALIGN_LEFT},
                [F] = {slt_model_about(model)->sense == SLT_MAXIMIZE ? "obj." : "f", 8,
                       .align = ALIGN_RIGHT, .widest = 10},
                [PHI] = {"φ", 8, .align = ALIGN_RIGHT, .widest = 10},
                [PENALISED] = {has_centre ? "F" : NULL, 8, .align = ALIGN_RIGHT, .widest = 10,
                               .drop_order = 1},
                [WORST] = {" φ set by", 12, .align = ALIGN_LEFT, .widest = 30, .drop_order = 3},
            },
        .row_count = step->point_count,
        .unselected = !picked,
        .draw_row = draw_point,
        .context = (void *)study,
    };
    int variable_count = slt_model_about(model)->variable_count;
    for (int i = 0; i < variable_count && variable_count <= SHOWN_VARIABLES; i++) {
        table.columns[FIRST_VARIABLE + i] =
            (Column){slt_model_variable(model, i)->name, 8, .align = ALIGN_RIGHT, .widest = 10,
                     .drop_order = 2};
    }
    workbench_rows(workbench,
                   draw_table(grid, draw_box(grid, rect, title), &table, &state->scroll));
    free(title);
}

static void draw_thumbnail(Workbench *workbench, Grid *grid, Rect rect)
{
    const slt_model *model = study_now(workbench->session->study)->model;
    int variables[2];
    picture_variables(workbench->session->study, &workbench->camera, variables);
    const slt_variable *across = slt_model_variable(model, variables[0]);
    const slt_variable *up = slt_model_variable(model, variables[1]);
    char *title = !across ? NULL
                          : must_format("%s%s against %s",
                                        slt_model_about(model)->variable_count > 2 ? "slice: " : "",
                                        up ? up->name : "f and φ", across->name);
    draw_cached_picture(&state_of(workbench)->picture, workbench, grid, draw_box(grid, rect, title),
                        LEGEND_NONE);
    workbench_on_click(workbench, rect, workbench_key, '1' + SCREEN_PICTURE);
    free(title);
}

static void draw_tight_row(Grid *grid, const Rect *cells, int row, void *context)
{
    const ActivityTable *activities = context;
    const Activity *activity = &activities->rows.items[row];
    grid_text(grid, cells[0], ALIGN_LEFT, INK_PLAIN, activity->name);
    if (activity->violated) {
        draw_number(grid, cells[1], INK_BAD, -activity->slack);
        draw_bar(grid, cells[2], INK_BAD, -activity->slack / activities->largest);
    } else if (isfinite(activity->slack)) {
        draw_number(grid, cells[1], INK_GOOD, -fmax(0, activity->slack));
    }
}

/* With many variables a slice says little, and the constraints that bind say more. */
static void draw_tightest(Workbench *workbench, Grid *grid, Rect rect, const slt_point *centre)
{
    RunState *state = state_of(workbench);
    if (state->activities_epoch != workbench->epoch) {
        free(state->activities.rows.items);
        state->activities = activity_table_new(workbench->session->study, centre->x, NULL,
                                               &(ActivityQuery){.order = BY_SLACK});
        state->activities_epoch = workbench->epoch;
    }
    char *title = must_format("%s of %s violated", count_numeral(state->activities.violated).text,
                              count_numeral(state->activities.count).text);
    Rect inside = draw_box(grid, rect, title);
    Table table = {
        .columns = {{"at the centre", 17, .align = ALIGN_LEFT, .widest = 34},
                    {"violation", 9, .align = ALIGN_RIGHT},
                    {"", 3, .align = ALIGN_LEFT, .widest = 30}},
        .row_count = smaller(state->activities.count, inside.height - 1),
        .unselected = true,
        .draw_row = draw_tight_row,
        .context = &state->activities,
    };
    draw_table(grid, inside, &table, &(Scroll){0});
    workbench_on_click(workbench, rect, workbench_key, '1' + SCREEN_CONSTRAINTS);
    free(title);
}

static void draw_overview(Workbench *workbench, Grid *grid, Rect rect)
{
    const Version *now = study_now(workbench->session->study);
    const slt_model_info *about = slt_model_about(now->model);
    const slt_point *centre =
        slt_run_point(now->run, study_step(workbench->session->study)->next_centre);
    if (centre && about->variable_count > SHOWN_VARIABLES && about->constraint_count > 0 &&
        !workbench->camera.chosen) {
        draw_tightest(workbench, grid, rect, centre);
    } else {
        draw_thumbnail(workbench, grid, rect);
    }
}

static void draw_history(Grid *grid, Rect line, int most, const Version *now, Quantity quantity)
{
    double *values = ALLOCATE(double, now->cursor + 1);
    for (int k = 0; k <= now->cursor; k++) {
        values[k] = quantity_at(now->run, k, quantity);
    }
    Rect place = cut_left(&line, smaller(most, now->cursor + 1));
    draw_sparkline(grid, place, quantity_ink(quantity), values, now->cursor + 1);
    free(values);
}

static void draw_bounds(Grid *grid, Rect *line, double low, double high)
{
    enum { FEWEST_DIGITS = 4, MOST_DIGITS = 7 };
    double shared = log10(fmax(fabs(low), fabs(high)) / (high - low));
    int digits = (int)fmin(MOST_DIGITS, fmax(FEWEST_DIGITS, shared + 2));
    if (!isfinite(low) && !isfinite(high)) {
        grid_print(grid, line, INK_FAINT, "no bounds yet");
    } else if (!isfinite(low) || !isfinite(high)) {
        grid_print(grid, line, INK_FAINT, "at %s ", isfinite(low) ? "least" : "most");
        grid_print(grid, line, INK_STRONG, "%s", numeral(isfinite(low) ? low : high, 6).text);
    } else if (high <= low || strcmp(numeral(low, digits).text, numeral(high, digits).text) == 0) {
        grid_print(grid, line, INK_STRONG, "%s", numeral(high, MOST_DIGITS).text);
    } else {
        grid_print(grid, line, INK_STRONG, "%s", numeral(low, digits).text);
        grid_print(grid, line, INK_FAINT, " to ");
        grid_print(grid, line, INK_STRONG, "%s", numeral(high, digits).text);
    }
}

/* One of N and ε, and beside it one pair of bounds with the history of their gap. */
static void draw_gauge(Grid *grid, Rect line, const Study *study, bool first)
{
    enum { VALUE_COLUMNS = 14, BOUNDS_COLUMNS = 40, LONGEST_HISTORY = 24 };
    const Version *now = study_now(study);
    const slt_step *step = study_step(study);
    Quantity quantity = first ? QUANTITY_PENALTY : QUANTITY_MARGIN;
    int history = clamp((line.width - VALUE_COLUMNS - BOUNDS_COLUMNS - 4) / 2, 0, LONGEST_HISTORY);

    Rect left = cut_left(&line, VALUE_COLUMNS + history + 2);
    Rect value = cut_left(&left, VALUE_COLUMNS);
    if (!isnan(quantity_at(now->run, now->cursor, quantity))) {
        grid_print(grid, &value, quantity_ink(quantity), "%s = ", first ? "N" : "ε");
        grid_print(grid, &value, INK_STRONG, "%s",
                   numeral(quantity_at(now->run, now->cursor, quantity), 3).text);
        draw_history(grid, left, history, now, quantity);
    }

    Rect bounds = line;
    grid_print(grid, &bounds, INK_PLAIN, "%-17s", first ? "objective" : "least violation");
    draw_bounds(grid, &bounds, first ? step->objective_low : step->violation_low,
                first ? step->objective_high : step->violation_high);
    /* Long bounds take their room from the history. */
    cut_left(&line, larger(BOUNDS_COLUMNS, bounds.x - line.x + 1));
    Quantity gap = first ? QUANTITY_OBJECTIVE_GAP : QUANTITY_VIOLATION_GAP;
    if (history > 0 && isfinite(quantity_at(now->run, now->cursor, gap))) {
        grid_print(grid, &line, INK_FAINT, "gap ");
        draw_history(grid, line, smaller(history, line.width), now, gap);
    }
}

static void draw_charts(Grid *grid, Rect rect, const Study *study)
{
    int count = rect.width >= WIDE ? 4 : 2;
    for (int i = 0; i < count; i++) {
        Rect tile = rect_inset(rect_tile(rect, i, count, count), 1, 0);
        Plot plot =
            chart_plot(study_now(study), charted_quantity(study_now(study), i, count), tile);
        plot_draw_and_free(plot, canvas_surface(grid));
    }
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    enum { LEAST_PANELS = 9 };
    const Study *study = workbench->session->study;
    bool tall = rect.height >= TALL;
    /* A lesson explains the step itself, and needs the room. */
    int summary_lines = rect.width >= WIDE ? 2 : rect.width >= NARROW ? 3 : 4;
    if (rect.height - summary_lines - 2 >=
        (workbench->lesson ? 2 * LEAST_PANELS : LEAST_PANELS / 2)) {
        Rect lines = rect_inset(cut_bottom(&rect, summary_lines), 1, 0);
        char *summary = step_summary(study_now(study)->run, study_now(study)->cursor);
        grid_paragraph(grid, &lines, INK_PLAIN, summary);
        free(summary);
    }
    cut_bottom(&rect, tall);
    draw_gauge(grid, rect_inset(cut_bottom(&rect, 1), 1, 0), study, false);
    draw_gauge(grid, rect_inset(cut_bottom(&rect, 1), 1, 0), study, true);
    if (tall) {
        cut_bottom(&rect, 1);
        draw_charts(grid, cut_bottom(&rect, rect.height / 4), study);
    }
    if (rect.width >= NARROW) {
        draw_overview(workbench, grid, cut_left(&rect, rect.width / 2 - 2));
    }
    draw_points(workbench, grid, rect);
}

static Scroll *scroll(Workbench *workbench)
{
    return &state_of(workbench)->scroll;
}

static void inspect(Workbench *workbench, int unused)
{
    (void)unused;
    workbench->chosen_point = state_of(workbench)->scroll.selected;
    workbench_key(workbench, '1' + SCREEN_CONSTRAINTS);
}

static void release(void *state)
{
    RunState *run = state;
    plot_free(&run->picture.plot);
    free(run->activities.rows.items);
}

static const Binding BINDINGS[] = {
    {PRESS_ENTER, 0, "Enter", NULL, "the constraints at the selected point", .act = inspect},
    {0},
};

const View RUN_VIEW = {
    .name = "Run",
    .state_size = sizeof(RunState),
    .has_timeline = true,
    .bindings = BINDINGS,
    .draw = draw,
    .scroll = scroll,
    .release = release,
};
