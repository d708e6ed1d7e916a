/* The keys that every screen has, and how a key or a click finds its action. */
#include "view/lesson_panel.h"
#include "view/view.h"

#include <limits.h>
#include <stdlib.h>

enum { WHEEL_ROWS = 3, ALL_ROWS = INT_MAX / 2 };

static Scroll *front_scroll(Workbench *workbench)
{
    const View *view = workbench_front(workbench);
    return view->scroll ? view->scroll(workbench) : NULL;
}

static void move_rows(Workbench *workbench, int rows)
{
    Scroll *scroll = front_scroll(workbench);
    if (scroll) {
        scroll_by(scroll, rows);
    }
}

static void move_pages(Workbench *workbench, int pages)
{
    Scroll *scroll = front_scroll(workbench);
    if (scroll) {
        scroll_by(scroll, pages * larger(1, scroll->page - 1));
    }
}

/* Without a timeline on show, Home and End belong to the list. */
static void go_to_end(Workbench *workbench, int direction)
{
    if (workbench_front(workbench)->has_timeline) {
        workbench_run(workbench, direction < 0 ? "goto 0" : "goto end");
    } else {
        move_rows(workbench, direction * ALL_ROWS);
    }
}

static void turn_to(Workbench *workbench, int screen)
{
    if (!workbench->session->study) {
        workbench_say(workbench, true, "No model is open yet. Choose one here, or type :load FILE");
        return;
    }
    workbench_show(workbench, (Screen)screen);
    if (workbench->view->arrive) {
        workbench->view->arrive(workbench);
    }
}

static void turn_by(Workbench *workbench, int direction)
{
    int screen = SCREEN_COUNT - 1;
    while (screen > 0 && SCREENS[screen] != workbench->view) {
        screen--;
    }
    turn_to(workbench, (screen + direction + SCREEN_COUNT) % SCREEN_COUNT);
}

static void search_again(Workbench *workbench, int unused)
{
    (void)unused;
    if (workbench->pattern && workbench_front(workbench)->search) {
        workbench_front(workbench)->search(workbench, workbench->pattern);
    }
}

void ask_and_search(Workbench *workbench, int unused)
{
    if (!workbench_front(workbench)->search) {
        turn_to(workbench, SCREEN_CONSTRAINTS);
    }
    const View *view = workbench_front(workbench);
    const char *label = view->search_label ? view->search_label : "/";
    char *pattern = view->search ? workbench->read_line(workbench, label, "") : NULL;
    if (!pattern) {
        return;
    }
    if (*pattern) {
        free(workbench->pattern);
        workbench->pattern = pattern;
    } else {
        free(pattern);
    }
    search_again(workbench, unused);
}

static void open_prompt(Workbench *workbench, int saving)
{
    workbench_prompt(workbench, saving ? "save " : "");
}

static void play(Workbench *workbench, int unused)
{
    (void)unused;
    workbench_tick(workbench);
}

static void open_help(Workbench *workbench, int unused)
{
    (void)unused;
    workbench->overlay = &HELP_VIEW;
    HELP_VIEW.arrive(workbench);
}

static void open_menu(Workbench *workbench, int unused)
{
    (void)unused;
    workbench->lessons_only = false;
    workbench_show_menu(workbench);
}

