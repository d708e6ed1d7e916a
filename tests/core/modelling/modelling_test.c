/* Models from arrays, updates by index, repairs applied and points checked. */
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void free_model(void *model)
{
    slt_model_free(model);
}

static slt_model *kept(Pool *pool, slt_model *model)
{
    assert_non_null(model);
    pool_defer(pool, free_model, model);
    return model;
}

static const slt_check *checked(Pool *pool, const slt_model *model, const double *x)
{
    slt_check *check = slt_check_point(model, x, NULL, NULL);
    assert_non_null(check);
    pool_defer(pool, free, check);
    return check;
}

#define INTS(...) ((const int[]){__VA_ARGS__})
#define DOUBLES(...) ((const double[]){__VA_ARGS__})

/* The rows of ROWS, by columns, by rows, and as triplets with a repeat. */
static const slt_matrix MATRICES[] = {
    {SLT_BY_COLUMNS, 4, INTS(0, 1, 0, 1), INTS(0, 2, 3, 4), DOUBLES(1, 2, 1, -1)},
    {SLT_BY_ROWS, 4, INTS(0, 2, 4), INTS(1, 0, 0, 2), DOUBLES(1, 1, 2, -1)},
    {SLT_TRIPLETS, 5, INTS(1, 0, 1, 0, 1), INTS(0, 1, 2, 0, 0), DOUBLES(3, 1, -1, 1, -1)},
};
#define ROWS                                                                                       \
    "Subject To\n need: x + y >= 4\n tie: 2 x - z = 1\n"                                           \
    "Bounds\n 0 <= x <= 3\n y <= 9\n z free\nEnd\n"

static slt_arrays linear_arrays(void)
{
    static const double COSTS[] = {1, 3, 0.5};
    static const double SIDES[][2] = {{4, 1}, {1e30, 1}};
    static const double BOUNDS[][3] = {{0, 0, -INFINITY}, {3, 9, INFINITY}};
    static const char *const NAMES[][3] = {{"x", "y", "z"}, {"need", "tie"}};
    return (slt_arrays){.size = sizeof(slt_arrays),
                        .variable_count = 3,
                        .constraint_count = 2,
                        .costs = COSTS,
                        .constant = 7,
                        .matrix = MATRICES[0],
                        .row_lower = SIDES[0],
                        .row_upper = SIDES[1],
                        .lower = BOUNDS[0],
                        .upper = BOUNDS[1],
                        .objective_name = "cost",
                        .variable_names = NAMES[0],
                        .constraint_names = NAMES[1]};
}

static slt_model *linear_model(Pool *pool)
{
    slt_arrays arrays = linear_arrays();
    return kept(pool, slt_model_from_arrays(&arrays, NULL));
}

static const slt_answer *check_same_answer(Pool *pool, const slt_arrays *arrays, const char *lp)
{
    const slt_model *file =
        model_from_file(pool, write_scratch(pool, scratch_folder(pool), "m.lp", lp));
    const slt_model *built = kept(pool, slt_model_from_arrays(arrays, NULL));
    const slt_answer *expected = keep_answer(pool, slt_solve(file, NULL, NULL));
    const slt_answer *answer = keep_answer(pool, slt_solve(built, NULL, NULL));
    assert_int_equal(answer->status, SLT_OPTIMAL);
    assert_int_equal(answer->method, expected->method);
    assert_true(answer->convexity_proved);
    assert_near(answer->objective, expected->objective, 0);
    for (int j = 0; j < arrays->variable_count; j++) {
        assert_near(answer->x[j], expected->x[j], 0);
    }
    for (int i = 0; i < arrays->constraint_count; i++) {
        assert_near(answer->duals[i], expected->duals[i], 0);
    }
    return answer;
}

static void an_lp_in_any_layout_has_the_answer_of_its_file(Pool *pool)
{
    slt_arrays arrays = linear_arrays();
    for (int k = 0; k < LENGTH(MATRICES); k++) {
        arrays.matrix = MATRICES[k];
        const slt_answer *answer =
            check_same_answer(pool, &arrays, "Minimize\n cost: x + 3 y + 0.5 z + 7\n" ROWS);
        assert_int_equal(answer->method, SLT_AUTOMATIC);
        assert_near(answer->objective, 15.5, 1e-9);
    }
    arrays.sense = SLT_MAXIMIZE;
    check_same_answer(pool, &arrays, "Maximize\n cost: x + 3 y + 0.5 z + 7\n" ROWS);
}

