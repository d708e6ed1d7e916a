#include "report/rounded_point.h"

#include "support/memory.h"

#include <math.h>
#include <string.h>

static double size_of_sides(const slt_model *model, int function)
{
    const slt_constraint *row = slt_model_constraint(model, function);
    return !row ? 0
                : fmax(isfinite(row->lower) ? fabs(row->lower) : 0,
                       isfinite(row->upper) ? fabs(row->upper) : 0);
}

/* Puts back the zeroed values whose terms count beside the function's other numbers. If it has no
 * others, all of it is noise. True if any was put back. */
static bool restore_terms(const slt_model *model, int function, const double *x, double *rounded)
{
    int count = 0;
    const slt_term *terms = slt_model_terms(model, function, &count);
    double size = size_of_sides(model, function);
    for (int k = 0; k < count; k++) {
        size = fmax(size, fabs(terms[k].coefficient * rounded[terms[k].variable]));
    }
    bool restored = false;
    for (int k = 0; k < count && size > 0; k++) {
        int j = terms[k].variable;
        if (fabs(terms[k].coefficient * (x[j] - rounded[j])) > NOISE * size) {
            rounded[j] = x[j];
            restored = true;
        }
    }
    return restored;
}

static bool changes_a_value(const slt_model *model, const double *x, const double *rounded)
{
    slt_evaluator *evaluator = must(slt_evaluator_new(model, &(slt_error){0}));
    bool changed = false;
    for (int i = SLT_OBJECTIVE; i < slt_model_about(model)->constraint_count && !changed; i++) {
        if (i != SLT_OBJECTIVE && slt_model_constraint(model, i)->linear) {
            continue;
        }
        double before = slt_evaluate(evaluator, i, x);
        double after = slt_evaluate(evaluator, i, rounded);
        double size = fmax(size_of_sides(model, i), fabs(after));
        changed =
            isnan(before) != isnan(after) || fabs(after - before) > NOISE * (size > 0 ? size : 1);
    }
    slt_evaluator_free(evaluator);
    return changed;
}

double *rounded_point(const slt_model *model, const double *x)
{
    const slt_model_info *info = slt_model_about(model);
    double largest = 0;
    for (int j = 0; j < info->variable_count; j++) {
        largest = fmax(largest, fabs(x[j]));
    }
    double *rounded = ALLOCATE(double, info->variable_count);
    for (int j = 0; j < info->variable_count; j++) {
        const slt_variable *variable = slt_model_variable(model, j);
        bool tiny = fabs(x[j]) <= NOISE * fmin(largest, 1);
        rounded[j] = tiny && variable->lower <= 0 && variable->upper >= 0 ? 0 : x[j];
    }
    for (bool restored = true; restored;) {
        restored = false;
        for (int i = SLT_OBJECTIVE; i < info->constraint_count; i++) {
            restored |= restore_terms(model, i, x, rounded);
        }
    }
    /* A nonlinear function does not tell which of its variables mattered. */
    if (changes_a_value(model, x, rounded)) {
        memcpy(rounded, x, (size_t)info->variable_count * sizeof *x);
    }
    return rounded;
}
