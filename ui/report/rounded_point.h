/* A point as a short report shows it, with a solver's noise as 0. */
#ifndef REPORT_ROUNDED_POINT_H
#define REPORT_ROUNDED_POINT_H

#include <slater/slater.h>

/* Beside the largest of its kind, an entry this small is a solver's noise. */
static const double NOISE = 1e-7;

/* A copy of x to free(), in which tiny values are 0 where that changes no row, bound or objective.
 */
double *rounded_point(const slt_model *model, const double *x);

#endif
