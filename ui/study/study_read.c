#include "study/json_values.h"
#include "study/setting.h"
#include "study/study_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct Reader {
    const char *name;
    const char *title;
    slt_progress_callback progress;
    void *context;
    slt_error *error;
} Reader;

bool is_study_path(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension && strcasecmp(extension, ".study") == 0;
}

static bool refuse(const Reader *reader, const char *cause)
{
    slt_error error = {.code = SLT_ERROR_INPUT};
    snprintf(error.message, sizeof error.message, "%s: %s", reader->name, cause);
    *reader->error = error;
    return false;
}

/* Puts the study's name before an error of the library. */
static bool pass_on(const Reader *reader)
{
    return reader->error->code == SLT_ERROR_INPUT && refuse(reader, reader->error->message);
}

static bool read_settings(const Reader *reader, const json_t *stored, slt_settings *settings)
{
    *settings = slt_default_settings();
    settings->threads = 0; /* as on the command line */
    settings->progress = reader->progress;
    settings->progress_context = reader->context;
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        const char *value = string_at(stored, setting->name);
        char *problem = value ? setting_assign(setting, settings, value) : NULL;
        if (problem) {
            refuse(reader, problem);
            free(problem);
            return false;
        }
    }
    return true;
}

static bool read_model(const Reader *reader, const json_t *stored, const slt_model *before,
                       Version *version)
{
    const char *text = string_at(stored, "model");
    const char *statements = string_at(stored, "statements");
    if (text) {
        slt_read_options options = {.size = sizeof options,
                                    .format = "slt",
                                    .progress = reader->progress,
                                    .progress_context = reader->context};
        version->model =
            slt_model_parse(reader->title, text, strlen(text), &options, reader->error);
    } else if (statements && before) {
        version->statements = must_copy(statements);
        version->model =
            slt_model_edit(before, statements, reader->progress, reader->context, reader->error);
    } else {
        return refuse(reader, "a version in the study has no model");
    }
    return version->model || pass_on(reader);
}

static bool read_run(const Reader *reader, const json_t *stored, Version *version)
{
    const json_t *run = json_object_get(stored, "run");
    if (!run) {
        version->run = slt_run_new(version->model, &version->settings, reader->error);
        return version->run || pass_on(reader);
    }
    char *text = must(json_dumps(run, JSON_COMPACT | JSON_ENCODE_ANY));
    version->run =
        slt_run_from_json(version->model, text, reader->progress, reader->context, reader->error);
    free(text);
    if (!version->run) {
        return pass_on(reader);
    }
    version->cursor = index_at(stored, "cursor", slt_run_about(version->run)->step_count);
    return version->cursor >= 0 || refuse(reader, "\"cursor\" is not one of the run's steps");
}

static bool read_version(const Reader *reader, const json_t *stored, const slt_model *before,
                         Version *version)
{
    const char *edit = string_at(stored, "edit");
    version->edit = edit || before ? must_copy(edit ? edit : "an edit") : NULL;
    return read_settings(reader, json_object_get(stored, "settings"), &version->settings) &&
           read_model(reader, stored, before, version) && read_run(reader, stored, version);
}

static bool read_pin(const Reader *reader, const json_t *stored, Study *study)
{
    Version pin = {.name = string_at(stored, "name") ? must_copy(string_at(stored, "name")) : NULL};
    bool read = read_version(reader, stored, NULL, &pin);
    pin.edit = pin.edit ? pin.edit : must_copy("pinned");
    APPEND(study->pins, pin);
    return read;
}

static slt_status status_named(const char *name)
{
    for (slt_status status = SLT_LIMIT; name && status <= SLT_NONCONVEX; status++) {
        if (strcmp(slt_status_name(status), name) == 0) {
            return status;
        }
    }
    return SLT_LIMIT;
}

