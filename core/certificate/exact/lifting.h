/* The one dependence of many members, where elimination in rationals would swell. */
#ifndef CERTIFICATE_EXACT_LIFTING_H
#define CERTIFICATE_EXACT_LIFTING_H

#include "base/watch.h"
#include "certificate/exact/rational.h"
#include "linalg/sparse.h"

/* True if it proves that the homogeneous equations, which are the matrix's lines, have just one
 * solution up to a factor. Each of the `solution`'s entries is then off by less than
 * 2^-SHORTENED_BITS of itself, so its sign is exact. The matrix's values count as decimals. */
bool lift_dependence(Pool *pool, SparseMatrix equations, int unknowns, mpq_ptr solution,
                     Watch *watch);

#endif
