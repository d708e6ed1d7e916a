/* A caller's point against a model: the verdict of certificate/point.h, with each row's value. */
#include "base/guard.h"
#include "base/job.h"
#include "certificate/feasibility.h"
#include "certificate/integer.h"
#include "certificate/point.h"
#include "model/integer.h"

#include <math.h>
#include <slater/modelling.h>
#include <stdlib.h>

static double slack_of(double value, double lower, double upper)
{
    if (lower == -INFINITY && upper == INFINITY) {
        return INFINITY;
    }
    return isfinite(value) ? fmin(value - lower, upper - value) : -INFINITY;
}

/* It must hold with its integers rounded too, so that a big M cannot leak. */
static bool meets_integer_restrictions(Pool *pool, const Model *model, const double *x,
                                       double tolerance)
{
    if (!slt_model_has_integers(model)) {
        return true;
    }
    double *rounded = COPY(pool, double, x, model->info.variable_count);
    bool met = integer_point_misses(pool, model, rounded, tolerance).count == 0;
    for (int j = 0; j < model->info.variable_count; j++) {
        met &= fabs(rounded[j] - x[j]) <= tolerance;
    }
    return met;
}

/* Slacks for indicator rows and sets, and negative ones for values that a variable cannot take. */
static void add_integer_slacks(Pool *pool, const Model *model, const double *x, slt_check *check)
{
    const Model *chosen = model_with_choices(pool, model, x);
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *row = &chosen->constraints[i];
        const Function *body = &model->bodies[i];
        check->slacks[i] = slack_of(check->activities[i], row->lower, row->upper);
        for (int k = 0; constraint_is_sos(&model->constraints[i]) &&
                        logic_binds(&model->constraints[i]) && k < body->term_count;
             k++) {
            int j = body->terms[k].variable;
            if (x[j] != 0 && chosen->variables[j].lower >= 0 && chosen->variables[j].upper <= 0) {
                check->slacks[i] = fmin(check->slacks[i], -fabs(x[j]));
            }
        }
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        double threshold = model->variables[j].semi_threshold;
        double distance = fmax(model->variables[j].integer ? fabs(x[j] - round(x[j])) : 0,
                               slack_of(x[j], fmin(threshold, 0), fmax(threshold, 0)));
        check->bound_slacks[j] =
            distance > 0 ? fmin(check->bound_slacks[j], -distance) : check->bound_slacks[j];
    }
}

slt_check *slt_check_point(const slt_model *model, const double *x, const slt_settings *settings,
                           slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || (!x && model->info.variable_count > 0)) {
        fail(SLT_ERROR_ARGUMENT, "the model or the point is NULL");
    }
    double tolerance = settings_checked(settings).feasibility_tolerance;
    int rows = model->info.constraint_count;
    int columns = model->info.variable_count;
    PointCheck point = point_check(guard.scratch, model, x);
    bool feasible = point_is_feasible(guard.scratch, model, x, tolerance);
    bool integer_feasible =
        feasible && meets_integer_restrictions(guard.scratch, model, x, tolerance);
    double *activities = NEW(guard.scratch, double, rows);
    slt_error failure;
    slt_evaluator *evaluator = slt_evaluator_new(model, &failure);
    if (!evaluator) {
        fail_with(&failure);
    }
    for (int i = 0; i < rows; i++) {
        activities[i] = slt_evaluate(evaluator, i, x);
    }
    slt_evaluator_free(evaluator);

    /* One block, so that the caller can free() it. */
    slt_check *check = malloc(sizeof *check + (size_t)(2 * rows + columns) * sizeof(double));
    if (!check) {
        fail_out_of_memory();
    }
    double *arrays = (double *)(check + 1);
    *check = (slt_check){
        .feasible = feasible,
        .integer_feasible = integer_feasible,
        .objective = model->info.sense == SLT_NO_OBJECTIVE ? NAN : point.objective,
        .max_violation = point.max_violation,
        .activities = arrays,
        .slacks = arrays + rows,
        .bound_slacks = arrays + rows + rows,
    };
    for (int i = 0; i < rows; i++) {
        const Constraint *row = &model->constraints[i];
        check->activities[i] = activities[i];
        check->slacks[i] = slack_of(activities[i], row->lower, row->upper);
    }
    for (int j = 0; j < columns; j++) {
        const Variable *variable = &model->variables[j];
        check->bound_slacks[j] = slack_of(x[j], variable->lower, variable->upper);
    }
    if (settings_checked(settings).integers != SLT_RELAX_INTEGERS &&
        slt_model_has_integers(model)) {
        add_integer_slacks(guard.scratch, model, x, check);
    }
    guard_leave(&guard);
    return check;
}
