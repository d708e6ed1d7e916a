#include "command/versions.h"

#include "command/table.h"
#include "study/recovery.h"
#include "study/study_file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void forget_recovery(Session *session)
{
    if (session->recovery_path) {
        unlink(session->recovery_path);
        free(session->recovery_path);
        session->recovery_path = NULL;
    }
}

void keep_recovery(Call *call)
{
    Session *session = call->session;
    if (session->scripted || !session->study->unsaved) {
        return;
    }
    if (!session->recovery_path) {
        session->recovery_path = recovery_path_for(session->study);
    }
    slt_error error;
    if (session->recovery_path &&
        !study_write(session->study, session->recovery_path, false, &error)) {
        respond(call, "warning: the edits could not be kept for recovery: %s", error.message);
    }
}

static void forget_rejected_text(Session *session)
{
    free(session->rejected_text);
    session->rejected_text = NULL;
    session->rejected_line = 0;
}

void adopt_study(Session *session, Study *study)
{
    forget_recovery(session);
    forget_rejected_text(session);
    study_free(session->study);
    session->study = study;
    session->revision++;
}

Study *study_of_model(Call *call, const char *title, slt_model *model)
{
    slt_error error;
    Version first = {.settings = watched_settings(call->session, call->session->settings),
                     .model = model};
    first.run = slt_run_new(model, &first.settings, &error);
    if (!first.run) {
        version_free(&first);
        refuse_error(call, &error);
        return NULL;
    }
    Study *study = study_new(title);
    study_add(study, first);
    return study;
}

slt_model *parse_model_text(Session *session, const char *text, slt_error *error)
{
    slt_read_options options = {.size = sizeof options,
                                .format = "slt",
                                .progress = session_progress,
                                .progress_context = session};
    return slt_model_parse(session->study ? session->study->title : "untitled.slt", text,
                           strlen(text), &options, error);
}

static bool start_moved(const slt_model *before, const slt_model *after)
{
    for (int i = 0; i < slt_model_about(after)->variable_count; i++) {
        const slt_variable *variable = slt_model_variable(after, i);
        int earlier = slt_model_find_variable(before, variable->name);
        if (earlier >= 0 && slt_model_variable(before, earlier)->start != variable->start) {
            return true;
        }
    }
    return false;
}

static slt_run *run_after(const Version *before, const Version *after, const Change *change,
                          slt_error *error)
{
    if (change->restart || before->cursor == 0) {
        return slt_run_new(after->model, &after->settings, error);
    }
    slt_branch branch = {
        .size = sizeof branch,
        .model = changes_model(after) ? after->model : NULL,
        .settings = &after->settings,
        .penalty = change->penalty,
        .margin = change->margin,
        .add_start = start_moved(before->model, after->model),
    };
    return slt_run_branch(before->run, before->cursor, &branch, error);
}

void say_new_warnings(Call *call, const slt_model *before, const slt_model *after)
{
    const slt_model_info *old = slt_model_about(before);
    const slt_model_info *new = slt_model_about(after);
    for (int i = 0; i < new->warning_count; i++) {
        bool known = false;
        for (int j = 0; j < old->warning_count && !known; j++) {
            known = strcmp(old->warnings[j], new->warnings[i]) == 0;
        }
        say_warnings(call, &new->warnings[i], !known);
    }
}

bool make_change(Call *call, Change change)
{
    Session *session = call->session;
    const Version *before = current_version(call);
    Version after = {
        .edit = must_copy(change.description),
        .statements = change.statements ? must_copy(change.statements) : NULL,
        .settings = change.settings ? *change.settings : before->settings,
        .model = change.model,
    };
    slt_error error;
    if (!after.model) {
        after.model =
            slt_model_edit(before->model, change.statements, session_progress, session, &error);
    }
    after.run = after.model ? run_after(before, &after, &change, &error) : NULL;
    if (!after.run) {
        if (change.statements && strcmp(change.statements, change.description) != 0) {
            slt_error_drop_place(&error);
        }
        version_free(&after);
        return refuse_error(call, &error);
    }
    after.cursor = slt_run_about(after.run)->step_count;
    if (after.cursor > 0) {
        respond(call, "Done: %s. The run goes on from step %d.", after.edit, after.cursor);
    } else {
        respond(call, "Done: %s.", after.edit);
    }
    say_new_warnings(call, before->model, after.model);
    study_add(session->study, after);
    session->study->unsaved |= changes_model(&after);
    session->revision++;
    keep_recovery(call);
    return true;
}

bool edit_model(Call *call, const char *description, const char *statements)
{
    return make_change(call, (Change){.description = description, .statements = statements});
}

Reply session_edit(Session *session, const char *description, const char *statements)
{
    Call call = call_begin(session);
    edit_model(&call, description, statements);
    return call_end(&call);
}

Reply session_prepare(Session *session, const char *statements)
{
    Call call = call_begin(session);
    slt_error error;
    slt_model *model = slt_model_edit(current_version(&call)->model, statements, session_progress,
                                      session, &error);
    Version *now = current_version(&call);
    slt_run *run = model ? slt_run_new(model, &now->settings, &error) : NULL;
    if (run) {
        Version prepared = {.edit = now->edit ? must_copy(now->edit) : NULL,
                            .settings = now->settings,
                            .model = model,
                            .run = run};
        session->study->current--;
        study_add(session->study, prepared);
        session->revision++;
    } else {
        slt_model_free(model);
        slt_error_drop_place(&error);
        refuse_error(&call, &error);
    }
    return call_end(&call);
}

Reply session_splice(Session *session, size_t start, size_t end, const char *replacement)
{
    enum { LONGEST_QUOTE = 60 };
    Call call = call_begin(session);
    slt_error error;
    slt_listing *listing = slt_model_listing(current_version(&call)->model, &error);
    slt_model *model = NULL;
    if (listing) {
        const char *old = listing->text;
        char *text = must_format("%.*s%s%s", (int)start, old, replacement, old + end);
        model = parse_model_text(session, text, &error);
        free(text);
    }
    if (model) {
        const char *quoted = *replacement ? replacement : listing->text + start;
        quoted += strspn(quoted, " \n");
        int length = (int)strcspn(quoted, ";\n");
        const char *verb = *replacement ? "" : "delete ";
        char *description = length <= LONGEST_QUOTE ? must_format("%s%.*s", verb, length, quoted)
                                                    : must_format("%sa long statement", verb);
        make_change(&call, (Change){.description = description, .model = model});
        free(description);
    } else {
        refuse_error(&call, &error);
    }
    slt_listing_free(listing);
    return call_end(&call);
}

static void turn(Call *call, int direction, const char *done)
{
    Study *study = call->session->study;
    int index = study->current + direction;
    if (index < 0 || index >= study->versions.count) {
        refuse(call, "there is nothing to %s", call->name);
        return;
    }
    const Version *later = &study->versions.items[direction > 0 ? index : study->current];
    respond(call, "%s: %s.", done, later->edit);
    study->unsaved |= changes_model(later);
    study_turn_to(study, index);
    call->session->revision++;
    keep_recovery(call);
}

void command_undo(Call *call)
{
    turn(call, -1, "Undone");
}

void command_redo(Call *call)
{
    turn(call, 1, "Done again");
}
