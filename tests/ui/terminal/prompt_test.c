/* Readline inside the screen. */
#include "support/tmux.h"

#include "base/text/text.h"

static void commands_and_names_complete(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, ":re", "Tab");
    expect(tmux, "redo +repair +reset +restore");
    PRESS(tmux, "C-u", "dro", "Tab", "ri", "Tab");
    expect(tmux, "^:drop right");
    PRESS(tmux, "C-u", "load mod", "Tab");
    expect(tmux, "^:load model.slt");
    PRESS(tmux, "Escape");
    expect(tmux, "n step");
    COMMAND(tmux, "diagnoze");
    expect(tmux, "did you mean.*diagnose");
    quit_program(tmux);
}

static void history_lasts_across_runs_and_can_be_searched(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    COMMAND(tmux, "step 2");
    COMMAND(tmux, "goto 1");
    quit_program(tmux);
    tmux = TMUX_START(pool, .words = {"model.slt"}, .home = tmux.home);
    expect(tmux, "k = 0 ");
    PRESS(tmux, ":", "Up", "Up");
    expect(tmux, "^:goto 1");
    PRESS(tmux, "C-u", "C-r", "ste");
    expect(tmux, "reverse-i-search.*step 2");
    PRESS(tmux, "End", "Left", "1", "Enter");
    expect(tmux, "k = 12 ");

    PRESS(tmux, ":", "C-r", "got");
    expect(tmux, "reverse-i-search.*goto 1");
    PRESS(tmux, "C-c");
    COMMAND(tmux, "back");
    expect(tmux, "k = 11 ");
    quit_program(tmux);
}

static void paste(Tmux tmux, const char *text)
{
    TMUX(tmux, "load-buffer", write_scratch(tmux.pool, tmux.home, "pasted", text));
    TMUX(tmux, "paste-buffer", "-p");
}

static void pasted_text_waits_for_enter(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    paste(tmux, "step 3\nback\n");
    assert_contains(expect(tmux, "^:step 3↵\nback"), "k = 0 ");
    PRESS(tmux, "Enter");
    expect(tmux, "k = 2 ");
    PRESS(tmux, ":");
    paste(tmux, "cap: x\n\t+ y ≤ 4;\n");
    PRESS(tmux, "Enter", "3");
    expect(tmux, "cap .* ≤ 4");
    quit_program(tmux);
}

static void the_shell_keeps_its_line_and_runs_a_paste_line_by_line(Pool *pool)
{
    Tmux tmux = TMUX_START(pool, .words = {"shell", "two-discs"}, .job_control = true);
    expect(tmux, "slater>");
    PRESS(tmux, "step ");
    expect(tmux, "slater> step");
    resize(tmux, 100, 40);
    PRESS(tmux, "C-z");
    expect(tmux, "suspended");
    PRESS(tmux, "Enter");
    PRESS(tmux, "2", "Enter");
    expect(tmux, "k = 2: ");
    paste(tmux, "step 3\nback\n");
    PRESS(tmux, "Enter");
    expect(tmux, "k = 5: (.|\n)*k = 4: ");
    PRESS(tmux, "step 9");
    expect(tmux, "step 9");
    PRESS(tmux, "C-c");
    expect(tmux, "step 9.*\nslater>");
    PRESS(tmux, "quit", "Enter");
    expect(tmux, "left with 0");
}

static void the_cursor_counts_columns(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, ":電力ε", "Left", "x");
    expect(tmux, "^:電力xε");
    assert_string_equal(TMUX(tmux, "display-message", "-p", "#{cursor_x},#{cursor_y}"), "6,23\n");
    PRESS(tmux, "C-e", pool_format(pool, "%0100d", 7));
    expect(tmux, "^:電力xε0+\n0+7$");
    PRESS(tmux, "C-c");
    quit_program(tmux);
}

static void dump_writes_the_screen(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "n");
    COMMAND(tmux, "dump screen.txt");
    quit_program(tmux);
    char *screen = read_whole(pool, pool_format(pool, "%s/screen.txt", tmux.home));
    assert_contains(screen, "k = 1 ");
    assert_contains(screen, "╭─ y against x ─");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(commands_and_names_complete),
        TEST(history_lasts_across_runs_and_can_be_searched),
        TEST(pasted_text_waits_for_enter),
        TEST(the_shell_keeps_its_line_and_runs_a_paste_line_by_line),
        TEST(the_cursor_counts_columns),
        TEST(dump_writes_the_screen),
    };
    return RUN_TESTS(tests);
}
