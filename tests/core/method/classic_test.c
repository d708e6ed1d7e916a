/* The paper's five lemmas, each on a model, and the letter of the two rules. */
#include "stepping.h"

#include <math.h>

static const char *const DISC = "var x >= -5, <= 5, := 0.2; var y >= -5, <= 5, := 0.1;"
                                "minimize cost: x + y; disc: x^2 + y^2 <= 1;";
static const char *const PLANES =
    "var x >= -5, <= 5, := 4; var y >= -5, <= 5, := 4;"
    "minimize cost: (x - 3)^2 + y^2; cap: x + y <= 1; need: x + y >= 3;";
static const char *const APART =
    "var x >= -5, <= 5, := 2; var y >= -5, <= 5, := 1; minimize cost: y;"
    "right: (x - 2)^2 + y^2 <= 1; left: (x + 2)^2 + y^2 <= 1;";

static slt_run *classic_run(Pool *pool, const char *text)
{
    return run_from_text(pool, text, settings_for(SLT_CLASSIC));
}

static int count_events(const slt_run *run, slt_event event, int from)
{
    int count = 0;
    for (int k = from; k <= slt_run_about(run)->step_count; k++) {
        count += (slt_run_record(run, k)->events & event) != 0;
    }
    return count;
}

static double distance_to(const slt_run *run, int point, double x, double y)
{
    const double *at = slt_run_point(run, point)->x;
    return hypot(at[0] - x, at[1] - y);
}

static void lemma_1_strictly_feasible_points_keep_coming(Pool *pool)
{
    slt_run *run = classic_run(pool, DISC);
    assert_int_equal(last_record(run)->next_rule, 1);
    assert_near(last_record(run)->next_margin, 0.95 / 2, 1e-15);
    for (int from = 1; from < 40; from += 8) {
        take_steps(run, 8);
        assert_true(count_events(run, SLT_EVENT_STRICTLY_FEASIBLE, from) > 0);
    }
}

static void lemma_2_they_converge_to_the_solution(Pool *pool)
{
    slt_run *run = classic_run(pool, DISC);
    take_steps(run, 40);
    int latest = 0;
    for (int i = 0; slt_run_point(run, i); i++) {
        latest = slt_run_point(run, i)->phi < 0 ? i : latest;
    }
    assert_true(distance_to(run, latest, -M_SQRT1_2, -M_SQRT1_2) < 1e-6);
    assert_true(last_record(run)->next_margin < 1e-6);
}

static void lemma_3_rule_2_finds_a_strictly_feasible_point(Pool *pool)
{
    slt_settings settings = settings_for(SLT_CLASSIC);
    settings.margin = 500; /* far more than the disc has to give */
    slt_run *run = run_from_text(pool,
                                 "var x >= -5, <= 5, := 4; var y >= -5, <= 5, := 3;"
                                 "minimize cost: 9*x + 5*y; disc: x^2 + y^2 <= 1;",
                                 settings);
    while (last_record(run)->next_rule == 2) {
        assert_true(take_steps(run, 1)->k < 20);
    }
    const slt_step *step = last_record(run);
    assert_true(step->events & SLT_EVENT_FIRST_FEASIBLE);
    assert_near(step->next_margin, -slt_run_point(run, step->point)->phi / 2, 0);
    assert_true(count_events(run, SLT_EVENT_LOW_ABOVE_MARGIN, 1) > 0);
    assert_int_equal(step->slater, SLT_SLATER_HOLDS);
}

static void lemma_4_with_a_settled_penalty_the_points_solve_4(Pool *pool)
{
    slt_run *run = classic_run(pool, PLANES);
    const slt_step *step = take_steps(run, 40);
    assert_int_equal(count_events(run, SLT_EVENT_PENALTY_RAISED, 10), 0);
    assert_int_equal(count_events(run, SLT_EVENT_SECOND_PHASE, 1), 0);
    assert_near(step->margin, 0, 0);
    assert_true(distance_to(run, step->point, 2.5, -0.5) < 1e-6);
    assert_int_equal(step->status, SLT_INFEASIBLE);
}

