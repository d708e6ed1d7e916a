/* Each screen, and moving through a run. */
#include "support/tmux.h"

#include "base/text/text.h"

static const char FAMILIES[] = "var x{1..30} >= 0, <= 10;\n"
                               "minimize cost: sum{i in 1..30} x[i];\n"
                               "subject to need{i in 1..30}: x[i] >= i/10;\n"
                               "subject to budget: sum{i in 1..30} x[i] <= 100;\n";

static void stepping_back_and_running(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    expect(tmux, "no verdict yet");
    expect(tmux, "Opened .* \\? help");
    expect(tmux, "1 start +5.3 +13.89 +19.19");
    PRESS(tmux, "n", "Space", "Right");
    expect(tmux, "k = 3 .*INFEASIBLE, proved");
    expect(tmux, "no feasible point exists");
    PRESS(tmux, "b");
    expect(tmux, "k = 2 .*no verdict yet");
    PRESS(tmux, "Home");
    expect(tmux, "k = 0 ");
    PRESS(tmux, "End", "w");
    expect(tmux, "The proximal step .2., about the centre(.|\n)*multiplier");
    PRESS(tmux, "q", "r");
    expect(tmux, "least violation +3 ");
    quit_program(tmux);
}

static void play_mode_steps_until_a_key(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "p");
    expect(tmux, "k = ([2-9]|[1-9][0-9]) ");
    expect(tmux, "Playing");
    PRESS(tmux, "q");
    expect(tmux, "n step");
    quit_program(tmux);
}

static void the_picture_zooms_and_hides_layers(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "n", "2");
    expect(tmux, "where cuts are 0");
    expect(tmux, "left.*right|right(.|\n)*left|left(.|\n)*right");
    PRESS(tmux, "K");
    expect_no(tmux, "where cuts are 0");
    PRESS(tmux, "++++++");
    expect_no(tmux, "M: hard limits");
    COMMAND(tmux, "export picture near.svg");
    expect(tmux, "near.svg");
    PRESS(tmux, "0");
    expect(tmux, "M: hard limits");
    char *svg = read_whole(pool, pool_format(pool, "%s/near.svg", tmux.home));
    assert_contains(svg, ">centre<");
    assert_lacks(svg, "M: hard limits");
    PRESS(tmux, "c");
    expect(tmux, "penalty N = 1 .* margin ε = 1");
    quit_program(tmux);
}

static void a_slice_takes_any_two_variables(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, FAMILIES);
    PRESS(tmux, "2/x[7] x[20]", "Enter");
    expect(tmux, "need\\[20\\]");
    PRESS(tmux, "y");
    expect(tmux, "^ x\\[21\\]");
    PRESS(tmux, "/x[7] z", "Enter");
    expect(tmux, "Name two of the model's variables");
    quit_program(tmux);
}

static void constraints_sort_search_fold_and_take_marks(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, FAMILIES);
    PRESS(tmux, "3");
    expect(tmux, "30 of 31 violated, largest 3, total 46.5");
    expect(tmux, "›soft need\\[30\\] +0 ≥ 3 .*3 +━");
    PRESS(tmux, "/need[1?]", "Enter");
    expect(tmux, "10 of 10 violated, largest 1.9");
    PRESS(tmux, "f", "d", "Escape");
    expect(tmux, "20 of 31 violated");
    PRESS(tmux, "u");
    expect(tmux, "need +×30 30 violated");
    PRESS(tmux, "G", "h");
    expect(tmux, "hard budget");
    PRESS(tmux, "g", "Enter", "d");
    expect(tmux, "›drop need\\[30\\]");
    PRESS(tmux, "d");
    expect(tmux, "›soft need\\[30\\]");
    PRESS(tmux, "vf", "s");
    expect(tmux, "›soft x\\[1\\] +[0-9.]+ in 0..10");
    quit_program(tmux);
}

static void constraints_are_shown_at_the_chosen_point(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "nn", "g", "Enter");
    expect(tmux, "At point 1: 2 of 2 violated, largest 13.89");
    quit_program(tmux);
}

