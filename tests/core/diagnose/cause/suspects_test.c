#include "core/diagnose/cause/checks.h"

#include "base/text/text.h"

#include <math.h>
#include <string.h>

/* Three plants serve a demand that rises from 100, and a store carries energy between hours. */
static const char PLANTS[] =
    "param hours := 8; set P := {'coal', 'gas', 'hydro'};\n"
    "param demand{t in 1..hours} default 100 + 3 * (t mod 9);\n"
    "param size{p in P, t in 1..hours} default 40 + (t mod 3) + (if p = 'gas' then 7);\n"
    "var make{P, 1..hours} >= 0; var level{0..hours} >= 0, <= 10;\n"
    "serve{t in 1..hours}: sum{p in P} make[p,t] + 0.9 * level[t-1] - level[t] = demand[t];\n"
    "cap{p in P, t in 1..hours}: make[p,t] <= size[p,t];\n";

/* The first suspect, after a check that every claim about every suspect is true. */
static const slt_suspect *first_suspect(Pool *pool, const slt_model *model)
{
    const slt_answer *answer = diagnosis_of(pool, model);
    assert_int_equal(answer->status, SLT_INFEASIBLE);
    assert_true(answer->suspect_count > 0);
    for (int k = 0; k < answer->suspect_count; k++) {
        const slt_suspect *suspect = answer->suspects[k];
        bool feasible = is_feasible(pool, edited_model(pool, model, suspect->statements));
        assert_true(feasible || suspect->effect != SLT_MENDS_MODEL);
    }
    return answer->suspects[0];
}

static const slt_suspect *suspect_after(Pool *pool, const char *statements)
{
    return first_suspect(pool, edited_model(pool, model_from_text(pool, PLANTS), statements));
}

static void check_suspect(const slt_suspect *suspect, const char *name, slt_part what,
                          slt_slip slip, double to)
{
    assert_string_equal(suspect->name, name);
    assert_int_equal(suspect->what, what);
    assert_int_equal(suspect->slip, slip);
    assert_near(suspect->to, to, 1e-9);
    assert_true(suspect->stands_out);
    assert_int_equal(suspect->effect, SLT_MENDS_MODEL);
}

static void a_mistyped_demand_is_named_with_its_limit(Pool *pool)
{
    const slt_suspect *suspect =
        first_suspect(pool, model_from_file(pool, "tests/cases/mistyped-demand.slt"));
    check_suspect(suspect, "balance[4]", SLT_PART_SIDE, SLT_SLIP_FACTOR, 80);
    assert_true(suspect->equality);
    assert_near(suspect->from, 800, 0);
    assert_near(suspect->limit, 155, 0);
    assert_contains(suspect->reason, "60 to 75");
    assert_int_equal(suspect->sibling_count, 6);
    assert_near(suspect->siblings[3].value, 800, 0);
}

static void each_kind_of_slip_is_recognised(Pool *pool)
{
    check_suspect(suspect_after(pool, "move cap[gas,4] <= -48"), "cap[gas,4]", SLT_PART_SIDE,
                  SLT_SLIP_SIGN, 48);
    check_suspect(suspect_after(pool, "move cap[gas,4] <= 0.048"), "cap[gas,4]", SLT_PART_SIDE,
                  SLT_SLIP_FACTOR, 48);
    check_suspect(suspect_after(pool, "bound level[3] <= -10"), "level[3]", SLT_PART_BOUND,
                  SLT_SLIP_SIGN, 10);
    check_suspect(suspect_after(pool, "cap[coal,5]: 10 * make[coal,5] <= 42"), "cap[coal,5]",
                  SLT_PART_COEFFICIENT, SLT_SLIP_FACTOR, 1);
    const slt_suspect *zero = suspect_after(pool, "move cap[hydro,6] <= 0");
    assert_string_equal(zero->name, "cap[hydro,6]");
    assert_int_equal(zero->slip, SLT_SLIP_ZERO);
}

static void a_missing_term_is_found_from_the_siblings(Pool *pool)
{
    const slt_model *model =
        edited_model(pool, model_from_text(pool, PLANTS),
                     "serve[5]: make[coal,5] + make[hydro,5] + 0.9 * level[4] - level[5] = 115");
    const slt_suspect *suspect = first_suspect(pool, model);
    check_suspect(suspect, "serve[5]", SLT_PART_COEFFICIENT, SLT_SLIP_ZERO, 1);
    assert_int_equal(suspect->variable, slt_model_find_variable(model, "make[gas,5]"));
}

static void a_reversed_inequality_is_found(Pool *pool)
{
    const slt_model *model =
        model_from_text(pool, "var x{1..6} >= 0, <= 20; room{i in 1..6}: x[i] <= 30 + i;");
    check_suspect(first_suspect(pool, edited_model(pool, model, "room[3]: x[3] >= 33")), "room[3]",
                  SLT_PART_SENSE, SLT_SLIP_SENSE, 33);
}

