/* Formulas, quoted names, listings, and round trips of models that have no text of their own. */
#include "base/random.h"
#include "base/text/text.h"
#include "model/model.h"
#include "support.h"

#include <math.h>
#include <string.h>

static void prints_formulas_as_they_were_written(Pool *pool)
{
    static const char *const FORMULAS[] = {
        "(x - 2)^2 + y^2",
        "-(2 - x)^2 - 3*y + 1",
        "x*y*x",
        "x*(y*x)",
        "x/(y*x)",
        "(x + 1)/(y - 1)",
        "x^y^2",
        "(x^y)^2",
        "(-x)^2",
        "x^(-1)",
        "2^x",
        "x^2/3 + y/7",
        "4/x - 1/y",
        "2*(x + 1)*y",
        "-(x + 1)*y",
        "exp(-x) + max(x, 2*y, 0)",
        "norm(x - 1, y)",
        "abs(x + y - 1)",
        "(if x < y and not (x = 1) then x else y + 1)",
        "0",
    };
    for (int i = 0; i < LENGTH(FORMULAS); i++) {
        const slt_model *model =
            model_with(pool, pool_format(pool, "var x; var y; minimize f: %s;", FORMULAS[i]), NULL);
        assert_string_equal(keep_string(pool, slt_model_formula(model, SLT_OBJECTIVE, NULL)),
                            FORMULAS[i]);
    }
    slt_error error;
    assert_null(slt_model_formula(model_with(pool, "var x;", NULL), 0, &error));
    assert_int_equal(error.code, SLT_ERROR_ARGUMENT);
}

static void names_large_shared_parts(Pool *pool)
{
    const slt_model *model = model_with(pool,
                                        "var x; var shared1; var d{i in 0..60} = if i = 0 then x "
                                        "else sin(d[i-1]) + cos(d[i-1]); c: d[60] <= 1;",
                                        NULL);
    const char *formula = keep_string(pool, slt_model_formula(model, 0, NULL));
    assert_contains(formula, ", where shared2 = ");
    assert_true(strlen(formula) < 4000);
    const Model *bare = model_derive(pool, model);
    assert_true(strlen(listing_of(pool, bare)) < 4000);
    assert_reads_back(pool, bare);
}

static void quotes_names_only_where_it_must(Pool *pool)
{
    static const char *const NAMES[][2] = {
        {"x", "x"},
        {"balance[3,north]", "balance[3,north]"},
        {"x[-1.5,'New York']", "x[-1.5,'New York']"},
        {"größe", "größe"},
        {"x(1)", "`x(1)`"},
        {"x[01]", "`x[01]`"},
        {"1st", "`1st`"},
        {"a`b", "`a``b`"},
        {"if", "`if`"},
        {"ramp*", "`ramp*`"},
        {"x['a']", "`x['a']`"},
        {"x[]", "`x[]`"},
        {"a; drop b", "`a; drop b`"},
    };
    for (int i = 0; i < LENGTH(NAMES); i++) {
        assert_string_equal(keep_string(pool, slt_quote_name(NAMES[i][0])), NAMES[i][1]);
    }
}

static void lists_statements_with_their_functions(Pool *pool)
{
    const slt_model *model = model_with(pool,
                                        "var x; # x\nminimize f: x;\nr{1..3}: x <= 1;\nnone{1..0}: "
                                        "x <= 2;\ns.t. c: x >= 0;\nhard r;",
                                        NULL);
    assert_string_equal(
        outline_text(pool, model),
        "var|x|var x;|0+0\nminimize|f|minimize f: x;|-1+1\nsubject to|r|r{1..3}: x <= 1;|0+3\n"
        "subject to|none|none{1..0}: x <= 2;|3+0\nsubject to|c|s.t. c: x >= 0;|3+1\nhard|-|hard "
        "r;|0+0\n");
}

static double random_number(Random *random)
{
    double magnitude =
        random_below(random, 3) ? 1 + random_below(random, 4) : random_between(random, 0.1, 3);
    magnitude = random_below(random, 8) ? magnitude : 1 / magnitude;
    return random_below(random, 2) ? magnitude : -magnitude;
}

static const char *random_name(Pool *pool, Random *random, const NameTable *taken)
{
    static const char *const PIECES[] = {
        "x", "y", "x[", "1",   "]",       ",",   "01",     "(",     ")",       " ",
        "'", "`", "*",  "?",   "if",      "sum", "bounds", "é",     "-",       ".",
        "e", "#", ";",  "end", "shared1", "[1]", "[x]",    "[2,y]", "Infinity"};
    Text name = text_new(pool);
    do {
        text_add(&name, PIECES[random_below(random, LENGTH(PIECES))]);
    } while (random_below(random, 2) || names_find(taken, name.bytes, name.length) >= 0);
    return name.bytes;
}

