/* Solves (K + diag(weights)) · u = r, where the weights are >= 0 for columns and <= 0 for rows.
 * That matrix may be singular, so a regularised one is factorised, and its answer is refined. */
#ifndef SOLVER_INTERIOR_KKT_H
#define SOLVER_INTERIOR_KKT_H

#include "base/watch.h"
#include "solver/interior/form.h"

typedef struct System System;

/* The residual that is good enough, in the columns' equations and in the rows'. */
typedef struct Accuracy {
    double dual, primal;
} Accuracy;

/* NULL if one factorisation would take more than `most_work` multiplications, or if the watch has
 * stopped. */
System *system_new(Pool *pool, const Form *form, double most_work, Watch *watch);
/* Goes over to factors in twice the precision, with far less regularisation. False if it has done
 * so already, or if one factorisation takes more than `most_work` multiplications. */
bool system_sharpen(System *system, double most_work);
/* It borrows the weights. The regularisation is `caution` times the least that the precision
 * suggests, or more if rounding demands it. False if that does not help, or the watch has stopped.
 */
bool system_factorise(System *system, const double *weights, double caution);
/* Returns the residual that is left, as a multiple of the accuracy. A stop cuts the refinement
 * short. */
double system_solve(System *system, const double *right, double *solution, Accuracy accuracy);

#endif
