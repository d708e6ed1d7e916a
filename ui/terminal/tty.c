#define NCURSES_WIDECHAR 1

#include "terminal/tty.h"

#include "support/memory.h"

#include <curses.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { ESCAPE_DELAY_MS = 25, FULL_PALETTE = 256 };

static const char PASTE_ON[] = "\x1b[?2004h";
static const char PASTE_OFF[] = "\x1b[?2004l";
static const char MOUSE_OFF[] = "\x1b[?1006;1000l";

static const int FATAL_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGSEGV, SIGBUS,
                                    SIGFPE, SIGILL, SIGABRT, SIGXCPU, SIGUSR1, SIGUSR2};

/* A process has one terminal, and signal handlers take no context. */
static struct {
    SCREEN *screen;
    volatile sig_atomic_t held;
    bool is_xterm_like;
    struct termios modes;
    char restore_codes[256]; /* that reset the terminal, ready for a signal handler */
    struct sigaction before[COUNT_OF(FATAL_SIGNALS)];
    attr_t attributes[INK_COUNT];
} tty;

static void send(const char *bytes)
{
    ssize_t written = write(STDOUT_FILENO, bytes, strlen(bytes));
    (void)written;
}

/* Safe in a signal handler, which endwin() is not. */
static void restore_at_once(void)
{
    if (tty.held) {
        tty.held = false;
        send(tty.restore_codes);
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &tty.modes);
    }
}

/* The edits are in the recovery file already, so nothing else needs saving. */
static void die_tidily(int signal_number)
{
    restore_at_once();
    for (int i = 0; i < COUNT_OF(FATAL_SIGNALS); i++) {
        sigaction(FATAL_SIGNALS[i], &tty.before[i], NULL);
    }
    raise(signal_number);
}

static void catch_signals(void)
{
    /* A handler needs a stack of its own to outlive an overflow. */
    static char spare[1 << 16];
    stack_t stack;
    if (sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE)) {
        sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, NULL);
    }
    struct sigaction action = {.sa_handler = die_tidily, .sa_flags = SA_ONSTACK};
    for (int i = 0; i < COUNT_OF(FATAL_SIGNALS); i++) {
        sigaction(FATAL_SIGNALS[i], NULL, &tty.before[i]);
        if (tty.before[i].sa_handler != SIG_IGN) {
            sigaction(FATAL_SIGNALS[i], &action, NULL);
        }
    }
}

static void release_signals(void)
{
    for (int i = 0; i < COUNT_OF(FATAL_SIGNALS); i++) {
        sigaction(FATAL_SIGNALS[i], &tty.before[i], NULL);
    }
}

static void prepare_farewell(void)
{
    static const char *const CAPABILITIES[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
    snprintf(tty.restore_codes, sizeof tty.restore_codes, "%s%s",
             tty.is_xterm_like ? PASTE_OFF : "", tty.is_xterm_like ? MOUSE_OFF : "");
    for (int i = 0; i < COUNT_OF(CAPABILITIES); i++) {
        const char *bytes = tigetstr(CAPABILITIES[i]);
        size_t used = strlen(tty.restore_codes);
        /* "$<" begins a delay, which only curses understands. */
        const char *delay = bytes ? strstr(bytes, "$<") : NULL;
        snprintf(tty.restore_codes + used, sizeof tty.restore_codes - used, "%.*s",
                 delay ? (int)(delay - bytes) : (int)sizeof tty.restore_codes, bytes ? bytes : "");
    }
}

static void prepare_inks(void)
{
    const char *no_colour = getenv("NO_COLOR");
    bool coloured = !(no_colour && *no_colour) && has_colors() && start_color() == OK &&
                    use_default_colors() == OK;
    bool full = coloured && COLORS >= FULL_PALETTE && tigetflag("RGB") <= 0;
    for (int ink = 0; ink < INK_COUNT; ink++) {
        Style style = ink_style((Ink)ink);
        tty.attributes[ink] = (style.bold ? A_BOLD : 0) | (style.reverse ? A_REVERSE : 0) |
                              (style.dim && !full ? A_DIM : 0);
        if (coloured) {
            init_pair((short)(ink + 1), full ? style.colour : style.basic, DEFAULT_COLOUR);
            tty.attributes[ink] |= (attr_t)COLOR_PAIR(ink + 1);
        }
    }
}

void tty_lend(bool lend)
{
    if (tty.is_xterm_like) {
        send(lend ? PASTE_OFF : PASTE_ON);
    }
    tty.held = !lend;
    if (lend) {
        endwin();
    } else {
        tty_forget_screen();
        refresh();
    }
}

bool tty_open(void)
{
    tcgetattr(STDIN_FILENO, &tty.modes);
    /* Before curses, which would otherwise put handlers of its own on these signals. */
    catch_signals();
    tty.screen = newterm(NULL, stdout, stdin);
    if (!tty.screen || !tigetstr("cup")) {
        tty_close();
        return false;
    }
    tty.is_xterm_like = tigetstr("kmous") != NULL;
    prepare_farewell();
    tty_lend(false);
    on_out_of_memory(restore_at_once);
    raw();
    noecho();
    nonl();
    keypad(stdscr, TRUE);
    typeahead(-1);
    set_escdelay(ESCAPE_DELAY_MS);
    mousemask(BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    mouseinterval(0);
    prepare_inks();
    return true;
}

void tty_close(void)
{
    if (tty.screen) {
        tty_lend(true);
        delscreen(tty.screen);
        tty.screen = NULL;
    }
    release_signals();
}

void tty_suspend(void)
{
    tty_lend(true);
    struct sigaction by_curses;
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_DFL}, &by_curses);
    kill(0, SIGTSTP);
    sigaction(SIGTSTP, &by_curses, NULL);
    tty_lend(false);
}

Grid tty_grid(void)
{
    return grid_new(COLS, LINES);
}

void tty_paint(const Grid *grid, int cursor_x, int cursor_y)
{
    erase();
    for (int y = 0; y < grid->height; y++) {
        for (int x = 0; x < grid->width; x++) {
            const Cell *cell = grid_cell(grid, x, y);
            const wchar_t glyphs[] = {(wchar_t)cell->glyph, (wchar_t)cell->accent, 0};
            if (cell->glyph && (cell->glyph != ' ' || cell->ink != INK_PLAIN)) {
                attrset(tty.attributes[cell->ink]);
                mvaddwstr(y, x, glyphs);
            }
        }
    }
    curs_set(cursor_x >= 0);
    move(cursor_y, larger(0, cursor_x));
    refresh();
}

void tty_forget_screen(void)
{
    clearok(curscr, TRUE);
}
