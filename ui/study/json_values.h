/* Values in a JSON object, by key. */
#ifndef STUDY_JSON_VALUES_H
#define STUDY_JSON_VALUES_H

#include <jansson.h>
#include <math.h>
#include <stdbool.h>

/* NULL if it is no string. */
static inline const char *string_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

/* NAN if it is no number. */
static inline double number_at(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static inline bool flag_at(const json_t *object, const char *key)
{
    return json_is_true(json_object_get(object, key));
}

/* The whole number in 0..last, or -1. */
static inline int index_at(const json_t *object, const char *key, int last)
{
    double number = number_at(object, key);
    return number >= 0 && number <= last && number == floor(number) ? (int)number : -1;
}

#endif
