#include "core/diagnose/cause/checks.h"

#include <string.h>

static void free_model(void *model)
{
    slt_model_free(model);
}

static slt_model *keep_model(Pool *pool, slt_model *model, const slt_error *error)
{
    if (!model) {
        fail_msg("%s", error->message);
    }
    pool_defer(pool, free_model, model);
    return model;
}

slt_model *parsed_model(Pool *pool, const char *name, const char *text)
{
    slt_error error;
    return keep_model(pool, slt_model_parse(name, text, strlen(text), NULL, &error), &error);
}

slt_model *edited_model(Pool *pool, const slt_model *model, const char *statements)
{
    slt_error error;
    return keep_model(pool, slt_model_edit(model, statements, NULL, NULL, &error), &error);
}

static slt_settings with_integers(void)
{
    slt_settings settings = slt_default_settings();
    settings.integers = SLT_RESPECT_INTEGERS;
    return settings;
}

slt_answer *diagnosis_of(Pool *pool, const slt_model *model)
{
    slt_settings settings = with_integers();
    return keep_answer(pool, slt_diagnose(model, &settings, NULL));
}

bool is_feasible(Pool *pool, const slt_model *model)
{
    slt_settings settings = with_integers();
    slt_status status = keep_answer(pool, slt_find_conflicts(model, &settings, NULL))->status;
    assert_true(status == SLT_FEASIBLE || status == SLT_INFEASIBLE);
    return status == SLT_FEASIBLE;
}
