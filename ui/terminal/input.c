#include "terminal/input.h"

#include "support/buffer.h"
#include "terminal/tty.h"
#include "view/workbench.h"

#include <curses.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

/* Above the codes that curses gives to a terminal's extended keys. */
enum { PASTE_BEGINS = KEY_MAX + 1000, PASTE_ENDS, LONGEST_PAUSE_IN_PASTE_MS = 1000 };

static const struct {
    int code, key;
    /* The forms that terminals send whatever their description says. */
    const char *sequences[2];
} KEYS[] = {
    {KEY_UP, PRESS_UP, {"\x1b[A", "\x1bOA"}},
    {KEY_DOWN, PRESS_DOWN, {"\x1b[B", "\x1bOB"}},
    {KEY_RIGHT, PRESS_RIGHT, {"\x1b[C", "\x1bOC"}},
    {KEY_LEFT, PRESS_LEFT, {"\x1b[D", "\x1bOD"}},
    {KEY_HOME, PRESS_HOME, {"\x1b[H", "\x1b[1~"}},
    {KEY_END, PRESS_END, {"\x1b[F", "\x1b[4~"}},
    {KEY_PPAGE, PRESS_PAGE_UP, {"\x1b[5~"}},
    {KEY_NPAGE, PRESS_PAGE_DOWN, {"\x1b[6~"}},
    {KEY_BTAB, PRESS_BACK_TAB, {"\x1b[Z"}},
    {KEY_DC, PRESS_DELETE, {"\x1b[3~"}},
    {KEY_ENTER, PRESS_ENTER, {NULL}},
    {'\n', PRESS_ENTER, {NULL}},
    {KEY_BACKSPACE, 0x7f, {NULL}},
    {KEY_F(1), '?', {NULL}},
    {PASTE_BEGINS, 0, {"\x1b[200~"}},
    {PASTE_ENDS, 0, {"\x1b[201~"}},
};

void input_start(void)
{
    for (int i = 0; i < COUNT_OF(KEYS); i++) {
        for (int j = 0; j < COUNT_OF(KEYS[i].sequences) && KEYS[i].sequences[j]; j++) {
            define_key(KEYS[i].sequences[j], KEYS[i].code);
        }
    }
}

static bool terminal_is_gone(void)
{
    struct pollfd terminal = {.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&terminal, 1, 0) > 0 && (terminal.revents & (POLLHUP | POLLERR | POLLNVAL));
}

static Input read_mouse(void)
{
    MEVENT event;
    if (getmouse(&event) != OK) {
        return (Input){.kind = INPUT_NONE};
    }
    InputKind kind = event.bstate & BUTTON1_PRESSED   ? INPUT_CLICK
                     : event.bstate & BUTTON4_PRESSED ? INPUT_WHEEL_UP
                     : event.bstate & BUTTON5_PRESSED ? INPUT_WHEEL_DOWN
                                                      : INPUT_NONE;
    return (Input){kind, .x = event.x, .y = event.y};
}

/* Pasted text is never taken for keys. */
static Input read_paste(void)
{
    Buffer text = {0};
    timeout(LONGEST_PAUSE_IN_PASTE_MS);
    int last = 0;
    for (int code = getch(); code != PASTE_ENDS && code != ERR; last = code, code = getch()) {
        if (code == '\r' || (code == '\n' && last != '\r')) {
            buffer_add(&text, "\n");
        } else if (code == '\t' || (code >= ' ' && code < KEY_MIN - 1)) {
            buffer_format(&text, "%c", code == '\t' ? ' ' : code);
        }
    }
    while (text.length > 0 && text.bytes[text.length - 1] == '\n') {
        text.bytes[--text.length] = '\0';
    }
    return (Input){.kind = INPUT_PASTE, .text = buffer_take(&text)};
}

Input input_read(Inputs *inputs, int milliseconds)
{
    timeout(milliseconds);
    int code = inputs->lost ? ERR : getch();
    switch (code) {
    case ERR:
        inputs->lost |= terminal_is_gone();
        return (Input){.kind = inputs->lost ? INPUT_LOST : INPUT_NONE};
    case KEY_MOUSE:
        return read_mouse();
    case PASTE_BEGINS:
        return read_paste();
    case CONTROL('Z'):
        tty_suspend();
        return (Input){.kind = INPUT_REDRAW};
    case CONTROL('L'):
    case KEY_RESIZE:
        tty_forget_screen();
        return (Input){.kind = INPUT_REDRAW};
    default:
        break;
    }
    Input input = {.kind = INPUT_KEY, .key = code < KEY_MIN ? code : 0, .code = code};
    for (int i = 0; i < COUNT_OF(KEYS); i++) {
        input.key = KEYS[i].code == code ? KEYS[i].key : input.key;
    }
    return input;
}

Input input_next(Inputs *inputs, int milliseconds)
{
    if (inputs->next < inputs->queue.count) {
        return inputs->queue.items[inputs->next++];
    }
    input_forget(inputs);
    return input_read(inputs, milliseconds);
}

void input_keep(Inputs *inputs, Input input)
{
    APPEND(inputs->queue, input);
}

const Input *input_peek(Inputs *inputs)
{
    if (inputs->next == inputs->queue.count) {
        Input input = input_read(inputs, 0);
        if (input.kind == INPUT_NONE) {
            return NULL;
        }
        input_keep(inputs, input);
    }
    return &inputs->queue.items[inputs->next];
}

bool input_skip_sequence(Inputs *inputs)
{
    const Input *next = input_peek(inputs);
    if (!next || next->key != '[') {
        return false;
    }
    for (bool ended = false; !ended;) {
        inputs->next++;
        next = input_peek(inputs);
        ended = !next || next->key < ' ' || next->key >= '@';
    }
    inputs->next += next && next->kind == INPUT_KEY;
    return true;
}

bool input_holds_key(const Inputs *inputs, int key)
{
    for (int i = inputs->next; i < inputs->queue.count; i++) {
        if (inputs->queue.items[i].key == key) {
            return true;
        }
    }
    return false;
}

void input_forget(Inputs *inputs)
{
    for (int i = inputs->next; i < inputs->queue.count; i++) {
        free(inputs->queue.items[i].text);
    }
    free(inputs->queue.items);
    *inputs = (Inputs){.lost = inputs->lost};
}

char *input_bytes(Input input)
{
    if (input.key > 0 && input.key < PRESS_UP) {
        return must_format("%c", input.key);
    }
    for (int i = 0; i < COUNT_OF(KEYS); i++) {
        if (KEYS[i].code == input.code && KEYS[i].key) {
            return must_copy(KEYS[i].sequences[0]);
        }
    }
    char *bytes = input.code > 0 && input.code < PASTE_BEGINS ? keybound(input.code, 0) : NULL;
    return bytes ? bytes : must_copy("");
}
