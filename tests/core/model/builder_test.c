/* The calls of <slater/model.h>. */
#include "support/fixture.h"

#include <math.h>

static bool root(const double *x, double *value, double *subgradient, void *context)
{
    ++*(int *)context;
    *value = -sqrt(x[1]);
    subgradient[1] = 0.5 / *value;
    return x[1] > 0;
}

static void release(void *model)
{
    slt_model_free(model);
}

static slt_model *two_variables(Pool *pool)
{
    slt_model *model = slt_model_new("built", NULL);
    assert_non_null(model);
    pool_defer(pool, release, model);
    assert_true(slt_model_add_variable(model, "a", 0, INFINITY, 2, NULL));
    assert_true(slt_model_add_variable(model, "b", -INFINITY, 9, 0, NULL));
    return model;
}

static void a_built_model_reads_back(Pool *pool)
{
    slt_model *model = two_variables(pool);
    int calls = 0;
    const slt_term terms[] = {{1, 2}, {0, 1}, {1, 3}};
    assert_true(slt_model_add_linear(model, "row", 1, 4, terms, LENGTH(terms), NULL));
    assert_true(slt_model_add_oracle(model, "box", root, &calls, 0, NULL));
    assert_true(slt_model_set_objective(model, NULL, SLT_MINIMIZE, root, &calls, NULL));
    assert_int_equal(slt_model_about(model)->constraint_count, 2);
    assert_near(slt_model_variable(model, slt_model_find_variable(model, "a"))->start, 2, 0);
    assert_false(slt_model_constraint(model, slt_model_find_constraint(model, "box"))->linear);
    int count;
    assert_near(slt_model_terms(model, 0, &count)[1].coefficient, 5, 0);
    assert_int_equal(count, 2);
    assert_int_equal(slt_model_curvature(model, 0), SLT_AFFINE);
    assert_int_equal(slt_model_curvature(model, 1), SLT_UNPROVED);
    assert_int_equal(calls, 0);

    slt_evaluator *evaluator = slt_evaluator_new(model, NULL);
    assert_near(slt_evaluate(evaluator, 0, (double[]){1, 4}), 21, 0);
    assert_near(slt_evaluate(evaluator, SLT_OBJECTIVE, (double[]){1, 4}), -2, 0);
    assert_true(isnan(slt_evaluate(evaluator, 1, (double[]){1, 0})));
    assert_true(isnan(slt_evaluate(evaluator, 2, (double[]){1, 4})));
    assert_int_equal(calls, 2);
    slt_evaluator_free(evaluator);
}

static void indices_out_of_range_give_nothing(Pool *pool)
{
    slt_model *model = two_variables(pool);
    int count = 1;
    assert_null(slt_model_variable(model, 2));
    assert_null(slt_model_constraint(model, SLT_OBJECTIVE));
    assert_null(slt_model_terms(model, 0, &count));
    assert_int_equal(count, 0);
    assert_int_equal(slt_model_find_variable(model, "c"), -1);
}

#define assert_refused(call, words) (assert_false(call), assert_contains(error.message, words))

static void bad_arguments_are_named_and_change_nothing(Pool *pool)
{
    slt_model *model = two_variables(pool);
    slt_error error;
    assert_refused(slt_model_add_variable(NULL, "c", 0, 1, 0, &error), "model is NULL");
    assert_refused(slt_model_add_variable(model, "", 0, 1, 0, &error), "needs a name");
    assert_refused(slt_model_add_variable(model, "a", 0, 1, 0, &error), "'a' is used twice");
    assert_refused(slt_model_add_variable(model, "c", NAN, 1, 0, &error), "lower limit of 'c'");
    assert_refused(slt_model_add_variable(model, "c", 0, 1, INFINITY, &error), "start of 'c'");
    assert_refused(slt_model_add_linear(model, "r", 0, -INFINITY, NULL, 0, &error), "upper limit");
    assert_refused(slt_model_add_linear(model, "r", 0, 1, NULL, 1, &error), "array of terms");
    assert_refused(slt_model_add_linear(model, "r", 0, 1, &(slt_term){2, 0}, 1, &error),
                   "variable 2");
    assert_refused(slt_model_add_linear(model, "r", 0, 1, &(slt_term){1, NAN}, 1, &error),
                   "coefficient of 'b'");
    assert_refused(slt_model_add_oracle(model, "r", NULL, NULL, 0, &error), "oracle of 'r'");
    assert_refused(slt_model_set_objective(model, "f", (slt_sense)7, root, NULL, &error), "sense");
    slt_evaluator *evaluator = slt_evaluator_new(model, NULL);
    assert_refused(slt_model_add_variable(model, "c", 0, 1, 0, &error), "cannot change");
    slt_evaluator_free(evaluator);
    assert_int_equal(error.code, SLT_ERROR_ARGUMENT);
    assert_int_equal(slt_model_about(model)->variable_count, 2);
    assert_int_equal(slt_model_about(model)->constraint_count, 0);
}

static void an_evaluator_keeps_its_model(Pool *pool)
{
    Pool *owner = pool_new(pool);
    slt_evaluator *evaluator =
        slt_evaluator_new(model_from_text(owner, "var x; c: x^2 <= 1;"), NULL);
    pool_free(owner);
    assert_near(slt_evaluate(evaluator, 0, (double[]){3}), 9, 0);
    slt_evaluator_free(evaluator);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_built_model_reads_back),
        TEST(indices_out_of_range_give_nothing),
        TEST(bad_arguments_are_named_and_change_nothing),
        TEST(an_evaluator_keeps_its_model),
    };
    return RUN_TESTS(tests);
}
