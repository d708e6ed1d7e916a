/* Drawing on cells. A Braille character gives each cell two columns and four rows of dots. */
#include "draw/surface.h"

#include <math.h>
#include <stdlib.h>

enum { DOTS_ACROSS = 2, DOTS_DOWN = 4, BRAILLE = 0x2800, ALL_DOTS = 0xff };

typedef struct Dot {
    int x, y;
} Dot;

static Dot dot_at(Vector point)
{
    return (Dot){(int)floor(point.x * DOTS_ACROSS), (int)floor(point.y * DOTS_DOWN)};
}

/* A cell has one ink, so dots of another ink are erased, not recoloured. */
static void put_dot(Grid *grid, Dot dot, Ink ink, char ascii)
{
    static const uint32_t BITS[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    int x = dot.x / DOTS_ACROSS;
    int y = dot.y / DOTS_DOWN;
    const Cell *cell = dot.x < 0 || dot.y < 0 ? NULL : grid_cell(grid, x, y);
    if (!cell) {
        return;
    }
    bool adds = (cell->glyph & ~(uint32_t)ALL_DOTS) == BRAILLE && cell->ink == ink;
    uint32_t dots = (adds ? cell->glyph : BRAILLE) | BITS[dot.y % DOTS_DOWN][dot.x % DOTS_ACROSS];
    grid_put(grid, x, y, ink, grid->ascii ? (uint32_t)ascii : dots);
}

static char ascii_stroke(Stroke stroke, Vector from, Vector to)
{
    if (stroke != STROKE_SOLID) {
        return stroke == STROKE_DASHED ? '~' : '.';
    }
    double across = to.x - from.x;
    double down = to.y - from.y;
    if (fabs(down) < 0.3 * fabs(across)) {
        return '-';
    }
    if (fabs(across) <= 0.7 * fabs(down)) {
        return '|';
    }
    return (across > 0) == (down > 0) ? '\\' : '/';
}

static bool pen_is_down(Stroke stroke, int dots_so_far)
{
    return stroke == STROKE_SOLID ||
           (stroke == STROKE_DASHED ? (dots_so_far + 3) % 7 < 5 : dots_so_far % 3 == 0);
}

static void draw_line(Grid *grid, const Path *path, Pen pen)
{
    Dot last = {-1, -1};
    int dots_so_far = 0;
    for (int i = 0; i + 1 < path->count; i++) {
        Vector from = path->items[i];
        Vector to = path->items[i + 1];
        char ascii = ascii_stroke(pen.stroke, from, to);
        int steps = (int)ceil(
            fmax(1, fmax(fabs(to.x - from.x) * DOTS_ACROSS, fabs(to.y - from.y) * DOTS_DOWN)));
        for (int step = 0; step <= steps; step++) {
            Dot dot = dot_at(vector_between(from, to, (double)step / steps));
            Dot ahead = dot_at(vector_between(from, to, (step + 1.0) / steps));
            /* A dot that only fills the corner between its neighbours would thicken the line. */
            bool needless = dots_so_far > 0 && abs(ahead.x - last.x) <= 1 &&
                            abs(ahead.y - last.y) <= 1 && (step < steps || i + 2 < path->count);
            if (needless || (dot.x == last.x && dot.y == last.y)) {
                continue;
            }
            if (pen_is_down(pen.stroke, dots_so_far++)) {
                put_dot(grid, dot, pen.ink, ascii);
            }
            last = dot;
        }
    }
}

static void draw_fill(Grid *grid, const Path *polygon, Pen pen)
{
    bool dense = pen.stroke == STROKE_DENSE_FILL;
    Window extent = window_empty();
    for (int i = 0; i < polygon->count; i++) {
        window_include(&extent, polygon->items[i]);
    }
    Dot first = dot_at(extent.low);
    Dot last = dot_at(extent.high);
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            bool in_pattern = dense ? y % 2 == 1 && (x + y / 2) % 2 == 0 : y % 4 == 1 && x % 2 == 0;
            Vector middle = {(x + 0.5) / DOTS_ACROSS, (y + 0.5) / DOTS_DOWN};
            if (in_pattern && polygon_holds(polygon, middle)) {
                put_dot(grid, (Dot){x, y}, pen.ink, dense ? '#' : ':');
            }
        }
    }
}

static void draw_stroke(void *grid, const Path *path, Pen pen)
{
    (is_fill(pen) ? draw_fill : draw_line)(grid, path, pen);
}

uint32_t mark_glyph(Mark mark)
{
    static const uint32_t GLYPHS[] = {
        [MARK_NONE] = ' ',     [MARK_DOT] = U'•',      [MARK_DISC] = U'●',  [MARK_RING] = U'○',
        [MARK_DIAMOND] = U'◆', [MARK_TRIANGLE] = U'▽', [MARK_CROSS] = U'×',
    };
    return GLYPHS[mark];
}

static void draw_mark(void *grid, Vector at, Pen pen)
{
    grid_put(grid, (int)floor(at.x), (int)floor(at.y), pen.ink, mark_glyph(pen.mark));
}

static void draw_text(void *grid, Vector at, int most_columns, Align align, Ink ink,
                      const char *text)
{
    int width = smaller(text_width(text), most_columns);
    double before = align == ALIGN_RIGHT ? width : align == ALIGN_CENTRE ? width / 2.0 : 0;
    Rect line = {(int)lround(at.x - before), (int)floor(at.y), width, 1};
    grid_text(grid, line, ALIGN_LEFT, ink, text);
}

static void draw_axes(void *grid, Rect area)
{
    int bottom = area.y + area.height;
    grid_fill(grid, (Rect){area.x - 1, area.y, 1, area.height}, INK_FAINT, U'│');
    grid_fill(grid, (Rect){area.x, bottom, area.width, 1}, INK_FAINT, U'─');
    grid_put(grid, area.x - 1, bottom, INK_FAINT, U'└');
}

static void draw_tick(void *grid, Rect area, bool on_left, double position)
{
    if (on_left) {
        grid_put(grid, area.x - 1, (int)floor(position), INK_FAINT, U'┤');
    } else {
        grid_put(grid, (int)floor(position), area.y + area.height, INK_FAINT, U'┬');
    }
}

Surface canvas_surface(Grid *grid)
{
    return (Surface){grid, false, draw_stroke, draw_mark, draw_text, draw_axes, draw_tick};
}
