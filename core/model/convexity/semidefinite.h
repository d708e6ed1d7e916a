/* Sparse tests of a quadratic form, sign · Σ products, whose products are sorted and merged. */
#ifndef MODEL_CONVEXITY_SEMIDEFINITE_H
#define MODEL_CONVEXITY_SEMIDEFINITE_H

#include "model/expression/expression.h"

typedef struct QuadraticForm {
    const Product *products;
    int count;
    double sign;
} QuadraticForm;

/* Whether it is positive semidefinite, but for the rounding of double precision. */
bool form_is_semidefinite(Pool *pool, QuadraticForm form);
/* Whether it is so but for the rounding of data to seven digits. If not, `direction` receives one
 * in which it is negative, or stays empty if the test would take too long. */
bool form_is_nearly_semidefinite(Pool *pool, QuadraticForm form, TermList *direction);
/* For a semidefinite form: some q > 0 with form(d) >= Σ q_j · d_j² for every d. */
TermList form_moduli(Pool *pool, QuadraticForm form);

#endif
