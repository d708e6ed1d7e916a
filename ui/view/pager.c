/* Help, and replies that are too long for the foot of the screen. */
#include "view/text_pane.h"

#include "command/table.h"
#include "draw/widgets.h"

#include <stdlib.h>
#include <string.h>

enum { KEY_COLUMNS = 12, USAGE_COLUMNS = 24 };

typedef struct Pager {
    TextPane pane;
    int width; /* that the text was laid out for, or 0 */
    char *text;
    bool failed;
} Pager;

static Pager *front_pager(Workbench *workbench)
{
    return workbench_state(workbench, workbench->overlay);
}

static void release(void *state)
{
    Pager *pager = state;
    text_pane_clear(&pager->pane);
    free(pager->text);
    *pager = (Pager){0};
}

static void start_afresh(Workbench *workbench)
{
    release(front_pager(workbench));
}

void open_pager(Workbench *workbench, const char *text, bool failed)
{
    workbench->overlay = &PAGER_VIEW;
    start_afresh(workbench);
    *front_pager(workbench) = (Pager){.text = must_copy(text), .failed = failed};
}

static void add_entry(TextPane *pane, const char *key, int columns, const char *help, int width)
{
    char *lead = must_format("  %s%*s", key, larger(1, columns - text_width(key)), "");
    int first = pane->lines.count;
    text_pane_add(pane, INK_PLAIN, help, larger(1, width - text_width(lead)));
    for (int i = first; i < pane->lines.count; i++) {
        Line *line = &pane->lines.items[i];
        char *text = must_format("%*s%s", i == first ? 0 : text_width(lead), i == first ? lead : "",
                                 line->text);
        free(line->text);
        *line = (Line){INK_PLAIN, text, i == first ? (int)strlen(lead) : 0};
    }
    free(lead);
}

static void add_heading(TextPane *pane, const char *heading, int width)
{
    if (pane->lines.count > 0) {
        text_pane_add(pane, INK_PLAIN, "", width);
    }
    text_pane_add(pane, INK_STRONG, heading, width);
}

static void add_bindings(TextPane *pane, const char *heading, const Binding *bindings, int width)
{
    add_heading(pane, heading, width);
    for (const Binding *binding = bindings; binding->key; binding++) {
        if (binding->help) {
            add_entry(pane, binding->label, KEY_COLUMNS, binding->help, width);
        }
    }
}

static void lay_out_help(const Workbench *workbench, TextPane *pane, int width)
{
    static const char *const SYMBOLS[][2] = {
        {"f  φ", "the objective; the largest violation of a soft constraint"},
        {"N  ε", "the penalty on φ; the margin by which a step aims inside"},
        {"F", "f + N·max(−ε, φ), which is least at the classic method's centre"},
        {"M  X", "the set of the hard constraints; the points found so far"},
        {"(2)  (5)", "the proximal step; the linear program for the cuts' least φ"},
        {"◆ ● ▽", "the centre; the newest point; x_low, from (5)"},
        {"↑ ↓ ★ ┬", "on the timeline: N rose, ε shrank, the verdict, a change"},
    };
    add_bindings(pane, workbench->view->name, workbench->view->bindings, width);
    add_bindings(pane, "On every screen", COMMON_BINDINGS, width);
    add_heading(pane, "Symbols", width);
    for (int i = 0; i < COUNT_OF(SYMBOLS); i++) {
        add_entry(pane, SYMBOLS[i][0], KEY_COLUMNS, SYMBOLS[i][1], width);
    }
    add_heading(pane, "Commands, after : (Tab completes, ↑ recalls, Ctrl-R searches)", width);
    for (const Command *command = COMMANDS; command->name; command++) {
        char *usage = must_format("%s %s", command->name, command->arguments);
        add_entry(pane, usage, USAGE_COLUMNS, command->summary, width);
        free(usage);
    }
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    Pager *pager = front_pager(workbench);
    if (pager->width != text_pane_width(rect)) {
        pager->width = text_pane_width(rect);
        text_pane_clear(&pager->pane);
        if (pager->text) {
            text_pane_add(&pager->pane, pager->failed ? INK_BAD : INK_PLAIN, pager->text,
                          pager->width);
        } else {
            lay_out_help(workbench, &pager->pane, pager->width);
        }
    }
    draw_rule(grid, cut_top(&rect, 1), workbench->overlay->name);
    text_pane_draw(&pager->pane, grid, rect);
}

static Scroll *scroll(Workbench *workbench)
{
    return &front_pager(workbench)->pane.scroll;
}

static void search(Workbench *workbench, const char *pattern)
{
    text_pane_search(&front_pager(workbench)->pane, workbench, pattern);
}

static void page_down(Workbench *workbench, int unused)
{
    (void)unused;
    workbench_key(workbench, PRESS_PAGE_DOWN);
}

static const Binding BINDINGS[] = {
    {'q', PRESS_ESCAPE, "q", "close", .act = close_overlay},
    {PRESS_ENTER, '?', .act = close_overlay},
    {' ', 0, "Space", "next page", .act = page_down},
    {0},
};

const View PAGER_VIEW = {
    .name = "Reply",
    .state_size = sizeof(Pager),
    .bindings = BINDINGS,
    .draw = draw,
    .scroll = scroll,
    .search = search,
    .release = release,
};

const View HELP_VIEW = {
    .name = "Help",
    .state_size = sizeof(Pager),
    .bindings = BINDINGS,
    .draw = draw,
    .arrive = start_afresh,
    .scroll = scroll,
    .search = search,
    .release = release,
};
