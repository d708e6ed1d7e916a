/* Commands that change the model or the settings. Most are statements of the language, with some
 * shorter spellings that suit a prompt. */
#include "command/table.h"
#include "command/versions.h"
#include "study/setting.h"
#include "study/statements.h"
#include "support/numeral.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* Pyomo's names come with round brackets, which the language would not read as subscripts. */
static bool needs_quotes(const slt_model *model, const char *name)
{
    return slt_model_find_constraint(model, name) >= 0 ||
           slt_model_find_variable(model, name) >= 0 ||
           (strchr(name, '(') && !strpbrk(name, "[{'\""));
}

/* "KEYWORD NAME REST;" from what was typed, to free(). A name from an MPS file, such as 1A.B, can
 * be typed without the quotes that the language asks for. */
static char *statement_for(const Call *call, const char *keyword, const char *rest)
{
    const char *name = call->words.items[0];
    if (!needs_quotes(current_version(call)->model, name)) {
        return must_format("%s %s %s", keyword, name, rest);
    }
    Buffer statement = {0};
    add_statement(&statement, keyword, name, rest);
    return buffer_take(&statement);
}

static const char *after_first_word(const Call *call)
{
    const char *rest = call->arguments + strlen(call->words.items[0]);
    return rest + strspn(rest, " \t");
}

static bool model_accepts(const Call *call, const char *statement)
{
    slt_model *model = slt_model_edit(current_version(call)->model, statement, session_progress,
                                      call->session, NULL);
    slt_model_free(model);
    return model != NULL;
}

void command_mark(Call *call)
{
    if (call->words.count == 0) {
        refuse_usage(call);
        return;
    }
    char *statement = statement_for(call, call->name, after_first_word(call));
    bool marks = strcmp(call->name, "soft") == 0 || strcmp(call->name, "hard") == 0;
    if (marks && !model_accepts(call, statement)) {
        char *keyword = must_format("%s bounds", call->name);
        char *on_bounds = statement_for(call, keyword, after_first_word(call));
        bool variables = model_accepts(call, on_bounds);
        free(variables ? statement : on_bounds);
        statement = variables ? on_bounds : statement;
        free(keyword);
    }
    edit_model(call, call->line, statement);
    free(statement);
}

static const char *side_as_typed(const char *word)
{
    if (strcmp(word, "inf") == 0 || strcmp(word, "+inf") == 0) {
        return "Infinity";
    }
    return strcmp(word, "-inf") == 0 ? "-Infinity" : word;
}

void command_sides(Call *call)
{
    if (call->words.count == 0) {
        refuse_usage(call);
        return;
    }
    char *sides = NULL;
    if (strpbrk(call->arguments, "<>=") || strstr(call->arguments, "≤") ||
        strstr(call->arguments, "≥")) {
        sides = must_copy(after_first_word(call));
    } else if (call->words.count == 3) {
        sides = must_format(">= %s, <= %s", side_as_typed(call->words.items[1]),
                            side_as_typed(call->words.items[2]));
    } else {
        refuse_usage(call);
        return;
    }
    const slt_model *model = current_version(call)->model;
    const char *name = call->words.items[0];
    bool only_constraint =
        slt_model_find_constraint(model, name) >= 0 && slt_model_find_variable(model, name) < 0;
    char *statement = statement_for(call, only_constraint ? "move" : call->name, sides);
    edit_model(call, call->line, statement);
    free(statement);
    free(sides);
}

static void add_start(Buffer *statements, const char *name, double value)
{
    char *assignment = must_format(":= %s", exact_numeral(value).text);
    add_statement(statements, "let", name, assignment);
    free(assignment);
}

/* Splits at spaces, "=", ":=" and commas, but not at the commas inside a name's brackets. */
static Strings start_tokens(const char *text)
{
    Strings tokens = {0};
    while (*(text += strspn(text, " \t,:="))) {
        size_t length = 0;
        for (int depth = 0; text[length] && (depth > 0 || !strchr(" \t,:=", text[length]));
             length++) {
            depth += (strchr("[(", text[length]) != NULL) - (strchr("])", text[length]) != NULL);
        }
        APPEND(tokens, must(strndup(text, length)));
        text += length;
    }
    return tokens;
}

static bool refuse_variable(Call *call, const slt_model *model, const char *name)
{
    Choices names = {0};
    for (int i = 0; i < slt_model_about(model)->variable_count; i++) {
        APPEND(names, slt_model_variable(model, i)->name);
    }
    refuse_unknown(call, "variable", name, names.items, names.count);
    free(names.items);
    return false;
}

