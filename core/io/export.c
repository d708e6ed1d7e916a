#include "io/export.h"

#include "base/guard.h"
#include "io/draft.h"
#include "io/file/decode.h"
#include "io/format.h"
#include "model/integer.h"

#include <math.h>
#include <string.h>

/* CPLEX, Gurobi and GLPK stop at 255 bytes. A longer name is cut to leave room for a number. */
enum { LONGEST_NAME = 255, CUT_NAME = 230 };

typedef struct Exporter {
    Pool *pool;
    const Model *model;
    const Writer *writer;
    Text *notes;
    Export export;
    int renamed_count;
    const char *first_renamed, *first_new_name;
} Exporter;

static const char *respelt(const Exporter *exporter, const char *name, Text *spelling)
{
    spelling->length = 0;
    text_add(spelling, is_auxiliary_name(name) || !*name ? "_" : "");
    exporter->writer->spell(spelling, name);
    if (spelling->length > LONGEST_NAME) {
        for (spelling->length = CUT_NAME; continues_character(spelling->bytes[spelling->length]);) {
            spelling->length--;
        }
        spelling->bytes[spelling->length] = '\0';
    }
    return spelling->bytes;
}

/* Valid names are reserved first, so that no respelt name collides with one. */
static void map_names(Exporter *exporter, const char **const *names, int count)
{
    Pool *scratch = pool_new(exporter->pool);
    NameTable taken = {0};
    Text spelling = text_new(scratch);
    bool *kept = NEW(scratch, bool, count);
    for (int i = 0; i < count; i++) {
        const char *name = *names[i];
        kept[i] = strcmp(respelt(exporter, name, &spelling), name) == 0 &&
                  names_find(&taken, name, spelling.length) < 0;
        if (kept[i]) {
            names_set(scratch, &taken, name, i);
        }
    }
    for (int i = 0; i < count; i++) {
        if (kept[i]) {
            continue;
        }
        const char *name = pool_string(exporter->pool, respelt(exporter, *names[i], &spelling));
        for (long number = i + 1; names_find(&taken, name, strlen(name)) >= 0; number += count) {
            Word stem = {spelling.bytes, spelling.length};
            int length = stem.length > CUT_NAME ? word_shown_length(stem) : (int)stem.length;
            name = pool_format(exporter->pool, "%.*s#%ld", length, stem.start, number);
        }
        names_set(scratch, &taken, name, i);
        if (exporter->renamed_count++ == 0) {
            exporter->first_renamed = *names[i];
            exporter->first_new_name = name;
        }
        *names[i] = name;
    }
    pool_free(scratch);
}

static void map_all_names(Exporter *exporter)
{
    Export *export = &exporter->export;
    const char ***names = NEW(exporter->pool, const char **,
                              export->columns.count + export->rows.count + export->sets.count + 1);
    for (int j = 0; j < export->columns.count; j++) {
        names[j] = &export->columns.items[j].name;
    }
    map_names(exporter, names, export->columns.count);
    for (int i = 0; i < export->rows.count; i++) {
        names[i] = &export->rows.items[i].name;
    }
    int count = export->rows.count;
    for (int s = 0; s < export->sets.count; s++) {
        names[count++] = &export->sets.items[s].name;
    }
    names[count] = &export->objective.name;
    map_names(exporter, names, count + (exporter->model->info.sense != SLT_NO_OBJECTIVE));
    if (exporter->renamed_count > 0) {
        text_format(exporter->notes,
                    "%d name%s changed to suit the %s format, such as '%.*s' to '%s'\n",
                    exporter->renamed_count, exporter->renamed_count == 1 ? " was" : "s were",
                    exporter->writer->format, (int)strcspn(exporter->first_renamed, "\n"),
                    exporter->first_renamed, exporter->first_new_name);
    }
}

/* False for a function that is not quadratic. */
static bool expand(Pool *pool, const Function *function, Quadratic *body)
{
    if (function->curved) {
        return function_as_quadratic(pool, function, body);
    }
    /* The terms are borrowed: add_auxiliary() copies them before it adds one. */
    *body =
        (Quadratic){function->constant, {(Term *)function->terms, function->term_count, 0}, {0}};
    return true;
}

static _Noreturn void refuse_function(const Exporter *exporter, const char *name)
{
    fail(SLT_ERROR_INPUT,
         "the %s format holds only linear and quadratic functions, and '%s' cannot be written as "
         "one; write .slt instead",
         exporter->writer->format, name);
}

static void check_limits(const Exporter *exporter, const char *name, double lower, double upper)
{
    if (lower >= FILE_INFINITY || upper <= -FILE_INFINITY) {
        fail(SLT_ERROR_INPUT,
             "the %s format takes a size of 1e20 or more as infinite, so it cannot hold the limits "
             "of '%s'; write .slt instead",
             exporter->writer->format, name);
    }
}

static bool is_huge(double limit)
{
    return isfinite(limit) && fabs(limit) >= FILE_INFINITY;
}

