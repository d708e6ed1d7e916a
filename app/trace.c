/* slater trace. */
#include "trace/trace.h"

#include "commands.h"
#include "console.h"
#include "support/clock.h"
#include "support/display.h"

#include <stdlib.h>

static void flush_text(Buffer *text)
{
    char *string = buffer_take(text);
    end_progress();
    fputs(string, stdout);
    free(string);
}

/* False on an error. Ctrl-C and the time limit only end the trace. */
static bool print_steps(const Options *options, TraceFormat format, const slt_model *model,
                        slt_run *run, slt_error *error)
{
    const slt_run_info *about = slt_run_about(run);
    bool exact_count = options->settings.step_limit > 0;
    double started = clock_seconds();
    Buffer text = {0};
    add_trace_heading(&text, format, model);
    flush_text(&text);
    for (int k = 1; about->can_step && k <= about->settings.step_limit && !ferror(stdout); k++) {
        slt_progress progress = {"stepping", clock_seconds() - started, NULL};
        if ((!exact_count && slt_run_record(run, k - 1)->finished) ||
            progress.seconds >= options->settings.time_limit ||
            !console_progress(&progress, NULL)) {
            break;
        }
        if (!slt_run_step(run, error)) {
            return error->code == SLT_ERROR_INTERRUPTED;
        }
        add_trace_row(&text, format, model, run, k);
        flush_text(&text);
    }
    return true;
}

ExitStatus run_trace(const Options *options, Words files)
{
    TraceFormat format = options->json ? TRACE_JSON : TRACE_TABLE;
    format = options->csv ? TRACE_CSV : format;
    slt_settings settings = options->settings;
    settings.progress = console_progress;
    slt_error error;
    catch_interrupt();
    slt_model *model = load_model(files.items[0], options, &error);
    slt_run *run = model ? slt_run_new(model, &settings, &error) : NULL;
    bool stepped = run && print_steps(options, format, model, run, &error);
    slt_answer *answer = stepped ? slt_run_answer(run, &error) : NULL;
    ExitStatus status = answer ? status_of_verdict(answer->status) : report_error(&error);
    if (answer) {
        print_warnings(answer->warnings, answer->warning_count);
        if (format == TRACE_TABLE) {
            putchar('\n');
            print_report(model, answer, false, NULL);
        }
        /* A trace of so many steps is done when they are taken, verdict or not. */
        if (status == EXIT_LIMIT &&
            slt_run_about(run)->step_count == options->settings.step_limit &&
            options->settings.step_limit > 0) {
            status = EXIT_DONE;
        }
    }
    slt_answer_free(answer);
    slt_run_free(run);
    slt_model_free(model);
    return status;
}
