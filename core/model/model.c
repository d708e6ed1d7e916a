#include "model/model.h"

#include "base/guard.h"
#include "base/limits.h"
#include "base/text/text.h"

#include <math.h>
#include <string.h>

Model *model_new(Pool *parent, const char *name)
{
    Pool *pool = pool_new(parent);
    Model *model = NEW(pool, Model, 1);
    model->pool = pool;
    atomic_init(&model->references, 1);
    model->info.name = pool_string(pool, name);
    return model;
}

Model *model_derive(Pool *parent, const Model *source)
{
    Model *model = model_new(parent, source->info.name);
    Pool *pool = model->pool;
    int columns = source->info.variable_count;
    int rows = source->info.constraint_count;
    model->info.objective_name = source->info.objective_name;
    model->info.sense = source->info.sense;
    model->info.left_out = source->info.left_out;
    model->info.variable_count = model->variable_capacity = columns;
    model->info.constraint_count = model->constraint_capacity = model->body_capacity = rows;
    model->variables = COPY(pool, Variable, source->variables, columns);
    model->constraints = COPY(pool, Constraint, source->constraints, rows);
    model->bodies = COPY(pool, Function, source->bodies, rows);
    model->objective = source->objective;
    model->variable_names = names_copy(pool, &source->variable_names);
    model->constraint_names = names_copy(pool, &source->constraint_names);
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

bool constraint_binds(const Constraint *constraint)
{
    return constraint->lower > -INFINITY || constraint->upper < INFINITY;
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

double side_sign(slt_side side)
{
    return side == SLT_UPPER ? 1 : -1;
}

const char *member_name(const Model *model, Member member)
{
    return member.kind == SLT_BOUND ? model->variables[member.index].name
                                    : model->constraints[member.index].name;
}

double member_limit(const Model *model, Member member)
{
    if (member.kind == SLT_BOUND) {
        const Variable *variable = &model->variables[member.index];
        return member.side == SLT_UPPER ? variable->upper : variable->lower;
    }
    const Constraint *constraint = &model->constraints[member.index];
    return member.side == SLT_UPPER ? constraint->upper : constraint->lower;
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

bool constraint_is_soft(const Constraint *constraint, bool equalities_softened)
{
    if (!constraint->linear || constraint->mark != SLT_UNMARKED) {
        return !constraint->linear || constraint->mark == SLT_SOFT;
    }
    return constraint->lower != constraint->upper || equalities_softened;
}

bool member_is_soft(const Model *model, Member member, bool equalities_softened)
{
    return member.kind == SLT_BOUND
               ? model->variables[member.index].soft_bounds
               : constraint_is_soft(&model->constraints[member.index], equalities_softened);
}
