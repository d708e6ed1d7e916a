#include "view/chrome.h"
#include "view/lesson_panel.h"
#include "view/view.h"

#include "draw/widgets.h"
#include "support/display.h"

#include <stdlib.h>
#include <string.h>

static const Binding ALWAYS[] = {
    {':', .label = ":", .hint = "command"},
    {'?', .label = "?", .hint = "help"},
    {'q', .label = "q", .hint = "quit"},
    {0},
};

static const Binding BESIDE_REPLY[] = {
    {':', .label = ":", .hint = "command"},
    {'?', .label = "?", .hint = "help"},
    {'q', .label = "q", .hint = "close"},
    {0},
};

static bool binds(const Binding *bindings, int key)
{
    for (const Binding *binding = bindings; binding && binding->key; binding++) {
        if (binding->key == key || binding->other_key == key) {
            return true;
        }
    }
    return false;
}

/* A hint names the first of its keys, and is left out where an earlier list has taken that key. */
static void draw_hints(Workbench *workbench, Grid *grid, Rect *line, const Binding *const *lists,
                       int index)
{
    for (const Binding *binding = lists[index]; binding && binding->key; binding++) {
        bool shown = binding->hint != NULL;
        for (int i = 0; i < index; i++) {
            shown = shown && !binds(lists[i], binding->key);
        }
        if (!shown) {
            continue;
        }
        char *key = must_format(" %.*s", (int)strcspn(binding->label, " "), binding->label);
        int width = text_width(key) + text_width(binding->hint) + 2;
        if (width <= line->width) {
            Rect place = cut_left(line, width);
            workbench_on_click(workbench, place, workbench_key, binding->key);
            grid_print(grid, &place, INK_KEY, "%s", key);
            grid_print(grid, &place, INK_FAINT, " %s", binding->hint);
        } else {
            line->width = 0;
        }
        free(key);
    }
}

/* With too little room for all of them, the hints start from help. */
static void draw_corner(Workbench *workbench, Grid *grid, Rect *line, int room)
{
    enum { QUITTING_WIDTH = 27, COMMAND_WIDTH = 11 };
    const Binding *hints = workbench->message_is_reply ? BESIDE_REPLY : ALWAYS;
    int width = QUITTING_WIDTH + workbench->message_is_reply;
    bool all = room >= width;
    Rect corner = cut_right(line, workbench->overlay ? 0
                                  : all              ? width
                                                     : smaller(room, width - COMMAND_WIDTH));
    draw_hints(workbench, grid, &corner, (const Binding *const[]){all ? hints : hints + 1}, 0);
}

static void draw_keys(Workbench *workbench, Grid *grid, Rect line)
{
    const View *view = workbench_front(workbench);
    const Binding *const lists[] = {lesson_bindings(workbench), view->bindings, COMMON_BINDINGS};
    draw_corner(workbench, grid, &line, line.width);
    for (int i = 0; i < COUNT_OF(lists) - !view->has_timeline; i++) {
        draw_hints(workbench, grid, &line, lists, i);
    }
}

/* Clears the last lines, under a rule if they cover part of the screen, and returns them. */
static Rect take_lines(Grid *grid, Rect *rect, int count, bool ruled)
{
    Rect lines = cut_bottom(rect, count);
    grid_fill(grid, lines, INK_PLAIN, ' ');
    if (ruled) {
        draw_rule(grid, cut_bottom(rect, 1), NULL);
    }
    return lines;
}

static void draw_note(Grid *grid, Rect rect, Ink ink, const char *text, bool ruled)
{
    int height = smaller(paragraph_height(text, rect.width - 2), larger(1, rect.height / 2));
    Rect lines = rect_inset(take_lines(grid, &rect, height, ruled || height > 1), 1, 0);
    grid_paragraph(grid, &lines, ink, text);
}

/* One character of the prompt, at its place among the wrapped lines. */
typedef struct Letter {
    char text[8];
    int line, column;
} Letter;

static void draw_prompt(Workbench *workbench, Grid *grid, Rect *rect)
{
    char *whole = must_format("%s%s ", workbench->prompt.label, workbench->prompt.text);
    size_t label_length = strlen(workbench->prompt.label);
    ARRAY(Letter) letters = {0};
    Letter next = {0};
    Letter cursor = {0};
    int label_letters = 0;
    for (const char *at = whole; *at;) {
        const char *start = at;
        bool ends_line = next_code_point(&at) == '\n';
        memset(next.text, 0, sizeof next.text);
        memcpy(next.text, start, (size_t)(at - start));
        int width = text_width(next.text);
        if (next.column + width > rect->width) {
            next.line++;
            next.column = 0;
        }
        cursor = start <= whole + label_length + workbench->prompt.point ? next : cursor;
        label_letters += start < whole + label_length;
        APPEND(letters, next);
        next.line += ends_line;
        next.column = ends_line ? 0 : next.column + width;
    }
    int height = smaller(next.line + 1, larger(1, rect->height / 2));
    int top = larger(0, cursor.line - height + 1);
    bool under_note = workbench->prompt.completions || workbench->message;
    Rect lines = take_lines(grid, rect, height, height > 1 && !under_note);
    for (int i = 0; i < letters.count; i++) {
        Letter letter = letters.items[i];
        if (letter.line >= top && letter.line < top + height) {
            Rect place = {letter.column, lines.y + letter.line - top, lines.width - letter.column,
                          1};
            grid_text(grid, place, ALIGN_LEFT, i < label_letters ? INK_KEY : INK_PLAIN,
                      letter.text);
        }
    }
    workbench->cursor_x = cursor.column;
    workbench->cursor_y = lines.y + cursor.line - top;
    free(letters.items);
    free(whole);
}

void draw_footer(Workbench *workbench, Grid *grid, Rect rect)
{
    Ink message_ink = workbench->message_failed ? INK_BAD : INK_PLAIN;
    if (workbench->prompt.label) {
        draw_prompt(workbench, grid, &rect);
        if (workbench->prompt.completions) {
            draw_note(grid, rect, INK_PLAIN, workbench->prompt.completions, true);
        } else if (workbench->message) {
            draw_note(grid, rect, message_ink, workbench->message, true);
        }
    } else if (workbench->question) {
        char *question = must_format("%s (y/n)", workbench->question);
        draw_note(grid, rect, INK_BADGE_WARNING, question, false);
        free(question);
    } else if (workbench->progress) {
        draw_note(grid, rect, INK_WARNING, workbench->progress, false);
    } else if (workbench->message) {
        draw_note(grid, rect, message_ink, workbench->message, false);
        /* A newcomer's first screen has a message, and must still show the way to help. */
        int room = rect.width - text_width(workbench->message) - 2;
        if (room > 0 && !strchr(workbench->message, '\n')) {
            Rect line = cut_bottom(&rect, 1);
            draw_corner(workbench, grid, &line, room);
        }
    } else if (workbench->playing) {
        draw_note(grid, rect, INK_WARNING,
                  "Playing. A digit turns to a screen; any other key stops.", false);
    } else {
        draw_keys(workbench, grid, cut_bottom(&rect, 1));
    }
}
