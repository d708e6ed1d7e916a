/* Sparse linear and quadratic forms, as lists of terms and of products. */
#ifndef LINALG_TERMS_H
#define LINALG_TERMS_H

#include "base/pool.h"

#include <slater/model.h>

typedef slt_term Term;
typedef LIST(Term) TermList;

/* coefficient · x[first] · x[second] */
typedef struct Product {
    int first, second;
    double coefficient;
} Product;
typedef LIST(Product) ProductList;

#endif
