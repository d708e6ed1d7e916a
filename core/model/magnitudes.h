/* How large each variable is likely to be, from the model's numbers alone. */
#ifndef MODEL_MAGNITUDES_H
#define MODEL_MAGNITUDES_H

#include "model/model.h"

/* Positive and finite. A change of units in a variable changes its magnitude by the same factor,
 * and a change in a row or the objective changes none. Where the numbers say nothing, it is the
 * variable's start, or 1. */
double *variable_magnitudes(Pool *pool, const Model *model);

#endif
