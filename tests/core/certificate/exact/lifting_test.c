#include "base/random.h"
#include "certificate/exact/exact.h"
#include "certificate/exact/lifting.h"
#include "certificate/exact/tableau.h"
#include "support/fixture.h"

#include <math.h>

static SparseMatrix equations_of(Pool *pool, const double *values, int count, int unknowns)
{
    SparseMatrix equations = {.size = count};
    while (sparse_pass(pool, &equations)) {
        for (int k = 0; k < count * unknowns; k++) {
            if (values[k] != 0) {
                sparse_add(&equations, k / unknowns, k % unknowns, values[k]);
            }
        }
    }
    return equations;
}

/* NULL if it declines. */
static mpq_ptr lifted(Pool *pool, const double *values, int count, int unknowns)
{
    mpq_ptr solution = rationals_new(pool, unknowns);
    SparseMatrix equations = equations_of(pool, values, count, unknowns);
    return lift_dependence(pool, equations, unknowns, solution, NULL) ? solution : NULL;
}

/* Elimination in rationals is the reference, and they agree to the promised bits. */
static void assert_as_eliminated(Pool *pool, const double *values, int unknowns)
{
    mpq_ptr solution = lifted(pool, values, unknowns - 1, unknowns);
    assert_non_null(solution);
    Tableau *tableau =
        tableau_new(pool, equations_of(pool, values, unknowns - 1, unknowns), unknowns, NULL);
    double *sizes = NEW(pool, double, unknowns);
    for (int j = 0; j < unknowns; j++) {
        sizes[j] = 1;
    }
    assert_true(tableau_reduce(tableau, sizes));
    int free_one = 0, compared = 1;
    while (tableau->lines[UNKNOWN][free_one].pivot != NO_ENTRY) {
        free_one++;
    }
    mpq_ptr ratio = rationals_new(pool, 2), one = &ratio[1];
    mpq_set_ui(one, 1, 1);
    FOR_ENTRIES(entry, tableau, UNKNOWN, free_one)
    {
        const TableauEntry *basic = tableau_basic(tableau, entry);
        mpq_mul(ratio, basic->value, &solution[basic->line[UNKNOWN]]);
        mpq_div(ratio, ratio, tableau->entries.items[entry].value);
        mpq_div(ratio, ratio, &solution[free_one]);
        mpq_add(ratio, ratio, one);
        assert_true(fabs(rational_rounded(ratio)) < ldexp(1, -SHORTENED_BITS));
        compared++;
    }
    for (int j = 0; j < unknowns; j++) {
        compared -= mpq_sgn(&solution[j]) != 0;
    }
    assert_int_equal(compared, 0);
}

/* Short decimals, and in every third system numbers of 17 digits and of very different sizes. */
static void agrees_with_elimination(Pool *pool)
{
    for (int seed = 0; seed < 60; seed++) {
        Pool *scratch = pool_new(pool);
        Random random = {seed};
        int unknowns = 2 + seed / 2;
        double *values = NEW(scratch, double, (long)unknowns *unknowns);
        for (int k = 0; k < unknowns * unknowns; k++) {
            double value = seed % 3 == 0
                               ? random_normal(&random) * pow(10, random_below(&random, 9) - 4)
                               : (random_below(&random, 2000) - 999.5) / 100;
            values[k] = k % (unknowns + 1) <= 1 || random_below(&random, 3) == 0 ? value : 0;
        }
        assert_as_eliminated(scratch, values, unknowns);
        pool_free(scratch);
    }
}

/* Each link brings a prime factor of its own into the denominator. */
static void follows_a_long_chain(Pool *pool)
{
    enum { UNKNOWNS = 300 };
    double *values = NEW(pool, double, (long)UNKNOWNS *UNKNOWNS);
    for (long i = 0; i < UNKNOWNS - 1; i++) {
        values[i * (UNKNOWNS + 1)] = (double)(101 + 2 * i) / 1000;
        values[i * (UNKNOWNS + 1) + 1] = -(double)(1009 + 2 * i);
    }
    assert_as_eliminated(pool, values, UNKNOWNS);
}

static void a_redundant_equation_must_hold_exactly(Pool *pool)
{
    double values[] = {0.1, -1, 0, 0.2, 0, -1, 0.3, -1, -1};
    mpq_ptr solution = lifted(pool, values, 3, 3);
    assert_non_null(solution);
    assert_near(rational_quotient(&solution[2], &solution[0]), 0.2, 1e-15);
    values[6] = 0.1 + 0.2;
    assert_null(lifted(pool, values, 3, 3));
}

static void an_unknown_can_be_exactly_zero(Pool *pool)
{
    mpq_ptr solution = lifted(pool, (double[]){0.1, -0.3, 1, 0.7, -2.1, 5}, 2, 3);
    assert_non_null(solution);
    assert_int_equal(mpq_sgn(&solution[2]), 0);
    assert_near(rational_quotient(&solution[0], &solution[1]), 3, 1e-15);
}

static void declines_two_dependences(Pool *pool)
{
    assert_null(lifted(pool, (double[]){0.1, 0.2, 0.3, 0.3, 0.6, 0.9}, 2, 3));
    assert_null(lifted(pool, (double[]){1, 2, 3}, 1, 3));
}

/* Dense rows that sum to 0 <= last_side, too many for elimination's first try. */
static ExactFinding judge_dense(Pool *pool, double last_side, double *excess)
{
    enum { SIZE = 70 };
    Model *model = model_new(pool, "dense");
    Random random = {1};
    int sums[SIZE] = {0};
    Member members[SIZE + 1];
    for (int j = 0; j < SIZE; j++) {
        model_add_variable(model, NULL, -INFINITY, INFINITY);
    }
    for (int i = 0; i <= SIZE; i++) {
        Term terms[SIZE];
        for (int j = 0; j < SIZE; j++) {
            int thousandths = i < SIZE ? random_below(&random, 200001) - 100000 : -sums[j];
            sums[j] += thousandths;
            terms[j] = (Term){j, thousandths / 1000.0};
        }
        model_add_constraint(model, NULL, -INFINITY, i < SIZE ? 0.1 : last_side,
                             function_of_terms(model->pool, 0, terms, SIZE, NULL));
        members[i] = (Member){SLT_CONSTRAINT, SLT_UPPER, i, NAN};
    }
    return exact_judge(pool, model, members, SIZE + 1, excess, NULL);
}

static void a_dense_conflict_is_judged_to_the_last_digit(Pool *pool)
{
    double excess;
    assert_int_equal(judge_dense(pool, -7, &excess), EXACT_NOT_PROVED);
    assert_int_equal(judge_dense(pool, -7.000000000000001, &excess), EXACT_IRREDUCIBLE);
    assert_near(excess, 1e-15, 1e-25);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(agrees_with_elimination),
        TEST(follows_a_long_chain),
        TEST(a_redundant_equation_must_hold_exactly),
        TEST(an_unknown_can_be_exactly_zero),
        TEST(declines_two_dependences),
        TEST(a_dense_conflict_is_judged_to_the_last_digit),
    };
    return RUN_TESTS(tests);
}
