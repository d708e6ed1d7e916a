/* The public ways to read a model. */
#include "base/guard.h"
#include "base/job.h"
#include "base/limits.h"
#include "base/text/text.h"
#include "io/confusable_names.h"
#include "io/file/decode.h"
#include "io/file/gzip.h"
#include "io/format.h"
#include "io/readers.h"

#include <math.h>
#include <slater/files.h>
#include <string.h>

static Model *read_statements(Pool *pool, const Input *input)
{
    return read_either(pool, input, read_slt, read_mod);
}

static Reader *const READERS[] = {
    [FORMAT_UNKNOWN] = read_statements,
    [FORMAT_SLT] = read_slt,
    [FORMAT_LP] = read_lp,
    [FORMAT_MPS] = read_mps,
    [FORMAT_MOD] = read_mod,
    [FORMAT_NL] = read_nl,
};

/* `path` is NULL for bytes that come from no file. */
static Model *read_bytes(Pool *pool, const char *name, const char *path, Bytes bytes,
                         const slt_read_options *options, Watch *watch)
{
    Format format = options->format ? format_named(options->format) : format_of_path(name);
    bytes = gzip_unpack(pool, name, bytes, watch);
    bool binary =
        (format == FORMAT_NL || format == FORMAT_UNKNOWN) && has_nl_header(bytes.start, "bzh");
    format = binary ? FORMAT_NL : format;
    StringList warnings = {0};
    LIST(Source) sources = {0};
    PUSH(pool, sources,
         binary ? (Source){name, bytes.start, bytes.size}
                : decode(pool, name, bytes, &warnings, watch));
    if (format == FORMAT_UNKNOWN) {
        format = format_of_content(&sources.items[0]);
    }
    bool has_parameters = options->parameters && *options->parameters;
    bool has_data = options->data_files && *options->data_files;
    bool takes_data = format == FORMAT_SLT || format == FORMAT_MOD || format == FORMAT_UNKNOWN;
    if ((has_parameters || has_data) && !takes_data) {
        fail(SLT_ERROR_INPUT, "%s: only .slt and .mod models have %s", name,
             has_data ? "data files" : "parameters to set");
    }
    /* A failed export leaves such a file. Only a program starts a model from no statements. */
    const Source *text = &sources.items[0];
    if ((path || !takes_data) && strspn(text->text, " \t\n") == text->length) {
        fail(SLT_ERROR_INPUT, "%s: the file is empty", name);
    }
    for (int i = 0; has_data && options->data_files[i]; i++) {
        const char *data = options->data_files[i];
        PUSH(pool, sources,
             decode(pool, shown_path(data), load_file(pool, data, watch), &warnings, watch));
    }
    Input input = {sources.items, sources.count, path && strcmp(path, "-") != 0 ? path : NULL,
                   has_parameters ? options->parameters : NULL, watch};
    Model *model = READERS[format](pool, &input);
    for (int i = 0; i < warnings.count; i++) {
        model_warn(model, "%s", warnings.items[i]);
    }
    warn_of_confusable_names(pool, model);
    pool_adopt(NULL, model->pool);
    return model;
}

static slt_read_options checked_options(const slt_read_options *given, Watch *watch)
{
    slt_read_options options = {.size = sizeof options};
    take_sized_struct(&options, sizeof options, given);
    *watch = watch_start(INFINITY, options.progress, options.progress_context);
    return options;
}

slt_model *slt_model_read(const char *path, const slt_read_options *options, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!path) {
        fail(SLT_ERROR_ARGUMENT, "the path is NULL");
    }
    Watch watch;
    slt_read_options checked = checked_options(options, &watch);
    Bytes bytes = load_file(guard.scratch, path, &watch);
    Model *model = read_bytes(guard.scratch, shown_path(path), path, bytes, &checked, &watch);
    guard_leave(&guard);
    return model;
}

slt_model *slt_model_parse(const char *name, const void *bytes, size_t size,
                           const slt_read_options *options, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!name || (!bytes && size > 0)) {
        fail(SLT_ERROR_ARGUMENT, "the name or the text is NULL");
    }
    if (size > LIMIT_TEXT_BYTES) {
        fail_past_text_limit(name);
    }
    Watch watch;
    slt_read_options checked = checked_options(options, &watch);
    Bytes copy = {pool_substring(guard.scratch, bytes ? bytes : "", size), size};
    Model *model = read_bytes(guard.scratch, name, NULL, copy, &checked, &watch);
    guard_leave(&guard);
    return model;
}

char *slt_read_text(const char *path, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!path) {
        fail(SLT_ERROR_ARGUMENT, "the path is NULL");
    }
    StringList warnings = {0};
    Bytes bytes = load_file(guard.scratch, path, NULL);
    char *text =
        string_for_caller(decode(guard.scratch, shown_path(path), bytes, &warnings, NULL).text);
    guard_leave(&guard);
    return text;
}
