/* Text that grows. */
#ifndef BASE_TEXT_TEXT_H
#define BASE_TEXT_TEXT_H

#include "base/pool.h"

#include <stdarg.h>
#include <stdbool.h>

typedef struct Text {
    Pool *pool;
    char *bytes; /* always ends with a NUL */
    size_t length, capacity;
} Text;

Text text_new(Pool *pool);
void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add_char(Text *text, char byte);
/* The shortest decimal that reads back as the same double. */
void text_add_number(Text *text, double number);
__attribute__((format(printf, 2, 3))) void text_format(Text *text, const char *format, ...);
__attribute__((format(printf, 2, 0))) void text_format_list(Text *text, const char *format,
                                                            va_list arguments);
__attribute__((format(printf, 2, 3))) char *pool_format(Pool *pool, const char *format, ...);

/* A copy for the library's caller, to free(). */
char *string_for_caller(const char *string);

#endif
