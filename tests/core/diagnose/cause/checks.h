/* Checks that what a diagnosis says of a change is true. */
#ifndef CORE_DIAGNOSE_CAUSE_CHECKS_H
#define CORE_DIAGNOSE_CAUSE_CHECKS_H

#include "support/fixture.h"

slt_model *parsed_model(Pool *pool, const char *name, const char *text);
slt_model *edited_model(Pool *pool, const slt_model *model, const char *statements);
/* With integers respected. */
slt_answer *diagnosis_of(Pool *pool, const slt_model *model);
bool is_feasible(Pool *pool, const slt_model *model);

#endif