static void a_series_in_the_wrong_unit_is_one_suspect(Pool *pool)
{
    const slt_suspect *suspect =
        suspect_after(pool, "let {t in 1..hours} size['hydro',t] := (40 + t mod 3) / 1000");
    assert_contains(suspect->name, "cap[hydro,");
    assert_int_equal(suspect->also_count, 7);
    assert_near(suspect->to / suspect->from, 1000, 1e-9);
    assert_int_equal(suspect->effect, SLT_MENDS_MODEL);
}

static void a_factor_that_repeats_in_one_row_is_one_suspect(Pool *pool)
{
    const slt_suspect *suspect =
        suspect_after(pool, "co2: sum{t in 1..hours} (0.9 * make['coal',t] + 400 * make['gas',t] + "
                            "0.3 * make['hydro',t]) <= 600");
    assert_string_equal(suspect->name, "co2");
    assert_near(suspect->to, 0.4, 0);
    assert_int_equal(suspect->effect, SLT_MENDS_MODEL);
    assert_int_equal(suspect->also_variable_count, 7);
}

static void one_slip_in_a_whole_family_explains_many_conflicts(Pool *pool)
{
    const slt_suspect *suspect = first_suspect(
        pool, model_from_text(pool, "var x{1..6} >= 0, <= 20; room{i in 1..6}: x[i] >= 30 + i;"));
    assert_int_equal(suspect->also_count, 5);
    assert_int_equal(suspect->effect, SLT_MENDS_MODEL);
}

static void separate_mistakes_each_mend_their_conflict(Pool *pool)
{
    const slt_answer *answer =
        diagnosis_of(pool, edited_model(pool, model_from_text(pool, PLANTS),
                                        "move serve[2] = 1060; move cap[gas,7] <= -48"));
    assert_true(answer->suspect_count >= 2);
    char *names = pool_format(pool, "%s %s", answer->suspects[0]->name, answer->suspects[1]->name);
    assert_contains(names, "serve[2]");
    assert_contains(names, "cap[gas,7]");
    assert_int_equal(answer->suspects[0]->effect, SLT_MENDS_CONFLICT);
    assert_int_not_equal(answer->suspects[0]->conflict, answer->suspects[1]->conflict);
}

static void names_may_be_spelled_in_any_style(Pool *pool)
{
    const char *styles[][2] = {{"c_l_need(a_", ")_"}, {"need_", ""}, {"NEED", ""}, {"n.a.", "x"}};
    for (int s = 0; s < LENGTH(styles); s++) {
        Text text = text_new(pool);
        text_add(&text, "min\n obj: x1\nst\n total: x1 + x2 + x3 + x4 + x5 + x6 <= 500\n");
        for (int i = 1; i <= 6; i++) {
            text_format(&text, " %s%d%s: x%d >= %d\n", styles[s][0], i, styles[s][1], i,
                        i == 5 ? 650 : 60 + i);
        }
        text_add(&text, "end\n");
        check_suspect(first_suspect(pool, parsed_model(pool, "m.lp", text.bytes)),
                      pool_format(pool, "%s5%s", styles[s][0], styles[s][1]), SLT_PART_SIDE,
                      SLT_SLIP_FACTOR, 65);
    }
}

static void with_no_odd_number_the_single_changes_are_listed(Pool *pool)
{
    const slt_answer *answer = diagnosis_of(
        pool, model_from_text(pool, "var a; var b; cap: a + b <= 4; need: a + b >= 6;"));
    assert_int_equal(answer->suspect_count, 2);
    for (int k = 0; k < 2; k++) {
        assert_false(answer->suspects[k]->stands_out);
        assert_near(answer->suspects[k]->to, 10 - answer->suspects[k]->from, 0);
    }
}

static void faults_that_share_rows_still_have_suspects(Pool *pool)
{
    const slt_answer *answer = diagnosis_of(pool, model_from_file(pool, "samples/winter-week.slt"));
    const slt_suspect *battery = NULL;
    for (int k = 0; k < answer->suspect_count; k++) {
        const slt_suspect *suspect = answer->suspects[k];
        assert_int_equal(suspect->effect, SLT_MENDS_CONFLICT);
        battery =
            suspect->parameter && strcmp(suspect->parameter, "battery") == 0 ? suspect : battery;
    }
    assert_non_null(battery);
    assert_near(battery->parameter_to, 120, 0);
}

