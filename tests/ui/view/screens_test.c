/* Each screen, and moving through a run. */
#include "visit.h"

#include "base/text/text.h"

static const char FAMILIES[] = "var x{1..30} >= 0, <= 10;\n"
                               "minimize cost: sum{i in 1..30} x[i];\n"
                               "subject to need{i in 1..30}: x[i] >= i/10;\n"
                               "subject to budget: sum{i in 1..30} x[i] <= 100;\n";

static void stepping_back_and_running(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    expect(visit, "no verdict yet");
    expect(visit, "Opened .* \\? help");
    expect(visit, "1 start +5.3 +13.89 +19.19");
    PRESS(visit, "n", "Space", "Right");
    expect(visit, "k = 3 .*INFEASIBLE, proved");
    expect(visit, "no feasible point exists");
    PRESS(visit, "b");
    expect(visit, "k = 2 .*no verdict yet");
    PRESS(visit, "Home");
    expect(visit, "k = 0 ");
    PRESS(visit, "End", "w");
    expect(visit, "gave +ξ2_low");
    PRESS(visit, "q", "r");
    expect(visit, "least violation +3 ");
    leave(visit);
}

static void play_mode_steps_until_a_key(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "p");
    expect(visit, "k = ([2-9]|[1-9][0-9]) ");
    expect(visit, "Playing");
    PRESS(visit, "q");
    expect(visit, "n step");
    leave(visit);
}

static void the_picture_zooms_and_hides_layers(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "n", "2");
    expect(visit, "latest cuts");
    expect(visit, "left.*right|right(.|\n)*left|left(.|\n)*right");
    PRESS(visit, "K");
    expect_no(visit, "latest cuts");
    PRESS(visit, "++++++");
    expect_no(visit, "M: hard limits");
    COMMAND(visit, "export picture near.svg");
    expect(visit, "near.svg");
    PRESS(visit, "0");
    expect(visit, "M: hard limits");
    char *svg = read_whole(pool, pool_format(pool, "%s/near.svg", visit.home));
    assert_contains(svg, ">centre<");
    assert_lacks(svg, "M: hard limits");
    PRESS(visit, "c");
    expect(visit, "penalty N = 1 .* margin ε = 1");
    leave(visit);
}

static void a_slice_takes_any_two_variables(Pool *pool)
{
    Visit visit = visit_model(pool, FAMILIES);
    PRESS(visit, "2/x[7] x[20]", "Enter");
    expect(visit, "need\\[20\\]");
    PRESS(visit, "y");
    expect(visit, "^ x\\[21\\]");
    PRESS(visit, "/x[7] z", "Enter");
    expect(visit, "Name two of the model's variables");
    leave(visit);
}

static void constraints_sort_search_fold_and_take_marks(Pool *pool)
{
    Visit visit = visit_model(pool, FAMILIES);
    PRESS(visit, "3");
    expect(visit, "30 of 31 violated, largest 3, total 46.5");
    expect(visit, "›soft need\\[30\\] +0 ≥ 3 .*3 +━");
    PRESS(visit, "/need[1?]", "Enter");
    expect(visit, "10 of 10 violated, largest 1.9");
    PRESS(visit, "f", "d", "Escape");
    expect(visit, "20 of 31 violated");
    PRESS(visit, "u");
    expect(visit, "need +×30 30 violated");
    PRESS(visit, "G", "h");
    expect(visit, "hard budget");
    PRESS(visit, "g", "Enter", "d");
    expect(visit, "›drop need\\[30\\]");
    PRESS(visit, "d");
    expect(visit, "›soft need\\[30\\]");
    PRESS(visit, "vf", "s");
    expect(visit, "›soft x\\[1\\] +[0-9.]+ in 0..10");
    leave(visit);
}

static void constraints_are_shown_at_the_chosen_point(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "nn", "g", "Enter");
    expect(visit, "At point 1: 2 of 2 violated, largest 13.89");
    leave(visit);
}

static void a_row_that_holds_never_reads_as_broken(Pool *pool)
{
    Visit visit = visit_model(pool, "var x >= 0, <= 197.66, := 197.651; cap: x <= 197.657;\n");
    PRESS(visit, "3");
    expect(visit, " 197.651 ≤ 197.657 ");
    PRESS(visit, "v");
    expect(visit, " 197.7 in 0..197.7 ");
    leave(visit);
}

static void rows_that_show_as_equal_keep_their_order(Pool *pool)
{
    Visit visit = visit_model(pool, "var x := 0; early: x >= 0.3; late: x >= 0.1 + 0.2;\n");
    PRESS(visit, "3");
    expect(visit, "›soft early");
    leave(visit);
}

