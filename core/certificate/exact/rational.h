/* GMP's rationals: owned by a pool, and converted from and to doubles. */
#ifndef CERTIFICATE_EXACT_RATIONAL_H
#define CERTIFICATE_EXACT_RATIONAL_H

#include "base/pool.h"

#include <gmp.h>
#include <stdbool.h>

enum { SHORTENED_BITS = 256 };

/* An array of zeros, cleared when the pool is freed. */
mpq_ptr rationals_new(Pool *pool, int count);
/* The shortest decimal that reads back as the number, which must be finite. */
void rational_set_decimal(mpq_ptr rational, double number);
/* The nearest double if both parts fit in one, and else within a few roundings. A value beyond the
 * range of doubles stays finite and keeps its sign. */
double rational_rounded(mpq_srcptr rational);
/* first / second, to about double precision, however large the two are. */
double rational_quotient(mpq_srcptr first, mpq_srcptr second);
long rational_limbs(mpq_srcptr rational);
/* Rounds a very long number, by less than 2^-SHORTENED_BITS of it. False if it leaves it alone. */
bool rational_shorten(mpq_ptr rational);

#endif
