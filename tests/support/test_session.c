#include "test_session.h"

#include "base/text/text.h"

#include <stdlib.h>

static void release_session(void *session)
{
    session_free(session);
}

TestSession *test_session_new(Pool *pool, const char *model)
{
    TestSession *test = NEW(pool, TestSession, 1);
    *test = (TestSession){pool, session_new((Host){0}, NULL), scratch_folder(pool)};
    setenv("XDG_STATE_HOME", test->folder, 1);
    pool_defer(pool, release_session, &test->session);
    if (model) {
        does(test, "load %s", model);
    }
    return test;
}

__attribute__((format(printf, 3, 0))) static const char *
reply_to(TestSession *test, bool must_fail, const char *format, va_list arguments)
{
    Text line = text_new(test->pool);
    text_format_list(&line, format, arguments);
    Reply reply = session_run(&test->session, line.bytes);
    keep_string(test->pool, reply.text);
    if (reply.failed != must_fail) {
        fail_msg("`%s` should %s: %s", line.bytes, must_fail ? "fail" : "succeed", reply.text);
    }
    return reply.text;
}

const char *does(TestSession *test, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *reply = reply_to(test, false, format, arguments);
    va_end(arguments);
    return reply;
}

const char *refuses(TestSession *test, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *reply = reply_to(test, true, format, arguments);
    va_end(arguments);
    return reply;
}

const slt_step *current_step(const TestSession *test)
{
    return study_step(test->session.study);
}

const slt_model *current_model(const TestSession *test)
{
    return study_now(test->session.study)->model;
}
