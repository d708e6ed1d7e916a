/* Edits to single constraints and variables, by index. */
#ifndef DIAGNOSE_CAUSE_CHECK_EDIT_H
#define DIAGNOSE_CAUSE_CHECK_EDIT_H

#include "model/model.h"

typedef struct Edit {
    slt_kind kind;
    int index;
    double lower, upper;  /* NAN where the side stays */
    Term term;            /* a new coefficient, unless its variable is -1 */
    const Function *body; /* a new one, or NULL */
    bool continuous;      /* the variable is integer no longer */
} Edit;

typedef LIST(Edit) EditList;

Edit edit_of_sides(slt_kind kind, int index, double lower, double upper);
Edit edit_of_side(Member side, double limit);
Edit edit_of_term(int row, Term term);
EditList edits_joined(Pool *pool, EditList first, EditList second);

/* NULL if the variable has no linear term there. */
const Term *find_term(const Function *body, int variable);
/* The terms with this one put in, replaced, or for a coefficient of 0 taken out. Terms that are
 * `owned` came from an earlier call, and are used up. */
const Term *terms_with(Pool *pool, const Term *terms, bool owned, int *count, Term term);
/* A copy of the model with no objective and all that is linear hard, after the edits. */
Model *edited_copy(Pool *pool, const Model *model, EditList edits);

/* statements.c */
/* The .slt statements that make the edits. Variables from `declared` on are declared first. */
const char *edit_statements(Pool *pool, const Model *model, int declared, EditList edits);

#endif
