/* Statements of the language at the prompt, where a model can begin from nothing, and an objective
 * or a constraint needs no name. */
#include "command/table.h"
#include "command/versions.h"

#include <stdlib.h>
#include <string.h>

static const char EMPTY_MODEL[] = "# A new model\n";

/* The study that was open stays if the text has an error. */
static bool begin_model(Call *call, const char *text)
{
    Session *session = call->session;
    slt_read_options options = {.size = sizeof options,
                                .format = "slt",
                                .progress = session_progress,
                                .progress_context = session};
    slt_error error;
    slt_model *model = slt_model_parse("untitled.slt", text, strlen(text), &options, &error);
    Study *study = model ? study_of_model(call, slt_model_about(model)->name, model) : NULL;
    if (study) {
        study->begun_empty = true;
        adopt_study(session, study);
    }
    return model ? study != NULL : refuse_error(call, &error);
}

void command_new(Call *call)
{
    if (may_lose_edits(call, "There are unsaved edits. Begin a new model anyway?", "new!") &&
        begin_model(call, EMPTY_MODEL)) {
        show_screen(call, SCREEN_MODEL);
        respond(call,
                "A new, empty model. Enter its lines at the prompt%s, such as\n"
                "  minimize (x-3)^2 + y\n  subject to x^2 <= y\n  bound y 0 4",
                call->session->host.show ? " (press :)" : "");
    }
}

static bool is_declared(const slt_model *model, const slt_listing *listing, const char *name)
{
    bool declared =
        slt_model_find_constraint(model, name) >= 0 || slt_model_find_variable(model, name) >= 0;
    for (int i = 0; listing && i < listing->statement_count && !declared; i++) {
        declared = listing->statements[i]->name && strcmp(listing->statements[i]->name, name) == 0;
    }
    return declared;
}

/* The stem with the first number that makes it new, to free(). Only the listing has the parameters'
 * names, and it takes time to make. */
static char *fresh_name(const slt_model *model, const char *stem)
{
    enum { LARGEST_LISTED = 20000 };
    const slt_model_info *about = slt_model_about(model);
    bool small = about->variable_count + about->constraint_count <= LARGEST_LISTED;
    slt_listing *listing = small ? slt_model_listing(model, NULL) : NULL;
    char *name = NULL;
    for (int number = 1; !name || is_declared(model, listing, name); number++) {
        free(name);
        name = must_format("%s%d", stem, number);
    }
    slt_listing_free(listing);
    return name;
}

/* Whether it has no colon outside brackets, and so no name, and is one statement. */
static bool is_bare(const char *text)
{
    int depth = 0;
    for (; *text && *text != ';' && (*text != ':' || depth > 0); text++) {
        depth += (strchr("([{", *text) != NULL) - (strchr(")]}", *text) != NULL);
    }
    return !*text;
}

/* The line, to free(), with a name put in if it is an objective or a constraint that has none. */
static char *with_name(const slt_model *model, const char *line, bool is_constraint)
{
    static const char *const OPENINGS[] = {"minimize", "maximize", "subject to", "subj to", "s.t."};
    enum { OBJECTIVE_OPENINGS = 2 };
    int opening = 0;
    while (opening < COUNT_OF(OPENINGS) &&
           strncmp(line, OPENINGS[opening], strlen(OPENINGS[opening])) != 0) {
        opening++;
    }
    int length =
        is_constraint || opening == COUNT_OF(OPENINGS) ? 0 : (int)strlen(OPENINGS[opening]);
    const char *rest = line + length + strspn(line + length, " \t");
    if (!is_constraint && (length == 0 || !*rest || !is_bare(rest))) {
        return must_copy(line);
    }
    bool objective = length > 0 && opening < OBJECTIVE_OPENINGS;
    const char *old = objective ? slt_model_about(model)->objective_name : NULL;
    bool plain =
        old && !old[strspn(old, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_")];
    char *name = plain ? must_copy(old) : fresh_name(model, objective ? "goal" : "c");
    char *named = must_format("%.*s%s%s: %s", length, line, length > 0 ? " " : "", name, rest);
    free(name);
    return named;
}

/* The name that the statements use without declaring it, to free(); or NULL. */
static char *undeclared_name(const Call *call, const char *statements)
{
    slt_error error;
    slt_model *model = slt_model_edit(current_version(call)->model, statements, session_progress,
                                      call->session, &error);
    const char *end = model ? NULL : strstr(error.message, "' is not declared");
    const char *start = end ? memrchr(error.message, '\'', (size_t)(end - error.message)) : NULL;
    slt_model_free(model);
    return start ? must(strndup(start + 1, (size_t)(end - start - 1))) : NULL;
}

/* In a model that was typed in from nothing, a line that needs no name needs no `var` either.
 * Elsewhere an unknown name is more likely a slip. */
static void add_statement_of(Call *call, bool is_constraint)
{
    enum { MOST_NEW_VARIABLES = 20 };
    char *named = with_name(current_version(call)->model, call->line, is_constraint);
    bool may_declare = call->session->study->begun_empty && strcmp(named, call->line) != 0;
    char *statements = must_copy(named);
    Buffer declarations = {0};
    for (int i = 0; may_declare && i < MOST_NEW_VARIABLES; i++) {
        char *name = undeclared_name(call, statements);
        if (!name) {
            break;
        }
        buffer_format(&declarations, "var %s; ", name);
        free(name);
        free(statements);
        statements = must_format("%s%s", declarations.bytes, named);
    }
    edit_model(call, statements, statements);
    free(declarations.bytes);
    free(statements);
    free(named);
}

void command_constraint(Call *call)
{
    add_statement_of(call, true);
}

void command_statement(Call *call)
{
    Session *session = call->session;
    if (session->study) {
        add_statement_of(call, false);
    } else if (begin_model(call, EMPTY_MODEL)) {
        respond(call, "Began a new model.");
        add_statement_of(call, false);
    }
}
