/* A run's history as JSON, for studies. The tables below are the stored format: a field may be
 * added, if a default can stand for it in older files, but none may be renamed or removed. */
#include "base/guard.h"
#include "base/text/json.h"
#include "method/run/restore.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { RUN_FORMAT = 1 };

/* Enums and sets of events are stored as their numbers, which the public headers fix. */
typedef enum FieldType { WHOLE, REAL, TRUTH } FieldType;

typedef struct Field {
    const char *key;
    FieldType type;
    size_t offset;
    bool optional; /* 0.1.0 did not store it, and the record keeps its default */
} Field;

#define FIELD(Struct, name, type)                                                                  \
    {                                                                                              \
        .key = #name, type, offsetof(Struct, name), false                                          \
    }
#define ADDED(Struct, name, type)                                                                  \
    {                                                                                              \
        .key = #name, type, offsetof(Struct, name), true                                           \
    }

static const Field SETTINGS_FIELDS[] = {
    FIELD(slt_settings, method, WHOLE),
    FIELD(slt_settings, penalty, REAL),
    FIELD(slt_settings, margin, REAL),
    FIELD(slt_settings, step_limit, WHOLE),
    FIELD(slt_settings, time_limit, REAL),
    FIELD(slt_settings, tolerance, REAL),
    FIELD(slt_settings, feasibility_tolerance, REAL),
    ADDED(slt_settings, proximal_weight, REAL),
    {0},
};

static const Field STEP_FIELDS[] = {
    FIELD(slt_step, k, WHOLE),
    FIELD(slt_step, rule, WHOLE),
    FIELD(slt_step, events, WHOLE),
    FIELD(slt_step, penalty, REAL),
    FIELD(slt_step, margin, REAL),
    FIELD(slt_step, weight, REAL),
    FIELD(slt_step, centre, WHOLE),
    FIELD(slt_step, point, WHOLE),
    FIELD(slt_step, low_point, WHOLE),
    FIELD(slt_step, xi1, REAL),
    FIELD(slt_step, xi2, REAL),
    FIELD(slt_step, xi2_low, REAL),
    FIELD(slt_step, next_rule, WHOLE),
    FIELD(slt_step, next_centre, WHOLE),
    FIELD(slt_step, next_penalty, REAL),
    FIELD(slt_step, next_margin, REAL),
    FIELD(slt_step, point_count, WHOLE),
    FIELD(slt_step, repeat_count, WHOLE),
    FIELD(slt_step, cut_count, WHOLE),
    FIELD(slt_step, status, WHOLE),
    FIELD(slt_step, slater, WHOLE),
    FIELD(slt_step, objective_low, REAL),
    FIELD(slt_step, objective_high, REAL),
    FIELD(slt_step, violation_low, REAL),
    FIELD(slt_step, violation_high, REAL),
    FIELD(slt_step, finished, TRUTH),
    ADDED(slt_step, method, WHOLE),
    ADDED(slt_step, evaluations, WHOLE),
    ADDED(slt_step, failed_assumption, WHOLE),
    ADDED(slt_step, level, REAL),
    ADDED(slt_step, step_length, REAL),
    ADDED(slt_step, inner_steps, WHOLE),
    {0},
};

static const Field BINDING_FIELDS[] = {
    FIELD(slt_binding, kind, WHOLE),
    FIELD(slt_binding, subproblem, WHOLE),
    FIELD(slt_binding, member.kind, WHOLE),
    FIELD(slt_binding, member.side, WHOLE),
    FIELD(slt_binding, member.index, WHOLE),
    FIELD(slt_binding, member.multiplier, REAL),
    FIELD(slt_binding, cut, WHOLE),
    FIELD(slt_binding, value, REAL),
    {0},
};

static const Field POINT_FIELDS[] = {
    FIELD(slt_point, origin, WHOLE),
    FIELD(slt_point, step, WHOLE),
    FIELD(slt_point, repeat_of, WHOLE),
    FIELD(slt_point, objective, REAL),
    FIELD(slt_point, phi, REAL),
    FIELD(slt_point, worst.kind, WHOLE),
    FIELD(slt_point, worst.side, WHOLE),
    FIELD(slt_point, worst.index, WHOLE),
    {0},
};

