/* The calls of <slater/model.h>. */
#include "base/guard.h"
#include "linalg/sum.h"
#include "model/convexity/convexity.h"
#include "model/derivative/tape.h"

#include <math.h>
#include <string.h>

static bool has_function(const Model *model, int function)
{
    return model && function >= SLT_OBJECTIVE && function < model->info.constraint_count;
}

const slt_model_info *slt_model_about(const slt_model *model)
{
    return model ? &model->info : NULL;
}

const slt_variable *slt_model_variable(const slt_model *model, int index)
{
    return model && index >= 0 && index < model->info.variable_count ? &model->variables[index]
                                                                     : NULL;
}

const slt_constraint *slt_model_constraint(const slt_model *model, int index)
{
    return index >= 0 && has_function(model, index) ? &model->constraints[index] : NULL;
}

int slt_model_find_variable(const slt_model *model, const char *name)
{
    return model && name ? names_find(&model->variable_names, name, strlen(name)) : -1;
}

int slt_model_find_constraint(const slt_model *model, const char *name)
{
    return model && name ? names_find(&model->constraint_names, name, strlen(name)) : -1;
}

const slt_term *slt_model_terms(const slt_model *model, int function, int *count)
{
    const Function *found = has_function(model, function) ? model_function(model, function) : NULL;
    if (count) {
        *count = found ? found->term_count : 0;
    }
    return found ? found->terms : NULL;
}

slt_curvature slt_model_curvature(const slt_model *model, int function)
{
    if (!has_function(model, function)) {
        return SLT_UNPROVED;
    }
    Guard guard;
    GUARD(&guard, NULL, SLT_UNPROVED);
    slt_curvature curvature =
        function_curvature(guard.scratch, model, model_function(model, function));
    guard_leave(&guard);
    return curvature;
}

/* ---- Building ---- */

slt_model *slt_model_new(const char *name, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    Model *model = model_new(guard.scratch, name ? name : "model");
    pool_adopt(NULL, model->pool);
    guard_leave(&guard);
    return model;
}

static void check_open(const Model *model)
{
    if (!model) {
        fail(SLT_ERROR_ARGUMENT, "the model is NULL");
    }
    if (model->script) {
        fail(SLT_ERROR_ARGUMENT, "a model that was read from .slt text is changed by "
                                 "slt_model_edit(), which keeps that text true");
    }
    if (atomic_load(&model->references) > 1) {
        fail(SLT_ERROR_ARGUMENT, "the model cannot change while a run or an evaluator uses it");
    }
}

static void check_addition(const Model *model, const char *name, double lower, double upper)
{
    check_open(model);
    if (!name || name[0] == '\0') {
        fail(SLT_ERROR_ARGUMENT, "a variable or constraint needs a name");
    }
    if (!(lower < INFINITY)) {
        fail(SLT_ERROR_ARGUMENT, "the lower limit of '%s' must be a number or -INFINITY", name);
    }
    if (!(upper > -INFINITY)) {
        fail(SLT_ERROR_ARGUMENT, "the upper limit of '%s' must be a number or INFINITY", name);
    }
}

static Function oracle_function(Model *model, const char *name, slt_oracle oracle, void *context)
{
    if (!oracle) {
        fail(SLT_ERROR_ARGUMENT, "the oracle of '%s' is NULL", name);
    }
    return (Function){.curved = expression_oracle(model->pool, oracle, context)};
}

bool slt_model_add_variable(slt_model *model, const char *name, double lower, double upper,
                            double start, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    check_addition(model, name, lower, upper);
    if (!isfinite(start)) {
        fail(SLT_ERROR_ARGUMENT, "the start of '%s' must be a finite number", name);
    }
    int index = model_add_variable(model, name, lower, upper);
    model->variables[index].start = start;
    guard_leave(&guard);
    return true;
}

bool slt_model_add_linear(slt_model *model, const char *name, double lower, double upper,
                          const slt_term *terms, int count, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    check_addition(model, name, lower, upper);
    if (count < 0 || (count > 0 && !terms)) {
        fail(SLT_ERROR_ARGUMENT, "'%s' needs an array of terms and their count", name);
    }
    for (int i = 0; i < count; i++) {
        if (!slt_model_variable(model, terms[i].variable)) {
            fail(SLT_ERROR_ARGUMENT, "'%s' has a term in variable %d, but the model has %d", name,
                 terms[i].variable, model->info.variable_count);
        }
    }
    Function body = function_of_terms(model->pool, 0, terms, count, NULL);
    for (int i = 0; i < body.term_count; i++) {
        if (!isfinite(body.terms[i].coefficient)) {
            fail(SLT_ERROR_ARGUMENT, "the coefficient of '%s' in '%s' must be a finite number",
                 model->variables[body.terms[i].variable].name, name);
        }
    }
    model_add_constraint(model, name, lower, upper, body);
    guard_leave(&guard);
    return true;
}

bool slt_model_add_oracle(slt_model *model, const char *name, slt_oracle oracle, void *context,
                          double upper, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    check_addition(model, name, -INFINITY, upper);
    model_add_constraint(model, name, -INFINITY, upper,
                         oracle_function(model, name, oracle, context));
    guard_leave(&guard);
    return true;
}

bool slt_model_set_objective(slt_model *model, const char *name, slt_sense sense, slt_oracle oracle,
                             void *context, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    check_open(model);
    Function objective = {0};
    if (sense == SLT_MINIMIZE || sense == SLT_MAXIMIZE) {
        objective = oracle_function(model, name ? name : "objective", oracle, context);
    } else if (sense != SLT_NO_OBJECTIVE) {
        fail(SLT_ERROR_ARGUMENT,
             "the sense must be SLT_MINIMIZE, SLT_MAXIMIZE or SLT_NO_OBJECTIVE");
    }
    model_set_objective(model, name, sense, objective);
    guard_leave(&guard);
    return true;
}

/* ---- Evaluation ---- */

struct slt_evaluator {
    Pool *pool;
    const Model *model;
    Tape **tapes; /* the objective's, then the constraints'; each is made at its first use */
};

slt_evaluator *slt_evaluator_new(const slt_model *model, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model) {
        fail(SLT_ERROR_ARGUMENT, "the model is NULL");
    }
    Pool *pool = pool_new(guard.scratch);
    model_retain(pool, model);
    slt_evaluator *evaluator = NEW(pool, slt_evaluator, 1);
    *evaluator = (slt_evaluator){pool, model, NEW(pool, Tape *, model->info.constraint_count + 1)};
    pool_adopt(NULL, pool);
    guard_leave(&guard);
    return evaluator;
}

double slt_evaluate(slt_evaluator *evaluator, int function, const double *x)
{
    if (!evaluator || !x || !has_function(evaluator->model, function)) {
        return NAN;
    }
    const Function *found = model_function(evaluator->model, function);
    if (!found->curved) {
        double value =
            found->constant + (double)row_activity(found->terms, found->term_count, x).value;
        return isfinite(value) ? value : NAN;
    }
    Guard guard;
    GUARD(&guard, NULL, NAN);
    Tape **tape = &evaluator->tapes[function + 1];
    if (!*tape) {
        *tape = tape_new(evaluator->pool, found, evaluator->model->info.variable_count);
    }
    double value = tape_value(*tape, x);
    guard_leave(&guard);
    return value;
}

void slt_evaluator_free(slt_evaluator *evaluator)
{
    if (evaluator) {
        pool_free(evaluator->pool);
    }
}
