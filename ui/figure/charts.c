#include "figure/charts.h"

#include "figure/compared.h"
#include "trace/methods.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_STEPS_ACROSS = 8 };

static const struct {
    const char *name, *absence;
    Ink ink;
} QUANTITIES[QUANTITY_COUNT] = {
    [QUANTITY_PENALTY] = {"penalty N", "no penalty", INK_PENALTY},
    [QUANTITY_MARGIN] = {"margin ε", "no margin", INK_MARGIN},
    [QUANTITY_PHI] = {"φ", "no soft constraints", INK_CENTRE},
    [QUANTITY_OBJECTIVE_GAP] = {"objective gap", "needs both bounds", INK_CONSTRAINT},
    [QUANTITY_VIOLATION_GAP] = {"violation gap", "needs both bounds", INK_BAD},
};

Ink quantity_ink(Quantity quantity)
{
    return QUANTITIES[quantity].ink;
}

static double gap(double low, double high)
{
    /* A bound's allowance for underflow would stretch the log scale over 300 decades. */
    static const double NO_GAP = 1e-100;
    return !isfinite(high - low) ? NAN : high - low > NO_GAP ? high - low : 0;
}

double quantity_at(const slt_run *run, int k, Quantity quantity)
{
    const slt_step *step = slt_run_record(run, k);
    const slt_point *point = slt_run_point(run, k > 0 ? step->point : 0);
    switch (quantity) {
    case QUANTITY_PENALTY:
        return method_has_penalty(method_after(run, k)) ? step->next_penalty : NAN;
    case QUANTITY_MARGIN:
        return method_has_rules(method_after(run, k)) ? step->next_margin : NAN;
    case QUANTITY_PHI:
        return point ? point->phi : NAN;
    case QUANTITY_OBJECTIVE_GAP:
        return gap(step->objective_low, step->objective_high);
    default:
        return gap(step->violation_low, step->violation_high);
    }
}

static int last_step(const Version *version)
{
    return slt_run_about(version->run)->step_count;
}

static bool has_values(const Version *version, Quantity quantity)
{
    for (int k = 0; k <= last_step(version); k++) {
        if (isfinite(quantity_at(version->run, k, quantity))) {
            return true;
        }
    }
    return false;
}

Rect chart_tile(Rect bounds, int tile, int count, Surface surface)
{
    Rect place = rect_tile(bounds, tile, count, 2);
    cut_right(&place, tile % 2 == 0 && tile + 1 < count ? 2 : 0);
    /* In an SVG the ticks' labels hang below their line, where the next title would be. */
    cut_bottom(&place, surface.continuous && count > 2);
    return place;
}

Quantity charted_quantity(const Version *now, int tile, int count)
{
    static const Quantity ORDER[QUANTITY_COUNT] = {QUANTITY_PENALTY, QUANTITY_MARGIN,
                                                   QUANTITY_OBJECTIVE_GAP, QUANTITY_VIOLATION_GAP,
                                                   QUANTITY_PHI};
    static const Quantity WITHOUT_RULES[QUANTITY_COUNT] = {QUANTITY_OBJECTIVE_GAP, QUANTITY_PHI,
                                                           QUANTITY_VIOLATION_GAP, QUANTITY_PENALTY,
                                                           QUANTITY_MARGIN};
    if (!method_has_rules(slt_run_about(now->run)->settings.method)) {
        return WITHOUT_RULES[tile];
    }
    Quantity quantity = ORDER[tile];
    bool gives_way = quantity == QUANTITY_OBJECTIVE_GAP && count < QUANTITY_COUNT &&
                     !has_values(now, quantity) && has_values(now, QUANTITY_PHI);
    return gives_way ? QUANTITY_PHI : quantity;
}

