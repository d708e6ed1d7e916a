/* Moving through a run. Steps that were taken before are shown again, not taken again. */
#include "command/table.h"
#include "support/clock.h"
#include "support/numeral.h"
#include "trace/explanation.h"
#include "trace/workings.h"

#include <stdlib.h>
#include <string.h>

typedef struct Event {
    const char *name;
    const char *words; /* any one of which names it, between spaces */
    slt_event event;
} Event;

static const Event EVENTS[] = {
    {"N doubles", " n penalty ", SLT_EVENT_PENALTY_RAISED},
    {"eps shrinks", " eps epsilon ε margin ", SLT_EVENT_MARGIN_SHRUNK},
    {"first feasible point", " first feasible ", SLT_EVENT_STRICTLY_FEASIBLE},
    {"centre moves", " centre center ", SLT_EVENT_CENTRE_MOVED},
    {"second phase", " second ", SLT_EVENT_SECOND_PHASE},
    {"verdict", " verdict ", SLT_EVENT_VERDICT},
};

Choices event_choices(void)
{
    Choices choices = {0};
    for (int i = 0; i < COUNT_OF(EVENTS); i++) {
        APPEND(choices, EVENTS[i].name);
    }
    return choices;
}

static const slt_step *current_step(const Call *call)
{
    return study_step(call->session->study);
}

/* False if it could not: the user stopped it, the time is up, or the call has failed. */
static bool advance(Call *call)
{
    Session *session = call->session;
    Version *now = current_version(call);
    const slt_run_info *about = slt_run_about(now->run);
    if (now->cursor == about->step_count) {
        if (!about->can_step) {
            char *reason = step_summary(now->run, now->cursor);
            refuse(call, "%s", reason);
            free(reason);
            return false;
        }
        slt_error error;
        if (clock_seconds() - session->started > now->settings.time_limit ||
            !session_progress(&(slt_progress){.stage = "stepping"}, session)) {
            return false;
        }
        if (!slt_run_step(now->run, &error)) {
            return error.code != SLT_ERROR_INTERRUPTED && refuse_error(call, &error);
        }
    }
    now->cursor++;
    return true;
}

/* Only for a host without screens, which would show the same. */
static void say_position(Call *call)
{
    const Version *now = current_version(call);
    if (call->failed) {
        return;
    }
    if (call->session->stopped) {
        respond(call, "Stopped.");
    }
    if (!call->session->host.show) {
        char *verdict = verdict_so_far(now->run, now->cursor);
        respond(call, "k = %d: %s", now->cursor, verdict);
        free(verdict);
        say_and_free(call, step_summary(now->run, now->cursor));
    }
}

static bool take_count(Call *call, int *count)
{
    if (call->words.count > 0 && !parse_count(call->arguments, count)) {
        refuse_usage(call);
    }
    return !call->failed;
}

void command_step(Call *call)
{
    int count = 1;
    if (take_count(call, &count)) {
        while (count-- > 0 && advance(call)) {
        }
        say_position(call);
    }
}

void command_back(Call *call)
{
    int count = 1;
    if (take_count(call, &count)) {
        Version *now = current_version(call);
        now->cursor -= count < now->cursor ? count : now->cursor;
        say_position(call);
    }
}

void command_goto(Call *call)
{
    Version *now = current_version(call);
    int k = slt_run_about(now->run)->step_count;
    if (strcmp(call->arguments, "end") != 0 && !parse_count(call->arguments, &k)) {
        refuse_usage(call);
        return;
    }
    now->cursor = k < now->cursor ? k : now->cursor;
    while (now->cursor < k && advance(call)) {
    }
    say_position(call);
}

/* Steps until one of the events, the run's end or the step limit. True if an event came. */
static bool run_until(Call *call, unsigned events)
{
    int limit = slt_run_about(current_version(call)->run)->settings.step_limit;
    for (int taken = 0; !current_step(call)->finished; taken++) {
        if (taken == limit) {
            respond(call, "Stopped at the limit of %d steps; `%s` goes on.", limit, call->name);
            return false;
        }
        if (!advance(call)) {
            return false;
        }
        if (current_step(call)->events & events) {
            return true;
        }
    }
    return false;
}

/* The run has solved the relaxation, so this settles the integers, unless that is known. */
static bool settle_integers(Call *call)
{
    Study *study = call->session->study;
    slt_settings settings = analysis_settings(call);
    const slt_model *model = current_version(call)->model;
    if (settings.integers == SLT_RELAX_INTEGERS || !slt_model_has_integers(model) ||
        call->session->stopped || !current_step(call)->finished) {
        return false;
    }
    if (!study->diagnosis) {
        slt_error error;
        study->diagnosis = slt_solve(model, &settings, &error);
        return study->diagnosis || refuse_error(call, &error);
    }
    return true;
}

void step_towards_verdict(Call *call, int most)
{
    while (most-- > 0 && !current_step(call)->finished &&
           slt_run_about(current_version(call)->run)->can_step && advance(call)) {
    }
}

void command_run(Call *call)
{
    Version *now = current_version(call);
    /* What an earlier model proved at the cursor says nothing of the present one. */
    for (int k = now->cursor; k <= slt_run_about(now->run)->step_count; k++) {
        now->cursor = slt_run_record(now->run, k)->events & SLT_EVENT_BRANCHED ? k : now->cursor;
    }
    run_until(call, 0);
    bool at_end = now->cursor == slt_run_about(now->run)->step_count;
    bool settled = at_end && !call->failed && settle_integers(call);
    if (call->session->host.show || call->failed || !at_end) {
        say_position(call);
        return;
    }
    if (settled) {
        respond(call, "k = %d", now->cursor);
        say_report(call, call->session->study->diagnosis, false);
        return;
    }
    slt_error error;
    slt_answer *answer = slt_run_answer(now->run, &error);
    if (!answer) {
        refuse_error(call, &error);
        return;
    }
    respond(call, "k = %d", now->cursor);
    say_report(call, answer, false);
    slt_answer_free(answer);
}

static const Event *event_named(const char *word)
{
    const Event *found = NULL;
    char *spaced = must_format(" %s ", word);
    for (int i = 0; i < COUNT_OF(EVENTS) && !found; i++) {
        found = strcasestr(EVENTS[i].words, spaced) ? &EVENTS[i] : NULL;
    }
    free(spaced);
    return found;
}

void command_until(Call *call)
{
    const Event *event = call->words.count > 0 ? event_named(call->words.items[0]) : NULL;
    if (!event) {
        Choices choices = event_choices();
        refuse_unknown(call, "event", call->arguments, choices.items, choices.count);
        free(choices.items);
        return;
    }
    if (!run_until(call, event->event) && current_step(call)->finished) {
        respond(call, "The run ended before \"%s\".", event->name);
    }
    say_position(call);
}

void command_why(Call *call)
{
    const Version *now = current_version(call);
    int k = now->cursor;
    if (!take_count(call, &k)) {
        return;
    }
    if (k > slt_run_about(now->run)->step_count) {
        refuse(call, "step %d has not been taken yet", k);
        return;
    }
    say_and_free(call, step_workings(now->model, now->run, k));
}
