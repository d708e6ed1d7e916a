#include "core/solver/planted.h"
#include "solver/interior/interior.h"
#include "solver/simplex/simplex.h"
#include "support/fixture.h"

#include <math.h>

static const SimplexOptions PLAIN = {0};

/* minimise -x - y  subject to  x + 2y <= 4,  0 <= x <= 3,  y >= 0:  -3.5 at (3, 0.5) */
static Program corner(Pool *pool)
{
    static const Term TERMS[] = {{0, 1}, {1, 2}};
    Program program = {.pool = pool};
    program_add_column(&program, 0, 3, -1);
    program_add_column(&program, 0, INFINITY, -1);
    program_add_row(&program, -INFINITY, 4, TERMS, 2);
    return program;
}

static void proves_each_outcome(Pool *pool)
{
    for (int seed = 0; seed < 900; seed++) {
        Pool *scratch = pool_new(pool);
        Recipe recipe = {seed, OUTCOME_OPTIMAL + seed % 3, 1 + seed % 23, seed % 19, 0, seed % 4};
        Planted planted = plant_program(scratch, recipe);
        Simplex *simplex = simplex_new(scratch, &planted.program);
        assert_solved(scratch, &planted, simplex_solve(simplex, PLAIN, NULL), seed);
        pool_free(scratch);
    }
}

static void follows_every_kind_of_change(Pool *pool)
{
    Program program = corner(pool);
    Simplex *simplex = simplex_new(pool, &program);
    assert_near(simplex_solve(simplex, PLAIN, NULL).objective, -3.5, 1e-12);
    assert_int_equal(simplex_solve(simplex, PLAIN, NULL).iterations, 0);
    simplex_set_row_sides(simplex, 0, 2, 2);
    assert_near(simplex_solve(simplex, PLAIN, NULL).objective, -2, 1e-12);
    simplex_set_row_sides(simplex, 0, 2, INFINITY);
    assert_int_equal(simplex_solve(simplex, PLAIN, NULL).outcome, OUTCOME_UNBOUNDED);
    simplex_set_cost(simplex, 1, 1);
    assert_near(simplex_solve(simplex, PLAIN, NULL).objective, -3, 1e-12);
    simplex_set_bounds(simplex, 1, 1, 0);
    assert_int_equal(simplex_solve(simplex, PLAIN, NULL).outcome, OUTCOME_INFEASIBLE);
    simplex_set_bounds(simplex, 1, 1, 2);
    assert_near(simplex_solve(simplex, PLAIN, NULL).objective, -2, 1e-12);
}

static void solves_programs_with_no_columns(Pool *pool)
{
    Program program = {.pool = pool};
    Simplex *simplex = simplex_new(pool, &program);
    assert_int_equal(simplex_solve(simplex, PLAIN, NULL).outcome, OUTCOME_OPTIMAL);
    program_add_row(&program, 1, 2, NULL, 0);
    Solution solution = simplex_solve(simplex_new(pool, &program), PLAIN, NULL);
    assert_int_equal(solution.outcome, OUTCOME_INFEASIBLE);
    assert_true(solution.row_duals[0] > 0);
}

static bool solves(const Program *program, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    simplex_solve(simplex_new(guard.scratch, program), PLAIN, NULL);
    guard_leave(&guard);
    return true;
}

static void refuses_bad_numbers_and_columns(Pool *pool)
{
    static const Term BAD[][2] = {
        {{0, NAN}, {1, 1}}, {{0, INFINITY}, {1, 1}}, {{0, 1}, {0, 1}}, {{0, 1}, {2, 1}}};
    for (int k = 0; k < LENGTH(BAD); k++) {
        Program program = corner(pool);
        program_add_row(&program, 0, 1, BAD[k], 2);
        slt_error error;
        assert_false(solves(&program, &error));
        assert_contains(error.message, "a subproblem has");
    }
}

static bool stop_at_second_call(const slt_progress *progress, void *calls)
{
    (void)progress;
    return ++*(int *)calls < 2;
}

static void stops_in_the_middle_of_a_solve(Pool *pool)
{
    Planted planted = plant_program(pool, (Recipe){1, OUTCOME_OPTIMAL, 4000, 3000, 0, 0});
    Simplex *simplex = simplex_new(pool, &planted.program);
    int calls = 0;
    Watch watch = watch_start(INFINITY, stop_at_second_call, &calls);
    assert_int_equal(simplex_solve(simplex, PLAIN, &watch).outcome, OUTCOME_UNKNOWN);
    assert_int_equal(calls, 2);
    Solution limited = simplex_solve(simplex, (SimplexOptions){.iteration_limit = 5}, NULL);
    assert_int_equal(limited.outcome, OUTCOME_UNKNOWN);
    assert_int_equal(limited.iterations, 5);
}

