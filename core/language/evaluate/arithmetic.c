/* Fraction arithmetic on doubles, by scaling both operands to integers. */
#include "language/evaluate/arithmetic.h"

#include "base/text/number.h"

#include <math.h>

/* Whole numbers below this are exact, with room for one addition. */
static const double EXACT_INTEGER_LIMIT = 1e15;
static const double EXACT_POWER_OF_TEN = 1e22;
enum { HIGHEST_DECIMAL_POWER = 16 };

/* Writes both numbers over one scale. */
static bool on_common_scale(double first, double second, Fraction *one, Fraction *other)
{
    if (!decimal_fraction(first, one) || !decimal_fraction(second, other)) {
        return false;
    }
    double scale = one->scale > other->scale ? one->scale : other->scale;
    *one = (Fraction){one->digits * (scale / one->scale), scale};
    *other = (Fraction){other->digits * (scale / other->scale), scale};
    return fabs(one->digits) < EXACT_INTEGER_LIMIT && fabs(other->digits) < EXACT_INTEGER_LIMIT;
}

double decimal_sum(double first, double second)
{
    Fraction one;
    Fraction other;
    if (first == 0 || second == 0 || !on_common_scale(first, second, &one, &other)) {
        return first + second;
    }
    return (one.digits + other.digits) / one.scale;
}

double decimal_product(double first, double second)
{
    Fraction one;
    Fraction other;
    if (fabs(first) == 1 || fabs(second) == 1 || !decimal_fraction(first, &one) ||
        !decimal_fraction(second, &other)) {
        return first * second;
    }
    Fraction product = {one.digits * other.digits, one.scale * other.scale};
    bool exact = fabs(product.digits) < EXACT_INTEGER_LIMIT && product.scale <= EXACT_POWER_OF_TEN;
    return exact ? product.digits / product.scale : first * second;
}

double decimal_quotient(double dividend, double divisor)
{
    Fraction one;
    Fraction other;
    return on_common_scale(dividend, divisor, &one, &other) ? one.digits / other.digits
                                                            : dividend / divisor;
}

double decimal_power(double base, double exponent)
{
    Fraction fraction;
    if (exponent != floor(exponent) || fabs(exponent) > HIGHEST_DECIMAL_POWER ||
        !decimal_fraction(base, &fraction)) {
        return pow(base, exponent);
    }
    Fraction power = {1, 1};
    for (int i = 0; i < (int)fabs(exponent); i++) {
        power = (Fraction){power.digits * fraction.digits, power.scale * fraction.scale};
    }
    if (fabs(power.digits) >= EXACT_INTEGER_LIMIT || power.scale > EXACT_POWER_OF_TEN) {
        return pow(base, exponent);
    }
    return exponent < 0 ? power.scale / power.digits : power.digits / power.scale;
}
