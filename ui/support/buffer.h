/* A string that grows. All zeros is an empty one. */
#ifndef SUPPORT_BUFFER_H
#define SUPPORT_BUFFER_H

#include <stdarg.h>
#include <stddef.h>

typedef struct Buffer {
    char *bytes;
    size_t length, capacity;
} Buffer;

void buffer_add(Buffer *buffer, const char *string);
void buffer_add_bytes(Buffer *buffer, const char *bytes, size_t length);
__attribute__((format(printf, 2, 3))) void buffer_format(Buffer *buffer, const char *format, ...);
__attribute__((format(printf, 2, 0))) void buffer_format_list(Buffer *buffer, const char *format,
                                                              va_list arguments);
/* In a function whose parameters end with `format, ...`: appends what they give. */
#define BUFFER_ADD_VARARGS(buffer, format)                                                         \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        buffer_format_list(buffer, format, arguments);                                             \
        va_end(arguments);                                                                         \
    } while (0)
/* The string, to free(). The buffer is empty afterwards. */
__attribute__((returns_nonnull)) char *buffer_take(Buffer *buffer);

#endif
