/* Keeping runs to compare: `pin`, `unpin` and `compare`. */
#include "command/table.h"
#include "command/versions.h"
#include "study/comparison.h"
#include "study/setting.h"
#include "support/numeral.h"
#include "trace/explanation.h"
#include "trace/methods.h"

#include <stdlib.h>
#include <string.h>

static void remove_pin(Study *study, int index)
{
    version_free(&study->pins.items[index]);
    study->pins.count--;
    memmove(&study->pins.items[index], &study->pins.items[index + 1],
            sizeof(Version) * (size_t)(study->pins.count - index));
}

static bool pin_current(Call *call, const char *name)
{
    Session *session = call->session;
    Study *study = session->study;
    const Version *now = current_version(call);
    slt_error error;
    Version pin = {.settings = now->settings, .cursor = slt_run_about(now->run)->step_count};
    pin.model = slt_model_edit(now->model, "", session_progress, session, &error);
    /* Through JSON, since a branch would prove its verdict anew instead of showing the old one. */
    char *history = pin.model ? slt_run_json(now->run, &error) : NULL;
    pin.run =
        history ? slt_run_from_json(pin.model, history, session_progress, session, &error) : NULL;
    free(history);
    if (!pin.run) {
        version_free(&pin);
        return refuse_error(call, &error);
    }
    pin.edit = must_copy(last_change(study));
    pin.name = *name ? must_copy(name) : NULL;
    for (int i = study->pins.count - 1; i >= 0; i--) {
        if (same_run(&study->pins.items[i], &pin)) {
            remove_pin(study, i);
        }
    }
    APPEND(study->pins, pin);
    return true;
}

void command_pin(Call *call)
{
    Study *study = call->session->study;
    if (!pin_current(call, call->arguments)) {
        return;
    }
    respond(call, "Pinned this run of %d steps. Change something and run again to compare.",
            slt_run_about(current_version(call)->run)->step_count);
    if (study->pins.count > MOST_COMPARED) {
        remove_pin(study, 0);
        respond(call, "Compare takes %d runs, so the oldest is no longer pinned.", MOST_COMPARED);
    }
}

void command_unpin(Call *call)
{
    Study *study = call->session->study;
    Comparison comparison = study_comparison(study);
    Choices names = {0};
    int found = -1;
    for (int i = 0; i < comparison.count; i++) {
        const ComparedRun *run = &comparison.runs[i];
        if (run->pin >= 0) {
            APPEND(names, run->name);
            found = strcmp(run->name, call->arguments) == 0 ? run->pin : found;
        }
    }
    if (study->pins.count == 0) {
        refuse(call, "no run is pinned");
    } else if (call->words.count == 0) {
        while (study->pins.count > 0) {
            remove_pin(study, 0);
        }
        respond(call, "No run is pinned now.");
    } else if (found < 0) {
        refuse_unknown(call, "pinned run", call->arguments, names.items, names.count);
    } else {
        remove_pin(study, found);
        respond(call, "Unpinned %s.", call->arguments);
    }
    free(names.items);
}

static void say_run(Call *call, const ComparedRun *compared)
{
    const Version *version = compared->version;
    const slt_step *step = slt_run_record(version->run, version->cursor);
    slt_method method = slt_run_about(version->run)->settings.method;
    char *verdict = verdict_so_far(version->run, version->cursor);
    respond(call, "%-8s k = %d, %s", compared->current ? "current" : "pinned", step->k, verdict);
    free(verdict);
    if (method_has_penalty(method)) {
        buffer_format(&call->reply, "; N = %s", numeral(step->next_penalty, 7).text);
    }
    if (method_has_rules(method)) {
        buffer_format(&call->reply, ", ε = %s", numeral(step->next_margin, 7).text);
    }
    respond(call, "%-8s objective %s to %s, least violation %s to %s", "",
            numeral(step->objective_low, 7).text, numeral(step->objective_high, 7).text,
            numeral(step->violation_low, 7).text, numeral(step->violation_high, 7).text);
    respond(call, "%-8s (%s, %d evaluations)", "", compared->name, step->evaluations);
}

void say_comparison(Call *call)
{
    Comparison comparison = study_comparison(call->session->study);
    if (comparison.count == 0) {
        refuse(call, "no run is pinned yet; use `pin`, or `compare` with the names of methods");
    }
    for (int i = 0; i < comparison.count; i++) {
        say_run(call, &comparison.runs[i]);
    }
}

/* Starts afresh under these settings, and pins the run. */
static void run_and_pin(Call *call, const slt_settings *settings)
{
    /* Or one slow method would squeeze the others into a corner of the chart. */
    enum { USUAL_STEPS = 100 };
    char *description = must_format("set method %s, and reset", slt_method_name(settings->method));
    Change change = {description, "", .settings = settings, .restart = true};
    if (make_change(call, change)) {
        step_towards_verdict(call, settings->step_limit > 0 ? settings->step_limit : USUAL_STEPS);
    }
    if (!call->failed && !call->session->stopped) {
        pin_current(call, "");
    }
    free(description);
}

void command_compare(Call *call)
{
    slt_settings settings[MOST_COMPARED];
    if (call->words.count > MOST_COMPARED) {
        refuse(call, "Compare takes up to %d runs", MOST_COMPARED);
    }
    for (int i = 0; i < call->words.count && !call->failed; i++) {
        settings[i] = current_version(call)->settings;
        char *problem = setting_assign(setting_find("method"), &settings[i], call->words.items[i]);
        if (problem) {
            refuse(call, "%s", problem);
        }
        free(problem);
    }
    Study *study = call->session->study;
    while (!call->failed && call->words.count > 0 && study->pins.count > 0) {
        remove_pin(study, 0);
    }
    for (int i = 0; i < call->words.count && !call->failed && !call->session->stopped; i++) {
        run_and_pin(call, &settings[i]);
        if (!call->failed) {
            free(buffer_take(&call->reply));
        }
    }
    if (!call->failed && !show_screen(call, SCREEN_COMPARE)) {
        say_comparison(call);
    }
}
