/* The two factorisations of the active-set solver: H = L·Lᵀ of the metric, and N = Q·R of the
 * active normals in the coordinates Lᵀx. */
#ifndef LINALG_DENSE_H
#define LINALG_DENSE_H

#include "base/watch.h"
#include "linalg/terms.h"

double dense_dot(const double *a, const double *b, int count);
/* target += factor · source */
void dense_add(double *restrict target, double factor, const double *restrict source, int count);

/* Each row is stored from its first nonzero, so a diagonal or banded metric costs little. */
typedef struct Cholesky {
    int size;
    int *first;
    double **rows; /* rows[i][j - first[i]] is L_ij */
} Cholesky;

/* Factors the Hessian of Σ products. False if it is indefinite, or the watch has stopped. */
bool cholesky_factor(Pool *pool, Cholesky *factor, int size, const ProductList *products,
                     Watch *watch);
/* In place: L⁻¹v and L⁻ᵀv. */
void cholesky_forward(const Cholesky *factor, double *vector);
void cholesky_backward(const Cholesky *factor, double *vector);

/* Q has `count` orthonormal columns of length `size`. Both factors are stored by columns. */
typedef struct Orthogonal {
    Pool *pool;
    int size, count;
    double **q, **r;
} Orthogonal;

Orthogonal orthogonal_new(Pool *pool, int size);
/* Takes from `vector` its part in the span of Q, whose coordinates it adds to `along`. */
void orthogonal_project(const Orthogonal *factor, double *vector, double *along);
/* Appends a column, which it overwrites. If the column depends on the others it returns false,
 * and leaves in `combination` the weights with which they give it. */
bool orthogonal_append(Orthogonal *factor, double *column, double *combination);
void orthogonal_remove(Orthogonal *factor, int position);
/* Subtracts an earlier column of N from a later one. */
void orthogonal_subtract(Orthogonal *factor, int later, int earlier);
/* In place: R⁻¹v and R⁻ᵀv. */
void orthogonal_backward(const Orthogonal *factor, double *vector);
void orthogonal_forward(const Orthogonal *factor, double *vector);

#endif