static void a_qp_from_either_triangle_has_the_answer_of_its_file(Pool *pool)
{
    slt_arrays arrays = linear_arrays();
    for (slt_layout layout = SLT_BY_COLUMNS; layout <= SLT_BY_ROWS; layout++) {
        const int *indices[] = {INTS(0, 0, 1), INTS(0, 1, 3, 3)};
        arrays.quadratic =
            (slt_matrix){layout, 3, indices[layout], indices[!layout], DOUBLES(4, 1, 2)};
        const slt_answer *answer = check_same_answer(
            pool, &arrays,
            "Minimize\n cost: x + 3 y + 0.5 z + 7 + [ 4 x^2 + 2 x*y + 2 y^2 ] / 2\n" ROWS);
        assert_int_equal(answer->method, SLT_AUTOMATIC);
        assert_near(answer->x[0], 1.25, 1e-6);
    }
}

static void a_row_can_be_quadratic_and_names_are_optional(Pool *pool)
{
    slt_matrix disc = {SLT_TRIPLETS, 2, INTS(0, 1), INTS(0, 1), DOUBLES(2, 2)};
    slt_arrays arrays = {.size = sizeof arrays,
                         .variable_count = 2,
                         .constraint_count = 1,
                         .costs = DOUBLES(3, 4),
                         .row_quadratics = &disc,
                         .row_upper = DOUBLES(25)};
    const slt_answer *answer =
        check_same_answer(pool, &arrays,
                          "Minimize\n 3 x + 4 y\nSubject To\n [ x^2 + y^2 ] <= 25\n"
                          "Bounds\n x free\n y free\nEnd\n");
    assert_near(answer->objective, -25, 1e-4);
    arrays.integer = (const bool[]){false, true};
    const slt_model *model = kept(pool, slt_model_from_arrays(&arrays, NULL));
    assert_string_equal(slt_model_constraint(model, 0)->name, "c[0]");
    assert_string_equal(slt_model_variable(model, 1)->name, "x[1]");
    assert_true(slt_model_variable(model, 1)->integer && !slt_model_variable(model, 0)->integer);
}

static void bad_arrays_are_refused_with_the_place(Pool *pool)
{
    (void)pool;
    const struct {
        slt_matrix matrix, quadratic;
        const char *message;
    } cases[] = {
        {{SLT_BY_ROWS, 1, INTS(0, 1, 2), INTS(0), DOUBLES(1)}, .message = "from 0 to 2"},
        {{SLT_BY_ROWS, 0, INTS(0, 1, 1), INTS(0), DOUBLES(1)}, .message = "its count, 0"},
        {{SLT_BY_ROWS, 1, INTS(0, 5, 1), INTS(0), DOUBLES(1)}, .message = "order at index 1"},
        {{SLT_TRIPLETS, 1, INTS(2), INTS(0), DOUBLES(1)}, .message = "(2, 0), outside its 2 by 3"},
        {{SLT_TRIPLETS, 1, INTS(1), INTS(0), DOUBLES(NAN)}, .message = "of 'tie' must be finite"},
        {{SLT_TRIPLETS, 1, INTS(1), NULL, DOUBLES(1)}, .message = "needs rows, columns"},
        {.quadratic = {SLT_TRIPLETS, 2, INTS(0, 1), INTS(1, 0), DOUBLES(1, 1)}, "one triangle"},
    };
    slt_error error;
    for (int k = 0; k < LENGTH(cases); k++) {
        slt_arrays arrays = linear_arrays();
        arrays.matrix = cases[k].matrix;
        arrays.quadratic = cases[k].quadratic;
        assert_null(slt_model_from_arrays(&arrays, &error));
        assert_contains(error.message, cases[k].message);
    }
    slt_arrays arrays = linear_arrays();
    arrays.lower = DOUBLES(0, NAN, 0);
    assert_null(slt_model_from_arrays(&arrays, &error));
    assert_contains(error.message, "lower limit of 'y'");
}

static const char *listing_of(Pool *pool, const slt_model *model)
{
    slt_listing *listing = slt_model_listing(model, NULL);
    assert_non_null(listing);
    const char *text = pool_string(pool, listing->text);
    slt_listing_free(listing);
    return text;
}

