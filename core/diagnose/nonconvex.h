/* What can still be said of a model that is not convex. */
#ifndef DIAGNOSE_NONCONVEX_H
#define DIAGNOSE_NONCONVEX_H

#include "certificate/answer.h"

/* Adds warnings that name the witness's subexpression and the rule that it fails, and that suggest
 * a convex form if one is known. */
void explain_nonconvexity(Answer *answer, const Model *model);

#endif
