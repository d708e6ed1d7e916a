#include "base/text/text.h"
#include "model/convexity/convexity.h"
#include "model/convexity/semidefinite.h"
#include "support/fixture.h"

#include <math.h>

static const char VARIABLES[] =
    "var x; var y; var z; var p >= 0; var q >= 0; var r >= 0; var n <= 0; var u >= 0, <= 1;"
    "var big >= 1; var two >= 2, <= 2;";

static Convexity convexity_of(Pool *pool, const char *statements)
{
    const Model *model = model_from_text(pool, pool_format(pool, "%s %s", VARIABLES, statements));
    Convexity convexity = model_convexity(pool, model, NULL);
    const slt_witness *witness = convexity.witness;
    if (witness && witness->first) {
        assert_non_null(witness_at(pool, model, witness->function, witness->side, witness->first,
                                   witness->second));
    }
    return convexity;
}

static Convexity convexity_of_formula(Pool *pool, const char *formula)
{
    return convexity_of(pool, pool_format(pool, "minimize f: %s;", formula));
}

static void rules_and_patterns_prove_convexity(Pool *pool)
{
    static const char *const FORMULAS[] = {
        /* composition over signs and ranges */
        "exp(x^2 + abs(y)) + max(x, y^4, -log(z))",
        "(x^2 + exp(y))^2",
        "max(0, x^2 - 1)^3",
        "p^3 - n^3 + x^1.5",
        "x^3 - log(x)",
        "-sqrt(min(x, 1 - y^2))",
        "2^x + 0.5^min(x, y)",
        "-sin(3*u) + cosh(x) - atan(p) - cos(u)",
        "abs(x^2 + 1)",
        "-log(log(x))",
        "two*x*two",
        "if big >= 0 then x^2 else -x^2",
        "(1 - x^2)^(-0.5)",
        /* quadratics */
        "x*x + (y - 1)*(y - 1)",
        "x^2 + y^2 - 2*x*y",
        "exp(z) + 2*x^2 + x*y + y^2",
        "3*(x^2 + y^2) - (x + y)^2",
        "x*(x + y) + y^2",
        "x^2 + x*two - two^2",
        "(x^2 - x*y + y^2)*5 - 1",
        "2*exp(x) - exp(x)",
        "-x + 2*(x^2 + y^2 - 1) + 1.75*abs(x^2 + y^2 - 1)",
        /* norms */
        "norm(x - 1, y, z^2)",
        "sqrt(1 + x^2 + 3*y^2)",
        "(x^2 + y^2)^0.5",
        "sqrt(x^2 - x*y + y^2)",
        "sqrt(x^2 - 2*x + 2)",
        "(x^4 + y^4)^0.25",
        "(abs(x)^3 + p^3)^(1/3)",
        "sqrt(x*x)",
        "sqrt(x^2 + exp(y))",
        "(x^2 + y^2)^0.75",
        /* entropies and log-sum-exp */
        "x*log(x)",
        "log(2*x)*3*x",
        "(1 - x)*log(1 - x)",
        "p*log(p/q)",
        "x*log(x/q)",
        "-p*log(q/p)",
        "p*log(p) - p*log(q)",
        "p*(log(p) - log(q) - 1)",
        "p*(2 + log(p/(p + q)))",
        "log(exp(x) + 2*exp(x - y) + 1)",
        "log(1/p + 1/q)",
        "-log(p*q)",
        "log(cosh(x))",
        /* products, quotients and perspectives */
        "x^2/p",
        "(x^2 + y^2)/p",
        "x*x/(p + q)",
        "3/p - 2/n",
        "1/(p*q*r)",
        "p^3/q^2",
        "1/sqrt(p)",
        "-sqrt(p*q)",
        "-(p*q*r)^(1/3)",
        "-p^0.3*q^0.6",
        "-sqrt(x)*sqrt(y)",
        "x*x*x*x",
        "p*sqrt(p)",
        "exp(x)*exp(y)",
        "exp(x)/p",
        "p*exp(x/p)",
        "-p*log(1 + q/p)",
        "u/(1 - u)",
        "-p/(1 + p)",
        /* one variable at a time */
        "p*exp(p)",
        "big^3 - 2*big^2 + p^4",
        "x^2 + sin(x)",
        "(1 + u)^2*log(1 + u)",
        "u^2 - u^3/3",
    };
    for (int i = 0; i < LENGTH(FORMULAS); i++) {
        if (!convexity_of_formula(pool, FORMULAS[i]).proved) {
            fail_msg("%s is not proved convex", FORMULAS[i]);
        }
    }
}

