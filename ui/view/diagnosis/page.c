#include "view/diagnosis/page.h"

#include "support/display.h"

#include <stdlib.h>
#include <string.h>

void page_clear(ReportPage *page)
{
    report_free(&page->report);
    report_free(&page->lines);
    siblings_free(&page->siblings);
    *page = (ReportPage){.scroll = page->scroll, .cursor_seen = page->scroll.selected};
}

void page_fill(ReportPage *page, Report report, const slt_answer *answer, int width)
{
    page_clear(page);
    page->report = report;
    page->lines = report_lines(&report, width);
    for (int i = 0; answer && i < answer->warning_count; i++) {
        char *warning = must_format("\nwarning: %s", answer->warnings[i]);
        Strings lines = display_wrap(warning, width);
        for (int k = 0; k < lines.count; k++) {
            APPEND(page->lines, (Paragraph){ROLE_PROSE, lines.items[k], 0});
        }
        page->warnings += lines.count;
        free(lines.items);
        free(warning);
    }
}

static int subject_at(const ReportPage *page, int line)
{
    return line >= 0 && line < page->lines.count ? page->lines.items[line].subject : 0;
}

const Subject *page_subject(const ReportPage *page)
{
    int subject = subject_at(page, page->scroll.selected);
    return subject > 0 ? &page->report.subjects.items[subject - 1] : NULL;
}

void page_follow_arrow(ReportPage *page, int height)
{
    int *line = &page->scroll.selected;
    int direction = *line - page->cursor_seen;
    int left = subject_at(page, page->cursor_seen);
    for (int moved = 1; abs(direction) == 1 && moved < height / 2; moved++) {
        int here = subject_at(page, *line);
        if ((here > 0 && here != left) || *line <= 0 || *line >= page->lines.count - 1) {
            break;
        }
        *line += direction;
    }
}

void page_draw(ReportPage *page, Workbench *workbench, Grid *grid, Rect rect)
{
    Scroll *scroll = &page->scroll;
    int cursor = scroll->selected;
    int selected = subject_at(page, cursor);
    /* Brings all of the subject's lines into view: its last, its first, and then the cursor's. */
    for (int direction = 1; selected > 0 && direction >= -1; direction -= 2) {
        while (subject_at(page, scroll->selected + direction) == selected) {
            scroll->selected += direction;
        }
        scroll_fit(scroll, page->lines.count, rect.height);
    }
    scroll->selected = cursor;
    scroll_fit(scroll, page->lines.count, rect.height);
    page->cursor_seen = scroll->selected;
    draw_scrollbar(grid, cut_right(&rect, 1), scroll);
    workbench_rows(workbench, rect);
    for (int i = scroll->top; i < page->lines.count && rect.height > 0; i++) {
        const Paragraph *line = &page->lines.items[i];
        Rect whole = cut_top(&rect, 1);
        Rect text = whole;
        Ink ink = i >= page->lines.count - page->warnings ? INK_WARNING
                  : line->role == ROLE_VERDICT            ? INK_STRONG
                  : line->role == ROLE_HEADING            ? INK_HEADING
                                                          : INK_PLAIN;
        grid_print(grid, &text, ink, " %s", line->text);
        if (selected > 0 && line->subject == selected) {
            draw_selection(grid, whole);
        } else if (i == scroll->selected && i > 0) {
            grid_put(grid, whole.x, whole.y, INK_FAINT, U'›');
        }
    }
}

const Siblings *page_siblings(ReportPage *page, const slt_model *model)
{
    int line = smaller(page->scroll.selected, page->lines.count - 1);
    while (line > 0 && subject_at(page, line) == 0) {
        line--;
    }
    int subject = subject_at(page, line);
    if (subject != page->charted) {
        page->charted = subject;
        siblings_free(&page->siblings);
        if (subject > 0) {
            page->siblings = subject_siblings(model, &page->report.subjects.items[subject - 1]);
        }
    }
    return &page->siblings;
}

void page_search(ReportPage *page, Workbench *workbench, const char *pattern)
{
    for (int i = 1; i <= page->lines.count; i++) {
        int line = (page->scroll.selected + i) % page->lines.count;
        if (strcasestr(page->lines.items[line].text, pattern)) {
            page->scroll.selected = page->cursor_seen = line;
            return;
        }
    }
    workbench_say_format(workbench, true, "Not found: %s", pattern);
}
