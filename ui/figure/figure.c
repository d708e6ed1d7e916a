#include "figure/figure.h"

#include "figure/charts.h"
#include "figure/compared.h"

#include <stdlib.h>
#include <string.h>

const char *const FIGURE_NAMES[FIGURE_COUNT + 1] = {
    [FIGURE_PICTURE] = "picture",
    [FIGURE_CHARTS] = "charts",
    [FIGURE_PENALTY] = "penalty",
    [FIGURE_MARGIN] = "margin",
    [FIGURE_PHI] = "phi",
    [FIGURE_OBJECTIVE_GAP] = "objective-gap",
    [FIGURE_VIOLATION_GAP] = "violation-gap",
    [FIGURE_COMPARE] = "compare",
    [FIGURE_COMPARE_EVALUATIONS] = "compare-evaluations",
    [FIGURE_COMPARE_CHARTS] = "compare-charts",
    [FIGURE_SWEEP] = "sweep",
};

/* In cells, which make a slide of 16 by 9. */
static const Rect SLIDE = {0, 0, 96, 27};

static void draw_charts(const Study *study, Surface surface, Rect bounds)
{
    enum { LEAST_HEIGHT = 6 };
    int count = clamp(bounds.height / LEAST_HEIGHT * 2, 2, QUANTITY_COUNT);
    for (int i = 0; i < count; i++) {
        Rect tile = chart_tile(bounds, i, count, surface);
        Quantity quantity = charted_quantity(study_now(study), i, count);
        plot_draw_and_free(chart_plot(study_now(study), quantity, tile), surface);
    }
}

void figure_draw(const Study *study, Figure figure, const Camera *camera, Surface surface,
                 Rect bounds)
{
    switch (figure) {
    case FIGURE_PICTURE:
        plot_draw_and_free(picture_plot(study, camera, bounds, LEGEND_BESIDE), surface);
        break;
    case FIGURE_CHARTS:
        draw_charts(study, surface, bounds);
        break;
    case FIGURE_COMPARE:
    case FIGURE_COMPARE_EVALUATIONS:
    case FIGURE_COMPARE_CHARTS:
        draw_comparison(study, figure, camera, surface, bounds);
        break;
    case FIGURE_SWEEP: {
        Rect upper = rect_tile(bounds, 0, 2, 1);
        cut_bottom(&upper, surface.continuous);
        plot_draw_and_free(sweep_plot(&study->sweep, true, upper), surface);
        plot_draw_and_free(sweep_plot(&study->sweep, false, rect_tile(bounds, 1, 2, 1)), surface);
        break;
    }
    default:
        plot_draw_and_free(
            chart_plot(study_now(study), (Quantity)(figure - FIGURE_PENALTY), bounds), surface);
    }
}

char *figure_svg_through(const Study *study, const char *name, const Camera *camera)
{
    Figure figure = FIGURE_PICTURE;
    while (figure < FIGURE_COUNT && strcmp(FIGURE_NAMES[figure], name) != 0) {
        figure++;
    }
    if (figure == FIGURE_COUNT ||
        (figure >= FIGURE_COMPARE && figure <= FIGURE_COMPARE_CHARTS && study->pins.count == 0) ||
        (figure == FIGURE_SWEEP && !study->sweep.parameter)) {
        return NULL;
    }
    char *title = must_format("%s: %s at k = %d", study->title, name, study_now(study)->cursor);
    Svg *svg = svg_begin(SLIDE, title);
    free(title);

    figure_draw(study, figure, camera, svg_surface(svg), rect_inset(SLIDE, 2, 1));
    return svg_finish(svg);
}

char *figure_svg(const Study *study, const char *name)
{
    return figure_svg_through(study, name, &(Camera){0});
}
