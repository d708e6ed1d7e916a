/* Changing the model without leaving, and never losing a change. */
#include "support/tmux.h"

#include "base/text/text.h"

#include <signal.h>

static void a_changed_constraint_leads_to_another_verdict(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "nnnn", "b");
    expect(tmux, "k = 3 .*INFEASIBLE");
    COMMAND(tmux, "left: (x - 1)^2 + y^2 <= 1");
    expect(tmux, "unsaved");
    expect_no(tmux, "INFEASIBLE");
    PRESS(tmux, "r");
    expect(tmux, "OPTIMAL, proved");
    PRESS(tmux, "u");
    expect(tmux, "k = 3 .*INFEASIBLE");
    PRESS(tmux, "U");
    expect(tmux, "OPTIMAL, proved");
    quit_program(tmux);
}

static void statements_are_changed_added_and_deleted_in_place(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "5");
    expect(tmux, "minimize cost: x \\+ 2\\*y; +linear");
    PRESS(tmux, "Enter");
    expect(tmux, "^change: param radius := 1;");
    PRESS(tmux, "BSpace", "BSpace", "2 +", "Enter");
    expect(tmux, "\\^");
    expect(tmux, "^change: param radius := 2 \\+");
    PRESS(tmux, " 1", "Enter");
    expect(tmux, "› +1 param radius := 2 \\+ 1;");
    PRESS(tmux, "a", "ring: x^2 >= 0.01", "Enter");
    expect(tmux, "ring: x\\^2 >= 0.01; +not concave");
    PRESS(tmux, "/ring", "Enter", "d");
    expect(tmux, "2 variables, 2 constraints");
    PRESS(tmux, "g", "d");
    expect(tmux, "Not deleted(.|\n)*radius'");
    PRESS(tmux, "r");
    expect(tmux, "OPTIMAL");
    quit_program(tmux);
}

static void a_text_with_errors_is_reopened_at_the_error(Pool *pool)
{
    const char *home = scratch_folder(pool);
    write_scratch(
        pool, home, "editor",
        "case $1 in\n"
        "+*) echo \"reopened at $1\"; read -r reply; sed -i \"s/radiu^/$reply^/\" \"$2\" ;;\n"
        "*) sed -i '6s/radius/radiu/' \"$1\" ;;\n"
        "esac\n");
    Tmux tmux =
        TMUX_START(pool, .model = TWO_DISCS, .home = home, .environment = "EDITOR=sh editor");
    expect(tmux, "k = 0 ");
    PRESS(tmux, "e");
    expect(tmux, "Your text is kept");
    PRESS(tmux, "e");
    expect(tmux, "reopened at \\+6");
    PRESS(tmux, "5", "Enter");
    expect(tmux, "unsaved");
    PRESS(tmux, "5");
    expect(tmux, "right: .* <= 5\\^2; +convex");
    quit_program(tmux);
}

static void quitting_with_unsaved_edits_asks_first(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    COMMAND(tmux, "drop left");
    PRESS(tmux, "q", "q"); /* the first closes the reply */
    expect(tmux, "unsaved edits.*\\(y/n\\)");
    PRESS(tmux, "n", "n");
    expect(tmux, "k = 1 ");
    PRESS(tmux, "C-c");
    expect(tmux, "\\(y/n\\)");
    PRESS(tmux, "y");
    expect(tmux, "left with 0");
}

static void a_saved_study_reopens_at_its_step(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    COMMAND(tmux, "drop left");
    PRESS(tmux, "nnnb", "C-s", "Enter");
    expect(tmux, "Saved");
    PRESS(tmux, "q", "q");
    expect(tmux, "left with 0");
    tmux = TMUX_START(pool, .words = {"model.study"}, .home = tmux.home);
    expect(tmux, "k = 2 ");
    PRESS(tmux, "3");
    expect(tmux, "drop left");
    quit_program(tmux);
}

static void assert_recovers(Pool *pool, const char *home)
{
    Tmux tmux = TMUX_START(pool, .words = {"model.slt"}, .home = home);
    expect(tmux, "`recover`");
    COMMAND(tmux, "recover");
    PRESS(tmux, "3");
    expect(tmux, "drop left");
    quit_program(tmux);
}

static void edits_are_recovered_after_a_kill(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    COMMAND(tmux, "drop left");
    expect(tmux, "unsaved");
    send_signal(tmux, SIGKILL);
    expect(tmux, "left with 137");
    assert_recovers(pool, tmux.home);
}

static void edits_are_recovered_after_a_lost_terminal(Pool *pool)
{
    /* As under nohup, where no signal tells the program that its terminal has gone. */
    Tmux tmux = TMUX_START(pool, .model = TWO_DISCS, .ignoring_hangup = true);
    expect(tmux, "k = 0 ");
    COMMAND(tmux, "drop left");
    PRESS(tmux, ":half a line");
    expect(tmux, ":half a line");
    TMUX(tmux, "respawn-pane", "-k", "until [ -e ended ]; do sleep 0.1; done; echo gone; read x");
    expect(tmux, "gone");
    assert_recovers(pool, tmux.home);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_changed_constraint_leads_to_another_verdict),
        TEST(statements_are_changed_added_and_deleted_in_place),
        TEST(a_text_with_errors_is_reopened_at_the_error),
        TEST(quitting_with_unsaved_edits_asks_first),
        TEST(a_saved_study_reopens_at_its_step),
        TEST(edits_are_recovered_after_a_kill),
        TEST(edits_are_recovered_after_a_lost_terminal),
    };
    return RUN_TESTS(tests);
}
