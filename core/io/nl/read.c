/* AMPL's .nl format, text and binary, after D. M. Gay, "Writing .nl Files". */
#include "base/guard.h"
#include "base/limits.h"
#include "base/text/text.h"

#include "io/nl/names.h"
#include "io/nl/reader.h"
#include "io/values.h"

#include <endian.h>
#include <limits.h>
#include <math.h>
#include <string.h>

/* A constraint or an objective, whose two parts come in different segments. */
typedef struct NlFunction {
    const Expression *graph;
    int first_term, term_count;
} NlFunction;

typedef struct NlFile {
    NlReader reader;
    NlOptions *options;
    int row_count, objective_count;
    long stated_terms;
    NlFunction *functions; /* the constraints, then the objectives */
    TermList terms;
    slt_sense sense;
    bool has_sides, has_bounds;
} NlFile;

enum { HEADER_FIELDS = 6 };

/* Older writers leave out a line's last fields. */
static void take_header_line(NlReader *reader, int required, long fields[HEADER_FIELDS])
{
    nl_next_line(reader);
    for (int i = 0; i < HEADER_FIELDS; i++) {
        double field =
            i < required || !nl_at_line_end(reader) ? nl_field(reader, NL_FIELD_REAL) : 0;
        if (field != floor(field)) {
            FAIL_NL(reader, "the header holds only whole numbers");
        }
        fields[i] = (long)fmin(fmax(field, 0), INT_MAX);
    }
    nl_skip_rest(reader);
}

static NlOptions *take_options(NlReader *reader)
{
    enum { TOLERANCE_FOLLOWS = 3 };
    nl_next_line(reader);
    char letter = *reader->at++;
    if (!strchr("gbz", letter)) {
        FAIL_NL(reader, "%s",
                letter == 'h' ? "binary .nl files with 64-bit counts are not supported"
                              : "an .nl file begins with g, or if binary with b or z");
    }
    NlOptions *options = NEW(reader->model->pool, NlOptions, 1);
    options->binary = letter != 'g';
    reader->operator_field = letter == 'z' ? NL_FIELD_SHORT : NL_FIELD_INTEGER;
    options->count = nl_at_line_end(reader) ? 0 : nl_index(reader, MOST_NL_OPTIONS + 1);
    for (int i = 0; i < options->count && !nl_at_line_end(reader); i++) {
        options->values[i] = (int)fmin(fmax(nl_field(reader, NL_FIELD_REAL), INT_MIN), INT_MAX);
    }
    options->has_tolerance = options->values[1] == TOLERANCE_FOLLOWS;
    if (options->has_tolerance && !nl_at_line_end(reader)) {
        options->tolerance = nl_finite(reader, NL_FIELD_REAL);
    }
    nl_skip_rest(reader);
    return options;
}

/* Every item takes a line, so a count beyond the text's length is refused before it is allocated.
 */
static int checked_size(const NlReader *reader, long count, long limit, const char *items)
{
    if (count > limit) {
        fail_at(SLT_ERROR_LIMIT, reader->source, reader->line, "past the limit of %ld %s", limit,
                items);
    }
    if ((size_t)count > reader->source->length) {
        FAIL_NL(reader, "the file is cut short: it cannot hold %ld %s", count, items);
    }
    return (int)count;
}

static void mark_integers(const NlReader *reader, long end, long count)
{
    if (count > 0 && (count > end || end > reader->column_count)) {
        FAIL_NL(reader, "there are more integer variables than variables");
    }
    for (long j = end - count; j < end; j++) {
        reader->model->variables[j].integer = true;
    }
}

static const char *name_or_default(Pool *pool, const StringList *names, int index, const char *stem,
                                   int number)
{
    return index < names->count ? names->items[index] : pool_format(pool, "%s[%d]", stem, number);
}