static void add_rows(Exporter *exporter)
{
    const Model *model = exporter->model;
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *constraint = &model->constraints[i];
        if (constraint_is_sos(constraint) && logic_binds(constraint)) {
            PUSH(exporter->pool, exporter->export.sets,
                 (ExportSet){constraint->name, constraint->logic == SLT_SOS1 ? 1 : 2,
                             model->bodies[i].term_count, sos_members(exporter->pool, model, i)});
            continue;
        }
        Quadratic body;
        if (!expand(exporter->pool, &model->bodies[i], &body)) {
            if (constraint_binds(constraint)) {
                refuse_function(exporter, constraint->name);
            }
            body = (Quadratic){0};
        }
        ExportRow row = {
            constraint->name,
            integer_limit(model, (Member){SLT_CONSTRAINT, SLT_LOWER, i, NAN}) - body.constant,
            integer_limit(model, (Member){SLT_CONSTRAINT, SLT_UPPER, i, NAN}) - body.constant,
            body,
            constraint->indicator,
            logic_binds(constraint),
            constraint->indicator_value};
        row.body.constant = 0;
        check_limits(exporter, row.name, row.lower, row.upper);
        PUSH(exporter->pool, exporter->export.rows, row);
    }
}

static void add_auxiliary(Exporter *exporter, ExportRow *row, double coefficient,
                          Variable auxiliary)
{
    Pool *pool = exporter->pool;
    TermList terms = {0};
    for (int k = 0; k < row->body.terms.count; k++) {
        PUSH(pool, terms, row->body.terms.items[k]);
    }
    PUSH(pool, terms, (Term){exporter->export.columns.count, coefficient});
    row->body.terms = terms;
    PUSH(pool, exporter->export.columns, auxiliary);
}

static void add_auxiliaries(Exporter *exporter)
{
    Export *export = &exporter->export;
    if (export->objective.body.constant != 0) {
        add_auxiliary(exporter, &export->objective, export->objective.body.constant,
                      (Variable){.name = AUXILIARY_PREFIX "one", .lower = 1, .upper = 1});
        export->objective.body.constant = 0;
    }
    for (int i = 0; i < export->rows.count; i++) {
        ExportRow *row = &export->rows.items[i];
        if (isfinite(row->lower) && isfinite(row->upper) && row->lower != row->upper &&
            !exporter->writer->holds_range(row->lower, row->upper)) {
            const char *name = pool_format(exporter->pool, AUXILIARY_PREFIX "row%d", i + 1);
            add_auxiliary(exporter, row, -1,
                          (Variable){.name = name, .lower = row->lower, .upper = row->upper});
            row->lower = 0;
            row->upper = 0;
        }
    }
}

static void note_losses(const Exporter *exporter)
{
    const Model *model = exporter->model;
    bool starts = false;
    bool marks = false;
    bool dropped = false;
    bool huge = false;
    for (int j = 0; j < model->info.variable_count; j++) {
        const Variable *variable = &model->variables[j];
        starts |= variable->start != 0;
        marks |= variable->soft_bounds || variable->weight != 1;
        huge |= is_huge(variable->lower) || is_huge(variable->upper);
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *constraint = &model->constraints[i];
        marks |= constraint->mark != SLT_UNMARKED || constraint->weight != 1;
        dropped |= constraint->dropped;
        huge |= is_huge(constraint->lower) || is_huge(constraint->upper);
    }
    const struct {
        bool present;
        const char *what;
    } losses[] = {
        {starts, "starting values"},
        {marks, "hard and soft marks or weights"},
        {dropped, "the sides of dropped constraints, which became free rows"},
        {huge, "limits of 1e20 or more, which became infinite"},
    };
    for (int i = 0; i < LENGTH(losses); i++) {
        if (losses[i].present) {
            text_format(exporter->notes, "the %s format does not keep %s\n",
                        exporter->writer->format, losses[i].what);
        }
    }
}

/* A file says "0, or within the bounds". An edit can leave a variable that is plain, or neither. */
static Variable stated_column(const Exporter *exporter, Variable column)
{
    double threshold = column.semi_threshold;
    bool below = column.lower <= fmin(threshold, 0);
    bool above = column.upper >= fmax(threshold, 0);
    if (threshold == 0) {
        return column;
    }
    if (!below || !above) {
        column.lower = below ? column.lower : fmax(column.lower, fmax(threshold, 0));
        column.upper = below ? fmin(column.upper, fmin(threshold, 0)) : column.upper;
        column.semi_threshold = 0;
    } else if ((threshold > 0 ? column.lower : column.upper) == 0) {
        *(threshold > 0 ? &column.lower : &column.upper) = threshold;
    } else {
        fail(
            SLT_ERROR_INPUT,
            "the %s format cannot hold '%s', which is semi-continuous and has values on both sides "
            "of 0; write .slt instead",
            exporter->writer->format, column.name);
    }
    return column;
}

static const char *title_of(Pool *pool, const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    Word stem = {name, path_stem_length(name)};
    char *title = pool_substring(pool, name, (size_t)word_shown_length(stem));
    for (char *at = title; *at; at++) {
        *at = is_letter(*at) || is_digit(*at) || *at == '-' ? *at : '_';
    }
    return *title ? title : "model";
}

Export export_model(Pool *pool, const Model *model, const Writer *writer, Text *notes)
{
    Exporter exporter = {.pool = pool, .model = model, .writer = writer, .notes = notes};
    Export *export = &exporter.export;
    export->title = title_of(pool, model->info.name);
    export->maximise = model->info.sense == SLT_MAXIMIZE;
    export->objective.name =
        model->info.objective_name ? model->info.objective_name : PLACEHOLDER_NAME;
    if (!expand(pool, &model->objective, &export->objective.body)) {
        refuse_function(&exporter, export->objective.name);
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        const Variable *variable = &model->variables[j];
        check_limits(&exporter, variable->name, variable->lower, variable->upper);
        PUSH(pool, export->columns, stated_column(&exporter, *variable));
    }
    add_rows(&exporter);
    map_all_names(&exporter);
    add_auxiliaries(&exporter);
    note_losses(&exporter);
    return *export;
}
