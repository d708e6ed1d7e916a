/* slater solve, conflict, repair and diagnose. */
#include "commands.h"
#include "console.h"
#include "document/document.h"
#include "printer.h"
#include "study/study_file.h"
#include "support/paths.h"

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

/* With --all, the members of all the conflicts make one model. */
static slt_model *conflicts_model(const slt_model *model, const slt_answer *answer,
                                  slt_error *error)
{
    ARRAY(slt_member) members = {0};
    for (int i = 0; i < answer->conflict_count; i++) {
        for (int j = 0; j < answer->conflicts[i]->member_count; j++) {
            APPEND(members, answer->conflicts[i]->members[j]);
        }
    }
    slt_model *part = slt_members_model(model, members.items, members.count, error);
    free(members.items);
    return part;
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
                                  : conflicts_model(model, answer, error);
    bool written = result && write_model(result, path, error);
    slt_model_free(result);
    return written;
}

static ExitStatus run_analysis(Analysis analysis, const Options *options, const char *path)
{
    slt_error error;
    catch_interrupt();
    slt_model *model = load_model(path, options, &error);
    slt_settings settings = options->settings;
    Printer printer = {
        model, .options = {console_width(), options->full, "Add --full to see everything."}};
    settings.progress = options->json ? console_progress : print_progress;
    settings.progress_context = &printer;
    if (analysis == slt_solve && settings.integers == SLT_RESPECT_INTEGERS) {
        settings.integers = SLT_RELAX_INTEGERS;
    }
    slt_answer *answer = model ? analysis(model, &settings, &error) : NULL;
    if (answer) {
        print_warnings(answer->warnings, answer->warning_count);
    }
    /* The answer comes first, so that a file that cannot be written does not cost it. */
    printer_finish(&printer, options->json ? NULL : answer);
    bool done = answer && (!options->json || print_json(model, answer, &error));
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
