/* The real program in a real terminal: tmux, with its own socket and home folder. */
#ifndef SUPPORT_TMUX_H
#define SUPPORT_TMUX_H

#include "fixture.h"

typedef struct Tmux {
    Pool *pool;
    const char *home; /* a scratch folder, which is also the working one */
    const char *socket;
} Tmux;

/* Zero is each field's default: 80 by 24, UTF-8, 256 colours and a new home folder. */
typedef struct Setup {
    const char *words[4];    /* the program's arguments */
    const char *environment; /* one NAME=VALUE */
    const char *model;       /* the text of "model.slt" in the home folder */
    const char *home;
    int width, height;
    bool ignoring_hangup;
    bool job_control; /* after Ctrl-Z the shell says "suspended", and Enter resumes */
} Setup;

/* When the program ends, the pane shows "left with STATUS" and whether the terminal's modes are
 * "as before". The home folder then has a file "ended". The terminal is closed with the pool. */
Tmux tmux_start(Pool *pool, Setup setup);
#define TMUX_START(pool, ...) tmux_start(pool, (Setup){__VA_ARGS__})
/* Opens a model of this text, and waits until it is on show. */
Tmux tmux_open_model(Pool *pool, const char *model);

/* Runs a tmux command, and returns what it prints. */
char *tmux_words(Tmux tmux, const char *const *words);
#define TMUX(tmux, ...) tmux_words(tmux, (const char *const[]){__VA_ARGS__, NULL})
/* Keys by tmux's names: "n", "Enter", "C-r". Any other word is typed as it is. */
#define PRESS(tmux, ...) TMUX(tmux, "send-keys", "--", __VA_ARGS__)
#define COMMAND(tmux, line) PRESS(tmux, ":", line, "Enter")
/* Buttons are numbered as xterm does: 0 is the left one, and 64 and 65 are the wheel. */
void click(Tmux tmux, int button, int x, int y);
void resize(Tmux tmux, int width, int height);
void send_signal(Tmux tmux, int signal_number);

/* Each waits until the screen does, or does not, match an extended regular expression, in which
 * "." stays within a line. It returns the screen's text. */
#define expect(tmux, pattern) await_screen(tmux, pattern, true, __FILE__, __LINE__)
#define expect_no(tmux, pattern) await_screen(tmux, pattern, false, __FILE__, __LINE__)
char *await_screen(Tmux tmux, const char *pattern, bool wanted, const char *file, int line);
bool text_matches(const char *text, const char *pattern);

/* Quits, and checks that the program ended well: under the sanitizers, without a leak. */
void quit_program(Tmux tmux);

/* Infeasible: two discs, `left` and `right`, of a `radius` that makes them meet at 2. */
extern const char TWO_DISCS[];

#endif
