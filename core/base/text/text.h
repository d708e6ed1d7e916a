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

static inline bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The length of the well-formed UTF-8 sequence at a byte past ASCII, or 0. */
size_t utf8_length(const char *text);
/* The string, or a copy in which each byte that is not UTF-8 is spelt like \xC3. */
const char *as_utf8(Pool *pool, const char *string);

/* A copy for the library's caller, to free(). */
char *string_for_caller(const char *string);

#endif
