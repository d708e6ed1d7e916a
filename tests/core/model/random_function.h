/* Seeded random functions of a few variables, for property tests. */
#ifndef TESTS_CORE_MODEL_RANDOM_FUNCTION_H
#define TESTS_CORE_MODEL_RANDOM_FUNCTION_H

#include "base/random.h"
#include "model/model.h"

enum { RANDOM_VARIABLES = 3 };

/* A model whose variables have bounds of many kinds, and that minimises a random expression.
 * A smooth one holds no abs, max, min or if. */
Model *random_model(Pool *pool, Random *random, bool smooth);
/* Within the bounds. With `on_grid` its values are small whole numbers, where kinks lie. */
void random_point(Random *random, const Model *model, bool on_grid, double *x);

#endif
