#include "core/diagnose/cause/checks.h"

#include "base/random.h"
#include "base/text/text.h"

static const char YESTERDAY[] = "var x >= 0, <= 10; var y >= 0, <= 10; var spare >= 0, <= 5;\n"
                                "need: x + y + spare >= 22; mix: x - 2 * y <= 4;\n";

/* Undoing all of it must mend the model, and undoing all but one change must not. */
static const slt_blame *checked_blame(Pool *pool, const slt_model *today, const slt_model *earlier)
{
    slt_settings settings = slt_default_settings();
    settings.integers = SLT_RESPECT_INTEGERS;
    const slt_blame *blame =
        slt_find_blame(today, earlier, diagnosis_of(pool, today), &settings, NULL);
    assert_non_null(blame);
    assert_true(blame->irreducible);
    assert_true(is_feasible(pool, edited_model(pool, today, blame->statements)));
    for (int left_out = 0; left_out < blame->change_count; left_out++) {
        const slt_model *model = today;
        for (int k = 0; k < blame->change_count; k++) {
            model =
                k == left_out ? model : edited_model(pool, model, blame->changes[k]->statements);
        }
        assert_false(is_feasible(pool, model));
    }
    return blame;
}

static void check_blame(Pool *pool, const char *earlier, const char *today, const char *expected)
{
    const slt_blame *blame =
        checked_blame(pool, model_from_text(pool, today), model_from_text(pool, earlier));
    Text text = text_new(pool);
    for (int k = 0; k < blame->change_count; k++) {
        const slt_suspect *change = blame->changes[k];
        text_format(&text, "%s%s %s %g %g", k ? "; " : "", slt_part_name(change->what),
                    change->name, change->from, change->to);
    }
    assert_string_equal(text.bytes, expected);
}

static void check_edit(Pool *pool, const char *edit, const char *expected)
{
    const slt_model *today = edited_model(pool, model_from_text(pool, YESTERDAY), edit);
    slt_listing *listing = slt_model_listing(today, NULL);
    char *text = pool_string(pool, listing->text);
    slt_listing_free(listing);
    check_blame(pool, YESTERDAY, text, expected);
}

static void each_kind_of_difference_can_be_blamed(Pool *pool)
{
    check_edit(pool, "move need >= 30; move mix <= 3", "side need 30 22");
    check_edit(pool, "bound y <= 1; bound x >= 1", "bound y 1 10");
    check_edit(pool, "need: 0.1 * x + y + spare >= 22", "coefficient need 0.1 1");
    check_edit(pool, "need: x + y >= 22", "coefficient need 0 1");
    check_edit(pool, "mix: x - 2 * y >= 4", "sense mix 4 4");
    check_edit(pool, "ban: x <= 2; idle: y <= 50", "added ban nan nan");
    check_edit(pool, "var loss >= 9; need: x + y + spare - loss >= 22", "added loss nan nan");
    check_blame(pool, YESTERDAY, "var y >= 0, <= 10; var x >= 0, <= 10; need: x + y >= 22;",
                "removed spare nan nan");
    check_blame(pool, "var x >= 2; var y; disc: x^2 + y^2 <= 9;",
                "var y; var x >= 2; disc: 4 * x^2 + y^2 <= 9;", "formula disc nan nan");
    check_blame(pool, "var x; odd: 2 * x = 3;", "var x integer; odd: 2 * x = 3;", "type x nan nan");
    check_blame(pool, "var x integer; pair: 2 * x = 4;", "var x integer; pair: 2 * x = 3;",
                "side pair 3 4");
}

static void two_faults_are_both_blamed(Pool *pool)
{
    check_edit(pool, "bound x <= 1; bound y <= 2; bound spare <= 4.9",
               "bound x 1 10; bound y 2 10");
}

static void an_infeasible_earlier_model_is_said_to_be_so(Pool *pool)
{
    const slt_model *earlier = edited_model(pool, model_from_text(pool, YESTERDAY), "bound x <= 1");
    const slt_model *today = edited_model(pool, earlier, "bound y <= 1");
    const slt_blame *blame = slt_find_blame(today, earlier, diagnosis_of(pool, today), NULL, NULL);
    assert_true(blame->earlier_infeasible);
    assert_int_equal(blame->change_count, 0);
    assert_int_equal(blame->difference_count, 1);
}

static void a_feasible_model_has_nothing_to_blame(Pool *pool)
{
    const slt_model *earlier = model_from_text(pool, YESTERDAY);
    const slt_model *today = edited_model(pool, earlier, "delete mix; move need >= 20");
    const slt_blame *blame = slt_find_blame(today, earlier, diagnosis_of(pool, today), NULL, NULL);
    assert_false(blame->earlier_infeasible);
    assert_int_equal(blame->change_count, 0);
    assert_int_equal(blame->difference_count, 2);
    slt_error error;
    assert_null(slt_find_blame(today, NULL, NULL, NULL, &error));
    assert_int_equal(error.code, SLT_ERROR_ARGUMENT);
}

/* Every demand and capacity of a transport model drifts, until the model cannot be met. */
static void many_small_changes_give_an_irreducible_set(Pool *pool)
{
    const slt_model *earlier =
        model_from_text(pool, "var x{1..6, 1..9} >= 0; cap{i in 1..6}: sum{j in 1..9} x[i,j] <= 31;"
                              "need{j in 1..9}: sum{i in 1..6} x[i,j] >= 20;");
    Random random = {1};
    for (int trial = 0; trial < 5; trial++) {
        Text edit = text_new(pool);
        for (int k = 1; k <= 9; k++) {
            text_format(&edit, "move need[%d] >= %d;", k, 20 + random_below(&random, 5));
            text_format(&edit, "move cap[%d] <= %d;", 1 + k % 6, 28 + random_below(&random, 5));
        }
        const slt_blame *blame =
            checked_blame(pool, edited_model(pool, earlier, edit.bytes), earlier);
        assert_in_range(blame->change_count, 2, blame->difference_count - 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(each_kind_of_difference_can_be_blamed),
        TEST(two_faults_are_both_blamed),
        TEST(an_infeasible_earlier_model_is_said_to_be_so),
        TEST(a_feasible_model_has_nothing_to_blame),
        TEST(many_small_changes_give_an_irreducible_set),
    };
    return RUN_TESTS(tests);
}
