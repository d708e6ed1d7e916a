/* Presolve, one solver and postsolve, with no other solver to make up for a fault. */
#include "core/solver/planted.h"
#include "solver/check.h"
#include "solver/presolve/presolve.h"
#include "solver/simplex/simplex.h"
#include "solver/solve.h"
#include "support/fixture.h"

#include <math.h>

static void add_row(Program *program, double lower, double upper, const Term *terms, int count)
{
    program_add_row(program, lower, upper, COPY(program->pool, Term, terms, count), count);
}

static Solution solve_reduced(Pool *pool, const Program *program, int *rows_left)
{
    const Reduction *reduction = presolve(pool, program, PRESOLVE_FULL, NULL);
    const Program *reduced = reduced_program(reduction);
    *rows_left = reduced->rows.count;
    Solution solution = postsolve(
        pool, reduction,
        reduced->products.count > 0
            ? program_solve(pool, reduced, 1e-7, NULL)
            : simplex_solve(simplex_new(pool, reduced), (SimplexOptions){.refined = true}, NULL));
    solution_error(pool, program, &solution, 1e-7);
    return solution;
}

static Solution solve_by_presolve_alone(Pool *pool, const Program *program)
{
    int rows_left;
    Solution solution = solve_reduced(pool, program, &rows_left);
    assert_int_equal(rows_left, 0);
    assert_true(solution_error(pool, program, &solution, 1e-7) < 1e-3);
    return solution;
}

static void points_duals_and_rays_come_back(Pool *pool)
{
    long rows = 0, kept = 0;
    for (int seed = 0; seed < 6000; seed++) {
        Pool *scratch = pool_new(pool);
        Outcome outcome = OUTCOME_OPTIMAL + seed % 3;
        int squares = outcome == OUTCOME_OPTIMAL && seed % 5 == 0 ? 2 : 0, rows_left;
        Planted planted = plant_program(
            scratch, (Recipe){seed, outcome, 1 + seed % 41, seed % 29, squares, seed % 4});
        assert_solved(scratch, &planted, solve_reduced(scratch, &planted.program, &rows_left),
                      seed);
        rows += planted.program.rows.count;
        kept += rows_left;
        pool_free(scratch);
    }
    assert_in_range(kept, rows / 20, rows / 2);
}

/* minimise total  subject to  total = 3·cost,  cost = 2x + 5y,  x + y >= 4,  x <= 1 */
static void a_chain_of_definitions_goes(Pool *pool)
{
    Program program = {.pool = pool};
    program_add_column(&program, -INFINITY, INFINITY, 1);
    program_add_column(&program, 0, INFINITY, 0);
    program_add_column(&program, 0, 1, 0);
    program_add_column(&program, 0, INFINITY, 0);
    add_row(&program, 0, 0, (Term[]){{0, 1}, {1, -3}}, 2);
    add_row(&program, 0, 0, (Term[]){{1, 1}, {2, -2}, {3, -5}}, 3);
    add_row(&program, 4, INFINITY, (Term[]){{2, 1}, {3, 1}}, 2);
    Solution solution = solve_by_presolve_alone(pool, &program);
    assert_near(solution.x[0], 51, 1e-12);
    assert_near(solution.row_duals[1], 3, 1e-12);
    assert_near(solution.row_duals[2], 15, 1e-12);
    assert_near(solution.column_duals[2], -9, 1e-12);
}

/* Any dual from -3 down proves the optimum, and -3 is what one more unit gains. */
static void a_forcing_row_gets_its_least_dual(Pool *pool)
{
    Program program = {.pool = pool};
    program_add_column(&program, 0, INFINITY, -2);
    program_add_column(&program, 0, INFINITY, -6);
    add_row(&program, -INFINITY, 0, (Term[]){{0, 1}, {1, 2}}, 2);
    assert_near(solve_by_presolve_alone(pool, &program).row_duals[0], -3, 0);
}

/* A capacity with no cost may be anything from 7 to its bound. */
static void a_free_capacity_is_no_larger_than_its_use(Pool *pool)
{
    static const double BOUNDS[] = {99999, INFINITY};
    for (int k = 0; k < LENGTH(BOUNDS); k++) {
        Program program = {.pool = pool};
        program_add_column(&program, 0, BOUNDS[k], 0);
        program_add_column(&program, 5, 50, 1);
        program_add_column(&program, 7, 50, 1);
        add_row(&program, 0, INFINITY, (Term[]){{0, 1}, {1, -1}}, 2);
        add_row(&program, 0, INFINITY, (Term[]){{0, 1}, {2, -1}}, 2);
        assert_near(solve_by_presolve_alone(pool, &program).x[0], 7, 0);
    }
}

/* x + y <= 1 contradicts x >= 2, which is a row too. */
static void a_contradiction_is_all_that_is_left(Pool *pool)
{
    Planted planted = plant_program(pool, (Recipe){1, OUTCOME_OPTIMAL, 60, 50, 0, 0});
    Program *program = &planted.program;
    int x = program_add_column(program, 0, INFINITY, 1), y = program_add_column(program, 0, 9, 1);
    add_row(program, 2, INFINITY, &(Term){x, 1}, 1);
    add_row(program, -INFINITY, 1, (Term[]){{x, 1}, {y, 1}}, 2);
    planted.outcome = OUTCOME_INFEASIBLE;
    int rows_left;
    assert_solved(pool, &planted, solve_reduced(pool, program, &rows_left), 1);
    assert_int_equal(rows_left, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(points_duals_and_rays_come_back),     TEST(a_chain_of_definitions_goes),
        TEST(a_forcing_row_gets_its_least_dual),   TEST(a_free_capacity_is_no_larger_than_its_use),
        TEST(a_contradiction_is_all_that_is_left),
    };
    return RUN_TESTS(tests);
}
