/* L·D·Lᵀ in twice the precision of a double, at several times the cost. Its pivots stay sound with
 * next to no regularisation, which ill-conditioned programs need. */
#ifndef LINALG_DOUBLE_DOUBLE_H
#define LINALG_DOUBLE_DOUBLE_H

#include "base/pool.h"
#include "base/watch.h"
#include "linalg/sparse.h"

typedef struct DoubleDoubleLdl DoubleDoubleLdl;

/* It borrows the elimination, whose values may change between factorisations. */
DoubleDoubleLdl *double_double_new(Pool *pool, const Elimination *elimination);
/* False if a pivot has not the sign of its diagonal entry, or if the watch has stopped. */
bool double_double_factorise(DoubleDoubleLdl *factor, Watch *watch);
void double_double_solve(DoubleDoubleLdl *factor, double *vector);

#endif
