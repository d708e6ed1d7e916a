/* Finding conflicts in a test, and checking them by other means than those that found them. */
#ifndef TESTS_CORE_DIAGNOSE_CONFLICT_CHECKS_H
#define TESTS_CORE_DIAGNOSE_CONFLICT_CHECKS_H

#include "certificate/answer.h"
#include "support/fixture.h"

/* With NULL for the default settings. `slater verify` must accept the answer. */
slt_answer *checked_conflicts(Pool *pool, const Model *model, const slt_settings *settings);
slt_answer *all_conflicts_of(Pool *pool, const Model *model);
/* Like "cap<= need>= x>=", in the conflict's order. */
char *members_text(Pool *pool, const Model *model, const slt_conflict *conflict);

/* The multipliers cancel every variable and leave the excess. */
void assert_sums_to_contradiction(Pool *pool, const Model *model, const slt_conflict *conflict);
/* Solving shows that the members cannot hold together, and that they can without any one. */
void assert_irreducible(Pool *pool, const Model *model, const slt_conflict *conflict);

#endif
