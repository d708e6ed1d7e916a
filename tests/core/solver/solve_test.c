#include "core/solver/planted.h"
#include "linalg/ordering.h"
#include "solver/check.h"
#include "solver/interior/interior.h"
#include "solver/presolve/common_sums.h"
#include "solver/presolve/presolve.h"
#include "solver/solve.h"
#include "solver/standard_form.h"
#include "support/fixture.h"

#include <math.h>

static const double TOLERANCE = 1e-7;

static Solution by_interior(Pool *pool, const Program *program, int attempt, Watch *watch)
{
    return interior_solve(pool, program,
                          (InteriorOptions){TOLERANCE, attempt, .most_work = INFINITY}, watch);
}

static int add_row(Program *program, double lower, double upper, const Term *terms, int count)
{
    return program_add_row(program, lower, upper, COPY(program->pool, Term, terms, count), count);
}

static void every_outcome_comes_with_its_evidence(Pool *pool)
{
    for (int seed = 0; seed < 1500; seed++) {
        Pool *scratch = pool_new(pool);
        Recipe recipe = {seed,    OUTCOME_OPTIMAL + seed % 3, 1 + seed % 23, seed % 19, seed % 7,
                         seed % 5};
        Planted planted = plant_program(scratch, recipe);
        assert_solved(scratch, &planted, program_solve(scratch, &planted.program, TOLERANCE, NULL),
                      seed);
        pool_free(scratch);
    }
}

/* The later attempts start far out, and a few of them never come back. */
static void each_interior_attempt_finds_optima_alone(Pool *pool)
{
    int given_up = 0;
    for (int seed = 0; seed < 600; seed++) {
        Pool *scratch = pool_new(pool);
        Recipe recipe = {seed,      OUTCOME_OPTIMAL,        1 + seed % 37,
                         seed % 31, seed % 2 * (seed % 29), seed % 5};
        Planted planted = plant_program(scratch, recipe);
        int attempt = seed % INTERIOR_ATTEMPTS;
        Solution solution = by_interior(scratch, &planted.program, attempt, NULL);
        if (attempt > 0 && solution.outcome == OUTCOME_UNKNOWN) {
            given_up++;
        } else {
            assert_solved(scratch, &planted, solution, seed);
        }
        pool_free(scratch);
    }
    assert_in_range(given_up, 0, 10);
}

/* Random rows fill the factors, so that these go by panels. */
static void solves_programs_with_costly_factors(Pool *pool)
{
    Planted planted = plant_program(pool, (Recipe){7, OUTCOME_OPTIMAL, 2000, 1800, 1400, 2});
    const Program *reduced =
        reduced_program(presolve(pool, &planted.program, PRESOLVE_BASIC, NULL));
    assert_true(choose_ordering(pool, standard_form_new(pool, reduced, true, NULL)->matrix, NULL)
                    .multiplications > 3e7);
    assert_solved(pool, &planted, by_interior(pool, &planted.program, 0, NULL), 7);
}

/* The nearest convex sequence to a concave one is its least-squares line. The normal equations of
 * second differences have a condition of about count⁴, which is too much for doubles. */
static void solves_an_ill_conditioned_program(Pool *pool)
{
    enum { COUNT = 3001 };
    Program program = {.pool = pool};
    double mean = 0;
    for (int j = 0; j < COUNT; j++) {
        double wanted = sin(M_PI * j / (COUNT - 1));
        mean += wanted / COUNT;
        program_add_column(&program, -INFINITY, INFINITY, -2 * wanted);
        PUSH(pool, program.products, (Product){j, j, 1});
        if (j >= 2) {
            add_row(&program, 0, INFINITY, (Term[]){{j - 2, 1}, {j - 1, -2}, {j, 1}}, 3);
        }
    }
    Solution solution = program_solve(pool, &program, TOLERANCE, NULL);
    assert_int_equal(solution.outcome, OUTCOME_OPTIMAL);
    assert_near(solution.objective, -COUNT * mean * mean, 1e-3);
}

/* minimise t  subject to  |x_j + x_j+1 + x_j+2 − 3| <= t  and  Σx <= count / 2. Repeated sums, a
 * dense row and a dense column; the count is a multiple of 3, so t = 1.5. */
static Program elastic_chain(Pool *pool, int count)
{
    Program program = {.pool = pool};
    Term *all = NEW(pool, Term, count);
    for (int j = 0; j < count; j++) {
        all[j] = (Term){program_add_column(&program, 0, INFINITY, 0), 1};
    }
    int t = program_add_column(&program, 0, INFINITY, 1);
    for (int j = 0; j + 2 < count; j++) {
        add_row(&program, 3, INFINITY, (Term[]){{j, 1}, {j + 1, 1}, {j + 2, 1}, {t, 1}}, 4);
        add_row(&program, -INFINITY, 6, (Term[]){{j, 2}, {j + 1, 2}, {j + 2, 2}, {t, -2}}, 4);
    }
    program_add_row(&program, -INFINITY, count / 2.0, all, count);
    return program;
}

static void large_programs_with_dense_lines_stay_sparse(Pool *pool)
{
    enum { COUNT = 6000 };
    Program program = elastic_chain(pool, COUNT);
    Program shared = share_common_sums(pool, &program, NULL);
    assert_true(shared.columns.count >= 2 * COUNT - 2);
    assert_true(
        choose_ordering(pool, standard_form_new(pool, &shared, true, NULL)->matrix, NULL).entries <
        40 * COUNT);
    Solution solution = program_solve(pool, &program, TOLERANCE, NULL);
    assert_int_equal(solution.outcome, OUTCOME_OPTIMAL);
    assert_near(solution.objective, 1.5, 1e-8);
    assert_true(by_interior(pool, &program, 0, NULL).iterations < 100);
}

