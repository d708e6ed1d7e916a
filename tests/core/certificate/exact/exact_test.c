#include "base/heap.h"
#include "base/random.h"
#include "certificate/exact/exact.h"
#include "certificate/exact/rational.h"
#include "support/fixture.h"

#include <math.h>

/* The finite sides of every constraint, upper before lower, with the hints in turn. */
static MemberList sides_of(Pool *pool, const Model *model, const double *hints)
{
    MemberList members = {0};
    for (int i = 0; i < 2 * model->info.constraint_count; i++) {
        Member member = {SLT_CONSTRAINT, i % 2 ? SLT_LOWER : SLT_UPPER, i / 2, NAN};
        if (isfinite(member_limit(model, member))) {
            member.multiplier = hints ? hints[members.count] : NAN;
            PUSH(pool, members, member);
        }
    }
    return members;
}

static ExactFinding judge_text(Pool *pool, const char *text)
{
    Model *model = model_from_text(pool, text);
    MemberList members = sides_of(pool, model, NULL);
    double excess;
    return exact_judge(pool, model, members.items, members.count, &excess, NULL);
}

static void numbers_are_the_decimals_typed(Pool *pool)
{
    static const struct {
        double number;
        const char *fraction;
    } CASES[] = {{0.1, "1/10"},
                 {-2.5e-7, "-1/4000000"},
                 {1e23, "100000000000000000000000"},
                 {-12, "-12"},
                 {0.1 + 0.2, "7500000000000001/25000000000000000"}};
    mpq_ptr both = rationals_new(pool, 2);
    for (int i = 0; i < LENGTH(CASES); i++) {
        rational_set_decimal(&both[0], CASES[i].number);
        mpq_set_str(&both[1], CASES[i].fraction, 10);
        assert_true(mpq_equal(&both[0], &both[1]));
    }
    rational_set_decimal(both, 0.9);
    assert_near(rational_rounded(both), 0.9, 0);
}

static void only_a_true_contradiction_is_proved(Pool *pool)
{
    /* In doubles 0.1 + 0.2 exceeds 0.3. */
    assert_int_equal(judge_text(pool, "var x; var y; a: x >= 0.1; b: y >= 0.2; c: x + y <= 0.3;"),
                     EXACT_NOT_PROVED);
    assert_int_equal(
        judge_text(pool,
                   "var x; var y; a: x >= 0.1; b: y >= 0.2; c: x + y <= 0.29999999999999993;"),
        EXACT_IRREDUCIBLE);
    /* No dependence; one with a negative weight; a nonlinear member. */
    assert_int_equal(
        judge_text(pool, "var x; var y; a: x + y >= 1; b: x + 1.00000000000001*y <= 0;"),
        EXACT_NOT_PROVED);
    assert_int_equal(judge_text(pool, "var x; a: x <= 5; b: x <= -9;"), EXACT_NOT_PROVED);
    assert_int_equal(judge_text(pool, "var x; a: x - x^2 >= 5; b: x <= 1;"), EXACT_NOT_PROVED);
}

static void multipliers_are_small_whole_numbers(Pool *pool)
{
    Model *model =
        model_from_text(pool, "var x; var y; a: 0.3*x + 0.3*y >= 3; b: 0.2*x <= 1; c: 0.5*y <= 2;");
    MemberList members = sides_of(pool, model, NULL);
    double excess;
    assert_int_equal(exact_judge(pool, model, members.items, 3, &excess, NULL), EXACT_IRREDUCIBLE);
    assert_near(members.items[0].multiplier, 10, 0);
    assert_near(members.items[1].multiplier, 15, 0);
    assert_near(members.items[2].multiplier, 6, 0);
    assert_near(excess, 3, 0);

    model = model_from_text(pool, "var x; a: x >= 3; b: 1.234*x <= 1;");
    members = sides_of(pool, model, NULL);
    assert_int_equal(exact_judge(pool, model, members.items, 2, &excess, NULL), EXACT_IRREDUCIBLE);
    assert_near(members.items[0].multiplier, 1, 0);
    assert_near(members.items[1].multiplier, 1 / 1.234, 1e-15);
}

