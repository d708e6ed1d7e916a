#include "model/expression/operation.h"

#include <math.h>

static double power(double base, double exponent)
{
    if (exponent == 2) {
        return base * base;
    }
    /* pow() has values for NAN^0, 1^NAN, 0^-1 and (-∞)^0.5. */
    bool undefined = isnan(base) || isnan(exponent) || (base == 0 && exponent < 0) ||
                     (base < 0 && exponent != floor(exponent));
    return undefined ? NAN : pow(base, exponent);
}

static double extreme(const double *operands, int count, double sign)
{
    double largest = -INFINITY;
    for (int i = 0; i < count; i++) {
        if (isnan(operands[i])) {
            return NAN;
        }
        largest = sign * operands[i] > largest ? sign * operands[i] : largest;
    }
    return sign * largest;
}

static double norm(const double *operands, int count)
{
    double squares = 0;
    for (int i = 0; i < count; i++) {
        squares += operands[i] * operands[i];
    }
    if (isnormal(squares) || isnan(squares)) {
        return sqrt(squares);
    }
    double length = 0; /* the squares overflowed or underflowed */
    for (int i = 0; i < count; i++) {
        length = hypot(length, operands[i]);
    }
    return length;
}

/* `and` or `or`, short-circuited: operands after the first `decisive` one may be undefined. */
static double connective(const double *operands, int count, bool decisive)
{
    for (int i = 0; i < count; i++) {
        if (isnan(operands[i])) {
            return NAN;
        }
        if ((operands[i] != 0) == decisive) {
            return decisive;
        }
    }
    return !decisive;
}

static double unary_value(Operator op, double a)
{
    static double (*const FUNCTIONS[])(double) = {
        [OP_ABS] = fabs,    [OP_SQRT] = sqrt,   [OP_EXP] = exp,     [OP_LOG] = log,
        [OP_LOG10] = log10, [OP_SIN] = sin,     [OP_COS] = cos,     [OP_TAN] = tan,
        [OP_ASIN] = asin,   [OP_ACOS] = acos,   [OP_ATAN] = atan,   [OP_SINH] = sinh,
        [OP_COSH] = cosh,   [OP_TANH] = tanh,   [OP_ASINH] = asinh, [OP_ACOSH] = acosh,
        [OP_ATANH] = atanh, [OP_FLOOR] = floor, [OP_CEIL] = ceil,
    };
    return FUNCTIONS[op](a);
}

double operation_value(Operator op, const double *operands, int count)
{
    const double *u = operands;
    switch (op) {
    case OP_MULTIPLY:
        return u[0] * u[1];
    case OP_DIVIDE:
        return u[1] == 0 ? NAN : u[0] / u[1];
    case OP_POWER:
        return power(u[0], u[1]);
    case OP_MAX:
        return extreme(u, count, 1);
    case OP_MIN:
        return extreme(u, count, -1);
    case OP_NORM:
        return norm(u, count);
    case OP_IF:
        return isnan(u[0]) ? NAN : u[u[0] != 0 ? 1 : 2];
    case OP_LESS:
        return isunordered(u[0], u[1]) ? NAN : (double)(u[0] < u[1]);
    case OP_LESS_EQUAL:
        return isunordered(u[0], u[1]) ? NAN : (double)(u[0] <= u[1]);
    case OP_EQUAL:
        return isunordered(u[0], u[1]) ? NAN : (double)(u[0] == u[1]);
    case OP_AND:
        return connective(u, count, false);
    case OP_OR:
        return connective(u, count, true);
    case OP_NOT:
        return isnan(u[0]) ? NAN : (double)(u[0] == 0);
    case OP_ATAN2:
        return atan2(u[0], u[1]);
    default:
        return unary_value(op, u[0]);
    }
}

/* For a derivative of the form sign / sqrt(radicand), where radicand' = 2 · half_slope. */
static Derivatives inverse_root(double sign, double radicand, double half_slope)
{
    double first = sign / sqrt(radicand);
    return (Derivatives){first, -first * half_slope / radicand};
}

/* For a derivative of the form 1 / divisor, where divisor' = slope. */
static Derivatives reciprocal(double divisor, double slope)
{
    double first = 1 / divisor;
    return (Derivatives){first, -slope * first * first};
}

Derivatives unary_derivatives(Operator op, double operand, double value)
{
    double u = operand;
    switch (op) {
    case OP_ABS:
        return (Derivatives){(u > 0) - (u < 0), 0};
    case OP_SQRT:
        return inverse_root(0.5, fabs(u), 0.5);
    case OP_EXP:
        return (Derivatives){value, value};
    case OP_LOG:
        return reciprocal(u, 1);
    case OP_LOG10:
        return reciprocal(u * M_LN10, M_LN10);
    case OP_SIN:
        return (Derivatives){cos(u), -value};
    case OP_COS:
        return (Derivatives){-sin(u), -value};
    case OP_TAN:
        return (Derivatives){1 + value * value, 2 * value * (1 + value * value)};
    case OP_ASIN:
        return inverse_root(1, 1 - u * u, -u);
    case OP_ACOS:
        return inverse_root(-1, 1 - u * u, -u);
    case OP_ATAN:
        return reciprocal(1 + u * u, 2 * u);
    case OP_SINH:
        return (Derivatives){cosh(u), value};
    case OP_COSH:
        return (Derivatives){sinh(u), value};
    case OP_TANH:
        return (Derivatives){1 - value * value, -2 * value * (1 - value * value)};
    case OP_ASINH:
        return inverse_root(1, u * u + 1, u);
    case OP_ACOSH:
        return inverse_root(1, u * u - 1, u);
    case OP_ATANH:
        return reciprocal(1 - u * u, -2 * u);
    default:
        return (Derivatives){0, 0};
    }
}

Derivatives power_derivatives(double base, double exponent)
{
    if (exponent == 2) {
        return (Derivatives){2 * base, 2};
    }
    if (exponent == 0 || exponent == 1) {
        return (Derivatives){exponent, 0};
    }
    double first = exponent * pow(base, exponent - 1);
    double lower = base == 0 ? exponent * pow(base, exponent - 2) : first / base;
    return (Derivatives){first, (exponent - 1) * lower};
}

Partials binary_partials(Operator op, double a, double b, double value)
{
    if (op == OP_MULTIPLY) {
        return (Partials){.a = b, .b = a, .ab = 1};
    }
    if (op == OP_DIVIDE) {
        return (Partials){.a = 1 / b, .b = -value / b, .ab = -1 / b / b, .bb = 2 * value / b / b};
    }
    if (op == OP_ATAN2) {
        double square = a * a + b * b;
        double aa = -2 * a * b / square / square;
        return (Partials){b / square, -a / square, aa, (a * a - b * b) / square / square, -aa};
    }
    Derivatives by_base = power_derivatives(a, b);
    double logarithm = log(a);
    return (Partials){by_base.first, value * logarithm, by_base.second,
                      value / a * (1 + b * logarithm), value * logarithm * logarithm};
}