/* Widens the window to the logarithms of a run's values, and notes a value of 0. */
static void include_run(Plot *plot, const Version *version, Quantity quantity)
{
    for (int k = 0; k <= last_step(version); k++) {
        double value = quantity_at(version->run, k, quantity);
        window_include(&plot->window, (Vector){k, log10(fabs(value))});
        plot->y_scale = value == 0 ? SCALE_LOG_AND_ZERO : plot->y_scale;
    }
}

static Vector chart_point(const Plot *plot, int k, double value)
{
    return (Vector){k, value == 0 ? plot->window.low.y : log10(fabs(value))};
}

static Path chart_line(const Plot *plot, const Version *version, Quantity quantity, int from,
                       int to)
{
    Path line = {0};
    for (int k = from; k <= to; k++) {
        APPEND(line, chart_point(plot, k, quantity_at(version->run, k, quantity)));
    }
    return line;
}

static Path upright(const Plot *plot, double x)
{
    return path_of((Vector){x, plot->window.low.y}, (Vector){x, plot->window.high.y});
}

/* Rounds the window, which holds the runs' values, to whole decades, and lays the plot out. */
static void frame_chart(Plot *plot, Quantity quantity, int across, Rect bounds)
{
    if (isinf(plot->window.low.y)) {
        plot->window.low.y = plot->window.high.y = 0;
        plot->notice = plot->y_scale == SCALE_LOG ? must_copy(QUANTITIES[quantity].absence) : NULL;
    }
    double low = floor(plot->window.low.y);
    double high = fmax(ceil(plot->window.high.y), low + 1);
    low -= plot->y_scale == SCALE_LOG_AND_ZERO ? (high - low) / 3 : 0;
    plot->window = (Window){{0, low}, {larger(LEAST_STEPS_ACROSS, across), high}};
    plot_lay_out(plot, bounds);
}

Plot chart_plot(const Version *now, Quantity quantity, Rect bounds)
{
    double value = quantity_at(now->run, now->cursor, quantity);
    const char *name = QUANTITIES[quantity].name;
    Plot plot = {
        .title = isfinite(value) ? must_format("%s = %s", name, numeral(value, 4).text)
                                 : must_copy(name),
        .x_name = must_copy("k"),
        .x_scale = SCALE_WHOLE,
        .y_scale = SCALE_LOG,
        .legend = LEGEND_ABOVE,
        .window = window_empty(),
    };
    include_run(&plot, now, quantity);
    frame_chart(&plot, quantity, last_step(now), bounds);

    Ink ink = quantity_ink(quantity);
    plot_add(&plot, (Pen){INK_FAINT, STROKE_DOTTED, 0}, upright(&plot, now->cursor), NULL, NULL);
    plot_add(&plot, (Pen){INK_FAINT, STROKE_SOLID, 0},
             chart_line(&plot, now, quantity, now->cursor, last_step(now)), NULL, NULL);
    plot_add(&plot, (Pen){ink, STROKE_SOLID, 0}, chart_line(&plot, now, quantity, 0, now->cursor),
             NULL, NULL);
    Path negatives = {0};
    for (int k = 0; k <= last_step(now); k++) {
        if (quantity_at(now->run, k, quantity) < 0) {
            APPEND(negatives, chart_point(&plot, k, quantity_at(now->run, k, quantity)));
        }
    }
    plot_add(&plot, (Pen){INK_GOOD, .mark = MARK_RING}, negatives, "below 0", NULL);
    plot_add_point(&plot, (Pen){ink, .mark = MARK_DISC}, chart_point(&plot, now->cursor, value),
                   NULL, NULL);
    return plot;
}

static int progress_at(const Version *version, int k, bool by_evaluations)
{
    return by_evaluations ? slt_run_record(version->run, k)->evaluations : k;
}

