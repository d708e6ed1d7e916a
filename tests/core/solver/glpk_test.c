#include "core/solver/planted.h"
#include "solver/glpk/integer.h"
#include "solver/glpk/session.h"
#include "solver/glpk/simplex.h"
#include "support/fixture.h"

#include <glpk.h>
#include <math.h>
#include <pthread.h>

static const SimplexOptions PRIMAL = {.dual = false}, DUAL = {.dual = true};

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

static void both_methods_prove_each_outcome(Pool *pool)
{
    for (int seed = 0; seed < 900; seed++) {
        Pool *scratch = pool_new(pool);
        Recipe recipe = {seed, OUTCOME_OPTIMAL + seed % 3, 1 + seed % 23, seed % 19, 0, seed % 4};
        Planted planted = plant_program(scratch, recipe);
        Simplex *simplex = simplex_new(scratch, &planted.program);
        assert_solved(scratch, &planted, simplex_solve(simplex, seed % 2 ? DUAL : PRIMAL, NULL),
                      seed);
        pool_free(scratch);
    }
}

static void follows_every_kind_of_change(Pool *pool)
{
    Program program = corner(pool);
    Simplex *simplex = simplex_new(pool, &program);
    assert_near(simplex_solve(simplex, PRIMAL, NULL).objective, -3.5, 1e-12);
    assert_int_equal(simplex_solve(simplex, DUAL, NULL).iterations, 0);
    simplex_set_row_sides(simplex, 0, 2, 2);
    assert_near(simplex_solve(simplex, DUAL, NULL).objective, -2, 1e-12);
    simplex_set_row_sides(simplex, 0, 2, INFINITY);
    assert_int_equal(simplex_solve(simplex, DUAL, NULL).outcome, OUTCOME_UNBOUNDED);
    simplex_set_cost(simplex, 1, 1);
    assert_near(simplex_solve(simplex, PRIMAL, NULL).objective, -3, 1e-12);
    simplex_set_bounds(simplex, 1, 1, 0);
    assert_int_equal(simplex_solve(simplex, PRIMAL, NULL).outcome, OUTCOME_INFEASIBLE);
    simplex_set_bounds(simplex, 1, 1, 2);
    assert_near(simplex_solve(simplex, PRIMAL, NULL).objective, -2, 1e-12);
}

static void solves_programs_with_no_columns(Pool *pool)
{
    Program program = {.pool = pool};
    Simplex *simplex = simplex_new(pool, &program);
    assert_int_equal(simplex_solve(simplex, PRIMAL, NULL).outcome, OUTCOME_OPTIMAL);
    program_add_row(&program, 1, 2, NULL, 0);
    Solution solution = simplex_solve(simplex_new(pool, &program), DUAL, NULL);
    assert_int_equal(solution.outcome, OUTCOME_INFEASIBLE);
    assert_true(solution.row_duals[0] > 0);
}

static bool solves(const Program *program, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    simplex_solve(simplex_new(guard.scratch, program), PRIMAL, NULL);
    guard_leave(&guard);
    return true;
}

static void refuses_what_glpk_would_misread(Pool *pool)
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

static void add_no_rows(void *unused)
{
    (void)unused;
    glp_add_rows(glp_create_prob(), 0);
}

static void take_too_much_memory(void *unused)
{
    (void)unused;
    glp_mem_limit(1);
    glp_add_rows(glp_create_prob(), 100000);
}

static bool survives(void (*work)(void *), slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    glpk_session(work, NULL, NULL, NULL);
    guard_leave(&guard);
    return true;
}

static void an_abort_is_an_error_that_a_simplex_outlives(Pool *pool)
{
    Program program = corner(pool);
    Simplex *simplex = simplex_new(pool, &program);
    simplex_solve(simplex, PRIMAL, NULL);
    slt_error error;
    assert_false(survives(add_no_rows, &error));
    assert_int_equal(error.code, SLT_ERROR_SOLVER);
    assert_contains(error.message, "invalid number of rows");
    assert_near(simplex_solve(simplex, PRIMAL, NULL).objective, -3.5, 1e-12);
    assert_false(survives(take_too_much_memory, &error));
    assert_int_equal(error.code, SLT_ERROR_MEMORY);
}

static void leaves_the_hosts_own_objects_alone(Pool *pool)
{
    Program program = corner(pool);
    assert_true(solves(&program, NULL));
    assert_int_equal(glp_init_env(), 0); /* so none was left behind */
    glp_prob *own = glp_create_prob();
    glp_add_rows(own, 3);
    glp_term_out(GLP_OFF);
    int before, after;
    glp_mem_usage(&before, NULL, NULL, NULL);
    assert_true(solves(&program, NULL));
    glp_mem_usage(&after, NULL, NULL, NULL);
    assert_int_equal(after, before);
    assert_int_equal(glp_get_num_rows(own), 3);
    assert_int_equal(glp_term_out(GLP_ON), GLP_OFF);
    glp_free_env();
}

static void *solve_often(void *program)
{
    bool sound = true;
    for (int k = 0; k < 200; k++) {
        sound &= solves(program, NULL) && !survives(add_no_rows, NULL);
    }
    return sound ? program : NULL;
}

static void threads_do_not_disturb_each_other(Pool *pool)
{
    Program program = corner(pool);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, solve_often, &program), 0);
    void *here = solve_often(&program), *there = NULL;
    pthread_join(thread, &there);
    assert_true(here && there);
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
    assert_int_equal(simplex_solve(simplex, PRIMAL, &watch).outcome, OUTCOME_UNKNOWN);
    assert_int_equal(calls, 2);
    Solution limited = simplex_solve(simplex, (SimplexOptions){.iteration_limit = 5}, NULL);
    assert_int_equal(limited.outcome, OUTCOME_UNKNOWN);
    assert_int_equal(limited.iterations, 5);
}

static void branches_to_whole_numbers(Pool *pool)
{
    Program program = corner(pool);
    program.columns.items[0].upper = 3.5;
    Solution solution = integer_solve(pool, &program, 0, NULL);
    assert_int_equal(solution.outcome, OUTCOME_OPTIMAL);
    assert_near(solution.objective, -3, 0);
    program_add_row(&program, 1, 1, &(Term){1, 2}, 1);
    solution = integer_solve(pool, &program, 0, NULL);
    assert_int_equal(solution.outcome, OUTCOME_INFEASIBLE);
    assert_null(solution.x);
    assert_int_equal(integer_solve(pool, &(Program){.pool = pool}, 0, NULL).outcome,
                     OUTCOME_OPTIMAL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(both_methods_prove_each_outcome),
        TEST(follows_every_kind_of_change),
        TEST(solves_programs_with_no_columns),
        TEST(refuses_what_glpk_would_misread),
        TEST(an_abort_is_an_error_that_a_simplex_outlives),
        TEST(leaves_the_hosts_own_objects_alone),
        TEST(threads_do_not_disturb_each_other),
        TEST(stops_in_the_middle_of_a_solve),
        TEST(branches_to_whole_numbers),
    };
    return RUN_TESTS(tests);
}
