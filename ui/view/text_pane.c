#include "view/text_pane.h"

#include "support/display.h"

#include <stdlib.h>
#include <string.h>

void text_pane_add(TextPane *pane, Ink ink, const char *text, int width)
{
    Strings lines = display_wrap(*text ? text : " ", width);
    for (int i = 0; i < lines.count; i++) {
        APPEND(pane->lines, (Line){.ink = ink, .text = lines.items[i]});
    }
    free(lines.items);
}

void text_pane_clear(TextPane *pane)
{
    for (int i = 0; i < pane->lines.count; i++) {
        free(pane->lines.items[i].text);
    }
    free(pane->lines.items);
    *pane = (TextPane){.scroll = pane->scroll};
}

int text_pane_width(Rect rect)
{
    return rect.width - 3;
}

void text_pane_draw(TextPane *pane, Grid *grid, Rect rect)
{
    scroll_fit_text(&pane->scroll, pane->lines.count, rect.height);
    draw_scrollbar(grid, cut_right(&rect, 1), &pane->scroll);
    for (int i = pane->scroll.top; i < pane->lines.count && rect.height > 0; i++) {
        const Line *line = &pane->lines.items[i];
        Rect whole = cut_top(&rect, 1);
        Rect rest = whole;
        grid_print(grid, &rest, INK_KEY, " %.*s", line->key_length, line->text);
        grid_print(grid, &rest, line->ink, "%s", line->text + line->key_length);
        if (i + 1 == pane->found) {
            draw_selection(grid, whole);
        }
    }
}

void text_pane_search(TextPane *pane, Workbench *workbench, const char *pattern)
{
    int from = pane->found > 0 ? pane->found : pane->scroll.top;
    for (int i = 0; i < pane->lines.count; i++) {
        int line = (from + i) % pane->lines.count;
        if (strcasestr(pane->lines.items[line].text, pattern)) {
            pane->found = line + 1;
            pane->scroll.selected = larger(0, line - pane->scroll.page / 3);
            return;
        }
    }
    workbench_say_format(workbench, true, "Not found: %s", pattern);
}
