/* In the plain variables u, each active row is a·u + bend(u) <= a·u*, where a bend is convex and
 * has the value and slope 0 at u*. The active rows and bounds form a triangular system with
 * positive multipliers, so u* is the only optimum. Their weighted sum, turned round and moved on
 * by a little, makes the model infeasible. */
#include "unit_models.h"

#include "base/random.h"
#include "base/text/text.h"

#include <math.h>

typedef struct Writer {
    Random plan, scales;
    double decades;
    Shape shape;
    UnitModel *model;
    Text text;
    int rows;
    double pull[MOST_UNIT_VARIABLES]; /* Σ multiplier · a */
} Writer;

static double whole(Writer *writer, int low, int high)
{
    return low + random_below(&writer->plan, high - low + 1);
}

static double unit(Writer *writer)
{
    return pow(10, random_between(&writer->scales, -writer->decades, writer->decades));
}

/* Writes factor · a·u, and returns a·u*. */
static double add_linear(Writer *writer, const double *slope, double factor)
{
    double value = 0;
    text_add(&writer->text, "0");
    for (int j = 0; j < writer->model->size; j++) {
        value += slope[j] * writer->model->point[j];
        if (slope[j] != 0) {
            text_format(&writer->text, " + (%.17g)*x%d",
                        factor * slope[j] / writer->model->units[j], j);
        }
    }
    return value;
}

static void add_bend(Writer *writer, int j, double factor, bool quadratic)
{
    static const char *const BENDS[] = {"U^2", "exp(U) - 1 - U", "U^2 + abs(U)", "U^2 + U^4"};
    text_format(&writer->text, " + %.17g*(", factor);
    for (const char *c = BENDS[quadratic ? 0 : random_below(&writer->plan, LENGTH(BENDS))]; *c;
         c++) {
        if (*c == 'U') {
            text_format(&writer->text, "(x%d/%.17g - (%g))", j, writer->model->units[j],
                        writer->model->point[j]);
        } else {
            text_add_char(&writer->text, *c);
        }
    }
    text_add(&writer->text, ")");
}

static void add_row(Writer *writer, const double *slope, double room, bool equality)
{
    double factor = unit(writer);
    text_format(&writer->text, "c%d: ", writer->rows++);
    double side = add_linear(writer, slope, factor) + room;
    if (writer->shape == CURVED_MODEL && !equality && whole(writer, 0, 1) > 0) {
        add_bend(writer, (int)whole(writer, 0, writer->model->size - 1), factor, false);
    }
    text_format(&writer->text, " %s %.17g;\n", equality ? "=" : "<=", factor * side);
}

/* Returns whether the variable rests on its bound. */
static bool add_variable(Writer *writer, int j)
{
    UnitModel *model = writer->model;
    model->point[j] = whole(writer, 0, 4);
    model->units[j] = unit(writer);
    int kind = (int)whole(writer, 0, 3);
    text_format(&writer->text, "var x%d%s", j, kind > 0 ? " >= 0" : "");
    if (kind == 3) {
        text_format(&writer->text, ", <= %.17g", 10 * model->units[j]);
    }
    text_add(&writer->text, ";\n");
    bool rests = kind > 0 && model->point[j] == 0;
    writer->pull[j] -= rests ? whole(writer, 1, 3) : 0;
    return rests;
}

/* The row's last variable is j. */
static void add_active_row(Writer *writer, int j)
{
    double slope[MOST_UNIT_VARIABLES] = {0}, multiplier = whole(writer, 1, 3);
    for (int k = 0; k <= j; k++) {
        slope[k] =
            k < j ? whole(writer, -2, 2) : whole(writer, 1, 3) * (2 * whole(writer, 0, 1) - 1);
        writer->pull[k] += multiplier * slope[k];
    }
    add_row(writer, slope, 0, whole(writer, 0, 4) == 0);
}

UnitModel unit_model(Pool *pool, int seed, Shape shape, double decades)
{
    UnitModel model = {.status = seed % 3 == 2 ? SLT_INFEASIBLE : SLT_OPTIMAL};
    Writer writer = {{seed}, {~(uint64_t)seed}, decades, shape, &model, .text = text_new(pool)};
    model.size = (int)whole(&writer, 2, MOST_UNIT_VARIABLES);
    bool rests[MOST_UNIT_VARIABLES] = {0};
    for (int j = 0; j < model.size; j++) {
        rests[j] = add_variable(&writer, j);
    }
    double slope[MOST_UNIT_VARIABLES] = {0};
    for (int j = 0; j < model.size; j++) {
        if (!rests[j] && (shape == LINEAR_MODEL || whole(&writer, 0, 2) > 0)) {
            add_active_row(&writer, j);
        }
        slope[j] = whole(&writer, -3, 3);
    }
    add_row(&writer, slope, whole(&writer, 1, 5), false);
    for (int j = 0; j < model.size; j++) {
        slope[j] = -writer.pull[j];
    }
    if (model.status == SLT_INFEASIBLE) {
        add_row(&writer, slope, -pow(10, -whole(&writer, 0, 2)), false);
    }
    model.objective_unit = unit(&writer);
    text_add(&writer.text, "minimize f: ");
    model.value = add_linear(&writer, slope, model.objective_unit);
    for (int j = 0; shape != LINEAR_MODEL && j < model.size; j++) {
        add_bend(&writer, j, model.objective_unit, shape == QUADRATIC_MODEL);
    }
    if (whole(&writer, 0, 2) == 0) {
        text_format(&writer.text, " - (%.17g)", model.objective_unit * model.value);
        model.value = 0;
    }
    text_add(&writer.text, ";\n");
    model.text = writer.text.bytes;
    return model;
}
