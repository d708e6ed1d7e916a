/* The loop that joins the terminal to the screens, and what the commands ask of their host. */
#include "terminal/event_loop.h"

#include "figure/figure.h"
#include "support/clock.h"
#include "support/display.h"
#include "terminal/terminal.h"
#include "terminal/tty.h"
#include "view/view.h"

#include <math.h>
#include <stdlib.h>

/* In seconds. Work that is shorter shows no progress, and keys during it are typed ahead. */
static const double SHORT_WORK = 0.25;
static const double BETWEEN_LOOKS = 0.02;
static const double BETWEEN_FRAMES = 0.1;
/* Drawing may take one part in this many of long work's time. */
static const double DRAWING_SHARE = 8;

enum { PLAY_PAUSE_MS = 800, MANY_CONSTRAINTS = 30000 };

static void terminal_draw(Terminal *terminal)
{
    Workbench *workbench = &terminal->workbench;
    Grid grid = tty_grid();
    workbench_draw(workbench, &grid);
    tty_paint(&grid, workbench->prompt.label ? workbench->cursor_x : -1, workbench->cursor_y);
    grid_free(&grid);
}

Input terminal_wait(Terminal *terminal, int milliseconds)
{
    /* Outside the prompt, keys act on what was last drawn. */
    if (!terminal->workbench.prompt.label || !input_peek(&terminal->inputs)) {
        terminal_draw(terminal);
    }
    Input input = input_next(&terminal->inputs, milliseconds);
    terminal->last_key = input.key;
    terminal->work_began = clock_seconds();
    terminal->next_frame = terminal->work_began;
    terminal->step_drawn = NULL;
    terminal->progress_shown = false;
    return input;
}

/* Ctrl-C stops any work, and Escape any long work. Once progress is on show any other key does
 * too, unless it repeats a step or belongs to a command that is being typed ahead. */
static bool key_stops_work(Terminal *terminal)
{
    Inputs *inputs = &terminal->inputs;
    bool stops = terminal->progress_shown && input_holds_key(inputs, PRESS_ESCAPE);
    Input input = {.kind = INPUT_NONE};
    while (!stops && (input = input_read(inputs, 0)).kind != INPUT_NONE) {
        bool another_step = input.key == terminal->last_key &&
                            (input.key == 'n' || input.key == ' ' || input.key == PRESS_RIGHT);
        bool typed_ahead =
            !terminal->progress_shown || another_step || input_holds_key(inputs, ':');
        stops = input.kind == INPUT_LOST || input.key == CONTROL('C') ||
                (input.kind == INPUT_KEY && !typed_ahead);
        if (!stops) {
            input_keep(inputs, input);
        }
    }
    if (stops) {
        input_forget(inputs);
    }
    if (stops && input.key == ':') {
        input_keep(inputs, input);
    }
    return stops;
}

/* The screens' caches stay valid while the same step is on show. */
static void notice_new_step(Terminal *terminal)
{
    const Session *session = terminal->workbench.session;
    const slt_step *step = session->study ? study_step(session->study) : NULL;
    terminal->workbench.epoch +=
        step != terminal->step_drawn || session->revision != terminal->revision_drawn;
    terminal->revision_drawn = session->revision;
    terminal->step_drawn = step;
}

static bool model_is_large(const Session *session)
{
    return session->study &&
           slt_model_about(study_now(session->study)->model)->constraint_count > MANY_CONSTRAINTS;
}

static bool show_progress(const slt_progress *progress, void *context)
{
    Terminal *terminal = context;
    double now = clock_seconds();
    if (now < terminal->next_look) {
        return true;
    }
    terminal->next_look = now + BETWEEN_LOOKS;
    if (key_stops_work(terminal)) {
        return false;
    }
    /* On a large model the next progress call may be far off, so say at once that work has begun.
     */
    bool is_long = now >= terminal->work_began + SHORT_WORK;
    if (now >= terminal->next_frame && (is_long || model_is_large(terminal->workbench.session))) {
        char *line = must_format("Working for %.1f s: %s. Any key stops.",
                                 now - terminal->work_began, progress->stage);
        terminal->workbench.progress = line;
        terminal->workbench.known = progress->known;
        if (progress->known) {
            terminal->workbench.view = &DIAGNOSIS_VIEW;
        }
        notice_new_step(terminal);
        terminal_draw(terminal);
        terminal->workbench.progress = NULL;
        terminal->workbench.known = NULL;
        terminal->progress_shown = is_long;
        terminal->next_frame = now + fmax(BETWEEN_FRAMES, DRAWING_SHARE * (clock_seconds() - now));
        free(line);
    }
    return true;
}

