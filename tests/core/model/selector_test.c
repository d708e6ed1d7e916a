/* Selecting by name, family or glob, in the library and in edits. */
#include "base/text/text.h"
#include "support/fixture.h"

static const char MODEL[] = "var x; var y{1..2};\n"
                            "R1: x <= 1; R2: x <= 2; R_3: x <= 3; Rest: x <= 4;\n"
                            "cap: x <= 5; cap1: x <= 6; x1: x <= 7;\n"
                            "ramp{t in 1..2}: y[t] <= 1; ramp3: x <= 8; `flow(a)`: x <= 9;\n";

static const char *selected(Pool *pool, const char *pattern, slt_matching matching)
{
    const slt_model *model = model_from_text(pool, MODEL);
    bool flags[3 + 11];
    int count = slt_model_select(model, pattern, matching, flags, flags + 3);
    Text names = text_new(pool);
    for (int i = 0; i < LENGTH(flags); i++) {
        if (flags[i]) {
            text_format(&names, "%s ",
                        i < 3 ? slt_model_variable(model, i)->name
                              : slt_model_constraint(model, i - 3)->name);
            count--;
        }
    }
    assert_int_equal(count, 0);
    return names.bytes;
}

static void the_closest_reading_of_a_pattern_wins(Pool *pool)
{
    static const char *const CASES[][2] = {
        {"cap", "cap "},  {"ramp", "ramp[1] ramp[2] "}, {"flow", "flow(a) "}, {"R", "R1 R2 R_3 "},
        {"R?", "R1 R2 "}, {"*[2]", "y[2] ramp[2] "},    {"x", "x "},          {"r", ""},
        {"", ""},
    };
    for (int k = 0; k < LENGTH(CASES); k++) {
        assert_string_equal(selected(pool, CASES[k][0], SLT_MATCH_BEST), CASES[k][1]);
    }
}

static void listings_and_searches_match_more(Pool *pool)
{
    assert_string_equal(selected(pool, "cap", SLT_MATCH_ANY), "cap cap1 ");
    assert_string_equal(selected(pool, "ramp", SLT_MATCH_ANY), "ramp[1] ramp[2] ramp3 ");
    assert_string_equal(selected(pool, "EST", SLT_MATCH_SEARCH), "Rest ");
    assert_string_equal(selected(pool, "r*3", SLT_MATCH_SEARCH), "R_3 ramp3 ");
}

static slt_model *edited(const slt_model *model, const char *statements)
{
    slt_model *result = slt_model_edit(model, statements, NULL, NULL, NULL);
    assert_non_null(result);
    return result;
}

static void edits_take_a_numbered_family_last(Pool *pool)
{
    slt_model *model = edited(model_from_text(pool, MODEL), "drop R; drop cap; weight x 3");
    for (int i = 0; i < 11; i++) {
        assert_int_equal(slt_model_constraint(model, i)->dropped, i < 3 || i == 4);
        assert_near(slt_model_constraint(model, i)->weight, 1, 0);
    }
    assert_near(slt_model_variable(model, 0)->weight, 3, 0);

    slt_model *smaller = edited(model, "delete cap; delete R");
    assert_int_equal(slt_model_about(smaller)->constraint_count, 7);
    assert_false(
        slt_model_constraint(smaller, slt_model_find_constraint(smaller, "cap1"))->dropped);
    slt_model_free(smaller);
    slt_model_free(model);
}

static void a_family_is_a_name_without_its_indices(Pool *pool)
{
    static const char *const CASES[][2] = {
        {"balance[3,880]", "balance"},
        {"balance(3_880)", "balance"},
        {"x_3_7", "x"},
        {"R0012", "R"},
        {"co2_cap", "co2_cap"},
        {"unit0[1]", "unit0"},
        {"123", "123"},
        {"[1]", "[1]"},
        {"", ""},
    };
    for (int k = 0; k < LENGTH(CASES); k++) {
        assert_string_equal(pool_substring(pool, CASES[k][0], slt_family_length(CASES[k][0])),
                            CASES[k][1]);
    }
}

static void pyomos_names_are_taken_with_or_without_their_wrapping(Pool *pool)
{
    const slt_model *model = model_from_text(
        pool, "var x; `c_u_cap(a_1)_`: x <= 1; `c_u_cap(b_1)_`: x <= 2; r_l_band_: x >= 0;"
              "r_u_band_: x <= 3; c_e_own_: x = 4; own: x <= 5;");
    static const char *const CASES[][2] = {
        {"c_u_cap(a_1)_", "100000"}, {"cap(a_1)", "100000"}, {"cap", "110000"},
        {"cap(*_1)", "110000"},      {"band", "001100"},     {"own", "000001"},
        {"cap(a)", "000000"},
    };
    for (int k = 0; k < LENGTH(CASES); k++) {
        bool flags[6];
        slt_model_select(model, CASES[k][0], SLT_MATCH_BEST, NULL, flags);
        for (int i = 0; i < LENGTH(flags); i++) {
            assert_int_equal(flags[i], CASES[k][1][i] == '1');
        }
    }
    slt_model *edited = slt_model_edit(model, "drop `cap(b_1)`", NULL, NULL, &(slt_error){0});
    assert_true(edited && slt_model_constraint(edited, 1)->dropped);
    slt_model_free(edited);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(pyomos_names_are_taken_with_or_without_their_wrapping),
        TEST(the_closest_reading_of_a_pattern_wins),
        TEST(listings_and_searches_match_more),
        TEST(edits_take_a_numbered_family_last),
        TEST(a_family_is_a_name_without_its_indices),
    };
    return RUN_TESTS(tests);
}
