#include "figure/compared.h"

#include "figure/charts.h"

#include <math.h>
#include <stdlib.h>

Pen compared_pen(int place)
{
    static const Pen PENS[MOST_COMPARED] = {
        {INK_PINNED, STROKE_DASHED, MARK_RING},
        {INK_PENALTY, STROKE_SOLID, MARK_CROSS},
        {INK_BAD, STROKE_DASHED, MARK_TRIANGLE},
        {INK_MARGIN, STROKE_SOLID, MARK_DISC},
    };
    return PENS[place];
}

/* The objective's gap, unless no run has one, or the model is infeasible. */
static Quantity telling_gap(const Comparison *comparison)
{
    for (int i = 0; i < comparison->count; i++) {
        const slt_run *run = comparison->runs[i].version->run;
        const slt_step *last = slt_run_record(run, slt_run_about(run)->step_count);
        if (last->status != SLT_INFEASIBLE &&
            isfinite(quantity_at(run, last->k, QUANTITY_OBJECTIVE_GAP))) {
            return QUANTITY_OBJECTIVE_GAP;
        }
    }
    return QUANTITY_VIOLATION_GAP;
}

/* Cuts the legend off the bottom: on one line if it fits, or else two to a line. */
static void draw_legend(const Comparison *comparison, Surface surface, Rect *bounds)
{
    enum { KEY_AND_GAP = 8 };
    int total = 0;
    for (int i = 0; i < comparison->count; i++) {
        total += KEY_AND_GAP + text_width(comparison->runs[i].name);
    }
    int lines = total <= bounds->width ? 1 : (comparison->count + 1) / 2;
    Rect legend = cut_bottom(bounds, lines);
    cut_left(&legend, lines == 1 ? larger(0, bounds->width - total) / 2 : 0);
    for (int i = 0; i < comparison->count; i++) {
        const char *name = comparison->runs[i].name;
        Rect place = total <= bounds->width ? cut_left(&legend, KEY_AND_GAP + text_width(name))
                                            : rect_tile(legend, i, 2 * lines, 2);
        draw_legend_entry(surface, &place, compared_pen(i), name);
    }
}

static void draw_title(const Study *study, Surface surface, Rect *bounds)
{
    Rect line = cut_top(bounds, 2);
    surface.text(surface.target, (Vector){line.x + line.width / 2.0, line.y + 0.5}, line.width,
                 ALIGN_CENTRE, INK_STRONG, study->title);
}

void draw_comparison(const Study *study, Figure figure, const Camera *camera, Surface surface,
                     Rect bounds)
{
    static const Quantity CHARTED[] = {QUANTITY_PENALTY, QUANTITY_MARGIN, QUANTITY_OBJECTIVE_GAP,
                                       QUANTITY_VIOLATION_GAP};
    Comparison comparison = study_comparison(study);
    if (surface.continuous) {
        draw_title(study, surface, &bounds);
        draw_legend(&comparison, surface, &bounds);
    }
    if (figure == FIGURE_COMPARE_CHARTS) {
        for (int i = 0; i < COUNT_OF(CHARTED); i++) {
            Rect tile = chart_tile(bounds, i, COUNT_OF(CHARTED), surface);
            plot_draw_and_free(comparison_chart(&comparison, CHARTED[i], false, tile), surface);
        }
        return;
    }
    Camera paths = *camera;
    paths.comparing = true;
    paths.hidden |= LAYER_CUTS | LAYER_POINTS | LAYER_PATH;
    /* On cells, shading is dots too, and the paths would be lost in it. */
    paths.hidden |= surface.continuous ? 0 : LAYER_FEASIBLE;
    plot_draw_and_free(
        picture_plot(study, &paths, chart_tile(bounds, 0, 2, surface), LEGEND_HIDDEN), surface);
    plot_draw_and_free(comparison_chart(&comparison, telling_gap(&comparison),
                                        figure == FIGURE_COMPARE_EVALUATIONS,
                                        chart_tile(bounds, 1, 2, surface)),
                       surface);
}
