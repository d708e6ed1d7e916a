/* A model as .slt text, and its listing. */
#include "base/guard.h"
#include "language/print/formula.h"
#include "language/script.h"
#include "language/spelling.h"
#include "model/expression/structure.h"
#include "model/integer.h"

#include <math.h>
#include <slater/files.h>
#include <string.h>

void write_sides(Text *text, double lower, double upper)
{
    if (!isnan(lower)) {
        text_add(text, " >= ");
        text_add_number(text, lower);
    }
    if (!isnan(upper)) {
        text_add(text, isnan(lower) ? " <= " : ", <= ");
        text_add_number(text, upper);
    }
}

void write_end(Text *text, Outline *outline, slt_statement statement)
{
    text_add(text, ";\n");
    statement.end = text->length - 1;
    if (outline) {
        PUSH(text->pool, *outline, statement);
    }
}

void write_variable(Text *text, const Variable *variable, Outline *outline)
{
    slt_statement statement = {"var", variable->name, .start = text->length};
    text_add(text, "var ");
    spell_name(text, variable->name);
    text_add(text, variable->integer ? " integer" : "");
    double lower = variable->lower == -INFINITY ? NAN : variable->lower;
    double upper = variable->upper == INFINITY ? NAN : variable->upper;
    if (variable->semi_threshold != 0) {
        text_add(text, " semicontinuous");
        *(variable->semi_threshold > 0 ? &lower : &upper) = variable->semi_threshold;
    }
    write_sides(text, lower, upper);
    if (variable->start != 0) {
        text_add(text, isnan(lower) && isnan(upper) ? " := " : ", := ");
        text_add_number(text, variable->start);
    }
    write_end(text, outline, statement);
}

static slt_statement write_heading(Printer *printer, const char *keyword, int function)
{
    const char *name = model_function_name(printer->model, function);
    printer->line_start = printer->text->length;
    text_add(printer->text, keyword);
    text_add(printer->text, " ");
    spell_name(printer->text, name);
    text_add(printer->text, ": ");
    return (slt_statement){keyword, name, printer->line_start, 0, function, 1};
}

static void write_set(Text *text, const Model *model, int index)
{
    Term *members = sos_members(text->pool, model, index);
    text_add(text, model->constraints[index].logic == SLT_SOS1 ? "sos1(" : "sos2(");
    for (int k = 0; k < model->bodies[index].term_count; k++) {
        text_add(text, k > 0 ? ", " : "");
        spell_name(text, model->variables[members[k].variable].name);
    }
    text_add(text, model->bodies[index].term_count > 0 ? ")" : "{1..0} 0)");
    pool_release(members);
}

static void write_constraint(Printer *printer, int index, const Function *body, Outline *outline)
{
    Text *text = printer->text;
    const Constraint *row = &printer->model->constraints[index];
    double lower = stated_side(row, SLT_LOWER);
    double upper = stated_side(row, SLT_UPPER);
    bool at_least = upper == INFINITY && lower > -INFINITY;
    slt_statement statement = write_heading(printer, "subject to", index);
    if (constraint_is_sos(row)) {
        write_set(text, printer->model, index);
        write_end(text, outline, statement);
        return;
    }
    if (row->logic == SLT_INDICATOR) {
        spell_name(text, printer->model->variables[row->indicator].name);
        text_add(text, row->indicator_value ? " = 1 ==> " : " = 0 ==> ");
    }
    if (lower > -INFINITY && lower != upper && !at_least) {
        text_add_number(text, lower);
        text_add(text, " <= ");
    }
    print_function(printer, body);
    text_add(text, lower == upper ? " = " : at_least ? " >= " : " <= ");
    text_add_number(text, at_least ? lower : upper);
    write_end(text, outline, statement);
}

void write_row_as(Text *text, const Model *model, int index, const Function *body)
{
    Printer printer = {.text = text, .model = model, .numbers = {.pool = text->pool}};
    write_constraint(&printer, index, body, NULL);
}

