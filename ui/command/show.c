/* `show` and `dump`: what the screens hold, as plain text for scripts and screen readers. */
#include "command/table.h"
#include "report/report.h"
#include "support/numeral.h"
#include "trace/explanation.h"
#include "trace/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NUMBER(value) numeral(value, 7).text

static const double *centre_of(const Call *call)
{
    const slt_point *centre =
        slt_run_point(current_version(call)->run, study_step(call->session->study)->next_centre);
    return centre ? centre->x : NULL;
}

static void say_run(Call *call)
{
    const Version *now = current_version(call);
    const slt_model_info *about = slt_model_about(now->model);
    respond(call, "%s: %s variables, %s constraints, the %s method", call->session->study->title,
            count_numeral(about->variable_count).text, count_numeral(about->constraint_count).text,
            slt_method_name(slt_run_about(now->run)->settings.method));
    say_and_free(call, step_details(now->run, now->cursor));
}

static void say_points(Call *call)
{
    const slt_step *step = study_step(call->session->study);
    respond(call, "point  step  from     %15s %16s", "f", "φ");
    for (int i = 0; i < step->point_count; i++) {
        const slt_point *point = slt_run_point(current_version(call)->run, i);
        respond(call, "%5d %5d  %-8s %15s %15s%s", i + 1, point->step,
                point_origin(current_version(call)->run, point), NUMBER(point->objective),
                NUMBER(isinf(point->phi) ? NAN : point->phi),
                i == step->next_centre ? "  centre" : "");
    }
}

static void say_trace(Call *call)
{
    const Version *now = current_version(call);
    say_and_free(call, trace_text(TRACE_TABLE, now->model, now->run, now->cursor));
}

static void say_model(Call *call)
{
    slt_error error;
    slt_listing *listing = slt_model_listing(current_version(call)->model, &error);
    if (listing) {
        say_and_free(call, must_copy(listing->text));
    } else {
        refuse_error(call, &error);
    }
    slt_listing_free(listing);
}

static int say_variables_named(Call *call, const char *pattern)
{
    const slt_model *model = current_version(call)->model;
    const double *x = centre_of(call);
    bool *selected = ALLOCATE(bool, slt_model_about(model)->variable_count);
    int count = slt_model_select(model, pattern, SLT_MATCH_ANY, selected, NULL);
    for (int i = 0; i < slt_model_about(model)->variable_count; i++) {
        const slt_variable *variable = slt_model_variable(model, i);
        if (selected[i]) {
            respond(call, "%s = %s, between %s and %s%s", variable->name, NUMBER(x ? x[i] : NAN),
                    NUMBER(variable->lower), NUMBER(variable->upper),
                    variable->soft_bounds ? " (soft)" : "");
        }
    }
    free(selected);
    return count;
}

static void say_constraint(Call *call, int index, const slt_check *check)
{
    const slt_model *model = current_version(call)->model;
    const slt_constraint *row = slt_model_constraint(model, index);
    char *algebra = constraint_text(model, index);
    respond(call, "%s: %s", row->name, algebra);
    free(algebra);
    if (row->dropped) {
        respond(call, "  dropped");
        return;
    }
    respond(call, "  %s", study_is_hard(call->session->study, index) ? "hard" : "soft");
    if (check && !isnan(check->activities[index])) {
        buffer_format(&call->reply, "; at the centre it is %s, %s %s",
                      NUMBER(check->activities[index]),
                      check->slacks[index] < 0 ? "violated by" : "with slack",
                      numeral(fabs(check->slacks[index]), 4).text);
    }
}

static int say_constraints_named(Call *call, const char *pattern)
{
    const slt_model *model = current_version(call)->model;
    const double *x = centre_of(call);
    slt_check *check = x ? must(slt_check_point(model, x, NULL, NULL)) : NULL;
    bool *selected = ALLOCATE(bool, slt_model_about(model)->constraint_count);
    int count = slt_model_select(model, pattern, SLT_MATCH_ANY, NULL, selected);
    for (int i = 0; i < slt_model_about(model)->constraint_count; i++) {
        if (selected[i]) {
            say_constraint(call, i, check);
        }
    }
    free(selected);
    free(check);
    return count;
}

static void say_variables(Call *call)
{
    say_variables_named(call, NULL);
}

static void say_constraints(Call *call)
{
    say_constraints_named(call, NULL);
}

static void say_diagnosis(Call *call)
{
    if (call->session->study->diagnosis || diagnose_study(call)) {
        say_report(call, call->session->study->diagnosis, true);
    }
}

static void say_edits(Call *call)
{
    const Study *study = call->session->study;
    for (int i = 0; i < study->versions.count; i++) {
        const char *edit = study->versions.items[i].edit;
        respond(call, "%3d  %s%s", i, edit ? edit : "as opened",
                i > study->current ? "  (undone)" : "");
    }
}

static void say_no_picture(Call *call)
{
    refuse(call, "there is no screen here; `export picture FILE.svg` draws it");
}

static const struct {
    const char *name;
    Screen screen; /* SCREEN_COUNT if it is always text */
    void (*say)(Call *call);
} TOPICS[] = {
    {"run", SCREEN_RUN, say_run},
    {"picture", SCREEN_PICTURE, say_no_picture},
    {"constraints", SCREEN_CONSTRAINTS, say_constraints},
    {"diagnosis", SCREEN_DIAGNOSIS, say_diagnosis},
    {"model", SCREEN_MODEL, say_model},
    {"compare", SCREEN_COMPARE, say_comparison},
    {"variables", SCREEN_COUNT, say_variables},
    {"points", SCREEN_COUNT, say_points},
    {"trace", SCREEN_COUNT, say_trace},
    {"sweep", SCREEN_COUNT, say_sweep},
    {"edits", SCREEN_COUNT, say_edits},
};

Choices topic_choices(void)
{
    Choices choices = {0};
    for (int i = 0; i < COUNT_OF(TOPICS); i++) {
        APPEND(choices, TOPICS[i].name);
    }
    return choices;
}

static void say_named(Call *call, const char *pattern)
{
    if (say_variables_named(call, pattern) + say_constraints_named(call, pattern) > 0) {
        return;
    }
    const slt_model *model = current_version(call)->model;
    Choices choices = topic_choices();
    for (int i = 0; i < slt_model_about(model)->variable_count; i++) {
        APPEND(choices, slt_model_variable(model, i)->name);
    }
    for (int i = 0; i < slt_model_about(model)->constraint_count; i++) {
        APPEND(choices, slt_model_constraint(model, i)->name);
    }
    refuse_unknown(call, "topic, variable or constraint", pattern, choices.items, choices.count);
    free(choices.items);
}

void command_show(Call *call)
{
    if (call->words.count == 0) {
        say_run(call);
        return;
    }
    for (int i = 0; i < COUNT_OF(TOPICS); i++) {
        if (strcmp(TOPICS[i].name, call->arguments) == 0) {
            if (TOPICS[i].screen == SCREEN_COUNT || !show_screen(call, TOPICS[i].screen)) {
                TOPICS[i].say(call);
            }
            return;
        }
    }
    say_named(call, call->arguments);
}

void command_dump(Call *call)
{
    const Host *host = &call->session->host;
    if (host->dump) {
        say_and_free(call, host->dump(host->context));
    } else {
        say_run(call);
        say_points(call);
    }
    if (call->words.count > 0) {
        buffer_add(&call->reply, "\n");
        char *text = buffer_take(&call->reply);
        write_typed_path(call, call->arguments, text);
        free(text);
    }
}
