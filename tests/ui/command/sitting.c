#include "sitting.h"

#include "base/text/text.h"

#include <stdlib.h>

static void release_session(void *session)
{
    session_free(session);
}

Sitting *sit_down(Pool *pool, const char *model)
{
    Sitting *sitting = NEW(pool, Sitting, 1);
    *sitting = (Sitting){pool, session_new((Host){0}, NULL), scratch_folder(pool)};
    setenv("XDG_STATE_HOME", sitting->folder, 1);
    pool_defer(pool, release_session, &sitting->session);
    if (model) {
        does(sitting, "load %s", model);
    }
    return sitting;
}

__attribute__((format(printf, 3, 0))) static const char *
reply_to(Sitting *sitting, bool must_fail, const char *format, va_list arguments)
{
    Text line = text_new(sitting->pool);
    text_format_list(&line, format, arguments);
    Reply reply = session_run(&sitting->session, line.bytes);
    keep_string(sitting->pool, reply.text);
    if (reply.failed != must_fail) {
        fail_msg("`%s` should %s: %s", line.bytes, must_fail ? "fail" : "succeed", reply.text);
    }
    return reply.text;
}

const char *does(Sitting *sitting, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *reply = reply_to(sitting, false, format, arguments);
    va_end(arguments);
    return reply;
}

const char *refuses(Sitting *sitting, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *reply = reply_to(sitting, true, format, arguments);
    va_end(arguments);
    return reply;
}

const slt_step *step_on_show(const Sitting *sitting)
{
    return study_step(sitting->session.study);
}

const slt_model *model_on_show(const Sitting *sitting)
{
    return study_now(sitting->session.study)->model;
}
