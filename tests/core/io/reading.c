#include "reading.h"

#include "model/expression/structure.h"
#include "support/process.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void release_model(void *model)
{
    slt_model_free(model);
}

slt_model *try_parse(Pool *pool, const char *name, const void *bytes, size_t size,
                     const slt_read_options *options, slt_error *error)
{
    slt_model *model = slt_model_parse(name, bytes, size, options, error);
    pool_defer(pool, release_model, model);
    return model;
}

slt_model *parsed(Pool *pool, const char *name, const char *text)
{
    slt_error error;
    slt_model *model = try_parse(pool, name, text, strlen(text), NULL, &error);
    if (!model) {
        fail_msg("%s\nin:\n%.2000s", error.message, text);
    }
    return model;
}

char *refusal(Pool *pool, const char *name, const char *text)
{
    slt_error error;
    if (try_parse(pool, name, text, strlen(text), NULL, &error)) {
        fail_msg("this was not refused:\n%.2000s", text);
    }
    return pool_string(pool, error.message);
}

static void add_number(Text *text, const char *before, double number)
{
    text_add(text, before);
    if (isinf(number)) {
        text_add(text, number < 0 ? "-inf" : "inf");
    } else {
        text_add_number(text, number);
    }
}

static void add_function(Text *text, const Model *model, int index)
{
    Quadratic body;
    assert_true(function_as_quadratic(text->pool, model_function(model, index), &body));
    text_format(text, "%s:", model_function_name(model, index));
    for (int k = 0; k < body.terms.count; k++) {
        add_number(text, " ", body.terms.items[k].coefficient);
        text_format(text, " %s", model->variables[body.terms.items[k].variable].name);
    }
    for (int k = 0; k < body.products.count; k++) {
        const Product *product = &body.products.items[k];
        add_number(text, " ", product->coefficient);
        text_format(text, " %s*%s", model->variables[product->first].name,
                    model->variables[product->second].name);
    }
    if (body.constant != 0) {
        add_number(text, body.constant > 0 ? " +" : " ", body.constant);
    }
}

char *described(Pool *pool, const slt_model *model)
{
    Text text = text_new(pool);
    text_add(&text, (const char *[]){"none", "min ", "max "}[model->info.sense]);
    if (model->info.sense != SLT_NO_OBJECTIVE) {
        add_function(&text, model, SLT_OBJECTIVE);
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        text_add(&text, "; ");
        add_function(&text, model, i);
        const Constraint *row = &model->constraints[i];
        if (row->logic == SLT_SOS1 || row->logic == SLT_SOS2) {
            add_number(&text, " sos", row->logic_upper);
            continue;
        }
        add_number(&text, " in ", row->logic ? row->logic_lower : row->lower);
        add_number(&text, "..", row->logic ? row->logic_upper : row->upper);
        if (row->logic) {
            text_format(&text, " if %s=%d", model->variables[row->indicator].name,
                        row->indicator_value);
        }
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        const Variable *variable = &model->variables[j];
        if (variable->lower != 0 || variable->upper != INFINITY || variable->integer ||
            variable->semi_threshold != 0) {
            text_format(&text, "; %s", variable->name);
            add_number(&text, " in ", variable->lower);
            add_number(&text, "..", variable->upper);
            text_add(&text, variable->integer ? " integer" : "");
        }
        if (variable->semi_threshold != 0) {
            add_number(&text, " semi ", variable->semi_threshold);
        }
    }
    return text.bytes;
}

char *warnings_of(Pool *pool, const slt_model *model)
{
    Text text = text_new(pool);
    for (int i = 0; i < model->info.warning_count; i++) {
        text_format(&text, "%s\n", model->info.warnings[i]);
    }
    return text.bytes;
}

void check_readings(Pool *pool, const char *name, const Reading *readings, int count)
{
    for (int i = 0; i < count; i++) {
        const slt_model *model = parsed(pool, name, readings[i].text);
        assert_string_equal(described(pool, model), readings[i].description);
        if (readings[i].warning) {
            assert_contains(warnings_of(pool, model), readings[i].warning);
        } else {
            assert_string_equal(warnings_of(pool, model), "");
        }
    }
}

void check_refusals(Pool *pool, const char *name, const Refusal *refusals, int count)
{
    for (int i = 0; i < count; i++) {
        assert_contains(refusal(pool, name, refusals[i].text), refusals[i].message);
    }
}

void check_every_cut_is_refused(Pool *pool, const char *name, const char *text, size_t spare)
{
    parsed(pool, name, text);
    for (size_t length = 0; length + spare < strlen(text); length++) {
        assert_contains(refusal(pool, name, pool_substring(pool, text, length)), name);
    }
}

double glpsol_optimum(Pool *pool, const char *option, const char *path)
{
    const char *solution = pool_format(pool, "%s/solution", scratch_folder(pool));
    Finished run = RUN(pool, NULL, "glpsol", "--nomip", option, path, "-w", solution);
    if (run.status != 0) {
        fail_msg("%s", run.out);
    }
    /* s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE, where f means feasible */
    char *line = strstr(read_whole(pool, solution), "\ns bas ");
    assert_non_null(line);
    *strchrnul(line + 1, '\n') = '\0';
    const char *solved = strstr(line, " f f ");
    return solved ? strtod(solved + strlen(" f f "), NULL) : NAN;
}

double our_optimum(Pool *pool, const slt_model *model)
{
    slt_error error;
    const slt_answer *answer = keep_answer(pool, slt_solve(model, NULL, &error));
    if (answer->status != SLT_OPTIMAL) {
        return NAN;
    }
    return model->info.sense == SLT_NO_OBJECTIVE ? 0 : answer->objective;
}