static void nonconvex_functions_get_a_witness(Pool *pool)
{
    static const char *const FORMULAS[] = {
        "x*y",
        "p*q",
        "-x^2",
        "x^2 + y^2 - 2.001*x*y",
        "1e-9*x*y",
        "1e9*x^2 - 1e-3*u^2",
        "x^3",
        "sqrt(p)",
        "1/x",
        "x^-2",
        "x^2/y",
        "sin(x)",
        "log(1 + x^2)",
        "abs(x^2 - 1)",
        "min(x, y)",
        "sqrt(x^2 - 1)",
        "sqrt(x^2 - 2*x + 0.5)",
        "-p*q^0.5",
        "p^2/q^2",
        "x*exp(x)",
        "p*log(q)",
        "p*log(p) - 2*p*log(q)",
        "log(exp(x) - 1)",
        "(x^2 - 1)^2",
        "floor(x)",
        "100*(y - x^2)^2 + (1 - x)^2",
        "x^4 - 0.001*x^2",
        "x^2 - 3*max(x - 1e4, 0)^2",
        "if x < 0 then 0 else 1",
        "exp(-x^2)",
        "sqrt(abs(x))",
        "-log(x - 1000)^2",
    };
    for (int i = 0; i < LENGTH(FORMULAS); i++) {
        Convexity convexity = convexity_of_formula(pool, FORMULAS[i]);
        if (convexity.proved || !convexity.witness) {
            fail_msg("%s has no witness", FORMULAS[i]);
        }
    }
}

static void convex_functions_beyond_the_rules_are_assumed(Pool *pool)
{
    static const char *const FORMULAS[] = {

        "p*log(p) + q*log(q) - (p + q)*log(p + q)",
        "1e12 + 1e9*x + abs(y - z) - max(y, z) + max(y, 0) - max(z, 0) + abs(z)",
        "(x + 1e8)^3 - x^3 - 3e8*x^2",
        "x^2 + 0.6666667*x*y + 0.1111111*y^2", /* (x + y/3)^2 to seven digits */
    };
    for (int i = 0; i < LENGTH(FORMULAS); i++) {
        Convexity convexity = convexity_of_formula(pool, FORMULAS[i]);
        if (convexity.proved || convexity.witness) {
            fail_msg("%s is %s", FORMULAS[i], convexity.proved ? "proved" : "called nonconvex");
        }
    }
}

static void each_side_needs_its_own_shape(Pool *pool)
{
    assert_true(convexity_of(pool, "maximize f: log(x); c: sqrt(y) >= x^2;").proved);
    const slt_witness *witness = convexity_of(pool, "c: 1 <= x^2 + y^2 <= 4;").witness;
    assert_non_null(witness);
    assert_int_equal(witness->side, SLT_LOWER);
    assert_true(witness->midpoint_value < (witness->first_value + witness->second_value) / 2);
    witness = convexity_of(pool, "a: x <= 1; c: x^2 = y;").witness;
    assert_non_null(witness);
    assert_int_equal(witness->function, 1);
    assert_null(witness->first);
    assert_true(convexity_of(pool, "c: x*two + (y + 1)^2 - y^2 = 4;").proved);
}

