#include "support/fixture.h"

#include "base/text/text.h"
#include "command/session.h"
#include "figure/charts.h"
#include "figure/figure.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const Rect BOUNDS = {0, 0, 120, 40};

static const char DISC[] = "var x >= -3, <= 3, := 2.5; var y >= -3, <= 3, := 2;"
                           "minimize cost: x + y; disc: x^2 + y^2 <= 1;";

static void close_session(void *session)
{
    session_free(session);
}

static void command(Session *session, const char *line)
{
    Reply reply = session_run(session, line);
    if (reply.failed) {
        fail_msg("%s: %s", line, reply.text);
    }
    free(reply.text);
}

static Session *session_on(Pool *pool, const char *model)
{
    Session *session = NEW(pool, Session, 1);
    *session = session_new((Host){0}, NULL);
    session->scripted = true;
    pool_defer(pool, close_session, session);
    command(session, pool_format(pool, "load %s",
                                 write_scratch(pool, scratch_folder(pool), "model.slt", model)));
    return session;
}

static void free_plot(void *plot)
{
    plot_free(plot);
}

static const Plot *keep_plot(Pool *pool, Plot plot)
{
    Plot *kept = COPY(pool, Plot, &plot, 1);
    pool_defer(pool, free_plot, kept);
    return kept;
}

static const Plot *picture(Pool *pool, const Session *session, Camera camera)
{
    return keep_plot(pool, picture_plot(session->study, &camera, BOUNDS, LEGEND_BESIDE));
}

/* The last one that is drawn so, or NULL. */
static const Shape *shape_in(const Plot *plot, Ink ink, Stroke stroke)
{
    for (int i = plot->shapes.count - 1; i >= 0; i--) {
        if (plot->shapes.items[i].pen.ink == ink && plot->shapes.items[i].pen.stroke == stroke) {
            return &plot->shapes.items[i];
        }
    }
    return NULL;
}

static void assert_circle(const Shape *shape, double radius)
{
    assert_non_null(shape);
    assert_true(shape->path.count > 20);
    for (int i = 0; i < shape->path.count; i++) {
        assert_near(hypot(shape->path.items[i].x, shape->path.items[i].y), radius, 0.02);
    }
}

static void the_feasible_set_and_its_shrunk_copy_are_where_they_belong(Pool *pool)
{
    Session *session = session_on(pool, DISC);
    command(session, "set eps 0.36");
    const Plot *plot = picture(pool, session, (Camera){0});
    assert_circle(shape_in(plot, INK_FEASIBLE, STROKE_LIGHT_FILL), 1);
    assert_circle(shape_in(plot, INK_FEASIBLE, STROKE_DENSE_FILL), 0.8);
    assert_string_equal(shape_in(plot, INK_CONSTRAINT, STROKE_SOLID)->label, "disc");
    assert_null(shape_in(picture(pool, session, (Camera){.hidden = LAYER_FEASIBLE}), INK_FEASIBLE,
                         STROKE_LIGHT_FILL));
}

static void a_cut_is_drawn_where_it_is_zero(Pool *pool)
{
    /* At (2.5, 2): 9.25 + 5 (x - 2.5) + 4 (y - 2). */
    const Shape *cut =
        shape_in(picture(pool, session_on(pool, DISC), (Camera){0}), INK_CUT, STROKE_DASHED);
    assert_non_null(cut);
    for (int i = 0; i < cut->path.count; i++) {
        assert_near(5 * cut->path.items[i].x + 4 * cut->path.items[i].y, 11.25, 1e-9);
    }
}

static void the_frame_holds_small_far_sets_and_ignores_huge_ones(Pool *pool)
{
    Session *session = session_on(pool, "var x; var y; far: (x - 40)^2 + (y + 25)^2 <= 1;"
                                        "huge: x^2 + y^2 <= 1e8;");
    Window window = picture(pool, session, (Camera){0})->window;
    assert_true(window_holds(window, (Vector){0, 0}));
    assert_true(window_holds(window, (Vector){41, -26}));
    assert_true(window_size(window).x < 100);
}

