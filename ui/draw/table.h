/* Lists that scroll, and tables that ask only for the rows on show. */
#ifndef DRAW_TABLE_H
#define DRAW_TABLE_H

#include "draw/grid.h"

typedef struct Scroll {
    int top, selected;
    int count, page; /* as last drawn */
} Scroll;

/* Records the list's size and brings the selected row into view. */
void scroll_fit(Scroll *scroll, int count, int page);
/* The same for a text, where no row is selected. */
void scroll_fit_text(Scroll *scroll, int count, int page);
/* Moves the selection, or the text. */
void scroll_by(Scroll *scroll, int rows);
/* Draws nothing if every row is on show. */
void draw_scrollbar(Grid *grid, Rect column, const Scroll *scroll);
/* Marks a line as the selected one, in its first column and by colour. */
void draw_selection(Grid *grid, Rect line);

enum { MOST_COLUMNS = 10 };

typedef struct Column {
    const char *title; /* NULL leaves the column out */
    int width;
    Align align;
    int widest;     /* it takes spare room up to this width */
    int drop_order; /* in a narrow table the highest are left out first; 0 is never */
} Column;

typedef struct Table {
    Column columns[MOST_COLUMNS];
    int row_count;
    bool unselected; /* the selected row is kept in view, but not marked */
    /* Draws one row. A column that is left out has a cell of no width. */
    void (*draw_row)(Grid *grid, const Rect *cells, int row, void *context);
    void *context;
} Table;

/* Draws the titles and the rows, and returns the rows' area. */
Rect draw_table(Grid *grid, Rect rect, const Table *table, Scroll *scroll);
/* A number with as many digits as its cell holds, up to six. NAN leaves the cell empty. */
void draw_number(Grid *grid, Rect cell, Ink ink, double number);
/* Likewise, to so many digits if they fit. */
void draw_rounded(Grid *grid, Rect cell, Ink ink, double number, int digits);

#endif