/* Either a value for every variable in order, or names each followed by a value. */
static bool add_typed_starts(Call *call, Buffer *statements, const Strings *tokens)
{
    const slt_model *model = current_version(call)->model;
    double value = 0;
    bool named = slt_model_find_variable(model, tokens->items[0]) >= 0 ||
                 !parse_number(tokens->items[0], &value);
    if (!named && tokens->count != slt_model_about(model)->variable_count) {
        return refuse(call, "give %d values, one for each variable, or name them: start X=V",
                      slt_model_about(model)->variable_count);
    }
    for (int i = 0; i < tokens->count; i++) {
        const char *name = named ? tokens->items[i++] : slt_model_variable(model, i)->name;
        if (slt_model_find_variable(model, name) < 0) {
            return refuse_variable(call, model, name);
        }
        if (i == tokens->count || !parse_number(tokens->items[i], &value)) {
            return refuse(call, "the start of '%s' needs a number", name);
        }
        add_start(statements, name, value);
    }
    return true;
}

void command_start(Call *call)
{
    const Version *now = current_version(call);
    const slt_point *centre =
        slt_run_point(now->run, study_step(call->session->study)->next_centre);
    Strings tokens = start_tokens(call->arguments);
    Buffer statements = {0};
    if (tokens.count == 0) {
        refuse_usage(call);
    } else if (centre && strcmp(call->arguments, "centre") == 0) {
        for (int i = 0; i < slt_model_about(now->model)->variable_count; i++) {
            add_start(&statements, slt_model_variable(now->model, i)->name, centre->x[i]);
        }
    } else {
        add_typed_starts(call, &statements, &tokens);
    }
    char *text = buffer_take(&statements);
    if (!call->failed) {
        edit_model(call, call->line, text);
    }
    free(text);
    strings_free(&tokens);
}

void command_reset(Call *call)
{
    make_change(call, (Change){.description = "reset", .statements = "", .restart = true});
}

static const Setting *setting_as_typed(const char *name)
{
    static const char *const ALIASES[][2] = {
        {"N", "penalty"},    {"N1", "penalty"}, {"eps", "epsilon"},
        {"eps1", "epsilon"}, {"ε", "epsilon"},  {"margin", "epsilon"},
    };
    for (int i = 0; i < COUNT_OF(ALIASES); i++) {
        name = strcmp(ALIASES[i][0], name) == 0 ? ALIASES[i][1] : name;
    }
    return setting_find(name);
}

static void change_setting(Call *call, const Setting *setting, const char *value)
{
    Session *session = call->session;
    slt_settings settings = session->study ? current_version(call)->settings : session->settings;
    char *problem = setting_give(setting, &settings, value);
    if (problem) {
        refuse(call, "%s", problem);
        free(problem);
    } else if (!session->study) {
        session->settings = settings;
    } else {
        make_change(
            call,
            (Change){
                .description = call->line,
                .statements = "",
                .settings = &settings,
                .penalty =
                    setting->offset == offsetof(slt_settings, penalty) ? settings.penalty : 0,
                .margin = setting->offset == offsetof(slt_settings, margin) ? settings.margin : 0,
            });
    }
}

static void change_parameter(Call *call, const char *name, const char *value)
{
    char *statement = must_format("let %s := %s", name, value);
    Choices names = {0};
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        APPEND(names, setting->name);
    }
    bool mistyped = slt_nearest_word(name, names.items, names.count) != NULL;
    if (strcmp(name, "weight") == 0 && !(call->session->study && model_accepts(call, statement))) {
        change_setting(call, setting_find("proximal-weight"), value);
    } else if (!call->session->study || (mistyped && !model_accepts(call, statement))) {
        refuse_unknown(call, "setting", name, names.items, names.count);
    } else {
        edit_model(call, call->line, statement);
    }
    free(names.items);
    free(statement);
}

void command_set(Call *call)
{
    Session *session = call->session;
    if (call->words.count == 0) {
        for (const Setting *setting = SETTINGS; setting->name; setting++) {
            char *value = setting_value(setting, session->study ? &current_version(call)->settings
                                                                : &session->settings);
            double number;
            bool rounded = setting->kind == SETTING_POSITIVE && parse_number(value, &number);
            respond(call, "%-11s %s", setting->name,
                    rounded ? numeral(number, DBL_DIG).text : value);
            free(value);
        }
        return;
    }
    /* `set S := 1..3` declares a set of the model. */
    if (strstr(call->arguments, "..") || strchr(call->arguments, '{') ||
        strchr(call->arguments, ';')) {
        command_statement(call);
        return;
    }
    size_t length = strcspn(call->arguments, " \t:=");
    const char *value = call->arguments + length + strspn(call->arguments + length, " \t:=");
    char *name = must(strndup(call->arguments, length));
    const Setting *setting = setting_as_typed(name);
    if (!*name || !*value) {
        refuse_usage(call);
    } else if (!setting && session->study &&
               slt_model_find_variable(current_version(call)->model, name) >= 0) {
        refuse(call,
               "'%s' is a variable: `start %s %s` starts it there, and `bound %s = %s` fixes it",
               name, name, value, name, value);
    } else if (setting) {
        change_setting(call, setting, value);
    } else {
        change_parameter(call, name, value);
    }
    free(name);
}
