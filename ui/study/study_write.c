#include "study/setting.h"
#include "study/study_file.h"
#include "support/buffer.h"
#include "support/display.h"
#include "support/numeral.h"

#include <math.h>
#include <stdlib.h>

/* To free(). Jansson would take a quarter of a second over a large model's text, and refuse a file
 * name that is not UTF-8. */
static char *quoted(const char *text)
{
    Buffer string = {0};
    buffer_add(&string, "\"");
    while (*text) {
        const char *start = text;
        while (*text >= ' ' && *text <= '~' && *text != '"' && *text != '\\') {
            text++;
        }
        buffer_add_bytes(&string, start, (size_t)(text - start));
        if (!*text) {
            break;
        }
        start = text;
        uint32_t code = next_code_point(&text);
        if (code == '\n') {
            buffer_add(&string, "\\n");
        } else if (text == start + 1) {
            buffer_format(&string, "\\u%04x", code);
        } else {
            buffer_add_bytes(&string, start, (size_t)(text - start));
        }
    }
    buffer_add(&string, "\"");
    return buffer_take(&string);
}

static void add_string(Buffer *file, const char *lead, const char *text)
{
    char *string = text ? quoted(text) : must_copy("null");
    buffer_add(file, lead);
    buffer_add(file, string);
    free(string);
}

static void add_number(Buffer *file, const char *lead, double number)
{
    buffer_format(file, "%s%s", lead, isfinite(number) ? exact_numeral(number).text : "null");
}

static void add_settings(Buffer *file, const slt_settings *settings)
{
    buffer_add(file, ",\n  \"settings\": {");
    const char *separator = "";
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        char *value = setting_value(setting, settings);
        buffer_format(file, "%s\"%s\": \"%s\"", separator, setting->name, value);
        separator = ", ";
        free(value);
    }
    buffer_add(file, "}");
}

static bool add_version(Buffer *file, Version *version, bool with_run, slt_error *error)
{
    add_string(file, "\n {\"edit\": ", version->edit);
    if (version->name) {
        add_string(file, ", \"name\": ", version->name);
    }
    if (version->statements) {
        add_string(file, ",\n  \"statements\": ", version->statements);
    } else {
        if (!version->stored_text) {
            slt_listing *listing =
                slt_model_listing_with_progress(version->model, version->settings.progress,
                                                version->settings.progress_context, error);
            if (!listing) {
                return false;
            }
            version->stored_text = quoted(listing->text);
            slt_listing_free(listing);
        }
        buffer_add(file, ",\n  \"model\": ");
        buffer_add(file, version->stored_text);
    }
    add_settings(file, &version->settings);
    if (with_run) {
        char *run = slt_run_json(version->run, error);
        if (!run) {
            return false;
        }
        buffer_format(file, ",\n  \"cursor\": %d,\n  \"run\": ", version->cursor);
        buffer_add(file, run);
        free(run);
    }
    buffer_add(file, "}");
    return true;
}

static void add_sweep(Buffer *file, const Sweep *sweep)
{
    add_string(file, ",\n\"sweep\": {\"parameter\": ", sweep->parameter);
    add_number(file, ", \"boundary\": ", sweep->boundary);
    add_number(file, ", \"other_boundary\": ", sweep->other_boundary);
    buffer_format(file, ", \"stale\": %s, \"points\": [", sweep->stale ? "true" : "false");
    for (int i = 0; i < sweep->points.count; i++) {
        const SweepPoint *point = &sweep->points.items[i];
        add_number(file, i ? ",\n {\"value\": " : "\n {\"value\": ", point->value);
        add_string(file, ", \"status\": ", slt_status_name(point->status));
        add_number(file, ", \"objective\": ", point->objective);
        add_number(file, ", \"least_violation\": ", point->least_violation);
        buffer_add(file, "}");
    }
    buffer_add(file, "]}");
}

bool study_write(Study *study, const char *path, bool with_runs, slt_error *error)
{
    Buffer file = {0};
    buffer_format(&file, "{\"format\": %d, \"kind\": \"%s\"", STUDY_FORMAT, STUDY_KIND);
    add_string(&file, ", \"title\": ", study->title);
    buffer_format(&file, ", \"current\": %d,\n\"versions\": [", study->current);
    bool done = true;
    for (int i = 0; done && i < study->versions.count; i++) {
        buffer_add(&file, i ? "," : "");
        done = add_version(&file, &study->versions.items[i], with_runs, error);
    }
    buffer_add(&file, "]");
    if (done && with_runs && study->pins.count > 0) {
        buffer_add(&file, ",\n\"pinned_earlier\": [");
        for (int i = 0; done && i + 1 < study->pins.count; i++) {
            buffer_add(&file, i ? "," : "");
            done = add_version(&file, &study->pins.items[i], true, error);
        }
        buffer_add(&file, "],\n\"pinned\":");
        done = done && add_version(&file, &study->pins.items[study->pins.count - 1], true, error);
    }
    if (done && with_runs && study->diagnosis) {
        char *diagnosis = diagnosis_json(study_now(study), error);
        done = diagnosis != NULL;
        buffer_format(&file, ",\n\"diagnosis\": %s", done ? diagnosis : "");
        free(diagnosis);
    }
    if (study->sweep.parameter) {
        add_sweep(&file, &study->sweep);
    }
    buffer_add(&file, "}\n");
    done = done && slt_write_file(path, file.bytes, file.length, error);
    free(file.bytes);
    return done;
}
