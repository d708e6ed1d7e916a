#include "support/fixture.h"

#include "base/text/text.h"
#include "draw/contour.h"
#include "draw/labels.h"
#include "draw/plot.h"
#include "draw/table.h"
#include "draw/widgets.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static char *take_text(Pool *pool, Grid *grid)
{
    char *text = keep_string(pool, grid_dump(grid));
    grid_free(grid);
    return text;
}

static char *written(Pool *pool, int width, Align align, const char *text)
{
    Grid grid = grid_new(width, 1);
    grid_text(&grid, grid_bounds(&grid), align, INK_PLAIN, text);
    return take_text(pool, &grid);
}

static void text_is_aligned_and_cut_by_columns(Pool *pool)
{
    assert_string_equal(written(pool, 6, ALIGN_RIGHT, "電力"), "  電力\n");
    assert_string_equal(written(pool, 6, ALIGN_CENTRE, "ab"), "  ab\n");
    assert_string_equal(written(pool, 4, ALIGN_LEFT, "balance"), "bal…\n");
    assert_string_equal(written(pool, 4, ALIGN_LEFT, "電力量"), "電 …\n");
    assert_string_equal(written(pool, 5, ALIGN_LEFT, "電力量"), "電力…\n");
    assert_string_equal(written(pool, 2, ALIGN_LEFT, "x\u0303y"), "x\u0303y\n");
}

static void control_characters_stay_text(Pool *pool)
{
    assert_string_equal(written(pool, 20, ALIGN_LEFT, "a\x1b[2Jb\nc"), "a\\x1b[2Jb↵c\n");
}

static void overwriting_half_a_wide_character_removes_it(Pool *pool)
{
    Grid grid = grid_new(4, 1);
    grid_text(&grid, grid_bounds(&grid), ALIGN_LEFT, INK_PLAIN, "電力");
    grid_put(&grid, 1, 0, INK_PLAIN, 'a');
    grid_put(&grid, 2, 0, INK_PLAIN, 'b');
    assert_string_equal(take_text(pool, &grid), " ab\n");
}

static void an_ascii_locale_gets_ascii(Pool *pool)
{
    setlocale(LC_ALL, "C");
    Grid grid = grid_new(12, 3);
    Rect inside = draw_box(&grid, grid_bounds(&grid), "ε");
    grid_print(&grid, &inside, INK_PLAIN, "◆ φ ≤ 0");
    char *text = take_text(pool, &grid);
    setlocale(LC_ALL, "C.UTF-8");
    assert_string_equal(text, "+- eps ----+\n|@ phi <= 0|\n+----------+\n");
}

static void bars_and_sparklines_show_their_values(Pool *pool)
{
    Grid grid = grid_new(6, 3);
    Rect rect = grid_bounds(&grid);
    draw_bar(&grid, cut_top(&rect, 1), INK_PLAIN, 0.25);
    draw_bar(&grid, cut_top(&rect, 1), INK_PLAIN, 1e-9);
    draw_sparkline(&grid, rect, INK_PLAIN, (double[]){1, 100, 1e5, 0, INFINITY}, 5);
    assert_string_equal(take_text(pool, &grid), "━╸\n╸\n▂▄▆▁·\n");
}

static void draw_counted_row(Grid *grid, const Rect *cells, int row, void *calls)
{
    ++*(int *)calls;
    draw_number(grid, cells[0], INK_PLAIN, row);
    grid_text(grid, cells[1], ALIGN_LEFT, INK_PLAIN, "spare");
}

static void a_table_asks_only_for_the_rows_on_show(Pool *pool)
{
    int calls = 0;
    Table table = {
        .columns = {{"row", 10, ALIGN_RIGHT, 0, 0}, {"note", 8, ALIGN_LEFT, 0, 1}},
        .row_count = 1000000,
        .draw_row = draw_counted_row,
        .context = &calls,
    };
    Grid grid = grid_new(14, 3);
    draw_table(&grid, grid_bounds(&grid), &table, &(Scroll){.selected = 2000000});
    assert_int_equal(calls, 2);
    assert_string_equal(take_text(pool, &grid), "        row\n     999998  │\n›    999999  ┃\n");
}

