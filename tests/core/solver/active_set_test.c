/* The active-set solver on seeded random programs, judged by the optimality conditions. */
#include "base/random.h"
#include "solver/active_set/active_set.h"
#include "support/fixture.h"

#include <math.h>

enum { TRIALS = 300 };
static const double ACCURACY = 1e-9;

typedef struct Recipe {
    double penalty; /* the cost of the last epigraph variable */
    double weight;  /* of the squares */
    double spread;  /* of a cut's slopes about those of an earlier one; 0 repeats it */
    bool copies, metric, rows;
} Recipe;

static void add_metric(Program *program, Random *random, int size)
{
    for (int rank = random_below(random, size + 1); rank > 0; rank--) {
        double *vector = NEW(program->pool, double, size);
        for (int i = 0; i < size; i++) {
            vector[i] = random_normal(random);
            for (int j = 0; j <= i; j++) {
                PUSH(program->pool, program->products,
                     (Product){j, i, (i == j ? 1 : 2) * vector[i] * vector[j]});
            }
        }
    }
}

static Term *random_terms(Pool *pool, Random *random, int size)
{
    Term *terms = NEW(pool, Term, size + 1);
    for (int j = 0; j < size; j++) {
        terms[j] = (Term){j, random_normal(random)};
    }
    return terms;
}

static void add_group(Program *program, Random *random, int size, Recipe recipe, Column column)
{
    int height = program_add_column(program, column.lower, column.upper, column.cost);
    int first = program->rows.count, count = 1 + random_below(random, 4 * size);
    for (int i = 0; i < count; i++) {
        Term *terms = random_terms(program->pool, random, size);
        double upper = random_normal(random);
        if (recipe.copies && i > 0 && random_below(random, 3) > 0) {
            Row earlier = program->rows.items[first + random_below(random, i)];
            for (int j = 0; j < size; j++) {
                terms[j].coefficient =
                    earlier.terms[j].coefficient + recipe.spread * terms[j].coefficient;
            }
            upper = earlier.upper + recipe.spread * upper;
        }
        terms[size] = (Term){height, -1};
        program_add_row(program, -INFINITY, upper, terms, size + 1);
    }
}

/* Rows that hold at 0, many of them tightly, and some twice over. */
static void add_rows(Program *program, Random *random, int size)
{
    for (int i = random_below(random, 2 * size); i > 0; i--) {
        Term *terms = random_terms(program->pool, random, size);
        double lower = random_below(random, 6) == 0 ? 0 : -INFINITY;
        double upper = lower == 0 ? 0 : random_below(random, 2);
        for (int copy = random_below(random, 2); copy >= 0; copy--) {
            program_add_row(program, lower, upper, terms, size);
        }
    }
}

static Program random_program(Pool *pool, Random *random, Recipe recipe)
{
    Program program = {.pool = pool};
    int size = 1 + random_below(random, 12);
    for (int j = 0; j < size; j++) {
        program_add_column(&program, random_below(random, 2) ? -2 : -INFINITY,
                           random_below(random, 2) ? 1 : INFINITY, random_normal(random));
        PUSH(pool, program.products, (Product){j, j, recipe.weight});
    }
    if (recipe.metric) {
        add_metric(&program, random, size);
    }
    for (int g = random_below(random, 4); g >= 0; g--) {
        add_group(&program, random, size, recipe, (Column){-INFINITY, INFINITY, 1});
    }
    add_group(&program, random, size, recipe, (Column){-0.5, INFINITY, recipe.penalty});
    if (recipe.rows) {
        add_rows(&program, random, size);
    }
    return program;
}

static void check_sides(double value, double lower, double upper, double dual, double scale)
{
    assert_true(value >= lower - ACCURACY * scale && value <= upper + ACCURACY * scale);
    if (dual != 0) {
        assert_near(value, dual > 0 ? lower : upper, ACCURACY * scale);
    }
}

static void check_optimal(Pool *pool, const Program *program, Solution solution)
{
    assert_int_equal(solution.outcome, OUTCOME_OPTIMAL);
    int count = program->columns.count;
    double *gradient = NEW(pool, double, count), reach = 1, force = 1;
    for (int j = 0; j < count; j++) {
        reach = fmax(reach, fabs(solution.x[j]));
    }
    for (int i = 0; i < program->products.count; i++) {
        Product product = program->products.items[i];
        gradient[product.first] += product.coefficient * solution.x[product.second];
        gradient[product.second] += product.coefficient * solution.x[product.first];
        force = fmax(force, fabs(product.coefficient) * reach);
    }
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        double value = 0;
        for (int t = 0; t < row.term_count; t++) {
            value += row.terms[t].coefficient * solution.x[row.terms[t].variable];
            gradient[row.terms[t].variable] -= solution.row_duals[i] * row.terms[t].coefficient;
        }
        force = fmax(force, fabs(solution.row_duals[i]));
        check_sides(value, row.lower, row.upper, solution.row_duals[i], reach);
    }
    for (int j = 0; j < count; j++) {
        Column column = program->columns.items[j];
        check_sides(solution.x[j], column.lower, column.upper, solution.column_duals[j], reach);
        assert_near(gradient[j] + column.cost, solution.column_duals[j],
                    ACCURACY * (force + fabs(column.cost)));
    }
}

