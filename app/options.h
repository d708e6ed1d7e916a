/* The command line. */
#ifndef APP_OPTIONS_H
#define APP_OPTIONS_H

#include "support/buffer.h"
#include "support/memory.h"

#include <slater/slater.h>

typedef enum ExitStatus {
    EXIT_DONE,
    EXIT_BAD_INPUT,
    EXIT_USAGE,
    EXIT_INFEASIBLE,
    EXIT_UNBOUNDED,
    EXIT_NONCONVEX,
    EXIT_LIMIT,
} ExitStatus;

typedef ARRAY(const char *) Words;

typedef struct Options {
    Words operands; /* the command's name, if there is one, then the files */
    Words given;    /* the names of the options */
    slt_settings settings;
    Words data_files, parameters; /* each ends with NULL */
    Buffer marks;                 /* --hard, --soft and the like, as statements in their order */
    Buffer edits;                 /* all the options that change the model, as they were typed */
    const char *format, *write, *report, *against;
    bool json, csv, full, help, version;
    bool relax, integer; /* short for two values of --integers */
} Options;

/* NULL, or what is wrong, to free(). */
char *options_parse(Options *options, int argc, char **argv);
/* The same, for options that mean nothing to this command. */
char *options_check(const Options *options, const char *command);
void options_free(Options *options);

/* The help of the options that this command takes; of all of them for NULL. */
void print_options(const char *command);

#endif
