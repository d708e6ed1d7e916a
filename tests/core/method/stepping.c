#include "stepping.h"

slt_settings settings_for(slt_method method)
{
    slt_settings settings = slt_default_settings();
    settings.method = method;
    return settings;
}

static void free_run(void *run)
{
    slt_run_free(run);
}

slt_run *keep_run(Pool *pool, slt_run *run)
{
    assert_non_null(run);
    pool_defer(pool, free_run, run);
    return run;
}

slt_run *run_from_text(Pool *pool, const char *text, slt_settings settings)
{
    return keep_run(pool, slt_run_new(model_from_text(pool, text), &settings, NULL));
}

const slt_step *last_record(const slt_run *run)
{
    return slt_run_record(run, slt_run_about(run)->step_count);
}

const slt_step *take_steps(slt_run *run, int count)
{
    for (int i = 0; i < count; i++) {
        slt_error error;
        if (!slt_run_step(run, &error)) {
            fail_msg("%s", error.message);
        }
    }
    return last_record(run);
}

const slt_step *step_to_the_end(slt_run *run)
{
    while (!last_record(run)->finished) {
        assert_true(take_steps(run, 1)->k < slt_run_about(run)->settings.step_limit);
    }
    return last_record(run);
}

void assert_verified(Pool *pool, const slt_model *model, const slt_answer *answer)
{
    bool accepted = false;
    const char *json = keep_string(pool, slt_answer_json(model, answer, NULL));
    const char *report = keep_string(pool, slt_verify(model, json, NULL, &accepted, NULL));
    if (!accepted) {
        fail_msg("%s", report);
    }
}

const slt_answer *solve_verified(Pool *pool, const char *text, slt_method method)
{
    slt_settings settings = settings_for(method);
    const slt_model *model = model_from_text(pool, text);
    const slt_answer *answer = keep_answer(pool, slt_solve(model, &settings, NULL));
    assert_verified(pool, model, answer);
    return answer;
}
