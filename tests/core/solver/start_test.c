/* Starting bases: from the blocks of a staircase, and from an earlier solve. */
#include "core/diagnose/conflict/dispatch.h"
#include "core/solver/planted.h"
#include "solver/check.h"
#include "solver/simplex/simplex.h"
#include "solver/solve.h"
#include "support/fixture.h"

#include <math.h>

static const double TOLERANCE = 1e-7;

static Program dispatch_program(Pool *pool, Dispatch dispatch)
{
    const Model *model = dispatch_model(pool, dispatch);
    Program program = program_of_model(pool, model);
    for (int k = 0; k < model->objective.term_count; k++) {
        Term term = model->objective.terms[k];
        program.columns.items[term.variable].cost = term.coefficient;
    }
    return program;
}

static Solution finish(Pool *pool, Simplex *simplex, const Program *program)
{
    Solution solution = simplex_solve(simplex, (SimplexOptions){.refined = true}, NULL);
    assert_true(solution_error(pool, program, &solution, TOLERANCE) <= 1);
    return solution;
}

static void blocks_leave_few_pivots(Pool *pool)
{
    Program program = dispatch_program(pool, (Dispatch){.hours = 900, .zones = 2});
    Solution cold = finish(pool, simplex_new(pool, &program), &program);
    Simplex *simplex = simplex_new(pool, &program);
    assert_true(simplex_start_from_blocks(simplex, INFINITY, NULL).work > 0);
    Solution joined = finish(pool, simplex, &program);
    assert_int_equal(joined.outcome, OUTCOME_OPTIMAL);
    assert_near(joined.objective, cold.objective, 1e-9 * cold.objective);
    assert_in_range(joined.iterations, 0, cold.iterations / 4);
}

static void blocks_that_fail_do_no_harm(Pool *pool)
{
    Program program = dispatch_program(pool, (Dispatch){.hours = 900, .zones = 2, .shortages = 1});
    for (int cut_short = 0; cut_short < 2; cut_short++) {
        Simplex *simplex = simplex_new(pool, &program);
        Effort effort = simplex_start_from_blocks(simplex, cut_short ? 1e6 : INFINITY, NULL);
        assert_true(effort.iterations > 0);
        assert_int_equal(effort.work == 0, cut_short);
        assert_int_equal(finish(pool, simplex, &program).outcome, OUTCOME_INFEASIBLE);
    }
}

static void a_compact_program_has_no_blocks(Pool *pool)
{
    Planted planted = plant_program(pool, (Recipe){3, OUTCOME_OPTIMAL, 6000, 9000, 0, 0});
    Simplex *simplex = simplex_new(pool, &planted.program);
    assert_int_equal(simplex_start_from_blocks(simplex, INFINITY, NULL).iterations, 0);
}

static void an_optimum_gives_the_basis_for_a_near_program(Pool *pool)
{
    Watch watch = watch_start(INFINITY, NULL, NULL);
    Program program = dispatch_program(pool, (Dispatch){.hours = 100, .zones = 2});
    Solution first = program_solve(pool, &program, TOLERANCE, &watch);
    BasisStatus *basis = basis_of_optimum(pool, &program, first, INFINITY, &watch);
    program.rows.items[0].lower = program.rows.items[0].upper += 30;
    Solution cold = program_solve(pool, &program, TOLERANCE, &watch);
    Solution warm = program_solve_from(pool, &program, basis, INFINITY, TOLERANCE, &watch);
    assert_int_equal(warm.outcome, OUTCOME_OPTIMAL);
    assert_true(cold.objective > first.objective + 1);
    assert_near(warm.objective, cold.objective, 1e-9 * cold.objective);
    assert_in_range(warm.iterations, 0, cold.iterations / 10);
    assert_int_equal(
        program_solve_from(pool, &program, basis, INFINITY, TOLERANCE, &watch).iterations, 0);
}

static void any_statuses_are_a_sound_start(Pool *pool)
{
    int answered = 0;
    for (int seed = 0; seed < 300; seed++) {
        Pool *scratch = pool_new(pool);
        Watch watch = watch_start(INFINITY, NULL, NULL);
        Recipe recipe = {seed, OUTCOME_OPTIMAL + seed % 3, 2 + seed % 23, 1 + seed % 19, 0, 1};
        Planted planted = plant_program(scratch, recipe);
        int size = planted.program.columns.count + planted.program.rows.count;
        BasisStatus *basis = NEW(scratch, BasisStatus, size);
        for (int k = 0; k < size; k++) {
            basis[k] = (BasisStatus)(k * (seed % 7) / 3 % 4);
        }
        Solution solution =
            program_solve_from(scratch, &planted.program, basis, INFINITY, TOLERANCE, &watch);
        if (solution.outcome != OUTCOME_UNKNOWN) {
            assert_solved(scratch, &planted, solution, seed);
            answered++;
        }
        pool_free(scratch);
    }
    assert_in_range(answered, 270, 300);
}

static void a_warm_solve_keeps_to_its_work(Pool *pool)
{
    Watch watch = watch_start(INFINITY, NULL, NULL);
    Program program = dispatch_program(pool, (Dispatch){.hours = 100, .zones = 2});
    BasisStatus *basis = NEW(pool, BasisStatus, program.columns.count + program.rows.count);
    assert_int_equal(program_solve_from(pool, &program, basis, 1e5, TOLERANCE, &watch).outcome,
                     OUTCOME_UNKNOWN);
    assert_near(watch.work, 1e5, 0);
    assert_false(watch_stopped(&watch, "testing"));
}

static void any_optimum_is_still_an_optimum(Pool *pool)
{
    Planted planted = plant_program(pool, (Recipe){5, OUTCOME_OPTIMAL, 3000, 4000, 0, 1});
    planted.program.any_optimum = true;
    assert_solved(pool, &planted, program_solve(pool, &planted.program, TOLERANCE, NULL), 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(blocks_leave_few_pivots),         TEST(blocks_that_fail_do_no_harm),
        TEST(a_compact_program_has_no_blocks), TEST(an_optimum_gives_the_basis_for_a_near_program),
        TEST(any_statuses_are_a_sound_start),  TEST(a_warm_solve_keeps_to_its_work),
        TEST(any_optimum_is_still_an_optimum),
    };
    return RUN_TESTS(tests);
}