static void spare_members_are_noticed_and_dropped(Pool *pool)
{
    Model *model = model_from_text(pool, "var x; need: x >= 5; loose: x <= 6; tight: x <= 1;");
    double excess;
    MemberList members = sides_of(pool, model, (double[]){2, 1, 1});
    assert_int_equal(exact_judge(pool, model, members.items, 3, &excess, NULL), EXACT_INFEASIBLE);
    assert_near(members.items[1].multiplier, 0, 0);

    members = sides_of(pool, model, (double[]){2, 1, 1});
    assert_int_equal(exact_reduce(pool, model, &members, &excess, NULL), EXACT_IRREDUCIBLE);
    assert_int_equal(members.count, 2);
    assert_string_equal(member_name(model, members.items[1]), "tight");
    assert_near(excess, 4, 0);
}

static void only_reducing_may_take_the_other_side(Pool *pool)
{
    Model *model =
        model_from_text(pool, "var x; var y; a: x + 1e-15*y >= 5; b: x <= 1; c: -1 <= y <= 1;");
    Member given[] = {{SLT_CONSTRAINT, SLT_LOWER, 0, 1},
                      {SLT_CONSTRAINT, SLT_UPPER, 1, 1},
                      {SLT_CONSTRAINT, SLT_LOWER, 2, 1e-16}};
    MemberList members = {.items = given, .count = LENGTH(given)};
    double excess;
    assert_int_equal(exact_judge(pool, model, given, 3, &excess, NULL), EXACT_NOT_PROVED);
    assert_int_equal(exact_reduce(pool, model, &members, &excess, NULL), EXACT_IRREDUCIBLE);
    assert_int_equal(given[2].side, SLT_UPPER);
    assert_near(given[2].multiplier, 1e-15, 0);
}

static void the_dual_simplex_method_settles_a_near_tie(Pool *pool)
{
    /* Only with `floor` does y cancel, which floating point cannot see. */
    Model *model = model_from_text(pool, "var x; var y; cap: 3*x + 3.0000000000000004*y <= 3;"
                                         "need: x + y >= 2; floor: y >= 0; other: x <= 7;");
    MemberList members = sides_of(pool, model, (double[]){1, 3, 0, 0});
    MemberList pair = {.items = members.items, .count = 2};
    double excess;
    assert_int_equal(exact_reduce(pool, model, &pair, &excess, NULL), EXACT_NOT_PROVED);
    assert_int_equal(exact_dual_simplex(pool, model, &pair, &excess, NULL), EXACT_NOT_PROVED);
    assert_int_equal(exact_dual_simplex(pool, model, &members, &excess, NULL), EXACT_IRREDUCIBLE);
    assert_int_equal(members.count, 3);
    assert_near(excess, 1, 1e-12);
}

static void the_dual_simplex_method_settles_many_ties(Pool *pool)
{
    enum { HOURS = 400 };
    Model *model =
        model_from_text(pool, "param T := 400; var x{1..T}; var y{1..T};"
                              "cap: sum{t in 1..T} (3*x[t] + 3.0000000000000004*y[t]) <= 3;"
                              "need{t in 1..T}: x[t] + y[t] >= 2; coal{t in 1..T}: x[t] >= 0;"
                              "gas{t in 1..T}: y[t] >= 0;");
    /* The hints lean on `coal`, whose exact multipliers are negative. */
    double hints[1 + 3 * HOURS] = {1};
    for (int t = 0; t < HOURS; t++) {
        hints[1 + t] = 3;
        hints[1 + HOURS + t] = 1e-6;
    }
    MemberList members = sides_of(pool, model, hints);
    double excess;
    assert_int_equal(exact_dual_simplex(pool, model, &members, &excess, NULL), EXACT_IRREDUCIBLE);
    assert_int_equal(members.count, 1 + 2 * HOURS);
    for (int m = 0; m < members.count; m++) {
        assert_lacks(member_name(model, members.items[m]), "coal");
    }
}

static const char LEAKING_STORE[] = "param T := 600; var level{0..T}; start: level[0] <= 0;"
                                    "fill{t in 1..T}: level[t] <= 0.9973*level[t-1] + 1;"
                                    "full: level[T] >= 400;";