static char *tick_labels(Pool *pool, Scale scale, double low, double high, int most)
{
    Ticks ticks = axis_ticks(scale, low, high, most);
    Text labels = text_new(pool);
    for (int i = 0; i < ticks.count; i++) {
        text_format(&labels, "%s ", ticks.items[i].label.text);
    }
    free(ticks.items);
    return labels.bytes;
}

static void ticks_are_round_and_told_apart(Pool *pool)
{
    assert_string_equal(tick_labels(pool, SCALE_LINEAR, -0.31, 0.45, 5), "-0.2 0 0.2 0.4 ");
    assert_string_equal(tick_labels(pool, SCALE_LINEAR, 1.0000009, 1.0000031, 3),
                        "1.000001 1.000002 1.000003 ");
    assert_string_equal(tick_labels(pool, SCALE_WHOLE, 0, 2, 10), "0 1 2 ");
    assert_string_equal(tick_labels(pool, SCALE_LOG, -4, 0, 3), "1e-4 0.01 1 ");
    assert_string_equal(tick_labels(pool, SCALE_LOG_AND_ZERO, -0.4, 1, 3), "0 1 10 ");
    assert_string_equal(tick_labels(pool, SCALE_LINEAR, 1, 1, 5), "");
    assert_string_equal(tick_labels(pool, SCALE_LINEAR, NAN, INFINITY, 5), "");
}

static void outlines_follow_each_part_of_a_set(Pool *pool)
{
    (void)pool;
    Field field = field_new((Window){{-4, -2}, {4, 2}}, 81, 41, 0);
    for (int i = 0; i < field_count(&field); i++) {
        Vector point = field_point(&field, i);
        field.values[i] = hypot(fabs(point.x) - 2, point.y);
    }
    Paths outlines = field_outlines(&field, 1.05);
    assert_int_equal(outlines.count, 2);
    for (int i = 0; i < outlines.count; i++) {
        const Path *loop = &outlines.items[i];
        assert_memory_equal(&loop->items[0], &loop->items[loop->count - 1], sizeof(Vector));
        assert_true(polygon_holds(loop, (Vector){i == 0 ? -2 : 2, 0.03}));
        for (int j = 0; j < loop->count; j++) {
            assert_near(hypot(fabs(loop->items[j].x) - 2, loop->items[j].y), 1.05, 0.005);
        }
    }
    paths_free(&outlines);
    free(field.values);
}

static void a_line_breaks_where_it_leaves_the_window(Pool *pool)
{
    (void)pool;
    Vector points[] = {{0, 0}, {1e30, 0}, {0, 0.5}, {NAN, 0}, {0.5, 0.5}, {0.5, 0.75}};
    Paths parts = clip_line(&(Path){points, LENGTH(points), 0}, (Window){{-1, -1}, {1, 1}});
    assert_int_equal(parts.count, 3);
    assert_near(parts.items[0].items[1].x, 1, 1e-12);
    assert_near(parts.items[1].items[0].x, 1, 1e-12);
    assert_near(parts.items[2].items[1].y, 0.75, 0);
    paths_free(&parts);
}

static Plot diagonal_plot(Rect bounds, const char *name)
{
    Plot plot = {.title = must_copy(name),
                 .x_name = must_copy(name),
                 .proportional = true,
                 .legend = LEGEND_BESIDE,
                 .window = {{0, 0}, {1, 1}}};
    plot_lay_out(&plot, bounds);
    plot_add(&plot, (Pen){INK_CUT, STROKE_SOLID, MARK_NONE},
             path_of((Vector){0, 0}, (Vector){1, 1}), "on show", name);
    plot_add_point(&plot, (Pen){INK_CUT, STROKE_NONE, MARK_DISC}, (Vector){0, 9}, "out of view",
                   "9");
    return plot;
}

