/* Lines of text to scroll and search: the pager, help and the diagnosis. */
#ifndef VIEW_TEXT_PANE_H
#define VIEW_TEXT_PANE_H

#include "view/view.h"

typedef struct Line {
    Ink ink;
    char *text;
    int key_length; /* of a start that is shown as a key */
} Line;

typedef struct TextPane {
    ARRAY(Line) lines;
    Scroll scroll;
    int found; /* 1 + the line of the last search, or 0 */
} TextPane;

/* Appends the text, wrapped. */
void text_pane_add(TextPane *pane, Ink ink, const char *text, int width);
/* Frees the lines, and keeps the place. */
void text_pane_clear(TextPane *pane);
/* The columns that lines have in this rectangle. */
int text_pane_width(Rect rect);
void text_pane_draw(TextPane *pane, Grid *grid, Rect rect);
void text_pane_search(TextPane *pane, Workbench *workbench, const char *pattern);

#endif
