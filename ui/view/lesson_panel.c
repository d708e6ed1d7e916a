#include "view/lesson_panel.h"

#include "draw/widgets.h"

#include <stdlib.h>

enum { CHOICE_LEAD = 4 }; /* the columns of "› • " */
enum { PRESS_BACKSPACE = 0x7f };

static const Page *page_on_show(const Workbench *workbench)
{
    bool covered = workbench->overlay || workbench->view == &MENU_VIEW;
    return workbench->lesson && !covered ? lesson_page(workbench->lesson) : NULL;
}

void end_lesson(Workbench *workbench)
{
    if (workbench->lesson) {
        lesson_free(workbench->lesson);
    }
    workbench->lesson = NULL;
}

static void begin_page(Workbench *workbench, char *problem)
{
    const Study *study = workbench->session->study;
    workbench->lesson_choice = 0;
    workbench->lesson_cursor = study ? study_now(study)->cursor : 0;
    workbench_take_reply(workbench, (Reply){problem != NULL, problem ? problem : must_copy("")});
    if (workbench->lesson && (problem || !lesson_page(workbench->lesson))) {
        end_lesson(workbench);
        if (!problem) {
            workbench_say(workbench, false,
                          "The lesson is over. Go on exploring, or press o for another.");
        }
    }
}

void workbench_start_lesson(Workbench *workbench, const char *name)
{
    char *problem = NULL;
    end_lesson(workbench);
    workbench->lesson = lesson_open(workbench->session, name, &problem);
    begin_page(workbench, workbench->lesson ? NULL : problem);
}

static void go_on(Workbench *workbench, int unused)
{
    (void)unused;
    /* The learner may have looked at other steps meanwhile. */
    const Study *study = workbench->session->study;
    if (study && study_now(study)->cursor != workbench->lesson_cursor) {
        workbench_run_format(workbench, "goto %d", workbench->lesson_cursor);
    }
    char *problem = NULL;
    bool done = lesson_continue(workbench->lesson, workbench->lesson_choice, &problem);
    begin_page(workbench, done ? NULL : problem);
}

static void turn_back(Workbench *workbench, int unused)
{
    (void)unused;
    char *problem = NULL;
    int page = lesson_page(workbench->lesson)->number;
    if (!lesson_turn_back(workbench->lesson, &problem) ||
        lesson_page(workbench->lesson)->number != page) {
        begin_page(workbench, problem);
    }
}

static void answer(Workbench *workbench, int choice)
{
    workbench->lesson_choice = choice;
    go_on(workbench, 0);
}

static void move_choice(Workbench *workbench, int by)
{
    workbench->lesson_choice =
        clamp(workbench->lesson_choice + by, 0, lesson_page(workbench->lesson)->choice_count - 1);
}

static void leave(Workbench *workbench, int unused)
{
    (void)unused;
    end_lesson(workbench);
    workbench_say(workbench, false, "You have left the lesson. Press o for the list of lessons.");
}

const Binding *lesson_bindings(const Workbench *workbench)
{
    /* No letter answers a question, so that each keeps its one meaning, as `b` does. */
    static const Binding QUESTION[] = {
        {PRESS_UP, PRESS_LEFT, "↑↓", "choose", NULL, move_choice, -1, NULL},
        {PRESS_DOWN, PRESS_RIGHT, .act = move_choice, .value = 1},
        {PRESS_ENTER, 0, "Enter", "answer", .act = go_on},
        {'<', PRESS_BACKSPACE, "<", "page back", .act = turn_back},
        {PRESS_ESCAPE, 0, "Esc", "leave", .act = leave},
        {0},
    };
    static const Binding TEXT[] = {
        {PRESS_ENTER, 0, "Enter", "next page", .act = go_on},
        {'<', PRESS_BACKSPACE, "<", "page back", .act = turn_back},
        {PRESS_ESCAPE, 0, "Esc", "leave", .act = leave},
        {0},
    };
    const Page *page = page_on_show(workbench);
    return !page ? NULL : page->choice_count > 0 ? QUESTION : TEXT;
}

static int choice_width(const Page *page, int choice)
{
    return text_width(page->choices[choice]) + CHOICE_LEAD + 1;
}

/* All on one line, or else two to a line, or one. */
static int choice_columns(const Page *page, int width)
{
    int total = 0;
    int longest = 0;
    for (int i = 0; i < page->choice_count; i++) {
        total += choice_width(page, i);
        longest = larger(longest, choice_width(page, i));
    }
    return total <= width ? larger(1, page->choice_count) : 2 * longest <= width ? 2 : 1;
}

void draw_lesson_panel(Workbench *workbench, Grid *grid, Rect *rect)
{
    enum { LEAST_SCREEN = 4 };
    const Page *page = page_on_show(workbench);
    if (!page) {
        return;
    }
    int columns = choice_columns(page, rect->width);
    int choice_lines = (page->choice_count + columns - 1) / columns;
    int height = 1 + paragraph_height(page->text, rect->width - 2) + choice_lines;
    Rect panel = cut_bottom(rect, smaller(height, rect->height - LEAST_SCREEN));

    Rect rule = cut_top(&panel, 1);
    grid_fill(grid, rule, INK_CONSTRAINT, U'━');
    rule = rect_inset(rule, 1, 0);
    grid_print_right(grid, &rule, INK_HEADING, " page %d of %d ", page->number, page->count);
    grid_print(grid, &rule, INK_HEADING, " %s ", page->title);

    Rect choices = cut_bottom(&panel, choice_lines);
    panel = rect_inset(panel, 1, 0);
    grid_paragraph(grid, &panel, INK_PLAIN, page->text);
    for (int i = 0; i < page->choice_count; i++) {
        Rect place = choice_lines == 1 ? cut_left(&choices, choice_width(page, i))
                                       : rect_tile(choices, i, choice_lines * columns, columns);
        workbench_on_click(workbench, place, answer, i);
        Rect line = place;
        grid_print(grid, &line, INK_KEY, "  • ");
        grid_print(grid, &line, INK_PLAIN, "%s ", page->choices[i]);
        if (i == workbench->lesson_choice) {
            place.width -= line.width;
            draw_selection(grid, place);
        }
    }
}
