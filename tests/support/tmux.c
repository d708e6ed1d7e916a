#include "tmux.h"

#include "base/text/text.h"
#include "process.h"
#include "support/clock.h"

#include <regex.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Generous, for a loaded machine under the sanitizers: only a failing test waits this long. */
static const double PATIENCE_SECONDS = 60;
enum { POLL_MICROSECONDS = 20000 };

const char TWO_DISCS[] = "param radius := 1;\n"
                         "var x >= -4, <= 4, := 1.3;\n"
                         "var y >= -3, <= 3, := 2;\n"
                         "minimize cost: x + 2*y;\n"
                         "subject to left: (x + 2)^2 + y^2 <= radius^2;\n"
                         "subject to right: (x - 2)^2 + y^2 <= radius^2;\n";

static const char SHELL_SCRIPT[] = "before=$(stty -g)\n"
                                   "sh -c 'echo $$ >pid; exec \"$@\"' sh \"$@\"\n"
                                   "status=$?\n"
                                   "if [ $status = 148 ]; then\n"
                                   "    [ \"$before\" = \"$(stty -g)\" ] && echo suspended\n"
                                   "    read -r line; fg; status=$?\n"
                                   "fi\n"
                                   ": >ended\n"
                                   "[ \"$before\" = \"$(stty -g)\" ] && modes='as before'\n"
                                   "echo \"left with $status, modes $modes\"\n"
                                   "read -r line\n";

typedef LIST(const char *) Words;

static void add_words(Pool *pool, Words *list, const char *const *words)
{
    for (; *words; words++) {
        PUSH(pool, *list, *words);
    }
}
#define ADD_WORDS(pool, list, ...)                                                                 \
    add_words(pool, &(list), (const char *const[]){__VA_ARGS__, NULL})

char *tmux_words(Tmux tmux, const char *const *words)
{
    Words all = {0};
    ADD_WORDS(tmux.pool, all, "tmux", "-u", "-f", "/dev/null", "-S", tmux.socket);
    add_words(tmux.pool, &all, words);
    PUSH(tmux.pool, all, NULL);
    Finished finished = run_process(tmux.pool, NULL, all.items);
    if (finished.status != 0) {
        fail_msg("tmux %s: %s", words[0], finished.err);
    }
    return finished.out;
}

static void stop_server(void *server)
{
    kill(*(pid_t *)server, SIGTERM);
}

static pid_t process_named_by(const char *text)
{
    long process = strtol(text, NULL, 10);
    assert_true(process > 1);
    return (pid_t)process;
}

Tmux tmux_start(Pool *pool, Setup setup)
{
    const char *own = scratch_folder(pool);
    Tmux tmux = {pool, setup.home ? setup.home : own, pool_format(pool, "%s/socket", own)};
    if (setup.model) {
        write_scratch(pool, tmux.home, "model.slt", setup.model);
    }
    Words words = {0};
    ADD_WORDS(pool, words, "new-session", "-d", "-P", "-F", "#{pid}", "-c", tmux.home, "-x",
              pool_format(pool, "%d", setup.width ? setup.width : 80), "-y",
              pool_format(pool, "%d", setup.height ? setup.height : 24));
    ADD_WORDS(pool, words, "env", "-u", "XDG_STATE_HOME", "-u", "NO_COLOR", "-u", "VISUAL", "-u",
              "INPUTRC", pool_format(pool, "HOME=%s", tmux.home), "LC_ALL=C.UTF-8",
              "TERM=screen-256color", setup.environment);
    ADD_WORDS(pool, words, "sh", setup.job_control ? "-mc" : "-c",
              pool_format(pool, "%s%s", setup.ignoring_hangup ? "trap '' HUP\n" : "", SHELL_SCRIPT),
              "sh", keep_string(pool, realpath(slater_path(), NULL)),
              setup.model ? "model.slt" : NULL);
    add_words(pool, &words, setup.words);
    PUSH(pool, words, NULL);
    pid_t *server = NEW(pool, pid_t, 1);
    *server = process_named_by(tmux_words(tmux, words.items));
    pool_defer(pool, stop_server, server);
    return tmux;
}

Tmux tmux_open_model(Pool *pool, const char *model)
{
    Tmux tmux = TMUX_START(pool, .model = model);
    expect(tmux, "k = 0 ");
    return tmux;
}

void click(Tmux tmux, int button, int x, int y)
{
    char *press = pool_format(tmux.pool, "\x1b[M%c%c%c", ' ' + button, '!' + x, '!' + y);
    char *release = pool_format(tmux.pool, "\x1b[M#%c%c", '!' + x, '!' + y);
    TMUX(tmux, "send-keys", "-l", press, button == 0 ? release : "");
}

void resize(Tmux tmux, int width, int height)
{
    TMUX(tmux, "resize-window", "-x", pool_format(tmux.pool, "%d", width), "-y",
         pool_format(tmux.pool, "%d", height));
}

void send_signal(Tmux tmux, int signal_number)
{
    char *path = pool_format(tmux.pool, "%s/pid", tmux.home);
    assert_int_equal(kill(process_named_by(read_whole(tmux.pool, path)), signal_number), 0);
}

bool text_matches(const char *text, const char *pattern)
{
    regex_t expression;
    assert_int_equal(regcomp(&expression, pattern, REG_EXTENDED | REG_NEWLINE | REG_NOSUB), 0);
    bool matches = regexec(&expression, text, 0, NULL, 0) == 0;
    regfree(&expression);
    return matches;
}

char *await_screen(Tmux tmux, const char *pattern, bool wanted, const char *file, int line)
{
    double deadline = clock_seconds() + PATIENCE_SECONDS;
    for (;; usleep(POLL_MICROSECONDS)) {
        char *screen = TMUX(tmux, "capture-pane", "-p");
        if (text_matches(screen, pattern) == wanted) {
            return screen;
        }
        if (clock_seconds() > deadline) {
            fputs(screen, stderr);
            fail_test(file, line, "the screen %s /%s/", wanted ? "lacks" : "still has", pattern);
        }
    }
}

void quit_program(Tmux tmux)
{
    COMMAND(tmux, "quit!");
    assert_contains(expect(tmux, "left with"), "left with 0, modes as before");
}
