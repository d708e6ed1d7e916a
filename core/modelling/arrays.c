/* Builds a model from the caller's sparse arrays. */
#include "base/guard.h"
#include "base/job.h"
#include "base/limits.h"
#include "base/text/text.h"
#include "io/values.h"

#include <math.h>
#include <slater/modelling.h>

/* A matrix as checked triplets: `first` is the row, and `second` the column. */
typedef struct Triplets {
    int count;
    Product *entries;
} Triplets;

/* For each entry, the row or column that it lies in, from the starts of those. */
static const int *expanded_starts(Pool *pool, const char *what, const int *starts, int size,
                                  int count)
{
    if (starts[0] != 0 || starts[size] != count) {
        fail(SLT_ERROR_ARGUMENT, "the starts of %s run from %d to %d, not from 0 to its count, %d",
             what, starts[0], starts[size], count);
    }
    int *owners = NEW(pool, int, count);
    for (int i = 0; i < size; i++) {
        if (starts[i + 1] < starts[i] || starts[i + 1] > count) {
            fail(SLT_ERROR_ARGUMENT, "the starts of %s are out of order at index %d", what, i + 1);
        }
        for (int k = starts[i]; k < starts[i + 1]; k++) {
            owners[k] = i;
        }
    }
    return owners;
}

static Triplets triplets_of(Pool *pool, const char *what, const slt_matrix *matrix, int height,
                            int width)
{
    const int *rows = matrix->rows;
    const int *columns = matrix->columns;
    int count = matrix->count;
    if (count == 0) {
        const int *starts = matrix->layout == SLT_BY_COLUMNS ? columns : rows;
        int size = matrix->layout == SLT_BY_COLUMNS ? width : height;
        if (starts && matrix->layout != SLT_TRIPLETS) { /* the count may have been forgotten */
            expanded_starts(pool, what, starts, size, count);
        }
        return (Triplets){0};
    }
    if (count < 0 || !rows || !columns || !matrix->values) {
        fail(SLT_ERROR_ARGUMENT, "%s needs rows, columns, values and their count", what);
    }
    if (count > LIMIT_NONZEROS) {
        fail(SLT_ERROR_LIMIT, "%s is past the limit of %d nonzeros", what, LIMIT_NONZEROS);
    }
    if (matrix->layout == SLT_BY_COLUMNS) {
        columns = expanded_starts(pool, what, columns, width, count);
    } else if (matrix->layout == SLT_BY_ROWS) {
        rows = expanded_starts(pool, what, rows, height, count);
    } else if (matrix->layout != SLT_TRIPLETS) {
        fail(SLT_ERROR_ARGUMENT, "%s has an unknown layout", what);
    }
    Product *entries = NEW(pool, Product, count);
    for (int k = 0; k < count; k++) {
        if (rows[k] < 0 || rows[k] >= height || columns[k] < 0 || columns[k] >= width) {
            fail(SLT_ERROR_ARGUMENT, "entry %d of %s is at (%d, %d), outside its %d by %d", k, what,
                 rows[k], columns[k], height, width);
        }
        entries[k] = (Product){rows[k], columns[k], matrix->values[k]};
    }
    return (Triplets){count, entries};
}

/* ½ x'Qx from one triangle of Q, or NULL if that is zero. */
static const Expression *quadratic_part(Pool *parent, Model *model, const char *name,
                                        const slt_matrix *matrix)
{
    Pool *pool = pool_new(parent);
    int size = model->info.variable_count;
    const char *what = pool_format(pool, "the quadratic part of '%s'", name);
    Triplets triangle = triplets_of(pool, what, matrix, size, size);
    bool above = false;
    bool below = false;
    for (int k = 0; k < triangle.count; k++) {
        Product *entry = &triangle.entries[k];
        above |= entry->first < entry->second && entry->coefficient != 0;
        below |= entry->first > entry->second && entry->coefficient != 0;
        entry->coefficient *= entry->first == entry->second ? 0.5 : 1;
    }
    if (above && below) {
        fail(SLT_ERROR_ARGUMENT, "%s has entries on both sides of the diagonal; give one triangle",
             what);
    }
    int count = products_merge(triangle.entries, triangle.count);
    const Expression *part =
        count > 0 ? expression_quadratic(model->pool, triangle.entries, count) : NULL;
    pool_free(pool);
    return part;
}