static void from_a_feasible_start_the_frame_reaches_a_constraint(Pool *pool)
{
    Session *session = session_on(pool, "var x >= 0, := 1; var y >= 0, := 1; c: x + y <= 20;");
    assert_non_null(shape_in(picture(pool, session, (Camera){0}), INK_CONSTRAINT, STROKE_SOLID));
}

static void without_constraints_the_frame_holds_the_minimum(Pool *pool)
{
    Session *session = session_on(pool, "var x; minimize f: (x - 30)^2;");
    assert_true(window_holds(picture(pool, session, (Camera){0})->window, (Vector){30, 0}));
    session = session_on(pool, "var x; minimize f: x;");
    assert_true(window_size(picture(pool, session, (Camera){0})->window).x < 10);
}

static void with_no_run_the_frame_still_fits_the_bounds(Pool *pool)
{
    Session *session = session_on(pool, "var x >= -2, <= 2; var y >= -2, <= 2; minimize f: x*y;");
    Window window = picture(pool, session, (Camera){0})->window;
    assert_true(window_holds(window, (Vector){2, -2}));
    assert_true(window_size(window).y < 5);
}

static void a_hole_in_the_feasible_set_is_not_shaded(Pool *pool)
{
    Session *session =
        session_on(pool, "var x >= -2, <= 2; var y >= -2, <= 2; outside: x^2 + y^2 >= 1;");
    const Plot *plot = picture(pool, session, (Camera){0});
    bool ring_shaded = false;
    for (int i = 0; i < plot->shapes.count; i++) {
        const Shape *shape = &plot->shapes.items[i];
        if (is_fill(shape->pen)) {
            assert_false(polygon_holds(&shape->path, (Vector){0.1, 0.2}));
            ring_shaded |= polygon_holds(&shape->path, (Vector){1.5, 0.2});
        }
    }
    assert_true(ring_shaded);
}

static void a_feasible_set_without_interior_is_still_drawn(Pool *pool)
{
    Session *session = session_on(pool, "var x >= 0, <= 2; var y >= 0, <= 2;"
                                        "under: x + y <= 1; over: x + y >= 1;");
    const Shape *segment =
        shape_in(picture(pool, session, (Camera){0}), INK_FEASIBLE, STROKE_SOLID);
    assert_non_null(segment);
    for (int i = 0; i < segment->path.count; i++) {
        assert_near(segment->path.items[i].x + segment->path.items[i].y, 1, 1e-4);
    }
}

static void a_slice_goes_through_the_centre(Pool *pool)
{
    /* With the other 96 variables at 0.25, the ball leaves 15 - 6 = 3² to these two. */
    Session *session = session_on(pool, "var x{1..98} := 0.25; ball: sum{i in 1..98} x[i]^2 <= 15;"
                                        "elsewhere: x[1]^2 + x[2] <= 7;");
    const Plot *plot = picture(pool, session, (Camera){.chosen = true, .variables = {4, 9}});
    assert_string_equal(plot->x_name, "x[5]");
    assert_circle(shape_in(plot, INK_CONSTRAINT, STROKE_SOLID), 3);
    assert_contains(plot->notes.items[0], "1 of 2 rows");
}

static void with_one_variable_the_cuts_lie_beneath_the_graph(Pool *pool)
{
    Session *session = session_on(pool, "var x >= -3, <= 3, := 2.5; minimize f: x; c: x^2 <= 1;");
    command(session, "step 2");
    const Plot *plot = picture(pool, session, (Camera){0});
    const Shape *graph = shape_in(plot, INK_CONSTRAINT, STROKE_SOLID);
    const Shape *cut = shape_in(plot, INK_CUT, STROKE_DOTTED);
    assert_non_null(graph);
    assert_non_null(cut);
    Vector on_graph = graph->path.items[graph->path.count / 3];
    assert_near(on_graph.y, on_graph.x * on_graph.x - 1, 1e-9);
    for (int i = 0; i <= 10; i++) {
        Vector on_cut = vector_between(cut->path.items[0], cut->path.items[1], i / 10.0);
        assert_true(on_cut.y <= on_cut.x * on_cut.x - 1 + 1e-9);
    }
}

