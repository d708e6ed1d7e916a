#include "linalg/sum.h"

#include "tolerances.h"

Sum row_activity(const Term *terms, int count, const double *x)
{
    Sum sum = {0};
    for (int k = 0; k < count; k++) {
        sum_add(&sum, (long double)terms[k].coefficient * x[terms[k].variable]);
    }
    return sum;
}

double rounding_allowance(double rounding)
{
    return fmin(ROUNDING_ALLOWANCE * rounding, ROUNDING_ALLOWANCE_CAP);
}

double activity_violation(Sum activity, double lower, double upper)
{
    double violation = fmax(lower - (double)activity.value, (double)activity.value - upper);
    return isfinite(activity.size) ? violation - rounding_allowance(DBL_EPSILON * activity.size)
                                   : INFINITY;
}

void combination_add(Sum *combination, long double weight, const Term *terms, int count)
{
    for (int k = 0; k < count; k++) {
        sum_add(&combination[terms[k].variable], weight * terms[k].coefficient);
    }
}

double largest_entry(const double *vector, int count)
{
    double largest = 0;
    for (int k = 0; k < count; k++) {
        largest = isnan(vector[k]) ? INFINITY : fmax(largest, fabs(vector[k]));
    }
    return largest;
}

int drop_small_entries(double *kept, const double *vector, int count, double share)
{
    double threshold = share * largest_entry(vector, count);
    int left = 0;
    for (int k = 0; k < count; k++) {
        kept[k] = fabs(vector[k]) > threshold ? vector[k] : 0;
        left += kept[k] != 0;
    }
    return left;
}