void write_declarations(Text *text, const Model *model, Outline *outline, Watch *watch)
{
    const slt_model_info *info = &model->info;
    Pool *scratch = pool_new(text->pool);
    Printer printer = {.text = text, .model = model, .numbers = {.pool = scratch}, .wraps = true};
    for (int i = SLT_OBJECTIVE; i < info->constraint_count; i++) {
        if (function_has_oracle(model_function(model, i))) {
            fail(SLT_ERROR_ARGUMENT, "'%s' is a callback, which has no text",
                 model_function_name(model, i));
        }
        printer_survey(&printer, model_function(model, i));
    }
    if (info->left_out) {
        text_format(text, LEFT_OUT_HEADING "%s\n", info->left_out);
    }
    for (int i = 0; i < info->variable_count; i++) {
        watch_check(watch, "writing the model");
        write_variable(text, &model->variables[i], outline);
    }
    size_t start = text->length;
    for (const char *name; (name = printer_define(&printer, "var ")); start = text->length) {
        write_end(text, outline,
                  (slt_statement){"var", pool_string(text->pool, name), .start = start});
    }
    if (info->sense != SLT_NO_OBJECTIVE) {
        text_add(text, "\n");
        slt_statement statement = write_heading(
            &printer, info->sense == SLT_MAXIMIZE ? "maximize" : "minimize", SLT_OBJECTIVE);
        print_function(&printer, &model->objective);
        write_end(text, outline, statement);
    }
    text_add(text, info->constraint_count > 0 ? "\n" : "");
    for (int i = 0; i < info->constraint_count; i++) {
        watch_check(watch, "writing the model");
        write_constraint(&printer, i, &model->bodies[i], outline);
    }
    pool_free(scratch);
}

static void write_model(Text *text, const Model *model, Outline *outline, Watch *watch)
{
    const Script *script = model->script;
    if (!script || !script->text) {
        write_declarations(text, model, outline, watch);
        changes_write(text, model, outline);
        return;
    }
    text_add_bytes(text, script->text, script->end);
    for (int i = 0; i < script->outline.count; i++) {
        PUSH(text->pool, *outline, script->outline.items[i]);
    }
    changes_write(text, model, outline);
    text_add(text, script->text + script->end);
}

/* Constraints come in the order of their declarations, and `next` is the first not yet claimed. */
static void find_functions(const Model *model, const Statement *statement, slt_statement *shown,
                           int *next)
{
    const char *objective = model->info.objective_name;
    if (statement->kind == STATEMENT_OBJECTIVE && objective) {
        shown->first_function = SLT_OBJECTIVE;
        shown->function_count = statement->indexing
                                    ? name_matches(MATCH_FAMILY, statement->name, objective)
                                    : strcmp(objective, statement->name) == 0;
    } else if (statement->kind == STATEMENT_CONSTRAINT && statement->indexing) {
        shown->first_function = *next;
        while (*next < model->info.constraint_count &&
               name_matches(MATCH_FAMILY, statement->name, model->constraints[*next].name)) {
            ++*next;
        }
        shown->function_count = *next - shown->first_function;
    } else if (statement->kind == STATEMENT_CONSTRAINT) {
        shown->first_function =
            names_find(&model->constraint_names, statement->name, strlen(statement->name));
        shown->function_count = 1;
        *next += shown->first_function == *next;
    }
}

Outline outline_of(Pool *pool, const Syntax *syntax, const char *end, const Model *model)
{
    const char *text = syntax->document->text.bytes;
    const char *keyword = "";
    Outline outline = {0};
    for (int i = 0, next = 0; i < syntax->statements.count; i++) {
        const Statement *statement = syntax->statements.items[i];
        if (statement->span.start >= end) {
            break;
        }
        keyword = strcmp(keyword, statement->keyword) == 0 ? keyword
                                                           : pool_string(pool, statement->keyword);
        slt_statement shown = {
            .keyword = keyword,
            .name = is_declaration(statement) ? pool_string(pool, statement->name) : NULL,
            .start = (size_t)(statement->span.start - text),
            .end = (size_t)(statement->span.end - text),
        };
        find_functions(model, statement, &shown, &next);
        PUSH(pool, outline, shown);
    }
    return outline;
}

typedef struct Listing {
    slt_listing shown; /* first, so that the caller's pointer is ours */
    Pool *pool;
} Listing;

slt_listing *slt_model_listing(const slt_model *model, slt_error *error)
{
    return slt_model_listing_with_progress(model, NULL, NULL, error);
}

slt_listing *slt_model_listing_with_progress(const slt_model *model, slt_progress_callback progress,
                                             void *progress_context, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model) {
        fail(SLT_ERROR_ARGUMENT, "a listing needs a model");
    }
    Pool *pool = pool_new(guard.scratch);
    model_retain(pool, model); /* the statements' names are the model's */
    Text text = text_new(pool);
    Outline outline = {0};
    Watch watch = watch_start(INFINITY, progress, progress_context);
    write_model(&text, model, &outline, progress ? &watch : NULL);
    Listing *listing = NEW(pool, Listing, 1);
    *listing =
        (Listing){{text.bytes, outline.count, NEW(pool, slt_statement *, outline.count)}, pool};
    for (int i = 0; i < outline.count; i++) {
        listing->shown.statements[i] = &outline.items[i];
    }
    pool_adopt(NULL, pool);
    guard_leave(&guard);
    return &listing->shown;
}

void slt_listing_free(slt_listing *listing)
{
    if (listing) {
        pool_free(((Listing *)listing)->pool);
    }
}
