/* The checks of an answer's claims about integers. */
#ifndef CERTIFICATE_VERIFY_INTEGER_H
#define CERTIFICATE_VERIFY_INTEGER_H

#include "certificate/verify/audit.h"

/* Whether "integer" says that the verdict respects integers, and that the optimum does. */
bool claims_no_integer_point(const Audit *audit);
bool claims_integer_optimum(const Audit *audit);

/* `where` ends the message if x is no integer point of the model. */
void require_integer_point(Audit *audit, const Model *model, const double *x, const char *where);
/* `number` counts from 1. */
void check_integer_conflict(Audit *audit, Pool *pool, int number, const json_t *conflict,
                            const json_t *evidence);
/* The key "integer". For an integer optimum this takes the place of the checks of the bound and the
 * verdict. */
void check_integer_status(Audit *audit);

#endif
