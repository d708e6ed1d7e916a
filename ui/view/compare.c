/* The Compare screen: the pinned run against the current one, and the sweep. */
#include "view/view.h"

#include "draw/widgets.h"
#include "figure/figure.h"
#include "trace/explanation.h"

#include <math.h>
#include <stdlib.h>

enum { RUN, METHOD, STEPS, VERDICT, OBJECTIVE, VIOLATION, CHANGE };

typedef struct CompareState {
    bool on_sweep;
    /* The state at the last drawing. The screen turns to whichever part has changed. */
    const slt_run *pinned_seen;
    const SweepPoint *sweep_seen;
} CompareState;

static void draw_run(Grid *grid, const Rect *cells, int row, void *context)
{
    const Study *study = context;
    const Version *version = row == 0 ? study_now(study) : &study->pinned;
    const slt_step *step = slt_run_record(version->run, version->cursor);
    const slt_point *centre = slt_run_point(version->run, step->next_centre);
    const slt_settings *settings = &slt_run_about(version->run)->settings;
    grid_text(grid, cells[RUN], ALIGN_LEFT, row == 0 ? INK_STRONG : INK_PINNED,
              row == 0 ? "now" : "pinned");
    Rect method = cells[METHOD];
    grid_print(grid, &method, INK_PLAIN, "%s, %s, %s", slt_method_name(settings->method),
               numeral(settings->penalty, 3).text, numeral(settings->margin, 3).text);
    draw_number(grid, cells[STEPS], INK_PLAIN, version->cursor);
    char *verdict = verdict_so_far(version->run, version->cursor);
    Rect words = cells[VERDICT];
    grid_print(grid, &words, step->status == SLT_LIMIT ? INK_PLAIN : status_ink(step->status),
               " %s", verdict);
    free(verdict);
    draw_number(grid, cells[OBJECTIVE], INK_PLAIN, centre ? centre->objective : NAN);
    draw_number(grid, cells[VIOLATION], INK_PLAIN, centre ? fmax(0, centre->phi) : NAN);
    words = cells[CHANGE];
    grid_print(grid, &words, INK_FAINT, " %s", version->edit ? version->edit : "");
}

static void draw_runs(const Study *study, Grid *grid, Rect *rect)
{
    Table table = {
        .columns =
            {
                [RUN] = {"run", 6, .align = ALIGN_LEFT},
                [METHOD] = {"method, N, ε as set", 19, .align = ALIGN_LEFT, .widest = 22,
                            .drop_order = 2},
                [STEPS] = {"steps", 5, .align = ALIGN_RIGHT},
                [VERDICT] = {" verdict", 20, .align = ALIGN_LEFT},
                [OBJECTIVE] = {"objective", 10, .align = ALIGN_RIGHT, .widest = 12,
                               .drop_order = 1},
                [VIOLATION] = {"violation", 10, .align = ALIGN_RIGHT, .widest = 12,
                               .drop_order = 3},
                [CHANGE] = {" last change", 20, .align = ALIGN_LEFT, .widest = 80, .drop_order = 4},
            },
        .row_count = 2,
        .unselected = true,
        .draw_row = draw_run,
        .context = (void *)study,
    };
    draw_table(grid, cut_top(rect, 3), &table, &(Scroll){0});
}

static void draw_sweep_summary(const Sweep *sweep, Grid *grid, Rect line)
{
    grid_print(grid, &line, INK_STRONG, " Sweep of %s", sweep->parameter);
    grid_print(grid, &line, INK_PLAIN, " over %d values", sweep->points.count);
    bool alike = sweep->points.count > 0;
    for (int i = 1; i < sweep->points.count; i++) {
        alike &= sweep->points.items[i].status == sweep->points.items[0].status;
    }
    if (alike) {
        slt_status status = sweep->points.items[0].status;
        grid_print(grid, &line, status_ink(status), ": %s at each", slt_status_name(status));
    }
    if (!isnan(sweep->boundary)) {
        grid_print(grid, &line, INK_WARNING, ": feasibility ends at %s",
                   numeral(sweep->boundary, 7).text);
    }
    if (!isnan(sweep->other_boundary)) {
        grid_print(grid, &line, INK_WARNING, " and %s", numeral(sweep->other_boundary, 7).text);
    }
    if (sweep->stale) {
        grid_print(grid, &line, INK_PLAIN, " (outdated)");
    }
}

static bool shows_sweep(Workbench *workbench)
{
    const CompareState *state = workbench_state(workbench, &COMPARE_VIEW);
    const Study *study = workbench->session->study;
    return study->sweep.parameter && (state->on_sweep || !study->pinned.run);
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    CompareState *state = workbench_state(workbench, &COMPARE_VIEW);
    const Study *study = workbench->session->study;
    if (study->sweep.points.items != state->sweep_seen || study->pinned.run != state->pinned_seen) {
        state->on_sweep = study->sweep.points.items != state->sweep_seen;
    }
    state->sweep_seen = study->sweep.points.items;
    state->pinned_seen = study->pinned.run;

    if (shows_sweep(workbench)) {
        draw_sweep_summary(&study->sweep, grid, cut_top(&rect, 1));
        figure_draw(study, FIGURE_SWEEP, &workbench->camera, canvas_surface(grid),
                    rect_inset(rect, 1, 0));
    } else if (study->pinned.run) {
        draw_runs(study, grid, &rect);
        figure_draw(study, FIGURE_COMPARE, &workbench->camera, canvas_surface(grid),
                    rect_inset(rect, 1, 0));
    } else {
        draw_notice(grid, rect,
                    "Nothing to compare yet.\n\n"
                    "Press P to pin this run. Then change N, ε, the start, the method or the "
                    "model, and run again: both runs show here.\n\n"
                    "Press s to sweep a parameter over a range, and see where feasibility ends.");
    }
}

static void sweep(Workbench *workbench, int unused)
{
    (void)unused;
    workbench_say(workbench, false,
                  "sweep NAME FROM TO, where NAME is a parameter or a constraint");
    workbench_prompt(workbench, "sweep ");
}

static void export_figure(Workbench *workbench, int unused)
{
    (void)unused;
    offer_export(workbench, shows_sweep(workbench) ? FIGURE_SWEEP : FIGURE_COMPARE);
}

static void switch_figure(Workbench *workbench, int unused)
{
    (void)unused;
    ((CompareState *)workbench_state(workbench, &COMPARE_VIEW))->on_sweep ^= true;
}

static const Binding BINDINGS[] = {
    {'P', 0, "P", "pin", .command = "pin"},
    {'s', 0, "s", "sweep", "sweep a parameter", .act = sweep},
    {'v', 0, "v", "switch", "switch between the pinned run and the sweep", .act = switch_figure},
    {'E', 0, "E", NULL, "export what is on show as SVG", .act = export_figure},
    {0},
};

const View COMPARE_VIEW = {
    .name = "Compare",
    .state_size = sizeof(CompareState),
    .has_timeline = true,
    .bindings = BINDINGS,
    .draw = draw,
};
