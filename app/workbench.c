/* slater [FILE] and slater learn. */
#include "terminal/event_loop.h"

#include "commands.h"
#include "console.h"
#include "shell.h"
#include "support/display.h"
#include "support/numeral.h"
#include "support/paths.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool has_screen(void)
{
    const char *terminal = getenv("TERM");
    return isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && terminal && *terminal &&
           strcmp(terminal, "dumb") != 0;
}

/* With the model on standard input, the keys come from the terminal itself. */
static bool turn_to_terminal(void)
{
    return freopen("/dev/tty", "r", stdin) != NULL;
}

ExitStatus run_workbench(const Options *options, Words files)
{
    bool piped = files.count > 0 && strcmp(files.items[0], "-") == 0 && isatty(STDOUT_FILENO);
    if (!piped && !has_screen()) {
        display(stderr,
                "slater: the workbench needs a terminal. Without one, use `slater diagnose "
                "FILE`,\n`slater solve FILE` or `slater shell FILE`; see `slater --help`.\n");
        return EXIT_USAGE;
    }
    Session session = session_new((Host){.progress = console_progress}, &options->settings);
    Reply opened = files.count > 0 ? open_operand(&session, options, files.items[0]) : (Reply){0};
    ExitStatus status = EXIT_BAD_INPUT;
    if (opened.failed) {
        display(stderr, "%s\n", opened.text);
    } else if (piped && !(turn_to_terminal() && has_screen())) {
        display(stderr, "slater: there is no terminal to read keys from\n");
    } else {
        status = (ExitStatus)event_loop_run(&session, (StartOptions){.greeting = opened.text});
    }
    free(opened.text);
    session_free(&session);
    return status;
}

static void print_lessons(FILE *stream)
{
    Resources lessons = list_lessons();
    for (int i = 0; i < lessons.count; i++) {
        display(stream, "  %d  %-14s %s\n", i + 1, lessons.items[i].name, lessons.items[i].title);
    }
    resources_free(&lessons);
}

/* From a lesson's path, name or number; to free(). */
static char *lesson_path(const char *word)
{
    char *path = find_lesson(word);
    Resources lessons = list_lessons();
    int number = 0;
    if (!path && parse_count(word, &number) && number >= 1 && number <= lessons.count) {
        path = must_copy(lessons.items[number - 1].path);
    }
    resources_free(&lessons);
    return path || access(word, F_OK) != 0 ? path : must_copy(word);
}

ExitStatus run_learn(const Options *options, Words files)
{
    char *path = files.count > 0 ? lesson_path(files.items[0]) : NULL;
    if (files.count > 0 && !path) {
        display(stderr, "slater: there is no lesson '%s'. These are the lessons:\n",
                files.items[0]);
        print_lessons(stderr);
        return EXIT_BAD_INPUT;
    }
    ExitStatus status = EXIT_DONE;
    Session session = session_new((Host){0}, &options->settings);
    if (has_screen()) {
        status = (ExitStatus)event_loop_run(&session,
                                            (StartOptions){.lesson = path, .lessons_only = true});
    } else if (path) {
        status = play_lesson(&session, path);
    } else {
        puts("Start one of these with `slater learn NAME`:");
        print_lessons(stdout);
    }
    session_free(&session);
    free(path);
    return status;
}
