/* Tells, for many small sets of edits in turn, whether they make a model feasible. */
#ifndef DIAGNOSE_CAUSE_CHECK_EDIT_ORACLE_H
#define DIAGNOSE_CAUSE_CHECK_EDIT_ORACLE_H

#include "diagnose/cause/check/edit.h"
#include "diagnose/context.h"

typedef enum EditResult {
    EDITS_FAIL,
    EDITS_UNDECIDED,
    EDITS_MEND_LOCALLY, /* the rows in and around the conflicts hold; the rest is undecided */
    EDITS_MEND_RELAXATION,
    EDITS_MEND,
} EditResult;

typedef struct EditOracle EditOracle;

/* `model` is the diagnosis's, or a copy with more variables and constraints. The oracle starts from
 * the answer's conflicts and point. Unless it is `patient`, its work is bounded. */
EditOracle *edit_oracle_new(const Diagnosis *diagnosis, Pool *pool, const Model *model,
                            bool patient);
bool edit_oracle_exhausted(const EditOracle *oracle);

/* Whether the next questions are worth a solve of a whole linear model that is large. At first they
 * are. */
void edit_oracle_allow_whole(EditOracle *oracle, bool allowed);

EditResult try_edits(EditOracle *oracle, EditList edits);
/* Whether the rows of a linear conflict hold together after the edits. */
bool edits_resolve(EditOracle *oracle, EditList edits, const slt_conflict *conflict);
/* How far a side must move at least, after the edits. Its new limit is not checked, and may be NAN.
 */
double least_limit(EditOracle *oracle, EditList edits, Member side);

#endif
