/* Changing the model without leaving, and never losing a change. */
#include "visit.h"

#include "base/text/text.h"

#include <signal.h>

static void a_changed_constraint_leads_to_another_verdict(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "nnnn", "b");
    expect(visit, "k = 3 .*INFEASIBLE");
    COMMAND(visit, "left: (x - 1)^2 + y^2 <= 1");
    expect(visit, "unsaved");
    expect_no(visit, "INFEASIBLE");
    PRESS(visit, "r");
    expect(visit, "OPTIMAL, proved");
    PRESS(visit, "u");
    expect(visit, "k = 3 .*INFEASIBLE");
    PRESS(visit, "U");
    expect(visit, "OPTIMAL, proved");
    leave(visit);
}

static void statements_are_changed_added_and_deleted_in_place(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "5");
    expect(visit, "minimize cost: x \\+ 2\\*y; +linear");
    PRESS(visit, "Enter");
    expect(visit, "^change: param radius := 1;");
    PRESS(visit, "BSpace", "BSpace", "2 +", "Enter");
    expect(visit, "\\^");
    expect(visit, "^change: param radius := 2 \\+");
    PRESS(visit, " 1", "Enter");
    expect(visit, "› +1 param radius := 2 \\+ 1;");
    PRESS(visit, "a", "ring: x^2 >= 0.01", "Enter");
    expect(visit, "ring: x\\^2 >= 0.01; +not concave");
    PRESS(visit, "/ring", "Enter", "d");
    expect(visit, "2 variables, 2 constraints");
    PRESS(visit, "g", "d");
    expect(visit, "Not deleted(.|\n)*radius'");
    PRESS(visit, "r");
    expect(visit, "OPTIMAL");
    leave(visit);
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
    Visit visit = VISIT(pool, .model = TWO_DISCS, .home = home, .environment = "EDITOR=sh editor");
    expect(visit, "k = 0 ");
    PRESS(visit, "e");
    expect(visit, "Your text is kept");
    PRESS(visit, "e");
    expect(visit, "reopened at \\+6");
    PRESS(visit, "5", "Enter");
    expect(visit, "unsaved");
    PRESS(visit, "5");
    expect(visit, "right: .* <= 5\\^2; +convex");
    leave(visit);
}

static void quitting_with_unsaved_edits_asks_first(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    COMMAND(visit, "drop left");
    PRESS(visit, "q");
    expect(visit, "unsaved edits.*\\(y/n\\)");
    PRESS(visit, "n", "n");
    expect(visit, "k = 1 ");
    PRESS(visit, "C-c");
    expect(visit, "\\(y/n\\)");
    PRESS(visit, "y");
    expect(visit, "left with 0");
}

static void a_saved_study_reopens_at_its_step(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    COMMAND(visit, "drop left");
    PRESS(visit, "nnnb", "C-s", "Enter");
    expect(visit, "Saved");
    PRESS(visit, "q");
    expect(visit, "left with 0");
    visit = VISIT(pool, .words = {"model.study"}, .home = visit.home);
    expect(visit, "k = 2 ");
    PRESS(visit, "3");
    expect(visit, "drop left");
    leave(visit);
}

static void assert_recovers(Pool *pool, const char *home)
{
    Visit visit = VISIT(pool, .words = {"model.slt"}, .home = home);
    expect(visit, "`recover`");
    COMMAND(visit, "recover");
    PRESS(visit, "3");
    expect(visit, "drop left");
    leave(visit);
}

static void edits_are_recovered_after_a_kill(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    COMMAND(visit, "drop left");
    expect(visit, "unsaved");
    send_signal(visit, SIGKILL);
    expect(visit, "left with 137");
    assert_recovers(pool, visit.home);
}

static void edits_are_recovered_after_a_lost_terminal(Pool *pool)
{
    /* As under nohup, where no signal tells the program that its terminal has gone. */
    Visit visit = VISIT(pool, .model = TWO_DISCS, .ignoring_hangup = true);
    expect(visit, "k = 0 ");
    COMMAND(visit, "drop left");
    PRESS(visit, ":half a line");
    expect(visit, ":half a line");
    TMUX(visit, "respawn-pane", "-k", "until [ -e ended ]; do sleep 0.1; done; echo gone; read x");
    expect(visit, "gone");
    assert_recovers(pool, visit.home);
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
