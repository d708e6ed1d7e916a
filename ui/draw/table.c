#include "draw/table.h"

#include "support/numeral.h"

#include <math.h>
#include <string.h>

void scroll_fit(Scroll *scroll, int count, int page)
{
    scroll->count = count;
    scroll->page = page;
    scroll->selected = clamp(scroll->selected, 0, count - 1);
    scroll->top = clamp(scroll->top, scroll->selected - page + 1, scroll->selected);
    scroll->top = clamp(scroll->top, 0, count - page);
}

void scroll_fit_text(Scroll *scroll, int count, int page)
{
    int top = clamp(scroll->selected, 0, count - page);
    *scroll = (Scroll){.top = top, .selected = top, .count = count, .page = page};
}

void scroll_by(Scroll *scroll, int rows)
{
    scroll->selected = clamp(scroll->selected + rows, 0, scroll->count - 1);
}

void draw_scrollbar(Grid *grid, Rect column, const Scroll *scroll)
{
    if (scroll->count <= scroll->page || column.height <= 0) {
        return;
    }
    grid_fill(grid, column, INK_FAINT, U'│');
    int thumb = larger(1, column.height * scroll->page / scroll->count);
    cut_top(&column,
            (int)((long)(column.height - thumb) * scroll->top / (scroll->count - scroll->page)));
    grid_fill(grid, cut_top(&column, thumb), INK_KEY, U'┃');
}

void draw_selection(Grid *grid, Rect line)
{
    grid_put(grid, line.x, line.y, INK_SELECTED, U'›');
    for (int x = line.x; x < line.x + line.width; x++) {
        Cell *cell = grid_cell(grid, x, line.y);
        if (cell) {
            cell->ink = INK_SELECTED;
        }
    }
}

/* Returns the room that is left over; each column has a space after it. */
static int choose_columns(const Column *columns, int room, int *widths)
{
    for (int i = 0; i < MOST_COLUMNS; i++) {
        widths[i] = columns[i].title ? columns[i].width : 0;
        room -= widths[i] > 0 ? widths[i] + 1 : 0;
    }
    for (int rank = MOST_COLUMNS; room < 0 && rank > 0; rank--) {
        for (int i = 0; i < MOST_COLUMNS; i++) {
            if (widths[i] > 0 && columns[i].drop_order == rank) {
                room += widths[i] + 1;
                widths[i] = 0;
            }
        }
    }
    return room;
}

static void share_room(const Column *columns, int room, int *widths)
{
    for (int before = 0; room > 0 && room != before;) {
        before = room;
        for (int i = 0; i < MOST_COLUMNS && room > 0; i++) {
            if (widths[i] > 0 && widths[i] < columns[i].widest) {
                widths[i]++;
                room--;
            }
        }
    }
}

static void split_line(Rect line, const int *widths, Rect *cells)
{
    cut_left(&line, 1);
    for (int i = 0; i < MOST_COLUMNS; i++) {
        cells[i] = cut_left(&line, widths[i]);
        cut_left(&line, widths[i] > 0);
    }
}

Rect draw_table(Grid *grid, Rect rect, const Table *table, Scroll *scroll)
{
    Rect bar = cut_right(&rect, 1);
    cut_top(&bar, 1);
    int widths[MOST_COLUMNS];
    share_room(table->columns, choose_columns(table->columns, rect.width, widths), widths);

    Rect cells[MOST_COLUMNS];
    split_line(cut_top(&rect, 1), widths, cells);
    for (int i = 0; i < MOST_COLUMNS; i++) {
        if (widths[i] > 0) {
            grid_text(grid, cells[i], table->columns[i].align, INK_HEADING,
                      table->columns[i].title);
        }
    }

    scroll_fit(scroll, table->row_count, rect.height);
    draw_scrollbar(grid, bar, scroll);
    Rect rows = rect;
    for (int row = scroll->top; row < table->row_count && rect.height > 0; row++) {
        Rect line = cut_top(&rect, 1);
        split_line(line, widths, cells);
        table->draw_row(grid, cells, row, table->context);
        if (row == scroll->selected && !table->unselected) {
            draw_selection(grid, line);
        }
    }
    return rows;
}

void draw_rounded(Grid *grid, Rect cell, Ink ink, double number, int digits)
{
    if (isnan(number)) {
        return;
    }
    Numeral shown = numeral(number, digits);
    while (digits > 1 && (int)strlen(shown.text) > cell.width) {
        shown = numeral(number, --digits);
    }
    grid_text(grid, cell, ALIGN_RIGHT, ink, shown.text);
}

void draw_number(Grid *grid, Rect cell, Ink ink, double number)
{
    draw_rounded(grid, cell, ink, number, clamp(cell.width - 4, 3, 6));
}