static void declare(NlFile *file, const Input *input)
{
    NlReader *reader = &file->reader;
    Model *model = reader->model;
    Pool *pool = pool_new(reader->pool);
    int columns = reader->column_count;
    int rows = file->row_count;
    StringList names = nl_names(pool, input, "col", columns, columns, model);
    for (int j = 0; j < columns; j++) {
        model_add_variable(model, name_or_default(pool, &names, j, "_svar", j + 1), -INFINITY,
                           INFINITY);
    }
    watch_check(reader->watch, "reading");
    names = nl_names(pool, input, "row", rows, rows + file->objective_count, model);
    file->options->row_count = rows;
    file->options->named = names.count > 0;
    for (int i = 0; i < rows; i++) {
        model_add_constraint(model, name_or_default(pool, &names, i, "_scon", i + 1), -INFINITY,
                             INFINITY, (Function){0});
    }
    if (file->objective_count > 0) {
        model_set_objective(model, name_or_default(pool, &names, rows, "_sobj", 1), SLT_MINIMIZE,
                            (Function){0});
    }
    pool_free(pool);
}

static void take_header(NlFile *file, const Input *input)
{
    NlReader *reader = &file->reader;
    long field[HEADER_FIELDS];
    long nonlinear[HEADER_FIELDS]; /* variables in constraints, in objectives, in both */
    reader->model->nl_options = file->options = take_options(reader);
    take_header_line(reader, 3, field);
    reader->column_count = checked_size(reader, field[0], LIMIT_COLUMNS, "columns (variables)");
    file->row_count = checked_size(reader, field[1], LIMIT_ROWS, "rows (constraints)");
    file->objective_count = checked_size(reader, field[2], LIMIT_ROWS, "rows (objectives)");
    if (field[5] > 0) {
        FAIL_NL(reader, "logical constraints are not supported");
    }
    take_header_line(reader, 2, field);
    if (field[2] > 0 || field[3] > 0) {
        FAIL_NL(reader, "complementarity constraints are not supported");
    }
    take_header_line(reader, 2, field);
    take_header_line(reader, 2, nonlinear);
    take_header_line(reader, 2, field);
    if (field[1] > 0) {
        FAIL_NL(reader, "imported functions are not supported");
    }
    enum { UNSTATED, IEEE_LITTLE_ENDIAN, IEEE_BIG_ENDIAN };
    if (file->options->binary && field[2] > IEEE_BIG_ENDIAN) {
        FAIL_NL(reader, "this binary file's numbers are not IEEE doubles");
    }
    reader->big_endian =
        field[2] == UNSTATED ? BYTE_ORDER == BIG_ENDIAN : field[2] == IEEE_BIG_ENDIAN;
    declare(file, input);
    /* The variables come in groups, and each group ends with its integer ones. */
    take_header_line(reader, 2, field);
    mark_integers(reader, reader->column_count, field[0] + field[1]);
    mark_integers(reader, nonlinear[2], field[2]);
    mark_integers(reader, nonlinear[0], field[3]);
    mark_integers(reader, nonlinear[1] > nonlinear[0] ? nonlinear[1] : nonlinear[0], field[4]);
    take_header_line(reader, 2, field);
    file->stated_terms = checked_size(reader, field[0] + field[1], LIMIT_NONZEROS, "nonzeros");
    take_header_line(reader, 2, field);
    take_header_line(reader, 5, field);
    reader->defined_count =
        checked_size(reader, field[0] + field[1] + field[2] + field[3] + field[4], LIMIT_COLUMNS,
                     "columns (defined variables)");
    reader->values =
        NEW(reader->pool, const Expression *, reader->column_count + reader->defined_count);
    file->functions = NEW(reader->pool, NlFunction, file->row_count + file->objective_count);
    if (file->options->binary) {
        reader->at = next_line(reader->at);
        reader->binary = true;
    }
}