static void large_programs_without_an_optimum_get_rays(Pool *pool)
{
    enum { COUNT = 6000 };
    Planted planted = {elastic_chain(pool, COUNT), OUTCOME_INFEASIBLE, NAN};
    Column *t = &planted.program.columns.items[COUNT];
    t->upper = 1;
    assert_solved(pool, &planted, program_solve(pool, &planted.program, TOLERANCE, NULL), 0);
    *t = (Column){0, INFINITY, -1};
    planted.outcome = OUTCOME_UNBOUNDED;
    assert_solved(pool, &planted, program_solve(pool, &planted.program, TOLERANCE, NULL), 0);
}

static void presolve_returns_duals_to_their_rows(Pool *pool)
{
    Program program = {.pool = pool};
    program_add_column(&program, 2, 2, 0);
    program_add_column(&program, 0, INFINITY, 3);
    program_add_column(&program, 0, INFINITY, 1);
    add_row(&program, 4, INFINITY, (Term[]){{0, 1}, {1, 2}}, 2);
    add_row(&program, -INFINITY, 9, (Term[]){{1, 1}, {2, 1}}, 2);
    add_row(&program, -INFINITY, -10, (Term[]){{1, -2}, {2, -2}}, 2);
    const Program *reduced = reduced_program(presolve(pool, &program, PRESOLVE_BASIC, NULL));
    assert_int_equal(reduced->columns.count, 2);
    assert_int_equal(reduced->rows.count, 1);
    Solution solution = by_interior(pool, &program, 0, NULL);
    assert_near(solution.objective, 7, 1e-12);
    assert_near(solution.row_duals[0], 1, 1e-12);
    assert_near(solution.row_duals[1], 0, 0);
    assert_near(solution.row_duals[2], -0.5, 1e-12);
}

/* minimise x  subject to  x >= 1 as a row */
static void the_check_refuses_false_claims(Pool *pool)
{
    Program program = {.pool = pool};
    program_add_column(&program, -INFINITY, INFINITY, 1);
    add_row(&program, 1, INFINITY, &(Term){0, 1}, 1);
    static const struct {
        double x, dual, ray;
        Outcome outcome;
        bool holds;
    } CLAIMS[] = {
        {1, 1, 0, OUTCOME_OPTIMAL, true},      {0.99999, 1, 0, OUTCOME_OPTIMAL, false},
        {1.001, 1, 0, OUTCOME_OPTIMAL, false}, {1, 0.999, 0, OUTCOME_OPTIMAL, false},
        {NAN, 1, 0, OUTCOME_OPTIMAL, false},   {1, NAN, 0, OUTCOME_OPTIMAL, false},
        {0, 1, 0, OUTCOME_INFEASIBLE, false},  {1, 0, -1, OUTCOME_UNBOUNDED, false},
        {1, 0, 1, OUTCOME_UNBOUNDED, false},
    };
    for (int k = 0; k < LENGTH(CLAIMS); k++) {
        Solution claim = {CLAIMS[k].outcome, .x = &(double){CLAIMS[k].x},
                          .row_duals = &(double){CLAIMS[k].dual}, .column_duals = &(double){0},
                          .ray = &(double){CLAIMS[k].ray}};
        assert_int_equal(solution_error(pool, &program, &claim, TOLERANCE) <= 1, CLAIMS[k].holds);
    }
}

static void a_stopped_solve_claims_nothing(Pool *pool)
{
    for (int squares = 0; squares <= 20; squares += 20) {
        Planted planted = plant_program(pool, (Recipe){3, OUTCOME_OPTIMAL, 40, 30, squares, 0});
        Watch watch = watch_start(0, NULL, NULL);
        assert_int_equal(program_solve(pool, &planted.program, TOLERANCE, &watch).outcome,
                         OUTCOME_UNKNOWN);
    }
}

typedef struct Countdown {
    Watch watch;
    int looks;
} Countdown;

static bool count_down(const slt_progress *progress, void *context)
{
    (void)progress;
    Countdown *countdown = context;
    countdown->watch.last_report = -INFINITY; /* so that every look is reported */
    return countdown->looks-- > 0;
}

static void the_interior_method_can_stop_at_any_look(Pool *pool)
{
    enum { LOOKS_IN_SET_UP = 6 };
    Planted planted = plant_program(pool, (Recipe){3, OUTCOME_OPTIMAL, 40, 30, 20, 0});
    Countdown countdown = {.watch.stopped = true};
    for (int looks = 0; countdown.watch.stopped; looks++) {
        countdown = (Countdown){watch_start(INFINITY, count_down, &countdown), looks};
        Solution solution = by_interior(pool, &planted.program, 0, &countdown.watch);
        assert_true(looks > LOOKS_IN_SET_UP || solution.iterations == 0);
        if (solution.outcome != OUTCOME_UNKNOWN || !countdown.watch.stopped) {
            assert_solved(pool, &planted, solution, looks);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(every_outcome_comes_with_its_evidence),
        TEST(each_interior_attempt_finds_optima_alone),
        TEST(solves_programs_with_costly_factors),
        TEST(solves_an_ill_conditioned_program),
        TEST(large_programs_with_dense_lines_stay_sparse),
        TEST(large_programs_without_an_optimum_get_rays),
        TEST(presolve_returns_duals_to_their_rows),
        TEST(the_check_refuses_false_claims),
        TEST(a_stopped_solve_claims_nothing),
        TEST(the_interior_method_can_stop_at_any_look),
    };
    return RUN_TESTS(tests);
}
