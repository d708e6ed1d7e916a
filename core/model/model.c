#include "model/model.h"

#include "base/guard.h"
#include "base/limits.h"
#include "base/text/text.h"

#include <math.h>
#include <string.h>

/* A copy has room for this share more rows and columns, so that adding a few moves nothing. */
enum { SPARE_SHARE = 16 };

Model *model_new(Pool *parent, const char *name)
{
    Pool *pool = pool_new(parent);
    Model *model = NEW(pool, Model, 1);
    model->pool = pool;
    atomic_init(&model->references, 1);
    model->info.name = pool_string(pool, name);
    return model;
}

void model_reserve(Model *model, int columns, int rows)
{
    Pool *pool = model->pool;
    model->variables =
        list_grow(pool, model->variables, columns, &model->variable_capacity, sizeof(Variable));
    model->constraints =
        list_grow(pool, model->constraints, rows, &model->constraint_capacity, sizeof(Constraint));
    model->bodies = list_grow(pool, model->bodies, rows, &model->body_capacity, sizeof(Function));
}

Model *model_derive(Pool *parent, const Model *source)
{
    Model *model = model_new(parent, source->info.name);
    int columns = source->info.variable_count;
    int rows = source->info.constraint_count;
    model->info.objective_name = source->info.objective_name;
    model->info.sense = source->info.sense;
    model->info.left_out = source->info.left_out;
    model_reserve(model, columns + columns / SPARE_SHARE + 1, rows + rows / SPARE_SHARE + 1);
    model->info.variable_count = columns;
    model->info.constraint_count = rows;
    if (columns > 0) {
        memcpy(model->variables, source->variables, columns * sizeof(Variable));
    }
    if (rows > 0) {
        memcpy(model->constraints, source->constraints, rows * sizeof(Constraint));
        memcpy(model->bodies, source->bodies, rows * sizeof(Function));
    }
    model->objective = source->objective;
    model->variable_names = source->variable_names;
    model->constraint_names = source->constraint_names;
    model->nonzero_count = source->nonzero_count;
    model->nl_options = source->nl_options;
    return model;
}

void slt_model_free(slt_model *model)
{
    if (model && atomic_fetch_sub(&model->references, 1) == 1) {
        pool_free(model->pool);
    }
}

static void release_model(void *model)
{
    slt_model_free(model);
}

void model_retain(Pool *holder, const Model *model)
{
    Model *counted = (Model *)model; /* the count is no part of the model's value */
    atomic_fetch_add(&counted->references, 1);
    pool_defer(holder, release_model, counted);
}

static const char *enter_name(Model *model, NameTable *table, const char *name, int index)
{
    if (!name) {
        return "";
    }
    if (names_find(table, name, strlen(name)) >= 0) {
        fail(SLT_ERROR_INPUT, "the name '%s' is used twice", name);
    }
    const char *copy = pool_string(model->pool, name);
    names_set(model->pool, table, copy, index);
    return copy;
}

int model_add_variable(Model *model, const char *name, double lower, double upper)
{
    int index = model->info.variable_count;
    if (index >= LIMIT_COLUMNS) {
        fail(SLT_ERROR_LIMIT, "past the limit of %d columns (variables)", LIMIT_COLUMNS);
    }
    model->variables = list_reserve(model->pool, model->variables, index, &model->variable_capacity,
                                    sizeof(Variable));
    model->variables[index] = (Variable){
        .name = enter_name(model, &model->variable_names, name, index),
        .lower = lower,
        .upper = upper,
        .weight = 1,
    };
    return model->info.variable_count++;
}

int model_add_constraint(Model *model, const char *name, double lower, double upper, Function body)
{
    int index = model->info.constraint_count;
    if (index >= LIMIT_ROWS) {
        fail(SLT_ERROR_LIMIT, "past the limit of %d rows (constraints)", LIMIT_ROWS);
    }
    model->constraints = list_reserve(model->pool, model->constraints, index,
                                      &model->constraint_capacity, sizeof(Constraint));
    model->bodies =
        list_reserve(model->pool, model->bodies, index, &model->body_capacity, sizeof(Function));
    model->constraints[index] = (Constraint){.lower = lower, .upper = upper, .weight = 1};
    model->bodies[index] = (Function){0};
    model_set_body(model, index, body);
    model->constraints[index].name = enter_name(model, &model->constraint_names, name, index);
    return model->info.constraint_count++;
}

void model_set_body(Model *model, int constraint, Function body)
{
    long nonzeros = model->nonzero_count + body.term_count - model->bodies[constraint].term_count;
    if (nonzeros > LIMIT_NONZEROS) {
        fail(SLT_ERROR_LIMIT, "past the limit of %d nonzeros", LIMIT_NONZEROS);
    }
    model->nonzero_count = nonzeros;
    Constraint *row = &model->constraints[constraint];
    row->lower -= body.constant;
    row->upper -= body.constant;
    row->linear = body.curved == NULL;
    body.constant = 0;
    model->bodies[constraint] = body;
}

void model_set_objective(Model *model, const char *name, slt_sense sense, Function objective)
{
    model->info.objective_name =
        sense == SLT_NO_OBJECTIVE ? NULL : pool_string(model->pool, name ? name : "objective");
    model->info.sense = sense;
    model->objective = objective;
}

void model_warn(Model *model, const char *format, ...)
{
    Text text = text_new(model->pool);
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    slt_model_info *info = &model->info;
    info->warnings = list_reserve(model->pool, info->warnings, info->warning_count,
                                  &model->warning_capacity, sizeof(char *));
    info->warnings[info->warning_count++] = text.bytes;
}

const Function *model_function(const Model *model, int function)
{
    return function == SLT_OBJECTIVE ? &model->objective : &model->bodies[function];
}

const char *model_function_name(const Model *model, int function)
{
    if (function != SLT_OBJECTIVE) {
        return model->constraints[function].name;
    }
    return model->info.objective_name ? model->info.objective_name : "objective";
}

double model_objective_sign(const Model *model)
{
    return model->info.sense == SLT_MAXIMIZE ? -1 : 1;
}

bool model_constraints_linear(const Model *model)
{
    for (int i = 0; i < model->info.constraint_count; i++) {
        if (!model->constraints[i].linear && constraint_binds(&model->constraints[i])) {
            return false;
        }
    }
    return true;
}

const char *member_name(const Model *model, Member member)
{
    return member.kind == SLT_BOUND ? model->variables[member.index].name
                                    : model->constraints[member.index].name;
}

void model_set_limit(Model *model, Member member, double limit)
{
    bool upper = member.side == SLT_UPPER;
    if (member.kind == SLT_BOUND) {
        Variable *variable = &model->variables[member.index];
        *(upper ? &variable->upper : &variable->lower) = limit;
    } else {
        Constraint *constraint = &model->constraints[member.index];
        *(upper ? &constraint->upper : &constraint->lower) = limit;
    }
}
