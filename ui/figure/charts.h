/* How the run's numbers go from step to step, and how a sweep's go with its parameter. */
#ifndef FIGURE_CHARTS_H
#define FIGURE_CHARTS_H

#include "draw/plot.h"
#include "study/comparison.h"

typedef enum Quantity {
    QUANTITY_PENALTY,
    QUANTITY_MARGIN,
    QUANTITY_PHI, /* at the newest point */
    QUANTITY_OBJECTIVE_GAP,
    QUANTITY_VIOLATION_GAP,
    QUANTITY_COUNT,
} Quantity;

/* As step k left it. Not finite where there is none. */
double quantity_at(const slt_run *run, int k, Quantity quantity);
Ink quantity_ink(Quantity quantity);

/* One of `count` places for charts, two to a row, with room between them. */
Rect chart_tile(Rect bounds, int tile, int count, Surface surface);
/* What goes there. Where not all fit, φ stands in for an objective gap that has no values, as in
 * most steps on an infeasible model. */
Quantity charted_quantity(const Version *now, int tile, int count);
/* On a log scale, over all the steps, with the cursor marked. */
Plot chart_plot(const Version *now, Quantity quantity, Rect bounds);
/* The same for several runs, against steps or against evaluations. */
Plot comparison_chart(const Comparison *comparison, Quantity quantity, bool by_evaluations,
                      Rect bounds);
/* The objective, or the least violation, against the parameter. */
Plot sweep_plot(const Sweep *sweep, bool of_objective, Rect bounds);

#endif
