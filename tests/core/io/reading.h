/* What the tests of readers and writers share. */
#ifndef TESTS_CORE_IO_READING_H
#define TESTS_CORE_IO_READING_H

#include "base/text/text.h"
#include "model/model.h"
#include "support/fixture.h"

/* The model lasts as long as the pool. NULL, with the error, if the bytes are refused. */
slt_model *try_parse(Pool *pool, const char *name, const void *bytes, size_t size,
                     const slt_read_options *options, slt_error *error);
/* These two fail the test if the text is refused, or if it is not. */
slt_model *parsed(Pool *pool, const char *name, const char *text);
char *refusal(Pool *pool, const char *name, const char *text);

/* A quadratic model, exactly: "min obj: 2 x 1 x*y +5; c: 1 x in 1..inf; x in 0..4 integer".
 * Variables with the bounds 0 and infinity are left out. */
char *described(Pool *pool, const slt_model *model);
/* A line each. */
char *warnings_of(Pool *pool, const slt_model *model);

/* A text, its description, and part of a warning, or NULL if there must be none. */
typedef struct Reading {
    const char *text, *description, *warning;
} Reading;
void check_readings(Pool *pool, const char *name, const Reading *readings, int count);

/* A text, and part of the error's message. */
typedef struct Refusal {
    const char *text, *message;
} Refusal;
void check_refusals(Pool *pool, const char *name, const Refusal *refusals, int count);

/* Wherever the text is cut before its last `spare` bytes, it must be refused. */
void check_every_cut_is_refused(Pool *pool, const char *name, const char *text, size_t spare);

/* The optimum of the relaxation, or NAN if there is none. `option` names the file's format. */
double glpsol_optimum(Pool *pool, const char *option, const char *path);
/* The same by our solver. */
double our_optimum(Pool *pool, const slt_model *model);

#endif
