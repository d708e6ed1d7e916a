/* Least squares among other nonlinear terms or rows. The method's metric multiplies the squares
 * out, which on raw data such as calendar years leaves no digits for a bound. */
#ifndef METHOD_RESIDUAL_FORM_H
#define METHOD_RESIDUAL_FORM_H

#include "base/job.h"
#include "certificate/answer.h"

/* Solves the model with a variable r and a row u - r = 0 for each square u² of its objective.
 * NULL if it has none, or unless that proves an optimum of the model itself. */
Answer *solve_with_residuals(Pool *pool, const Model *model, const Job *job);

#endif
