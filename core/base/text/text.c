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

size_t utf8_length(const char *text)
{
    unsigned char lead = (unsigned char)text[0];
    unsigned char second = (unsigned char)text[1];
    if (lead < 0xC2 || lead > 0xF4) {
        return 0;
    }
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    for (size_t i = 1; i < length; i++) {
        if (!continues_character(text[i])) {
            return 0;
        }
    }
    bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
    bool no_character = (lead == 0xED && second > 0x9F) || (lead == 0xF4 && second > 0x8F);
    return overlong || no_character ? 0 : length;
}

const char *as_utf8(Pool *pool, const char *string)
{
    Text text = {0};
    const char *plain = string;
    for (const char *at = string; *at;) {
        size_t length = (signed char)*at < 0 ? utf8_length(at) : 1;
        if (length == 0) {
            text = text.pool ? text : text_new(pool);
            text_format(&text, "%.*s\\x%02X", (int)(at - plain), plain, (unsigned char)*at);
            plain = ++at;
        }
        at += length;
    }
    if (text.pool) {
        text_add(&text, plain);
    }
    return text.pool ? text.bytes : string;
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