Plot comparison_chart(const Comparison *comparison, Quantity quantity, bool by_evaluations,
                      Rect bounds)
{
    enum { MARKS_ACROSS = 6 };
    Plot plot = {
        .title = must_copy(QUANTITIES[quantity].name),
        .x_name = must_copy(by_evaluations ? "evaluations" : "steps"),
        .x_scale = SCALE_WHOLE,
        .y_scale = SCALE_LOG,
        .window = window_empty(),
    };
    int across = 1;
    for (int i = 0; i < comparison->count; i++) {
        const Version *version = comparison->runs[i].version;
        include_run(&plot, version, quantity);
        across = larger(across, progress_at(version, last_step(version), by_evaluations));
    }
    frame_chart(&plot, quantity, across, bounds);
    for (int i = 0; i < comparison->count; i++) {
        const Version *version = comparison->runs[i].version;
        Pen pen = compared_pen(i);
        Path line = {0}, marks = {0};
        /* Each run's marks start at another place, so that they do not hide each other. */
        double spacing = (double)across / MARKS_ACROSS, next_mark = spacing * i / MOST_COMPARED;
        for (int k = 0; k <= last_step(version); k++) {
            Vector at = chart_point(&plot, progress_at(version, k, by_evaluations),
                                    quantity_at(version->run, k, quantity));
            APPEND(line, at);
            if (isfinite(at.y) && (at.x >= next_mark || k == last_step(version))) {
                APPEND(marks, at);
                next_mark = at.x + spacing;
            }
        }
        plot_add(&plot, pen, line, NULL, NULL);
        plot_add(&plot, (Pen){pen.ink, .mark = pen.mark}, marks, NULL, NULL);
    }
    return plot;
}

static Vector sweep_point(const SweepPoint *point, bool of_objective)
{
    return (Vector){point->value, of_objective ? point->objective : point->least_violation};
}

/* With a border, and with some size even around a single value. */
static void widen(double *low, double *high)
{
    double border = *high > *low ? (*high - *low) / 25 : fmax(1, fabs(*low)) / 10;
    *low -= border;
    *high += border;
}

Plot sweep_plot(const Sweep *sweep, bool of_objective, Rect bounds)
{
    Plot plot = {
        .title = must_copy(of_objective ? "objective" : "least violation"),
        .x_name = must_copy(sweep->parameter),
        .legend = LEGEND_ABOVE,
        .window = window_empty(),
    };
    Path line = {0};
    Window across = window_empty();
    for (int i = 0; i < sweep->points.count; i++) {
        Vector point = sweep_point(&sweep->points.items[i], of_objective);
        APPEND(line, point);
        window_include(&plot.window, point);
        window_include(&across, (Vector){point.x, 0});
    }
    plot.notice = isinf(plot.window.low.y) ? must_copy("no values") : NULL;
    plot.window.low.x = across.low.x;
    plot.window.high.x = across.high.x;
    widen(&plot.window.low.x, &plot.window.high.x);
    widen(&plot.window.low.y, &plot.window.high.y);
    plot_lay_out(&plot, bounds);

    const double ends[] = {sweep->boundary, sweep->other_boundary};
    for (int i = 0; i < COUNT_OF(ends); i++) {
        plot_add(&plot, (Pen){INK_WARNING, STROKE_DASHED, 0}, upright(&plot, ends[i]),
                 i == 0 ? "feasibility ends" : NULL, numeral(ends[i], 6).text);
    }
    plot_add(&plot, (Pen){INK_CONSTRAINT, STROKE_SOLID, 0}, line, NULL, NULL);
    for (int i = 0; i < sweep->points.count; i++) {
        const SweepPoint *point = &sweep->points.items[i];
        Pen pen = point->status == SLT_OPTIMAL      ? (Pen){INK_GOOD, .mark = MARK_DISC}
                  : point->status == SLT_INFEASIBLE ? (Pen){INK_BAD, .mark = MARK_CROSS}
                                                    : (Pen){INK_WARNING, .mark = MARK_RING};
        bool settled = pen.mark != MARK_RING;
        plot_add_point(&plot, pen, sweep_point(point, of_objective),
                       settled ? slt_status_name(point->status) : "other", NULL);
    }
    return plot;
}
