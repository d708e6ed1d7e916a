/* Seeded models with a known verdict and one optimal point, written in any units. */
#ifndef TESTS_CORE_CERTIFICATE_UNIT_MODELS_H
#define TESTS_CORE_CERTIFICATE_UNIT_MODELS_H

#include "base/pool.h"

#include <slater/slater.h>

typedef enum Shape { LINEAR_MODEL, QUADRATIC_MODEL, CURVED_MODEL } Shape;

enum { MOST_UNIT_VARIABLES = 5 };

typedef struct UnitModel {
    char *text;
    slt_status status;
    int size;
    /* The optimum is at x = units · point, with the objective objective_unit · value. */
    double point[MOST_UNIT_VARIABLES], units[MOST_UNIT_VARIABLES];
    double value, objective_unit;
} UnitModel;

/* The seed and the shape fix the model. Each variable, each row and the objective then change
 * their units by a factor of up to 10^decades either way. One seed in three is infeasible. */
UnitModel unit_model(Pool *pool, int seed, Shape shape, double decades);

#endif
