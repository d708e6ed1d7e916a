/* A proof in doubles forgives a trace that is left on a variable with no bound. If the trace is
 * really there, as between x + y >= 1 and x + 1.000000000001·y <= 0, a far point is feasible. */
#ifndef CERTIFICATE_FARKAS_CHECK_H
#define CERTIFICATE_FARKAS_CHECK_H

#include "base/watch.h"
#include "certificate/certificate.h"

/* Larger proofs are too costly to put to exact arithmetic on a mere doubt. */
enum { MOST_DOUBTED_MEMBERS = 200 };

/* True if a proof of infeasibility by linear members leaves more than rounding on such a variable,
 * and exact arithmetic finds no conflict among its members. */
bool proof_fails_exactly(Pool *pool, const Model *model, const Certificate *proof, Watch *watch);

#endif
