#include "random_function.h"

#include <math.h>

typedef struct Maker {
    Pool *pool;
    Random *random;
    bool smooth;
    ExpressionList made; /* to use again, as patterns such as x·log x need */
} Maker;

#define PICK(random, array) ((array)[random_below(random, LENGTH(array))])

static const Expression *make(Maker *maker, int depth);

static const Expression *make_sum(Maker *maker, int depth)
{
    static const double NUMBERS[] = {0, 0, 0, 1, -1, 2};
    static const double WEIGHTS[] = {1, 1, 1, -1, 2, 0.5, -3};
    const Expression *operands[3];
    double weights[LENGTH(operands)];
    int count = 1 + random_below(maker->random, LENGTH(operands));
    for (int i = 0; i < count; i++) {
        operands[i] = make(maker, depth - 1);
        weights[i] = PICK(maker->random, WEIGHTS);
    }
    return expression_sum(maker->pool, PICK(maker->random, NUMBERS), operands, weights, count);
}

static const Expression *make_quadratic(Maker *maker)
{
    Product products[3];
    for (int k = 0; k < LENGTH(products); k++) {
        int first = random_below(maker->random, RANDOM_VARIABLES);
        int second = k > 0 ? first : random_below(maker->random, RANDOM_VARIABLES);
        products[k] = (Product){first, second, random_below(maker->random, 4) - (k == 0)};
    }
    return expression_quadratic(maker->pool, products, LENGTH(products));
}

static const Expression *make_operation(Maker *maker, int depth)
{
    static const Operator SMOOTH[] = {
        OP_MULTIPLY, OP_MULTIPLY, OP_MULTIPLY, OP_DIVIDE, OP_DIVIDE, OP_POWER, OP_POWER,
        OP_POWER,    OP_SQRT,     OP_SQRT,     OP_EXP,    OP_EXP,    OP_LOG,   OP_LOG,
    };
    static const Operator RARE[] = {
        OP_LOG10, OP_SIN,  OP_COS,  OP_TAN,   OP_ASIN,  OP_ACOS,  OP_ATAN, OP_ATAN2,
        OP_SINH,  OP_COSH, OP_TANH, OP_ASINH, OP_ACOSH, OP_ATANH, OP_NORM,
    };
    static const Operator KINKED[] = {OP_ABS, OP_ABS, OP_MAX, OP_MAX, OP_MIN, OP_NORM, OP_IF};
    static const double EXPONENTS[] = {2, 2, 2, 3, 4, 0.5, 1.5, -1, -2, -0.5, 1.0 / 3};
    Random *random = maker->random;
    int kind = random_below(random, 6);
    Operator op = kind == 0                    ? PICK(random, RARE)
                  : kind < 3 && !maker->smooth ? PICK(random, KINKED)
                                               : PICK(random, SMOOTH);
    const Expression *operands[3] = {make(maker, depth - 1)};
    int count = op == OP_IF ? 3 : op < OP_ABS || op == OP_ATAN2 ? 2 : 1;
    for (int i = 1; i < count; i++) {
        operands[i] = op == OP_POWER && random_below(random, 8) > 0
                          ? expression_constant(maker->pool, PICK(random, EXPONENTS))
                          : make(maker, depth - 1);
    }
    if (op == OP_IF) {
        const Expression *sides[] = {operands[0], expression_constant(maker->pool, 1)};
        operands[0] = expression_apply(maker->pool, OP_LESS_EQUAL, sides, 2);
    }
    return expression_apply(maker->pool, op, operands, count);
}

static const Expression *make(Maker *maker, int depth)
{
    int kind = random_below(maker->random, 12);
    if (depth <= 0 || kind == 0) {
        return expression_variable(maker->pool, random_below(maker->random, RANDOM_VARIABLES));
    }
    if (kind == 1 && maker->made.count > 0) {
        return maker->made.items[random_below(maker->random, maker->made.count)];
    }
    const Expression *node = kind == 2  ? make_quadratic(maker)
                             : kind < 6 ? make_sum(maker, depth)
                                        : make_operation(maker, depth);
    if (node->op == OP_CONSTANT && !isfinite(node->number)) {
        return make(maker, 0);
    }
    PUSH(maker->pool, maker->made, node);
    return node;
}

Model *random_model(Pool *pool, Random *random, bool smooth)
{
    static const double BOUNDS[][2] = {
        {-INFINITY, INFINITY},
        {-INFINITY, INFINITY},
        {0, INFINITY},
        {0, INFINITY},
        {1, INFINITY},
        {-INFINITY, 0},
        {0, 1},
        {-1, 1},
        {1, 3},
        {-3, -1},
        {2, 2},
    };
    Model *model = model_new(pool, "random");
    for (int j = 0; j < RANDOM_VARIABLES; j++) {
        const double *bounds = PICK(random, BOUNDS);
        model_add_variable(model, (char[]){(char)('x' + j), '\0'}, bounds[0], bounds[1]);
    }
    Maker maker = {.pool = model->pool, .random = random, .smooth = smooth};
    const Expression *expression = make(&maker, 2 + random_below(random, 3));
    model_set_objective(model, "f", SLT_MINIMIZE, function_of_expression(model->pool, expression));
    return model;
}

void random_point(Random *random, const Model *model, bool on_grid, double *x)
{
    for (int j = 0; j < RANDOM_VARIABLES; j++) {
        double lower = fmax(model->variables[j].lower, -3);
        double upper = fmin(model->variables[j].upper, 3);
        x[j] = random_between(random, lower, upper);
        x[j] = on_grid ? round(x[j]) : x[j];
    }
}
