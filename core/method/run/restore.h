/* A run from its public records, as a saved study holds them. */
#ifndef METHOD_RUN_RESTORE_H
#define METHOD_RUN_RESTORE_H

#include "method/run/history.h"

/* All that slt_run_about, slt_run_record, slt_run_point and slt_run_cut show. */
typedef struct RunHistory {
    slt_settings settings;
    LIST(slt_step) steps;   /* from record 0 */
    LIST(slt_point) points; /* each x has an entry for every variable of the model */
    LIST(slt_cut) cuts;
} RunHistory;

/* A run that shows this history and can go on from its last step. It copies the history, and fails
 * with SLT_ERROR_INPUT if an index or a number in it makes no sense for the model. The stored cuts
 * and bounds are only shown: what the run goes on with is worked out again from the points.
 * The run's pool is a child of `parent`. */
slt_run *run_restore(Pool *parent, const Model *model, const RunHistory *history, Watch *watch);
/* Takes the run from its parent, for the library's caller to slt_run_free(). */
slt_run *run_for_caller(slt_run *run);

#endif
