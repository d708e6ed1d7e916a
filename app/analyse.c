/* slater solve, conflict, repair and diagnose. */
#include "commands.h"
#include "console.h"
#include "document/document.h"
#include "printer.h"
#include "study/study_file.h"
#include "support/paths.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef slt_answer *(*Analysis)(const slt_model *, const slt_settings *, slt_error *);

static bool print_json(const slt_model *model, const slt_answer *answer, slt_error *error)
{
    char *json = slt_answer_json(model, answer, error);
    if (!json) {
        return false;
    }
    puts(json);
    free(json);
    return true;
}

/* A study's own edits, and then the options'. To free(). */
static char *edits_of(const Options *options, const char *path)
{
    Study *study = is_study_path(path) ? study_read(path, NULL, NULL, &(slt_error){0}) : NULL;
    char *stored = study ? study_edits(study) : must_copy("");
    char *edits = must_format("%s%s", stored, options->edits.bytes ? options->edits.bytes : "");
    free(stored);
    study_free(study);
    return edits;
}

static bool write_report(const Options *options, const char *path, const slt_model *model,
                         const slt_answer *answer, slt_error *error)
{
    char *edits = edits_of(options, path);
    Document document = {title_of(slt_model_about(model)->name), model, answer, edits,
                         options->full};
    char *text = document_for_path(&document, options->report);
    bool written = slt_write_file(options->report, text, strlen(text), error);
    free(text);
    free(edits);
    return written;
}

static bool write_result(const char *path, bool repairing, const slt_model *model,
                         const slt_answer *answer, slt_error *error)
{
    if (repairing ? !answer->repair : answer->conflict_count == 0) {
        char *warning = must_format("there is no %s, so %s was not written",
                                    repairing ? "repair" : "conflict", path);
        print_warnings((const char *const[]){warning}, 1);
        free(warning);
        return true;
    }
    slt_model *result = repairing ? slt_apply_repair(model, answer->repair, error)
                                  : slt_conflicts_model(model, answer, error);
    bool written = result && write_model(result, path, error);
    slt_model_free(result);
    return written;
}

static const char *base_name(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

/* A .dat file takes the place of the data file of its name, or else of the last. Another model of
 * the same format is read with the same options, but that --set does not apply to the file itself.
 */
static slt_model *load_earlier(const Options *options, const char *path, slt_error *error)
{
    const char *earlier = options->against;
    const char *extension = strrchr(base_name(earlier), '.');
    const char *own_extension = strrchr(base_name(path), '.');
    Options reading = *options;
    if (!strcasestr(base_name(earlier), ".dat") ||
        (strcasecmp(extension, ".dat") != 0 && strcasecmp(extension, ".gz") != 0)) {
        if (extension && own_extension && strcasecmp(extension, own_extension) != 0) {
            reading = (Options){0};
        }
        reading.parameters = strcmp(earlier, path) == 0 ? (Words){0} : reading.parameters;
        return read_model(earlier, &reading, error);
    }
    reading.data_files = (Words){0};
    bool replaced = false;
    for (const char *const *data = options->data_files.items; *data; data++) {
        bool replaces =
            !replaced && (!data[1] || strcmp(base_name(*data), base_name(earlier)) == 0);
        APPEND(reading.data_files, replaces ? earlier : *data);
        replaced |= replaces;
    }
    if (!replaced) {
        APPEND(reading.data_files, earlier);
    }
    APPEND(reading.data_files, NULL);
    slt_model *model = read_model(path, &reading, error);
    free(reading.data_files.items);
    return model;
}

/* The time limit is for the diagnosis and this together. */
static bool add_blame(const Options *options, const slt_model *model, const slt_model *earlier,
                      slt_answer *answer, slt_settings settings, slt_error *error)
{
    settings.time_limit = fmax(settings.time_limit - answer->seconds, DBL_MIN);
    if (!slt_find_blame(model, earlier, answer, &settings, error)) {
        return false;
    }
    answer->blame->earlier = options->against;
    return true;
}

static ExitStatus run_analysis(Analysis analysis, const Options *options, const char *path)
{
    slt_error error;
    catch_interrupt();
    slt_model *model = load_model(path, options, &error);
    slt_model *earlier = model && options->against ? load_earlier(options, path, &error) : NULL;
    bool loaded = model && (earlier || !options->against);
    slt_settings settings = options->settings;
    Printer printer = {
        model, .options = {console_width(), options->full, "Add --full to see everything."}};
    settings.progress = options->json || earlier ? console_progress : print_progress;
    settings.progress_context = &printer;
    if (analysis == slt_solve && settings.integers == SLT_RESPECT_INTEGERS) {
        settings.integers = SLT_RELAX_INTEGERS;
    }
    slt_answer *answer = loaded ? analysis(model, &settings, &error) : NULL;
    bool compared =
        !answer || !earlier || add_blame(options, model, earlier, answer, settings, &error);
    slt_model_free(earlier);
    if (answer) {
        print_warnings(answer->warnings, answer->warning_count);
    }
    /* The answer comes first, so that a file that cannot be written does not cost it. */
    printer_finish(&printer, options->json ? NULL : answer);
    bool done = answer && (!options->json || print_json(model, answer, &error)) && compared;
    fflush(stdout);
    done = done && (!options->report || write_report(options, path, model, answer, &error));
    done = done && (!options->write || write_result(options->write, analysis == slt_find_repair,
                                                    model, answer, &error));
    ExitStatus status = done ? status_of_verdict(answer->status) : report_error(&error);
    slt_answer_free(answer);
    slt_model_free(model);
    return status;
}

ExitStatus run_solve(const Options *options, Words files)
{
    return run_analysis(slt_solve, options, files.items[0]);
}

ExitStatus run_conflict(const Options *options, Words files)
{
    return run_analysis(slt_find_conflicts, options, files.items[0]);
}

ExitStatus run_repair(const Options *options, Words files)
{
    return run_analysis(slt_find_repair, options, files.items[0]);
}

ExitStatus run_diagnose(const Options *options, Words files)
{
    return run_analysis(slt_diagnose, options, files.items[0]);
}
