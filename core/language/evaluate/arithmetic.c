#include "language/evaluate/arithmetic.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* Whole numbers below this are exact, with room for one addition. */
static const double EXACT_WHOLE = 1e15;
static const double EXACT_POWER_OF_TEN = 1e22;
enum { HIGHEST_TYPED_POWER = 16 };

/* digits / scale, where the scale is a power of ten. */
typedef struct Fraction {
    double digits, scale;
} Fraction;

static bool as_fraction(double number, Fraction *fraction)
{
    double scale = 1;
    while (scale <= EXACT_POWER_OF_TEN && fabs(number * scale) < EXACT_WHOLE) {
        double digits = (double)(int64_t)(number * scale + copysign(0.5, number));
        if (digits / scale == number) {
            *fraction = (Fraction){digits, scale};
            return true;
        }
        scale *= 10;
    }
    return false;
}

/* Writes both numbers over one scale. */
static bool on_common_scale(double first, double second, Fraction *one, Fraction *other)
{
    if (!as_fraction(first, one) || !as_fraction(second, other)) {
        return false;
    }
    double scale = one->scale > other->scale ? one->scale : other->scale;
    *one = (Fraction){one->digits * (scale / one->scale), scale};
    *other = (Fraction){other->digits * (scale / other->scale), scale};
    return fabs(one->digits) < EXACT_WHOLE && fabs(other->digits) < EXACT_WHOLE;
}

double typed_sum(double first, double second)
{
    Fraction one;
    Fraction other;
    if (first == 0 || second == 0 || !on_common_scale(first, second, &one, &other)) {
        return first + second;
    }
    return (one.digits + other.digits) / one.scale;
}

double typed_product(double first, double second)
{
    Fraction one;
    Fraction other;
    if (fabs(first) == 1 || fabs(second) == 1 || !as_fraction(first, &one) ||
        !as_fraction(second, &other)) {
        return first * second;
    }
    Fraction product = {one.digits * other.digits, one.scale * other.scale};
    bool exact = fabs(product.digits) < EXACT_WHOLE && product.scale <= EXACT_POWER_OF_TEN;
    return exact ? product.digits / product.scale : first * second;
}

double typed_quotient(double dividend, double divisor)
{
    Fraction one;
    Fraction other;
    return on_common_scale(dividend, divisor, &one, &other) ? one.digits / other.digits
                                                            : dividend / divisor;
}

double typed_power(double base, double exponent)
{
    Fraction fraction;
    if (exponent != floor(exponent) || fabs(exponent) > HIGHEST_TYPED_POWER ||
        !as_fraction(base, &fraction)) {
        return pow(base, exponent);
    }
    Fraction power = {1, 1};
    for (int i = 0; i < (int)fabs(exponent); i++) {
        power = (Fraction){power.digits * fraction.digits, power.scale * fraction.scale};
    }
    if (fabs(power.digits) >= EXACT_WHOLE || power.scale > EXACT_POWER_OF_TEN) {
        return pow(base, exponent);
    }
    return exponent < 0 ? power.scale / power.digits : power.digits / power.scale;
}