static void no_two_keys_of_a_legend_differ_by_colour_alone(Pool *pool)
{
    const char *const models[] = {
        DISC, "var x >= -3, <= 3, := 2; minimize f: (x + 1)^2; c: (x - 1)^2 <= 0.25;"};
    for (int m = 0; m < LENGTH(models); m++) {
        Session *session = session_on(pool, models[m]);
        command(session, "compare kelley level barrier classic");
        command(session, "goto 2");
        const Plot *plot = picture(pool, session, (Camera){0});
        assert_true(plot->entries.count >= 8);
        const char **keys = NEW(pool, const char *, plot->entries.count);
        for (int i = 0; i < plot->entries.count; i++) {
            Grid grid = grid_new(3, 1);
            Rect line = grid_bounds(&grid);
            draw_legend_entry(canvas_surface(&grid), &line, plot->entries.items[i].pen,
                              plot->entries.items[i].meaning);
            keys[i] = keep_string(pool, grid_dump(&grid));
            grid_free(&grid);
            for (int j = 0; j < i; j++) {
                assert_string_not_equal(keys[i], keys[j]);
            }
        }
    }
}

static void a_chart_marks_the_cursor(Pool *pool)
{
    Session *session = session_on(pool, DISC);
    command(session, "step 6");
    command(session, "back 2");
    const Plot *plot =
        keep_plot(pool, chart_plot(study_now(session->study), QUANTITY_MARGIN, BOUNDS));
    Vector mark = plot->shapes.items[plot->shapes.count - 1].path.items[0];
    assert_near(mark.x, 4, 0);
    assert_near(pow(10, mark.y), study_step(session->study)->next_margin, 1e-12);
}

static void every_figure_of_awkward_models_exports(Pool *pool)
{
    static const char *const MODELS[] = {
        DISC,
        "var x; var y;",
        "var x := 1; minimize f: x - log(x);",
        "var x >= 1, <= 1; var y >= 2, <= 2; maximize f: x + y;",
        "var x := 1e15; var y := 1e-15; c: x + y <= 1e15;",
        "var x >= 1; var y; c: x <= 0; hard c;",
        "var x; var y; outside: x^2 + y^2 >= 1;",
    };
    for (int i = 0; i < LENGTH(MODELS); i++) {
        Session *session = session_on(pool, MODELS[i]);
        assert_null(figure_svg(session->study, "compare"));
        free(session_run(session, "step 3").text);
        command(session, "pin");
        for (Figure figure = 0; figure < FIGURE_SWEEP; figure++) {
            char *svg = keep_string(pool, figure_svg(session->study, FIGURE_NAMES[figure]));
            assert_contains(svg, "</svg>");
            assert_lacks(svg, "nan");
            assert_lacks(svg, "inf");
        }
    }
}

int main(void)
{
    setlocale(LC_ALL, "C.UTF-8");
    const struct CMUnitTest tests[] = {
        TEST(the_feasible_set_and_its_shrunk_copy_are_where_they_belong),
        TEST(a_cut_is_drawn_where_it_is_zero),
        TEST(the_frame_holds_small_far_sets_and_ignores_huge_ones),
        TEST(from_a_feasible_start_the_frame_reaches_a_constraint),
        TEST(without_constraints_the_frame_holds_the_minimum),
        TEST(with_no_run_the_frame_still_fits_the_bounds),
        TEST(a_hole_in_the_feasible_set_is_not_shaded),
        TEST(a_feasible_set_without_interior_is_still_drawn),
        TEST(a_slice_goes_through_the_centre),
        TEST(with_one_variable_the_cuts_lie_beneath_the_graph),
        TEST(no_two_keys_of_a_legend_differ_by_colour_alone),
        TEST(a_chart_marks_the_cursor),
        TEST(every_figure_of_awkward_models_exports),
    };
    return RUN_TESTS(tests);
}
