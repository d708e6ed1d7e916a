/* The library's own threads change no answer, to the last bit. */
#include "base/text/text.h"
#include "core/diagnose/conflict/dispatch.h"
#include "core/solver/planted.h"
#include "solver/solve.h"
#include "support/fixture.h"

#include <math.h>

static void assert_same_on_threads(Pool *pool, Recipe recipe)
{
    Planted planted = plant_program(pool, recipe);
    Solution solutions[2];
    double works[2];
    for (int k = 0; k < 2; k++) {
        Watch watch = watch_start(INFINITY, NULL, NULL);
        watch.threads = 1 + 2 * k;
        solutions[k] = program_solve(pool, &planted.program, 1e-7, &watch);
        works[k] = watch.work;
    }
    assert_near(works[0], works[1], 1e-9 * works[0]);
    assert_solved(pool, &planted, solutions[1], recipe.seed);
    assert_int_equal(solutions[0].iterations, solutions[1].iterations);
    assert_memory_equal(solutions[0].x, solutions[1].x, recipe.columns * sizeof(double));
    assert_memory_equal(solutions[0].row_duals, solutions[1].row_duals,
                        recipe.rows * sizeof(double));
}

/* Random rows fill the factors, so that their panels are shared out. */
static void a_factorisation_is_the_same(Pool *pool)
{
    assert_same_on_threads(pool, (Recipe){7, OUTCOME_OPTIMAL, 2400, 2200, 1800, 2});
}

/* Too long for the simplex method's first turn. */
static void the_race_of_the_engines_ends_the_same(Pool *pool)
{
    assert_same_on_threads(pool, (Recipe){5, OUTCOME_OPTIMAL, 3000, 4000, 0, 1});
}

/* Its repair is one solve of a staircase, whose blocks are shared out. */
static void a_diagnosis_is_the_same(Pool *pool)
{
    const Model *model = dispatch_model(pool, (Dispatch){.hours = 900, .zones = 2, .shortages = 1});
    slt_settings settings = slt_default_settings();
    const slt_answer *one = keep_answer(pool, slt_diagnose(model, &settings, NULL));
    settings.threads = 3;
    const slt_answer *three = keep_answer(pool, slt_diagnose(model, &settings, NULL));
    assert_int_equal(one->iterations, three->iterations);
    size_t bytes = model->info.variable_count * sizeof(double);
    assert_memory_equal(one->repair->x, three->repair->x, bytes);
    assert_memory_equal(one->x, three->x, bytes);
}

/* Three towns are short by the same route, which gives several conflicts to start from. */
static const slt_model *shortage(Pool *pool, int demand)
{
    return model_from_text(
        pool, pool_format(
                  pool,
                  "var x{1..8, 1..3} >= 0; minimize cost: sum{i in 1..8, j in 1..3} (i + j)*x[i,j];"
                  "s.t. cap{i in 1..8, j in 1..3}: x[i,j] <= i;"
                  "s.t. need{j in 1..3}: sum{i in 1..8} x[i,j] >= %d + j;",
                  demand));
}

static void conflicts_are_the_same(Pool *pool)
{
    const slt_model *model = shortage(pool, 40);
    slt_settings settings = slt_default_settings();
    settings.all_conflicts = true;
    const slt_answer *one = keep_answer(pool, slt_find_conflicts(model, &settings, NULL));
    settings.threads = 3;
    const slt_answer *three = keep_answer(pool, slt_find_conflicts(model, &settings, NULL));
    assert_int_equal(one->conflict_count, 3);
    assert_int_equal(three->conflict_count, 3);
    for (int c = 0; c < 3; c++) {
        assert_int_equal(one->conflicts[c]->member_count, three->conflicts[c]->member_count);
        for (int k = 0; k < one->conflicts[c]->member_count; k++) {
            assert_int_equal(one->conflicts[c]->members[k].index,
                             three->conflicts[c]->members[k].index);
        }
    }
}

static void many_models_are_solved_as_each_alone(Pool *pool)
{
    enum { COUNT = 8 };
    const slt_model *models[COUNT];
    slt_answer *answers[COUNT];
    for (int k = 0; k < COUNT; k++) {
        models[k] = shortage(pool, 30 + k);
    }
    slt_settings settings = slt_default_settings();
    settings.threads = 3;
    assert_true(slt_solve_all(models, COUNT, &settings, answers, NULL));
    for (int k = 0; k < COUNT; k++) {
        keep_answer(pool, answers[k]);
        assert_int_equal(answers[k]->status, k < 4 ? SLT_OPTIMAL : SLT_INFEASIBLE);
        assert_near(answers[k]->objective,
                    keep_answer(pool, slt_solve(models[k], NULL, NULL))->objective, 0);
    }
    slt_error error;
    models[3] = NULL;
    assert_false(slt_solve_all(models, COUNT, &settings, answers, &error));
    assert_contains(error.message, "model 3");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_factorisation_is_the_same),
        TEST(the_race_of_the_engines_ends_the_same),
        TEST(a_diagnosis_is_the_same),
        TEST(conflicts_are_the_same),
        TEST(many_models_are_solved_as_each_alone),
    };
    return RUN_TESTS(tests);
}
