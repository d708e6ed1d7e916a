/* What the commands without a screen share: Ctrl-C, progress, messages and the model. */
#ifndef APP_CONSOLE_H
#define APP_CONSOLE_H

#include "options.h"

/* From now on Ctrl-C stops the work in hand, and a second one ends the program. */
void catch_interrupt(void);
/* A progress callback: false after Ctrl-C. Long work shows on standard error, if a terminal. */
bool console_progress(const slt_progress *progress, void *context);
/* Clears the progress line. Call it before printing. */
void end_progress(void);

/* Columns for text on standard output. */
int console_width(void);
/* Prints "slater: message" and returns the exit status that suits it. */
ExitStatus report_error(const slt_error *error);
void print_warnings(const char *const *warnings, int count);
ExitStatus status_of_verdict(slt_status status);

slt_read_options read_options_of(const Options *options);
/* Reads the model with the options' marks applied, and prints its warnings. */
slt_model *load_model(const char *path, const Options *options, slt_error *error);
/* The same without the marks and the warnings. */
slt_model *read_model(const char *path, const Options *options, slt_error *error);
/* Writes a model, and prints what the format could not keep. */
bool write_model(const slt_model *model, const char *path, slt_error *error);
/* The hint says how to see what was left out. */
void print_report(const slt_model *model, const slt_answer *answer, bool complete,
                  const char *hint);

#endif