static void a_row_that_holds_never_reads_as_broken(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, "var x >= 0, <= 197.66, := 197.651; cap: x <= 197.657;\n");
    PRESS(tmux, "3");
    expect(tmux, " 197.651 ≤ 197.657 ");
    PRESS(tmux, "v");
    expect(tmux, " 197.7 in 0..197.7 ");
    quit_program(tmux);
}

static void rows_that_show_as_equal_keep_their_order(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, "var x := 0; early: x >= 0.3; late: x >= 0.1 + 0.2;\n");
    PRESS(tmux, "3");
    expect(tmux, "›soft early");
    quit_program(tmux);
}

static void long_bounds_keep_clear_of_their_gap(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, "var x >= -1.234e-12, <= 1, := -1.111e-20; minimize f: x;\n");
    PRESS(tmux, "1");
    expect(tmux, "objective +-1.234e-12 to -1.111e-20 gap");
    quit_program(tmux);
}

static void a_witness_marks_its_statement(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, "var x; var y;\nminimize f: x*y;\nc: x^2 <= 1;\n");
    PRESS(tmux, "5");
    expect(tmux, "f: x\\*y; +not proved");
    PRESS(tmux, "45");
    expect(tmux, "f: x\\*y; +nonconvex");
    expect(tmux, "<= 1; +convex");
    quit_program(tmux);
}

static void a_diagnosis_leads_to_a_repair(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, "var x >= 0; var y >= 0; minimize cost: x + 2*y;\n"
                                      "supply: x + y <= 4; demand: x + y >= 10;\n");
    PRESS(tmux, "4");
    expect(tmux, "INFEASIBLE");
    expect(tmux, "[Cc]onflict");
    PRESS(tmux, "3!");
    expect(tmux, "soft ! +supply(.|\n)*in the conflict");
    PRESS(tmux, "4m");
    expect(tmux, "›l1 +6 +1 ");
    expect(tmux, " l2 +18 +2 ");
    expect(tmux, " count +1 +1 ");
    PRESS(tmux, "Right", "Right");
    expect(tmux, "›linf +3 +2 +7");
    PRESS(tmux, "a");
    expect(tmux, "OPTIMAL");
    PRESS(tmux, "3");
    expect(tmux, "supply .* ≤ 7");
    quit_program(tmux);
}

static void compare_shows_the_pinned_run_and_the_sweep(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "6");
    expect(tmux, "Nothing to compare yet");
    PRESS(tmux, "nnnP");
    COMMAND(tmux, "reset");
    COMMAND(tmux, "set N 50");
    expect(tmux, "classic, N 50.* +0 .* 50 +1");
    expect(tmux, "classic +3 +[0-9]+ +INFEASIBLE");
    PRESS(tmux, "s", "radius 1 3", "Enter");
    expect(tmux, "Sweep of radius .* feasibility ends at (2|1.9999)");
    PRESS(tmux, "s", "radius 1 1.5", "Enter");
    expect(tmux, "Sweep of radius .*: infeasible at each");
    PRESS(tmux, "v");
    expect(tmux, "violation gap(.|\n)* steps\n");
    PRESS(tmux, "x");
    expect(tmux, " evaluations\n");
    PRESS(tmux, "c");
    expect(tmux, "penalty N .* margin ε");
    quit_program(tmux);
}

static void compare_lists_the_margin_that_a_run_used(Pool *pool)
{
    Tmux tmux = TMUX_START(pool, .words = {"garden"});
    PRESS(tmux, "6m", "adaptive kelley", "Enter");
    expect(
        tmux,
        "adaptive .* OPTIMAL.* [0-9.]+e-[0-9]+ *\n.*kelley .now. .* OPTIMAL, proved +[0-9.]+ *\n");
    quit_program(tmux);
}

static void help_finds_a_term_in_the_glossary(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "?/rule", "Enter");
    expect(tmux, "› +Rule 1 ");
    PRESS(tmux, "/centre", "Enter");
    expect(tmux, "› +centre +the point");
    quit_program(tmux);
}

