/* The Diagnosis screen as a browser. */
#include "support/tmux.h"

static const char PYOMO_LP[] =
    "Minimize\n obj: p(a_1) + p(a_2) + p(a_3) + p(a_4)\n"
    "Subject To\n"
    " c_l_need(a_1)_: p(a_1) >= 5\n"
    " c_l_need(a_2)_: p(a_2) >= 6\n"
    " c_l_need(a_3)_: p(a_3) >= 700\n"
    " c_l_need(a_4)_: p(a_4) >= 6\n"
    "Bounds\n p(a_1) <= 10\n p(a_2) <= 10\n p(a_3) <= 10\n p(a_4) <= 10\n"
    "End\n";

static Tmux open_diagnosed(Pool *pool, const char *model, const char *home)
{
    Tmux tmux = TMUX_START(pool, .words = {model}, .home = home);
    expect(tmux, "INFEASIBLE, diagnosed(.|\n)*Opened ");
    return tmux;
}

static void a_suspect_opens_charts_and_applies(Pool *pool)
{
    Tmux tmux = open_diagnosed(pool, "mistyped-demand", NULL);
    PRESS(tmux, "x");
    expect(tmux, "Select a suspect");
    PRESS(tmux, "Down", "Enter");
    expect(tmux, "- stock\\[4\\] = 800(.|\n)*param demand := 1 60(.|\n)*sides of balance(.|\n)*◆");
    PRESS(tmux, "l");
    expect(tmux, "^› 16 param demand");
    PRESS(tmux, "4", "F");
    expect(tmux, "›hard ! balance\\[4\\](.|\n)*family balance");
    PRESS(tmux, "4", "a");
    expect(tmux, "Optimal: cost = 1688");
    PRESS(tmux, "u");
    expect(tmux, "INFEASIBLE, diagnosed");
    PRESS(tmux, "Down", "E");
    expect(tmux, "^:let demand\\[4\\] := 80$");
    PRESS(tmux, "BSpace", "5", "Enter");
    expect(tmux, "Optimal: cost = 1708");
    quit_program(tmux);
}

static void a_member_shows_its_file_and_is_dropped(Pool *pool)
{
    const char *home = scratch_folder(pool);
    write_scratch(pool, home, "plan.lp", PYOMO_LP);
    Tmux tmux = open_diagnosed(pool, "plan.lp", home);
    PRESS(tmux, "/p(a_3) ≥ 700", "Enter");
    expect(tmux, "^›  need\\(a_3\\) ");
    PRESS(tmux, "l");
    expect(tmux, "> +6 +c_l_need\\(a_3\\)_: ");
    PRESS(tmux, "q", "F");
    expect(tmux, "›soft ! need\\(a_3\\) ");
    PRESS(tmux, "4", "Down", "x");
    expect(tmux, "Optimal: obj = 717(.|\n)*drop the bound of p\\(a_3\\)");
    quit_program(tmux);
}

static void a_family_opens_into_its_members(Pool *pool)
{
    Tmux tmux = open_diagnosed(pool, "winter-week", NULL);
    PRESS(tmux, "/store[89..94]", "Enter", "Enter", "Down");
    expect(tmux, "^›  store\\[90\\] ");
    PRESS(tmux, "Enter");
    expect(tmux, "level\\[90\\].* = 0(.|\n)*winter-week.slt, line");
    PRESS(tmux, "Escape");
    expect(tmux, "^›  store\\[90\\] (.|\n)*store\\[91\\]");
    PRESS(tmux, "Escape");
    expect(tmux, "^›  store\\[89..94\\]");
    quit_program(tmux);
}

static void an_edit_that_breaks_the_model_is_blamed_and_undone(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, "var x >= 0; var y >= 0; minimize cost: x + y;\n"
                                      "need: x + y >= 4; cap: x + 2*y <= 9; other: y <= 7;\n");
    expect(tmux, "Optimal: cost = 4");
    COMMAND(tmux, "move cap <= 3");
    COMMAND(tmux, "move other <= 6");
    PRESS(tmux, "d");
    expect(tmux, "undo 1 of 2 differences.*\n +raise cap from 3 to 9");
    PRESS(tmux, "Down", "a");
    expect(tmux, "Optimal: cost = 4");
    quit_program(tmux);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_suspect_opens_charts_and_applies),
        TEST(a_member_shows_its_file_and_is_dropped),
        TEST(a_family_opens_into_its_members),
        TEST(an_edit_that_breaks_the_model_is_blamed_and_undone),
    };
    return RUN_TESTS(tests);
}
