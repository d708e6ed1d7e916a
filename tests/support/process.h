/* Running programs from a test. */
#ifndef SUPPORT_PROCESS_H
#define SUPPORT_PROCESS_H

#include "base/pool.h"

typedef struct Finished {
    int status; /* the exit status, or 128 + the signal */
    char *out, *err;
} Finished;

/* The built program: $SLATER, or build/app/slater. */
const char *slater_path(void);

/* `words` ends with NULL, and no shell sees it. `input` is standard input, or NULL for none. */
Finished run_process(Pool *pool, const char *input, const char *const *words);

/* Ends a test that needs something which is not installed. Where $CI is set the test fails, and
 * elsewhere it is skipped with a message. */
_Noreturn void skip_for_missing(const char *what);
/* Calls that unless the program is on $PATH. */
void require_program(Pool *pool, const char *name);

#define RUN(pool, input, ...) run_process(pool, input, (const char *const[]){__VA_ARGS__, NULL})
#define RUN_SLATER(pool, ...) RUN(pool, NULL, slater_path(), __VA_ARGS__)

#endif
