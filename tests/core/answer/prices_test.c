#include "base/random.h"
#include "base/text/text.h"
#include "support/fixture.h"

#include <math.h>

static slt_answer *solved(Pool *pool, const char *text)
{
    return keep_answer(pool, slt_solve(model_from_text(pool, text), NULL, NULL));
}

static void a_reduced_cost_is_the_price_of_a_bound(Pool *pool)
{
    slt_answer *answer = solved(pool, "var a >= 0, <= 3; var b >= 0; var c >= 0;"
                                      "maximize gain: 5*a + 2*b + c; s.t. room: a + b + c <= 10;");
    assert_near(answer->reduced_costs[0], 3, 1e-12);
    assert_near(answer->reduced_costs[1], 0, 0);
    assert_near(answer->reduced_costs[2], -1, 1e-12);
    assert_near(answer->rates_down[0], 2, 1e-12);
    assert_near(answer->rates_up[0], 2, 1e-12);
}

static void curved_models_have_reduced_costs(Pool *pool)
{
    slt_answer *answer = solved(pool, "var x >= 2; var y; minimize f: x^2 + (y - 1)^2;");
    assert_near(answer->reduced_costs[0], 4, 1e-6);
    assert_near(answer->reduced_costs[1], 0, 0);
    answer = solved(pool, "var x >= 1; var y; minimize f: y; s.t. above: exp(x) <= y;");
    assert_near(answer->reduced_costs[0], exp(1), 1e-3);
    assert_null(answer->rates_up);
}

/* Demand is just what the cheap plant can make. */
static void a_price_at_a_kink_has_two_values(Pool *pool)
{
    const slt_model *model = model_from_text(
        pool, "var cheap >= 0, <= 10; var dear >= 0;"
              "minimize cost: 20*cheap + 50*dear; s.t. demand: cheap + dear >= 10;");
    slt_answer *answer = keep_answer(pool, slt_solve(model, NULL, NULL));
    assert_near(answer->rates_down[0], 20, 1e-9);
    assert_near(answer->rates_up[0], 50, 1e-9);
    const char *json = keep_string(pool, slt_answer_json(model, answer, NULL));
    assert_contains(json, "\"reduced_costs\"");
    assert_contains(json, "\"up\": 50");
    answer = solved(pool, "var x >= 0, <= 10; minimize cost: 20*x; s.t. demand: x >= 10;");
    assert_true(answer->rates_up[0] == INFINITY);
}

enum { PLANTS = 3, TOWNS = 3 };

/* Small whole numbers make it degenerate. One row's side is moved. */
static slt_answer *transport(Pool *pool, int seed, int moved, double amount)
{
    Random random = {seed};
    Text text = text_new(pool);
    text_add(&text, "var x{1..3, 1..3} >= 0; maximize gain: 0");
    for (int k = 0; k < PLANTS * TOWNS; k++) {
        text_format(&text, " - %d*x[%d,%d]", 1 + random_below(&random, 4), 1 + k / TOWNS,
                    1 + k % TOWNS);
    }
    for (int i = 0; i < PLANTS + TOWNS; i++) {
        double side = (i < PLANTS ? 2 : 1) + random_below(&random, 2) + (i == moved ? amount : 0);
        if (i < PLANTS) {
            text_format(&text, "; s.t. r%d: sum{j in 1..3} x[%d,j] <= %.17g", i, i + 1, side);
        } else {
            text_format(&text, "; s.t. r%d: sum{j in 1..3} x[j,%d] = %.17g", i, i + 1 - PLANTS,
                        side);
        }
    }
    text_add(&text, ";");
    return solved(pool, text.bytes);
}

static void rates_agree_with_solving_again(Pool *pool)
{
    static const double STEP = 0.125;
    int kinks = 0;
    for (int seed = 0; seed < 40; seed++) {
        const slt_answer *answer = transport(pool, seed, -1, 0);
        for (int k = 0; k < 2 * (PLANTS + TOWNS); k++) {
            double step = k % 2 ? STEP : -STEP,
                   rate = (k % 2 ? answer->rates_up : answer->rates_down)[k / 2];
            const slt_answer *moved = transport(pool, seed, k / 2, step);
            assert_int_equal(moved->status == SLT_INFEASIBLE, isinf(rate) != 0);
            if (moved->status == SLT_OPTIMAL) {
                assert_near(rate, (moved->objective - answer->objective) / step, 1e-9);
            }
            kinks += rate != answer->duals[k / 2];
        }
    }
    assert_true(kinks > 40);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_reduced_cost_is_the_price_of_a_bound),
        TEST(curved_models_have_reduced_costs),
        TEST(a_price_at_a_kink_has_two_values),
        TEST(rates_agree_with_solving_again),
    };
    return RUN_TESTS(tests);
}
