#include "base/text/json.h"

#include "base/guard.h"

#include <math.h>

static void add_quoted(Text *text, const char *string)
{
    text_add_char(text, '"');
    string = as_utf8(text->pool, string);
    const char *plain = string;
    for (const char *at = string; *at; at++) {
        unsigned code = (unsigned char)at[0];
        /* U+0080 to U+009F steer terminals too, and answers are often printed on one. */
        bool wide_control = code == 0xC2 && ((unsigned char)at[1] & 0xE0) == 0x80;
        if (code >= 0x20 && code != 0x7F && code != '"' && code != '\\' && !wide_control) {
            continue;
        }
        text_add_bytes(text, plain, (size_t)(at - plain));
        if (code == '"' || code == '\\') {
            text_format(text, "\\%c", *at);
        } else {
            text_format(text, "\\u%04x", wide_control ? (unsigned char)*++at : code);
        }
        plain = at + 1;
    }
    text_add(text, plain);
    text_add_char(text, '"');
}

void put_key(JsonWriter *json, const char *key)
{
    if (json->needs_comma) {
        text_add(&json->text, ", ");
    }
    if (key) {
        add_quoted(&json->text, key);
        text_add(&json->text, ": ");
    }
    json->needs_comma = false;
}

static void start_value(JsonWriter *json, const char *key)
{
    put_key(json, key);
    json->needs_comma = true;
}

void put_open(JsonWriter *json, const char *key, char bracket)
{
    put_key(json, key);
    text_add_char(&json->text, bracket);
}

void put_close(JsonWriter *json, char bracket)
{
    text_add_char(&json->text, bracket);
    json->needs_comma = true;
}

void put_string(JsonWriter *json, const char *key, const char *string)
{
    start_value(json, key);
    if (string) {
        add_quoted(&json->text, string);
    } else {
        text_add(&json->text, "null");
    }
}

void put_number(JsonWriter *json, const char *key, double number)
{
    start_value(json, key);
    if (isfinite(number)) {
        text_add_number(&json->text, number);
    } else {
        text_add(&json->text, "null");
    }
}

void put_bool(JsonWriter *json, const char *key, bool truth)
{
    start_value(json, key);
    text_add(&json->text, truth ? "true" : "false");
}

void put_numbers(JsonWriter *json, const char *key, const double *numbers, int count)
{
    put_open(json, key, '[');
    for (int i = 0; i < count; i++) {
        put_number(json, NULL, numbers[i]);
    }
    put_close(json, ']');
}

static void release_json(void *json)
{
    json_decref(json);
}

json_t *parse_json(Pool *pool, const char *what, const char *text)
{
    json_error_t error;
    json_t *json = json_loads(text, JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &error);
    if (!json) {
        /* Jansson gives no text for most failed allocations. */
        if (error.text[0] == '\0' || json_error_code(&error) == json_error_out_of_memory) {
            fail_out_of_memory();
        }
        fail(SLT_ERROR_INPUT, "%s is not valid JSON: line %d, column %d: %s", what, error.line,
             error.column, error.text);
    }
    pool_defer(pool, release_json, json);
    return json;
}
