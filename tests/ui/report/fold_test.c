#include "support/fixture.h"

#include "base/random.h"
#include "base/text/text.h"
#include "report/fold.h"

#include <string.h>

/* The names are given with spaces between them. */
static const char *folded(Pool *pool, const char *names)
{
    LIST(const char *) list = {0};
    char *rest = pool_string(pool, names);
    for (const char *name = strsep(&rest, " "); name; name = strsep(&rest, " ")) {
        PUSH(pool, list, name);
    }
    Writer writer = writer_start(&(Report){0}, NULL, (ReportOptions){0});
    const char *text = pool_string(pool, folded_names(&writer, list.items, list.count));
    writer_finish(&writer);
    return text;
}

static void runs_of_indices_become_ranges(Pool *pool)
{
    static const char *const CASES[][2] = {
        {"b[3,880] b[3,881] b[3,882]", "b[3,880..882]"},
        {"b[10] b[9] b[8] b[12]", "b[{8..10,12}]"},
        {"b[1,1] b[1,2] b[2,1] b[2,2]", "b[1..2,1..2]"},
        {"b[1,1] b[1,2] b[2,1]", "b[1,1..2], b[2,1]"},
        {"b[north,1] b[south,1]", "b[{north,south},1]"},
        {"flow(a_12) flow(a_13) flow(b_12) flow(b_13)", "flow({a,b}_{12..13})"},
        {"x_3_7 x_3_8 x_3_9", "x_3_{7..9}"},
        {"R0009 R0010 R0011 R0040", "R{0009..0011,0040}"},
        {"R9 R010 R11", "R{9,010,11}"},
        {"g[HYD1,7] g[HYD2,7] g[COAL,7]", "g[{COAL,HYD1..HYD2},7]"},
        {"g(HYD1_7) g(HYD3_7)", "g({HYD1,HYD3}_7)"},
        {"g_HYD1_7 g_HYD1_8 g_HYD1_9", "g_HYD1_{7..9}"},
        {"cap_t8 cap_t9 cap_t10", "cap_{t8..t10}"},
        {"CO2_cap[1] CO3_cap[1]", "CO2_cap[1], CO3_cap[1]"},
        {"mb(CAN_260,1) mb(CAN_310,1)", "mb({CAN_260,CAN_310},1)"},
        {"f[(a,b),1:2] f[(a,b),3:6] f[(a,b),9:9]", "f[(a,b),{1:2..3:6,9:9}]"},
        {"c_u_maxpl(a_1)_ c_u_maxpl(a_2)_", "maxpl(a_{1..2})"},
        {"load_1 load_1 cap cap", "load_1, cap"},
        {"co2 co3 cap", "co2, co3, cap"},
        {"u0[1] u1[1] v[1]", "u{0..1}[1], v[1]"},
        {"n[12345678901234567890] n[12345678901234567891]",
         "n[{12345678901234567890,12345678901234567891}]"},
        {"a\x01[1] a\x01[2]", "a\x01[1..2]"},
    };
    for (int k = 0; k < LENGTH(CASES); k++) {
        assert_string_equal(folded(pool, CASES[k][0]), CASES[k][1]);
    }
}

static void a_full_grid_folds_to_one_name_in_any_order(Pool *pool)
{
    enum { ZONES = 7, HOURS = 30 };
    int order[ZONES * HOURS] = {0};
    Random random = {3};
    for (int k = 0; k < LENGTH(order); k++) {
        int other = random_below(&random, k + 1);
        order[k] = order[other];
        order[other] = k;
    }
    Text names = text_new(pool);
    for (int k = 0; k < LENGTH(order); k++) {
        text_format(&names, "%sb[%d,%d]", k ? " " : "", order[k] / HOURS, order[k] % HOURS);
    }
    assert_string_equal(folded(pool, names.bytes), "b[0..6,0..29]");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(runs_of_indices_become_ranges),
        TEST(a_full_grid_folds_to_one_name_in_any_order),
    };
    return RUN_TESTS(tests);
}
