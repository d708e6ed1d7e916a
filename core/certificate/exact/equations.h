/* Linear members a·x <= b as equations in their multipliers y. */
#ifndef CERTIFICATE_EXACT_EQUATIONS_H
#define CERTIFICATE_EXACT_EQUATIONS_H

#include "certificate/exact/tableau.h"
#include "model/model.h"

bool member_is_linear(const Model *model, Member member);
/* The member's body, whichever its side. `bound` is room for a bound's one term. */
Function member_body(const Model *model, Member member, Term *bound);

/* Σ y·a = 0, with an unknown for each member and an equation for each variable. */
Tableau *member_equations(Pool *pool, const Model *model, const Member *members, int count,
                          Watch *watch);

#endif
