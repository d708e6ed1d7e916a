/* `blame`: which changes since a feasible version have made the model infeasible. */
#include "command/table.h"

#include <stdlib.h>
#include <string.h>

static bool is_feasible_status(slt_status status)
{
    return status == SLT_OPTIMAL || status == SLT_FEASIBLE || status == SLT_UNBOUNDED;
}

/* What its diagnosis or its run has proved, or SLT_LIMIT. */
static slt_status known_status(const Version *version)
{
    if (version->diagnosis && version->diagnosis->status != SLT_LIMIT) {
        return version->diagnosis->status;
    }
    return slt_run_record(version->run, slt_run_about(version->run)->step_count)->status;
}

static bool is_feasible(const Call *call, const Version *version, bool may_solve)
{
    slt_status status = known_status(version);
    if (status == SLT_LIMIT && may_solve && !call->session->stopped) {
        slt_settings settings = analysis_settings(call);
        slt_answer *answer = slt_find_conflicts(version->model, &settings, NULL);
        status = answer ? answer->status : SLT_LIMIT;
        slt_answer_free(answer);
    }
    return is_feasible_status(status);
}

static void compare_with(Call *call, const slt_model *earlier)
{
    slt_error error;
    slt_settings settings = analysis_settings(call);
    if (!slt_find_blame(current_version(call)->model, earlier, call->session->study->diagnosis,
                        &settings, &error)) {
        refuse_error(call, &error);
    }
}

/* False if neither a pinned version nor an earlier one is feasible. */
static bool blame_version(Call *call, bool may_solve)
{
    const Study *study = call->session->study;
    for (int i = study->pins.count - 1; i >= 0; i--) {
        if (is_feasible(call, &study->pins.items[i], may_solve)) {
            respond(call, "Compared with the pinned version.");
            compare_with(call, study->pins.items[i].model);
            return true;
        }
    }
    for (int i = study->current - 1; i >= 0; i--) {
        const Version *version = &study->versions.items[i];
        if (is_feasible(call, version, may_solve)) {
            respond(call, "Compared with the last feasible version, %d (%s).", i,
                    version->edit ? version->edit : "as opened");
            compare_with(call, version->model);
            return true;
        }
    }
    return false;
}

void blame_known_version(Call *call)
{
    const slt_answer *diagnosis = call->session->study->diagnosis;
    if (diagnosis->status == SLT_INFEASIBLE && !diagnosis->interrupted) {
        blame_version(call, false);
    }
}

static void blame_file(Call *call)
{
    slt_error error;
    slt_read_options options = {
        .size = sizeof options, .progress = session_progress, .progress_context = call->session};
    char *path = typed_path(call->arguments);
    slt_model *earlier = slt_model_read(path, &options, &error);
    if (earlier) {
        compare_with(call, earlier);
    } else {
        refuse_error(call, &error);
    }
    slt_model_free(earlier);
    free(path);
}

void command_blame(Call *call)
{
    const Study *study = call->session->study;
    if (strcmp(call->arguments, "-") == 0) {
        refuse_usage(call);
        return;
    }
    if (!diagnose_study(call)) {
        return;
    }
    if (study->diagnosis->status != SLT_INFEASIBLE) {
        refuse(call, "there is nothing to blame: the model is not shown to be infeasible");
    } else if (call->words.count > 0) {
        blame_file(call);
    } else if (!blame_version(call, true)) {
        refuse(call, "no pinned or earlier version is feasible; `blame FILE` compares with a file");
    }
    if (!call->failed) {
        present_answer(call, study->diagnosis);
    }
}