static Function checked_function(Pool *pool, Model *model, const char *name, double constant,
                                 TermList terms, const slt_matrix *quadratic)
{
    Function function =
        function_of_terms(model->pool, constant, terms.items, terms.count,
                          quadratic ? quadratic_part(pool, model, name, quadratic) : NULL);
    if (!function_is_finite(&function)) {
        fail(SLT_ERROR_ARGUMENT, "the coefficients of '%s' must be finite numbers", name);
    }
    return function;
}

static const char *name_in(Text *buffer, const char *const *names, int index, const char *stem)
{
    if (names && names[index] && *names[index]) {
        return names[index];
    }
    buffer->length = 0;
    text_format(buffer, "%s[%d]", stem, index);
    return buffer->bytes;
}

static double limit_in(const double *limits, int index, slt_side side, const char *name)
{
    return limits ? given_limit(name, side, limits[index]) : side_sign(side) * INFINITY;
}

static void add_variables(Pool *pool, Model *model, const slt_arrays *arrays)
{
    Text buffer = text_new(pool);
    for (int j = 0; j < arrays->variable_count; j++) {
        const char *name = name_in(&buffer, arrays->variable_names, j, "x");
        model_add_variable(model, name, limit_in(arrays->lower, j, SLT_LOWER, name),
                           limit_in(arrays->upper, j, SLT_UPPER, name));
        model->variables[j].integer = arrays->integer && arrays->integer[j];
        model->variables[j].start = arrays->start ? arrays->start[j] : 0;
        if (!isfinite(model->variables[j].start)) {
            fail(SLT_ERROR_ARGUMENT, "the start of '%s' must be a finite number", name);
        }
    }
}

static void add_constraints(Pool *pool, Model *model, const slt_arrays *arrays)
{
    int rows = arrays->constraint_count;
    Triplets matrix =
        triplets_of(pool, "the matrix", &arrays->matrix, rows, arrays->variable_count);
    TermList *terms = NEW(pool, TermList, rows);
    for (int k = 0; k < matrix.count; k++) {
        const Product *entry = &matrix.entries[k];
        PUSH(pool, terms[entry->first], (Term){entry->second, entry->coefficient});
    }
    Text buffer = text_new(pool);
    for (int i = 0; i < rows; i++) {
        const char *name = name_in(&buffer, arrays->constraint_names, i, "c");
        const slt_matrix *quadratic = arrays->row_quadratics ? &arrays->row_quadratics[i] : NULL;
        model_add_constraint(model, name, limit_in(arrays->row_lower, i, SLT_LOWER, name),
                             limit_in(arrays->row_upper, i, SLT_UPPER, name),
                             checked_function(pool, model, name, 0, terms[i], quadratic));
    }
}

static void add_objective(Pool *pool, Model *model, const slt_arrays *arrays)
{
    if ((unsigned)arrays->sense > SLT_MAXIMIZE) {
        fail(SLT_ERROR_ARGUMENT, "the sense must be SLT_MINIMIZE or SLT_MAXIMIZE");
    }
    TermList terms = {0};
    for (int j = 0; arrays->costs && j < arrays->variable_count; j++) {
        PUSH(pool, terms, (Term){j, arrays->costs[j]});
    }
    const char *name = arrays->objective_name ? arrays->objective_name : "objective";
    Function objective =
        checked_function(pool, model, name, arrays->constant, terms, &arrays->quadratic);
    if (arrays->sense != SLT_NO_OBJECTIVE || arrays->costs || objective.curved ||
        objective.constant != 0) {
        model_set_objective(model, name, arrays->sense ? arrays->sense : SLT_MINIMIZE, objective);
    }
}

slt_model *slt_model_from_arrays(const slt_arrays *arrays, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    slt_arrays given = {.size = sizeof given};
    take_sized_struct(&given, sizeof given, arrays);
    if (!arrays || given.variable_count < 0 || given.constraint_count < 0) {
        fail(SLT_ERROR_ARGUMENT, "a model needs arrays, with counts of 0 or more");
    }
    if (given.variable_count > LIMIT_COLUMNS || given.constraint_count > LIMIT_ROWS) {
        fail(SLT_ERROR_LIMIT, "past the limit of %d columns or %d rows", LIMIT_COLUMNS, LIMIT_ROWS);
    }
    Model *model = model_new(guard.scratch, given.name ? given.name : "model");
    add_variables(guard.scratch, model, &given);
    add_constraints(guard.scratch, model, &given);
    add_objective(guard.scratch, model, &given);
    pool_adopt(NULL, model->pool);
    guard_leave(&guard);
    return model;
}
