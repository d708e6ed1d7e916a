/* Terminals of every kind, long work, and the ways out. */
#include "support/tmux.h"

#include "base/text/text.h"

#include <signal.h>
#include <string.h>

/* Something on each screen that shows it has been drawn. */
static const char *const LANDMARKS[] = {"least violation", "centre's|M: hard",
                                        "At point",        "[Cc]onflict",
                                        "2 variables",     "Nothing to compare"};

static char *visit_screen(Tmux tmux, int screen)
{
    PRESS(tmux, pool_format(tmux.pool, "%d", screen + 1));
    return expect(tmux, LANDMARKS[screen]);
}

static void the_screens_follow_the_terminals_size(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    resize(tmux, 160, 48);
    expect(tmux, "penalty N = 1 .* violation gap");
    resize(tmux, 30, 8);
    expect(tmux, "needs 40");
    PRESS(tmux, "n");
    resize(tmux, 50, 14);
    expect(tmux, "k = 1 ");
    PRESS(tmux, "23456", ":goto");
    expect(tmux, "^:goto");
    resize(tmux, 80, 24);
    expect(tmux, "6 Compare(.|\n)*\n:goto");
    PRESS(tmux, " 2", "Enter");
    expect(tmux, "k = 2 ");
    quit_program(tmux);
}

static void an_ascii_locale_gets_only_ascii(Pool *pool)
{
    Tmux tmux = TMUX_START(pool, .model = TWO_DISCS, .environment = "LC_ALL=C");
    expect(tmux, "eps = 1");
    PRESS(tmux, "nnn");
    for (int screen = 0; screen < LENGTH(LANDMARKS); screen++) {
        char *text = visit_screen(tmux, screen);
        assert_false(text_matches(text, "[^ -~\n]|\\\\u[0-9a-f]{4}"));
    }
    PRESS(tmux, "?");
    assert_false(text_matches(expect(tmux, "On every screen"), "[^ -~\n]|\\\\u[0-9a-f]{4}"));
    quit_program(tmux);
}

static bool shows_colour(Pool *pool, const char *environment)
{
    Tmux tmux = TMUX_START(pool, .model = TWO_DISCS, .environment = environment);
    expect(tmux, "k = 0 ");
    PRESS(tmux, "nnn");
    expect(tmux, "INFEASIBLE");
    return text_matches(TMUX(tmux, "capture-pane", "-p", "-e"), "\x1b\\[([0-9]+;)*[34][0-8][;m]");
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
    Tmux tmux = TMUX_START(pool, .words = {"odd.mps"}, .home = home);
    expect(tmux, "diagnosed");
    PRESS(tmux, "1");
    expect(tmux, "against 石炭");
    PRESS(tmux, "3");
    char *screen = expect(tmux, "soft ! a\\\\x1b\\[2Jb");
    const char *wide = strstr(screen, "電力量") + strlen("電力量");
    const char *plain = strstr(screen, "plain6") + strlen("plain6");
    assert_int_equal(strspn(wide, " "), strspn(plain, " "));
    PRESS(tmux, "G", "d");
    expect(tmux, "drop +a\\\\x1b\\[2Jb");
    quit_program(tmux);
}

static void long_work_shows_progress_and_stops_on_a_key(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    COMMAND(tmux, "step 1000000000");
    expect(tmux, "Any key stops");
    expect_no(tmux, "k = 0 ");
    PRESS(tmux, "q");
    expect(tmux, "Stopped");
    quit_program(tmux);
}

static void keys_typed_ahead_are_kept(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "r:drop left", "Enter", ":run", "Enter", "3");
    assert_contains(expect(tmux, "›(drop left|soft right)"), "OPTIMAL");
    quit_program(tmux);
}

static void an_unknown_key_is_not_taken_for_several(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "\x1b[57;2q", "n");
    assert_contains(expect(tmux, "k = 1 "), "y against x");
    quit_program(tmux);
}

static void assert_restored(Tmux tmux, const char *ending)
{
    expect(tmux, ending);
    assert_string_equal(TMUX(tmux, "display-message", "-p",
                             "#{alternate_on}#{mouse_any_flag}#{keypad_cursor_flag}#{cursor_flag}"),
                        "0001\n");
}

static void the_terminal_is_restored_on_every_way_out(Pool *pool)
{
    static const int SIGNALS[] = {SIGTERM, SIGINT, SIGHUP, SIGABRT, SIGSEGV};
    for (int i = 0; i < LENGTH(SIGNALS); i++) {
        Tmux tmux = tmux_open_model(pool, TWO_DISCS);
        send_signal(tmux, SIGNALS[i]);
        assert_restored(tmux, "left with [1-9][0-9]*, modes as before");
    }
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "C-c");
    assert_restored(tmux, "left with 0, modes as before");
}

static void control_z_suspends_and_the_screen_comes_back(Pool *pool)
{
    Tmux tmux = TMUX_START(pool, .model = TWO_DISCS, .job_control = true);
    expect(tmux, "k = 0 ");
    PRESS(tmux, "C-z");
    assert_restored(tmux, "suspended");
    PRESS(tmux, "Enter");
    expect(tmux, "k = 0 ");
    PRESS(tmux, "Right");
    expect(tmux, "k = 1 ");
    quit_program(tmux);
}

static void an_unknown_terminal_is_told_what_to_use(Pool *pool)
{
    Tmux tmux =
        TMUX_START(pool, .model = TWO_DISCS, .environment = "TERM=no-such-terminal", .width = 150);
    assert_contains(expect(tmux, "left with [12], modes as before"), "slater shell");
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
