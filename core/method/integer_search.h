/* Integer feasibility and the integer optimum of any convex model. */
#ifndef METHOD_INTEGER_SEARCH_H
#define METHOD_INTEGER_SEARCH_H

#include "solver/integer/search.h"

/* As linear_integer_search(). The core of a nonlinear model is all of its constraints. */
IntegerResult integer_search(Pool *pool, const Model *model, IntegerGoal goal, const Job *job);

#endif