/* Long enough for many updates and factorisations, with a kernel that fills in. */
static void proves_each_outcome_of_larger_programs(Pool *pool)
{
    for (int seed = 0; seed < 18; seed++) {
        Recipe recipe = {seed,    OUTCOME_OPTIMAL + seed % 3, 300 + 20 * seed, 600 - 20 * seed, 0,
                         seed % 4};
        Planted planted = plant_program(pool, recipe);
        Simplex *simplex = simplex_new(pool, &planted.program);
        assert_solved(pool, &planted,
                      simplex_solve(simplex, (SimplexOptions){.refined = true}, NULL), seed);
    }
}

/* The basis of one objective is feasible for another, so these are solves by the primal method. */
static void goes_from_one_objective_to_another(Pool *pool)
{
    for (int seed = 0; seed < 300; seed++) {
        Recipe recipe = {
            seed,    seed % 3 ? OUTCOME_OPTIMAL : OUTCOME_UNBOUNDED, 1 + seed % 83, seed % 67, 0,
            seed % 4};
        Planted planted = plant_program(pool, recipe);
        Simplex *simplex = simplex_new(pool, &planted.program);
        for (int j = 0; j < recipe.columns; j++) {
            simplex_set_cost(simplex, j, 0);
        }
        assert_int_equal(simplex_solve(simplex, PLAIN, NULL).outcome, OUTCOME_OPTIMAL);
        for (int j = 0; j < recipe.columns; j++) {
            simplex_set_cost(simplex, j, planted.program.columns.items[j].cost);
        }
        assert_solved(pool, &planted, simplex_solve(simplex, PLAIN, NULL), seed);
    }
}

/* The basis {x, y} is singular once the second row is a multiple of the first. */
static void mends_a_basis_that_it_takes_from_another(Pool *pool)
{
    Program program = corner(pool);
    program_add_row(&program, -INFINITY, 4, (Term[]){{0, 2}, {1, 1}}, 2);
    Simplex *first = simplex_new(pool, &program), *same = simplex_new(pool, &program);
    assert_near(simplex_solve(first, PLAIN, NULL).objective, -8.0 / 3, 1e-12);
    simplex_take_basis(same, first);
    assert_int_equal(simplex_solve(same, PLAIN, NULL).iterations, 0);
    program.rows.items[1].terms = (Term[]){{0, 2}, {1, 4}};
    Simplex *changed = simplex_new(pool, &program);
    simplex_take_basis(changed, first);
    assert_near(simplex_solve(changed, PLAIN, NULL).objective, -2, 1e-12);
}

/* Each variable flips on the way, where a short step would take a pivot for each. */
static void a_long_step_fills_a_knapsack_at_once(Pool *pool)
{
    enum { ITEMS = 1000 };
    Program program = {.pool = pool};
    Term *terms = NEW(pool, Term, ITEMS);
    for (int j = 0; j < ITEMS; j++) {
        terms[j] = (Term){program_add_column(&program, 0, 1, j + 1), 1};
    }
    program_add_row(&program, 500.5, INFINITY, terms, ITEMS);
    Solution solution = simplex_solve(simplex_new(pool, &program), PLAIN, NULL);
    assert_near(solution.objective, 500 * 501 / 2.0 + 501 / 2.0, 1e-9);
    assert_int_equal(solution.iterations, 1);
}

static void crossover_leaves_next_to_nothing_to_do(Pool *pool)
{
    long cold = 0, left = 0;
    for (int seed = 0; seed < 200; seed++) {
        Planted planted = plant_program(
            pool, (Recipe){seed, OUTCOME_OPTIMAL, 20 + seed % 83, 10 + seed % 67, 0, seed % 4});
        Interior *interior = interior_new(pool, &planted.program,
                                          (InteriorOptions){1e-7, .most_work = INFINITY}, NULL);
        Solution near = interior_approach(interior, NULL);
        assert_int_equal(near.outcome, OUTCOME_OPTIMAL);
        Simplex *simplex = simplex_new(pool, &planted.program);
        assert_true(simplex_cross_over(simplex, near, 0, NULL));
        Solution vertex = simplex_solve(simplex, PLAIN, NULL);
        assert_solved(pool, &planted, vertex, seed);
        left += vertex.iterations;
        cold += simplex_solve(simplex_new(pool, &planted.program), PLAIN, NULL).iterations;
    }
    assert_in_range(left, 0, cold / 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(proves_each_outcome),
        TEST(follows_every_kind_of_change),
        TEST(solves_programs_with_no_columns),
        TEST(refuses_bad_numbers_and_columns),
        TEST(stops_in_the_middle_of_a_solve),
        TEST(proves_each_outcome_of_larger_programs),
        TEST(goes_from_one_objective_to_another),
        TEST(mends_a_basis_that_it_takes_from_another),
        TEST(a_long_step_fills_a_knapsack_at_once),
        TEST(crossover_leaves_next_to_nothing_to_do),
    };
    return RUN_TESTS(tests);
}
