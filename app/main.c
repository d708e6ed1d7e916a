#include "allocator.h"
#include "ampl.h"
#include "commands.h"
#include "support/display.h"

#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Command {
    const char *name, *operands, *summary;
    int fewest, most;
    ExitStatus (*run)(const Options *options, Words files);
} Command;

/* The first is what runs when no other is named. */
static const Command COMMANDS[] = {
    {"", "[FILE]", "open the workbench on a model, a study or a sample", 0, 1, run_workbench},
    {"solve", "FILE", "the optimum, or the best least violating point", 1, 1, run_solve},
    {"diagnose", "FILE", "the whole report: verdict, conflicts, a repair", 1, 1, run_diagnose},
    {"conflict", "FILE", "an IIS: rows that cannot hold together, with a proof", 1, 1,
     run_conflict},
    {"repair", "FILE", "the least change that makes the model feasible", 1, 1, run_repair},
    {"trace", "FILE", "each step of the method", 1, 1, run_trace},
    {"verify", "FILE ANSWER", "check a JSON answer's evidence, without solving", 2, 2, run_verify},
    {"convert", "IN OUT", "write .slt, .lp or .mps", 2, 2, run_convert},
    {"shell", "[FILE]", "the workbench's commands without a screen", 0, 1, run_shell},
    {"learn", "[LESSON]", "guided lessons", 0, 1, run_learn},
};

static const Command *find_command(const char *name)
{
    for (int i = 1; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(COMMANDS[i].name, name) == 0) {
            return &COMMANDS[i];
        }
    }
    return COMMANDS;
}

static void print_help(const Command *command)
{
    if (command != COMMANDS) {
        printf("Usage: slater %s %s [OPTIONS]\n  %s\n\nOptions:\n", command->name,
               command->operands, command->summary);
        print_options(command->name);
        return;
    }
    puts("Slater solves convex models, and explains the infeasible ones.\n\nUsage:");
    for (int i = 0; i < COUNT_OF(COMMANDS); i++) {
        char *usage = must_format("%s%s%s", COMMANDS[i].name, i ? " " : "", COMMANDS[i].operands);
        printf("  slater %-18s %s\n", usage, COMMANDS[i].summary);
        free(usage);
    }
    printf("  slater %-18s %s\n", "STUB -AMPL", "act as a solver for Pyomo, JuMP or AMPL");
    puts("\nFILE is .slt, .lp, .mps, .qps, .mod or .nl, gzipped or not; - is standard input.\n\n"
         "Options:");
    print_options(NULL);
    puts("\nExit status: 0 optimal, feasible or done; 1 bad input or I/O; 2 usage;\n"
         "3 infeasible; 4 unbounded; 5 nonconvex; 6 limit or interrupted.");
}

/* A first word that is neither a command nor a file may be a mistyped command. */
static char *mistyped_command(Words operands)
{
    if (operands.count == 0 || access(operands.items[0], F_OK) == 0) {
        return NULL;
    }
    const char *names[COUNT_OF(COMMANDS)];
    for (int i = 0; i < COUNT_OF(COMMANDS); i++) {
        names[i] = COMMANDS[i].name;
    }
    const char *word = operands.items[0];
    const char *nearest = slt_nearest_word(word, names + 1, COUNT_OF(COMMANDS) - 1);
    if (nearest && !strchr(word, '.')) {
        return must_format("unknown command '%s'; did you mean '%s'?", word, nearest);
    }
    return operands.count > 1 ? must_format("unknown command '%s'", word) : NULL;
}

static bool same_file(const char *first, const char *second)
{
    struct stat one;
    struct stat other;
    return first && stat(first, &one) == 0 && stat(second, &other) == 0 && S_ISREG(one.st_mode) &&
           one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

static char *file_problem(const Command *command, const Options *options, Words files)
{
    const char *extension = files.count == 2 ? strrchr(files.items[1], '.') : NULL;
    if (command->most == 1 && extension && strcasecmp(extension, ".dat") == 0) {
        return must_format("give a data file as --data %s", files.items[1]);
    }
    if (files.count > 0 &&
        (same_file(options->write, files.items[0]) || same_file(options->report, files.items[0]))) {
        return must_format("that would replace the model %s; write to another file",
                           files.items[0]);
    }
    return NULL;
}

static char *usage_problem(const Command *command, const Options *options, Words files)
{
    char *problem = file_problem(command, options, files);
    if (!problem && command == COMMANDS) {
        problem = mistyped_command(files);
    }
    if (!problem && (files.count < command->fewest || files.count > command->most)) {
        problem =
            must_format("%s; the usage is: slater %s%s%s",
                        files.count < command->fewest ? "a file is missing" : "too many files",
                        command->name, command == COMMANDS ? "" : " ", command->operands);
    }
    return problem ? problem : options_check(options, command->name);
}

static ExitStatus refuse(char *problem)
{
    display(stderr, "slater: %s\nTry 'slater --help'.\n", problem);
    free(problem);
    return EXIT_USAGE;
}

static ExitStatus dispatch(const Options *options)
{
    Words files = options->operands;
    bool help = files.count > 0 && strcmp(files.items[0], "help") == 0;
    const Command *command = files.count > help ? find_command(files.items[help]) : COMMANDS;
    if (help || options->help) {
        print_help(command);
        return EXIT_DONE;
    }
    if (options->version) {
        printf("slater %s\n", slt_version());
        return EXIT_DONE;
    }
    if (command != COMMANDS) {
        files.items++;
        files.count--;
    }
    char *problem = usage_problem(command, options, files);
    return problem ? refuse(problem) : command->run(options, files);
}

static int run(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "-AMPL") == 0) {
            return run_ampl_protocol(argc, argv);
        }
    }
    Options options;
    char *problem = options_parse(&options, argc, argv);
    ExitStatus status = problem ? refuse(problem) : dispatch(&options);
    options_free(&options);
    return (int)status;
}

int main(int argc, char **argv)
{
    tune_allocator();
    /* Only the characters follow the locale: numbers always have a decimal point. */
    setlocale(LC_CTYPE, "");
    /* A closed pipe and a file size limit become write errors, which are reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    int status = run(argc, argv);
    errno = 0;
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "slater: cannot write to standard output%s%s\n", errno ? ": " : "",
                errno ? strerror(errno) : "");
        return EXIT_BAD_INPUT;
    }
    return status;
}