static void long_bounds_keep_clear_of_their_gap(Pool *pool)
{
    Visit visit = visit_model(pool, "var x >= -1.234e-12, <= 1, := -1.111e-20; minimize f: x;\n");
    expect(visit, "objective +-1.234e-12 to -1.111e-20 gap");
    leave(visit);
}

static void a_witness_marks_its_statement(Pool *pool)
{
    Visit visit = visit_model(pool, "var x; var y;\nminimize f: x*y;\nc: x^2 <= 1;\n");
    PRESS(visit, "5");
    expect(visit, "f: x\\*y; +not proved");
    PRESS(visit, "45");
    expect(visit, "f: x\\*y; +nonconvex");
    expect(visit, "<= 1; +convex");
    leave(visit);
}

static void a_diagnosis_leads_to_a_repair(Pool *pool)
{
    Visit visit = visit_model(pool, "var x >= 0; var y >= 0; minimize cost: x + 2*y;\n"
                                    "supply: x + y <= 4; demand: x + y >= 10;\n");
    PRESS(visit, "4");
    expect(visit, "INFEASIBLE");
    expect(visit, "[Cc]onflict");
    PRESS(visit, "3!");
    expect(visit, "soft ! +supply(.|\n)*in the conflict");
    PRESS(visit, "4m");
    expect(visit, "›l1 +6 +1 ");
    expect(visit, " l2 +18 +2 ");
    expect(visit, " count +1 +1 ");
    PRESS(visit, "Right", "Right");
    expect(visit, "›linf +3 +2 +7");
    PRESS(visit, "a");
    expect(visit, "OPTIMAL");
    PRESS(visit, "3");
    expect(visit, "supply .* ≤ 7");
    leave(visit);
}

static void compare_shows_the_pinned_run_and_the_sweep(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "6");
    expect(visit, "Nothing to compare yet");
    PRESS(visit, "nnnP");
    COMMAND(visit, "reset");
    COMMAND(visit, "set N 50");
    expect(visit, "now +classic, 50, 1 +0 ");
    expect(visit, "pinned +classic, 1, 1 +3 +INFEASIBLE");
    PRESS(visit, "s", "radius 1 3", "Enter");
    expect(visit, "Sweep of radius .* feasibility ends at (2|1.9999)");
    PRESS(visit, "s", "radius 1 1.5", "Enter");
    expect(visit, "Sweep of radius .*: infeasible at each");
    PRESS(visit, "v");
    expect(visit, "penalty N = 50 .* pinned");
    expect(visit, "φ = 13.89 .* pinned");
    leave(visit);
}

static void help_lists_keys_and_commands(Pool *pool)
{
    Visit visit = visit_model(pool, TWO_DISCS);
    PRESS(visit, "3?");
    expect(visit, "f +fold by family");
    PRESS(visit, "/until EV", "Enter");
    expect(visit, "› +until EVENT");
    PRESS(visit, "q");
    expect(visit, "At point 1");
    leave(visit);
}

static void the_mouse_selects_and_scrolls(Pool *pool)
{
    Visit visit = visit_model(pool, FAMILIES);
    click(visit, 0, 24, 1);
    expect(visit, "›soft need\\[30\\]");
    click(visit, 0, 10, 7);
    expect(visit, "›soft need\\[28\\]");
    click(visit, 65, 10, 7);
    expect(visit, "›soft need\\[25\\]");
    PRESS(visit, "n");
    expect(visit, "k = 1 ");
    click(visit, 0, 7, 2);
    expect(visit, "k = 0 ");
    leave(visit);
}

static void the_menu_opens_a_sample(Pool *pool)
{
    Visit visit = VISIT(pool, .width = 80);
    expect(visit, "sample +two-discs");
    PRESS(visit, "2");
    expect(visit, "No model is open yet");
    PRESS(visit, "/two-discs", "Enter", "Enter");
    expect(visit, "two-discs.slt .* k = 0 ");
    leave(visit);
}

static void every_screen_copes_with_a_model_that_cannot_step(Pool *pool)
{
    Visit visit = visit_model(pool, "var x >= 1; var y; c: x + 0*y <= 0; hard c;\n");
    expect(visit, "INFEASIBLE");
    PRESS(visit, "n");
    expect(visit, "cannot step");
    PRESS(visit, "p", "1", "Enter", "2+cc3cv4m5P6");
    expect(visit, "pinned +classic");
    leave(visit);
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
        TEST(help_lists_keys_and_commands),
        TEST(the_mouse_selects_and_scrolls),
        TEST(the_menu_opens_a_sample),
        TEST(every_screen_copes_with_a_model_that_cannot_step),
    };
    return RUN_TESTS(tests);
}
