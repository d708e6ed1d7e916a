#include "base/job.h"
#include "base/text/source.h"
#include "base/text/text.h"
#include "support/fixture.h"

#include <math.h>
#include <string.h>

static void count_release(void *count)
{
    ++*(int *)count;
}

static bool fail_holding(int *released, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    pool_defer(pool_new(guard.scratch), count_release, released);
    fail(SLT_ERROR_INPUT, "number %d", 7);
}

static void an_error_frees_the_scratch_and_returns(Pool *pool)
{
    (void)pool;
    int released = 0;
    slt_error error;
    assert_false(fail_holding(&released, &error));
    assert_int_equal(released, 1);
    assert_int_equal(error.code, SLT_ERROR_INPUT);
    assert_string_equal(error.message, "number 7");
    assert_false(fail_holding(&released, NULL));
}

static void an_adopted_pool_outlives_its_first_parent(Pool *pool)
{
    int released = 0;
    Pool *parent = pool_new(pool);
    Pool *child = pool_new(parent);
    pool_defer(child, count_release, &released);
    pool_adopt(pool, child);
    pool_free(parent);
    assert_int_equal(released, 0);
    pool_free(child);
    assert_int_equal(released, 1);
}

static bool point_at(const char *text, size_t offset, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    fail_at(SLT_ERROR_INPUT, &(Source){"m.slt", text, strlen(text)}, text + offset, "bad");
}

static void a_place_counts_characters_not_bytes(Pool *pool)
{
    (void)pool;
    slt_error error;
    point_at("one\n\tε ≤ here\nthree", strlen("one\n\tε ≤ "), &error);
    assert_string_equal(error.message, "m.slt:2:6: bad\n   ε ≤ here\n       ^");
}

static void a_long_line_is_quoted_around_the_place(Pool *pool)
{
    slt_error error;
    point_at(pool_format(pool, "%5000s%5000s", "@", "end"), 4999, &error);
    const char *quote = strchr(error.message, '\n') + 1;
    const char *caret = strchr(quote, '\n') + 1;
    assert_int_equal(error.column, 5000);
    assert_int_equal(strchr(quote, '@') - quote, strchr(caret, '^') - caret);
}

static bool settings_pass(const slt_settings *settings, slt_settings *checked)
{
    Guard guard;
    GUARD(&guard, NULL, false);
    *checked = settings_checked(settings);
    guard_leave(&guard);
    return true;
}

static void settings_of_an_older_release_get_the_new_defaults(Pool *pool)
{
    (void)pool;
    slt_settings older = {.size = offsetof(slt_settings, tolerance), .penalty = 4, .margin = 2};
    slt_settings checked = {0};
    assert_true(settings_pass(&older, &checked));
    assert_near(checked.penalty, 4, 0);
    assert_near(checked.tolerance, 1e-6, 0);
    older.penalty = NAN;
    assert_false(settings_pass(&older, &checked));
    assert_false(settings_pass(&(slt_settings){0}, &checked));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(an_error_frees_the_scratch_and_returns),
        TEST(an_adopted_pool_outlives_its_first_parent),
        TEST(a_place_counts_characters_not_bytes),
        TEST(a_long_line_is_quoted_around_the_place),
        TEST(settings_of_an_older_release_get_the_new_defaults),
    };
    return RUN_TESTS(tests);
}
