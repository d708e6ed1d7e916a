/* Opening, saving, recovering and leaving. */
#include "command/table.h"
#include "command/versions.h"
#include "study/recovery.h"
#include "study/study_file.h"
#include "support/numeral.h"
#include "support/paths.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static Study *read_any(Call *call, const char *path, const slt_read_options *given)
{
    Session *session = call->session;
    slt_error error;
    if (is_study_path(path)) {
        Study *study = study_read(path, session_progress, session, &error);
        if (study) {
            study->path = must_copy(path);
        } else {
            refuse_error(call, &error);
        }
        return study;
    }
    slt_read_options options = given ? *given : (slt_read_options){.size = sizeof options};
    options.progress = session_progress;
    options.progress_context = session;
    slt_model *model = slt_model_read(path, &options, &error);
    if (!model) {
        refuse_error(call, &error);
        return NULL;
    }
    return study_of_model(call, title_of(path), model);
}

static void open_path(Call *call, const char *given, const slt_read_options *options)
{
    char *sample = access(given, F_OK) == 0 ? NULL : find_sample(given);
    const char *path = sample ? sample : given;
    Study *study = read_any(call, path, options);
    if (study) {
        study->origin = realpath(path, NULL);
        adopt_study(call->session, study);
        const slt_model_info *about = slt_model_about(study_now(study)->model);
        respond(call, "Opened %s: %s variable%s, %s constraint%s.", study->title,
                count_numeral(about->variable_count).text, about->variable_count == 1 ? "" : "s",
                count_numeral(about->constraint_count).text,
                about->constraint_count == 1 ? "" : "s");
        say_warnings(call, about->warnings, about->warning_count);
        char *abandoned = call->session->scripted ? NULL : recovery_find(study);
        if (abandoned) {
            respond(call, "Unsaved edits were left: `recover` brings them back, `recover discard` "
                          "forgets them.");
        }
        free(abandoned);
    }
    free(sample);
}

Reply session_open(Session *session, const char *path, const slt_read_options *options)
{
    Call call = call_begin(session);
    open_path(&call, path, options);
    return call_end(&call);
}

bool may_lose_edits(Call *call, const char *question, const char *forced)
{
    const Study *study = call->session->study;
    bool at_stake = study && (study->unsaved || call->session->rejected_text);
    return !at_stake || strcmp(call->name, forced) == 0 || confirmed(call, question, forced);
}

void command_load(Call *call)
{
    if (call->words.count == 0 || strcmp(call->arguments, "-") == 0) {
        refuse_usage(call);
    } else if (may_lose_edits(call, "There are unsaved edits. Load anyway?", "load!")) {
        char *path = typed_path(call->arguments);
        open_path(call, path, NULL);
        free(path);
    }
}

void command_quit(Call *call)
{
    call->session->finished =
        may_lose_edits(call, "There are unsaved edits. Quit anyway?", "quit!");
}

/* To free(). A name with no extension is a study's. */
static char *path_to_save(const Call *call)
{
    const Study *study = call->session->study;
    if (call->words.count == 0) {
        const char *name = basename(study->title);
        return study->path ? must_copy(study->path)
                           : must_format("%.*s.study", (int)strcspn(name, "."), name);
    }
    char *typed = typed_path(call->arguments);
    char *path = must_format("%s%s", typed, strchr(basename(typed), '.') ? "" : ".study");
    free(typed);
    return path;
}

static void save_to(Call *call, const char *path)
{
    Study *study = call->session->study;
    bool whole = is_study_path(path);
    char *notes = NULL;
    slt_error error;
    if (whole ? !study_write(study, path, true, &error)
              : !slt_model_write(study_now(study)->model, path, NULL, &notes, &error)) {
        refuse_error(call, &error);
        return;
    }
    respond(call, "Saved the %s to %s.", whole ? "study" : "model", path);
    if (whole) {
        free(study->path);
        study->path = must_copy(path);
    }
    if (notes) {
        say_and_free(call, notes);
    } else {
        study->unsaved = false;
        forget_recovery(call->session);
    }
}

void command_save(Call *call)
{
    char *path = path_to_save(call);
    const char *own = call->session->study->path;
    if ((own && strcmp(own, path) == 0) || may_replace(call, path)) {
        save_to(call, path);
    }
    free(path);
}

static void recover_from(Call *call, const char *path)
{
    Session *session = call->session;
    slt_error error;
    Study *study = study_read(path, session_progress, session, &error);
    if (!study) {
        refuse_error(call, &error);
        return;
    }
    if (session->study) {
        study->origin = session->study->origin ? must_copy(session->study->origin) : NULL;
        study->path = session->study->path ? must_copy(session->study->path) : NULL;
    }
    study->unsaved = true;
    adopt_study(session, study);
    respond(call, "Recovered %s with %d change%s; `show edits` lists them.", study->title,
            study->current, study->current == 1 ? "" : "s");
    keep_recovery(call);
    if (session->recovery_path && access(session->recovery_path, F_OK) == 0) {
        unlink(path);
    }
}

void command_recover(Call *call)
{
    bool discard = strcmp(call->arguments, "discard") == 0;
    char *path = recovery_find(call->session->study);
    if (call->words.count > 0 && !discard) {
        refuse_usage(call);
    } else if (!path) {
        refuse(call, "no unsaved edits were left%s", call->session->study ? " for this model" : "");
    } else if (discard) {
        unlink(path);
        respond(call, "The edits that were left are forgotten.");
    } else if (may_lose_edits(call, "There are unsaved edits here too. Recover anyway?", "save")) {
        recover_from(call, path);
    }
    free(path);
}