static void check_recipe(Pool *pool, Recipe recipe)
{
    for (int seed = 0; seed < TRIALS; seed++) {
        Pool *scratch = pool_new(pool);
        Random random = {(uint64_t)seed};
        Program program = random_program(scratch, &random, recipe);
        Solution cold = active_set_solve(scratch, &program, NULL, ACCURACY, NULL);
        check_optimal(scratch, &program, cold);
        program.columns.items[0].cost += 1;
        check_optimal(scratch, &program,
                      active_set_solve(scratch, &program, &cold, ACCURACY, NULL));
        pool_free(scratch);
    }
}

static void solves_general_programs(Pool *pool)
{
    check_recipe(pool, (Recipe){.penalty = 1, .weight = 1});
    check_recipe(pool, (Recipe){.penalty = 8, .weight = 1e-3, .metric = true, .rows = true});
}

static void survives_repeated_cuts(Pool *pool)
{
    check_recipe(pool, (Recipe){.penalty = 4, .weight = 1, .copies = true, .rows = true});
}

static void survives_nearly_parallel_cuts(Pool *pool)
{
    for (int digits = 4; digits <= 16; digits += 3) {
        check_recipe(
            pool,
            (Recipe){.penalty = 4, .weight = 0.1, .copies = true, .spread = pow(10, -digits)});
    }
}

static void survives_a_huge_penalty(Pool *pool)
{
    check_recipe(pool, (Recipe){.penalty = 1e15, .weight = 1, .rows = true});
    check_recipe(pool, (Recipe){.penalty = 1e12, .weight = 1, .copies = true, .spread = 1e-8});
}

static void survives_a_tiny_weight(Pool *pool)
{
    check_recipe(pool, (Recipe){.penalty = 2, .weight = 1e-12, .rows = true});
    check_recipe(pool, (Recipe){.penalty = 2, .weight = 1e-10, .metric = true, .rows = true});
}

static void a_warm_start_at_the_solution_takes_no_iteration(Pool *pool)
{
    long cold_iterations = 0;
    for (int seed = 0; seed < 20; seed++) {
        Random random = {(uint64_t)seed};
        Program program = random_program(pool, &random, (Recipe){.penalty = 2, .weight = 1});
        Solution cold = active_set_solve(pool, &program, NULL, ACCURACY, NULL);
        cold_iterations += cold.iterations;
        assert_int_equal(active_set_solve(pool, &program, &cold, ACCURACY, NULL).iterations, 0);
    }
    assert_true(cold_iterations > 20);
}

static void proves_rows_inconsistent(Pool *pool)
{
    Program program = {.pool = pool};
    for (int j = 0; j < 2; j++) {
        program_add_column(&program, -INFINITY, 1, 0);
        PUSH(pool, program.products, (Product){j, j, 1});
    }
    program_add_row(&program, 4, INFINITY, (Term[]){{0, 1}, {1, 2}}, 2);
    Solution solution = active_set_solve(pool, &program, NULL, ACCURACY, NULL);
    assert_int_equal(solution.outcome, OUTCOME_INFEASIBLE);
    assert_true(solution.row_duals[0] > 0);
    assert_near(solution.column_duals[0] / solution.row_duals[0], -1, 1e-12);
    assert_near(solution.column_duals[1] / solution.row_duals[0], -2, 1e-12);
}

static void refuses_an_indefinite_metric(Pool *pool)
{
    Program program = {.pool = pool};
    for (int j = 0; j < 2; j++) {
        program_add_column(&program, -1, 1, 0);
        PUSH(pool, program.products, (Product){j, j, 1});
    }
    PUSH(pool, program.products, (Product){0, 1, 3});
    assert_int_equal(active_set_solve(pool, &program, NULL, ACCURACY, NULL).outcome,
                     OUTCOME_UNKNOWN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(solves_general_programs),       TEST(survives_repeated_cuts),
        TEST(survives_nearly_parallel_cuts), TEST(survives_a_huge_penalty),
        TEST(survives_a_tiny_weight),        TEST(a_warm_start_at_the_solution_takes_no_iteration),
        TEST(proves_rows_inconsistent),      TEST(refuses_an_indefinite_metric),
    };
    return RUN_TESTS(tests);
}