static const Field CUT_FIELDS[] = {
    FIELD(slt_cut, function, WHOLE), FIELD(slt_cut, kind, WHOLE),
    FIELD(slt_cut, side, WHOLE),     FIELD(slt_cut, point, WHOLE),
    FIELD(slt_cut, added, WHOLE),    FIELD(slt_cut, retired, WHOLE),
    FIELD(slt_cut, constant, REAL),  {0},
};

/* Unlike an answer, a history must tell the two infinities from NAN. */
static void put_real(JsonWriter *json, const char *key, double number)
{
    if (isinf(number)) {
        put_string(json, key, number > 0 ? "inf" : "-inf");
    } else {
        put_number(json, key, number);
    }
}

static void put_fields(JsonWriter *json, const Field *fields, const void *record)
{
    for (const Field *field = fields; field->key; field++) {
        const void *value = (const char *)record + field->offset;
        if (field->type == WHOLE) {
            put_number(json, field->key, *(const int *)value);
        } else if (field->type == REAL) {
            put_real(json, field->key, *(const double *)value);
        } else {
            put_bool(json, field->key, *(const bool *)value);
        }
    }
}

static void put_cut(JsonWriter *json, const slt_cut *cut)
{
    put_open(json, NULL, '{');
    put_fields(json, CUT_FIELDS, cut);
    put_open(json, "terms", '[');
    for (int i = 0; i < cut->term_count; i++) {
        put_number(json, NULL, cut->terms[i].variable);
        put_number(json, NULL, cut->terms[i].coefficient);
    }
    put_close(json, ']');
    put_close(json, '}');
}

static void put_step(JsonWriter *json, const slt_step *step)
{
    put_open(json, NULL, '{');
    put_fields(json, STEP_FIELDS, step);
    if (step->binding_count >= 0) {
        put_open(json, "bindings", '[');
        for (int i = 0; i < step->binding_count; i++) {
            put_open(json, NULL, '{');
            put_fields(json, BINDING_FIELDS, &step->bindings[i]);
            put_close(json, '}');
        }
        put_close(json, ']');
    }
    put_close(json, '}');
}

static void put_run(JsonWriter *json, const slt_run *run)
{
    const slt_run_info *about = slt_run_about(run);
    const slt_step *last = slt_run_record(run, about->step_count);
    put_open(json, NULL, '{');
    put_number(json, "format", RUN_FORMAT);
    put_open(json, "settings", '{');
    put_fields(json, SETTINGS_FIELDS, &about->settings);
    put_close(json, '}');
    put_open(json, "steps", '[');
    for (int k = 0; k <= about->step_count; k++) {
        put_step(json, slt_run_record(run, k));
    }
    put_close(json, ']');
    put_open(json, "points", '[');
    for (int i = 0; i < last->point_count; i++) {
        put_open(json, NULL, '{');
        put_fields(json, POINT_FIELDS, slt_run_point(run, i));
        put_numbers(json, "x", slt_run_point(run, i)->x, run->given->info.variable_count);
        put_close(json, '}');
    }
    put_close(json, ']');
    put_open(json, "cuts", '[');
    for (int i = 0; i < last->cut_count; i++) {
        put_cut(json, slt_run_cut(run, i));
    }
    put_close(json, ']');
    put_close(json, '}');
}

char *slt_run_json(const slt_run *run, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!run) {
        fail(SLT_ERROR_ARGUMENT, "no run was given");
    }
    JsonWriter json = {.text = text_new(guard.scratch)};
    put_run(&json, run);
    char *text = string_for_caller(json.text.bytes);
    guard_leave(&guard);
    return text;
}

static _Noreturn void damaged(const char *key)
{
    fail(SLT_ERROR_INPUT, "the stored run is damaged: \"%s\" is missing or wrong", key);
}

static double take_real(const json_t *value, const char *key)
{
    const char *word = json_string_value(value);
    if (word && (strcmp(word, "inf") == 0 || strcmp(word, "-inf") == 0)) {
        return word[0] == '-' ? -INFINITY : INFINITY;
    }
    if (!json_is_number(value) && !json_is_null(value)) {
        damaged(key);
    }
    return json_is_null(value) ? NAN : json_number_value(value);
}

static int take_whole(const json_t *value, const char *key)
{
    double number = take_real(value, key);
    if (!(fabs(number) <= INT_MAX) || number != floor(number)) {
        damaged(key);
    }
    return (int)number;
}