static void a_plot_keeps_proportions_at_any_size(Pool *pool)
{
    for (int width = 0; width < 130; width += 7) {
        for (int height = 0; height < 40; height += 3) {
            Grid grid = grid_new(width, height);
            Plot plot = diagonal_plot(grid_bounds(&grid), "name");
            plot_draw(&plot, canvas_surface(&grid));
            char *text = take_text(pool, &grid);
            if (width > 40 && height > 8) {
                Vector from = plot_to_surface(&plot, (Vector){0, 0});
                Vector to = plot_to_surface(&plot, (Vector){1, 1});
                assert_near(to.x - from.x, 2 * (from.y - to.y), 1e-9);
                assert_near(plot_from_surface(&plot, to).y, 1, 1e-12);
                assert_contains(text, "on show");
                assert_lacks(text, "out of view");
            }
            plot_free(&plot);
        }
    }
}

static void a_label_keeps_away_from_other_lines(Pool *pool)
{
    Pen pen = {INK_PLAIN, STROKE_SOLID, 0};
    Shape shapes[] = {
        {pen, path_of((Vector){17.5, 0.5}, (Vector){17.5, 4.5}), NULL},
        {pen, path_of((Vector){0.5, 2.5}, (Vector){39.5, 2.5}), pool_string(pool, "level")},
    };
    Grid grid = grid_new(40, 5);
    draw_labels(canvas_surface(&grid), grid_bounds(&grid), shapes, LENGTH(shapes));
    free(shapes[0].path.items);
    free(shapes[1].path.items);
    const char *text = take_text(pool, &grid);
    assert_contains(text, "level");
    /* At column 18 or 12, it would touch the upright line and seem to name that. */
    size_t column = strspn(text + strspn(text, "\n"), " ");
    assert_true(column > 18 || column < 12);
}

static void svg_escapes_the_users_text(Pool *pool)
{
    const char *name = "<b>&\x1b\xff";
    Rect bounds = {0, 0, 90, 30};
    Plot plot = diagonal_plot(bounds, name);
    Svg *svg = svg_begin(bounds, name);
    plot_draw(&plot, svg_surface(svg));
    plot_free(&plot);
    char *document = keep_string(pool, svg_finish(svg));
    assert_contains(document, ">&#60;b&#62;&#38;\\x1b&#65533;</text>");
    assert_lacks(document, "<b>");
    assert_null(strpbrk(document, "\x1b\xff"));
}

/* As the Web Content Accessibility Guidelines define it. */
static double luminance(uint32_t rgb)
{
    static const double WEIGHTS[] = {0.0722, 0.7152, 0.2126};
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        double level = (rgb >> 8 * i & 0xff) / 255.0;
        sum += WEIGHTS[i] * (level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
    }
    return sum;
}

static void every_ink_reads_on_black_and_on_white(Pool *pool)
{
    (void)pool;
    for (Ink ink = 0; ink < INK_COUNT; ink++) {
        double light = luminance(ink_rgb(ink)) + 0.05;
        if (ink_style(ink).colour != DEFAULT_COLOUR) {
            assert_true(light / 0.05 >= 3.5 && 1.05 / light >= 3.5);
        }
    }
}

int main(void)
{
    setlocale(LC_ALL, "C.UTF-8");
    const struct CMUnitTest tests[] = {
        TEST(text_is_aligned_and_cut_by_columns),
        TEST(control_characters_stay_text),
        TEST(overwriting_half_a_wide_character_removes_it),
        TEST(an_ascii_locale_gets_ascii),
        TEST(bars_and_sparklines_show_their_values),
        TEST(a_table_asks_only_for_the_rows_on_show),
        TEST(ticks_are_round_and_told_apart),
        TEST(outlines_follow_each_part_of_a_set),
        TEST(a_line_breaks_where_it_leaves_the_window),
        TEST(a_plot_keeps_proportions_at_any_size),
        TEST(a_label_keeps_away_from_other_lines),
        TEST(svg_escapes_the_users_text),
        TEST(every_ink_reads_on_black_and_on_white),
    };
    return RUN_TESTS(tests);
}
