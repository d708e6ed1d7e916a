/* Help, and replies that are too long for the foot of the screen. */
#include "view/text_pane.h"

#include "command/table.h"
#include "draw/widgets.h"
#include "trace/glossary.h"

#include <stdlib.h>
#include <string.h>

enum { KEY_COLUMNS = 12, TERM_COLUMNS = 19, USAGE_COLUMNS = 24 };

typedef struct Pager {
    TextPane pane;
    int width; /* that the text was laid out for, or 0 */
    char *text;
    bool failed;
    ARRAY(int) entry_lines; /* where each of the glossary's entries begins */
    int entry_found;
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
    free(pager->entry_lines.items);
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

static void lay_out_help(const Workbench *workbench, Pager *pager, int width)
{
    TextPane *pane = &pager->pane;
    pager->entry_lines.count = 0;
    add_bindings(pane, workbench->view->name, workbench->view->bindings, width);
    add_bindings(pane, "On every screen", COMMON_BINDINGS, width);
    add_heading(pane, "Glossary", width);
    for (const GlossaryEntry *entry = GLOSSARY; entry->term; entry++) {
        APPEND(pager->entry_lines, pane->lines.count);
        add_entry(pane, entry->term, TERM_COLUMNS, entry->meaning, width);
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
            lay_out_help(workbench, pager, pager->width);
        }
    }
    draw_rule(grid, cut_top(&rect, 1), workbench->overlay->name);
    text_pane_draw(&pager->pane, grid, rect);
}

static Scroll *scroll(Workbench *workbench)
{
    return &front_pager(workbench)->pane.scroll;
}

/* Where the glossary explains the word, or -1. */
static int entry_line(const Pager *pager, const char *word)
{
    for (int i = 0; i < pager->entry_lines.count; i++) {
        if (glossary_entry_is_named(&GLOSSARY[i], word)) {
            return pager->entry_lines.items[i];
        }
    }
    return -1;
}

static void search(Workbench *workbench, const char *pattern)
{
    Pager *pager = front_pager(workbench);
    /* In help, the first search for a term goes to its own entry, not to one that merely uses it.
     */
    int line = workbench->overlay == &HELP_VIEW ? entry_line(pager, pattern) : -1;
    if (line >= 0 && line != pager->entry_found) {
        pager->pane.found = line + 1;
        pager->pane.scroll.selected = line;
    } else {
        text_pane_search(&pager->pane, workbench, pattern);
    }
    pager->entry_found = line;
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
    {'/', 0, "/", "search", .act = ask_and_search},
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
