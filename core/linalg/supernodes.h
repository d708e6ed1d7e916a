/* L·D·Lᵀ by dense panels, for costly factors. SuiteSparse's LDL is several times slower on those,
 * and cannot be stopped; its CHOLMOD uses panels only for a definite matrix. */
#ifndef LINALG_SUPERNODES_H
#define LINALG_SUPERNODES_H

#include "base/pool.h"
#include "base/watch.h"
#include "linalg/sparse.h"

typedef struct Supernodes Supernodes;

/* It borrows the elimination, whose values may change between factorisations. */
Supernodes *supernodes_new(Pool *pool, const Elimination *elimination, Watch *watch);
/* False if a pivot has not the sign of its diagonal entry, or if the watch has stopped. */
bool supernodes_factorise(Supernodes *factor, Watch *watch);
void supernodes_solve(const Supernodes *factor, double *vector);

#endif
