#include "base/random.h"
#include "base/text/number.h"
#include "support/fixture.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void numbers_print_in_their_shortest_form(Pool *pool)
{
    (void)pool;
    const struct {
        double number;
        const char *text;
    } cases[] = {
        {0.1, "0.1"},
        {-2.5, "-2.5"},
        {-0.0, "0"},
        {1200, "1200"},
        {1e20, "1e20"},
        {1.5e-7, "1.5e-7"},
        {0.001, "0.001"},
        {5e-324, "5e-324"},
        {-INFINITY, "-Infinity"},
        {0.1 + 0.2, "0.30000000000000004"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        char text[NUMBER_TEXT_SIZE];
        assert_string_equal(number_text(cases[i].number, text), cases[i].text);
    }
}

static void any_double_reads_back(Pool *pool)
{
    (void)pool;
    Random random = {1};
    for (int i = 0; i < 20000; i++) {
        double number = random_normal(&random) * pow(10, random_below(&random, 600) - 300);
        char text[NUMBER_TEXT_SIZE];
        number_text(number, text);
        double again = 0;
        assert_int_equal(number_scan(text, strlen(text), &again), strlen(text));
        assert_near(again, number, 0);
        assert_near(strtod(text, NULL), number, 0);
    }
}

static void scanning_stops_where_the_number_ends(Pool *pool)
{
    (void)pool;
    double number = 0;
    assert_int_equal(number_scan("2e+x", 4, &number), 1);
    assert_int_equal(number_scan("-.5e1,", 6, &number), 5);
    assert_near(number, -5, 0);
    assert_int_equal(number_scan("nan", 3, &number), 0);
    assert_int_equal(number_scan("-.", 2, &number), 0);
    assert_int_equal(number_scan("0e999", 5, &number), 5);
    assert_near(number, 0, 0);
    number_scan("1e999999999999", 14, &number);
    assert_true(isinf(number));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(numbers_print_in_their_shortest_form),
        TEST(any_double_reads_back),
        TEST(scanning_stops_where_the_number_ends),
    };
    return RUN_TESTS(tests);
}