static const Expression *random_expression(Model *model, Random *random, int depth)
{
    static const Operator OPERATORS[] = {
        OP_SUM, OP_SUM,  OP_QUADRATIC, OP_MULTIPLY, OP_DIVIDE,     OP_POWER, OP_MAX,
        OP_MIN, OP_NORM, OP_IF,        OP_LESS,     OP_LESS_EQUAL, OP_AND,   OP_OR,
        OP_NOT, OP_ABS,  OP_EXP,       OP_ATAN,     OP_ATAN2,      OP_TANH};
    Pool *pool = model->pool;
    int variable = random_below(random, model->info.variable_count);
    if (depth == 0) {
        return expression_variable(pool, variable);
    }
    Operator op = OPERATORS[random_below(random, LENGTH(OPERATORS))];
    const Expression *operands[3];
    double weights[3];
    for (int i = 0; i < 3; i++) {
        operands[i] = random_expression(model, random, random_below(random, depth));
        weights[i] = random_number(random);
    }
    if (op == OP_SUM) {
        return expression_sum(pool, random_below(random, 2) * weights[2], operands, weights,
                              1 + random_below(random, 2));
    }
    if (op == OP_QUADRATIC) {
        return expression_quadratic(pool,
                                    (Product[]){{0, variable, weights[0]}, {1, 1, weights[1]}}, 2);
    }
    if (op == OP_POWER || (op == OP_DIVIDE && random_below(random, 2))) {
        operands[op == OP_POWER] =
            expression_constant(pool, op == OP_POWER ? 2 + random_below(random, 2) : weights[0]);
    }
    int count = op == OP_IF ? 3 : op >= OP_NOT && op != OP_ATAN2 ? 1 : 2;
    return expression_apply(pool, op, operands, count);
}

static Function random_function(Model *model, Random *random)
{
    Term terms[3];
    for (int i = 0; i < LENGTH(terms); i++) {
        terms[i] = (Term){random_below(random, model->info.variable_count),
                          random_number(random) * pow(10, random_below(random, 41) - 20)};
    }
    const Expression *curved = NULL;
    if (random_below(random, 2)) {
        const Expression *inside = random_expression(model, random, 4);
        curved = expression_apply(model->pool, OP_ATAN, &inside, 1);
    }
    return function_of_terms(model->pool, 0, terms, curved ? 0 : random_below(random, 4), curved);
}

static double random_side(Random *random, double infinite)
{
    return random_below(random, 3) ? random_number(random) : infinite;
}

static Model *random_model(Pool *pool, Random *random)
{
    Model *model = model_new(pool, "random");
    for (int j = 0; j < 6; j++) {
        double lower = random_side(random, -INFINITY);
        model_add_variable(model, random_name(pool, random, &model->variable_names), lower,
                           random_side(random, INFINITY));
        Variable *variable = &model->variables[j];
        variable->start = random_side(random, 0);
        variable->weight = fabs(random_side(random, 1));
        variable->integer = random_below(random, 3) == 0;
        variable->soft_bounds = random_below(random, 2);
    }
    model_set_objective(model, random_name(pool, random, &(NameTable){0}),
                        (slt_sense)(1 + random_below(random, 2)), random_function(model, random));
    for (int i = 0; i < 8; i++) {
        double lower = random_side(random, -INFINITY);
        double upper = random_side(random, INFINITY);
        const char *name = random_name(pool, random, &model->constraint_names);
        model_add_constraint(model, name, lower, upper, random_function(model, random));
        Constraint *row = &model->constraints[i];
        row->mark = (slt_mark)(random_below(random, 3) & (row->linear ? 3 : SLT_SOFT));
        row->weight = fabs(random_side(random, 1));
        if (random_below(random, 4) == 0) {
            row->dropped = true;
            row->dropped_lower = lower;
            row->dropped_upper = upper;
            row->lower = -INFINITY;
            row->upper = INFINITY;
        }
    }
    return model;
}

static void random_models_read_back(Pool *pool)
{
    Random random = {3};
    for (int trial = 0; trial < 1500; trial++) {
        Pool *scratch = pool_new(pool);
        assert_reads_back(scratch, random_model(scratch, &random));
        pool_free(scratch);
    }
}

static bool flat(const double *x, double *value, double *subgradient, void *context)
{
    (void)context;
    *value = x[0];
    subgradient[0] = 1;
    return true;
}

static void has_no_text_for_a_callback(Pool *pool)
{
    slt_model *model = slt_model_new("black box", NULL);
    assert_true(slt_model_add_variable(model, "x", 0, 1, 0, NULL));
    assert_true(slt_model_add_oracle(model, "box", flat, NULL, 1, NULL));
    slt_error error;
    assert_null(slt_model_listing(model, &error));
    assert_contains(error.message, "'box' is a callback");
    assert_true(slt_model_constraint(model_after(pool, model, "drop box"), 0)->dropped);
    slt_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(prints_formulas_as_they_were_written),
        TEST(names_large_shared_parts),
        TEST(quotes_names_only_where_it_must),
        TEST(lists_statements_with_their_functions),
        TEST(random_models_read_back),
        TEST(has_no_text_for_a_callback),
    };
    return RUN_TESTS(tests);
}
