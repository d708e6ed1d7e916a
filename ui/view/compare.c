/* The Compare screen: the pinned runs against the current one, and the sweep. */
#include "view/view.h"

#include "draw/widgets.h"
#include "figure/charts.h"
#include "figure/compared.h"
#include "trace/explanation.h"

#include <math.h>
#include <stdlib.h>

enum { RUN, STEPS, EVALUATIONS, VERDICT, OBJECTIVE, PENALTY, MARGIN, VIOLATION };

typedef struct CompareState {
    bool on_sweep, by_evaluations, on_charts;
    /* The state at the last drawing. The screen turns to whichever part has changed. */
    const slt_run *pinned_seen;
    const SweepPoint *sweep_seen;
} CompareState;

static CompareState *state_of(Workbench *workbench)
{
    return workbench_state(workbench, &COMPARE_VIEW);
}

static void draw_run(Grid *grid, const Rect *cells, int row, void *context)
{
    const ComparedRun *compared = &((const Comparison *)context)->runs[row];
    const Version *version = compared->version;
    const slt_step *step = slt_run_record(version->run, version->cursor);
    const slt_point *centre = slt_run_point(version->run, step->next_centre);
    Rect name = cells[RUN];
    draw_legend_entry(canvas_surface(grid), &name, compared_pen(row), compared->name);
    grid_print(grid, &name, INK_FAINT, "%s", compared->current ? " (now)" : "");
    draw_number(grid, cells[STEPS], INK_PLAIN, version->cursor);
    draw_number(grid, cells[EVALUATIONS], INK_PLAIN, step->evaluations);
    char *verdict = verdict_so_far(version->run, version->cursor);
    Rect words = cells[VERDICT];
    grid_print(grid, &words, step->status == SLT_LIMIT ? INK_PLAIN : status_ink(step->status),
               " %s", verdict);
    free(verdict);
    /* The best feasible value, since a textbook method's newest point may be outside. */
    double best = slt_model_about(version->model)->sense == SLT_MAXIMIZE ? step->objective_low
                                                                         : step->objective_high;
    draw_number(grid, cells[OBJECTIVE], INK_PLAIN,
                isfinite(best) ? best
                : centre       ? centre->objective
                               : NAN);
    draw_rounded(grid, cells[PENALTY], INK_PLAIN,
                 quantity_at(version->run, step->k, QUANTITY_PENALTY), 3);
    draw_rounded(grid, cells[MARGIN], INK_PLAIN,
                 quantity_at(version->run, step->k, QUANTITY_MARGIN), 2);
    draw_number(grid, cells[VIOLATION], INK_PLAIN, centre ? fmax(0, centre->phi) : NAN);
}

static void draw_runs(const Study *study, Grid *grid, Rect *rect)
{
    Comparison comparison = study_comparison(study);
    Table table = {
        .columns =
            {
                [RUN] = {"run", 21, .align = ALIGN_LEFT, .widest = 50},
                [STEPS] = {"steps", 5, .align = ALIGN_RIGHT},
                [EVALUATIONS] = {"evals", 5, .align = ALIGN_RIGHT, .drop_order = 2},
                [VERDICT] = {" verdict", 19, .align = ALIGN_LEFT, .widest = 22},
                [OBJECTIVE] = {"objective", 9, .align = ALIGN_RIGHT, .widest = 12, .drop_order = 1},
                [PENALTY] = {"N", 6, .align = ALIGN_RIGHT, .widest = 8, .drop_order = 4},
                [MARGIN] = {"ε", 7, .align = ALIGN_RIGHT, .widest = 8, .drop_order = 3},
                [VIOLATION] = {"violation", 10, .align = ALIGN_RIGHT, .widest = 12,
                               .drop_order = 5},
            },
        .row_count = comparison.count,
        .unselected = true,
        .draw_row = draw_run,
        .context = &comparison,
    };
    draw_table(grid, cut_top(rect, 1 + comparison.count), &table, &(Scroll){0});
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

static Figure figure_on_show(Workbench *workbench)
{
    const CompareState *state = state_of(workbench);
    const Study *study = workbench->session->study;
    if (study->sweep.parameter && (state->on_sweep || study->pins.count == 0)) {
        return FIGURE_SWEEP;
    }
    return state->on_charts        ? FIGURE_COMPARE_CHARTS
           : state->by_evaluations ? FIGURE_COMPARE_EVALUATIONS
                                   : FIGURE_COMPARE;
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    CompareState *state = state_of(workbench);
    const Study *study = workbench->session->study;
    const slt_run *newest =
        study->pins.count > 0 ? study->pins.items[study->pins.count - 1].run : NULL;
    if (study->sweep.points.items != state->sweep_seen || newest != state->pinned_seen) {
        state->on_sweep = study->sweep.points.items != state->sweep_seen;
    }
    state->sweep_seen = study->sweep.points.items;
    state->pinned_seen = newest;

    if (figure_on_show(workbench) == FIGURE_SWEEP) {
        draw_sweep_summary(&study->sweep, grid, cut_top(&rect, 1));
        figure_draw(study, FIGURE_SWEEP, &workbench->camera, canvas_surface(grid),
                    rect_inset(rect, 1, 0));
    } else if (newest) {
        draw_runs(study, grid, &rect);
        figure_draw(study, figure_on_show(workbench), &workbench->camera, canvas_surface(grid),
                    rect_inset(rect, 1, 0));
    } else {
        draw_notice(grid, rect,
                    "Nothing to compare yet.\n\n"
                    "Press m to run several methods on this model.\n\n"
                    "Or press P to pin this run. Then change N, ε, the start, the method or the "
                    "model, and run again. Up to four runs show here.\n\n"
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
    offer_export(workbench, figure_on_show(workbench));
}

static void switch_figure(Workbench *workbench, int key)
{
    CompareState *state = state_of(workbench);
    state->on_sweep = key == 'v' && !state->on_sweep;
    state->by_evaluations ^= key == 'x';
    state->on_charts = key == 'c' ? !state->on_charts : key == 'v' && state->on_charts;
}

static void compare_methods(Workbench *workbench, int unused)
{
    (void)unused;
    workbench_say(workbench, false,
                  "Name up to four of classic, adaptive, kelley, level, subgradient, "
                  "quadratic-penalty and barrier");
    workbench_prompt(workbench, "compare ");
}

static const Binding BINDINGS[] = {
    {'P', 0, "P", "pin", .command = "pin"},
    {'m', 0, "m", "methods", "run up to four methods, and compare them", .act = compare_methods},
    {'x', 0, "x", "axis", "gaps against steps, or against evaluations", switch_figure, 'x', NULL},
    {'c', 0, "c", "charts", "N, ε and both gaps, in place of the paths", switch_figure, 'c', NULL},
    {'s', 0, "s", "sweep", "sweep a parameter", .act = sweep},
    {'v', 0, "v", NULL, "switch between the runs and the sweep", switch_figure, 'v', NULL},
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
