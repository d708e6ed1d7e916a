#include "console.h"

#include "printer.h"
#include "study/study_file.h"
#include "support/display.h"
#include "support/paths.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const double QUIET_SECONDS = 0.5;
static const double SHOWN_EVERY = 0.1;

static volatile sig_atomic_t interrupted;
static bool progress_shown;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

void catch_interrupt(void)
{
    /* No SA_RESTART: a read that waits on standard input must end too. */
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)SA_RESETHAND};
    interrupted = 0;
    sigaction(SIGINT, &action, NULL);
}

bool console_progress(const slt_progress *progress, void *context)
{
    static double last_shown;
    (void)context;
    bool due = progress->seconds >= last_shown + SHOWN_EVERY || progress->seconds < last_shown;
    if (progress->seconds >= QUIET_SECONDS && due && isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r%s, %.1f s (Ctrl-C stops)\033[K", progress->stage, progress->seconds);
        last_shown = progress->seconds;
        progress_shown = true;
    }
    return !interrupted;
}

void end_progress(void)
{
    if (progress_shown) {
        fputs("\r\033[K", stderr);
        progress_shown = false;
    }
}

int console_width(void)
{
    enum { USUAL = 80, NARROWEST = 40, WIDEST = 110 };
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col < NARROWEST) {
        return USUAL;
    }
    return size.ws_col < WIDEST ? size.ws_col : WIDEST;
}

ExitStatus report_error(const slt_error *error)
{
    end_progress();
    /* A message with a place begins with it, as editors expect. */
    display(stderr, "%s%s\n", error->line > 0 ? "" : "slater: ", error->message);
    return interrupted || error->code == SLT_ERROR_INTERRUPTED ? EXIT_LIMIT : EXIT_BAD_INPUT;
}

void print_warnings(const char *const *warnings, int count)
{
    end_progress();
    for (int i = 0; i < count; i++) {
        display(stderr, "warning: %s\n", warnings[i]);
    }
}

ExitStatus status_of_verdict(slt_status status)
{
    static const ExitStatus STATUSES[] = {
        [SLT_LIMIT] = EXIT_LIMIT,         [SLT_OPTIMAL] = EXIT_DONE,
        [SLT_FEASIBLE] = EXIT_DONE,       [SLT_INFEASIBLE] = EXIT_INFEASIBLE,
        [SLT_UNBOUNDED] = EXIT_UNBOUNDED, [SLT_NONCONVEX] = EXIT_NONCONVEX,
    };
    return STATUSES[status];
}

slt_read_options read_options_of(const Options *options)
{
    return (slt_read_options){
        .size = sizeof(slt_read_options),
        .format = options->format,
        .data_files = options->data_files.count > 1 ? options->data_files.items : NULL,
        .parameters = options->parameters.count > 1 ? options->parameters.items : NULL,
        .progress = console_progress,
    };
}

/* A study gives its current model, and a sample's name the sample. */
slt_model *read_model(const char *path, const Options *options, slt_error *error)
{
    slt_model *model = NULL;
    if (is_study_path(path)) {
        Study *study = study_read(path, console_progress, NULL, error);
        model = study ? slt_model_edit(study_now(study)->model, "", NULL, NULL, error) : NULL;
        study_free(study);
        return model;
    }
    slt_read_options reading = read_options_of(options);
    char *sample = access(path, F_OK) == 0 ? NULL : find_sample(path);
    model = slt_model_read(sample ? sample : path, &reading, error);
    free(sample);
    return model;
}

slt_model *load_model(const char *path, const Options *options, slt_error *error)
{
    slt_model *model = read_model(path, options, error);
    if (model && options->marks.bytes) {
        slt_model *marked =
            slt_model_edit(model, options->marks.bytes, console_progress, NULL, error);
        slt_model_free(model);
        model = marked;
        if (!model) {
            slt_error_drop_place(error);
        }
    }
    if (model) {
        print_warnings(slt_model_about(model)->warnings, slt_model_about(model)->warning_count);
    }
    return model;
}

bool write_model(const slt_model *model, const char *path, slt_error *error)
{
    char *notes = NULL;
    const char *format = strcmp(path, "-") == 0 ? "slt" : NULL;
    bool written = slt_model_write(model, path, format, &notes, error);
    for (char *rest = notes; rest && *rest;) {
        print_warnings((const char *const[]){strsep(&rest, "\n")}, 1);
    }
    free(notes);
    return written;
}

void print_report(const slt_model *model, const slt_answer *answer, bool complete, const char *hint)
{
    printer_finish(&(Printer){model, .options = {console_width(), complete, hint}}, answer);
}
