#include "support/buffer.h"

#include "support/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void buffer_add_bytes(Buffer *buffer, const char *bytes, size_t length)
{
    size_t needed = buffer->length + length + 1;
    if (!buffer->bytes || needed > buffer->capacity) {
        buffer->capacity += needed;
        buffer->bytes = must(realloc(buffer->bytes, buffer->capacity));
    }
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
}

void buffer_add(Buffer *buffer, const char *string)
{
    buffer_add_bytes(buffer, string, strlen(string));
}

void buffer_format_list(Buffer *buffer, const char *format, va_list arguments)
{
    char *formatted = NULL;
    int length = vasprintf(&formatted, format, arguments);
    buffer_add(buffer, must(length < 0 ? NULL : formatted));
    free(formatted);
}

void buffer_format(Buffer *buffer, const char *format, ...)
{
    BUFFER_ADD_VARARGS(buffer, format);
}

char *buffer_take(Buffer *buffer)
{
    char *string = buffer->bytes ? buffer->bytes : must_copy("");
    *buffer = (Buffer){0};
    return string;
}
