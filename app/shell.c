/* slater shell. */
#include "shell.h"

#include "commands.h"
#include "console.h"
#include "lesson/lesson.h"
#include "support/display.h"
#include "support/numeral.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <readline/readline.h>

Reply open_operand(Session *session, const Options *options, const char *path)
{
    slt_read_options reading = read_options_of(options);
    Reply reply = session_open(session, path, &reading);
    if (!reply.failed && options->marks.bytes) {
        Reply marked = session_prepare(session, options->marks.bytes);
        free(marked.failed ? reply.text : marked.text);
        reply = marked.failed ? marked : reply;
    }
    if (!reply.failed && options->edits.bytes) {
        char **edit = &session->study->versions.items[session->study->current].edit;
        char *longer =
            must_format("%s%s%s", *edit ? *edit : "", *edit ? ", " : "", options->edits.bytes);
        free(*edit);
        *edit = longer;
    }
    end_progress();
    return reply;
}

static void print_wrapped(const char *text)
{
    Strings lines = display_wrap(text, console_width());
    for (int i = 0; i < lines.count; i++) {
        puts(lines.items[i]);
    }
    strings_free(&lines);
}

/* Frees the reply. A script's failure is given its line. */
static bool print_reply(Reply reply, int script_line)
{
    end_progress();
    if (reply.failed && script_line > 0) {
        display(stderr, "slater: line %d: %s\n", script_line, reply.text);
    } else if (!reply.failed && isatty(STDOUT_FILENO)) {
        print_wrapped(reply.text);
    } else if (*reply.text) {
        display(reply.failed ? stderr : stdout, "%s\n", reply.text);
    }
    fflush(stdout);
    free(reply.text);
    return !reply.failed;
}

static ExitStatus run_script(Session *session)
{
    static const char BYTE_ORDER_MARK[] = "\uFEFF";
    ExitStatus status = EXIT_DONE;
    char *line = NULL;
    size_t capacity = 0;
    for (int number = 1; status == EXIT_DONE && !session->finished && !ferror(stdout) &&
                         getline(&line, &capacity, stdin) >= 0;
         number++) {
        size_t mark = strlen(BYTE_ORDER_MARK);
        bool marked = number == 1 && strncmp(line, BYTE_ORDER_MARK, mark) == 0;
        bool done = print_reply(session_run(session, line + (marked ? mark : 0)), number);
        status = done ? EXIT_DONE : EXIT_BAD_INPUT;
        status = session->stopped ? EXIT_LIMIT : status;
    }
    free(line);
    return status;
}

static bool ask(const char *question, void *context)
{
    (void)context;
    char *shown = displayable(question);
    char *prompt = must_format("%s [y/N] ", shown);
    char *answer = readline(prompt);
    bool agreed = answer && (answer[0] == 'y' || answer[0] == 'Y');
    free(answer);
    free(prompt);
    free(shown);
    return agreed;
}

static void lend_terminal(bool lend, void *context)
{
    (void)context;
    if (lend) {
        fflush(stdout);
    }
}

/* Ctrl-C at the prompt drops the line, as in other shells. Readline calls this after any signal, a
 * resize and Ctrl-Z too. */
static int drop_line(void)
{
    bool interrupted = !console_progress(&(slt_progress){.stage = ""}, NULL);
    if (!interrupted) {
        return 0;
    }
    catch_interrupt();
    rl_replace_line("", 1);
    rl_crlf();
    rl_on_new_line();
    rl_redisplay();
    return 0;
}

static void converse(Session *session)
{
    prompt_start(session);
    rl_signal_event_hook = drop_line;
    puts("Type `help` for the commands, and `quit` to leave.");
    while (!session->finished) {
        catch_interrupt();
        char *line = readline("slater> ");
        session->width = console_width();
        if (!line) {
            /* At the end of input no one can answer, so unsaved edits stay in the recovery file. */
            session->finished = !session->study || !session->study->unsaved;
            puts(session->finished ? ""
                                   : "\nThe unsaved edits are kept: `recover` brings them back.");
            return;
        }
        Strings lines = prompt_lines(line);
        for (int i = 0; i < lines.count && !session->finished; i++) {
            if (!print_reply(session_run(session, lines.items[i]), 0) || session->stopped) {
                break;
            }
        }
        strings_free(&lines);
        free(line);
    }
}

ExitStatus run_shell(const Options *options, Words files)
{
    bool interactive = isatty(STDIN_FILENO);
    Host host = {.progress = console_progress};
    if (interactive) {
        host.confirm = ask;
        host.lend_terminal = lend_terminal;
    }
    Session session = session_new(host, &options->settings);
    session.scripted = !interactive;
    session.width = console_width();
    catch_interrupt();
    ExitStatus status = EXIT_DONE;
    if (files.count > 0 && !print_reply(open_operand(&session, options, files.items[0]), 0)) {
        status = EXIT_BAD_INPUT;
    } else if (interactive) {
        converse(&session);
    } else {
        status = run_script(&session);
    }
    session_free(&session);
    return status;
}

/* The choice from 0, or -1 at the end of input. */
static int read_prediction(int choice_count)
{
    char *line = NULL;
    size_t capacity = 0;
    int choice = 0;
    do {
        printf("Your prediction (1 to %d): ", choice_count);
        fflush(stdout);
        if (getline(&line, &capacity, stdin) < 0) {
            choice = 0;
            break;
        }
        line[strcspn(line, "\r\n")] = '\0';
    } while (!parse_count(line, &choice) || choice < 1 || choice > choice_count);
    free(line);
    putchar('\n');
    return choice - 1;
}

ExitStatus play_lesson(Session *session, const char *path)
{
    char *problem = NULL;
    session->scripted = true;
    Lesson *lesson = lesson_open(session, path, &problem);
    for (const Page *page; lesson && !problem && (page = lesson_page(lesson));) {
        display(stdout, "\n%s (%d of %d)\n", page->title, page->number, page->count);
        print_wrapped(page->replies);
        print_wrapped(page->text);
        for (int i = 0; i < page->choice_count; i++) {
            display(stdout, "  %d. %s\n", i + 1, page->choices[i]);
        }
        int choice = page->choice_count > 0 ? read_prediction(page->choice_count) : 0;
        if (choice < 0) {
            problem = must_copy("the input ended before the lesson did");
        } else {
            lesson_continue(lesson, choice, &problem);
        }
    }
    ExitStatus status = problem ? EXIT_BAD_INPUT : EXIT_DONE;
    if (problem) {
        display(stderr, "slater: %s\n", problem);
    }
    free(problem);
    lesson_free(lesson);
    return status;
}