const Binding COMMON_BINDINGS[] = {
    {'n', ' ', "n Space", "step", "take a step", .command = "step"},
    {'b', 0, "b", "back", "go back a step", .command = "back"},
    {'r', 0, "r", "run", "run to the verdict, or until a key", .command = "run"},
    {'p', 0, "p", "play", "play the steps slowly, until a key", .act = play},
    {PRESS_LEFT, 0, "← →", NULL, "a step back or on", .command = "back"},
    {PRESS_RIGHT, .command = "step"},
    {PRESS_HOME, 0, "Home End", NULL, "the first or last step taken", go_to_end, -1, NULL},
    {PRESS_END, .act = go_to_end, .value = 1},
    {'w', 0, "w", "why", "work this step out, as on paper", .command = "why"},
    {'1', 0, "1 … 6", NULL, "turn to a screen", turn_to, SCREEN_RUN, NULL},
    {'2', .act = turn_to, .value = SCREEN_PICTURE},
    {'3', .act = turn_to, .value = SCREEN_CONSTRAINTS},
    {'4', .act = turn_to, .value = SCREEN_DIAGNOSIS},
    {'5', .act = turn_to, .value = SCREEN_MODEL},
    {'6', .act = turn_to, .value = SCREEN_COMPARE},
    {'\t', 0, "Tab", NULL, "the next screen; Shift goes back", turn_by, 1, NULL},
    {PRESS_BACK_TAB, .act = turn_by, .value = -1},
    {PRESS_UP, 'k', "↑ ↓ k j", NULL, "move in a list", move_rows, -1, NULL},
    {PRESS_DOWN, 'j', .act = move_rows, .value = 1},
    {PRESS_PAGE_UP, 0, "PgUp PgDn", NULL, "move by a page", move_pages, -1, NULL},
    {PRESS_PAGE_DOWN, .act = move_pages, .value = 1},
    {'g', 0, "g G", NULL, "the top or the end of a list", move_rows, -ALL_ROWS, NULL},
    {'G', .act = move_rows, .value = ALL_ROWS},
    {'/', 0, "/", NULL, "search", .act = ask_and_search},
    {'N', 0, "N", NULL, "search again", .act = search_again},
    {'u', 0, "u", NULL, "undo the last change", .command = "undo"},
    {'U', CONTROL('R'), "U Ctrl-R", NULL, "redo it", .command = "redo"},
    {'e', 0, "e", NULL, "edit the model in $EDITOR", .command = "edit"},
    {'P', 0, "P", NULL, "pin this run, for Compare", .command = "pin"},
    {CONTROL('S'), 0, "Ctrl-S", NULL, "save", open_prompt, true, NULL},
    {'o', 0, "o", NULL, "open a lesson, a sample or an empty model", .act = open_menu},
    {':', 0, ":", NULL, "type a command or a statement", open_prompt, false, NULL},
    {'?', 0, "?", NULL, "this help, with a glossary of the symbols; / searches it",
     .act = open_help},
    {'q', CONTROL('C'), "q Ctrl-C", NULL, "quit; q first closes a reply", .command = "quit"},
    {0},
};

static bool act_on(Workbench *workbench, const Binding *bindings, int key)
{
    for (const Binding *binding = bindings; binding && binding->key; binding++) {
        if (binding->key != key && binding->other_key != key) {
            continue;
        }
        if (binding->act) {
            binding->act(workbench, binding->value);
        } else {
            workbench_run(workbench, binding->command);
        }
        return true;
    }
    return false;
}

/* Any input clears the message. Returns false if all that it should do is to end play mode. */
static bool begin_input(Workbench *workbench)
{
    bool was_playing = workbench->playing;
    workbench->playing = false;
    workbench_say(workbench, false, "");
    return !was_playing;
}

void workbench_key(Workbench *workbench, int key)
{
    if (key == 'q' && workbench->message_is_reply) {
        begin_input(workbench);
        return;
    }
    bool keeps_playing = workbench->playing && ((key >= '1' && key <= '6') || key == '\t');
    if ((!begin_input(workbench) && !keeps_playing && key != ':') || key == 0) {
        return;
    }
    if (!act_on(workbench, lesson_bindings(workbench), key) &&
        !act_on(workbench, workbench_front(workbench)->bindings, key)) {
        act_on(workbench, COMMON_BINDINGS, key);
    }
    workbench->playing |= keeps_playing;
}

void workbench_click(Workbench *workbench, int x, int y)
{
    workbench->click = (Vector){x + 0.5, y + 0.5};
    for (int i = begin_input(workbench) ? workbench->click_areas.count - 1 : -1; i >= 0; i--) {
        ClickArea area = workbench->click_areas.items[i];
        if (rect_holds(area.rect, x, y)) {
            area.act(workbench, area.value);
            return;
        }
    }
}

void workbench_wheel(Workbench *workbench, bool up)
{
    if (workbench_front(workbench)->wheel) {
        workbench_front(workbench)->wheel(workbench, up ? 1 : -1);
    } else {
        move_rows(workbench, up ? -WHEEL_ROWS : WHEEL_ROWS);
    }
}

static void click_row(Workbench *workbench, int first_line)
{
    Scroll *scroll = front_scroll(workbench);
    int row = scroll ? scroll->top + (int)workbench->click.y - first_line : 0;
    if (scroll && row == scroll->selected) {
        act_on(workbench, workbench_front(workbench)->bindings, PRESS_ENTER);
    } else if (scroll && row < scroll->count) {
        scroll->selected = row;
    }
}

void workbench_rows(Workbench *workbench, Rect rows)
{
    workbench_on_click(workbench, rows, click_row, rows.y);
}
