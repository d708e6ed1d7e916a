/* A session for tests, with its own state folder. */
#ifndef SUPPORT_TEST_SESSION_H
#define SUPPORT_TEST_SESSION_H

#include "command/session.h"
#include "fixture.h"

typedef struct TestSession {
    Pool *pool;
    Session session;
    const char *folder; /* scratch */
} TestSession;

/* On a sample or a file; with NULL, on nothing. It lasts as long as the pool. */
TestSession *test_session_new(Pool *pool, const char *model);

/* Each returns the reply of a command that must succeed, or must fail. */
__attribute__((format(printf, 2, 3))) const char *does(TestSession *test, const char *format, ...);
__attribute__((format(printf, 2, 3))) const char *refuses(TestSession *test, const char *format,
                                                          ...);

const slt_step *current_step(const TestSession *test);
const slt_model *current_model(const TestSession *test);

#endif
