/* What every test of a repair needs: the call, and the checks that hold for all repairs. */
#ifndef TESTS_CORE_DIAGNOSE_REPAIR_CHECKS_H
#define TESTS_CORE_DIAGNOSE_REPAIR_CHECKS_H

#include "model/model.h"
#include "support/fixture.h"

slt_answer *repair_of(Pool *pool, const Model *model, slt_norm norm);
slt_answer *solution_of(Pool *pool, const Model *model);
/* The model with this share of each move made. */
Model *repaired_model(Pool *pool, const Model *model, const slt_repair *repair, double share);
/* The repair's total in any norm, from its changes. */
double total_in(const Model *model, const slt_repair *repair, slt_norm norm);
/* The changes move soft sides outwards and add up to the total, and the mended model solves with
 * the repair's objective. */
void assert_repaired(Pool *pool, const Model *model, const slt_answer *answer);
/* Stops the work once the int at `context` has been counted down to 0. */
bool stop_in_time(const slt_progress *progress, void *context);

#endif