static NlFunction *take_function(NlFile *file, bool objective)
{
    NlReader *reader = &file->reader;
    return &file->functions[objective ? file->row_count + nl_index(reader, file->objective_count)
                                      : nl_index(reader, file->row_count)];
}

static void take_graph_segment(NlFile *file, bool objective)
{
    NlReader *reader = &file->reader;
    NlFunction *function = take_function(file, objective);
    if (function->graph) {
        FAIL_NL(reader, "this segment comes twice");
    }
    bool maximised = objective && nl_index(reader, 2) == 1;
    if (maximised && function == &file->functions[file->row_count]) {
        file->sense = SLT_MAXIMIZE;
    }
    function->graph = nl_expression(reader);
}

static void take_linear_segment(NlFile *file, bool objective)
{
    NlReader *reader = &file->reader;
    NlFunction *function = take_function(file, objective);
    if (function->term_count > 0) {
        FAIL_NL(reader, "this segment comes twice");
    }
    function->first_term = file->terms.count;
    function->term_count = nl_count(reader);
    for (int k = 0; k < function->term_count; k++) {
        nl_next_line(reader);
        int column = nl_index(reader, reader->column_count);
        PUSH(reader->pool, file->terms, (Term){column, nl_finite(reader, NL_FIELD_REAL)});
    }
}

static void take_defined_variable(NlReader *reader)
{
    int index = nl_index(reader, reader->column_count + reader->defined_count);
    if (index < reader->column_count || reader->values[index]) {
        FAIL_NL(reader, "v%d cannot be defined here", index);
    }
    int count = nl_count(reader);
    if (reader->binary) {
        nl_field(reader, NL_FIELD_INTEGER); /* where it is used */
    }
    nl_skip_rest(reader);
    const Expression **operands = NEW(reader->pool, const Expression *, count + 1);
    double *weights = NEW(reader->pool, double, count + 1);
    for (int k = 0; k < count; k++) {
        nl_next_line(reader);
        operands[k] = nl_variable(reader);
        weights[k] = nl_finite(reader, NL_FIELD_REAL);
    }
    operands[count] = nl_expression(reader);
    weights[count] = 1;
    reader->values[index] =
        count == 0 ? operands[0]
                   : expression_sum(reader->model->pool, 0, operands, weights, count + 1);
    pool_release(operands);
    pool_release(weights);
}

static void take_limits(NlReader *reader, double *lower, double *upper)
{
    enum { BOTH, UPPER, LOWER, FREE, EQUAL, COMPLEMENTS, KINDS };
    nl_next_line(reader);
    int kind = nl_code(reader, NL_FIELD_DIGIT, KINDS);
    if (kind == COMPLEMENTS) {
        FAIL_NL(reader, "complementarity constraints are not supported");
    }
    double low = kind == UPPER || kind == FREE ? -INFINITY : nl_field(reader, NL_FIELD_REAL);
    double high = kind == EQUAL ? low : kind <= UPPER ? nl_field(reader, NL_FIELD_REAL) : INFINITY;
    if (reader->binary && (low >= FILE_INFINITY || high <= -FILE_INFINITY)) {
        FAIL_NL(reader, "no value can meet this infinite limit");
    }
    *lower = file_limit(reader->source, reader->line, SLT_LOWER, low);
    *upper = file_limit(reader->source, reader->line, SLT_UPPER, high);
}

/* The duals' starts, or the counts of the columns' entries. */
static void skip_segment(NlReader *reader, bool has_values)
{
    for (int count = nl_count(reader); count > 0; count--) {
        nl_skip_rest(reader);
        nl_next_line(reader);
        nl_field(reader, NL_FIELD_INTEGER);
        if (has_values) {
            nl_field(reader, NL_FIELD_REAL);
        }
    }
    nl_skip_rest(reader);
}

