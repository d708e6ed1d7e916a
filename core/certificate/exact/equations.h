/* Linear members a·x <= b as equations in their multipliers y. */
#ifndef CERTIFICATE_EXACT_EQUATIONS_H
#define CERTIFICATE_EXACT_EQUATIONS_H

#include "linalg/sparse.h"
#include "model/model.h"

bool member_is_linear(const Model *model, Member member);
/* The member's body, whichever its side. `bound` is room for a bound's one term. */
Function member_body(const Model *model, Member member, Term *bound);

/* Σ y·a = 0, with a line for each variable and in it an entry for each of its members. */
SparseMatrix member_equations(Pool *pool, const Model *model, const Member *members, int count);

#endif