static void q_closes_a_short_reply_as_it_does_a_long_one(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    COMMAND(tmux, "help step");
    expect(tmux, "take one step.* q close");
    PRESS(tmux, "q");
    expect(tmux, "n step .* q quit");
    PRESS(tmux, "q");
    expect(tmux, "left with 0");
}

static void the_menu_offers_an_empty_model_and_asks_once_about_edits(Pool *pool)
{
    Tmux tmux = TMUX_START(pool, .width = 80);
    expect(tmux, "model +new +An empty model");
    PRESS(tmux, "/empty", "Enter", "Enter");
    expect(tmux, "A new, empty model");
    COMMAND(tmux, "minimize (x-3)^2");
    expect(tmux, "unsaved");
    PRESS(tmux, "o", "g", "Enter");
    expect(tmux, "unsaved edits");
    PRESS(tmux, "y");
    expect(tmux, "page 1 of");
    quit_program(tmux);
}

static void help_lists_keys_and_commands(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, TWO_DISCS);
    PRESS(tmux, "3?");
    expect(tmux, "f +fold by family");
    PRESS(tmux, "/until EV", "Enter");
    expect(tmux, "› +until EVENT");
    PRESS(tmux, "q");
    expect(tmux, "At point 1");
    quit_program(tmux);
}

static void the_mouse_selects_and_scrolls(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, FAMILIES);
    expect(tmux, "diagnosed");
    click(tmux, 0, 24, 1);
    expect(tmux, "›soft need\\[30\\]");
    click(tmux, 0, 10, 7);
    expect(tmux, "›soft need\\[28\\]");
    click(tmux, 65, 10, 7);
    expect(tmux, "›soft need\\[25\\]");
    PRESS(tmux, "n");
    expect(tmux, "k = 1 ");
    click(tmux, 0, 7, 2);
    expect(tmux, "k = 0 ");
    quit_program(tmux);
}

static void the_menu_opens_a_sample(Pool *pool)
{
    Tmux tmux = TMUX_START(pool, .width = 80);
    expect(tmux, "sample +garden");
    PRESS(tmux, "2");
    expect(tmux, "No model is open yet");
    PRESS(tmux, "/two-discs", "Enter", "Enter");
    expect(tmux, "two-discs.slt .* k = 0 ");
    quit_program(tmux);
}

static void every_screen_copes_with_a_model_that_cannot_step(Pool *pool)
{
    Tmux tmux = tmux_open_model(pool, "var x >= 1; var y; c: x + 0*y <= 0; hard c;\n");
    expect(tmux, "INFEASIBLE");
    PRESS(tmux, "n");
    expect(tmux, "cannot step");
    PRESS(tmux, "p", "1", "Enter", "2+cc3cv4m5P6");
    expect(tmux, "classic .now. +0 ");
    quit_program(tmux);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(stepping_back_and_running),
        TEST(play_mode_steps_until_a_key),
        TEST(the_picture_zooms_and_hides_layers),
        TEST(a_slice_takes_any_two_variables),
        TEST(constraints_sort_search_fold_and_take_marks),
        TEST(constraints_are_shown_at_the_chosen_point),
        TEST(a_row_that_holds_never_reads_as_broken),
        TEST(rows_that_show_as_equal_keep_their_order),
        TEST(long_bounds_keep_clear_of_their_gap),
        TEST(a_witness_marks_its_statement),
        TEST(a_diagnosis_leads_to_a_repair),
        TEST(compare_shows_the_pinned_run_and_the_sweep),
        TEST(compare_lists_the_margin_that_a_run_used),
        TEST(help_finds_a_term_in_the_glossary),
        TEST(q_closes_a_short_reply_as_it_does_a_long_one),
        TEST(the_menu_offers_an_empty_model_and_asks_once_about_edits),
        TEST(help_lists_keys_and_commands),
        TEST(the_mouse_selects_and_scrolls),
        TEST(the_menu_opens_a_sample),
        TEST(every_screen_copes_with_a_model_that_cannot_step),
    };
    return RUN_TESTS(tests);
}
