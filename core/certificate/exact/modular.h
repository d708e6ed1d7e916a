/* Sparse Gaussian elimination modulo the prime 2⁶¹ − 1. */
#ifndef CERTIFICATE_EXACT_MODULAR_H
#define CERTIFICATE_EXACT_MODULAR_H

#include "base/watch.h"
#include "linalg/sparse.h"

#include <stdint.h>

typedef uint64_t Residue;
static const Residue PRIME = ((Residue)1 << 61) - 1;

typedef struct ModularLu ModularLu;

/* Factorises the equations, which are the matrix's lines, without one of their unknowns. The
 * matrix's values only steer the pivots, and `residues` has the true ones. NULL if the other
 * unknowns' columns are not shown to be independent, or after a stop. */
ModularLu *modular_factorise(Pool *pool, SparseMatrix equations, const Residue *residues,
                             int unknowns, int left_out, Watch *watch);
/* Solves the equations that have pivots, given the unknown that was left out. */
void modular_solve(const ModularLu *lu, const Residue *right, Residue given, Residue *solution);
/* The entries that a solve visits. */
long modular_size(const ModularLu *lu);

#endif
