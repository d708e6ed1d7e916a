#include "certificate/exact/rational.h"

#include "base/text/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef struct Rationals {
    mpq_ptr items;
    int count;
} Rationals;

static void clear_rationals(void *resource)
{
    Rationals *rationals = resource;
    for (int i = 0; i < rationals->count; i++) {
        mpq_clear(&rationals->items[i]);
    }
}

mpq_ptr rationals_new(Pool *pool, int count)
{
    Rationals *rationals = NEW(pool, Rationals, 1);
    rationals->items = pool_alloc(pool, (size_t)count, sizeof(mpq_t));
    pool_defer(pool, clear_rationals, rationals);
    for (; rationals->count < count; rationals->count++) {
        mpq_init(&rationals->items[rationals->count]);
    }
    return rationals->items;
}

void rational_set_decimal(mpq_ptr rational, double number)
{
    ShortestDecimal decimal = shortest_decimal(number);
    mpz_set_si(mpq_numref(rational), decimal.digits);
    mpz_ui_pow_ui(mpq_denref(rational), 10, (unsigned long)abs(decimal.exponent));
    if (decimal.exponent >= 0) {
        mpz_mul(mpq_numref(rational), mpq_numref(rational), mpq_denref(rational));
        mpz_set_ui(mpq_denref(rational), 1);
        return;
    }
    mpq_canonicalize(rational);
}

/* The rational is the result times 2^exponent. */
static double mantissa(mpq_srcptr rational, long *exponent)
{
    long below;
    double numerator = mpz_get_d_2exp(exponent, mpq_numref(rational));
    double denominator = mpz_get_d_2exp(&below, mpq_denref(rational));
    *exponent -= below;
    return numerator / denominator;
}

static double within_range(double fraction, long exponent)
{
    double size = fmin(fmax(fabs(scalbln(fraction, exponent)), DBL_TRUE_MIN), DBL_MAX);
    return fraction == 0 ? 0 : copysign(size, fraction);
}

double rational_rounded(mpq_srcptr rational)
{
    /* Unlike mpq_get_d(), which truncates, this gives 9/10 as the double that reads "0.9". */
    long exponent;
    double fraction = mantissa(rational, &exponent);
    return within_range(fraction, exponent);
}

double rational_quotient(mpq_srcptr first, mpq_srcptr second)
{
    long above;
    long below;
    double fraction = mantissa(first, &above) / mantissa(second, &below);
    return within_range(fraction, above - below);
}

long rational_limbs(mpq_srcptr rational)
{
    return (long)(mpz_size(mpq_numref(rational)) + mpz_size(mpq_denref(rational)));
}

bool rational_shorten(mpq_ptr rational)
{
    enum { PRECISION = 2 * SHORTENED_BITS, VERY_LONG = 4 * PRECISION / GMP_NUMB_BITS };
    if (rational_limbs(rational) < VERY_LONG) {
        return false;
    }
    mpf_t rounded;
    mpf_init2(rounded, PRECISION);
    mpf_set_q(rounded, rational);
    mpq_set_f(rational, rounded);
    mpf_clear(rounded);
    return true;
}
