/* Terminals of every kind, long work, and the ways out. */
#include "visit.h"

#include "base/text/text.h"

#include <signal.h>
#include <string.h>

/* Something on each screen that shows it has been drawn. */
static const char *const LANDMARKS[] = {"least violation", "centre's|M: hard",
                                        "At point",        "[Cc]onflict",
                                        "2 variables",     "Nothing to compare"};

static char *visit_screen(Visit visit, int screen)
{
    PRESS(visit, pool_format(visit.pool, "%d", screen + 1));
    return expect(visit, LANDMARKS[screen]);
}

static void the_screens_follow_the_terminals_size(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    resize(visit, 160, 48);
    expect(visit, "penalty N = 1 .* violation gap");
    resize(visit, 30, 8);
    expect(visit, "needs 40");
    PRESS(visit, "n");
    resize(visit, 50, 14);
    expect(visit, "k = 1 ");
    PRESS(visit, "23456", ":goto");
    expect(visit, "^:goto");
    resize(visit, 80, 24);
    expect(visit, "6 Compare(.|\n)*\n:goto");
    PRESS(visit, " 2", "Enter");
    expect(visit, "k = 2 ");
    leave(visit);
}

static void an_ascii_locale_gets_only_ascii(Pool *pool)
{
    Visit visit = VISIT(pool, .model = TWO_DISCS, .environment = "LC_ALL=C");
    expect(visit, "eps = 1");
    PRESS(visit, "nnn");
    for (int screen = 0; screen < LENGTH(LANDMARKS); screen++) {
        char *text = visit_screen(visit, screen);
        assert_false(text_matches(text, "[^ -~\n]|\\\\u[0-9a-f]{4}"));
    }
    PRESS(visit, "?");
    assert_false(text_matches(expect(visit, "On every screen"), "[^ -~\n]|\\\\u[0-9a-f]{4}"));
    leave(visit);
}

static bool shows_colour(Pool *pool, const char *environment)
{
    Visit visit = VISIT(pool, .model = TWO_DISCS, .environment = environment);
    expect(visit, "k = 0 ");
    PRESS(visit, "nnn");
    expect(visit, "INFEASIBLE");
    return text_matches(TMUX(visit, "capture-pane", "-p", "-e"), "\x1b\\[([0-9]+;)*[34][0-8][;m]");
}

static void colour_is_left_out_on_request_or_of_need(Pool *pool)
{
    assert_true(shows_colour(pool, NULL));
    assert_true(shows_colour(pool, "TERM=screen"));
    assert_false(shows_colour(pool, "NO_COLOR=1"));
    assert_false(shows_colour(pool, "TERM=vt100"));
}

static void odd_names_stay_text_and_keep_the_columns(Pool *pool)
{
    const char *home = scratch_folder(pool);
    write_scratch(pool, home, "odd.mps",
                  "NAME odd\nROWS\n N cost\n G 電力量\n G plain6\n L a\x1b[2Jb\nCOLUMNS\n"
                  " 石炭 cost 1 電力量 1\n 石炭 plain6 1 a\x1b[2Jb 1\n"
                  "RHS\n r 電力量 5 plain6 4\n r a\x1b[2Jb 1\nENDATA\n");
    Visit visit = VISIT(pool, .words = {"odd.mps"}, .home = home);
    expect(visit, "against 石炭");
    PRESS(visit, "3");
    char *screen = expect(visit, "soft a\\\\x1b\\[2Jb");
    const char *wide = strstr(screen, "電力量") + strlen("電力量");
    const char *plain = strstr(screen, "plain6") + strlen("plain6");
    assert_int_equal(strspn(wide, " "), strspn(plain, " "));
    PRESS(visit, "G", "d");
    expect(visit, "drop a\\\\x1b\\[2Jb");
    leave(visit);
}

static void long_work_shows_progress_and_stops_on_a_key(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    COMMAND(visit, "step 1000000000");
    expect(visit, "Any key stops");
    expect_no(visit, "k = 0 ");
    PRESS(visit, "q");
    expect(visit, "Stopped");
    leave(visit);
}

static void keys_typed_ahead_are_kept(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "r:drop left", "Enter", ":run", "Enter", "3");
    assert_contains(expect(visit, "›(drop left|soft right)"), "OPTIMAL");
    leave(visit);
}

static void an_unknown_key_is_not_taken_for_several(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "\x1b[57;2q", "n");
    assert_contains(expect(visit, "k = 1 "), "y against x");
    leave(visit);
}

static void assert_restored(Visit visit, const char *ending)
{
    expect(visit, ending);
    assert_string_equal(TMUX(visit, "display-message", "-p",
                             "#{alternate_on}#{mouse_any_flag}#{keypad_cursor_flag}#{cursor_flag}"),
                        "0001\n");
}

static void the_terminal_is_restored_on_every_way_out(Pool *pool)
{
    static const int SIGNALS[] = {SIGTERM, SIGINT, SIGHUP, SIGABRT, SIGSEGV};
    for (int i = 0; i < LENGTH(SIGNALS); i++) {
        Visit visit = visit_model(pool, TWO_DISCS);
        send_signal(visit, SIGNALS[i]);
        assert_restored(visit, "left with [1-9][0-9]*, modes as before");
    }
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "C-c");
    assert_restored(visit, "left with 0, modes as before");
}

static void control_z_suspends_and_the_screen_comes_back(Pool *pool)
{
    Visit visit = VISIT(pool, .model = TWO_DISCS, .job_control = true);
    expect(visit, "k = 0 ");
    PRESS(visit, "C-z");
    assert_restored(visit, "suspended");
    PRESS(visit, "Enter");
    expect(visit, "k = 0 ");
    PRESS(visit, "Right");
    expect(visit, "k = 1 ");
    leave(visit);
}

static void an_unknown_terminal_is_told_what_to_use(Pool *pool)
{
    Visit visit =
        VISIT(pool, .model = TWO_DISCS, .environment = "TERM=no-such-terminal", .width = 150);
    assert_contains(expect(visit, "left with [12], modes as before"), "slater shell");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_screens_follow_the_terminals_size),
        TEST(an_ascii_locale_gets_only_ascii),
        TEST(colour_is_left_out_on_request_or_of_need),
        TEST(odd_names_stay_text_and_keep_the_columns),
        TEST(long_work_shows_progress_and_stops_on_a_key),
        TEST(keys_typed_ahead_are_kept),
        TEST(an_unknown_key_is_not_taken_for_several),
        TEST(the_terminal_is_restored_on_every_way_out),
        TEST(control_z_suspends_and_the_screen_comes_back),
        TEST(an_unknown_terminal_is_told_what_to_use),
    };
    return RUN_TESTS(tests);
}
