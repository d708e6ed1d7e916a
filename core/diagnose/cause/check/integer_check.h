/* Whether edits that mend a model's relaxation leave it an integer point. */
#ifndef DIAGNOSE_CAUSE_CHECK_INTEGER_CHECK_H
#define DIAGNOSE_CAUSE_CHECK_INTEGER_CHECK_H

#include "diagnose/context.h"
#include "model/program.h"

typedef struct IntegerCheck {
    const Diagnosis *diagnosis;
    IntList rows;            /* of the integer conflicts */
    double allowance, spent; /* work, in the watch's units */
} IntegerCheck;

IntegerCheck integer_check_new(const Diagnosis *diagnosis, Pool *pool, bool patient);
/* An edited copy with only the rows of the integer conflicts. */
Model *integer_conflict_rows(const IntegerCheck *check, Pool *pool, const Model *copy);
/* Searches for any integer point, or for the best if the copy has an objective. The outcome is
 * unknown once the work is used up. */
Solution search_integers(IntegerCheck *check, Pool *pool, const Model *copy, const double *hint);

#endif