static bool read_sweep(const Reader *reader, const json_t *stored, Sweep *sweep)
{
    const json_t *points = json_object_get(stored, "points");
    if (!string_at(stored, "parameter") || json_array_size(points) == 0) {
        return refuse(reader, "the sweep has no parameter or no points");
    }
    sweep->parameter = must_copy(string_at(stored, "parameter"));
    sweep->boundary = number_at(stored, "boundary");
    sweep->other_boundary = number_at(stored, "other_boundary");
    sweep->stale = flag_at(stored, "stale");
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *point = json_array_get(points, i);
        if (isnan(number_at(point, "value"))) {
            return refuse(reader, "a point of the sweep has no value");
        }
        APPEND(sweep->points,
               (SweepPoint){number_at(point, "value"), status_named(string_at(point, "status")),
                            number_at(point, "objective"), number_at(point, "least_violation")});
    }
    return true;
}

static void read_diagnosis(const json_t *stored, Version *version)
{
    char *text = json_is_object(stored) ? must(json_dumps(stored, 0)) : NULL;
    version->stored = text ? stored_answer_read(version->model, text, &version->settings) : NULL;
    version->diagnosis = version->stored ? &version->stored->answer : NULL;
    free(text);
}

static bool read_study(const Reader *reader, const json_t *root, Study *study)
{
    const json_t *versions = json_object_get(root, "versions");
    for (size_t i = 0; i < json_array_size(versions); i++) {
        Version version = {0};
        const slt_model *before = i > 0 ? study_now(study)->model : NULL;
        bool read = read_version(reader, json_array_get(versions, i), before, &version);
        study_add(study, version);
        if (!read) {
            return false;
        }
    }
    study->current = index_at(root, "current", study->versions.count - 1);
    if (study->current < 0) {
        return refuse(reader, "\"current\" is not one of the study's versions");
    }
    read_diagnosis(json_object_get(root, "diagnosis"), &study->versions.items[study->current]);
    study_turn_to(study, study->current);
    const json_t *earlier = json_object_get(root, "pinned_earlier");
    for (size_t i = 0; i <= json_array_size(earlier); i++) {
        const json_t *pin = i < json_array_size(earlier) ? json_array_get(earlier, i)
                                                         : json_object_get(root, "pinned");
        if (pin && !read_pin(reader, pin, study)) {
            return false;
        }
    }
    const json_t *sweep = json_object_get(root, "sweep");
    return !sweep || read_sweep(reader, sweep, &study->sweep);
}

static bool check_heading(const Reader *reader, const json_t *root)
{
    const char *kind = string_at(root, "kind");
    if (!kind || strcmp(kind, STUDY_KIND) != 0 || !reader->title ||
        !(number_at(root, "format") >= 1)) {
        return refuse(reader, "this is not a Slater study");
    }
    return number_at(root, "format") <= STUDY_FORMAT ||
           refuse(reader, "this study was saved by a later release of Slater");
}

Study *study_parse(const char *name, const char *text, slt_progress_callback progress,
                   void *context, slt_error *error)
{
    json_error_t syntax;
    json_t *root = json_loads(text, JSON_DECODE_INT_AS_REAL, &syntax);
    if (!root) {
        *error = (slt_error){SLT_ERROR_INPUT, syntax.line, syntax.column, ""};
        snprintf(error->message, sizeof error->message, "%s:%d:%d: the study is damaged: %s", name,
                 syntax.line, syntax.column, syntax.text);
        return NULL;
    }
    Reader reader = {name, string_at(root, "title"), progress, context, error};
    Study *study = check_heading(&reader, root) ? study_new(reader.title) : NULL;
    if (study && !read_study(&reader, root, study)) {
        study_free(study);
        study = NULL;
    }
    json_decref(root);
    return study;
}

Study *study_read(const char *path, slt_progress_callback progress, void *context, slt_error *error)
{
    char *text = slt_read_text(path, error);
    Study *study = text ? study_parse(path, text, progress, context, error) : NULL;
    free(text);
    return study;
}
