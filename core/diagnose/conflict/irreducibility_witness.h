/* A witness that an IIS needs a member: a point that satisfies all the others. */
#ifndef DIAGNOSE_CONFLICT_IRREDUCIBILITY_WITNESS_H
#define DIAGNOSE_CONFLICT_IRREDUCIBILITY_WITNESS_H

#include "base/job.h"
#include "model/model.h"

/* A point that satisfies `rest`, the conflict without a member of `model`, or NULL. It differs from
 * the start of `rest` only in variables near the member where it can. The excess is the
 * conflict's, on the scale of the member's multiplier. */
double *irreducibility_witness(Pool *pool, const Model *model, const Model *rest, Member member,
                               double excess, const Job *job);

/* An oracle is too costly to call for such points. */
bool rows_have_oracle(const Model *model);

#endif
