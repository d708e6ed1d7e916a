/* JSON. Jansson reads it. Writing is streamed, since answers have up to millions of entries and
 * their numbers should be the shortest that read back, which Jansson does not give. */
#ifndef BASE_TEXT_JSON_H
#define BASE_TEXT_JSON_H

#include "base/text/text.h"

#include <jansson.h>

/* Start from `{.text = text_new(pool)}`. It places the commas. */
typedef struct JsonWriter {
    Text text;
    bool needs_comma;
} JsonWriter;

/* `key` is NULL for an element of an array, or for the value that follows put_key(). */
void put_key(JsonWriter *json, const char *key);
void put_open(JsonWriter *json, const char *key, char bracket);
void put_close(JsonWriter *json, char bracket);
/* A NULL string, and a number that is not finite, become null. */
void put_string(JsonWriter *json, const char *key, const char *string);
void put_number(JsonWriter *json, const char *key, double number);
void put_bool(JsonWriter *json, const char *key, bool truth);
void put_numbers(JsonWriter *json, const char *key, const double *numbers, int count);

/* The parsed text, which lasts as long as the pool, with every number a real. A syntax error fails
 * with its place; `what` names the text in that message. */
json_t *parse_json(Pool *pool, const char *what, const char *text);

#endif