static void what_is_marked_hard_is_no_suspect(Pool *pool)
{
    const char *marks[] = {"move serve[2] = 1060; hard serve", "bound level[3] >= 500, <= 600;"
                                                               "hard bounds level"};
    for (int m = 0; m < LENGTH(marks); m++) {
        const slt_answer *answer =
            diagnosis_of(pool, edited_model(pool, model_from_text(pool, PLANTS), marks[m]));
        assert_true(answer->suspect_count > 0);
        for (int k = 0; k < answer->suspect_count; k++) {
            assert_lacks(answer->suspects[k]->name, m == 0 ? "serve" : "level");
        }
    }
}

static void a_nonlinear_side_can_be_the_suspect(Pool *pool)
{
    const slt_model *model = model_from_text(
        pool, "var x{1..5} >= 2; disc{i in 1..5}: x[i]^2 <= 8 + i / 10; move disc[2] <= 0.82;");
    const slt_suspect *suspect = first_suspect(pool, model);
    check_suspect(suspect, "disc[2]", SLT_PART_SIDE, SLT_SLIP_FACTOR, 8.2);
    assert_near(suspect->limit, 4, 1e-3);
}

static void a_limit_respects_integers(Pool *pool)
{
    const slt_answer *answer = diagnosis_of(
        pool,
        model_from_text(
            pool,
            "var ships integer >= 0; fleet: ships <= 4; cargo: 100 * ships >= 501; hard cargo;"));
    assert_int_equal(answer->suspect_count, 1);
    assert_near(answer->suspects[0]->to, 6, 0);
    assert_int_equal(answer->suspects[0]->effect, SLT_MENDS_MODEL);
}

static void an_integer_conflict_has_suspects(Pool *pool)
{
    const slt_model *model = model_from_text(
        pool, "var crates{1..5} integer >= 0;"
              "order{i in 1..5}: 12 * crates[i] = if i = 4 then 3.6 else 24 + 12 * (i mod 2);");
    check_suspect(first_suspect(pool, model), "order[4]", SLT_PART_SIDE, SLT_SLIP_FACTOR, 36);
}

static void a_large_model_is_checked_as_a_whole(Pool *pool)
{
    const slt_model *model = edited_model(pool, model_from_text(pool, PLANTS),
                                          "param hours := 2400; let demand[1802] := 1060");
    const slt_answer *answer = diagnosis_of(pool, model);
    assert_true(answer->suspect_count > 0);
    check_suspect(answer->suspects[0], "serve[1802]", SLT_PART_SIDE, SLT_SLIP_FACTOR, 106);
    assert_near(answer->suspects[0]->limit, 42 + 49 + 42 + 9, 1e-9);
}

static void a_repair_offers_to_move_what_it_held(Pool *pool)
{
    const slt_model *flux = model_from_file(pool, "tests/cases/flux-starved.lp");
    const slt_repair *repair = keep_answer(pool, slt_find_repair(flux, NULL, NULL))->repair;
    assert_true(repair->held_bounds && !repair->held_equalities);
    assert_non_null(repair->alternative);
    assert_true(repair->alternative->held_equalities && !repair->alternative->held_bounds);
    assert_int_equal(repair->alternative->change_count, 1);
    assert_near(repair->alternative->changes[0].from, 3, 0);
    assert_near(repair->alternative->changes[0].to, 4, 0);

    const char *text = "var x; var y; demand: x = 10; line: y = 5 * x; cap: y <= 40; hard line;";
    repair = diagnosis_of(pool, model_from_text(pool, text))->repair;
    assert_true(repair->held_equalities && !repair->held_bounds);
    assert_near(repair->total, 10, 1e-9);
    assert_non_null(repair->alternative);
    assert_near(repair->alternative->total, 2, 1e-9);
    assert_null(diagnosis_of(pool, edited_model(pool, model_from_text(pool, text), "hard demand"))
                    ->repair->alternative);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_mistyped_demand_is_named_with_its_limit),
        TEST(each_kind_of_slip_is_recognised),
        TEST(a_missing_term_is_found_from_the_siblings),
        TEST(a_reversed_inequality_is_found),
        TEST(a_series_in_the_wrong_unit_is_one_suspect),
        TEST(a_factor_that_repeats_in_one_row_is_one_suspect),
        TEST(one_slip_in_a_whole_family_explains_many_conflicts),
        TEST(separate_mistakes_each_mend_their_conflict),
        TEST(names_may_be_spelled_in_any_style),
        TEST(with_no_odd_number_the_single_changes_are_listed),
        TEST(faults_that_share_rows_still_have_suspects),
        TEST(what_is_marked_hard_is_no_suspect),
        TEST(a_nonlinear_side_can_be_the_suspect),
        TEST(a_limit_respects_integers),
        TEST(an_integer_conflict_has_suspects),
        TEST(a_large_model_is_checked_as_a_whole),
        TEST(a_repair_offers_to_move_what_it_held),
    };
    return RUN_TESTS(tests);
}