static void take_segment(NlFile *file)
{
    NlReader *reader = &file->reader;
    Model *model = reader->model;
    nl_next_line(reader);
    char kind = *reader->at++;
    if (kind == 'C' || kind == 'O') {
        take_graph_segment(file, kind == 'O');
    } else if (kind == 'J' || kind == 'G') {
        take_linear_segment(file, kind == 'G');
    } else if (kind == 'V') {
        take_defined_variable(reader);
    } else if (kind == 'r') {
        file->has_sides = true;
        for (int i = 0; i < file->row_count; i++) {
            take_limits(reader, &model->constraints[i].lower, &model->constraints[i].upper);
        }
    } else if (kind == 'b') {
        file->has_bounds = true;
        for (int j = 0; j < reader->column_count; j++) {
            take_limits(reader, &model->variables[j].lower, &model->variables[j].upper);
        }
    } else if (kind == 'x') {
        for (int count = nl_count(reader); count > 0; count--) {
            nl_next_line(reader);
            Variable *variable = &model->variables[nl_index(reader, reader->column_count)];
            variable->start = nl_finite(reader, NL_FIELD_REAL);
        }
    } else if (kind == 'd' || kind == 'k') {
        skip_segment(reader, kind == 'd');
    } else if (kind == 'S') {
        nl_take_suffix(reader);
    } else {
        FAIL_NL(reader, "%s",
                kind == 'F'   ? "imported functions are not supported"
                : kind == 'L' ? "logical constraints are not supported"
                              : "unknown segment");
    }
}

static void check_complete(const NlFile *file)
{
    const NlReader *reader = &file->reader;
    const char *missing = NULL;
    for (int i = 0; i < file->row_count + file->objective_count && !missing; i++) {
        missing = file->functions[i].graph ? NULL : "a C or O segment";
    }
    if (file->terms.count < file->stated_terms) {
        missing = "a J or G segment";
    }
    if ((file->row_count > 0 && !file->has_sides) ||
        (reader->column_count > 0 && !file->has_bounds)) {
        missing = "the r or b segment";
    }
    if (missing) {
        FAIL_NL(reader, "the file is cut short: %s is missing", missing);
    }
}

static Function joined(const NlFile *file, int index, const char *name)
{
    const NlReader *reader = &file->reader;
    const NlFunction *parts = &file->functions[index];
    Pool *pool = reader->model->pool;
    Function function = parts->graph->op == OP_CONSTANT
                            ? (Function){.constant = parts->graph->number}
                            : function_of_expression(pool, parts->graph);
    Term *terms = NEW(reader->pool, Term, function.term_count + parts->term_count);
    for (int k = 0; k < function.term_count + parts->term_count; k++) {
        terms[k] = k < parts->term_count ? file->terms.items[parts->first_term + k]
                                         : function.terms[k - parts->term_count];
    }
    function = function_of_terms(pool, function.constant, terms,
                                 function.term_count + parts->term_count, function.curved);
    pool_release(terms);
    require_finite_function(reader->source, name, &function);
    return function;
}

Model *read_nl(Pool *pool, const Input *input)
{
    const Source *source = &input->sources[0];
    Model *model = model_new(pool, source->name);
    NlFile file = {
        .reader = {.pool = pool, .source = source, .watch = input->watch, .model = model},
        .sense = SLT_MINIMIZE};
    take_header(&file, input);
    while (!nl_at_last_line(&file.reader)) {
        take_segment(&file);
    }
    check_complete(&file);
    for (int i = 0; i < file.row_count; i++) {
        watch_check(input->watch, "reading");
        model_set_body(model, i, joined(&file, i, model->constraints[i].name));
    }
    if (file.objective_count > 0) {
        const char *name = model->info.objective_name;
        model_set_objective(model, name, file.sense, joined(&file, file.row_count, name));
    }
    if (file.objective_count > 1) {
        model_warn(model, "%s has %d objectives; only the first, '%s', counts", source->name,
                   file.objective_count, model->info.objective_name);
    }
    nl_add_special_sets(&file.reader);
    return model;
}
