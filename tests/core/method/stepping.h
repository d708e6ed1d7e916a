/* Runs for tests. Each lasts as long as the pool, and any error fails the test. */
#ifndef TESTS_CORE_METHOD_STEPPING_H
#define TESTS_CORE_METHOD_STEPPING_H

#include "support/fixture.h"

slt_settings settings_for(slt_method method);
slt_run *keep_run(Pool *pool, slt_run *run);
slt_run *run_from_text(Pool *pool, const char *text, slt_settings settings);
const slt_step *last_record(const slt_run *run);
/* These two return the last record. */
const slt_step *take_steps(slt_run *run, int count);
const slt_step *step_to_the_end(slt_run *run);

/* Fails unless slt_verify() accepts the answer. */
void assert_verified(Pool *pool, const slt_model *model, const slt_answer *answer);
const slt_answer *solve_verified(Pool *pool, const char *text, slt_method method);

#endif