static void take_fields(const json_t *object, const Field *fields, void *record)
{
    for (const Field *field = fields; field->key; field++) {
        const json_t *stored = json_object_get(object, field->key);
        void *value = (char *)record + field->offset;
        if (!stored && field->optional) {
            continue;
        }
        if (field->type == WHOLE) {
            *(int *)value = take_whole(stored, field->key);
        } else if (field->type == REAL) {
            *(double *)value = take_real(stored, field->key);
        } else if (json_is_boolean(stored)) {
            *(bool *)value = json_is_true(stored);
        } else {
            damaged(field->key);
        }
    }
}

static const json_t *take_array(const json_t *object, const char *key)
{
    const json_t *array = json_object_get(object, key);
    if (!json_is_array(array)) {
        damaged(key);
    }
    return array;
}

/* `step` holds the defaults. */
static slt_step take_step(Pool *pool, const json_t *object, slt_step step)
{
    take_fields(object, STEP_FIELDS, &step);
    if (json_object_get(object, "bindings")) {
        const json_t *bindings = take_array(object, "bindings");
        step.binding_count = (int)json_array_size(bindings);
        step.bindings = NEW(pool, slt_binding, step.binding_count);
        for (int i = 0; i < step.binding_count; i++) {
            take_fields(json_array_get(bindings, i), BINDING_FIELDS, &step.bindings[i]);
        }
    }
    return step;
}

static slt_point take_point(Pool *pool, const json_t *object, int variable_count)
{
    slt_point point = {.worst.multiplier = NAN, .x = NEW(pool, double, variable_count)};
    take_fields(object, POINT_FIELDS, &point);
    const json_t *x = take_array(object, "x");
    if (json_array_size(x) != (size_t)variable_count) {
        damaged("x");
    }
    for (int i = 0; i < variable_count; i++) {
        point.x[i] = take_real(json_array_get(x, i), "x");
    }
    return point;
}

static slt_cut take_cut(Pool *pool, const json_t *object)
{
    const json_t *terms = take_array(object, "terms");
    int count = (int)(json_array_size(terms) / 2);
    slt_cut cut = {.term_count = count, .terms = NEW(pool, slt_term, count)};
    take_fields(object, CUT_FIELDS, &cut);
    for (int i = 0; i < count; i++) {
        cut.terms[i].variable = take_whole(json_array_get(terms, 2 * i), "terms");
        cut.terms[i].coefficient = take_real(json_array_get(terms, 2 * i + 1), "terms");
    }
    return cut;
}

static RunHistory take_history(Pool *pool, const json_t *root, int variable_count)
{
    if (take_whole(json_object_get(root, "format"), "format") != RUN_FORMAT) {
        fail(SLT_ERROR_INPUT, "the run was stored by a later release of Slater");
    }
    RunHistory history = {.settings = slt_default_settings()};
    take_fields(json_object_get(root, "settings"), SETTINGS_FIELDS, &history.settings);
    const json_t *steps = take_array(root, "steps");
    for (size_t i = 0; i < json_array_size(steps); i++) {
        slt_step step = {.method = history.settings.method,
                         .binding_count = -1,
                         .level = NAN,
                         .step_length = NAN};
        step = take_step(pool, json_array_get(steps, i), step);
        /* Where evaluations were not stored, each point has taken one. */
        step.evaluations = step.evaluations > 0 ? step.evaluations : step.point_count;
        PUSH(pool, history.steps, step);
    }
    const json_t *points = take_array(root, "points");
    for (size_t i = 0; i < json_array_size(points); i++) {
        PUSH(pool, history.points, take_point(pool, json_array_get(points, i), variable_count));
    }
    const json_t *cuts = take_array(root, "cuts");
    for (size_t i = 0; i < json_array_size(cuts); i++) {
        PUSH(pool, history.cuts, take_cut(pool, json_array_get(cuts, i)));
    }
    return history;
}

slt_run *slt_run_from_json(const slt_model *model, const char *json, slt_progress_callback progress,
                           void *progress_context, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || !json) {
        fail(SLT_ERROR_ARGUMENT, "a model and a stored run are needed");
    }
    Watch watch = watch_start(INFINITY, progress, progress_context);
    RunHistory history = take_history(guard.scratch, parse_json(guard.scratch, "the run", json),
                                      model->info.variable_count);
    history.settings.progress = progress;
    history.settings.progress_context = progress_context;
    slt_run *run = run_for_caller(run_restore(guard.scratch, model, &history, &watch));
    guard_leave(&guard);
    return run;
}
