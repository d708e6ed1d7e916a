/* Row activities a·x and row combinations Σ y·a, each with the size that its error scales with. */
#ifndef LINALG_SUM_H
#define LINALG_SUM_H

#include "linalg/terms.h"

#include <math.h>
#include <stdbool.h>

typedef struct Sum {
    long double value;
    double size; /* Σ |term| */
} Sum;

static inline void sum_add(Sum *sum, long double term)
{
    sum->value += term;
    sum->size += fabs((double)term);
}

/* Whether at most this share of the terms is left. tolerances.h has the shares. */
static inline bool sum_cancels(Sum sum, double share)
{
    return fabsl(sum.value) <= share * sum.size;
}

Sum row_activity(const Term *terms, int count, const double *x);
/* How far a value with this rounding error may miss a side, and still count as on it. */
double rounding_allowance(double rounding);
/* How far the activity lies outside lower..upper, less the allowance. INFINITY if it overflows. */
double activity_violation(Sum activity, double lower, double upper);
/* Adds weight · row to a combination, which has a sum for each variable. */
void combination_add(Sum *combination, long double weight, const Term *terms, int count);

/* The largest magnitude, or INFINITY if there is a NaN. */
double largest_entry(const double *vector, int count);
/* Copies a vector, with 0 for each entry of at most `share` of the largest: a solver leaves such
 * entries in its multipliers and rays where 0 belongs. Returns how many are left. */
int drop_small_entries(double *kept, const double *vector, int count, double share);

#endif