static void very_long_multipliers_are_summed_within_a_bound(Pool *pool)
{
    Model *model = model_from_text(pool, LEAKING_STORE);
    MemberList members = sides_of(pool, model, NULL);
    double excess;
    assert_int_equal(exact_judge(pool, model, members.items, members.count, &excess, NULL),
                     EXACT_IRREDUCIBLE);
    assert_near(members.items[0].multiplier, pow(0.9973, 600), 1e-12);
    assert_near(excess, 400 - (1 - pow(0.9973, 600)) / 0.0027, 1e-9);
}

static void a_stop_abandons_the_proof(Pool *pool)
{
    Model *model = model_from_text(pool, LEAKING_STORE);
    MemberList members = sides_of(pool, model, NULL);
    Watch watch = watch_start(0, NULL, NULL);
    double excess;
    assert_int_equal(exact_reduce(pool, model, &members, &excess, &watch), EXACT_ABANDONED);
    assert_int_equal(members.count, 602);
    assert_true(isnan(members.items[0].multiplier));
}

/* Dense rows with one planted dependence, whose weights are whole and at most 9. */
static void planted_dependences_are_recovered(Pool *pool)
{
    for (int seed = 1; seed <= 40; seed++) {
        Random random = {seed};
        int count = 8 + random_below(&random, 25);
        Model *model = model_new(pool, "planted");
        Term *last = NEW(pool, Term, count);
        Term *terms = NEW(pool, Term, count);
        double *weights = NEW(pool, double, count);
        for (int j = 0; j < count; j++) {
            last[j].variable = model_add_variable(model, NULL, -INFINITY, INFINITY);
        }
        for (int i = 0; i < count; i++) {
            weights[i] = 1 + random_below(&random, 9);
            for (int j = 0; j < count; j++) {
                /* The diagonal dominates, so that these rows are independent. */
                terms[j] = (Term){j, i == j ? 1000 : random_below(&random, 41) - 20};
                last[j].coefficient -= weights[i] * terms[j].coefficient;
            }
            model_add_constraint(model, NULL, -INFINITY, 0,
                                 function_of_terms(pool, 0, terms, count, NULL));
        }
        model_add_constraint(model, NULL, -INFINITY, -seed,
                             function_of_terms(pool, 0, last, count, NULL));
        MemberList members = sides_of(pool, model, NULL);
        double excess;
        assert_int_equal(exact_judge(pool, model, members.items, count + 1, &excess, NULL),
                         EXACT_IRREDUCIBLE);
        assert_near(excess, seed, 0);
        for (int i = 0; i < count; i++) {
            assert_near(members.items[i].multiplier, weights[i], 0);
        }
    }
}

static void slacks_keep_what_doubles_lose(Pool *pool)
{
    Model *model = model_from_text(pool, "var x; var y; a: x + y <= 0.3; b: x + 1e-20*y >= 0.1;");
    MemberList members = sides_of(pool, model, NULL);
    double slacks[2];
    exact_slacks(pool, model, (double[]){0.1, 0.2}, members.items, 2, slacks);
    assert_near(slacks[0], 0, 0);
    assert_near(slacks[1], 2e-21, 1e-36);
}

static void the_heap_sorts_by_key_then_index(Pool *pool)
{
    Heap heap = {.pool = pool};
    Random random = {1};
    for (int i = 0; i < 500; i++) {
        heap_push(&heap, random_below(&random, 50), i);
    }
    for (HeapItem last = heap_pop(&heap); heap.count > 0;) {
        HeapItem next = heap_pop(&heap);
        assert_true(last.key < next.key || (last.key == next.key && last.index < next.index));
        last = next;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(numbers_are_the_decimals_typed),
        TEST(only_a_true_contradiction_is_proved),
        TEST(multipliers_are_small_whole_numbers),
        TEST(spare_members_are_noticed_and_dropped),
        TEST(only_reducing_may_take_the_other_side),
        TEST(the_dual_simplex_method_settles_a_near_tie),
        TEST(the_dual_simplex_method_settles_many_ties),
        TEST(very_long_multipliers_are_summed_within_a_bound),
        TEST(a_stop_abandons_the_proof),
        TEST(planted_dependences_are_recovered),
        TEST(slacks_keep_what_doubles_lose),
        TEST(the_heap_sorts_by_key_then_index),
    };
    return RUN_TESTS(tests);
}