static bool confirm(const char *question, void *context)
{
    Terminal *terminal = context;
    terminal->workbench.question = question;
    Input input;
    do {
        input = terminal_wait(terminal, FOR_EVER);
        free(input.text);
    } while (input.kind != INPUT_KEY && input.kind != INPUT_LOST);
    terminal->workbench.question = NULL;
    return input.key == 'y' || input.key == 'Y';
}

static void lend_terminal(bool lend, void *context)
{
    Terminal *terminal = context;
    tty_lend(lend);
    terminal->work_began = clock_seconds();
}

static void show_screen(Screen screen, void *context)
{
    workbench_show(context, screen);
}

static char *dump_screen(void *context)
{
    Grid grid = tty_grid();
    workbench_draw(context, &grid);
    char *text = grid_dump(&grid);
    grid_free(&grid);
    return text;
}

static char *export_figure(const char *name, void *context)
{
    const Workbench *workbench = context;
    return figure_svg_through(workbench->session->study, name, &workbench->camera);
}

static void handle(Terminal *terminal, Input input)
{
    Workbench *workbench = &terminal->workbench;
    switch (input.kind) {
    case INPUT_NONE:
        if (workbench->playing) {
            workbench_tick(workbench);
        }
        break;
    case INPUT_KEY:
        if (input.key != PRESS_ESCAPE || !input_skip_sequence(&terminal->inputs)) {
            workbench_key(workbench, input.key);
        }
        break;
    case INPUT_PASTE:
        workbench->playing = false;
        workbench_prompt(workbench, input.text);
        free(input.text);
        break;
    case INPUT_CLICK:
        workbench_click(workbench, input.x, input.y);
        break;
    case INPUT_WHEEL_UP:
    case INPUT_WHEEL_DOWN:
        workbench_wheel(workbench, input.kind == INPUT_WHEEL_UP);
        break;
    case INPUT_REDRAW:
    case INPUT_LOST:
        break;
    }
}

int event_loop_run(Session *session, StartOptions opening)
{
    if (!tty_open()) {
        display(stderr,
                "slater: this terminal's type (TERM=%s) cannot show the workbench; "
                "`slater shell` has the same commands\n",
                getenv("TERM"));
        return EXIT_FAILURE;
    }
    input_start();
    line_editor_start(session);
    Terminal terminal = {
        .workbench = {.session = session,
                      .read_line = line_editor_read,
                      .epoch = 1,
                      .lessons_only = opening.lessons_only},
        .work_began = clock_seconds(),
    };
    Workbench *workbench = &terminal.workbench;
    Host before = session->host;
    session->host = (Host){&terminal,   show_progress, confirm,      lend_terminal,
                           show_screen, dump_screen,   export_figure};
    workbench_show_menu(workbench);
    terminal_draw(&terminal);
    if (opening.lesson) {
        workbench_start_lesson(workbench, opening.lesson);
    } else if (opening.greeting) {
        workbench_say(workbench, false, opening.greeting);
        show_first_screen(workbench);
    }
    while (!session->finished && !terminal.inputs.lost) {
        handle(&terminal, terminal_wait(&terminal, workbench->playing ? PLAY_PAUSE_MS : FOR_EVER));
    }
    bool lost = terminal.inputs.lost;
    workbench_free(workbench);
    input_forget(&terminal.inputs);
    session->host = before;
    tty_close();
    return lost ? EXIT_FAILURE : EXIT_SUCCESS;
}
