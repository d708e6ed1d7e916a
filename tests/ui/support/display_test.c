#include "support/display.h"
#include "support/fixture.h"
#include "support/numeral.h"

#include <locale.h>
#include <math.h>

static void control_codes_are_spelt_out(Pool *pool)
{
    assert_string_equal(keep_string(pool, displayable("a\033[2J\xc2\x9b\r\tö\n")),
                        "a\\x1b[2J\\x9b\\x0d ö\n");
    assert_string_equal(keep_string(pool, displayable("\xff\xc3")), "\uFFFD\uFFFD");
}

static void an_ascii_locale_gets_ascii(Pool *pool)
{
    setlocale(LC_CTYPE, "C");
    char *shown = keep_string(pool, displayable("ε ≤ ö"));
    setlocale(LC_CTYPE, "C.UTF-8");
    assert_string_equal(shown, "eps <= \\u00f6");
}

static void wrapping_counts_columns_and_keeps_the_indent(Pool *pool)
{
    (void)pool;
    Strings lines = display_wrap("  電力 電力 abcdefghijk\n\nend", 9);
    const char *const expected[] = {"  電力", "  電力", "  abcdefg", "  hijk", "", "end"};
    assert_int_equal(lines.count, LENGTH(expected));
    for (int i = 0; i < LENGTH(expected); i++) {
        assert_string_equal(lines.items[i], expected[i]);
    }
    strings_free(&lines);
}

static void numerals_are_short(Pool *pool)
{
    (void)pool;
    assert_string_equal(numeral(1.5e-7, 3).text, "1.5e-7");
    assert_string_equal(numeral(12500, 3).text, "12500");
    assert_string_equal(numeral(-0.0, 3).text, "0");
    assert_string_equal(numeral(NAN, 3).text, "-");
    assert_string_equal(exact_numeral(0.1 + 0.2).text, "0.30000000000000004");
    assert_string_equal(count_numeral(107472).text, "107,472");
}

static void typed_numbers_must_be_whole_texts(Pool *pool)
{
    (void)pool;
    double number = 0;
    int count = 0;
    assert_true(parse_number("-2.5e1", &number));
    assert_near(number, -25, 0);
    assert_false(parse_number("2,5", &number));
    assert_false(parse_number("nan", &number));
    assert_false(parse_count("1.5", &count));
    assert_false(parse_count("1e12", &count));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(control_codes_are_spelt_out),
        TEST(an_ascii_locale_gets_ascii),
        TEST(wrapping_counts_columns_and_keeps_the_indent),
        TEST(numerals_are_short),
        TEST(typed_numbers_must_be_whole_texts),
    };
    return RUN_TESTS(tests);
}
