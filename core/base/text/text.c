#include "base/text/text.h"

#include "base/guard.h"
#include "base/text/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void reserve(Text *text, size_t extra)
{
    size_t needed = text->length + extra + 1;
    if (needed > text->capacity) {
        size_t capacity = needed + text->capacity;
        text->bytes = pool_resize(text->pool, text->bytes, capacity, 1);
        text->capacity = capacity;
    }
}

Text text_new(Pool *pool)
{
    enum { FIRST_CAPACITY = 64 };
    return (Text){pool, NEW(pool, char, FIRST_CAPACITY), 0, FIRST_CAPACITY};
}

void text_add_bytes(Text *text, const char *bytes, size_t length)
{
    reserve(text, length);
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char byte)
{
    text_add_bytes(text, &byte, 1);
}

void text_add_number(Text *text, double number)
{
    char digits[NUMBER_TEXT_SIZE];
    text_add(text, number_text(number, digits));
}

void text_format_list(Text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0) {
        fail_out_of_memory();
    }
    reserve(text, (size_t)length);
    vsnprintf(text->bytes + text->length, (size_t)length + 1, format, arguments);
    text->length += (size_t)length;
}

void text_format(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_format_list(text, format, arguments);
    va_end(arguments);
}

char *pool_format(Pool *pool, const char *format, ...)
{
    Text text = text_new(pool);
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    return text.bytes;
}

char *string_for_caller(const char *string)
{
    size_t size = strlen(string) + 1;
    char *copy = malloc(size);
    if (!copy) {
        fail_out_of_memory();
    }
    return memcpy(copy, string, size);
}
