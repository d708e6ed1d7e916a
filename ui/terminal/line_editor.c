/* Readline inside curses. It edits the line and never touches the terminal: it is fed the bytes of
 * the keys that curses has read, and the workbench draws its buffer. */
#include "terminal/terminal.h"

#include "support/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <readline/readline.h>

enum { MOST_COMPLETIONS = 200 };

/* Readline's hooks take no context. */
static struct {
    Terminal *terminal;
    char *bytes; /* of the key that is being fed */
    size_t fed;
    bool entered;
    char *line;
} editor;

static int has_bytes(void)
{
    return editor.bytes && editor.bytes[editor.fed];
}

static void feed(char *bytes)
{
    free(editor.bytes);
    editor.bytes = bytes;
    editor.fed = 0;
}

/* Some commands ask for more than they were fed. Ctrl-G is readline's own way to give up. */
static int next_byte(FILE *unused)
{
    (void)unused;
    while (!has_bytes()) {
        Input input = input_next(&editor.terminal->inputs, FOR_EVER);
        free(input.text);
        if (input.kind == INPUT_LOST) {
            return CONTROL('G');
        }
        feed(input_bytes(input));
    }
    return (unsigned char)editor.bytes[editor.fed++];
}

static void draw_nothing(void)
{
}

static void list_completions(char **matches, int count, int longest)
{
    (void)longest;
    Buffer list = {0};
    for (int i = 1; i <= smaller(count, MOST_COMPLETIONS); i++) {
        const char *slash = rl_filename_completion_desired ? strrchr(matches[i], '/') : NULL;
        buffer_format(&list, "%s  ", slash && slash[1] ? slash + 1 : matches[i]);
    }
    if (count > MOST_COMPLETIONS) {
        buffer_format(&list, "and %d more", count - MOST_COMPLETIONS);
    }
    Prompt *prompt = &editor.terminal->workbench.prompt;
    free(prompt->completions);
    prompt->completions = buffer_take(&list);
}

static void take_line(char *line)
{
    editor.line = line;
    editor.entered = true;
}

void line_editor_start(Session *session)
{
    prompt_start(session);
    rl_catch_signals = 0;
    rl_catch_sigwinch = 0;
    rl_change_environment = 0;
    rl_prep_term_function = NULL;
    rl_deprep_term_function = NULL;
    rl_getc_function = next_byte;
    rl_input_available_hook = has_bytes;
    rl_redisplay_function = draw_nothing;
    rl_completion_display_matches_hook = list_completions;
    /* What readline still prints by itself, such as a new line or the bell, must go nowhere. */
    rl_outstream = must(fopencookie(NULL, "w", (cookie_io_functions_t){0}));
    rl_variable_bind("show-all-if-ambiguous", "on");
    rl_variable_bind("revert-all-at-newline", "on");
    rl_initialize();
    rl_variable_bind("enable-bracketed-paste", "off");
    rl_bind_keyseq("\\e[3~", rl_delete);
}

static bool is_searching(void)
{
    return RL_ISSTATE(RL_STATE_ISEARCH | RL_STATE_NSEARCH);
}

/* Escape gives up unless it begins an Alt key, or readline has a use for it. */
static bool gives_up(Terminal *terminal, Input input)
{
    if (input.key == PRESS_ESCAPE) {
        return !input_peek(&terminal->inputs) && !is_searching() && rl_editing_mode == 1;
    }
    return input.kind == INPUT_LOST || input.key == CONTROL('C') ||
           (input.key == 0x7f && rl_end == 0 && !is_searching());
}

char *line_editor_read(Workbench *workbench, const char *label, const char *initial)
{
    Terminal *terminal = editor.terminal = (Terminal *)workbench;
    editor.entered = false;
    editor.line = NULL;
    rl_callback_handler_install(label, take_line);
    rl_insert_text(initial);
    bool given_up = false;
    while (!editor.entered && !given_up) {
        workbench->prompt.label = is_searching() ? rl_display_prompt : label;
        workbench->prompt.text = rl_line_buffer;
        workbench->prompt.point = rl_point;
        Input input = terminal_wait(terminal, FOR_EVER);
        given_up = gives_up(terminal, input);
        if (given_up) {
            /* Ending the line in the usual way leaves no search half done and no history altered.
             */
            feed(must_copy("\a\r"));
        } else if (input.kind == INPUT_PASTE && is_searching()) {
            feed(must(strndup(input.text, strcspn(input.text, "\n"))));
        } else if (input.kind == INPUT_PASTE) {
            rl_insert_text(input.text);
        } else if (input.kind == INPUT_KEY) {
            free(workbench->prompt.completions);
            workbench->prompt.completions = NULL;
            feed(input_bytes(input));
        }
        free(input.text);
        while (has_bytes() && !editor.entered) {
            rl_callback_read_char();
        }
    }
    rl_callback_handler_remove();
    feed(NULL);
    free(workbench->prompt.completions);
    workbench->prompt = (Prompt){0};
    workbench_say(workbench, false, "");
    if (given_up) {
        free(editor.line);
        return NULL;
    }
    return editor.line;
}