static void lemma_5_with_a_growing_penalty_the_points_approach_q0(Pool *pool)
{
    slt_run *run = classic_run(pool, APART);
    const slt_step *step = take_steps(run, 18);
    assert_int_equal(count_events(run, SLT_EVENT_SECOND_PHASE, 1), 0);
    assert_true(step->next_penalty >= 256 && count_events(run, SLT_EVENT_PENALTY_RAISED, 14) > 0);
    assert_near(step->margin, 0, 0);
    assert_near(step->xi2, 3, 1e-4);
    assert_true(distance_to(run, step->point, 0, 0) < 1e-2);
}

static double penalty_function(const slt_point *point, const slt_step *step)
{
    return point->objective + step->penalty * fmax(-step->margin, point->phi);
}

/* Long enough that idle cuts are left out of the solves, which must not show. */
static void every_step_solves_2_over_all_its_cuts(Pool *pool)
{
    slt_run *run = classic_run(pool, "var x{i in 1..6} := i; minimize f: max{i in 1..6} x[i]^2;"
                                     "ball: sum{i in 1..6} abs(x[i] - 1) <= 4;");
    for (int k = 1; k <= 150; k++) {
        const slt_step *before = last_record(run), *step = take_steps(run, 1);
        const slt_point *centre = slt_run_point(run, step->centre);
        for (int i = 0; i < before->point_count; i++) {
            double difference =
                penalty_function(slt_run_point(run, i), step) - penalty_function(centre, step);
            assert_true(i < step->centre ? difference > 0 : difference >= 0);
        }
        double xi1 = -INFINITY, xi2 = -step->margin;
        for (int i = 0; i < before->cut_count; i++) {
            const slt_cut *cut = slt_run_cut(run, i);
            double value = cut->constant;
            for (int t = 0; t < cut->term_count; t++) {
                value += cut->terms[t].coefficient *
                         slt_run_point(run, step->point)->x[cut->terms[t].variable];
            }
            double *xi = cut->function == SLT_OBJECTIVE ? &xi1 : &xi2;
            *xi = fmax(*xi, value);
        }
        assert_near(step->xi1, xi1, 1e-10);
        assert_near(step->xi2, xi2, 1e-10);
    }
}

static void the_margin_stops_where_precision_ends_and_repeats_are_counted(Pool *pool)
{
    slt_run *run = classic_run(pool, "var x := 3; minimize f: (x - 1)^2; cap: x <= 5;");
    const slt_step *step = take_steps(run, 100);
    assert_true(step->events & SLT_EVENT_MARGIN_AT_LIMIT);
    assert_true(step->next_margin > 0 && step->next_margin < 1e-15);
    assert_int_equal(step->point_count, 101);
    assert_true(step->repeat_count > 50 && step->cut_count < 100);
}

static void the_penalty_stops_where_precision_ends(Pool *pool)
{
    slt_settings settings = settings_for(SLT_CLASSIC);
    settings.penalty = 0x1p52;
    slt_run *run = run_from_text(
        pool, "var x := 0; var y := 0; minimize f: x; a: x <= 1; b: y^2 <= 1;", settings);
    slt_run *wide = keep_run(
        pool, slt_run_branch(run, 0, &(slt_branch){sizeof(slt_branch), .margin = 10}, NULL));
    const slt_step *step = take_steps(wide, 4);
    assert_true(step->events & SLT_EVENT_PENALTY_AT_LIMIT);
    assert_near(step->next_penalty, settings.penalty, 0);
}

static void without_soft_constraints_xi2_drops_out(Pool *pool)
{
    slt_run *run = classic_run(pool, "var x := 3; minimize f: abs(x - 1);");
    const slt_step *step = take_steps(run, 1);
    assert_true(isnan(step->xi2) && isnan(step->xi2_low));
    assert_near(slt_run_point(run, step->point)->x[0], 2.5, 1e-15);
    assert_int_equal(step_to_the_end(run)->status, SLT_OPTIMAL);
}

static void the_start_is_projected_onto_m(Pool *pool)
{
    slt_run *run =
        classic_run(pool, "var x := 5, <= 1.5; var y := 1; minimize f: x^4; line: x + y = 2;");
    assert_true(distance_to(run, 0, 1.5, 0.5) < 1e-14);
}

