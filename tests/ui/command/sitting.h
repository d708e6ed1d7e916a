/* A session for tests, with its own state folder. */
#ifndef TESTS_UI_COMMAND_SITTING_H
#define TESTS_UI_COMMAND_SITTING_H

#include "command/session.h"
#include "support/fixture.h"

typedef struct Sitting {
    Pool *pool;
    Session session;
    const char *folder; /* scratch */
} Sitting;

/* On a sample or a file; with NULL, on nothing. It lasts as long as the pool. */
Sitting *sit_down(Pool *pool, const char *model);

/* Each returns the reply of a command that must succeed, or must fail. */
__attribute__((format(printf, 2, 3))) const char *does(Sitting *sitting, const char *format, ...);
__attribute__((format(printf, 2, 3))) const char *refuses(Sitting *sitting, const char *format,
                                                          ...);

const slt_step *step_on_show(const Sitting *sitting);
const slt_model *model_on_show(const Sitting *sitting);

#endif