static void updates_do_what_statements_do(Pool *pool)
{
    static const slt_update UPDATES[] = {
        {SLT_DROP, SLT_CONSTRAINT, 0, 0},      {SLT_SET_UPPER, SLT_CONSTRAINT, 0, 8},
        {SLT_RESTORE, SLT_CONSTRAINT, 0, 0},   {SLT_MAKE_HARD, SLT_CONSTRAINT, 0, 0},
        {SLT_MAKE_SOFT, SLT_CONSTRAINT, 1, 0}, {SLT_SET_WEIGHT, SLT_CONSTRAINT, 1, 5},
        {SLT_SET_LOWER, SLT_BOUND, 1, -1e20},  {SLT_MAKE_SOFT, SLT_BOUND, 0, 0},
        {SLT_SET_WEIGHT, SLT_BOUND, 0, 2},     {SLT_DROP, SLT_CONSTRAINT, 1, 0},
    };
    const char *statements = "move need <= 8; hard need; soft tie; weight tie 5; drop tie;"
                             "bound y >= -Infinity; soft bounds x; weight bounds x 2";
    const slt_model *built = linear_model(pool);
    const char *before = listing_of(pool, built);
    const slt_model *models[] = {built, model_from_text(pool, before)};
    for (int k = 0; k < LENGTH(models); k++) {
        assert_string_equal(
            listing_of(pool,
                       kept(pool, slt_model_update(models[k], UPDATES, LENGTH(UPDATES), NULL))),
            listing_of(pool, kept(pool, slt_model_edit(models[k], statements, NULL, NULL, NULL))));
        assert_string_equal(listing_of(pool, models[k]), before);
    }
}

static void bad_updates_are_refused(Pool *pool)
{
    static const struct {
        slt_update update;
        const char *message;
    } CASES[] = {
        {{SLT_DROP, SLT_CONSTRAINT, 1, 0}, "no constraint 1"},
        {{SLT_DROP, SLT_BOUND, 0, 0}, "'x' is a variable"},
        {{SLT_SET_WEIGHT, SLT_BOUND, 0, 0}, "positive"},
        {{SLT_SET_UPPER, SLT_BOUND, 0, NAN}, "upper limit of 'x'"},
        {{SLT_MAKE_HARD, SLT_CONSTRAINT, 0, 0}, "'c' is not linear"},
    };
    const slt_model *model = model_from_text(pool, "var x; c: x^2 <= 1;");
    for (int k = 0; k < LENGTH(CASES); k++) {
        slt_error error;
        assert_null(slt_model_update(model, &CASES[k].update, 1, &error));
        assert_contains(error.message, CASES[k].message);
    }
}

static void a_repair_makes_its_point_feasible(Pool *pool)
{
    slt_update slip = {SLT_SET_LOWER, SLT_CONSTRAINT, 0, 40};
    const slt_model *model = kept(pool, slt_model_update(linear_model(pool), &slip, 1, NULL));
    const slt_repair *repair = keep_answer(pool, slt_find_repair(model, NULL, NULL))->repair;
    assert_non_null(repair);
    const slt_model *repaired = kept(pool, slt_apply_repair(model, repair, NULL));
    assert_near(slt_model_constraint(repaired, 0)->lower, 12, 1e-9);
    assert_false(checked(pool, model, repair->x)->feasible);
    assert_true(checked(pool, repaired, repair->x)->feasible);
}

static void a_check_gives_activities_and_slacks(Pool *pool)
{
    const slt_check *check = checked(pool, linear_model(pool), DOUBLES(3.5, 2, 4));
    assert_false(check->feasible);
    assert_near(check->objective, 18.5, 0);
    assert_near(check->max_violation, 2, 0);
    assert_memory_equal(check->activities, DOUBLES(5.5, 3), 2 * sizeof(double));
    assert_memory_equal(check->slacks, DOUBLES(1.5, -2), 2 * sizeof(double));
    assert_memory_equal(check->bound_slacks, DOUBLES(-0.5, 2, INFINITY), 3 * sizeof(double));

    check = checked(pool, model_from_text(pool, "var x; c: log(x) >= 0;"), DOUBLES(-1));
    assert_true(!check->feasible && isnan(check->activities[0]) && check->slacks[0] == -INFINITY);

    const slt_model *switched = model_from_text(pool, "var x; var on binary; c: x <= 1e9 * on;");
    assert_true(checked(pool, switched, DOUBLES(5, 1))->integer_feasible);
    check = checked(pool, switched, DOUBLES(5, 1e-8));
    assert_true(check->feasible && !check->integer_feasible);
}

static void an_error_can_lose_its_place(Pool *pool)
{
    slt_error error;
    assert_null(slt_model_edit(linear_model(pool), "\n drop nede", NULL, NULL, &error));
    assert_int_equal(error.line, 2);
    slt_error_drop_place(&error);
    assert_int_equal(error.line, 0);
    assert_string_equal(error.message, "no constraint matches 'nede'; did you mean 'need'?");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(an_lp_in_any_layout_has_the_answer_of_its_file),
        TEST(a_qp_from_either_triangle_has_the_answer_of_its_file),
        TEST(a_row_can_be_quadratic_and_names_are_optional),
        TEST(bad_arrays_are_refused_with_the_place),
        TEST(updates_do_what_statements_do),
        TEST(bad_updates_are_refused),
        TEST(a_repair_makes_its_point_feasible),
        TEST(a_check_gives_activities_and_slacks),
        TEST(an_error_can_lose_its_place),
    };
    return RUN_TESTS(tests);
}
