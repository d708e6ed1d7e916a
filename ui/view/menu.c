/* The lessons and the samples, on offer when no model is open. */
#include "view/lesson_panel.h"

#include "draw/widgets.h"
#include "support/buffer.h"
#include "support/paths.h"

#include <stdlib.h>
#include <string.h>

typedef struct Menu {
    bool listed;
    Resources lessons, samples;
    Scroll scroll;
} Menu;

static Menu *menu_of(Workbench *workbench)
{
    Menu *menu = workbench_state(workbench, &MENU_VIEW);
    if (!menu->listed) {
        *menu = (Menu){.listed = true, .lessons = list_lessons(), .samples = list_samples()};
    }
    return menu;
}

static void release(void *state)
{
    Menu *menu = state;
    resources_free(&menu->lessons);
    resources_free(&menu->samples);
}

static int row_count(Workbench *workbench)
{
    const Menu *menu = menu_of(workbench);
    return menu->lessons.count + (workbench->lessons_only ? 0 : 1 + menu->samples.count);
}

/* The lessons, then the empty model, which has no path, then the samples. */
static const Resource *resource(const Menu *menu, int row)
{
    static char name[] = "new", title[] = "An empty model, to type in a line at a time";
    static const Resource EMPTY = {name, title, NULL};
    int sample = row - menu->lessons.count - 1;
    return row < menu->lessons.count ? &menu->lessons.items[row]
           : sample < 0              ? &EMPTY
                                     : &menu->samples.items[sample];
}

static void draw_row(Grid *grid, const Rect *cells, int row, void *context)
{
    const Menu *menu = context;
    bool lesson = row < menu->lessons.count;
    grid_text(grid, cells[0], ALIGN_LEFT, lesson ? INK_KEYWORD : INK_MARGIN,
              lesson                      ? "lesson"
              : resource(menu, row)->path ? "sample"
                                          : "model");
    grid_text(grid, cells[1], ALIGN_LEFT, INK_STRONG, resource(menu, row)->name);
    grid_text(grid, cells[2], ALIGN_LEFT, INK_PLAIN, resource(menu, row)->title);
}

/* A file's opening comment, as its title and one paragraph, to free(). */
static char *summary_in(const char *path)
{
    if (!path) {
        return must_copy(
            "Start from nothing, with lines such as `minimize (x-3)^2` and `subject to x^2 <= y`.");
    }
    char *text = slt_read_text(path, NULL);
    Buffer summary = {0};
    for (char *rest = text; rest && *rest == '#';) {
        const char *line = strsep(&rest, "\n");
        line += strspn(line, "# ");
        buffer_format(&summary, "%s%s", line, summary.length == 0 ? "\n" : *line ? " " : "");
    }
    free(text);
    return buffer_take(&summary);
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    enum { SUMMARY_LINES = 5, WIDEST = 120 };
    Menu *menu = menu_of(workbench);
    int count = row_count(workbench);
    if (count == 0) {
        draw_notice(grid, rect,
                    "No samples or lessons were found. Type :load FILE to open a model.");
        return;
    }
    int widest_name = 0;
    for (int row = 0; row < count; row++) {
        widest_name = larger(widest_name, text_width(resource(menu, row)->name));
    }
    Table table = {
        .columns = {{"", 7, ALIGN_LEFT, .drop_order = 1},
                    {"", widest_name + 1, .align = ALIGN_LEFT},
                    {"", 10, .align = ALIGN_LEFT, .widest = WIDEST}},
        .row_count = count,
        .draw_row = draw_row,
        .context = menu,
    };

    Rect list = cut_top(&rect, smaller(count + 1, rect.height - SUMMARY_LINES));
    workbench_rows(workbench, draw_table(grid, list, &table, &menu->scroll));
    draw_rule(grid, cut_top(&rect, 1), NULL);
    char *summary = summary_in(resource(menu, menu->scroll.selected)->path);
    rect = rect_inset(rect, 1, 0);
    rect.width = smaller(rect.width, WIDEST);
    grid_paragraph(grid, &rect, INK_PLAIN, summary);
    if (menu->scroll.selected < menu->lessons.count) {
        grid_paragraph(grid, &rect, INK_FAINT,
                       "A lesson runs the real method a page at a time, and asks you to predict "
                       "what it will do next.");
    }
    free(summary);
}

static void open_empty(Workbench *workbench, int unused)
{
    (void)unused;
    const Study *before = workbench->session->study;
    workbench_run(workbench, "new");
    if (workbench->session->study != before) {
        end_lesson(workbench);
    }
}

static void open_selected(Workbench *workbench, int unused)
{
    (void)unused;
    const Menu *menu = menu_of(workbench);
    const Session *session = workbench->session;
    if (row_count(workbench) > 0 && !resource(menu, menu->scroll.selected)->path) {
        open_empty(workbench, 0);
        return;
    }
    /* A lesson asks about unsaved edits itself. */
    if (row_count(workbench) == 0 ||
        (menu->scroll.selected >= menu->lessons.count && session->study &&
         session->study->unsaved &&
         !session->host.confirm("There are unsaved edits. Open this anyway?",
                                session->host.context))) {
        return;
    }
    /* Opening a study frees the menu. */
    char *path = must_copy(resource(menu, menu->scroll.selected)->path);
    if (menu->scroll.selected < menu->lessons.count) {
        workbench_start_lesson(workbench, path);
    } else {
        end_lesson(workbench);
        if (workbench_take_reply(workbench, session_open(workbench->session, path, NULL))) {
            show_first_screen(workbench);
        }
    }
    free(path);
}

static void open_file(Workbench *workbench, int unused)
{
    (void)unused;
    workbench_prompt(workbench, "load ");
}

static void leave(Workbench *workbench, int unused)
{
    (void)unused;
    workbench_show(workbench, SCREEN_RUN);
}

static void search(Workbench *workbench, const char *pattern)
{
    Menu *menu = menu_of(workbench);
    for (int i = 1; i <= row_count(workbench); i++) {
        int row = (menu->scroll.selected + i) % row_count(workbench);
        if (strcasestr(resource(menu, row)->name, pattern) ||
            strcasestr(resource(menu, row)->title, pattern)) {
            menu->scroll.selected = row;
            return;
        }
    }
    workbench_say_format(workbench, true, "Not found: %s", pattern);
}

static Scroll *scroll(Workbench *workbench)
{
    return &menu_of(workbench)->scroll;
}

static const Binding BINDINGS[] = {
    {PRESS_ENTER, 0, "Enter", "open", "open the lesson or the sample", .act = open_selected},
    {'n', 0, "n", "new model", "begin an empty model", .act = open_empty},
    {'f', 0, "f", "open a file", "open a model or a study of your own", .act = open_file},
    {PRESS_ESCAPE, 0, "Esc", NULL, "back to the model", .act = leave},
    {0},
};

const View MENU_VIEW = {
    .name = "Lessons and samples",
    .state_size = sizeof(Menu),
    .bindings = BINDINGS,
    .draw = draw,
    .scroll = scroll,
    .search = search,
    .release = release,
};
