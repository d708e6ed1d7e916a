/* Expressions, tapes and the structure of functions. */
#include "base/limits.h"
#include "base/text/text.h"
#include "model/derivative/tape.h"
#include "model/expression/structure.h"
#include "support/fixture.h"

#include <math.h>

static Model *objective_model(Pool *pool, const char *bounds, const char *formula)
{
    return model_from_text(
        pool, pool_format(pool, "var x %s; var y %s; minimize f: %s;", bounds, bounds, formula));
}

static Tape *tape_of(Pool *pool, const char *formula)
{
    return tape_new(pool, &objective_model(pool, "", formula)->objective, 2);
}

static void makers_fold_constants(Pool *pool)
{
    const Expression *x = expression_variable(pool, 0);
    const Expression *three = expression_constant(pool, 3);
    const Expression *zero = expression_constant(pool, 0);
    assert_near(expression_apply(pool, OP_POWER, (const Expression *[]){three, three}, 2)->number,
                27, 0);
    assert_ptr_equal(expression_apply(pool, OP_IF, (const Expression *[]){zero, three, x}, 3), x);
    const Expression *triple =
        expression_apply(pool, OP_MULTIPLY, (const Expression *[]){three, x}, 2);
    const Expression *share = expression_apply(
        pool, OP_DIVIDE, (const Expression *[]){triple, expression_constant(pool, 10)}, 2);
    assert_near(function_of_expression(pool, share).terms[0].coefficient, 0.3, 0);
    const Expression *broken =
        expression_apply(pool, OP_DIVIDE, (const Expression *[]){x, zero}, 2);
    assert_int_equal(broken->op, OP_CONSTANT);
    assert_true(isnan(broken->number));
}

static bool nests(int levels, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    const Expression *node = expression_variable(guard.scratch, 0);
    for (int i = 0; i < levels; i++) {
        node = expression_apply(guard.scratch, OP_ABS, &node, 1);
    }
    guard_leave(&guard);
    return true;
}

static void nesting_has_a_limit(Pool *pool)
{
    (void)pool;
    slt_error error;
    assert_true(nests(LIMIT_NESTING, &error));
    assert_false(nests(LIMIT_NESTING + 1, &error));
    assert_int_equal(error.code, SLT_ERROR_LIMIT);
    assert_contains(error.message, "levels of nesting");
}

/* Written out, it would have 2^200 terms. */
static void shared_nodes_are_walked_once(Pool *pool)
{
    Model *model = objective_model(pool, ">= 1", "x");
    const Expression *x = expression_variable(pool, 0);
    const Expression *sum = expression_apply(pool, OP_EXP, &x, 1);
    const Expression *product = x;
    for (int i = 0; i < 200; i++) {
        sum = expression_sum(pool, 0, (const Expression *[]){sum, sum}, (double[]){0.5, 0.5}, 2);
        product = expression_apply(pool, OP_MULTIPLY, (const Expression *[]){product, product}, 2);
        product = expression_apply(pool, OP_SQRT, &product, 1);
    }
    const Expression *both[] = {sum, product};
    model->objective = function_of_expression(pool, expression_sum(pool, 0, both, NULL, 2));
    double slope;
    assert_near(tape_gradient(tape_new(pool, &model->objective, 2), (double[]){2, 0}, &slope),
                exp(2) + 2, 1e-12);
    assert_near(slope, exp(2) + 1, 1e-12);
    assert_int_not_equal(slt_model_curvature(model, SLT_OBJECTIVE), SLT_CONCAVE);
    assert_int_equal(function_split(pool, model, &model->objective, 1).part_count, 1);
}

static void kinks_have_subgradients(Pool *pool)
{
    static const char *const FORMULAS[] = {
        "abs(x) + abs(y)",
        "norm(x, y)",
        "sqrt(x^2 + y^2)",
        "sqrt(x*x - x*y + y*y)",
        "(abs(x)^3 + abs(y)^3)^(1/3)",
        "sqrt(x^2 + y^2)^2",
        "x*sqrt(x) + y^2",
        "max(0, sqrt(x) + sqrt(y) - 1)",
    };
    for (int i = 0; i < LENGTH(FORMULAS); i++) {
        double gradient[2];
        assert_near(tape_gradient(tape_of(pool, FORMULAS[i]), (double[]){0, 0}, gradient), 0, 0);
        assert_near(fabs(gradient[0]) + fabs(gradient[1]), 0, 0);
    }
}

static void edges_of_the_domain_have_values_but_no_slopes(Pool *pool)
{
    static const char *const FORMULAS[] = {
        "x*log(x) + y",    "x*log(x/y)", "x*(3 + log(x) - log(y))", "x*log(1/x) + y", "sqrt(x) + y",
        "sqrt(x)*sqrt(y)", "sqrt(x*y)",
    };
    for (int i = 0; i < LENGTH(FORMULAS); i++) {
        Tape *tape = tape_of(pool, FORMULAS[i]);
        double gradient[2];
        assert_near(tape_value(tape, (double[]){0, 0}), 0, 0);
        assert_true(isnan(tape_gradient(tape, (double[]){0, 0}, gradient)));
    }
}

