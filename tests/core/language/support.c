#include "support.h"

#include "base/random.h"
#include "base/text/text.h"

#include <math.h>
#include <string.h>

const char *rows_of(Pool *pool, const slt_model *model)
{
    Text text = text_new(pool);
    for (int i = 0; i < slt_model_about(model)->constraint_count; i++) {
        const slt_constraint *row = slt_model_constraint(model, i);
        text_format(&text, "%s%s: ", i > 0 ? "; " : "", row->name);
        if (isfinite(row->lower)) {
            text_add_number(&text, row->lower);
            text_add(&text, " <= ");
        }
        text_add(&text, keep_string(pool, slt_model_formula(model, i, NULL)));
        if (isfinite(row->upper)) {
            text_add(&text, " <= ");
            text_add_number(&text, row->upper);
        }
    }
    return text.bytes;
}

const char *columns_of(Pool *pool, const slt_model *model)
{
    Text text = text_new(pool);
    for (int i = 0; i < slt_model_about(model)->variable_count; i++) {
        const slt_variable *column = slt_model_variable(model, i);
        text_format(&text, "%s%s", i > 0 ? "; " : "", column->name);
        if (isfinite(column->lower) || isfinite(column->upper)) {
            text_format(&text, " [%g,%g]", column->lower, column->upper);
        }
        if (column->start != 0) {
            text_format(&text, " %.12g", column->start);
        }
    }
    return text.bytes;
}

const char *listing_of(Pool *pool, const slt_model *model)
{
    slt_listing *listing = slt_model_listing(model, NULL);
    assert_non_null(listing);
    const char *text = pool_string(pool, listing->text);
    slt_listing_free(listing);
    return text;
}

const char *outline_text(Pool *pool, const slt_model *model)
{
    slt_listing *listing = slt_model_listing(model, NULL);
    assert_non_null(listing);
    Text text = text_new(pool);
    for (int i = 0; i < listing->statement_count; i++) {
        const slt_statement *statement = listing->statements[i];
        text_format(&text, "%s|%s|%.*s|%d+%d\n", statement->keyword,
                    statement->name ? statement->name : "-",
                    (int)(statement->end - statement->start), listing->text + statement->start,
                    statement->first_function, statement->function_count);
    }
    slt_listing_free(listing);
    return text.bytes;
}

static void free_model(void *model)
{
    slt_model_free(model);
}

static slt_model *kept(Pool *pool, slt_model *model, const slt_error *error)
{
    if (!model) {
        fail_msg("%s", error->message);
    }
    pool_defer(pool, free_model, model);
    return model;
}

slt_model *model_after(Pool *pool, const slt_model *model, const char *statements)
{
    slt_error error;
    return kept(pool, slt_model_edit(model, statements, NULL, NULL, &error), &error);
}

slt_model *model_with(Pool *pool, const char *text, const slt_read_options *options)
{
    slt_error error;
    return kept(pool, slt_model_parse("m.slt", text, strlen(text), options, &error), &error);
}

slt_error error_of(const char *text, const slt_read_options *options)
{
    slt_error error;
    if (slt_model_parse("m.slt", text, strlen(text), options, &error)) {
        fail_msg("no error for: %.200s", text);
    }
    return error;
}

slt_error error_after(const slt_model *model, const char *statements)
{
    slt_error error;
    if (slt_model_edit(model, statements, NULL, NULL, &error)) {
        fail_msg("no error for: %s", statements);
    }
    return error;
}

static void assert_same_variable(const slt_variable *one, const slt_variable *other)
{
    assert_string_equal(one->name, other->name);
    assert_true(one->lower == other->lower && one->upper == other->upper);
    assert_true(one->start == other->start && one->weight == other->weight);
    assert_true(one->soft_bounds == other->soft_bounds && one->integer == other->integer);
}

static void assert_same_constraint(const slt_constraint *one, const slt_constraint *other)
{
    assert_string_equal(one->name, other->name);
    assert_true(one->lower == other->lower && one->upper == other->upper);
    assert_true(one->weight == other->weight && one->mark == other->mark);
    assert_true(one->linear == other->linear && one->dropped == other->dropped);
    assert_true(one->dropped_lower == other->dropped_lower);
    assert_true(one->dropped_upper == other->dropped_upper);
}

static void assert_same_terms(const slt_model *first, const slt_model *second, int function)
{
    int count;
    int other_count;
    const slt_term *terms = slt_model_terms(first, function, &count);
    const slt_term *other = slt_model_terms(second, function, &other_count);
    assert_int_equal(count, other_count);
    for (int i = 0; i < count; i++) {
        assert_true(terms[i].variable == other[i].variable &&
                    terms[i].coefficient == other[i].coefficient);
    }
}

static void assert_same_values(Pool *pool, const slt_model *first, const slt_model *second)
{
    const slt_model_info *info = slt_model_about(first);
    slt_evaluator *one = slt_evaluator_new(first, NULL);
    slt_evaluator *other = slt_evaluator_new(second, NULL);
    double *x = NEW(pool, double, info->variable_count);
    Random random = {5};
    for (int trial = 0; trial < 3; trial++) {
        for (int j = 0; j < info->variable_count; j++) {
            x[j] = random_between(&random, trial == 0 ? -2 : 0.1, 2);
        }
        for (int i = SLT_OBJECTIVE; i < info->constraint_count; i++) {
            double value = slt_evaluate(one, i, x);
            double again = slt_evaluate(other, i, x);
            if (isnan(value) != isnan(again) || fabs(value - again) > 1e-9 * fmax(1, fabs(value))) {
                fail_msg("%s is %.17g, but reads back as %s, which is %.17g",
                         slt_model_formula(first, i, NULL), value,
                         slt_model_formula(second, i, NULL), again);
            }
        }
    }
    slt_evaluator_free(one);
    slt_evaluator_free(other);
}

void assert_same_model(Pool *pool, const slt_model *first, const slt_model *second)
{
    const slt_model_info *one = slt_model_about(first);
    const slt_model_info *other = slt_model_about(second);
    assert_int_equal(one->variable_count, other->variable_count);
    assert_int_equal(one->constraint_count, other->constraint_count);
    assert_int_equal(one->sense, other->sense);
    if (one->sense != SLT_NO_OBJECTIVE) {
        assert_string_equal(one->objective_name, other->objective_name);
        assert_same_terms(first, second, SLT_OBJECTIVE);
    }
    for (int j = 0; j < one->variable_count; j++) {
        assert_same_variable(slt_model_variable(first, j), slt_model_variable(second, j));
    }
    for (int i = 0; i < one->constraint_count; i++) {
        assert_same_constraint(slt_model_constraint(first, i), slt_model_constraint(second, i));
        assert_same_terms(first, second, i);
    }
    assert_same_values(pool, first, second);
}

void assert_reads_back(Pool *pool, const slt_model *model)
{
    const char *listing = listing_of(pool, model);
    const slt_model *again = model_with(pool, listing, NULL);
    assert_same_model(pool, model, again);
    assert_string_equal(listing_of(pool, again), listing);
    assert_string_equal(outline_text(pool, again), outline_text(pool, model));
}
