#include "solver/glpk/integer.h"
#include "solver/glpk/session.h"
#include "support/fixture.h"

#include <glpk.h>
#include <math.h>
#include <pthread.h>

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

static bool solves(const Program *program, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    integer_solve(guard.scratch, program, 0, NULL);
    guard_leave(&guard);
    return true;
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

static void an_abort_is_an_error_after_which_glpk_works(Pool *pool)
{
    Program program = corner(pool);
    slt_error error;
    assert_false(survives(add_no_rows, &error));
    assert_int_equal(error.code, SLT_ERROR_SOLVER);
    assert_contains(error.message, "invalid number of rows");
    assert_near(integer_solve(pool, &program, 0, NULL).objective, -3, 1e-12);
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
        TEST(an_abort_is_an_error_after_which_glpk_works),
        TEST(leaves_the_hosts_own_objects_alone),
        TEST(threads_do_not_disturb_each_other),
        TEST(branches_to_whole_numbers),
    };
    return RUN_TESTS(tests);
}
