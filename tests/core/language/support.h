/* Models as short texts that a test can compare. */
#ifndef TESTS_CORE_LANGUAGE_SUPPORT_H
#define TESTS_CORE_LANGUAGE_SUPPORT_H

#include "support/fixture.h"

/* "name: lower <= formula <= upper; ...", without the infinite sides. */
const char *rows_of(Pool *pool, const slt_model *model);
/* "name [lower,upper] start; ...", without what is at its default. */
const char *columns_of(Pool *pool, const slt_model *model);
const char *listing_of(Pool *pool, const slt_model *model);
/* "keyword|name|text|first function+count", a line for each statement of the listing. */
const char *outline_text(Pool *pool, const slt_model *model);

/* These fail the test on an error. */
slt_model *model_after(Pool *pool, const slt_model *model, const char *statements);
slt_model *model_with(Pool *pool, const char *text, const slt_read_options *options);
/* These fail the test without one. The file is named m.slt. */
slt_error error_of(const char *text, const slt_read_options *options);
slt_error error_after(const slt_model *model, const char *statements);

/* Every name, number and mark is equal, and so are the functions at seeded points. */
void assert_same_model(Pool *pool, const slt_model *first, const slt_model *second);
/* The listing reads back as the same model, with the same listing. */
void assert_reads_back(Pool *pool, const slt_model *model);

#define assert_rows(pool, text, expected)                                                          \
    assert_string_equal(rows_of(pool, model_with(pool, text, NULL)), expected)
#define assert_columns(pool, text, expected)                                                       \
    assert_string_equal(columns_of(pool, model_with(pool, text, NULL)), expected)

#endif