static void no_verdict_rests_on_the_search_box(Pool *pool)
{
    slt_run *run = classic_run(pool, "var x; minimize f: x; far: (x - 5000)^2 <= 1e4;");
    const slt_step *step = step_to_the_end(run);
    assert_true(count_events(run, SLT_EVENT_BOX_WIDENED, 1) > 0);
    assert_int_equal(count_events(run, SLT_EVENT_VERDICT, 1), 1);
    assert_int_equal(step->status, SLT_OPTIMAL);
    assert_near(step->objective_high, 4900, 5e-3);
}

static void it_steps_back_from_an_undefined_point(Pool *pool)
{
    slt_run *run = classic_run(pool, "var x := 1; minimize f: 10*x - log(x);");
    assert_true(take_steps(run, 1)->events & SLT_EVENT_STEPPED_BACK);
    assert_near(step_to_the_end(run)->objective_high, 1 + log(10), 1e-5);
}

static void a_second_phase_solves_4_where_the_penalty_does_not_settle(Pool *pool)
{
    /* f is so steep across Q0 that N would have to pass 1e6. */
    slt_run *run =
        classic_run(pool, "var x{i in 1..8} >= -5, <= 5, := i/2;"
                          "minimize cost: 100*x[2] + sum{i in 3..8} 0.001*(x[i] - 1)^2;"
                          "right: (x[1] - 2)^2 + x[2]^2 <= 1; left: (x[1] + 2)^2 + x[2]^2 <= 1;");
    const slt_step *step = step_to_the_end(run);
    assert_true(step->events & SLT_EVENT_SECOND_PHASE);
    const slt_answer *answer = keep_answer(pool, slt_run_answer(run, NULL));
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_near(answer->least_violation, 3, 3e-6);
    assert_near(answer->x[7], 1, 0.05);
}

static void short_steps_do_not_pass_for_convergence(Pool *pool)
{
    slt_run *run = classic_run(
        pool, "var x := 2; var y := 1; minimize f: 0.001*(x + y); disc: x^2 + y^2 <= 1;");
    const slt_step *step = take_steps(run, 50);
    assert_int_equal(step->status, SLT_LIMIT);
    assert_true(!step->finished && step->objective_low <= -0.001 * M_SQRT2);
}

/* At step 3, (5) reaches -ε on a whole face. The figures are those of release 0.1.0. */
static void a_tie_in_the_feasibility_program_is_broken_as_released(Pool *pool)
{
    slt_run *run = run_from_text(pool,
                                 "var x >= -3, <= 3, := 2; var y >= -2, <= 2, := 1; minimize f: y;"
                                 "a: (x + 1)^2 + y^2 <= 1; b: (x - 1)^2 + y^2 <= 1;",
                                 settings_for(SLT_CLASSIC));
    assert_near(slt_run_point(run, take_steps(run, 3)->low_point)->objective, 1.312545, 1e-6);
    assert_near(take_steps(run, 2)->xi2, -0.10450836133148883, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_tie_in_the_feasibility_program_is_broken_as_released),
        TEST(lemma_1_strictly_feasible_points_keep_coming),
        TEST(lemma_2_they_converge_to_the_solution),
        TEST(lemma_3_rule_2_finds_a_strictly_feasible_point),
        TEST(lemma_4_with_a_settled_penalty_the_points_solve_4),
        TEST(lemma_5_with_a_growing_penalty_the_points_approach_q0),
        TEST(every_step_solves_2_over_all_its_cuts),
        TEST(the_margin_stops_where_precision_ends_and_repeats_are_counted),
        TEST(the_penalty_stops_where_precision_ends),
        TEST(without_soft_constraints_xi2_drops_out),
        TEST(the_start_is_projected_onto_m),
        TEST(no_verdict_rests_on_the_search_box),
        TEST(it_steps_back_from_an_undefined_point),
        TEST(a_second_phase_solves_4_where_the_penalty_does_not_settle),
        TEST(short_steps_do_not_pass_for_convergence),
    };
    return RUN_TESTS(tests);
}
