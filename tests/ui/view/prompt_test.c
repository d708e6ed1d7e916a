/* Readline inside the screen. */
#include "visit.h"

#include "base/text/text.h"

static void commands_and_names_complete(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, ":re", "Tab");
    expect(visit, "redo +repair +reset +restore");
    PRESS(visit, "C-u", "dro", "Tab", "ri", "Tab");
    expect(visit, "^:drop right");
    PRESS(visit, "C-u", "load mod", "Tab");
    expect(visit, "^:load model.slt");
    PRESS(visit, "Escape");
    expect(visit, "n step");
    COMMAND(visit, "diagnoze");
    expect(visit, "did you mean.*diagnose");
    leave(visit);
}

static void history_lasts_across_runs_and_can_be_searched(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    COMMAND(visit, "step 2");
    COMMAND(visit, "goto 1");
    leave(visit);
    visit = VISIT(pool, .words = {"model.slt"}, .home = visit.home);
    expect(visit, "k = 0 ");
    PRESS(visit, ":", "Up", "Up");
    expect(visit, "^:goto 1");
    PRESS(visit, "C-u", "C-r", "ste");
    expect(visit, "reverse-i-search.*step 2");
    PRESS(visit, "End", "Left", "1", "Enter");
    expect(visit, "k = 12 ");

    PRESS(visit, ":", "C-r", "got");
    expect(visit, "reverse-i-search.*goto 1");
    PRESS(visit, "C-c");
    COMMAND(visit, "back");
    expect(visit, "k = 11 ");
    leave(visit);
}

static void paste(Visit visit, const char *text)
{
    TMUX(visit, "load-buffer", write_scratch(visit.pool, visit.home, "pasted", text));
    TMUX(visit, "paste-buffer", "-p");
}

static void pasted_text_waits_for_enter(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    paste(visit, "step 3\nback\n");
    assert_contains(expect(visit, "^:step 3↵\nback"), "k = 0 ");
    PRESS(visit, "Enter");
    expect(visit, "k = 2 ");
    PRESS(visit, ":");
    paste(visit, "cap: x\n\t+ y ≤ 4;\n");
    PRESS(visit, "Enter", "3");
    expect(visit, "cap .* ≤ 4");
    leave(visit);
}

static void the_cursor_counts_columns(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, ":電力ε", "Left", "x");
    expect(visit, "^:電力xε");
    assert_string_equal(TMUX(visit, "display-message", "-p", "#{cursor_x},#{cursor_y}"), "6,23\n");
    PRESS(visit, "C-e", pool_format(pool, "%0100d", 7));
    expect(visit, "^:電力xε0+\n0+7$");
    PRESS(visit, "C-c");
    leave(visit);
}

static void dump_writes_the_screen(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "n");
    COMMAND(visit, "dump screen.txt");
    leave(visit);
    char *screen = read_whole(pool, pool_format(pool, "%s/screen.txt", visit.home));
    assert_contains(screen, "k = 1 ");
    assert_contains(screen, "╭─ y against x ─");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(commands_and_names_complete), TEST(history_lasts_across_runs_and_can_be_searched),
        TEST(pasted_text_waits_for_enter), TEST(the_cursor_counts_columns),
        TEST(dump_writes_the_screen),
    };
    return RUN_TESTS(tests);
}