static void undefined_values_are_nan(Pool *pool)
{
    static const char *const FORMULAS[] = {
        "log(x)", "x*(1/x)", "max(1, sqrt(y))", "exp(-1000*y)", "y^0.5", "min(1, 1/x)",
    };
    for (int i = 0; i < LENGTH(FORMULAS); i++) {
        assert_true(isnan(tape_value(tape_of(pool, FORMULAS[i]), (double[]){0, -1})));
    }
    assert_near(tape_value(tape_of(pool, "if y > 0 then log(y) else 7"), (double[]){0, -1}), 7, 0);
}

static void log_sum_exp_does_not_overflow(Pool *pool)
{
    double gradient[2];
    Tape *tape = tape_of(pool, "log(1 + exp(x) + 3*exp(y))");
    assert_near(tape_gradient(tape, (double[]){1000, 1000}, gradient), 1000 + log(4), 1e-12);
    assert_near(gradient[1], 0.75, 1e-12);
}

static void rounding_covers_cancellation(Pool *pool)
{
    Tape *tape = tape_of(pool, "x^2 - 2e8*x + 1e16");
    double x[] = {1e8 + 0.1, 0};
    assert_in_range(tape_rounding(tape, x), 1, 100);
    assert_near(tape_value(tape, x), 0.01, tape_rounding(tape, x));
}

static void quadratics_are_multiplied_out(Pool *pool)
{
    Quadratic quadratic;
    Model *model = objective_model(pool, "", "(x - 2*y + 1)^2 + 3*x*y - y");
    assert_true(function_as_quadratic(pool, &model->objective, &quadratic));
    assert_near(quadratic.constant, 1, 0);
    assert_near(quadratic.terms.items[1].coefficient, -5, 0);
    assert_int_equal(quadratic.products.count, 3);
    const double expected[] = {1, -1, 4};
    for (int k = 0; k < 3; k++) {
        assert_near(quadratic.products.items[k].coefficient, expected[k], 0);
    }
    assert_false(
        function_as_quadratic(pool, &objective_model(pool, "", "x^2*y")->objective, &quadratic));
}

static void dense_results_are_refused(Pool *pool)
{
    Model *model = model_from_text(pool, "var x{1..5000}; minimize f: (sum{i in 1..5000} x[i])^2;");
    Quadratic quadratic;
    ProductList entries = {0};
    assert_false(function_as_quadratic(pool, &model->objective, &quadratic));
    assert_false(tape_hessian(tape_new(pool, &model->objective, 5000), NEW(pool, double, 5000), 1,
                              pool, &entries));
    assert_int_equal(entries.count, 0);
}

/* Stored answers name parts and pieces by these numbers. */
static void parts_and_pieces_keep_their_order(Pool *pool)
{
    Model *model = objective_model(
        pool, "",
        "2*max(x^2, abs(y - 1), 5) + exp(x) - min(x, y) + norm(x + 1, 3) + 3*y + abs(x)"
        " + 2*sqrt(x^2 + (y - 6)^2) - sqrt(x + 1)");
    Split split = function_split(pool, model, &model->objective, 1);
    const double x[] = {3, 10};
    const double expected[][4] = {
        {exp(3) + 5 + 30 - 2}, {18, 18, -18, 10}, {-3, -10}, {3, -3}, {10}};
    const int counts[] = {1, 4, 2, 2, 1};
    assert_int_equal(split.part_count, LENGTH(counts));
    for (int p = 0; p < LENGTH(counts); p++) {
        assert_int_equal(split.parts[p].piece_count, counts[p]);
        for (int k = 0; k < counts[p]; k++) {
            assert_near(tape_value(tape_new(pool, &split.parts[p].pieces[k], 2), x), expected[p][k],
                        1e-12);
        }
    }
    model = objective_model(pool, "", "abs(x) - max(x, 0)");
    assert_int_equal(function_split(pool, model, &model->objective, 1).part_count, 1);
}

static int domain_size(Pool *pool, const char *bounds, const char *formula)
{
    Model *model = objective_model(pool, bounds, formula);
    return function_domain(pool, model, &model->objective).count;
}

static void the_domain_lists_what_bounds_leave_open(Pool *pool)
{
    assert_int_equal(domain_size(pool, "", "-log(x) - log(x) - sqrt(y - x)"), 2);
    assert_int_equal(domain_size(pool, ">= 1", "-log(x) + 1/y"), 0);
    assert_int_equal(domain_size(pool, ">= 0", "x*log(x/y)"), 2);
    assert_int_equal(domain_size(pool, "", "sqrt(x^2 + y^2) + log(exp(x) + exp(y))"), 0);
    Model *model = objective_model(pool, "<= 0", "-1/x");
    assert_near(function_domain(pool, model, &model->objective).items[0].terms[0].coefficient, -1,
                0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(makers_fold_constants),
        TEST(nesting_has_a_limit),
        TEST(shared_nodes_are_walked_once),
        TEST(kinks_have_subgradients),
        TEST(edges_of_the_domain_have_values_but_no_slopes),
        TEST(undefined_values_are_nan),
        TEST(log_sum_exp_does_not_overflow),
        TEST(rounding_covers_cancellation),
        TEST(quadratics_are_multiplied_out),
        TEST(dense_results_are_refused),
        TEST(parts_and_pieces_keep_their_order),
        TEST(the_domain_lists_what_bounds_leave_open),
    };
    return RUN_TESTS(tests);
}