static void soft_bounds_prove_nothing(Pool *pool)
{
    Model *model = model_from_text(pool, "var x >= 0; minimize f: x^3;");
    assert_int_equal(slt_model_curvature(model, SLT_OBJECTIVE), SLT_CONVEX);
    model->variables[0].soft_bounds = true;
    assert_int_equal(slt_model_curvature(model, SLT_OBJECTIVE), SLT_UNPROVED);
}

/* Second differences, squared: semidefinite, banded, and not diagonally dominant. */
static Model *banded_model(Pool *pool, int size, double dent)
{
    static const double STENCIL[] = {1, -2, 1};
    Model *model = model_new(pool, "banded");
    ProductList products = {0};
    for (int j = 0; j < size; j++) {
        model_add_variable(model, NULL, -1, 1);
        for (int k = 0; j + 2 < size && k < 9; k++) {
            PUSH(pool, products, (Product){j + k / 3, j + k % 3, STENCIL[k / 3] * STENCIL[k % 3]});
        }
    }
    PUSH(pool, products, (Product){size / 2, size / 2, -dent});
    model_set_objective(
        model, "f", SLT_MINIMIZE,
        (Function){.curved = expression_quadratic(pool, products.items, products.count)});
    return model;
}

static void large_sparse_quadratics_are_settled(Pool *pool)
{
    assert_true(model_convexity(pool, banded_model(pool, 40000, 0), NULL).proved);
    assert_non_null(model_convexity(pool, banded_model(pool, 40000, 0.5), NULL).witness);
}

static void one_bad_direction_among_many_is_found(Pool *pool)
{
    const Model *model = model_from_text(
        pool, "var x{1..60}; minimize f: sum{i in 1..60} exp(x[i]) + 100*sum{i in 1..60} x[i]^2"
              " - 1.8*(sum{i in 1..60} (-1)^i*x[i])^2;");
    assert_non_null(model_convexity(pool, model, NULL).witness);
}

static void a_fold_needs_enough_curvature_beside_it(Pool *pool)
{
    assert_non_null(convexity_of_formula(pool, "x^2 + 1.5*abs(x^2 - 1)").witness);
    assert_non_null(convexity_of_formula(pool, "3*x^2 - abs(x^2 - 1)").witness);
    assert_true(convexity_of(pool, "maximize f: -x^2 - abs(x^2 - 1);").proved);
}

static void a_segment_gives_up_a_small_dent(Pool *pool)
{
    const Model *model = model_from_text(pool, "var x; minimize f: x^2 - 3*abs(x - 1);");
    const double ends[] = {-20, 20};
    assert_null(witness_at(pool, model, SLT_OBJECTIVE, SLT_UPPER, &ends[0], &ends[1]));
    assert_non_null(witness_between(pool, model, SLT_OBJECTIVE, SLT_UPPER, &ends[0], &ends[1]));
}

static void only_definite_blocks_have_moduli(Pool *pool)
{
    const Product products[] = {{0, 0, 3}, {1, 1, 1}, {1, 2, 1}, {2, 2, 1},
                                {3, 3, 1}, {3, 4, 2}, {4, 4, 1}};
    TermList moduli = form_moduli(pool, (QuadraticForm){products, LENGTH(products), 1});
    assert_int_equal(moduli.count, 3);
    assert_near(moduli.items[0].coefficient, 3, 0);
    assert_int_equal(moduli.items[2].variable, 2);
    assert_true(moduli.items[2].coefficient > 0 && moduli.items[2].coefficient <= 0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(rules_and_patterns_prove_convexity),
        TEST(nonconvex_functions_get_a_witness),
        TEST(convex_functions_beyond_the_rules_are_assumed),
        TEST(each_side_needs_its_own_shape),
        TEST(soft_bounds_prove_nothing),
        TEST(large_sparse_quadratics_are_settled),
        TEST(one_bad_direction_among_many_is_found),
        TEST(a_fold_needs_enough_curvature_beside_it),
        TEST(a_segment_gives_up_a_small_dent),
        TEST(only_definite_blocks_have_moduli),
    };
    return RUN_TESTS(tests);
}
