/* Decoded text with a name, and errors that point into it. */
#ifndef BASE_TEXT_SOURCE_H
#define BASE_TEXT_SOURCE_H

#include <slater/common.h>

typedef struct Source {
    const char *name;
    const char *text; /* valid UTF-8 with "\n" line ends and no NUL but the final one */
    size_t length;
} Source;

/* Fails with "name:line:column: message", then the line and a caret. `at` points into the text. */
__attribute__((format(printf, 4, 5))) _Noreturn void
fail_at(slt_error_code code, const Source *source, const char *at, const char *format, ...);

/* From 1. It counts from the top, so keep it out of loops. */
int source_line(const Source *source, const char *at);

#endif
